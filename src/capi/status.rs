//! Statuses, the per-thread message, and the guard that stops panics at the boundary.

use std::cell::RefCell;
use std::fmt::{self, Display, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use libc::c_char;

use super::modes::DefaultModes;
use crate::Error;

/// Whether a call worked: GPCI_OK, or one of the GPCI_ERROR_ values. Later releases may add errors.
pub type gpci_status = i32;
/// The call worked.
pub const GPCI_OK: gpci_status = 0;
/// A pointer that is needed is null.
pub const GPCI_ERROR_NULL_POINTER: gpci_status = 1;
/// An argument is wrong: NaN, out of range, or an unknown value of an enumeration.
pub const GPCI_ERROR_INVALID_INPUT: gpci_status = 2;
/// A documented limit was passed.
pub const GPCI_ERROR_LIMIT: gpci_status = 3;
/// An allocation failed.
pub const GPCI_ERROR_OUT_OF_MEMORY: gpci_status = 4;
/// The caller's buffer is too small. It is full, and the count says how much room is needed.
pub const GPCI_ERROR_CAPACITY: gpci_status = 5;
/// The progress callback or the interrupt check stopped the call.
pub const GPCI_ERROR_CANCELLED: gpci_status = 6;
/// The work budget ran out before the movement was proved clear.
pub const GPCI_ERROR_BUDGET_SPENT: gpci_status = 7;
/// The list holds no result: it is new, or its last query failed.
pub const GPCI_ERROR_NO_RESULT: gpci_status = 8;
/// A fault in the library itself. A scene that was in use refuses every later call but its free.
pub const GPCI_ERROR_PANIC: gpci_status = 9;
/// The system could not open, read or write a file.
#[allow(dead_code)]
pub const GPCI_ERROR_IO: gpci_status = 10;
/// The reading of a file was strict, and would have had to assume something.
#[allow(dead_code)]
pub const GPCI_ERROR_ASSUMPTION: gpci_status = 11;
/// This library was built without files.
#[allow(dead_code)]
pub const GPCI_ERROR_UNSUPPORTED: gpci_status = 12;

/// Why a C call failed: the library's errors, and those that only C callers can cause.
#[derive(Debug, thiserror::Error)]
pub(super) enum Failure {
    #[error(transparent)]
    Library(#[from] Error),
    #[error("{0} is null")]
    Null(&'static str),
    #[error("there are {needed} results, but the capacity is {capacity}")]
    Capacity { needed: usize, capacity: usize },
    #[error("the list holds no result: it is new, or its last query failed")]
    NoResult,
    #[error("the handle cannot be used, since the library panicked during an earlier call on it")]
    Poisoned,
    #[cfg(feature = "files")]
    #[error("{1}")]
    File(gpci_status, crate::FileError),
    #[cfg(not(feature = "files"))]
    #[error("this library reads and writes no files: it was built without the feature \"files\"")]
    NoFiles,
}

pub(super) type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    fn status(&self) -> gpci_status {
        match self {
            Failure::Library(Error::InvalidInput(_)) => GPCI_ERROR_INVALID_INPUT,
            Failure::Library(Error::LimitExceeded(_)) => GPCI_ERROR_LIMIT,
            Failure::Library(Error::OutOfMemory) => GPCI_ERROR_OUT_OF_MEMORY,
            Failure::Library(Error::Cancelled) => GPCI_ERROR_CANCELLED,
            Failure::Library(Error::BudgetSpent) => GPCI_ERROR_BUDGET_SPENT,
            Failure::Null(_) => GPCI_ERROR_NULL_POINTER,
            Failure::Capacity { .. } => GPCI_ERROR_CAPACITY,
            Failure::NoResult => GPCI_ERROR_NO_RESULT,
            Failure::Poisoned => GPCI_ERROR_PANIC,
            #[cfg(feature = "files")]
            Failure::File(status, _) => *status,
            #[cfg(not(feature = "files"))]
            Failure::NoFiles => GPCI_ERROR_UNSUPPORTED,
        }
    }
}

/// A fixed buffer, so that running out of memory can be reported too.
struct Message {
    bytes: [u8; 512],
    len: usize,
}

impl Write for Message {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let mut take = text.len().min(self.bytes.len() - 1 - self.len);
        while !text.is_char_boundary(take) {
            take -= 1;
        }
        self.bytes[self.len..][..take].copy_from_slice(&text.as_bytes()[..take]);
        self.len += take;
        self.bytes[self.len] = 0;
        Ok(())
    }
}

thread_local! {
    static MESSAGE: RefCell<Message> = const { RefCell::new(Message { bytes: [0; 512], len: 0 }) };
}

#[cold]
fn fail(status: gpci_status, cause: impl Display) -> gpci_status {
    MESSAGE.with_borrow_mut(|message| {
        message.len = 0;
        let _ = write!(message, "{cause}");
    });
    status
}

/// Runs the body of an exported function in the default floating-point modes, and turns its failure
/// or panic into a status.
#[inline(always)]
pub(super) fn guard(body: impl FnOnce() -> Outcome) -> gpci_status {
    let _modes = DefaultModes::enter();
    status_of(body)
}

/// Never inlined: the compiler moves arithmetic freely across a change of modes, but not out of a call.
#[inline(never)]
fn status_of(body: impl FnOnce() -> Outcome) -> gpci_status {
    match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(())) => GPCI_OK,
        Ok(Err(failure)) => status_of_failure(failure),
        Err(panic) => status_of_panic(panic),
    }
}

/// These two stand apart, so that they are not compiled again for every function.
#[cold]
#[inline(never)]
fn status_of_failure(failure: Failure) -> gpci_status {
    fail(failure.status(), &failure)
}

#[cold]
#[inline(never)]
fn status_of_panic(panic: Box<dyn std::any::Any + Send>) -> gpci_status {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
    fail(GPCI_ERROR_PANIC, format_args!("the library panicked: {text}"))
}

/// The cause of this thread's last failure, in UTF-8; empty if there has been none. Never null.
/// The text belongs to the library, and lasts until the thread's next failure.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_last_error() -> *const c_char {
    MESSAGE.with_borrow(|message| message.bytes.as_ptr().cast())
}
