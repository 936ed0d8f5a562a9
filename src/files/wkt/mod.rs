//! Well-known text, with the curves of SQL/MM.

mod coordinates;
mod read;
mod single;
mod tag;
mod write;

pub use read::{first_geometry, outline, read};
pub use write::Wkt;
