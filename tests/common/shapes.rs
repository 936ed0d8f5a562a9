//! Shapes and scenes from text, and seeded awkward ones.

use std::str::FromStr;

use gpci::{InstructionSet, Point, Pose, RingKind, Scene, Shape, ShapeBuilder};
use wkt::Wkt;
use wkt::types::{Coord, Polygon};

use super::random::Random;

pub const INSTRUCTION_SETS: [InstructionSet; 3] =
    [InstructionSet::Portable, InstructionSet::Avx2, InstructionSet::Avx512];

pub fn shape(text: &str) -> Shape {
    shape_of(&rings_of(text))
}

/// The rings of a WKT geometry, as they are written.
pub fn rings_of(text: &str) -> Vec<(RingKind, Vec<Point>)> {
    let mut rings = Vec::new();
    add_rings(&Wkt::from_str(text.trim()).unwrap(), &mut rings);
    rings.retain(|ring| !ring.1.is_empty());
    rings
}

pub fn shape_of(rings: &[(RingKind, Vec<Point>)]) -> Shape {
    let mut builder = ShapeBuilder::new();
    for (kind, vertices) in rings.iter().filter(|ring| !ring.1.is_empty()) {
        builder.ring(*kind, vertices).unwrap();
    }
    builder.build().or_else(|_| Shape::empty()).unwrap()
}

fn add_rings(geometry: &Wkt<f64>, rings: &mut Vec<(RingKind, Vec<Point>)>) {
    fn points<'a>(coords: impl IntoIterator<Item = &'a Coord<f64>>) -> Vec<Point> {
        coords.into_iter().map(|coord| Point::new(coord.x, coord.y)).collect()
    }
    let polygon = |polygon: &Polygon<f64>| -> Vec<_> {
        let kinds = std::iter::once(RingKind::Outer).chain(std::iter::repeat(RingKind::Hole));
        kinds.zip(polygon.rings().iter().map(|ring| points(ring.coords()))).collect()
    };
    match geometry {
        Wkt::Point(point) => rings.push((RingKind::Point, points(point.coord()))),
        Wkt::LineString(line) => rings.push((RingKind::Polyline, points(line.coords()))),
        Wkt::Polygon(one) => rings.extend(polygon(one)),
        Wkt::MultiPoint(all) => {
            rings.extend(all.points().iter().map(|point| (RingKind::Point, points(point.coord()))))
        }
        Wkt::MultiLineString(all) => rings.extend(
            all.line_strings().iter().map(|line| (RingKind::Polyline, points(line.coords()))),
        ),
        Wkt::MultiPolygon(all) => rings.extend(all.polygons().iter().flat_map(polygon)),
        Wkt::GeometryCollection(all) => {
            all.geometries().iter().for_each(|part| add_rings(part, rings))
        }
    }
}

/// One shape for each feature of a GeoJSON map.
pub fn map(text: &str) -> Vec<Shape> {
    let json: serde_json::Value = serde_json::from_str(text).unwrap();
    let feature = |feature: &serde_json::Value| {
        let coordinates = feature["geometry"]["coordinates"].clone();
        let polygons: Vec<Vec<Vec<[f64; 2]>>> = match feature["geometry"]["type"].as_str() {
            Some("Polygon") => vec![serde_json::from_value(coordinates).unwrap()],
            _ => serde_json::from_value(coordinates).unwrap(),
        };
        let kind = |index| if index == 0 { RingKind::Outer } else { RingKind::Hole };
        let rings = polygons.iter().flat_map(|polygon| polygon.iter().enumerate());
        shape_of(
            &rings
                .map(|(index, ring)| (kind(index), ring.iter().map(|&p| p.into()).collect()))
                .collect::<Vec<_>>(),
        )
    };
    json["features"].as_array().unwrap().iter().map(feature).collect()
}

pub fn scene_of(tolerance: f64, shapes: impl IntoIterator<Item = Shape>) -> Scene {
    let mut scene = Scene::new(tolerance).unwrap();
    for shape in shapes {
        scene.add_body(&shape).unwrap();
    }
    scene
}

pub fn scene(tolerance: f64, bodies: &[&str]) -> Scene {
    scene_of(tolerance, bodies.iter().map(|text| shape(text)))
}

/// Points of a small lattice, where everything coincides, lines up or nearly does.
#[derive(Clone, Copy)]
pub struct Lattice {
    pub size: usize,
    pub step: f64,
    pub jitter: f64,
}

impl Lattice {
    pub fn random(random: &mut Random) -> Lattice {
        Lattice {
            size: 2 + random.below(7),
            step: random.pick(&[1.0, 0.1, 1.0 / 3.0]),
            jitter: 0.0,
        }
    }

    pub fn point(&self, random: &mut Random) -> Point {
        let mut coordinate = || {
            let jitter =
                if random.chance(0.5) { random.between(-self.jitter, self.jitter) } else { 0.0 };
            random.below(self.size) as f64 * self.step + jitter
        };
        Point::new(coordinate(), coordinate())
    }

    /// A shape of any class, with up to about `most` vertices in a ring.
    pub fn shape(&self, random: &mut Random, most: usize) -> Shape {
        let mut rings: Vec<(RingKind, Vec<Point>)> = Vec::new();
        for _ in 0..random.pick(&[1, 1, 1, 2, 4]) {
            let may_hole = rings.last().is_some_and(|ring| ring.0.is_solid());
            let hole = if may_hole { RingKind::Hole } else { RingKind::Outer };
            let (kind, count) = match random.below(8) {
                0 => (RingKind::Point, 1),
                1..=3 => (RingKind::Polyline, 2 + random.below(most)),
                _ => (random.pick(&[RingKind::Outer, hole]), 3 + random.below(most)),
            };
            rings.push((kind, (0..count).map(|_| self.point(random)).collect()));
        }
        shape_of(&rings)
    }

    /// Bodies that all share one pose, which often blurs the lattice by rounding.
    pub fn tangle(&self, random: &mut Random, tolerance: f64, bodies: usize, most: usize) -> Scene {
        let mut scene = scene_of(tolerance, (0..bodies).map(|_| self.shape(random, most)));
        let angle = random.between(-7.0, 7.0);
        let angle = random.pick(&[
            0.0,
            0.0,
            angle,
            std::f64::consts::FRAC_PI_2,
            std::f64::consts::FRAC_PI_4,
            1e-15,
        ]);
        let shift = random.pick(&[0.0, 0.0, 0.7, -1e5]);
        scene.set_poses(0, &vec![Pose::new(shift, -shift, angle); bodies]).unwrap();
        scene
    }
}

/// A polygon round the origin whose vertices lie between two radii. Equal radii make it convex.
pub fn star(random: &mut Random, count: usize, inner: f64, outer: f64) -> Shape {
    let vertex = |index: usize| {
        let angle =
            std::f64::consts::TAU * (index as f64 + random.between(0.0, 0.8)) / count as f64;
        Point::new(angle.cos(), angle.sin()) * random.between(inner, outer)
    };
    Shape::polygon(&(0..count).map(vertex).collect::<Vec<_>>()).unwrap()
}

/// Gives bodies random groups, filters and flags.
pub fn shuffle_rules(scene: &mut Scene, random: &mut Random) {
    for body in 0..scene.bodies().len() as u32 {
        match random.below(10) {
            0 => scene.set_group(body, Some(random.below(3) as u32)).unwrap(),
            1 => scene.set_filter(body, 1 << random.below(3), random.below(8) as u64).unwrap(),
            2 => scene.set_enabled(body, random.chance(0.5)).unwrap(),
            // It is refused where a parent is not fixed.
            3 => drop(scene.set_fixed(body, true)),
            _ => {}
        }
    }
}

/// Square outlines round the origin, each 1 outside the last.
pub fn nested_rings(count: usize) -> Vec<Shape> {
    let ring = |r: f64| [(r, r), (-r, r), (-r, -r), (r, -r), (r, r)].map(Point::from);
    (1..=count).map(|size| Shape::polyline(&ring(size as f64)).unwrap()).collect()
}

/// A disc of radius 100, with every other vertex 1 further out.
pub fn notched_disc(vertices: usize) -> gpci::Outline {
    let vertex = |index: usize| {
        let angle = std::f64::consts::TAU * index as f64 / vertices as f64;
        let radius = 100.0 + (index % 2) as f64;
        gpci::ArcVertex::new(radius * angle.cos(), radius * angle.sin(), 0.0)
    };
    gpci::Outline::polygon(&(0..vertices).map(vertex).collect::<Vec<_>>()).unwrap()
}
