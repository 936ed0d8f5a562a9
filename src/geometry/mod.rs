//! Points, poses, boxes, exact predicates, the test of two edges, and the vector kernels.

pub(crate) mod box_tree;
pub(crate) mod crossing;
pub(crate) mod edge_lanes;
pub(crate) mod edge_pair;
mod expansion;
pub(crate) mod orientation;
pub(crate) mod oriented_box;
mod point;
mod point_lanes;
mod pose;
pub(crate) mod search;
pub(crate) mod segment;
pub(crate) mod simd;
pub(crate) mod singles;
pub(crate) mod tolerance;
pub(crate) mod trig;

pub use edge_pair::IntersectionKind;
pub use point::{Interval, Point};
pub(crate) use point::{larger, smaller};
pub(crate) use point_lanes::{Frames, PointRows, Points};
pub(crate) use pose::Frame;
pub use pose::Pose;
pub(crate) use segment::Segment;
pub use segment::{SegmentContact, segment_contact};
pub use simd::InstructionSet;
pub(crate) use tolerance::Tolerance;
