//! The configurations of instruments with arms. The MIRADAS arm's dimensions are made up.

use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};
use std::sync::Mutex;

use gpci::{Point, Pose};

use crate::common::instruments::{ARM, miradas_set};
use crate::common::random::Random;
use crate::contenders::ours::{Build, Scene};
use crate::inputs::{Input, keep};

/// MIRADAS, or an instrument like it with a field and arms that grow with their number.
pub fn arms(count: usize, vertices: usize, collides: bool) -> &'static Input {
    static MADE: Mutex<BTreeMap<(usize, usize, bool), &Input>> = Mutex::new(BTreeMap::new());
    let make = || keep(make_arms(count, vertices, collides));
    MADE.lock().unwrap().entry((count, vertices, collides)).or_insert_with(make)
}

fn make_arms(count: usize, vertices: usize, collides: bool) -> Input {
    let scale = count as f64 / 12.0;
    let oval = |index: usize| (TAU * index as f64 / vertices as f64).sin_cos();
    let outline: Vec<(f64, f64)> = match vertices {
        4 => vec![ARM[0], ARM[1], ARM[3], ARM[4]],
        6 => ARM.to_vec(),
        _ => (0..vertices).map(oval).map(|(sin, cos)| (142.0 * cos - 138.0, 16.0 * sin)).collect(),
    };
    let outline: Vec<Point> = outline.iter().map(|&(x, y)| Point::new(x * scale, y)).collect();
    let poses = match (count, vertices) {
        (12, 6) => miradas_set(if collides { "colliding" } else { "clear" }),
        _ => arm_poses(&outline, count, collides),
    };
    Input { poses, tolerance: 1e-4, ..Input::polygons(vec![&outline[..]; count]) }
}

fn arm_poses(outline: &[Point], count: usize, collides: bool) -> Vec<Pose> {
    let (mut random, scale) = (Random(7), count as f64 / 12.0);
    let spread = if collides { 0.6 } else { 0.25 } / scale;
    let mut draw = |arm: usize| {
        let bearing = TAU * arm as f64 / count as f64;
        let (turn, radius) = (random.between(-spread, spread), random.between(30.0, 125.0));
        let swing = (radius * turn.sin()).atan2(260.0 - radius * turn.cos());
        let (sin, cos) = (bearing + turn).sin_cos();
        Pose::new(scale * radius * cos, scale * radius * sin, bearing + PI - swing)
    };
    let bodies = keep(Input { tolerance: 1e-4, ..Input::polygons(vec![outline; count]) });
    let (scene, mut all) = (Scene::new(bodies, Build::widest()), Vec::new());
    while all.len() < 500 * count {
        let mut poses: Vec<Pose> = (0..count).map(&mut draw).collect();
        let mut pairs = scene.pairs_at(&poses);
        while !collides && !pairs.is_empty() {
            pairs.iter().flatten().for_each(|&arm| poses[arm as usize] = draw(arm as usize));
            pairs = scene.pairs_at(&poses);
        }
        if pairs.is_empty() != collides {
            all.extend(poses);
        }
    }
    all
}
