//! Two bodies, followed through time.

use super::meter::Meter;
use super::paths::{Branch, Link};
use super::plan::Plan;
use super::relative::{Piece, branches};
use super::step::{Instant, Step};
use crate::error::over_limit;
use crate::geometry::simd::Simd;
use crate::geometry::{Frame, larger};
use crate::query::Pair;
use crate::scene::lineage;
use crate::shape::{Placed, Prepared, Windings};
use crate::{Interval, Result};

pub(super) struct Encounter<'a, S> {
    pub simd: S,
    pub plan: &'a Plan<'a>,
    pub meter: &'a Meter<'a>,
    pub branches: [Branch; 2],
    /// Whether a link of either has waypoints between its first and its last.
    pub has_bends: bool,
    pub shapes: [&'a Prepared; 2],
    /// Each body's margin, and what deviations add to it.
    pub margins: [f64; 2],
    /// A bound on the rounding of any distance between the two.
    pub noise: f64,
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
    pub fn new(simd: S, plan: &'a Plan<'a>, meter: &'a Meter<'a>, [a, b]: [u32; 2]) -> Self {
        let world = plan.paths.world;
        let branches = branches(&plan.paths, a, b);
        let has_bends = |(body, count): Branch| {
            let mut links = lineage(&world.bodies, body).take(count);
            links.any(|link| plan.excursions[link as usize].waypoints > 2)
        };
        let (a, b) = (a as usize, b as usize);
        let (first, second) = (&world.bodies[a], &world.bodies[b]);
        let margins = [
            first.margin + plan.deviation(branches[0]),
            second.margin + plan.deviation(branches[1]),
        ];
        let shapes = [first.shape.prepared(), second.shape.prepared()];
        Encounter {
            simd,
            plan,
            meter,
            branches,
            has_bends: has_bends(branches[0]) || has_bends(branches[1]),
            shapes,
            margins,
            noise: plan.excursions[a].noise + plan.excursions[b].noise,
        }
    }

    #[inline(always)]
    pub fn bodies(&self) -> [u32; 2] {
        [self.branches[0].0, self.branches[1].0]
    }

    /// Roughly the steps of budget that a question about the two at one instant takes.
    pub fn cost_at_rest(&self) -> u64 {
        let blocks = self.shapes.map(|shape| shape.blocks.len() as u64);
        2 + u64::from((blocks[0] * blocks[1]).ilog2()) + blocks[0].min(blocks[1]) / 8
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
        let (bodies, tolerance) = (self.bodies(), self.plan.paths.world.tolerance);
        Pair { bodies, a, b, margins: self.margins, tolerance }
    }

    /// The bodies in the scene at `time`.
    pub fn pair_at(&self, time: f64) -> Pair<'a> {
        self.pair(self.branches.map(|(body, _)| self.plan.paths.frame(body, time)))
    }

    #[inline(always)]
    pub fn instant(&self, piece: &Piece, time: f64) -> Instant<'a> {
        let (view, accelerations) = (piece.at(time), piece.accelerations);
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
        let rough = instant.by_covers(self.simd, band.floor + doubt, band.contact + doubt, ahead);
        self.meter.spend(1 + (self.branches[0].1 + self.branches[1].1) as u64 / 4)?;
        if rough.distance > band.contact + doubt && rough.safe >= ahead / 8.0 {
            return Ok(Step { distance: rough.distance - doubt, is_outside: true, ..rough });
        }
        let near = larger(band.contact, band.floor + self.plan.leeway() / 16.0);
        let fine = match instant.by_disc(self.simd, self.meter, band.floor, near, ahead)? {
            Some(step) => step,
            None => instant.by_edges(self.simd, self.meter, band.floor, band.contact, ahead)?,
        };
        Ok(Step {
            distance: fine.distance,
            safe: larger(fine.safe, rough.safe),
            is_outside: rough.distance > band.floor + doubt,
        })
    }

    /// The piece that begins at `during.start`, and ends at `during.end` or the first change of speed.
    #[inline(always)]
    pub fn piece<'b>(
        &self,
        during: Interval,
        cursors: &mut [u32],
        links: &'b mut Vec<Link>,
    ) -> Result<Piece<'b>> {
        self.meter.spend((self.branches[0].1 + self.branches[1].1) as u64 / 3)?;
        Piece::new(&self.plan.paths, self.branches, during, cursors, links)
    }

    /// The last double of time that a step of `safe` pieces surely reaches.
    #[inline(always)]
    pub fn after(&self, piece: &Piece, time: f64, safe: f64) -> Result<f64> {
        let later = piece.after(time, safe);
        if later > time || later == piece.time.end {
            return Ok(later);
        }
        let resolution = self.plan.resolution;
        Err(over_limit!(
            "the resolution {resolution:e} is finer than doubles can resolve at the time {time} and the speeds in use"
        ))
    }
}
