//! Two bodies, followed through time.

use super::memory::Buffers;
use super::paths::Branch;
use super::plan::Plan;
use super::relative::{Piece, branches};
use super::step::{Instant, Step};
use crate::error::over_limit;
use crate::geometry::simd::{Simd, kernel};
use crate::geometry::{Frame, Point, larger, smaller};
use crate::query::Pair;
use crate::shape::{Placed, Prepared, Windings};
use crate::{Interval, Result};

pub(super) struct Encounter<'a, S> {
    pub simd: S,
    pub plan: &'a Plan<'a>,
    pub branches: [Branch; 2],
    shapes: [&'a Prepared; 2],
    /// Each body's margin, and what deviations add to it.
    pub margins: [f64; 2],
    /// A bound on the rounding of any distance between the two.
    pub noise: f64,
    /// Moves the second body, in the first one's frame.
    pub shift: Point,
}

/// The distances between which a contact is reported.
#[derive(Clone, Copy)]
pub(super) struct Band {
    /// No step goes below this.
    pub floor: f64,
    /// A distance up to this is a contact.
    pub contact: f64,
}

impl Band {
    /// A band strictly inside `low` to `high`, with an eighth to spare at each end for rounding.
    pub fn inside(low: f64, high: f64) -> Band {
        Band { floor: low + (high - low) / 8.0, contact: high - (high - low) / 8.0 }
    }
}

impl<'a, S: Simd> Encounter<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, plan: &'a Plan<'a>, a: usize, b: usize) -> Self {
        let world = plan.paths.world;
        let branches = branches(&plan.paths, a as u32, b as u32);
        let (first, second) = (&world.bodies[a], &world.bodies[b]);
        let margins = [
            first.margin + plan.deviation(branches[0]),
            second.margin + plan.deviation(branches[1]),
        ];
        let shapes = [first.shape.prepared(), second.shape.prepared()];
        Encounter {
            simd,
            plan,
            branches,
            shapes,
            margins,
            noise: plan.noise(a) + plan.noise(b),
            shift: Point::ZERO,
        }
    }

    #[inline(always)]
    pub fn margin(&self) -> f64 {
        self.margins[0] + self.margins[1]
    }

    /// From the distance at which the bodies collide to that of the resolution.
    #[inline(always)]
    pub fn band(&self) -> Band {
        Band::inside(
            self.margin() + self.plan.paths.world.tolerance.reach(),
            self.margin() + self.plan.resolution,
        )
    }

    /// The bodies in these frames.
    pub fn pair(&self, frames: [Frame; 2]) -> Pair<'a> {
        let [a, b] = [0, 1].map(|side| Placed { shape: self.shapes[side], frame: frames[side] });
        let (bodies, tolerance) =
            (self.branches.map(|branch| branch.0), self.plan.paths.world.tolerance);
        Pair { bodies, a, b, margins: self.margins, tolerance }
    }

    /// The bodies in the scene at `time`.
    pub fn pair_at(&self, time: f64) -> Pair<'a> {
        self.pair(self.branches.map(|(body, _)| self.plan.paths.frame(body, time)))
    }

    #[inline(always)]
    pub fn instant(&self, piece: &Piece, time: f64) -> Instant<'a> {
        let (mut view, mut accelerations) = (piece.at(time), piece.accelerations);
        view.frame.origin = view.frame.origin + self.shift;
        accelerations[1] += view.spin * view.spin * (self.shift.x.abs() + self.shift.y.abs());
        Instant { shapes: self.shapes, views: [view, view.inverse()], accelerations }
    }

    pub fn overlaps(&self, instant: &Instant, windings: &mut Windings) -> Result<bool> {
        let pair = self.pair([Frame::IDENTITY, instant.views[0].frame]);
        pair.a.is_within(self.simd, &pair.b, 0.0, windings)
    }

    /// A step of at most `ahead`, by the covers if they do well and else by the edges. The distance is
    /// true if it is within the band's contact; outlines that cross are not seen.
    #[inline(always)]
    pub fn step(&self, instant: &Instant, band: Band, ahead: f64) -> Result<Step> {
        // A cover's corners are less well conditioned than the shape's own.
        let is_exact = self.shapes[0].cover.is_exact && self.shapes[1].cover.is_exact;
        let doubt = if is_exact { 0.0 } else { 64.0 * self.noise };
        let rough = instant.by_covers(self.simd, band.floor + doubt, ahead);
        let step = if rough.distance > band.contact + doubt && rough.safe >= ahead / 8.0 {
            Step { distance: rough.distance - doubt, is_outside: true, ..rough }
        } else {
            let fine = instant.by_edges(self.simd, band.floor, band.contact, ahead)?;
            Step {
                safe: larger(fine.safe, rough.safe),
                cost: fine.cost + 1,
                is_outside: rough.distance > band.floor + doubt,
                ..fine
            }
        };
        self.plan.spend(step.cost)?;
        Ok(step)
    }

    /// The last double of time that a step of `safe` pieces surely reaches.
    #[inline(always)]
    pub fn after(&self, piece: &Piece, time: f64, safe: f64) -> Result<f64> {
        let span = safe * piece.duration();
        if safe >= 1.0 - piece.share(time) || span >= piece.time.end - time {
            return Ok(piece.time.end);
        }
        let later = time + span;
        let later = if later - time > span { later.next_down() } else { later };
        if later > time {
            return Ok(later);
        }
        let resolution = self.plan.resolution;
        Err(over_limit!(
            "the resolution {resolution:e} is finer than doubles can resolve at the time {time} and the speeds in use"
        ))
    }

    /// The first time in `during`, up to `horizon`, at which the distance is within the band.
    /// Containment is looked for at the start only, since it cannot arise without a contact.
    pub fn first_contact(
        &self,
        band: Band,
        during: Interval,
        horizon: f64,
        buffers: &mut Buffers,
    ) -> Result<Option<f64>> {
        kernel!(self.simd, {
            let mut time = during.start;
            loop {
                let piece = Piece::new(
                    &self.plan.paths,
                    self.branches,
                    Interval { start: time, ..during },
                    &mut buffers.links,
                )?;
                let mut ahead = 1.0;
                loop {
                    let instant = self.instant(&piece, time);
                    ahead = smaller(ahead, larger(1.0 - piece.share(time), f64::EPSILON));
                    let step = self.step(&instant, band, ahead)?;
                    let may_overlap = time == during.start && !step.is_outside;
                    if step.distance <= band.contact
                        || (may_overlap && self.overlaps(&instant, &mut buffers.windings)?)
                    {
                        return Ok(Some(time));
                    }
                    (time, ahead) = (self.after(&piece, time, step.safe)?, 4.0 * step.safe);
                    if time > horizon || time == during.end {
                        return Ok(None);
                    }
                    if time == piece.time.end {
                        break;
                    }
                }
            }
        })
    }
}
