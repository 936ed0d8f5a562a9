//! For each body, the later ones whose territories meet its own. They stand in for the tree in a search
//! for all pairs.

use super::territories::{Lease, Territories};
use crate::Result;
use crate::geometry::oriented_box::OrientedBox;
use crate::geometry::search::{Search, Visit, VisitPair};
use crate::geometry::simd::{LANES, Simd, kernel, set_bits};
use crate::geometry::singles::rounded_up;
use crate::interrupt::poll;
use crate::memory::TryGrow;
use crate::scene::filter::Filter;

/// With more groups than this for each body, the tree does as well.
const MOST_GROUPS: usize = 3;

/// Making the lists costs about as much as so many searches of the tree.
const COST: usize = 4;

/// A body, and up to eight of its neighbours.
#[derive(Clone, Copy)]
struct Group {
    body: u32,
    count: u32,
    others: [u32; LANES],
}

#[derive(Default)]
pub(super) struct Neighbours {
    pub lease: Lease,
    /// The reach for which the lists hold.
    reach: f64,
    groups: Vec<Group>,
    /// What each body's list was made for. One that was off is listed with every body near it.
    filters: Vec<Filter>,
}

impl Neighbours {
    /// Drops the lists, and reserves all that they can need. Memory that is never used costs nothing.
    pub fn reset(&mut self, count: usize) -> Result<()> {
        self.lease = Lease::new(if count > 0 { COST * count } else { usize::MAX });
        self.groups.try_hold(MOST_GROUPS * count)?;
        self.filters.try_hold(count)
    }

    #[inline(always)]
    pub fn serve(&self, territories: &Territories, reach: f64) -> bool {
        self.lease.holds(territories) && reach <= self.reach
    }

    pub fn follow_filter(&mut self, body: usize, filter: Filter) {
        if self.filters.get(body).is_some_and(|old| old.is_on && filter.is_on && *old != filter) {
            self.lease.end();
        }
    }

    /// Lists the neighbours, unless they are too many. `near` searches the territories' boxes.
    pub fn list(
        &mut self,
        territories: &Territories,
        filters: &[Filter],
        reach: f64,
        near: &dyn Fn(OrientedBox, &mut Search, Visit) -> Result<()>,
    ) -> Result<()> {
        let (most, wide) = (MOST_GROUPS * filters.len(), reach.max(0.0) + 4.0 * territories.slack);
        let mut tests = 16 * LANES * most;
        self.lease.begin(territories, false);
        self.groups.clear();
        self.filters.clear();
        self.filters.try_extend(filters.iter().copied())?;
        for (body, filter) in filters.iter().enumerate() {
            let (own, mut search) = (territories.get(body), Search::within(wide));
            near(own.bounds(), &mut search, &mut |item, search| {
                let is_tested =
                    filter.admits(&filters[item]) || !filter.is_on || !filters[item].is_on;
                if item > body && is_tested && !own.avoids(territories.get(item), wide) {
                    match self.groups.last_mut() {
                        Some(last) if last.body as usize == body && last.count < LANES as u32 => {
                            last.others[last.count as usize] = item as u32;
                            last.count += 1;
                        }
                        _ => self.groups.push(Group {
                            body: body as u32,
                            count: 1,
                            others: [item as u32; LANES],
                        }),
                    }
                }
                tests -= 1;
                search.stop_if(tests == 0 || self.groups.len() == most)
            })?;
            if search.is_stopped() {
                return Ok(());
            }
        }
        self.reach = reach.max(0.0);
        self.lease.begin(territories, true);
        Ok(())
    }

    /// Visits the listed pairs whose boxes are within reach, the lower body first.
    #[inline(always)]
    pub fn pairs<S: Simd>(
        &self,
        simd: S,
        territories: &Territories,
        search: &mut Search,
        visit: VisitPair,
    ) -> Result<()> {
        kernel!(simd, {
            for run in self.groups.chunks(8) {
                poll()?;
                let (mut found, reach) = (0, simd.splat_single(rounded_up(search.reach)));
                for (index, group) in run.iter().enumerate() {
                    let own = territories.packed(group.body as usize).splat(simd);
                    let lanes =
                        territories.within(simd, (&group.others, group.count as usize), own, reach);
                    found |= u64::from(lanes) << (index * LANES);
                }
                for bit in set_bits(found) {
                    let group = &run[bit / LANES];
                    visit(group.body as usize, group.others[bit % LANES] as usize, search)?;
                    if search.is_stopped() {
                        return Ok(());
                    }
                }
            }
            Ok(())
        })
    }
}
