//! The scene file: named shapes, and bodies that place them.

mod read;
mod schema;

pub use read::read;
