//! The scene file: named shapes, and bodies that place them.

mod groups;
mod object;
mod read;
mod schema;
mod shapes;
mod write;

pub use read::read;
