//! Exact, fast collision detection in the plane, for the robotic arms of telescope instruments.

mod capi;
mod error;
mod geometry;
pub mod limits;
mod memory;
mod offset;
mod shape;

pub use error::{Error, Result};
pub use geometry::{InstructionSet, Interval, Point, Pose, SegmentContact, segment_contact};
pub use offset::{
    ArcVertex, EdgeSource, Join, Offset, OffsetOptions, Outline, OutlineBuilder, OutlineRing, Side,
    Turn,
};
pub use shape::{Ring, RingKind, Shape, ShapeBuilder};
