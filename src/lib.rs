//! Exact, fast collision detection in the plane, for the robotic arms of telescope instruments.

mod capi;
mod error;
mod geometry;
pub mod limits;
mod memory;
mod motion;
mod moving_polygon;
mod offset;
mod query;
mod scene;
mod shape;
mod sweep;

pub use error::{Error, Result};
pub use geometry::{
    InstructionSet, IntersectionKind, Interval, Point, Pose, SegmentContact, segment_contact,
};
pub use motion::{Contact, DEFAULT_RESOLUTION, Movement, TimedGap, Waypoint};
pub use moving_polygon::{
    Containment, MovingPoint, MovingPoint3, MovingPolygon, MovingPrism, PolygonDefect, PolygonForm,
    polygon_containment, polygon_form, segments_close,
};
pub use offset::{
    ArcVertex, EdgeSource, Join, Offset, OffsetOptions, Outline, OutlineBuilder, OutlineRing, Side,
    Turn,
};
pub use query::{
    Batch, BodyPair, Counts, Gap, Grouped, Intersection, Intersections, MeetingPoint,
    MeetingPoints, Method, Penetration, Progress, SegmentHit, ShapeReport,
};
pub use scene::{Body, EdgeId, Scene};
pub use shape::{Ring, RingKind, Shape, ShapeBuilder, Winding};
