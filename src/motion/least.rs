//! The least clearance over a whole movement.

use std::cell::Cell;

use super::encounter::{Band, Encounter};
use super::memory::Buffers;
use super::paths::Straight;
use super::plan::Plan;
use super::relative::Piece;
use crate::geometry::oriented_box::EVERYWHERE;
use crate::geometry::search::Search;
use crate::geometry::simd::{Simd, dispatch, kernel};
use crate::geometry::{Frame, larger};
use crate::memory::TryGrow;
use crate::scene::BodyIndex;
use crate::{Gap, Interval, Movement, Result, Scene};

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
        let backend = self.settings.backend;
        self.with_plan(movement, Straight::default(), |plan, swept, buffers| {
            dispatch!(backend, |simd| least_of_all(simd, plan, swept, buffers))
        })
    }
}

fn least_of_all<S: Simd>(
    simd: S,
    plan: &Plan,
    swept: &mut BodyIndex,
    buffers: &mut Buffers,
) -> Result<Option<TimedGap>> {
    let mut least = Least { gap: EVERYWHERE, time: plan.duration.start, bodies: None };
    let (search, horizon) = (Search::shrinking(EVERYWHERE), Cell::new(f64::INFINITY));
    plan.encounters(
        simd,
        (swept, buffers),
        search,
        &horizon,
        &mut |a, b, during, search, buffers| {
            Encounter::new(simd, plan, a, b).lower(&mut least, during, buffers)?;
            search.reach = least.gap;
            Ok(())
        },
    )?;
    let Some([a, b]) = least.bodies else { return Ok(None) };
    let pair = Encounter::new(simd, plan, a as usize, b as usize).pair_at(least.time);
    let (gap, _) = pair.full_gap(simd, &mut buffers.windings)?;
    Ok(Some(TimedGap {
        time: least.time,
        gap: Gap { collides: gap.gap <= plan.resolution, ..gap },
    }))
}

impl<S: Simd> Encounter<'_, S> {
    /// Branch and bound. A step proves that a stretch of time holds nothing much below the least gap
    /// so far, and what it leaves is halved, so that a lower gap is found soon.
    fn lower(&self, least: &mut Least, during: Interval, buffers: &mut Buffers) -> Result<()> {
        let Buffers { links, stretches, windings, .. } = buffers;
        let accuracy = (self.plan.resolution - self.plan.paths.world.tolerance.reach()) * 0.375;
        let mut start = during.start;
        loop {
            let piece =
                Piece::new(&self.plan.paths, self.branches, Interval { start, ..during }, links)?;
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
                let floor = least.gap + self.margin() - accuracy;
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
