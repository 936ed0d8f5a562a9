//! Why a file was refused, and the helpers with which readers say so.

use std::collections::TryReserveError;
use std::fmt::{self, Display};
use std::io;
use std::path::{Path, PathBuf};

use super::note::Note;
use crate::Error;
use crate::limits::MAX_VERTICES;

/// Why a file could not be read or written. It shows as "file: place: cause".
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileError(Box<Fault>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Fault {
    kind: FileErrorKind,
    /// The scene file, and the place in it, that named `file`.
    via: String,
    file: Option<PathBuf>,
    place: String,
    cause: String,
    notes: Vec<Note>,
    os_error: Option<i32>,
}

/// The kind of a [`FileError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FileErrorKind {
    /// The system could not open, read or write the file.
    Io,
    /// What the file holds, or an option, is wrong or ambiguous.
    Invalid,
    /// A limit was passed.
    Limit,
    /// The reading was strict, and would have had to assume something.
    Assumption,
    /// An allocation failed.
    OutOfMemory,
    /// The caller interrupted the call.
    Cancelled,
}

pub type Result<T, E = FileError> = std::result::Result<T, E>;

impl FileError {
    /// The kind of fault.
    pub fn kind(&self) -> FileErrorKind {
        self.0.kind
    }

    /// The file that holds the fault, which may be one that a scene file names.
    pub fn file(&self) -> Option<&Path> {
        self.0.file.as_deref()
    }

    /// Where in that file, such as `line 3, column 14: body 2`. Empty for the file as a whole.
    pub fn place(&self) -> &str {
        &self.0.place
    }

    /// What is wrong there and, where that is known, what to do.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// The notes up to the fault, which may explain it.
    pub fn notes(&self) -> &[Note] {
        &self.0.notes
    }

    /// The system's number for an error of the kind [`FileErrorKind::Io`], if it gave one.
    pub fn os_error(&self) -> Option<i32> {
        self.0.os_error
    }

    pub(crate) fn new(kind: FileErrorKind, cause: impl Display) -> Self {
        let (via, place, cause) = (String::new(), String::new(), cause.to_string());
        FileError(Box::new(Fault {
            kind,
            via,
            file: None,
            place,
            cause,
            notes: Vec::new(),
            os_error: None,
        }))
    }

    pub(crate) fn invalid(cause: impl Display) -> Self {
        FileError::new(FileErrorKind::Invalid, cause)
    }

    /// Puts a wider place before the one that the error has.
    pub(crate) fn at(mut self, wider: impl Display) -> Self {
        let place = if self.0.file.is_some() { &mut self.0.via } else { &mut self.0.place };
        *place = if place.is_empty() { wider.to_string() } else { format!("{wider}: {place}") };
        self
    }

    pub(crate) fn in_file(mut self, path: &Path) -> Self {
        match self.0.file {
            _ if path.as_os_str().is_empty() => {}
            Some(_) => return self.at(path.display()),
            None => self.0.file = Some(path.into()),
        }
        self
    }

    pub(crate) fn advising(mut self, advice: &str) -> Self {
        self.0.cause = format!("{}. {advice}", self.0.cause);
        self
    }

    pub(crate) fn with_notes(mut self, notes: Vec<Note>) -> Self {
        self.0.notes = notes;
        self
    }
}

impl Display for FileError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let file = self.file().map(Path::to_string_lossy).unwrap_or_default();
        for part in [&self.0.via, &*file, self.place()].iter().filter(|part| !part.is_empty()) {
            write!(out, "{part}: ")?;
        }
        out.write_str(self.cause())
    }
}

impl std::error::Error for FileError {}

impl From<Error> for FileError {
    fn from(error: Error) -> Self {
        let kind = match error {
            Error::LimitExceeded(_) | Error::BudgetSpent => FileErrorKind::Limit,
            Error::OutOfMemory => FileErrorKind::OutOfMemory,
            Error::Cancelled => FileErrorKind::Cancelled,
            _ => FileErrorKind::Invalid,
        };
        FileError::new(kind, error)
    }
}

impl From<TryReserveError> for FileError {
    fn from(_: TryReserveError) -> Self {
        Error::OutOfMemory.into()
    }
}

impl From<io::Error> for FileError {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::OutOfMemory => Error::OutOfMemory.into(),
            _ => {
                let mut own = FileError::new(FileErrorKind::Io, &error);
                own.0.os_error = error.raw_os_error();
                own
            }
        }
    }
}

/// Gives an error its place, or a missing value its cause.
pub trait Context<T>: Sized {
    fn with_context<C: Display>(self, text: impl FnOnce() -> C) -> Result<T>;

    fn context(self, text: impl Display) -> Result<T> {
        self.with_context(|| text)
    }
}

impl<T, E: Into<FileError>> Context<T> for Result<T, E> {
    fn with_context<C: Display>(self, place: impl FnOnce() -> C) -> Result<T> {
        self.map_err(|error| error.into().at(place()))
    }
}

impl<T> Context<T> for Option<T> {
    fn with_context<C: Display>(self, cause: impl FnOnce() -> C) -> Result<T> {
        self.ok_or_else(|| FileError::invalid(cause()))
    }
}

/// Returns an error with a formatted cause. Its kind is `Invalid`, or as in `bail!(Limit: "...")`.
macro_rules! bail {
    ($kind:ident: $($cause:tt)*) => {
        return Err($crate::files::error::FileError::new(
            $crate::files::error::FileErrorKind::$kind,
            format_args!($($cause)*),
        ))
    };
    ($($cause:tt)*) => { $crate::files::error::bail!(Invalid: $($cause)*) };
}

/// [`bail`], unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($cause:tt)*) => {
        match $condition {
            true => {}
            false => $crate::files::error::bail!($($cause)*),
        }
    };
}

pub(crate) use {bail, ensure};

pub fn check_vertex_count(count: usize) -> Result<()> {
    ensure!(count <= MAX_VERTICES, Limit: "past the limit of 20 million vertices");
    Ok(())
}
