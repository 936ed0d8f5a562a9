//! MIRADAS, with made-up dimensions, and DESI.

use std::f64::consts::{PI, TAU};

use gpci::{Point, Pose, Scene, Shape};

use super::random::Random;
use super::shapes::{scene_of, shape};
use super::{read_shared, shared};

pub const ARM: [(f64, f64); 6] =
    [(4.0, -3.5), (4.0, 3.5), (-45.0, 11.0), (-280.0, 16.0), (-280.0, -16.0), (-45.0, -11.0)];

pub fn miradas(tolerance: f64) -> Scene {
    scene_of(tolerance, vec![Shape::polygon(&ARM.map(Point::from)).unwrap(); 12])
}

/// Twelve arms that slide through pivots, each with its mirror somewhere in its part of the field.
pub fn miradas_configuration(random: &mut Random, spread: f64) -> Vec<Pose> {
    let arm = |arm: usize| {
        let bearing = TAU * arm as f64 / 12.0;
        let (turn, radius) =
            (bearing + random.between(-spread, spread), random.between(30.0, 125.0));
        let (x, y) = (radius * turn.cos(), radius * turn.sin());
        let angle = (y - 260.0 * bearing.sin()).atan2(x - 260.0 * bearing.cos());
        Pose::new(x, y, bearing + PI + (angle - bearing + TAU).rem_euclid(TAU) - PI)
    };
    (0..12).map(arm).collect()
}

pub fn table(name: &str) -> Vec<Vec<f64>> {
    let row = |line: &str| line.split(',').map(|cell| cell.parse().unwrap()).collect();
    read_shared(name).lines().skip(1).map(row).collect()
}

/// The poses of `clear.csv` or `colliding.csv`, twelve to a configuration.
pub fn miradas_table(name: &str) -> Vec<Pose> {
    table(&format!("data/miradas/{name}.csv"))
        .iter()
        .map(|row| Pose::new(row[2], row[3], row[4]))
        .collect()
}

/// That table or, without the reference data, 500 seeded configurations of the same kind.
pub fn miradas_set(name: &str) -> Vec<Pose> {
    if shared("data/miradas").exists() {
        return miradas_table(name);
    }
    let (mut random, mut scene, collides) = (Random(2021), miradas(1e-4), name != "clear");
    let configurations = std::iter::repeat_with(|| {
        miradas_configuration(&mut random, if collides { 0.6 } else { 0.25 })
    });
    let fits = |poses: &Vec<Pose>| {
        scene.set_poses(0, poses).and_then(|()| scene.collides()).unwrap() == collides
    };
    configurations.filter(fits).take(500).flatten().collect()
}

pub const THETA: &str = "POLYGON ((0.814 -3.236, 2.083 -2.707, 2.613 -2.665, 4.154 -2.759, 4.695 -1.68, 5.094 -0.54, \
    5.094 0.54, 4.831 1.291, 4.235 1.933, 3.432 2.283, 2.28 2.283, -1.902 -0.935, -2.007 -2.665, -1.139 -3.137, -0.17 -3.332))";
pub const PHI: &str = "POLYGON ((3.967 0, 3.918 1.014, 3.269 1.583, -1.172 1.037, -1.172 -1.037, 3.269 -1.583, 3.918 -1.014))";

/// Centres on a hexagonal grid at DESI's pitch.
pub fn desi_grid(count: usize) -> Vec<Point> {
    let side = (count as f64).sqrt().ceil() as usize;
    let centre = |index: usize| {
        Point::new(
            (index % side) as f64 + (index / side % 2) as f64 / 2.0,
            (index / side) as f64 * 0.75f64.sqrt(),
        )
    };
    (0..count).map(|index| centre(index) * 10.4).collect()
}

/// DESI's own centres or, without the reference data, a grid of as many.
pub fn desi_plane() -> Vec<Point> {
    if !shared("data/desi").exists() {
        return desi_grid(5000);
    }
    table("data/desi/plane.csv").iter().map(|row| Point::new(row[0], row[1])).collect()
}

/// A theta body and its child phi for each centre. Thetas are not tested against each other.
pub fn desi(positioners: usize) -> Scene {
    let mut scene =
        scene_of(0.0, [shape(THETA), shape(PHI)].into_iter().cycle().take(2 * positioners));
    for theta in (0..2 * positioners as u32).step_by(2) {
        scene.set_parent(theta + 1, Some(theta)).unwrap();
        scene.set_filter(theta, 2, 1).unwrap();
        (theta..theta + 2).for_each(|body| scene.set_group(body, Some(theta)).unwrap());
    }
    scene
}

/// Any theta, and phi from `least_phi` to folded. From 2.6 on, no two positioners can touch.
pub fn desi_configuration(random: &mut Random, centres: &[Point], least_phi: f64) -> Vec<Pose> {
    let joints = |centre: &Point| {
        [
            Pose::new(centre.x, centre.y, random.between(-3.3, 3.3)),
            Pose::new(3.0, 0.0, random.between(least_phi, PI)),
        ]
    };
    centres.iter().flat_map(joints).collect()
}

/// Long diagonal strips that never touch, though all their level boxes overlap.
pub fn strips(count: usize) -> Vec<[Point; 4]> {
    let length = 4.0 * count as f64;
    let strip = |x: f64| {
        [(x, 0.0), (x + 0.5, 0.0), (x + 0.5 + length, length), (x + length, length)]
            .map(Point::from)
    };
    (0..count).map(|index| strip(index as f64)).collect()
}
