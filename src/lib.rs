//! Exact, fast collision detection in the plane, for the robotic arms of telescope instruments.
//!
//! Make a [`Shape`], place it in a [`Scene`] as often as needed, pose the bodies, and ask:
//! [`Scene::collides`], [`Scene::clearance`], [`Scene::intersect`], or for a whole [`Movement`],
//! [`Scene::first_contact`]. An [`Error`] is never a "clear".
//!
//! ```
//! use gpci::{Point, Pose, Scene, Shape};
//!
//! let arm = Shape::polygon(&[(0.0, -2.0), (15.0, -2.0), (15.0, 2.0), (0.0, 2.0)].map(Point::from))?;
//! let mut scene = Scene::new(0.0)?;
//! scene.add_body(&arm)?;
//! let second = scene.add_body(&arm)?;
//! scene.set_pose(second, Pose::new(0.0, 7.0, 0.0))?;
//! assert_eq!(scene.clearance()?.map(|least| least.gap), Some(3.0));
//! # Ok::<(), gpci::Error>(())
//! ```

// The library's own tests leave out part of `capi`.
#![cfg_attr(test, allow(dead_code, unused_imports))]

mod assign;
mod capi;
mod draw;
mod error;
#[cfg(feature = "files")]
mod files;
mod geometry;
mod interrupt;
pub mod limits;
mod memory;
mod motion;
mod moving_polygon;
mod offset;
mod query;
mod reserve;
mod robot;
mod route;
mod scene;
mod shape;
mod sweep;
mod threads;

pub use assign::{AssignOptions, Assignment, LeftOut, LeftOutReason, Target};
pub use draw::{Drawing, Moment};
pub use error::{Error, Result};
#[cfg(feature = "files")]
pub use files::{
    AngleUnit, Document, FileError, FileErrorKind, Note, NoteKind, PoseTable, ReadOptions, Unit,
    replace_file,
};
pub use geometry::{
    InstructionSet, IntersectionKind, Interval, Point, Pose, SegmentContact, segment_contact,
};
pub use interrupt::set_interrupt_check;
pub use motion::{Contact, DEFAULT_RESOLUTION, Movement, RunOptions, TimedGap, Waypoint};
pub use moving_polygon::{
    Containment, MovingPoint, MovingPoint3, MovingPolygon, MovingPrism, PolygonDefect, PolygonForm,
    polygon_containment, polygon_form, segments_close,
};
pub use offset::{
    ArcVertex, EdgeSource, Join, Offset, OffsetOptions, Outline, OutlineBuilder, OutlineRing, Side,
    Turn,
};
pub use query::{
    Batch, BodyPair, Counts, EdgeId, Gap, Grouped, Intersection, Intersections, MeetingPoint,
    MeetingPoints, Method, Penetration, Progress, SegmentHit, ShapeReport,
};
pub use robot::{Joint, JointKind, Robot, Robots, Solution};
pub use route::{Plan, PlanOptions, Stuck, StuckReason};
pub use scene::{Body, BodyProperties, Scene};
pub use shape::{Ring, RingKind, Shape, ShapeBuilder, Winding};
