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
    /// Pairs of `edges` that meet, as keys in the order of the records.
    pub edge_pairs: Vec<u128>,
    /// The frames of a body on trial and of its descendants.
    pub trial_frames: Vec<(u32, Frame)>,
    /// The caller's poses, while a batch borrows the scene.
    pub saved_poses: Vec<Pose>,
    pub hulls: [Vec<Point>; 3],
    pub clip: ClipBuffers,
    pub intervals: Vec<Interval>,
    /// The boxes that bodies sweep out in a stretch of time.
    pub swept: BodyIndex,
    /// Stretches of time that are still to be searched.
    pub stretches: Vec<Interval>,
}
