//! One thread's share of a movement: slice after slice, the pairs of bodies that may come close.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use super::awake::Awake;
use super::crowding::Crowd;
use super::memory::{Buffers, Cast, Desk};
use super::meter::{Meter, WAYPOINTS_PER_STEP};
use super::plan::{Excursion, Plan};
use super::slices::Slices;
use super::swept::Sweep;
use crate::geometry::oriented_box::{EVERYWHERE, OrientedBox};
use crate::geometry::search::Search;
use crate::geometry::simd::{LANES, Simd, kernel};
use crate::scene::Purpose;
use crate::{Error, Interval, Result};

/// How many of each cost one step of the budget.
const PAIRS_PER_STEP: u64 = 4;
const BOX_TESTS_PER_STEP: u64 = 8;

/// What the threads share. Slices are handed out in the order of time.
pub(super) struct Agenda {
    slices: Slices,
    next: AtomicUsize,
    done: AtomicUsize,
    /// The bits of the latest time that still matters.
    horizon: AtomicU64,
}

impl Agenda {
    pub fn new(slices: Slices) -> Agenda {
        let horizon = AtomicU64::new(f64::INFINITY.to_bits());
        Agenda { slices, next: AtomicUsize::new(0), done: AtomicUsize::new(0), horizon }
    }

    pub fn done(&self) -> usize {
        self.done.load(Relaxed)
    }

    #[inline(always)]
    pub fn horizon(&self) -> f64 {
        f64::from_bits(self.horizon.load(Relaxed))
    }

    /// Says that nothing after `time` matters.
    pub fn end_at(&self, time: f64) {
        let earlier = |bits| (time < f64::from_bits(bits)).then_some(time.to_bits());
        let _ = self.horizon.fetch_update(Relaxed, Relaxed, earlier);
    }

    /// Hands out no more, once the query has failed.
    pub fn abandon(&self) {
        self.next.store(self.slices.count, Relaxed);
    }
}

pub(super) struct Shift<'a> {
    pub plan: &'a Plan<'a>,
    pub cast: &'a Cast,
    pub awake: &'a Awake,
    pub agenda: &'a Agenda,
    pub meter: Meter<'a>,
}

/// Is given two bodies that may come within the search's reach during a slice of time.
pub(super) type VisitEncounter<'a> =
    &'a mut dyn FnMut([u32; 2], Interval, &mut Search, &mut Buffers) -> Result<()>;

impl Shift<'_> {
    /// Takes slices until none is left before the horizon, and visits their pairs.
    pub fn encounters<S: Simd>(
        &self,
        simd: S,
        desk: &mut Desk,
        mut search: Search,
        visit: VisitEncounter,
    ) -> Result<()> {
        let Agenda { slices, next, done, .. } = self.agenda;
        // The last query left them at the far ends of long paths.
        desk.buffers.cursors.fill(0);
        loop {
            let slice = next.fetch_add(1, Relaxed);
            if slice >= slices.count {
                return Ok(());
            }
            let during = slices.get(self.plan, slice);
            if during.start > self.agenda.horizon() {
                return Ok(());
            }
            // One pass over the input is free: the search for the bodies that are awake, or else this.
            let is_paid_for = slice > 0 || self.awake.has_searched;
            let bodies = desk.sweeps.len() + desk.passages.len();
            let pay = |bends| {
                self.meter.spend(if is_paid_for {
                    (bodies + bends / WAYPOINTS_PER_STEP) as u64
                } else {
                    0
                })
            };
            let chord_of = |body: usize| {
                let Excursion { looseness, noise, .. } = self.plan.excursions[body];
                (
                    self.plan.paths.chord(body as u32, during, &mut desk.buffers.cursors[body]),
                    looseness + 2.0 * noise,
                )
            };
            let asked = (self.plan.resolution, during.start == self.plan.duration.start);
            if !search.nearest_first
                && let Some(sifted) =
                    desk.instants.sift(simd, self.plan.paths.world, asked, chord_of)
            {
                pay(sifted.bends)?;
                self.meter.spend(sifted.tests as u64 / PAIRS_PER_STEP)?;
                for pair in desk.instants.left() {
                    visit(pair, during, &mut search, &mut desk.buffers)?;
                }
            } else if self.awake.order(self.cast).is_empty() {
                pay(0)?;
            } else {
                let reach = if search.nearest_first { EVERYWHERE } else { search.reach };
                pay(self.sweep(simd, desk, during, Purpose::Pairs(reach))?)?;
                self.visit_pairs(simd, desk, during, &mut search, visit)?;
            }
            if slices.count > 1 {
                done.fetch_add(1, Relaxed);
                (self.meter.report)()?;
            }
        }
    }

    /// Puts the boxes that the bodies sweep out in the index. Returns how many waypoints it read.
    fn sweep<S: Simd>(
        &self,
        simd: S,
        desk: &mut Desk,
        during: Interval,
        purpose: Purpose,
    ) -> Result<usize> {
        let (Plan { paths, excursions, .. }, bodies) = (self.plan, &self.plan.paths.world.bodies);
        let Desk { sweeps, passages, index, buffers, .. } = desk;
        let range = |sweeps: &[Sweep], body: usize| {
            sweeps[body].disc(
                bodies[body].shape.prepared().radius,
                &bodies[body],
                &excursions[body],
            )
        };
        let bends = kernel!(simd, {
            let (order, above) =
                (self.awake.order(self.cast), |body: u32| bodies[body as usize].parent());
            let bends =
                Sweep::of_all(simd, (paths, during), order, above, sweeps, &mut buffers.cursors)?;
            for (item, (&body, passage)) in self.cast.on.iter().zip(passages).enumerate() {
                let body = body as usize;
                if !self.awake.has(body) {
                    index.boxes[item / LANES].set(item, OrientedBox::EMPTY);
                    continue;
                }
                let swept = sweeps[body].of_body(&bodies[body], &excursions[body]);
                *passage = swept.0;
                index.boxes[item / LANES].set(item, swept.1);
                if index.territories.marking().is_some() {
                    index.territories.follow(item, range(sweeps, body));
                }
            }
            Ok::<_, Error>(bends)
        })?;
        index.boxes_changed();
        let range = |item: usize| {
            self.awake.range(item).unwrap_or_else(|| range(sweeps, self.cast.on[item] as usize))
        };
        index.settle(simd, purpose, &range)?;
        index.prepare(simd, purpose)?;
        Ok(bends)
    }

    fn visit_pairs<S: Simd>(
        &self,
        simd: S,
        desk: &mut Desk,
        during: Interval,
        search: &mut Search,
        visit: VisitEncounter,
    ) -> Result<()> {
        let Desk { passages, index, buffers, .. } = desk;
        let (on, mut pairs, mut followed) = (&self.cast.on, 0, 0);
        let crowd = Crowd { plan: self.plan, index, passages, during };
        // What the search of a sound tree costs is part of the cost of a slice.
        let usual = 4 * on.len() as u64;
        let credit = self.meter.left().saturating_add(usual + 1).saturating_mul(BOX_TESTS_PER_STEP);
        let credit = i64::try_from(credit).unwrap_or(i64::MAX);
        search.credit = credit;
        index.pairs(simd, search, &mut |a, b, search| {
            if self.awake.parts([a, b], search.reach) {
                return Ok(());
            }
            pairs += 1;
            self.meter.spend(u64::from(pairs % PAIRS_PER_STEP == 0))?;
            if !crowd.may_come_within(simd, [a, b], search.reach) {
                return Ok(());
            }
            followed += 1;
            if followed == crowd.usual_pairs() {
                crowd.check(simd, search.reach, self.agenda.horizon(), &self.meter)?;
            }
            visit([on[a], on[b]], during, search, buffers)
        })?;
        if search.credit < 0 {
            return Err(Error::BudgetSpent);
        }
        let tests = (credit - search.credit) as u64;
        self.meter.spend((tests / BOX_TESTS_PER_STEP).saturating_sub(usual))
    }
}
