//! Box2D 3's narrow phase behind a box filter, for a few bodies of one convex shape. It works in floats.
#![allow(unsafe_code)]

use std::ptr::null_mut;

use boxdd_sys::ffi::{
    B2_MAX_POLYGON_VERTICES, b2CollidePolygons, b2ComputeHull, b2DistanceInput, b2MakePolygon,
    b2MakeProxy, b2Polygon, b2Rot, b2ShapeDistance, b2SimplexCache, b2Sweep, b2TOIInput,
    b2TOIState_b2_toiStateSeparated as SEPARATED, b2TimeOfImpact, b2Transform, b2Vec2,
};
use gpci::Pose;

use crate::inputs::{Input, between};
use crate::row::Work;

/// `B2_LINEAR_SLOP`: how far short of a contact a move stops.
const SLOP: f32 = 0.005;
/// How far Box2D's path may stray from the true one where a contact is reported.
const FINE: f32 = 0.0015;
const ORIGIN: b2Vec2 = b2Vec2 { x: 0.0, y: 0.0 };

pub fn can_hold(input: &Input) -> bool {
    input.rings[0].count <= B2_MAX_POLYGON_VERTICES
}

/// `b2MakeRot` is only good to a thousandth of a radian.
fn convert(pose: Pose) -> b2Transform {
    let (s, c) = (pose.angle as f32).sin_cos();
    b2Transform { p: b2Vec2 { x: pose.x as f32, y: pose.y as f32 }, q: b2Rot { c, s } }
}

/// `b2InvMulTransforms`, which the header inlines and the crate lacks.
fn relative(a: b2Transform, b: b2Transform) -> b2Transform {
    let (b2Rot { c, s }, x, y) = (a.q, b.p.x - a.p.x, b.p.y - a.p.y);
    let q = b2Rot { c: c * b.q.c + s * b.q.s, s: c * b.q.s - s * b.q.c };
    b2Transform { p: b2Vec2 { x: c * x + s * y, y: c * y - s * x }, q }
}

/// The least x, y, −x and −y, so that merging or comparing two is one vector operation.
#[derive(Clone, Copy)]
struct Bounds([f32; 4]);

impl Bounds {
    fn merged(self, other: Bounds) -> Bounds {
        Bounds(std::array::from_fn(|i| if self.0[i] < other.0[i] { self.0[i] } else { other.0[i] }))
    }

    /// How far each side is beyond the other's opposite side.
    fn beyond(self, Bounds([x, y, minus_x, minus_y]): Bounds) -> [f32; 4] {
        let opposite = [minus_x, minus_y, x, y];
        std::array::from_fn(|i| self.0[i] + opposite[i])
    }

    fn overlaps(self, other: Bounds) -> bool {
        self.beyond(other).iter().fold(true, |all, &apart| all & (apart <= 0.0))
    }

    fn squared_gap(self, other: Bounds) -> f32 {
        self.beyond(other).map(|apart| if apart > 0.0 { apart * apart } else { 0.0 }).iter().sum()
    }
}

/// Stops at the first pair whose boxes overlap and that passes the test.
fn any_near(boxes: &[Bounds], mut test: impl FnMut(usize, usize) -> bool) -> bool {
    boxes.iter().enumerate().any(|(a, own)| {
        (a + 1..).zip(&boxes[a + 1..]).any(|(b, &other)| own.overlaps(other) && test(a, b))
    })
}

struct Arms {
    polygon: b2Polygon,
    transforms: Vec<b2Transform>,
    boxes: Vec<Bounds>,
}

impl Arms {
    fn new(input: &Input) -> Arms {
        let outline = input.ring(input.rings[0]).iter();
        let points: Vec<_> = outline.map(|p| b2Vec2 { x: p.x as f32, y: p.y as f32 }).collect();
        // SAFETY: an array with its length, and the hull made from it.
        let polygon =
            unsafe { b2MakePolygon(&b2ComputeHull(points.as_ptr(), points.len() as i32), 0.0) };
        Arms { polygon, transforms: Vec::new(), boxes: Vec::new() }
    }

    fn vertices(&self) -> &[b2Vec2] {
        &self.polygon.vertices[..self.polygon.count as usize]
    }

    /// Made once, so that a query copies no vertices.
    fn distance_input(&self) -> b2DistanceInput {
        // SAFETY: an array with its length.
        let proxy = unsafe { b2MakeProxy(self.vertices().as_ptr(), self.polygon.count, 0.0) };
        let transform = convert(Pose::default());
        b2DistanceInput { proxyA: proxy, proxyB: proxy, transform, useRadii: false }
    }

    fn bounds(&self, b2Transform { p, q: b2Rot { c, s } }: b2Transform) -> Bounds {
        let (by_x, by_y, shift) = ([c, s, -c, -s], [-s, c, s, -c], [p.x, p.y, -p.x, -p.y]);
        let corner =
            |v: &b2Vec2| Bounds(std::array::from_fn(|i| by_x[i] * v.x + by_y[i] * v.y + shift[i]));
        self.vertices().iter().map(corner).fold(Bounds([f32::MAX; 4]), Bounds::merged)
    }

    fn pose(&mut self, poses: &[Pose]) {
        self.transforms.clear();
        self.transforms.extend(poses.iter().copied().map(convert));
        self.boxes.clear();
        for &transform in &self.transforms {
            self.boxes.push(self.bounds(transform));
        }
    }

    fn distance(&self, query: &mut b2DistanceInput, a: usize, b: usize) -> f32 {
        query.transform = relative(self.transforms[a], self.transforms[b]);
        let mut cache = b2SimplexCache { count: 0, indexA: [0; 3], indexB: [0; 3] };
        // SAFETY: valid inputs, and no room for simplexes.
        unsafe { b2ShapeDistance(query, &mut cache, null_mut(), 0) }.distance
    }
}

pub fn collides_by_sat(input: &'static Input) -> Work {
    let mut arms = Arms::new(input);
    Box::new(move |case, answer| {
        arms.pose(input.configuration(case).unwrap());
        let Arms { polygon, transforms, boxes } = &arms;
        let collides = |a: usize, b: usize| {
            let transform = relative(transforms[a], transforms[b]);
            // SAFETY: a polygon that Box2D made.
            let manifold = unsafe { b2CollidePolygons(polygon, polygon, transform) };
            // A manifold also has the points that are about to touch.
            manifold.points[..manifold.pointCount as usize].iter().any(|at| at.separation <= 0.0)
        };
        answer.value = any_near(boxes, collides).into();
    })
}

pub fn collides_by_gjk(input: &'static Input) -> Work {
    let mut arms = Arms::new(input);
    let mut query = arms.distance_input();
    Box::new(move |case, answer| {
        arms.pose(input.configuration(case).unwrap());
        // Floats leave overlapping bodies this far apart at coordinates of a few hundred.
        answer.value = any_near(&arms.boxes, |a, b| arms.distance(&mut query, a, b) < 1e-4).into();
    })
}

pub fn clearance(input: &'static Input) -> Work {
    let mut arms = Arms::new(input);
    let mut query = arms.distance_input();
    Box::new(move |case, answer| {
        arms.pose(input.configuration(case).unwrap());
        let mut least = f32::MAX;
        // Pairs whose boxes overlap come first: their gap rules most of the others out.
        any_near(&arms.boxes, |a, b| {
            least = least.min(arms.distance(&mut query, a, b));
            least == 0.0
        });
        for (a, own) in arms.boxes.iter().enumerate() {
            for (b, &other) in (a + 1..).zip(&arms.boxes[a + 1..]) {
                let squared = own.squared_gap(other);
                if squared > 0.0 && squared < least * least {
                    least = least.min(arms.distance(&mut query, a, b));
                }
            }
        }
        answer.value = least.into();
    })
}

/// One body's move.
struct Path {
    poses: [Pose; 2],
    ends: [b2Transform; 2],
    /// Box2D 3 turns a body along the chord of its rotations, and so not at a steady rate. This bounds
    /// how far that puts a vertex off its true path. It shrinks with the cube of the span of time.
    stray: f32,
}

impl Path {
    fn sweep(&self, span: [f32; 2]) -> b2Sweep {
        let [from, to] = span.map(|time| match time {
            0.0 => self.ends[0],
            1.0 => self.ends[1],
            _ => convert(between(self.poses[0], self.poses[1], time.into())),
        });
        b2Sweep { localCenter: ORIGIN, c1: from.p, c2: to.p, q1: from.q, q2: to.q }
    }
}

/// The first contact before `end`. One call clears most pairs, with shapes fattened by their stray. Only
/// where that hits is a short span tried, over which the two paths are as good as the same.
fn time_of_impact(query: &mut b2TOIInput, [a, b]: [&Path; 2], end: f32) -> Option<f32> {
    let (stray, mut start, mut stop) = (a.stray + b.stray, 0.0, 1.0f32);
    while start < end {
        let span = stop - start;
        let margin = stray * span.powi(3);
        (query.sweepA, query.sweepB) = (a.sweep([start, stop]), b.sweep([start, stop]));
        // It aims at the radii less a slop.
        query.proxyA.radius = margin + 2.0 * SLOP;
        query.maxFraction = ((end - start) / span).min(1.0);
        // SAFETY: a valid input.
        let impact = unsafe { b2TimeOfImpact(query) };
        if impact.state == SEPARATED {
            (start, stop) = (stop, 1.0);
            continue;
        }
        start += impact.fraction * span;
        if margin <= FINE {
            return Some(start);
        }
        stop = (start + 0.99 * (FINE / stray).cbrt()).min(1.0);
    }
    None
}

pub fn first_contact(input: &'static Input) -> Work {
    let (arms, mut paths, mut boxes) = (Arms::new(input), Vec::new(), Vec::new());
    let reach = arms.vertices().iter().map(|v| v.x.hypot(v.y)).fold(0.0, f32::max);
    let (b2DistanceInput { proxyA, proxyB, transform: b2Transform { q, .. }, .. }, at) =
        (arms.distance_input(), ORIGIN);
    let still = b2Sweep { localCenter: at, c1: at, c2: at, q1: q, q2: q };
    let mut query = b2TOIInput { proxyA, proxyB, sweepA: still, sweepB: still, maxFraction: 1.0 };
    Box::new(move |case, answer| {
        let (from, to) = input.step(case);
        paths.clear();
        boxes.clear();
        for (&from, &to) in from.iter().zip(to) {
            let (ends, turn) = ([convert(from), convert(to)], (to.angle - from.angle).abs() as f32);
            // The angle is off by at most turn³ / 56, for turns of up to a radian.
            paths.push(Path { poses: [from, to], ends, stray: reach * turn.powi(3) / 56.0 });
            // A vertex strays from its chord by at most reach × turn² / 8.
            let swept = arms.bounds(ends[0]).merged(arms.bounds(ends[1]));
            boxes.push(Bounds(swept.0.map(|side| side - reach * turn * turn / 8.0)));
        }
        let mut first = f32::INFINITY;
        any_near(&boxes, |a, b| {
            first =
                time_of_impact(&mut query, [&paths[a], &paths[b]], first.min(1.0)).unwrap_or(first);
            first == 0.0
        });
        answer.value = first.into();
    })
}
