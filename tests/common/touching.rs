//! Seeded pairs of bodies that touch exactly, or by a rounding error, or overlap a little.

use gpci::{Point, Pose, Scene, Shape};

use super::depth::{Couple, Figure};
use super::random::Random;
use super::shapes::{Lattice, scene_of, shape, star};

pub const FORK: &str = "POLYGON ((0 0, 10 0, 10 6, 6 6, 6 2, 4 2, 4 6, 0 6))";
pub const PLATE: &str =
    "POLYGON ((-9 -9, 9 -9, 9 9, -9 9), (-1.01 -1.01, 1.01 -1.01, 1.01 1.01, -1.01 1.01))";
pub const PEG: &str = "POLYGON ((-1 -1, 1 -1, 1 1, -1 1))";

fn any_shape(random: &mut Random) -> Shape {
    let drawn = [
        FORK,
        PLATE,
        PEG,
        PEG,
        "POINT (0 0)",
        "LINESTRING (-2 0, 2 0)",
        "LINESTRING (0 3, 0 0, 2 0, 2 3)",
        "POLYGON ((0 0, 4 0, 4 1, 1 1, 1 4, 0 4))",
        "POLYGON ((0 0, 5 0, 5 0.0001, 0.0001 0.0001, 0 3))",
        "MULTIPOLYGON (((0 0, 2 0, 2 2, 0 2)), ((2 0, 4 0, 4 2, 2 2)))",
    ];
    match (random.below(8), 3 + random.below(9)) {
        (0, _) => Lattice::random(random).shape(random, 3),
        (1, count) => star(random, count + 2, 0.5, 3.0),
        (2, count) => star(random, count, 1.5, 1.5),
        _ => shape(random.pick(&drawn)),
    }
}

/// Two bodies at a random place and angle, and the direction in which the second came in. It is pushed
/// in by up to `deepest`.
pub fn touching_pair(random: &mut Random, deepest: f64) -> (Scene, Point) {
    loop {
        let tolerance = random.pick(&[0.0, 0.0, 0.0, 1e-4]);
        let mut scene = scene_of(tolerance, [any_shape(random), any_shape(random)]);
        let margins = [(); 2].map(|()| random.pick(&[0.0, 0.0, 0.0, 0.01, 0.3]));
        let any_angle = random.between(-7.0, 7.0);
        let (angle, place) =
            (random.pick(&[0.0, any_angle, any_angle]), random.pick(&[0.0, 0.7, -300.0]));
        let turn = [0.0, 0.0, std::f64::consts::FRAC_PI_2, random.between(-7.0, 7.0)];
        let other = angle + random.pick(&turn);
        scene.set_poses(0, &[Pose::new(place, place, angle), Pose::new(0.0, 0.0, other)]).unwrap();
        (0..2).for_each(|body| scene.set_margin(body, margins[body as usize]).unwrap());

        // A corner of the second is laid on a corner or an edge of the first, and then stood off.
        let [edges, others] =
            [0, 1].map(|body| Figure::of(&scene, body).edges().collect::<Vec<_>>());
        let ([start, end], corner) = (random.pick(&edges), random.pick(&others)[0]);
        let along = [0.0, 0.5, random.between(0.0, 1.0), random.between(0.0, 1.0)];
        let on_edge = start + (end - start) * random.pick(&along) - corner;
        let side = if start == end { Point::new(1.0, 0.0) } else { end - start };
        let inwards = Point::new(-side.y, side.x) * (random.pick(&[-1.0, 1.0]) / side.length());
        let stand_off = random.pick(&[0.0, 1.0, 1.0]) * (margins[0] + margins[1]);
        let push = [
            0.0,
            0.0,
            1e-15,
            -1e-15,
            -1e-9,
            -3e-5,
            deepest * 1e-4f64.powf(random.between(0.0, 1.0)),
        ];
        let push = if random.chance(0.4) { push[6] } else { random.pick(&push) };
        let at = on_edge + inwards * (push - stand_off);
        scene.set_pose(1, Pose::new(at.x, at.y, other)).unwrap();
        if Couple::of(&scene, 0, 1).depth(8) <= 1.01 * push.max(0.0) + 1e-9 {
            return (scene, inwards);
        }
    }
}
