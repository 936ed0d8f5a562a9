//! Reserving each layer's working memory ahead, for a loop that must not allocate.

use crate::geometry::simd::dispatch;
use crate::scene::Purpose;
use crate::{Result, Scene, motion, query};

impl Scene {
    /// Grows the working memory to what any pose of the present bodies can need, for queries of up to
    /// `records` records. Those queries then allocate nothing, if their lists have room too.
    pub fn reserve(&mut self, records: usize) -> Result<()> {
        let Scene { world, workspaces, settings, .. } = self;
        settings.check_records(records)?;
        dispatch!(settings.backend, |simd| world.refresh(simd, Purpose::Near))?;
        workspaces.get::<query::Buffers>()?.reserve(world, records)?;
        workspaces.get::<query::DepthBuffers>()?.reserve(world.most_vertices())?;
        motion::reserve(self)
    }
}
