//! Does anything collide, and which pairs?

use crate::geometry::search::Search;
use crate::geometry::simd::dispatch;
use crate::interrupt::sort_by_key;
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
        let (mut collides, search) = (false, Search::within(self.world.tolerance.step));
        dispatch!(self.settings.backend, |simd| self.search_pairs(
            simd,
            search,
            |pair, search, windings| {
                collides = pair.map_or(Ok(false), |pair| pair.collides(simd, windings))?;
                search.stop_if(collides).map(|()| collides)
            }
        ))?;
        Ok(collides)
    }

    /// Fills `out` with every pair that collides, in order. After an error, `out` is empty.
    pub fn collisions(&mut self, out: &mut Vec<BodyPair>) -> Result<()> {
        out.clear();
        let (settings, search) = (self.settings, Search::within(self.world.tolerance.step));
        let searched = dispatch!(settings.backend, |simd| self.search_pairs(
            simd,
            search,
            |pair, _, windings| {
                let Some(pair) = pair else {
                    out.clear();
                    return Ok(false);
                };
                let ([a, b], collides) = (pair.bodies, pair.collides(simd, windings)?);
                if collides {
                    settings.check_records(out.len() + 1)?;
                    out.try_push(BodyPair { a, b })?;
                }
                Ok(collides)
            }
        ));
        let key = |pair: &BodyPair| u64::from(pair.a) << 32 | u64::from(pair.b);
        searched.and_then(|()| sort_by_key(out, key)).inspect_err(|_| out.clear())
    }
}
