//! The working memory of a scene's queries. It is kept, so that a warm query allocates nothing.

use std::ops::Range;

use super::BodyIndex;
use crate::geometry::edge_pair::Edge;
use crate::geometry::{Frame, Point};
use crate::shape::{ClipBuffers, Windings};
use crate::sweep::Sweep;
use crate::{Interval, Pose};

/// One edge of one body.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EdgeId {
    /// The body, counted from 0 in the order added.
    pub body: u32,
    /// The ring or polyline, counted from 0 across all parts of the body's shape.
    pub ring: u32,
    /// The index of the edge's start among that ring's vertices, as they were given.
    pub edge: u32,
}

#[derive(Default)]
pub(crate) struct Buffers {
    pub windings: Windings,
    pub body_pairs: Vec<[u32; 2]>,
    /// Every placed edge, in order, for the methods that want them all.
    pub edges: Vec<(Edge, EdgeId)>,
    pub rings: Vec<Range<u32>>,
    pub sweep: Sweep,
    pub outlines: OutlineBuffers,
    /// Pairs of `edges` that meet, as keys in the order of the records.
    pub edge_pairs: Vec<u128>,
    /// The frames of a body on trial and of its descendants.
    pub trial_frames: Vec<(u32, Frame)>,
    /// The caller's poses, while a batch borrows the scene.
    pub saved_poses: Vec<Pose>,
    /// The bodies that cover a point, on their way to a C caller.
    pub covering: Vec<u32>,
    pub hulls: [Vec<Point>; 3],
    pub clip: ClipBuffers,
    pub intervals: Vec<Interval>,
    /// Stretches of time that are still to be searched.
    pub stretches: Vec<Interval>,
    pub links: Vec<Link>,
}

/// For finding near bodies by their edges.
#[derive(Default)]
pub(crate) struct OutlineBuffers {
    /// An index whose items are the edges of all bodies, and the body of each.
    pub edges: BodyIndex,
    pub owners: Vec<u32>,
    /// The first vertex of each ring, with its body.
    pub tour: Vec<(Point, u32)>,
    /// The bodies that cover the present stop of the tour, and those that the way to it came near.
    pub covering: Vec<u32>,
    pub touched: Vec<u32>,
    /// For each body, the last stop for which it was in `touched`.
    pub last_touch: Vec<usize>,
}

/// What a movement keeps for its whole length, apart from [`Buffers`] so that both can be borrowed.
#[derive(Default)]
pub(crate) struct MotionBuffers {
    /// The boxes that bodies sweep out in a slice of time.
    pub swept: BodyIndex,
    /// The revision of the world whose bodies `swept` holds.
    pub swept_for: Option<u64>,
    pub excursions: Vec<Excursion>,
}

/// A body's pose in its parent's frame, and its uniform change over a piece of time.
#[derive(Clone, Copy, Default)]
pub(crate) struct Link {
    pub pose: Pose,
    pub change: Pose,
}

/// Upper bounds on what a body does in a movement, relative to its parent.
#[derive(Clone, Copy)]
pub(crate) struct Excursion {
    pub offset: f64,
    pub angle: f64,
    pub travel: f64,
    /// The rounding that it and its ancestors add to a distance.
    pub noise: f64,
}
