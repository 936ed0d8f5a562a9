//! What holds for a whole movement, and which pairs of bodies may come close in it.

use std::cell::Cell;

use super::Movement;
use super::memory::{Buffers, Excursion, Memory};
use super::paths::{Branch, Link, Paths, Straight};
use super::relative::{Moving, chain_acceleration};
use crate::error::over_limit;
use crate::geometry::oriented_box::{Envelope, OrientedBox, slack};
use crate::geometry::search::Search;
use crate::geometry::simd::{LANES, Simd, kernel};
use crate::geometry::{Segment, larger};
use crate::limits::MIN_COORDINATE;
use crate::memory::TryGrow;
use crate::scene::{Body, BodyIndex, lineage};
use crate::{Error, Interval, Point, Result, Scene};

/// The most slices of time that get a broad phase of their own.
const MOST_SLICES: f64 = 256.0;

/// Bounds the rounding that one link adds to a distance, relative to its offset and its lever.
const LINK_ERROR: f64 = 16.0 * f64::EPSILON;

pub(super) struct Plan<'a> {
    pub paths: Paths<'a>,
    pub duration: Interval,
    pub resolution: f64,
    excursions: &'a [Excursion],
    has_deviations: bool,
    budget: Cell<u64>,
}

/// Is given two bodies that may come within the search's reach during a slice of time.
pub(super) type VisitEncounter<'a> =
    &'a mut dyn FnMut(usize, usize, Interval, &mut Search, &mut Buffers) -> Result<()>;

impl Scene {
    /// Runs `query` on a checked plan, with the index for its swept boxes and the other buffers.
    pub(super) fn with_plan<T>(
        &mut self,
        movement: &Movement,
        straight: Straight,
        query: impl FnOnce(&Plan, &mut BodyIndex, &mut Buffers) -> Result<T>,
    ) -> Result<T> {
        let (world, motion) = (&self.world, self.workspaces.get::<Memory>()?);
        let paths = Paths { world, movement, straight };
        let duration = paths.checked_duration()?;
        measure(&paths, &mut motion.excursions)?;
        let plan = Plan {
            paths,
            duration,
            resolution: larger(movement.resolution, world.tolerance.step),
            excursions: &motion.excursions,
            has_deviations: movement.tracks.iter().any(|track| track.deviation != [0.0; 2]),
            budget: Cell::new(movement.budget.unwrap_or(u64::MAX)),
        };
        plan.check_resolution()?;
        if motion.swept_for != Some(world.revision) {
            motion.swept_for = None;
            motion.swept.reset(world.bodies.iter().map(Body::filter))?;
            motion.swept_for = Some(world.revision);
        }
        query(&plan, &mut motion.swept, &mut motion.buffers)
    }
}

fn measure(paths: &Paths, excursions: &mut Vec<Excursion>) -> Result<()> {
    let bodies = &paths.world.bodies;
    let size = |point: Point| point.x.abs() + point.y.abs();
    excursions.clear();
    excursions.try_extend(bodies.iter().enumerate().map(|(index, body)| {
        let mut own = paths.with_path(index as u32, |path| Excursion {
            offset: path.iter().map(|waypoint| size(waypoint.pose.position())).fold(0.0, larger),
            angle: path.iter().map(|waypoint| waypoint.pose.angle.abs()).fold(0.0, larger),
            travel: path
                .windows(2)
                .map(|pair| size(pair[1].pose.position() - pair[0].pose.position()))
                .sum(),
            noise: 0.0,
        });
        own.offset += size(body.mount().position());
        own.angle += body.mount().angle.abs();
        own
    }))?;
    for (index, body) in bodies.iter().enumerate() {
        let (mut lever, mut noise) = (body.shape.prepared().radius, body.margin);
        for link in lineage(bodies, index as u32) {
            let Excursion { offset, angle, .. } = excursions[link as usize];
            noise += offset + lever * (1.0 + angle);
            lever += offset;
        }
        excursions[index].noise = LINK_ERROR * noise + MIN_COORDINATE;
    }
    Ok(())
}

impl Plan<'_> {
    #[inline(always)]
    pub fn noise(&self, body: usize) -> f64 {
        self.excursions[body].noise
    }

    #[inline(always)]
    pub fn spend(&self, steps: u64) -> Result<()> {
        self.budget.set(self.budget.get().checked_sub(steps).ok_or(Error::BudgetSpent)?);
        Ok(())
    }

    /// How far the deviations of a body and some of its ancestors can move a point of it.
    #[inline(always)]
    pub fn deviation(&self, (body, count): Branch) -> f64 {
        if !self.has_deviations {
            return 0.0;
        }
        let (mut lever, mut total) =
            (self.paths.world.bodies[body as usize].shape.prepared().radius, 0.0);
        for link in lineage(&self.paths.world.bodies, body).take(count) {
            let (distance, angle) = self.paths.movement.deviation(link);
            total += distance + angle.min(2.0) * lever;
            lever += self.excursions[link as usize].offset + distance;
        }
        total
    }

    /// The rounding of two bodies must fit twice in the eighth of the band that is kept for it.
    fn check_resolution(&self) -> Result<()> {
        let (world, resolution) = (self.paths.world, self.resolution);
        let allowed = (resolution - world.tolerance.reach()) / 32.0;
        for (index, body) in world.bodies.iter().enumerate() {
            let deviation = self.deviation((index as u32, usize::MAX));
            if self.noise(index) + LINK_ERROR * deviation > allowed && body.filter().is_on {
                return Err(over_limit!(
                    "the resolution {resolution:e} is finer than doubles can resolve at the coordinates and angles of body {index}"
                ));
            }
        }
        Ok(())
    }

    /// Visits, slice of time after slice, the pairs whose swept boxes are within reach. It ends with
    /// the first slice that starts after `horizon`.
    pub fn encounters<S: Simd>(
        &self,
        simd: S,
        (swept, buffers): (&mut BodyIndex, &mut Buffers),
        mut search: Search,
        horizon: &Cell<f64>,
        visit: VisitEncounter,
    ) -> Result<()> {
        let (Interval { mut start, end: last }, slices) = (self.duration, self.slice_count(swept));
        for slice in 1..=slices {
            let end = self.duration.start
                + (last - self.duration.start) * (f64::from(slice) / f64::from(slices));
            let during = Interval {
                start,
                end: if slice == slices { last } else { end.clamp(start, last) },
            };
            if start > horizon.get() {
                break;
            }
            kernel!(simd, {
                for body in 0..self.excursions.len() {
                    let bounds = if swept.filter(body).is_on {
                        self.swept_box(body as u32, during, &mut buffers.links)?
                    } else {
                        OrientedBox::EMPTY
                    };
                    swept.boxes[body / LANES].set(body, bounds);
                }
                Ok::<(), Error>(())
            })?;
            swept.boxes_changed(simd);
            swept.prepare(simd, true)?;
            swept.pairs(simd, &mut search, &mut |a, b, search| {
                visit(a, b, during, search, buffers)
            })?;
            start = during.end;
        }
        Ok(())
    }

    /// Enough that the bodies travel about twice their own size in each.
    fn slice_count(&self, swept: &BodyIndex) -> u32 {
        if !swept.has_tree() {
            return 1;
        }
        let bodies = &self.paths.world.bodies;
        let (mut ratios, mut count) = (0.0, 0.0);
        for (index, body) in
            bodies.iter().enumerate().filter(|(index, _)| swept.filter(*index).is_on)
        {
            let travel: f64 = lineage(bodies, index as u32)
                .map(|link| self.excursions[link as usize].travel)
                .sum();
            let size = body.shape.prepared().diameter() + 2.0 * body.margin + self.resolution;
            (ratios, count) = (ratios + (travel / (2.0 * size)).min(MOST_SLICES), count + 1.0);
        }
        ((ratios / count).ceil() as u32).max(1)
    }

    #[inline(always)]
    fn swept_box(&self, body: u32, during: Interval, links: &mut Vec<Link>) -> Result<OrientedBox> {
        let own = &self.paths.world.bodies[body as usize];
        let line = (body, usize::MAX);
        let (mut all, mut start) = (None::<Envelope>, during.start);
        loop {
            let piece = self.paths.links(&[line], Interval { start, ..during }, links)?;
            let bounds = piece_box(own, links);
            if let Some(all) = &mut all {
                all.add(bounds);
            }
            if piece.end == during.end {
                let bounds = all.map_or(bounds, Envelope::bounds);
                let room =
                    self.noise(body as usize) + slack(bounds.centre.magnitude() + bounds.size());
                return Ok(bounds.grown(own.margin + self.deviation(line) + room));
            }
            (all, start) = (all.or(Some(Envelope::of(bounds))), piece.end);
        }
    }
}

/// No point strays further from its chord than an eighth of its acceleration, nor further from the
/// top link's origin than the chain is long. The tighter bound is taken.
#[inline(always)]
fn piece_box(body: &Body, links: &[Link]) -> OrientedBox {
    let shape = body.shape.prepared();
    let (first, last) = (Moving::of_chain(links, 0.0), Moving::of_chain(links, 1.0));
    let stray = (chain_acceleration(links, 0.0) + first.spin * first.spin * shape.radius) / 8.0;
    let own = shape.tree.root_box();
    let by_chords = own.moved(first.frame).merged(own.moved(last.frame)).grown(stray);
    let Some((top, lower)) = links.split_last().filter(|_| stray > shape.radius / 8.0) else {
        return by_chords;
    };

    let ends = |link: &Link| {
        Segment::new(link.pose.position(), link.pose.position() + link.change.position())
    };
    let length: f64 =
        lower.iter().map(|link| larger(ends(link).start.length(), ends(link).end.length())).sum();
    let by_length = OrientedBox::of_segment(ends(top)).grown(length + shape.radius);
    if by_length.size() < by_chords.size() { by_length } else { by_chords }
}
