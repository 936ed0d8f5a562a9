//! By how much do bodies miss each other?

use super::{Buffers, Pair};
use crate::error::invalid;
use crate::geometry::oriented_box::EVERYWHERE;
use crate::geometry::search::Search;
use crate::geometry::simd::{Simd, dispatch};
use crate::interrupt::sort_by_key;
use crate::limits::check_number;
use crate::memory::TryGrow;
use crate::scene::Purpose;
use crate::{Gap, Result, Scene};

impl Scene {
    /// The least gap of any two bodies that are tested against each other, or `None` if there are no
    /// such two. Of equal gaps, the lowest pair's is given.
    pub fn clearance(&mut self) -> Result<Option<Gap>> {
        let mut least = None::<Gap>;
        let search = Search::shrinking(EVERYWHERE);
        dispatch!(self.settings.backend, |simd| self.search_pairs(
            simd,
            search,
            |pair, search, windings| {
                let Some(pair) = pair else { return Ok(false) };
                let Some((gap, _)) = pair.gap(simd, search.reach, windings)? else {
                    return Ok(false);
                };
                if least.is_none_or(|least| (gap.gap, gap.a, gap.b) < (least.gap, least.a, least.b))
                {
                    (least, search.reach) = (Some(gap), gap.gap);
                }
                Ok(true)
            }
        ))?;
        Ok(least)
    }

    /// Fills `out` with every pair whose gap is at most `distance`, in the order of the bodies.
    /// After an error, `out` is empty.
    pub fn gaps_within(&mut self, distance: f64, out: &mut Vec<Gap>) -> Result<()> {
        out.clear();
        let (search, settings) =
            (Search::within(check_number(distance, "the distance")?), self.settings);
        let searched = dispatch!(settings.backend, |simd| self.search_pairs(
            simd,
            search,
            |pair, search, windings| {
                let Some(pair) = pair else {
                    out.clear();
                    return Ok(false);
                };
                let Some((gap, _)) = pair.gap(simd, search.reach, windings)? else {
                    return Ok(false);
                };
                settings.check_records(out.len() + 1)?;
                out.try_push(gap).map(|()| true)
            }
        ));
        let sorted = searched.and_then(|()| sort_by_key(out, |gap| (gap.a, gap.b)));
        sorted.inspect_err(|_| out.clear())
    }

    /// The gap of two bodies, the lower of which is `a` in the answer. `None` if they are not tested
    /// against each other.
    pub fn gap(&mut self, a: u32, b: u32) -> Result<Option<Gap>> {
        dispatch!(self.settings.backend, |simd| {
            if !self.ready_pair(simd, a, b)? {
                return Ok(None);
            }
            let pair = Pair::new(&self.world, a.min(b) as usize, a.max(b) as usize);
            Ok(Some(pair.full_gap(simd, &mut self.workspaces.get::<Buffers>()?.windings)?.0))
        })
    }

    /// Checks two bodies named by the caller, and says whether they are tested against each other.
    pub(super) fn ready_pair<S: Simd>(&mut self, simd: S, a: u32, b: u32) -> Result<bool> {
        let is_tested = self.world.body(a)?.filter().admits(&self.world.body(b)?.filter());
        if a == b {
            return Err(invalid!("body {a} is given twice, where two bodies are needed"));
        }
        self.world.refresh(simd, Purpose::Frames)?;
        Ok(is_tested)
    }
}
