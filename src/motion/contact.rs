//! The first contact of a movement, or of every pair in it.

use std::sync::{Mutex, PoisonError};

use super::encounter::Encounter;
use super::memory::{Buffers, Desk};
use super::movement::check_between;
use super::paths::Straight;
use super::run::Seeks;
use super::shift::Shift;
use crate::geometry::search::Search;
use crate::geometry::simd::{Simd, dispatch};
use crate::memory::TryGrow;
use crate::scene::Settings;
use crate::{Interval, Movement, Point, Pose, Result, RunOptions, Scene};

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

impl Contact {
    /// What a failed call leaves in place of an answer, so that it cannot be taken for "clear".
    pub(crate) const FAILED: Contact = Contact {
        time: f64::NEG_INFINITY,
        gap: f64::NEG_INFINITY,
        point: Point::ZERO,
        normal: Point::ZERO,
        a: u32::MAX,
        b: u32::MAX,
    };
}

impl Scene {
    /// The first contact of the movement. `None` is a proof that nothing collides at any instant.
    /// The scene stays as it is.
    pub fn first_contact(&mut self, movement: &Movement) -> Result<Option<Contact>> {
        self.first_contact_with(movement, RunOptions::new())
    }

    /// [`Scene::first_contact`] on several threads, or with reports of progress.
    pub fn first_contact_with(
        &mut self,
        movement: &Movement,
        options: RunOptions,
    ) -> Result<Option<Contact>> {
        self.first_contact_of(movement, Straight::default(), options)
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
        self.first_contact_straight(movement, Straight { first: first_body, from, to })
    }

    pub(super) fn first_contact_straight(
        &mut self,
        movement: &Movement,
        straight: Straight,
    ) -> Result<Option<Contact>> {
        if self.is_plainly_clear(movement, straight)? {
            return Ok(None);
        }
        self.first_contact_of(movement, straight, RunOptions::new())
    }

    /// Fills `out` with the first contact of every pair that has one, in the order of time. After an
    /// error, `out` is empty.
    pub fn contacts(&mut self, movement: &Movement, out: &mut Vec<Contact>) -> Result<()> {
        self.contacts_with(movement, RunOptions::new(), out)
    }

    /// [`Scene::contacts`] on several threads, or with reports of progress.
    pub fn contacts_with(
        &mut self,
        movement: &Movement,
        options: RunOptions,
        out: &mut Vec<Contact>,
    ) -> Result<()> {
        let settings = self.settings;
        let list = |shift: &Shift, desk: &mut Desk, out: &mut Vec<Contact>| {
            dispatch!(settings.backend, |simd| list_contacts(simd, shift, desk, &settings, out))
        };
        let searched =
            self.run(movement, Straight::default(), (Seeks::Contacts, options), &mut |run| {
                let others = Mutex::new(Vec::new());
                run.share(|shift, desk| list(shift, desk, out), &|shift, desk| {
                    let mut own = Vec::new();
                    list(shift, desk, &mut own)?;
                    others.lock().unwrap_or_else(PoisonError::into_inner).try_extend(own)
                })?;
                out.try_extend(others.into_inner().unwrap_or_else(PoisonError::into_inner))?;
                keep_first_of_each_pair(out);
                settings.check_records(out.len())
            });
        searched.inspect_err(|_| out.clear())?;
        out.sort_unstable_by(|x, y| x.time.total_cmp(&y.time).then((x.a, x.b).cmp(&(y.a, y.b))));
        Ok(())
    }

    pub(super) fn first_contact_of(
        &mut self,
        movement: &Movement,
        straight: Straight,
        options: RunOptions,
    ) -> Result<Option<Contact>> {
        let backend = self.settings.backend;
        let find =
            |shift: &Shift, desk: &mut Desk| dispatch!(backend, |simd| earliest(simd, shift, desk));
        self.run(movement, straight, (Seeks::Contacts, options), &mut |run| {
            let others = Mutex::new(None);
            let own = run.share(find, &|shift, desk| {
                let own = find(shift, desk)?;
                let mut others = others.lock().unwrap_or_else(PoisonError::into_inner);
                *others = earlier(*others, own);
                Ok(())
            })?;
            Ok(earlier(own, others.into_inner().unwrap_or_else(PoisonError::into_inner)))
        })
    }
}

fn earlier(x: Option<Contact>, y: Option<Contact>) -> Option<Contact> {
    match (x, y) {
        (Some(x), Some(y)) if (y.time, y.a, y.b) < (x.time, x.a, x.b) => Some(y),
        _ => x.or(y),
    }
}

/// Leaves the list in the order of the pairs.
fn keep_first_of_each_pair(list: &mut Vec<Contact>) {
    list.sort_unstable_by(|x, y| (x.a, x.b).cmp(&(y.a, y.b)).then(x.time.total_cmp(&y.time)));
    list.dedup_by_key(|contact| (contact.a, contact.b));
}

fn list_contacts<S: Simd>(
    simd: S,
    shift: &Shift,
    desk: &mut Desk,
    settings: &Settings,
    out: &mut Vec<Contact>,
) -> Result<()> {
    out.clear();
    // The pairs of earlier slices, which lead the list in order, need no second look.
    let (mut earlier, mut slice) = (0, None);
    let search = Search::within(shift.plan.resolution);
    shift.encounters(simd, desk, search, &mut |bodies, during, _, buffers| {
        if slice.replace(during) != Some(during) && out.len() > earlier {
            shift.meter.spend(out.len() as u64 / 2)?;
            keep_first_of_each_pair(out);
            earlier = out.len();
        }
        if out[..earlier].binary_search_by_key(&bodies, |old| [old.a, old.b]).is_ok() {
            return Ok(());
        }
        let encounter = Encounter::new(simd, shift.plan, &shift.meter, bodies);
        let Some(time) = encounter.contact_time(during, f64::INFINITY, buffers)? else {
            return Ok(());
        };
        settings.check_records(out.len() + 1)?;
        shift.meter.spend(encounter.cost_at_rest())?;
        out.try_push(encounter.contact(time, buffers)?)
    })
}

fn earliest<S: Simd>(simd: S, shift: &Shift, desk: &mut Desk) -> Result<Option<Contact>> {
    let (mut first, search) = (First::default(), Search::within(shift.plan.resolution));
    let encounter = |bodies| Encounter::new(simd, shift.plan, &shift.meter, bodies);
    shift.encounters(simd, desk, search, &mut |bodies, during, _, buffers| {
        if let Some(time) =
            first.try_pair(&encounter(bodies), during, shift.agenda.horizon(), buffers)?
        {
            shift.agenda.end_at(time);
        }
        Ok(())
    })?;
    first.0.map(|(time, bodies)| encounter(bodies).contact(time, &mut desk.buffers)).transpose()
}

/// The time and the bodies of the earliest contact so far. Of contacts at one time the lowest pair's is
/// kept, so the order in which pairs are tried does not matter.
#[derive(Default)]
pub(super) struct First(pub Option<(f64, [u32; 2])>);

impl First {
    /// Returns the time of the pair's contact, if it is now the first and is not after `horizon`.
    #[inline(always)]
    pub fn try_pair<S: Simd>(
        &mut self,
        encounter: &Encounter<S>,
        during: Interval,
        horizon: f64,
        buffers: &mut Buffers,
    ) -> Result<Option<f64>> {
        let bodies = encounter.bodies();
        let latest = match self.0 {
            Some((time, first)) => {
                horizon.min(if bodies > first { time.next_down() } else { time })
            }
            None => horizon,
        };
        if during.start > latest {
            return Ok(None);
        }
        let time = encounter.contact_time(during, latest, buffers)?.filter(|&time| time <= latest);
        self.0 = time.map(|time| (time, bodies)).or(self.0);
        Ok(time)
    }
}

impl<S: Simd> Encounter<'_, S> {
    #[inline(always)]
    fn contact_time(
        &self,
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

    pub fn contact(&self, time: f64, buffers: &mut Buffers) -> Result<Contact> {
        let pair = self.pair_at(time);
        let (gap, direction) = pair.full_gap(self.simd, &mut buffers.windings)?;
        let slack = pair.a.slack(&pair.b);
        // Between points that are a rounding error apart, the direction is noise.
        let normal = match direction.filter(|_| gap.gap + pair.margin() > slack) {
            Some(direction) => direction,
            None => {
                let way_out = pair.bare_way_out(self.simd, 2.0 * slack, &mut buffers.depth)?;
                self.meter.spend(way_out.tests * self.cost_at_rest())?;
                way_out.penetration.direction
            }
        };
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
