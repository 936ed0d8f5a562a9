//! Guard buffers: outlines of lines and arcs, their offsets, and flattening them to shapes.
//!
//! An offset takes the three steps of Laskar, Choi, Ahmed and Chung: the raw offset and its local
//! invalid loops ([`raw`]), then the global ones ([`trim`] where it can, else [`winding`]).
//! [`solver`] runs them and checks the result.

mod builder;
mod curve;
mod flatten;
mod input;
mod loops;
mod options;
mod outline;
mod plain;
mod raw;
mod result;
mod solver;
mod tidy;
mod trim;
mod vertex;
mod winding;

pub use builder::OutlineBuilder;
pub use options::{EdgeSource, Join, OffsetOptions, Side};
pub use outline::{Outline, OutlineRing};
pub use result::Offset;
pub use vertex::{ArcVertex, Turn};
