//! The working memory of the queries of a scene at rest.

use std::ops::Range;

use super::outlines::{self, OutlineBuffers};
use super::sieve::Sieve;
use super::tuned::most_body_pairs;
use crate::geometry::Frame;
use crate::geometry::edge_pair::Edge;
use crate::geometry::simd::{LANES, SingleRow};
use crate::memory::TryGrow;
use crate::scene::{FEW, World};
use crate::shape::{ClipBuffers, Prepared, Windings};
use crate::sweep::Sweep;
use crate::{EdgeId, Interval, Pose, Result};

#[derive(Default)]
pub(crate) struct Buffers {
    pub(super) windings: Windings,
    pub(super) body_pairs: Vec<[u32; 2]>,
    /// Every placed edge, in order, for the methods that want them all.
    pub(super) edges: Vec<(Edge, EdgeId)>,
    pub(super) rings: Vec<Range<u32>>,
    pub(super) sweep: Sweep,
    pub(super) outlines: OutlineBuffers,
    /// Pairs of `edges` that meet, as keys in the order of the records.
    pub(super) edge_pairs: Vec<u128>,
    /// The frames of a body on trial and of its descendants.
    pub(super) trial_frames: Vec<(u32, Frame)>,
    /// The caller's poses, while a batch borrows the scene.
    pub(super) saved_poses: Vec<Pose>,
    /// The bodies that cover a point, for a caller that has no list of its own.
    pub(super) covering: Vec<u32>,
    pub(super) sieve: Sieve,
    /// The gaps of a few bodies' boxes.
    pub(super) gaps: Vec<SingleRow>,
    /// Room to lay out two small polygons that are not prepared.
    pub(super) lent: [Prepared; 2],
    pub(super) clip: ClipBuffers,
    pub(super) intervals: Vec<Interval>,
}

impl Buffers {
    /// Grows to what any pose can need, for up to `records` records. The world must be fresh.
    pub fn reserve(&mut self, world: &World, records: usize) -> Result<()> {
        let (bodies, edges, largest) =
            (world.bodies.len(), world.edge_count, world.most_vertices());
        self.windings.try_hold(largest)?;
        self.body_pairs.try_hold(most_body_pairs(world))?;
        self.edges.try_hold(edges)?;
        self.rings.try_hold(edges)?;
        self.sweep.reserve(edges)?;
        if world.index.has_tree() {
            outlines::lay_out(world, &mut self.outlines)?;
        }
        self.edge_pairs.try_hold(records.saturating_mul(2).max(64))?;
        self.trial_frames.try_hold(bodies)?;
        self.saved_poses.try_hold(bodies)?;
        self.covering.try_hold(bodies)?;
        self.gaps.try_hold(FEW * FEW / LANES)?;
        self.sieve.follow(world)?;
        self.clip.reserve(largest)?;
        self.intervals.try_hold(2 * largest)
    }
}
