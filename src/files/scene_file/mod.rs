//! The scene file: named shapes, bodies that place them, and robots.

mod groups;
mod links;
mod object;
mod read;
mod robots;
mod schema;
mod shapes;
mod write;
mod writer;

pub use read::read;
