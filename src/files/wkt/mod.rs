//! Well-known text, with the curves of SQL/MM.

mod binary;
mod coordinates;
mod read;
mod single;
mod tag;
mod write;

pub use binary::{BINARY_ADVICE, is_binary};
pub use read::{first_geometry, outline, read};
pub use write::Wkt;
