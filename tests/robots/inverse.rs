//! Inverse kinematics.

use std::f64::consts::{PI, TAU};

use gpci::JointKind::{Slide, Turn};
use gpci::{JointKind, Point, Pose, Robot};

use crate::common::random::Random;
use crate::common::robots::*;
use crate::common::rounds;

const KINDS: [[JointKind; 2]; 4] = [[Turn, Turn], [Turn, Slide], [Slide, Turn], [Slide, Slide]];

/// The solutions, each checked against the limits and the target.
fn solved(robot: &Robot, target: Point) -> Vec<[f64; 2]> {
    let solutions = scene_with(vec![robot.clone()]).1.solve(0, target).unwrap();
    for values in &solutions {
        let miss = (tip_of(robot, values) - target).length();
        assert!(miss < 4e-12, "{values:?} miss {target:?} by {miss:e}: {robot:?}");
        for (joint, value) in robot.joints.iter().zip(values) {
            assert!(joint.limits[0] <= *value && *value <= joint.limits[1]);
        }
    }
    assert!(solutions.is_sorted_by(|a, b| a < b));
    solutions
}

fn holds(solutions: &[[f64; 2]], values: &[f64], within: f64) -> bool {
    solutions.iter().any(|own| (own[0] - values[0]).abs().max((own[1] - values[1]).abs()) < within)
}

#[test]
fn the_values_that_made_a_target_are_among_its_solutions() {
    for seed in rounds(8000) {
        let mut random = Random(seed);
        let mut robot = random_robot(&mut random, "r", &KINDS[seed as usize % 4]);
        let mut values = random_values(&mut random, &robot);
        for (joint, value) in robot.joints.iter_mut().zip(&mut values) {
            match random.below(6) {
                0 => *value = joint.limits[random.below(2)],
                1 => (joint.limits, joint.park) = ([*value; 2], *value),
                _ => {}
            }
        }
        let solutions = solved(&robot, tip_of(&robot, &values));
        assert!(holds(&solutions, &values, 1e-5), "seed {seed}: {values:?} in {solutions:?}");
    }
}

#[test]
fn a_tip_on_both_axes_is_always_on_its_mount() {
    let joints = ["a", "b"].map(|name| turn(name, [20.0, 40.0], 1.0, 30.0));
    let robot = Robot::new("r", joints.into(), Point::default());
    assert!(holds(&solved(&robot, Point::default()), &[30f64.to_radians(); 2], 1e-15));
    assert!(solved(&robot, Point::new(1e-9, 0.0)).is_empty());
}

/// Newton's method from every point of a grid over the limits.
fn scanned(robot: &Robot, target: Point) -> Vec<[f64; 2]> {
    let limits = [robot.joints[0].limits, robot.joints[1].limits];
    let polished = |cell: usize| {
        let at = |[low, high]: [f64; 2], step: usize| low + (high - low) * step as f64 / 23.0;
        let mut values = [at(limits[0], cell / 24), at(limits[1], cell % 24)];
        for _ in 0..12 {
            let (tip, [a, b]) = (tip_of(robot, &values), values);
            let slope = |moved: [f64; 2]| (tip_of(robot, &moved) - tip) * 1e6;
            let (by_a, by_b, miss) = (slope([a + 1e-6, b]), slope([a, b + 1e-6]), target - tip);
            let area = by_a.cross(by_b);
            values = [a + miss.cross(by_b) / area, b + by_a.cross(miss) / area];
        }
        let is_inside = (0..2).all(|j| limits[j][0] < values[j] && values[j] < limits[j][1]);
        (is_inside && (tip_of(robot, &values) - target).length() < 1e-10).then_some(values)
    };
    (0..24 * 24).filter_map(polished).collect()
}

#[test]
fn a_dense_scan_finds_no_other_solution() {
    let mut found = 0;
    for seed in rounds(160) {
        let mut random = Random(seed);
        let robot = random_robot(&mut random, "r", &KINDS[seed as usize % 4]);
        let near = tip_of(&robot, &random_values(&mut random, &robot));
        let target = near + Point::new(random.between(-1.0, 1.0), random.between(-1.0, 1.0));
        let solutions = solved(&robot, target);
        for values in scanned(&robot, target) {
            assert!(holds(&solutions, &values, 1e-6), "seed {seed}: {values:?} in {solutions:?}");
        }
        found += solutions.len();
    }
    assert!(found > 200);
}

#[test]
fn the_edge_of_reach_and_the_centre_are_exact() {
    let mut robot = desi_model();
    for seed in rounds(2000) {
        let mut random = Random(seed);
        robot.mount = Pose::new(random.between(-400.0, 400.0), 310.7, random.between(-4.0, 4.0));
        let (theta, tiny) = (random.between(-3.0, 3.0), 10f64.powf(random.between(-17.0, -2.0)));
        for phi in [0.0, tiny, -tiny, PI, PI - tiny, PI + tiny] {
            assert!(!solved(&robot, tip_of(&robot, &[theta, phi])).is_empty(), "seed {seed}");
        }
        let (centre, way) =
            (Point::new(robot.mount.x, 310.7), Point::new(theta.cos(), theta.sin()));
        assert_eq!(solved(&robot, centre + way * (6.0 + 1e-10)), [] as [[f64; 2]; 0]);
        // Both hands, a few microradians apart.
        assert!(solved(&robot, centre + way * (6.0 - 1e-9)).len() >= 2, "seed {seed}");
    }
}

#[test]
fn a_whole_range_of_solutions_gives_its_ends_and_the_park() {
    let robot = desi_model();
    let thetas: Vec<f64> =
        solved(&robot, Point::default()).iter().map(|values| values[0]).collect();
    for theta in [robot.joints[0].limits[0], 0.0, robot.joints[0].limits[1]] {
        assert!(thetas.contains(&theta), "{thetas:?}");
    }

    // Two slides on one line, and a tip on the second axis.
    let mut rails = random_robot(&mut Random(1), "r", &[Slide, Slide]);
    rails.joints[1].mount.angle = 0.0;
    let mut spindle = random_robot(&mut Random(2), "r", &[Turn, Turn]);
    spindle.tip = Point::default();
    for robot in [rails, spindle] {
        let target = tip_of(&robot, &random_values(&mut Random(3), &robot));
        assert!(solved(&robot, target).len() >= 2);
        assert!(solved(&robot, target + Point::new(0.01, 0.02)).is_empty());
    }
}

#[test]
fn every_wrap_and_both_hands_are_given() {
    let mut robot = sdss_model(2.0);
    robot.joints[0].limits = [-TAU, 2.0 * TAU];
    robot.joints[1].limits = [-TAU, TAU];
    assert_eq!(solved(&robot, Point::new(12.0, 5.0)).len(), 2 * 3 * 2);
}

#[test]
fn many_targets_at_once_are_solved_as_each_alone() {
    for seed in rounds(6) {
        let mut random = Random(seed);
        let robot =
            |index: usize| random_robot(&mut random, &format!("r{index}"), &KINDS[index % 4]);
        let (_, robots) = scene_with((0..30).map(robot).collect());
        let mut targets: Vec<Point> = (0..300)
            .map(|index| &robots[index % 30])
            .map(|robot| tip_of(robot, &random_values(&mut random, robot)))
            .collect();
        targets.extend([targets[0], Point::new(1e30, 0.0), Point::new(targets[1].x, -1e9)]);

        let mut expected = Vec::new();
        for (target, &point) in (0..).zip(&targets) {
            for robot in 0..30 {
                let solutions = robots.solve(robot, point).unwrap();
                expected.extend(solutions.into_iter().map(|values| (target, robot, values)));
            }
        }
        let found = robots.reach(&targets).unwrap();
        assert!(expected.len() > 300);
        assert!(found.iter().map(|way| (way.target, way.robot, way.values)).eq(expected));
    }
    assert_eq!(scene_with(miradas_robots()).1.reach(&[]).unwrap(), []);
}

#[test]
fn mounts_that_cancel_lose_no_solution() {
    for seed in rounds(400) {
        let random = &mut Random(seed);
        let mut robot = random_robot(random, "r", &KINDS[seed as usize % 4]);
        let (angle, far) = (random.between(-3.0, 3.0), Point::new(3e6, -2e6));
        let back = Pose::new(0.0, 0.0, angle).place(far);
        robot.mount = Pose::new(-back.x, -back.y, angle);
        robot.joints[0].mount = Pose::new(far.x, far.y, 0.0);
        // In a corner of the limits, rounding alone can put a target out of reach.
        let values = [0, 1].map(|joint| random.pick(&robot.joints[joint].limits));
        let target = tip_of(&robot, &values);
        let ways = scene_with(vec![robot.clone()]).1.solve(0, target).unwrap();
        assert!(!ways.is_empty(), "{seed}: {values:?} of {robot:?}");
        assert!(ways.iter().all(|way| (tip_of(&robot, way) - target).length() < 1e-6), "{seed}");
    }
}
