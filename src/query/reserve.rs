//! Reserving ahead, for a loop that must not allocate.

use crate::geometry::simd::dispatch;
use crate::limits::MAX_DEPTH;
use crate::memory::TryGrow;
use crate::{Result, Scene};

impl Scene {
    /// Grows the working memory to what any pose of the present bodies can need, for queries of up to
    /// `records` records. Those queries then allocate nothing, if their lists have room too.
    pub fn reserve(&mut self, records: usize) -> Result<()> {
        self.settings.check_records(records)?;
        dispatch!(self.settings.backend, |simd| self.world.refresh(simd, false))?;
        let Scene { world, buffers, motion, .. } = self;
        let (bodies, edges) = (world.bodies.len(), world.edge_count);
        let shapes = world.bodies.iter().map(|body| body.shape.vertices().len());
        let largest = shapes.max().unwrap_or(0);

        buffers.windings.try_hold(largest)?;
        buffers.body_pairs.try_hold(super::tuned::most_body_pairs(world))?;
        buffers.edges.try_hold(edges)?;
        buffers.rings.try_hold(edges)?;
        buffers.sweep.reserve(edges)?;
        if world.index.has_tree() {
            super::outlines::lay_out(world, &mut buffers.outlines)?;
        }
        buffers.edge_pairs.try_hold(records.saturating_mul(2).max(64))?;
        buffers.trial_frames.try_hold(bodies)?;
        buffers.saved_poses.try_hold(bodies)?;
        buffers.covering.try_hold(bodies)?;
        buffers.hulls.iter_mut().try_for_each(|hull| hull.try_hold(2 * largest))?;
        buffers.clip.reserve(largest)?;
        buffers.intervals.try_hold(2 * largest)?;
        buffers.stretches.try_hold(4096)?;
        buffers.links.try_hold(2 * (MAX_DEPTH + 1))?;
        motion.excursions.try_hold(bodies)?;
        motion.swept_for = None;
        motion.swept.reset(world.bodies.iter().map(|body| body.filter()))
    }
}
