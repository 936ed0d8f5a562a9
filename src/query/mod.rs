//! The questions that a scene answers, one file each.

mod batch;
mod buffers;
mod clearance;
mod collide;
mod grouped;
mod intersect;
mod job;
mod meeting_points;
mod near_pairs;
mod outlines;
mod pair;
mod penetration;
mod probe;
mod records;
mod report;
mod sieve;
mod sifted;
mod trial;
mod tuned;

pub(crate) use buffers::Buffers;
pub use collide::BodyPair;
pub use grouped::Grouped;
pub use intersect::Method;
pub use job::{Batch, Progress};
pub(crate) use job::{Configurations, Job, each_item};
pub use meeting_points::{MeetingPoint, MeetingPoints};
pub use pair::Gap;
pub(crate) use pair::Pair;
pub(crate) use penetration::DepthBuffers;
pub use penetration::Penetration;
pub use probe::SegmentHit;
pub use records::{Counts, EdgeId, Intersection, Intersections};
pub use report::ShapeReport;
pub(crate) use sieve::{Couple, Poses, Rule, Sieve};
