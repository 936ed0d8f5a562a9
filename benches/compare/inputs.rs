//! What every contender is given.

use std::f64::consts::PI;

use gpci::{Point, Pose, RingKind, Shape};

use crate::common::instruments::{self, PHI, THETA};
use crate::common::random::Random;
use crate::common::shapes::{map, shape};
use crate::common::{outlines, read_shared, shared};

#[repr(C)]
#[derive(Clone, Copy)]
pub struct Ring {
    pub body: u32,
    pub start: u32,
    pub count: u32,
}

/// Bodies as bare coordinates, and the configurations that they go through.
#[derive(Default)]
pub struct Input {
    pub points: Vec<Point>,
    /// In the order of their bodies. A ring does not repeat its first point.
    pub rings: Vec<Ring>,
    /// The same rings as the C API takes them: whether each is a hole, and its count.
    pub c_rings: Vec<[u32; 2]>,
    pub bodies: usize,
    /// One configuration after another; none where the bodies are placed already.
    pub poses: Vec<Pose>,
    pub tolerance: f64,
}

impl Input {
    pub fn polygons<'a>(polygons: impl IntoIterator<Item = &'a [Point]>) -> Input {
        let mut input = Input::default();
        for polygon in polygons {
            input.add_ring(polygon, false);
            input.bodies += 1;
        }
        input
    }

    fn add_ring(&mut self, points: &[Point], is_hole: bool) {
        let points = points.strip_suffix(&points[..1]).unwrap_or(points);
        let (start, count) = (self.points.len() as u32, points.len() as u32);
        self.rings.push(Ring { body: self.bodies as u32, start, count });
        self.c_rings.push([is_hole.into(), count]);
        self.points.extend(points);
    }

    pub fn ring(&self, ring: Ring) -> &[Point] {
        &self.points[ring.start as usize..][..ring.count as usize]
    }

    pub fn configurations(&self) -> usize {
        self.poses.len() / self.bodies
    }

    pub fn configuration(&self, case: usize) -> Option<&[Pose]> {
        self.poses.get(case * self.bodies..(case + 1) * self.bodies)
    }

    /// The ends of the move from one configuration to the next.
    pub fn step(&self, case: usize) -> (&[Pose], &[Pose]) {
        self.poses[case * self.bodies..][..2 * self.bodies].split_at(self.bodies)
    }
}

/// Inputs last as long as the run, so that every contender can hold them.
pub fn keep<T>(input: T) -> &'static T {
    Box::leak(Box::new(input))
}

/// This and [`between`] are timed, so they call nothing in the gpci crate: `run` does not optimise it.
pub fn placed(points: &[Point], pose: Pose) -> impl Iterator<Item = Point> {
    let (sin, cos) = pose.angle.sin_cos();
    points.iter().map(move |p| Point {
        x: pose.x + (cos * p.x - sin * p.y),
        y: pose.y + (sin * p.x + cos * p.y),
    })
}

pub fn between(from: Pose, to: Pose, time: f64) -> Pose {
    let mix = |from: f64, to: f64| from + (to - from) * time;
    Pose { x: mix(from.x, to.x), y: mix(from.y, to.y), angle: mix(from.angle, to.angle) }
}

/// In place of the GPCI paper's Fig. 9: ten overlapping polygons with 52 edges.
pub fn tangle() -> &'static Input {
    let mut random = Random(9);
    let star = |body: usize| crate::common::shapes::star(&mut random, 5 + body / 8, 15.0, 60.0);
    let shapes: Vec<Shape> = (0..10).map(star).collect();
    let mut draw = |_| {
        let [x, y, angle] = [62.0, 62.0, PI].map(|most| random.between(-most, most));
        Pose::new(x, y, angle)
    };
    let poses = (0..5000).map(&mut draw).collect();
    keep(Input { poses, tolerance: 1e-4, ..Input::polygons(shapes.iter().map(Shape::vertices)) })
}

/// Each centre's theta, then its phi, whose poses are relative to the theta.
pub fn desi(centres: &[Point], least_phis: &[f64]) -> &'static Input {
    let (mut random, shapes) = (Random(3), [shape(THETA), shape(PHI)]);
    let draw = |&least_phi: &f64| instruments::desi_configuration(&mut random, centres, least_phi);
    let outlines = shapes.iter().map(Shape::vertices).cycle().take(2 * centres.len());
    keep(Input { poses: least_phis.iter().flat_map(draw).collect(), ..Input::polygons(outlines) })
}

pub fn placed_desi(count: usize) -> Vec<Input> {
    let plane = desi(&instruments::desi_plane(), &vec![0.0; count]);
    let layout = |poses: &[Pose]| {
        let body = |(body, &ring): (usize, &Ring)| -> Vec<Point> {
            let mut points: Vec<Point> = placed(plane.ring(ring), poses[body]).collect();
            if body % 2 == 1 {
                points = placed(&points, poses[body - 1]).collect();
            }
            points
        };
        let polygons: Vec<_> = plane.rings.iter().enumerate().map(body).collect();
        Input::polygons(polygons.iter().map(Vec::as_slice))
    };
    plane.poses.chunks(plane.bodies).map(layout).collect()
}

pub fn strips() -> Input {
    Input::polygons(instruments::strips(2500).iter().map(|strip| &strip[..]))
}

pub fn provinces() -> Input {
    if !shared("data/maps").exists() {
        return patchwork();
    }
    let mut input = Input::default();
    for shape in map(&read_shared("data/maps/provinces.geojson")) {
        shape.rings().for_each(|ring| input.add_ring(ring.vertices, ring.kind == RingKind::Hole));
        input.bodies += 1;
    }
    input
}

/// A hundred cells that share ragged borders.
fn patchwork() -> Input {
    const SIDE: u64 = 80;
    let ragged = |(x, y): (u64, u64)| {
        let mut random = Random(x << 32 | y);
        Point::new(x as f64 + random.between(-0.4, 0.4), y as f64 + random.between(-0.4, 0.4))
    };
    let cell = |index: u64| -> Vec<Point> {
        let (x, y) = (index % 10 * SIDE, index / 10 * SIDE);
        let at = |step: u64| match (step / SIDE, step % SIDE) {
            (0, along) => (x + along, y),
            (1, along) => (x + SIDE, y + along),
            (2, along) => (x + SIDE - along, y + SIDE),
            (_, along) => (x, y + SIDE - along),
        };
        (0..4 * SIDE).map(at).map(ragged).collect()
    };
    Input::polygons((0..100).map(cell).collect::<Vec<_>>().iter().map(Vec::as_slice))
}

pub fn outline(text: &str) -> Vec<Point> {
    Input::polygons([shape(text).vertices()]).points
}

pub fn norway() -> Vec<Point> {
    if shared("data/maps").exists() {
        return outline(&read_shared("data/maps/norway.wkt"));
    }
    let mut random = Random(1);
    let radii: Vec<f64> = (0..8853).map(|_| random.between(29.9, 30.0)).collect();
    outlines::radial(radii.len(), &radii).iter().map(|vertex| vertex.point).collect()
}
