//! The keys `models` and `robots`.

mod draft;
mod read;
mod schema;
mod table;
mod write;

pub use read::{add_bodies, drafts, settle};
pub use write::entries;
