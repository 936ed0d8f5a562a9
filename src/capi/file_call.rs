//! What the calls on files share: their errors and notes, and their absence from a lean library.

use std::cell::RefCell;
use std::mem::MaybeUninit;

use libc::{c_char, size_t};

use super::pointers::{buffer, preset, required};
use super::status::{Outcome, gpci_status, guard};
use super::text::Texts;

/// What a note tells of: one of the GPCI_NOTE_ values.
pub type gpci_note_kind = i32;
/// Something that is no part of a body was left out.
pub const GPCI_NOTE_SKIPPED: gpci_note_kind = 0;
/// Something was changed as the file or an option says, such as its unit.
pub const GPCI_NOTE_CONVERTED: gpci_note_kind = 1;
/// The file could be read in another way. A strict reading refuses it.
pub const GPCI_NOTE_ASSUMED: gpci_note_kind = 2;

/// Something that a reader skipped, converted or assumed.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct gpci_note {
    /// The file that it is about, which may be one that a scene file names.
    pub file: *const c_char,
    /// One line, for people.
    pub text: *const c_char,
    /// Which of the three it was.
    pub kind: gpci_note_kind,
}

/// Why a file was refused, in parts. No text is null, and none is cut short.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct gpci_file_error {
    /// All of it, as "file: place: cause".
    pub message: *const c_char,
    /// The file that holds the fault, which may be one that a scene file names.
    pub file: *const c_char,
    /// Where in that file, such as "line 3, column 14: body 2". Empty for the file as a whole.
    pub place: *const c_char,
    /// What is wrong there and, where that is known, what to do.
    pub cause: *const c_char,
    /// The notes up to the fault, which may explain it.
    pub notes: *const gpci_note,
    /// How many there are.
    pub note_count: size_t,
    /// With GPCI_ERROR_IO, the system's errno if there is one. Otherwise 0.
    pub os_error: i32,
}

const NOTHING: *const c_char = c"".as_ptr();
const NO_ERROR: gpci_file_error = gpci_file_error {
    message: NOTHING,
    file: NOTHING,
    place: NOTHING,
    cause: NOTHING,
    notes: std::ptr::null(),
    note_count: 0,
    os_error: 0,
};

/// Notes as C sees them, and other texts that last as long.
#[derive(Default)]
pub(super) struct Lent {
    pub texts: Texts,
    pub notes: Vec<gpci_note>,
}

thread_local! {
    static LAST_ERROR: RefCell<Option<(gpci_file_error, Lent)>> = const { RefCell::new(None) };
}

/// The work of a call that needs the cargo feature `files`. Without that, it fails.
macro_rules! with_files {
    ($($work:tt)*) => {{
        #[cfg(feature = "files")]
        let outcome = $crate::capi::file_call::afresh(|| { $($work)* });
        #[cfg(not(feature = "files"))]
        let outcome = Err($crate::capi::status::Failure::NoFiles);
        outcome
    }};
}

pub(super) use with_files;

pub(super) fn afresh<T>(work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    _ = LAST_ERROR.try_with(RefCell::take);
    work()
}

#[cfg(feature = "files")]
mod present {
    use std::ffi::CStr;
    use std::path::Path;

    use super::*;
    use crate::capi::status::{
        Failure, GPCI_ERROR_ASSUMPTION, GPCI_ERROR_CANCELLED, GPCI_ERROR_INVALID_INPUT,
        GPCI_ERROR_IO, GPCI_ERROR_LIMIT,
    };
    use crate::memory::TryGrow;
    use crate::{Error, FileError, FileErrorKind, Note, NoteKind, Result};

    impl Lent {
        pub fn of(notes: &[Note]) -> Result<Lent> {
            let mut lent = Lent::default();
            for note in notes {
                let (file, text) =
                    (lent.texts.keep(note.file.display())?, lent.texts.keep(&note.text)?);
                let kind = match note.kind {
                    NoteKind::Skipped => GPCI_NOTE_SKIPPED,
                    NoteKind::Converted => GPCI_NOTE_CONVERTED,
                    NoteKind::Assumed => GPCI_NOTE_ASSUMED,
                };
                lent.notes.try_push(gpci_note { file, text, kind })?;
            }
            Ok(lent)
        }
    }

    fn parts(error: &FileError) -> Result<(gpci_file_error, Lent)> {
        let mut lent = Lent::of(error.notes())?;
        let parts = gpci_file_error {
            message: lent.texts.keep(error)?,
            file: lent.texts.keep(error.file().unwrap_or(Path::new("")).display())?,
            place: lent.texts.keep(error.place())?,
            cause: lent.texts.keep(error.cause())?,
            notes: lent.notes.as_ptr(),
            note_count: lent.notes.len(),
            os_error: error.os_error().unwrap_or(0),
        };
        Ok((parts, lent))
    }

    /// It is also kept for `gpci_last_file_error`.
    impl From<FileError> for Failure {
        fn from(error: FileError) -> Failure {
            let status = match error.kind() {
                FileErrorKind::Io => GPCI_ERROR_IO,
                FileErrorKind::Invalid => GPCI_ERROR_INVALID_INPUT,
                FileErrorKind::Limit => GPCI_ERROR_LIMIT,
                FileErrorKind::Assumption => GPCI_ERROR_ASSUMPTION,
                FileErrorKind::Cancelled => GPCI_ERROR_CANCELLED,
                FileErrorKind::OutOfMemory => return Error::OutOfMemory.into(),
            };
            _ = LAST_ERROR.try_with(|last| last.replace(parts(&error).ok()));
            Failure::File(status, error)
        }
    }

    /// The caller's path, in whatever encoding the system has.
    ///
    /// # Safety
    /// `path` is null or ends at a NUL.
    pub(in crate::capi) unsafe fn path_of<'a>(
        path: *const c_char,
        name: &'static str,
    ) -> Outcome<&'a Path> {
        let path = required(Some(path).filter(|path| !path.is_null()), name)?;
        // SAFETY: not null, and ended by the caller's promise.
        let bytes = unsafe { CStr::from_ptr(path) }.to_bytes();
        #[cfg(unix)]
        let path = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes);
        #[cfg(not(unix))]
        let path =
            str::from_utf8(bytes).map_err(|_| crate::error::invalid!("{name} is not UTF-8"))?;
        Ok(Path::new(path))
    }

    /// As [`path_of`], where null is no name.
    ///
    /// # Safety
    /// As for [`path_of`].
    pub(in crate::capi) unsafe fn name_of<'a>(name: *const c_char) -> Outcome<&'a Path> {
        // SAFETY: the caller's promise.
        unsafe { path_of(if name.is_null() { NOTHING } else { name }, "name") }
    }
}

#[cfg(feature = "files")]
pub(super) use present::{name_of, path_of};

/// The whole body of a function that copies out text, with a NUL after it.
///
/// # Safety
/// As for [`buffer`].
pub(super) unsafe fn copy_text(
    (out, capacity, out_count): (*mut c_char, size_t, Option<&mut MaybeUninit<size_t>>),
    text: impl FnOnce() -> Outcome<String>,
) -> gpci_status {
    guard(|| {
        let count = required(preset(out_count, 0), "out_count")?;
        // SAFETY: the caller's promise.
        let out = unsafe { buffer(out, capacity, "out") }?;
        let text = text()?;
        let byte = |at| text.as_bytes().get(at).map_or(0, |&byte| byte as c_char);
        super::pointers::fill(out, count, (0..text.len() + 1).map(byte))
    })
}

/// Gives the parts of the fault that this thread's last call of this section found in a file. After
/// any other outcome its texts are empty. They last until the thread's next such call.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_last_file_error(
    out: Option<&mut MaybeUninit<gpci_file_error>>,
) -> gpci_status {
    guard(|| {
        let last = LAST_ERROR.try_with(|last| last.borrow().as_ref().map(|last| last.0));
        required(preset(out, last.ok().flatten().unwrap_or(NO_ERROR)), "out").map(drop)
    })
}
