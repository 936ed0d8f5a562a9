//! Does anything collide, and which pairs?

use super::Pair;
use crate::geometry::search::Search;
use crate::geometry::simd::{Simd, dispatch};
use crate::memory::TryGrow;
use crate::{Result, Scene};

/// Two bodies.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BodyPair {
    /// The lower number.
    pub a: u32,
    /// The higher number.
    pub b: u32,
}

impl Scene {
    /// Whether any two bodies collide. It stops at the first pair.
    ///
    /// Polygons are solid, and margins count. With no margins and no tolerance the answer is exact;
    /// with margins, rounding can only err towards a collision.
    pub fn collides(&mut self) -> Result<bool> {
        let mut collides = false;
        let mut found = |_, search: &mut Search| {
            collides = true;
            search.stop_if(true)
        };
        dispatch!(self.settings.backend, |simd| self.find_collisions(simd, &mut found))?;
        Ok(collides)
    }

    /// Fills `out` with every pair that collides, in order. After an error, `out` is empty.
    pub fn collisions(&mut self, out: &mut Vec<BodyPair>) -> Result<()> {
        out.clear();
        let settings = self.settings;
        let mut found = |pair, _: &mut Search| {
            settings.check_records(out.len() + 1)?;
            out.try_push(pair)
        };
        let searched = dispatch!(settings.backend, |simd| self.find_collisions(simd, &mut found));
        searched.inspect_err(|_| out.clear())?;
        out.sort_unstable_by_key(|pair| u64::from(pair.a) << 32 | u64::from(pair.b));
        Ok(())
    }

    #[inline(always)]
    fn find_collisions<S: Simd>(
        &mut self,
        simd: S,
        found: &mut impl FnMut(BodyPair, &mut Search) -> Result<()>,
    ) -> Result<()> {
        self.world.refresh(simd, true)?;
        let (world, windings) = (&self.world, &mut self.buffers.windings);
        world.index.pairs(simd, &mut Search::within(world.tolerance.step), &mut |a, b, search| {
            if Pair::new(world, a, b).collides(simd, windings)? {
                found(BodyPair { a: a as u32, b: b as u32 }, search)?;
            }
            Ok(())
        })
    }
}
