//! How long two shapes surely stay apart.
//!
//! The distance of a point from an edge at rest is a convex function of the point. So if it is now
//! d, along the direction n, and the point has the velocity v and at most the acceleration a, then
//! after a time h it is at least d + (n·v)h − ah²/2. Outlines that are apart can only meet with a
//! vertex of one on an edge of the other, so each body's vertices are taken in the other's frame.

use std::cell::Cell;

use super::meter::Meter;
use super::relative::Moving;
use crate::Result;
use crate::geometry::edge_lanes::EdgeRows;
use crate::geometry::oriented_box::{BoxRows, OrientedBox, slack};
use crate::geometry::search::{Guide, PairWalk, Search};
use crate::geometry::simd::{LANES, Lanes, Real, Simd, kernel};
use crate::geometry::{Point, PointRows, Points, larger, smaller};
use crate::shape::{EdgeBlock, Prepared};

/// How many tests of eight swept boxes cost one step of the budget.
const BOX_TESTS_PER_STEP: u64 = 4;

/// The vertices of a smaller shape are about as quick to follow as its disc.
const LEAST_BLOCKS_OF_A_DISC: usize = 4;

/// Two shapes at one instant.
pub(super) struct Instant<'a> {
    pub shapes: [&'a Prepared; 2],
    /// Each shape's view of the other's frame.
    pub views: [Moving; 2],
    /// For each shape, the most acceleration that it will see in the other's origin.
    pub accelerations: [f64; 2],
}

/// What is known about the time ahead.
#[derive(Clone, Copy)]
pub(super) struct Step {
    /// A lower bound on the present distance.
    pub distance: f64,
    /// How long the distance stays above the floor.
    pub safe: f64,
    /// Whether one shape is known not to be inside the other.
    pub is_outside: bool,
}

/// One over the time at which `room + speed·h − acceleration·h²/2` reaches 0. It errs upwards.
/// All three may carry the same positive factor.
#[inline(always)]
fn urgency<L: Lanes>(room: L, speed: L, acceleration: L) -> L {
    let root = (speed * speed + (acceleration + acceleration) * room).sqrt();
    (root * room.like(1.0 + 1e-14) - speed) / (room + room)
}

impl Instant<'_> {
    /// The most acceleration that shape `side` will see in any point of the other.
    #[inline(always)]
    pub fn acceleration(&self, side: usize) -> f64 {
        let spin = self.views[side].spin;
        self.accelerations[side] + spin * spin * self.shapes[1 - side].radius
    }

    /// The same, with the second shape moved by `shift` in the first one's frame.
    pub fn shifted(&self, shift: Point) -> Self {
        let (mut view, mut accelerations) = (self.views[0], self.accelerations);
        view.frame.origin = view.frame.origin + shift;
        accelerations[1] += view.spin * view.spin * (shift.x.abs() + shift.y.abs());
        Instant { shapes: self.shapes, views: [view, view.inverse()], accelerations }
    }

    /// At least the speed of any point of one shape in the other's frame, for the rest of the piece.
    pub fn speed(&self) -> f64 {
        self.views[0].velocity.length()
            + self.views[0].spin.abs() * self.shapes[1].radius
            + self.acceleration(0)
    }

    /// A step of at most `ahead` by the convex covers alone: the best over their sides. The clearance
    /// of the extrapolated corners is concave in time, so it stays above its chord. The first shape's sides
    /// are enough if one of them, further than `near`, gives the whole step.
    #[inline(always)]
    pub fn by_covers<S: Simd>(&self, simd: S, floor: f64, near: f64, ahead: f64) -> Step {
        let (zero, never) = (simd.splat(0.0), simd.splat(f64::INFINITY));
        let (mut distance, mut least_urgent) = (simd.splat(f64::NEG_INFINITY), never);
        for side in 0..2 {
            let (own, other, view) =
                (&self.shapes[side].cover, &self.shapes[1 - side].cover, &self.views[side]);
            let now = own.clearances(simd, other, view.frame);
            let later = own.clearances(simd, other, view.extrapolated(ahead));
            let room = now - simd.splat(floor);
            let urgent =
                urgency(room, later - now, simd.splat(self.acceleration(side) * ahead * ahead));
            least_urgent = zero.if_below(room, urgent, never).min(least_urgent);
            distance = distance.max(now);
            if urgent.not_above(simd.splat(1.0)) & now.above(simd.splat(near)) != 0 {
                break;
            }
        }
        Step {
            distance: distance.greatest(),
            safe: ahead / larger(least_urgent.least(), 1.0),
            is_outside: false,
        }
    }

    /// A step of at most `ahead` by the edges themselves. The distance is true if it is below
    /// `near`; if it is not above `floor`, the step means nothing.
    pub fn by_edges<S: Simd>(
        &self,
        simd: S,
        meter: &Meter,
        floor: f64,
        near: f64,
        ahead: f64,
    ) -> Result<Step> {
        let guide = &Sweeping { instant: self, time: Cell::new(ahead) };
        let mut distance = f64::INFINITY;
        let visit = &mut |a: usize, b: usize, search: &mut Search| {
            let blocks = [&self.shapes[0].blocks[a], &self.shapes[1].blocks[b]];
            for side in 0..2 {
                let (nearest, urgent) = kernel!(
                    simd,
                    self.vertices_to_edges(simd, side, &blocks[side].rows, blocks[1 - side], floor)
                );
                distance = smaller(distance, nearest);
                guide.time.set(smaller(1.0 / urgent, guide.time.get()));
            }
            meter.spend(1 + (blocks[0].count + blocks[1].count) as u64 / 8)?;
            search.stop_if(distance <= floor)
        };
        let magnitude =
            self.views[0].frame.origin.magnitude() + self.shapes[0].radius + self.shapes[1].radius;
        let mut search = Search::shrinking(near + slack(magnitude + self.speed() * ahead));
        PairWalk { simd, trees: self.shapes.map(|shape| &shape.tree), guide, visit }
            .across(&mut search)?;
        meter.spend((i64::MAX - search.credit) as u64 / BOX_TESTS_PER_STEP)?;
        Ok(Step { distance, safe: guide.time.get(), is_outside: false })
    }

    /// A step of at most `ahead` by the disc that the smaller shape fills as it turns, if that is more
    /// than `near` from the other's edges. It spares a round shape the test of all its vertices, and
    /// the short steps that their acceleration would force.
    #[inline(always)]
    pub fn by_disc<S: Simd>(
        &self,
        simd: S,
        meter: &Meter,
        floor: f64,
        near: f64,
        ahead: f64,
    ) -> Result<Option<Step>> {
        let side = usize::from(self.shapes[0].radius < self.shapes[1].radius);
        let (shape, disc, view) = (self.shapes[side], self.shapes[1 - side], &self.views[side]);
        if view.spin == 0.0 || disc.blocks.len() < LEAST_BLOCKS_OF_A_DISC {
            return Ok(None);
        }
        let (centre, acceleration) = (view.frame.origin, self.accelerations[side]);
        let (floor, near) = (floor + disc.radius, near + disc.radius);
        let reach = |time: f64| {
            let reach = near + (view.velocity.length() + acceleration * time / 2.0) * time;
            reach + slack(reach + centre.magnitude() + shape.radius)
        };
        let (mut distance, mut safe) = (f64::INFINITY, ahead);
        let mut search = Search::shrinking(reach(ahead));
        let target = OrientedBox::level(centre, Point::ZERO);
        shape.tree.near(simd, target, &|_| true, &mut search, &mut |block, search| {
            kernel!(simd, {
                let edges = Edges::of(simd, &shape.blocks[block].rows);
                let (distances, urgent) =
                    edges.approach(simd, centre, view.velocity, acceleration, floor);
                distance = smaller(distance, distances.least());
                safe = smaller(1.0 / urgent.max(simd.splat(0.0)).greatest(), safe);
            });
            search.reach = reach(safe);
            meter.spend(block as u64 % 2)?;
            search.stop_if(distance <= near)
        })?;
        let step = Step { distance: distance - disc.radius, safe, is_outside: false };
        Ok((distance > near).then_some(step))
    }

    /// The least distance and the most urgency of the starts of `others` against `edges`, which are
    /// of shape `side`.
    #[inline(always)]
    fn vertices_to_edges<S: Simd>(
        &self,
        simd: S,
        side: usize,
        edges: &EdgeRows,
        others: &EdgeBlock,
        floor: f64,
    ) -> (f64, f64) {
        let view = &self.views[side];
        let (frames, spin) = (view.frame.splat(simd), simd.splat(view.spin));
        let arms = frames.turn(others.rows.start.load(simd));
        let points = PointRows::of(arms.plus(frames.origin));
        let turning = Points { x: arms.y * simd.splat(-view.spin), y: arms.x * spin };
        let velocities = PointRows::of(turning.plus(Points::splat(simd, view.velocity)));
        let accelerations =
            (simd.splat(self.accelerations[side]) + spin * spin * arms.dot(arms).sqrt()).row();

        let edges = Edges::of(simd, edges);
        let (mut nearest, mut most_urgent) = (simd.splat(f64::INFINITY), simd.splat(0.0));
        for (vertex, &acceleration) in
            accelerations.iter().enumerate().take(others.count.min(LANES))
        {
            let (point, velocity) = (points.get(vertex), velocities.get(vertex));
            let (distance, urgent) = edges.approach(simd, point, velocity, acceleration, floor);
            (nearest, most_urgent) = (nearest.min(distance), urgent.max(most_urgent));
        }
        (nearest.least(), most_urgent.greatest())
    }
}

/// Eight edges at rest.
struct Edges<L> {
    start: Points<L>,
    axis: Points<L>,
    length: L,
}

impl<L: Lanes> Edges<L> {
    #[inline(always)]
    fn of<S: Simd<Lanes = L>>(simd: S, edges: &EdgeRows) -> Self {
        let boxes = edges.boxes(simd);
        Edges {
            start: edges.start.load(simd),
            axis: boxes.axis,
            length: boxes.half.x + boxes.half.x,
        }
    }

    /// A moving point's distance from each, and the urgency of its reaching `floor`. Working along and
    /// across each edge keeps n accurate however small d is.
    #[inline(always)]
    fn approach<S: Simd<Lanes = L>>(
        &self,
        simd: S,
        point: Point,
        velocity: Point,
        acceleration: f64,
        floor: f64,
    ) -> (L, L) {
        let (from_start, axis) = (Points::splat(simd, point).minus(self.start), self.axis);
        let (velocity, along) = (Points::splat(simd, velocity), axis.dot(from_start));
        let beyond = along - along.max(simd.splat(0.0)).min(self.length);
        let offset = Points { x: beyond, y: axis.cross(from_start) };
        let distance = offset.dot(offset).sqrt();
        let speed = offset.x * axis.dot(velocity) + offset.y * axis.cross(velocity);
        let room = (distance - simd.splat(floor)) * distance;
        (distance, urgency(room, speed, simd.splat(acceleration) * distance))
    }
}

/// Passes over boxes that stay apart for all of the step found so far.
struct Sweeping<'a> {
    instant: &'a Instant<'a>,
    time: Cell<f64>,
}

impl Guide for Sweeping<'_> {
    #[inline(always)]
    fn gaps<S: Simd>(
        &self,
        simd: S,
        side: usize,
        children: &BoxRows,
        other: OrientedBox,
    ) -> S::Lanes {
        let (view, time) = (&self.instant.views[side], self.time.get());
        let half_way = view.velocity_of(other.centre) * (time / 2.0);
        let mut moved = other.moved(view.frame);
        moved.centre = moved.centre + half_way;
        moved.half = moved.half + Point::new(other.half.y, other.half.x) * (view.spin.abs() * time);
        let moved = moved.grown(self.instant.acceleration(side) * time * time / 2.0);
        children.load(simd).gap_when_swept(moved.splat(simd), Points::splat(simd, half_way))
    }
}
