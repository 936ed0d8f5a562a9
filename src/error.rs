//! The one error type of the library.

use std::collections::TryReserveError;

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
    /// The caller's progress callback stopped a batch.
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
    pub(crate) fn at(self, place: impl std::fmt::Display) -> Self {
        match self {
            Error::InvalidInput(cause) => Error::InvalidInput(format!("{place}: {cause}")),
            Error::LimitExceeded(cause) => Error::LimitExceeded(format!("{place}: {cause}")),
            other => other,
        }
    }
}

/// An [`Error::InvalidInput`] with a formatted message.
macro_rules! invalid {
    ($($message:tt)*) => { $crate::Error::InvalidInput(format!($($message)*)) };
}

/// An [`Error::LimitExceeded`] with a formatted message.
macro_rules! over_limit {
    ($($message:tt)*) => { $crate::Error::LimitExceeded(format!($($message)*)) };
}

pub(crate) use {invalid, over_limit};
