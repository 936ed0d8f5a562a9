//! Outlines for the tests and the benchmark of offsets.

use std::f64::consts::TAU;

use gpci::{ArcVertex, Outline, OutlineBuilder, RingKind};

use super::shapes::rings_of;

pub fn straight(points: impl IntoIterator<Item = (f64, f64)>) -> Vec<ArcVertex> {
    points.into_iter().map(|(x, y)| ArcVertex::new(x, y, 0.0)).collect()
}

pub fn rectangle(x: f64, y: f64, width: f64, height: f64) -> Vec<ArcVertex> {
    straight([(x, y), (x + width, y), (x + width, y + height), (x, y + height)])
}

/// Teeth 2 wide and 10 long on a back 3 deep. The gaps are 1, 2 and 3 wide in turn.
pub fn comb(teeth: usize) -> Vec<ArcVertex> {
    let (mut points, mut x) = (Vec::new(), 0.0);
    for tooth in 0..teeth {
        points.extend([(x, 0.0), (x, -10.0), (x + 2.0, -10.0), (x + 2.0, 0.0)]);
        x += 3.0 + (tooth % 3) as f64;
    }
    straight(points.into_iter().chain([(x, 0.0), (x, 3.0), (0.0, 3.0)]))
}

/// Vertices evenly spaced round the origin, at these radii in turn.
pub fn radial(count: usize, radii: &[f64]) -> Vec<ArcVertex> {
    straight((0..count).map(|index| {
        let (sin, cos) = (TAU * index as f64 / count as f64).sin_cos();
        (radii[index % radii.len()] * cos, radii[index % radii.len()] * sin)
    }))
}

pub fn outline_of(rings: &[(RingKind, Vec<ArcVertex>)]) -> Outline {
    let mut builder = OutlineBuilder::new();
    for (kind, vertices) in rings {
        builder.ring(*kind, vertices).unwrap();
    }
    builder.build().unwrap()
}

pub fn outline_from_wkt(text: &str) -> Outline {
    let rings = rings_of(text).into_iter();
    let rings = rings.map(|(kind, ring)| (kind, straight(ring.iter().map(|at| (at.x, at.y)))));
    outline_of(&rings.collect::<Vec<_>>())
}
