//! The one error type of the library.

use std::collections::TryReserveError;
use std::fmt::{self, Write};

/// Why a call gave no answer. A call that fails has changed no shape or scene.
///
/// An error is never a "clear": treat it as a collision.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is wrong. The text names the cause and the place.
    #[error("{0}")]
    InvalidInput(String),
    /// A limit was passed. The text names the limit.
    #[error("{0}")]
    LimitExceeded(String),
    /// An allocation failed.
    #[error("out of memory")]
    OutOfMemory,
    /// The caller's progress callback or interrupt check stopped the call.
    #[error("cancelled by the caller")]
    Cancelled,
    /// The caller's work budget ran out before the movement was proved clear.
    #[error("the work budget ran out before the movement was proved clear")]
    BudgetSpent,
}

/// The result of any call that can fail.
pub type Result<T> = std::result::Result<T, Error>;

impl From<TryReserveError> for Error {
    fn from(_: TryReserveError) -> Self {
        Error::OutOfMemory
    }
}

impl Error {
    /// Puts the place of a fault before its cause.
    pub(crate) fn at(self, place: impl fmt::Display) -> Self {
        match self {
            Error::InvalidInput(cause) => invalid!("{place}: {cause}"),
            Error::LimitExceeded(cause) => over_limit!("{place}: {cause}"),
            other => other,
        }
    }

    /// An error with a message, if there is memory for one.
    #[cold]
    pub(crate) fn saying(kind: fn(String) -> Error, message: fmt::Arguments) -> Self {
        Some(try_format(message)).filter(|text| !text.is_empty()).map_or(Error::OutOfMemory, kind)
    }
}

/// `format!`, but empty where that would abort for want of memory.
#[cold]
pub(crate) fn try_format(message: fmt::Arguments) -> String {
    struct Fallible(String);

    impl Write for Fallible {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0.try_reserve(text.len()).map_err(|_| fmt::Error)?;
            self.0.write_str(text)
        }
    }

    let mut text = Fallible(String::new());
    text.write_fmt(message).map(|()| text.0).unwrap_or_default()
}

/// [`try_format`], written like `format!`.
macro_rules! text {
    ($($message:tt)*) => { $crate::error::try_format(format_args!($($message)*)) };
}

/// An [`Error::InvalidInput`] with a formatted message.
macro_rules! invalid {
    ($($message:tt)*) => {
        $crate::Error::saying($crate::Error::InvalidInput, format_args!($($message)*))
    };
}

/// An [`Error::LimitExceeded`] with a formatted message.
macro_rules! over_limit {
    ($($message:tt)*) => {
        $crate::Error::saying($crate::Error::LimitExceeded, format_args!($($message)*))
    };
}

pub(crate) use {invalid, over_limit, text};
