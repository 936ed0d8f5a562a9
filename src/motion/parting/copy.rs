//! Proving that a pair goes no deeper, by a shifted copy of its second shape that stays free.
//!
//! While the copy is free, neither the freeing translation nor the depth of any point is more than the
//! shift. Margins add the same to every depth, so only the bare shapes are followed.

use super::depth::Overlap;
use crate::Result;
use crate::geometry::simd::{Simd, kernel};
use crate::geometry::{Frame, Point, larger, smaller};
use crate::motion::encounter::{Band, Encounter};
use crate::motion::relative::Moving;
use crate::motion::step::Instant;
use crate::query::{DepthBuffers, Pair};
use crate::shape::{Prepared, Windings};

/// How much deeper a pair may go, in resolutions. The rest of the two that are promised is for rounding.
const ALLOWANCE: f64 = 1.5;

/// The most steps in which the copy is slid from one shift to another.
const MOST_SLIDES: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct FreeCopy {
    /// In the first shape's frame.
    shift: Point,
    /// For the distance of the copy from the first shape.
    band: Band,
    /// The longest shift. It is 0 for shapes that start apart.
    longest: f64,
    /// The deepest that a point of one shape may be in the other.
    deepest: f64,
    /// Whether the copy may only slide to a new shift, and not jump, so that it crosses nothing.
    keeps_its_side: bool,
    /// The last step that [`Overlap`] proved, as a length.
    stride: f64,
}

impl FreeCopy {
    /// `None` if nothing can be proved of the pair.
    pub fn at_start<S: Simd>(
        encounter: &Encounter<S>,
        buffers: &mut DepthBuffers,
    ) -> Result<Option<FreeCopy>> {
        let (plan, resolution) = (encounter.plan, encounter.plan.resolution);
        let pair = encounter.pair_at(plan.duration.start);
        let frame = pair.a.frame.view(pair.b.frame);
        let distance = encounter.touch(frame, &mut buffers.windings)?.distance;
        let mut copy = FreeCopy {
            shift: Point::ZERO,
            band: Band {
                floor: larger(distance - ALLOWANCE * resolution, distance / 4.0),
                contact: larger(distance - resolution, distance / 2.0),
            },
            longest: 0.0,
            deepest: 0.0,
            keeps_its_side: true,
            stride: resolution,
        };
        if distance > encounter.least_room() {
            return Ok(Some(copy));
        }

        let floor = larger(2.0 * encounter.noise, plan.leeway() / 256.0);
        copy.band = Band { floor, contact: 2.0 * floor };
        let (direction, length) = copy.way_out(encounter, &pair, buffers)?;
        copy.longest = larger(length - copy.padding(), 0.0) + ALLOWANCE * resolution;
        (copy.deepest, copy.keeps_its_side) = (copy.longest, length <= resolution);
        let instant = at_rest(encounter.shapes, frame, Point::ZERO);
        if copy.keeps_its_side {
            (copy.longest, copy.deepest) = (ALLOWANCE * resolution, ALLOWANCE * resolution);
        } else if !pair.is_convex() {
            let overlap = Overlap::measure(encounter, &instant, &mut buffers.windings)?;
            copy.deepest = overlap.depth + ALLOWANCE * resolution;
            // Wedged in, but not overlapping. Depth would not show two thin parts crossing.
            let only_touches = overlap.depth <= resolution && !overlap.edges_cross;
            if only_touches && !encounter.shapes.iter().any(|shape| is_stout(shape, resolution)) {
                return Ok(None);
            }
        }
        let shift = copy.roomy_shift(encounter, frame, direction, length)?;
        Ok(shift.map(|shift| FreeCopy { shift, ..copy }))
    }

    /// A step of at most `ahead` in which the pair goes no deeper. `None` if there is none.
    pub fn step<S: Simd>(
        &mut self,
        encounter: &Encounter<S>,
        instant: &Instant,
        ahead: f64,
        buffers: &mut DepthBuffers,
    ) -> Result<Option<f64>> {
        let step_with = |shift, band| {
            kernel!(encounter.simd, encounter.step(&instant.shifted(shift), band, ahead))
        };
        let mut step = step_with(self.shift, self.band)?;
        if step.distance <= self.band.contact {
            let Some(shift) = self.next_shift(encounter, instant.views[0].frame, buffers)? else {
                return Ok(None);
            };
            (self.shift, step) = (shift, step_with(shift, self.band)?);
            if step.distance <= self.band.contact {
                return Ok(None);
            }
        }
        let speed = instant.speed();
        if self.shift.length() <= self.deepest * (1.0 + 1e-12) || speed == 0.0 {
            return Ok(Some(step.safe));
        }
        let (windings, mut safe) =
            (&mut buffers.windings, smaller(step.safe, 4.0 * self.stride / speed));
        while !Overlap::stays_within(encounter, instant, self.deepest, safe, windings)? {
            if safe * speed < encounter.plan.resolution / 16.0 {
                return Ok(None);
            }
            safe /= 4.0;
        }
        self.stride = safe * speed;
        Ok(Some(safe))
    }

    /// How far a new copy is from the first shape, at least.
    fn padding(&self) -> f64 {
        4.0 * self.band.floor
    }

    /// The direction, in the first shape's frame, and the length of the shortest shift that is found.
    fn way_out<S: Simd>(
        &self,
        encounter: &Encounter<S>,
        pair: &Pair,
        buffers: &mut DepthBuffers,
    ) -> Result<(Point, f64)> {
        let found = pair.bare_way_out(encounter.simd, self.padding(), buffers)?;
        encounter.meter.spend(found.tests * encounter.cost_at_rest())?;
        Ok((pair.a.frame.turn_back(found.penetration.direction), found.penetration.depth))
    }

    /// Another shift, for a copy that has run into the first shape.
    fn next_shift<S: Simd>(
        &self,
        encounter: &Encounter<S>,
        frame: Frame,
        buffers: &mut DepthBuffers,
    ) -> Result<Option<Point>> {
        if self.longest == 0.0 {
            return Ok(None);
        }
        let shift = if encounter.touch(frame, &mut buffers.windings)?.distance > self.padding() {
            Some(Point::ZERO)
        } else {
            let pair = encounter.pair([Frame::IDENTITY, frame]);
            let (direction, length) = self.way_out(encounter, &pair, buffers)?;
            self.roomy_shift(encounter, frame, direction, length)?
        };
        match shift {
            Some(to) if self.can_go_to(encounter, frame, to)? => Ok(shift),
            _ => Ok(None),
        }
    }

    /// Whether the copy may take another shift, at which it is free. With a shift of 0, that says that the
    /// shape itself has come out on the copy's side.
    pub fn can_go_to<S: Simd>(
        &self,
        encounter: &Encounter<S>,
        frame: Frame,
        to: Point,
    ) -> Result<bool> {
        let mut from = self.shift;
        if !self.keeps_its_side || from == to {
            return Ok(true);
        }
        for _ in 0..MOST_SLIDES {
            match slide(encounter, frame, [from, to], self.band.floor / 2.0)? {
                1.0 => return Ok(true),
                share => from = from + (to - from) * share,
            }
        }
        Ok(false)
    }

    /// The copy on the other side, for shapes that lie in each other with no side, as a point on a line.
    pub fn mirrored<S: Simd>(
        &self,
        encounter: &Encounter<S>,
        windings: &mut Windings,
    ) -> Result<Option<FreeCopy>> {
        let pair = encounter.pair_at(encounter.plan.duration.start);
        if !self.keeps_its_side || pair.a.common_point(encounter.simd, &pair.b, windings)?.is_none()
        {
            return Ok(None);
        }
        let Some(direction) = (-self.shift).unit() else { return Ok(None) };
        let (frame, length) = (pair.a.frame.view(pair.b.frame), self.padding());
        let shifted = Frame { origin: frame.origin + direction * length, ..frame };
        if encounter.touch(shifted, windings)?.distance < 0.875 * length {
            return Ok(None);
        }
        Ok(self
            .roomy_shift(encounter, frame, direction, length)?
            .map(|shift| FreeCopy { shift, ..*self }))
    }

    /// Lengthens a shift that just frees the copy, to give it what room is allowed. A shift that proves
    /// the depth by itself is kept short enough to.
    fn roomy_shift<S: Simd>(
        &self,
        encounter: &Encounter<S>,
        frame: Frame,
        direction: Point,
        length: f64,
    ) -> Result<Option<Point>> {
        let limits = [smaller(self.deepest, self.longest), self.longest];
        let has_room = |limit: &f64| length + encounter.plan.resolution / 8.0 <= *limit;
        let Some(limit) = limits.into_iter().find(has_room) else { return Ok(None) };
        let shifts = [direction * length, direction * limit];
        let share = slide(encounter, frame, shifts, 0.75 * self.padding())?;
        let share = if share < 1.0 { share / 2.0 } else { share };
        Ok(Some(direction * (length + (limit - length) * share)))
    }
}

/// The shapes with time stopped, but for a slide of the second.
fn at_rest(shapes: [&Prepared; 2], frame: Frame, slide: Point) -> Instant<'_> {
    let view = Moving { frame, velocity: slide, spin: 0.0 };
    Instant { shapes, views: [view, view.inverse()], accelerations: [0.0; 2] }
}

/// A share of the way from one shift to another for which the copy stays more than `floor` away.
fn slide<S: Simd>(
    encounter: &Encounter<S>,
    frame: Frame,
    [from, to]: [Point; 2],
    floor: f64,
) -> Result<f64> {
    let instant =
        at_rest(encounter.shapes, Frame { origin: frame.origin + from, ..frame }, to - from);
    let step = instant.by_edges(encounter.simd, encounter.meter, floor, floor, 1.0)?;
    Ok(if step.distance > floor { step.safe } else { 0.0 })
}

/// Whether nothing can cross the shape without going deep into it: it is convex, has no corner under 60°,
/// and is many resolutions wide.
fn is_stout(shape: &Prepared, resolution: f64) -> bool {
    let ring = &shape.vertices;
    let sides = ring.iter().zip(ring[1..].iter().chain(ring)).filter(|(start, end)| start != end);
    let (mut area, mut perimeter) = (0.0, 0.0);
    for (&start, &end) in sides.clone() {
        area += (start - ring[0]).cross(end - start) / 2.0;
        perimeter += (end - start).length();
    }
    let ways = sides.filter_map(|(&start, &end)| (end - start).unit());
    let is_blunt =
        ways.clone().zip(ways.cycle().skip(1)).all(|(way, next)| way.dot(next) >= -0.501);
    shape.convex_winding.is_some() && is_blunt && f64::abs(area) >= 16.0 * resolution * perimeter
}
