//! How long two shapes surely stay apart.
//!
//! The distance of a point from an edge at rest is a convex function of the point. So if it is now
//! d, along the direction n, and the point has the velocity v and at most the acceleration a, then
//! after a time h it is at least d + (n·v)h − ah²/2. Outlines that are apart can only meet with a
//! vertex of one on an edge of the other, so each body's vertices are taken in the other's frame.

use std::cell::Cell;

use super::relative::Moving;
use crate::Result;
use crate::geometry::edge_lanes::EdgeRows;
use crate::geometry::oriented_box::{BoxRows, OrientedBox, slack};
use crate::geometry::search::{Guide, PairWalk, Search};
use crate::geometry::simd::{LANES, Lanes, Real, Simd, kernel};
use crate::geometry::{Point, PointRows, Points, larger, smaller};
use crate::shape::{EdgeBlock, Prepared};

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
    /// The steps of budget that finding this out took.
    pub cost: u64,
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
    fn acceleration(&self, side: usize) -> f64 {
        let spin = self.views[side].spin;
        self.accelerations[side] + spin * spin * self.shapes[1 - side].radius
    }

    /// At least the speed of any point of one shape in the other's frame, for the rest of the piece.
    pub fn speed(&self) -> f64 {
        self.views[0].velocity.length()
            + self.views[0].spin.abs() * self.shapes[1].radius
            + self.acceleration(0)
    }

    /// A step of at most `ahead` by the convex covers alone: the best over their sides. The clearance
    /// of the extrapolated corners is concave in time, so it stays above its chord.
    #[inline(always)]
    pub fn by_covers<S: Simd>(&self, simd: S, floor: f64, ahead: f64) -> Step {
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
        }
        Step {
            distance: distance.greatest(),
            safe: ahead / larger(least_urgent.least(), 1.0),
            cost: 1,
            is_outside: false,
        }
    }

    /// A step of at most `ahead` by the edges themselves. The distance is true if it is below
    /// `near`; if it is not above `floor`, the step means nothing.
    pub fn by_edges<S: Simd>(&self, simd: S, floor: f64, near: f64, ahead: f64) -> Result<Step> {
        let guide = &Sweeping { instant: self, time: Cell::new(ahead) };
        let (mut distance, mut cost) = (f64::INFINITY, 0);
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
            cost += 1;
            search.stop_if(distance <= floor)
        };
        let magnitude =
            self.views[0].frame.origin.magnitude() + self.shapes[0].radius + self.shapes[1].radius;
        let mut search = Search::shrinking(near + slack(magnitude + self.speed() * ahead));
        PairWalk { simd, trees: self.shapes.map(|shape| &shape.tree), guide, visit }
            .across(&mut search)?;
        Ok(Step { distance, safe: guide.time.get(), cost, is_outside: false })
    }

    /// The least distance and the most urgency of the starts of `others` against `edges`, which are
    /// of shape `side`. Working along and across each edge keeps n accurate however small d is.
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

        let (start, boxes) = (edges.start.load(simd), edges.boxes(simd));
        let (zero, length) = (simd.splat(0.0), boxes.half.x + boxes.half.x);
        let (mut nearest, mut most_urgent) = (simd.splat(f64::INFINITY), zero);
        for (vertex, &acceleration) in
            accelerations.iter().enumerate().take(others.count.min(LANES))
        {
            let from_start = Points::splat(simd, points.get(vertex)).minus(start);
            let velocity = Points::splat(simd, velocities.get(vertex));
            let along = boxes.axis.dot(from_start);
            let offset =
                Points { x: along - along.max(zero).min(length), y: boxes.axis.cross(from_start) };
            let distance = offset.dot(offset).sqrt();
            let speed = offset.x * boxes.axis.dot(velocity) + offset.y * boxes.axis.cross(velocity);
            let room = (distance - simd.splat(floor)) * distance;
            most_urgent =
                urgency(room, speed, simd.splat(acceleration) * distance).max(most_urgent);
            nearest = nearest.min(distance);
        }
        (nearest.least(), most_urgent.greatest())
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
