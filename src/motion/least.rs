//! The least clearance over a whole movement.

use super::encounter::{Band, Encounter};
use super::leap::Leaps;
use super::memory::{Buffers, Desk};
use super::paths::Straight;
use super::run::Seeks;
use super::shift::Shift;
use crate::geometry::oriented_box::EVERYWHERE;
use crate::geometry::search::Search;
use crate::geometry::simd::{Simd, dispatch, kernel};
use crate::geometry::{Frame, larger};
use crate::memory::TryGrow;
use crate::{Gap, Interval, Movement, Result, RunOptions, Scene};

/// A gap, and when it occurs.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TimedGap {
    /// When the bodies have this gap.
    pub time: f64,
    /// The gap, less what deviations could take from it. It counts as colliding if it is at most the
    /// resolution.
    pub gap: Gap,
}

/// The least gap seen so far.
#[derive(Clone, Copy)]
struct Least {
    gap: f64,
    time: f64,
    bodies: Option<[u32; 2]>,
}

impl Scene {
    /// The least gap at any instant of the movement, to within half the resolution. `None` if no two
    /// bodies are tested against each other. Contacts at the start count, whatever the movement says.
    pub fn least_clearance(&mut self, movement: &Movement) -> Result<Option<TimedGap>> {
        self.least_clearance_with(movement, RunOptions::new())
    }

    /// [`Scene::least_clearance`] with reports of progress. It uses one thread, since each slice of time
    /// builds on the least gap of those before.
    pub fn least_clearance_with(
        &mut self,
        movement: &Movement,
        options: RunOptions,
    ) -> Result<Option<TimedGap>> {
        let backend = self.settings.backend;
        let find = |shift: &Shift, desk: &mut Desk| {
            dispatch!(backend, |simd| least_of_all(simd, shift, desk))
        };
        self.run(movement, Straight::default(), (Seeks::Gaps, options.threads(1)), &mut |run| {
            run.share(find, &|_, _| Ok(()))
        })
    }
}

fn least_of_all<S: Simd>(simd: S, shift: &Shift, desk: &mut Desk) -> Result<Option<TimedGap>> {
    let (plan, search) = (shift.plan, Search::shrinking(EVERYWHERE));
    let mut least = Least { gap: EVERYWHERE, time: plan.duration.start, bodies: None };
    let encounter = |bodies| Encounter::new(simd, plan, &shift.meter, bodies);
    shift.encounters(simd, desk, search, &mut |bodies, during, search, buffers| {
        encounter(bodies).lower(&mut least, during, buffers)?;
        search.reach = least.gap;
        Ok(())
    })?;
    let Some(bodies) = least.bodies else { return Ok(None) };
    let (gap, _) =
        encounter(bodies).pair_at(least.time).full_gap(simd, &mut desk.buffers.windings)?;
    Ok(Some(TimedGap {
        time: least.time,
        gap: Gap { collides: gap.gap <= plan.resolution, ..gap },
    }))
}

impl<S: Simd> Encounter<'_, S> {
    /// Branch and bound. A step proves that a stretch of time holds nothing much below the least gap
    /// so far, and what it leaves is halved, so that a lower gap is found soon.
    fn lower(&self, least: &mut Least, during: Interval, buffers: &mut Buffers) -> Result<()> {
        let accuracy = self.plan.leeway() * 0.375;
        let floor = |least: &Least| least.gap + self.margin() - accuracy;
        let mut start = during.start;
        let mut leaps = Leaps::new(start == self.plan.duration.start);
        loop {
            if floor(least) <= self.noise {
                return Ok(());
            }
            let rest = Interval { start, ..during };
            start = self.leap(floor(least), rest, f64::INFINITY, &mut leaps, buffers)?;
            if start == during.end && start > rest.start {
                return Ok(());
            }
            let Buffers { links, cursors, stretches, windings, .. } = buffers;
            let piece = self.piece(Interval { start, ..during }, cursors, links)?;
            stretches.clear();
            stretches.try_extend([piece.time, Interval { start: piece.time.end, ..piece.time }])?;
            while let Some(Interval { start: time, end }) = stretches.pop() {
                let instant = self.instant(&piece, time);
                let pair = self.pair([Frame::IDENTITY, instant.views[0].frame]);
                if let Some((found, _)) = pair
                    .gap(self.simd, least.gap, windings)?
                    .filter(|found| found.0.gap < least.gap)
                {
                    *least = Least { gap: found.gap, time, bodies: Some(pair.bodies) };
                }
                self.meter.spend(self.cost_at_rest())?;
                let floor = floor(least);
                if floor <= self.noise {
                    return Ok(());
                }
                let ahead = larger(piece.share(end) - piece.share(time), f64::EPSILON);
                let step =
                    kernel!(self.simd, self.step(&instant, Band { floor, contact: floor }, ahead))?;
                if time < end && step.safe < ahead {
                    let proved = self.after(&piece, time, step.safe)?;
                    let middle = proved + (end - proved) / 2.0;
                    let halves =
                        [Interval { start: proved, end: middle }, Interval { start: middle, end }];
                    stretches
                        .try_extend(halves.into_iter().filter(|half| half.start < half.end))?;
                }
            }
            start = piece.time.end;
            if start == during.end {
                return Ok(());
            }
        }
    }
}
