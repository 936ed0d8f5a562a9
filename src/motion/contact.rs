//! The first contact of a movement, or of every pair in it.

use std::cell::Cell;

use super::encounter::Encounter;
use super::memory::Buffers;
use super::movement::check_between;
use super::paths::Straight;
use super::plan::Plan;
use crate::geometry::search::Search;
use crate::geometry::simd::{Simd, dispatch};
use crate::memory::TryGrow;
use crate::scene::BodyIndex;
use crate::{Interval, Movement, Point, Pose, Result, Scene};

/// Where and when two bodies first come within the resolution.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contact {
    /// Never late: the two do not collide before it.
    pub time: f64,
    /// Their gap then, less what their deviations could take from it. At most the resolution.
    pub gap: f64,
    /// Midway between their closest points, or for shapes that overlap, a point that they share.
    pub point: Point,
    /// The unit vector from `a` towards `b` there. For shapes that overlap, a way out for `b`.
    pub normal: Point,
    /// The lower body.
    pub a: u32,
    /// The higher body.
    pub b: u32,
}

impl Scene {
    /// The first contact of the movement. `None` is a proof that nothing collides at any instant.
    /// The scene stays as it is.
    pub fn first_contact(&mut self, movement: &Movement) -> Result<Option<Contact>> {
        self.first_contact_of(movement, Straight::default())
    }

    /// [`Scene::first_contact`] of the short form: the bodies from `first_body` on go from one
    /// configuration at time 0 to another at time 1. `movement` gives the rest: the settings, the
    /// deviations and any paths of other bodies. Fixed bodies may be listed if they stay put.
    pub fn first_contact_between(
        &mut self,
        movement: &Movement,
        first_body: u32,
        from: &[Pose],
        to: &[Pose],
    ) -> Result<Option<Contact>> {
        check_between(first_body, from, to)?;
        self.first_contact_of(movement, Straight { first: first_body, from, to })
    }

    /// Fills `out` with the first contact of every pair that has one, in the order of time. After an
    /// error, `out` is empty.
    pub fn contacts(&mut self, movement: &Movement, out: &mut Vec<Contact>) -> Result<()> {
        out.clear();
        let settings = self.settings;
        let keep_first = |out: &mut Vec<Contact>| {
            out.sort_unstable_by(|x, y| {
                (x.a, x.b).cmp(&(y.a, y.b)).then(x.time.total_cmp(&y.time))
            });
            out.dedup_by_key(|contact| (contact.a, contact.b));
            settings.check_records(out.len())
        };
        let searched = self.with_plan(movement, Straight::default(), |plan, swept, buffers| {
            // The pairs of earlier slices, which lead the list in order, need no second look.
            let (mut earlier, mut slice_start) = (0, plan.duration.start);
            let (search, horizon) = (Search::within(plan.resolution), Cell::new(f64::INFINITY));
            dispatch!(settings.backend, |simd| {
                plan.encounters(
                    simd,
                    (swept, buffers),
                    search,
                    &horizon,
                    &mut |a, b, during, _, buffers| {
                        if during.start != slice_start {
                            keep_first(out)?;
                            (earlier, slice_start) = (out.len(), during.start);
                        }
                        if out[..earlier]
                            .binary_search_by_key(&(a as u32, b as u32), |old| (old.a, old.b))
                            .is_ok()
                        {
                            return Ok(());
                        }
                        let mut encounter = Encounter::new(simd, plan, a, b);
                        let Some(time) = encounter.contact_time(during, f64::INFINITY, buffers)?
                        else {
                            return Ok(());
                        };
                        settings.check_records(out.len() + 1)?;
                        out.try_push(encounter.contact(time, buffers)?)
                    },
                )
            })
        });
        searched.and_then(|()| keep_first(out)).inspect_err(|_| out.clear())?;
        out.sort_unstable_by(|x, y| x.time.total_cmp(&y.time).then((x.a, x.b).cmp(&(y.a, y.b))));
        Ok(())
    }

    pub(super) fn first_contact_of(
        &mut self,
        movement: &Movement,
        straight: Straight,
    ) -> Result<Option<Contact>> {
        let backend = self.settings.backend;
        self.with_plan(movement, straight, |plan, swept, buffers| {
            dispatch!(backend, |simd| earliest(simd, plan, swept, buffers))
        })
    }
}

fn earliest<S: Simd>(
    simd: S,
    plan: &Plan,
    swept: &mut BodyIndex,
    buffers: &mut Buffers,
) -> Result<Option<Contact>> {
    let (mut first, horizon) = (None, Cell::new(f64::INFINITY));
    let search = Search::within(plan.resolution);
    plan.encounters(simd, (swept, buffers), search, &horizon, &mut |a, b, during, _, buffers| {
        // Of contacts at one time the lowest pair's is kept, so a higher pair must be earlier.
        let is_higher = first.is_some_and(|(_, first_a, first_b)| (a, b) > (first_a, first_b));
        let latest = if is_higher { horizon.get().next_down() } else { horizon.get() };
        if during.start <= latest
            && let Some(time) =
                Encounter::new(simd, plan, a, b).contact_time(during, latest, buffers)?
            && time <= latest
        {
            first = Some((time, a, b));
            horizon.set(time);
        }
        Ok(())
    })?;
    first.map(|(time, a, b)| Encounter::new(simd, plan, a, b).contact(time, buffers)).transpose()
}

impl<S: Simd> Encounter<'_, S> {
    #[inline(always)]
    fn contact_time(
        &mut self,
        during: Interval,
        horizon: f64,
        buffers: &mut Buffers,
    ) -> Result<Option<f64>> {
        if self.plan.paths.movement.may_part {
            self.contact_after_parting(during, horizon, buffers)
        } else {
            self.first_contact(self.band(), during, horizon, buffers)
        }
    }

    fn contact(&self, time: f64, buffers: &mut Buffers) -> Result<Contact> {
        let pair = self.pair_at(time);
        let (gap, direction) = pair.full_gap(self.simd, &mut buffers.windings)?;
        let normal = direction.unwrap_or_else(|| pair.a.way_out(self.simd, &pair.b));
        Ok(Contact {
            time,
            gap: gap.gap,
            point: (gap.point_a + gap.point_b) * 0.5,
            normal,
            a: gap.a,
            b: gap.b,
        })
    }
}
