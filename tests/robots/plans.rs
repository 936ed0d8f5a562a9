//! Plans of seeded problems, and of the reference ones.

use gpci::JointKind::{Slide, Turn};
use gpci::{Document, Point, Pose, ReadOptions, Robot, Scene, StuckReason};

use crate::common::random::Random;
use crate::common::robots::*;
use crate::common::shapes::{INSTRUCTION_SETS, shape};
use crate::common::{rounds, shared};
use crate::judge::Problem;

/// From one random configuration to another, each with `room` between its bodies.
pub fn problem(seed: u64, mut scene: Scene, robots: Vec<Robot>, room: f64) -> Problem {
    let (robots, mut random) = (scene.add_robots(robots).unwrap(), Random(seed));
    let [from, to] = [(); 2].map(|()| clear_configuration(&mut random, &scene, &robots, room));
    Problem { scene, robots, from, to }
}

pub fn bare() -> Scene {
    Scene::new(0.0).unwrap()
}

/// With the elbows of the real instrument, which bend one way.
pub fn sdss(count: usize, margin: f64) -> Vec<Robot> {
    let mut model = sdss_model(margin);
    model.joints[1].limits[1] = 180f64.to_radians();
    grid_of(&model, count, 22.4)
}

#[test]
fn every_robot_of_three_instruments_arrives_in_good_time() {
    for seed in rounds(3) {
        let instruments =
            [sdss(25, 2.0), sdss(16, 3.0), grid_of(&desi_model(), 25, 10.4), miradas_robots()];
        for robots in instruments {
            let problem = problem(seed, bare(), robots, 1e-3);
            let plan = problem.plan(|options| options.seed = seed);
            assert_eq!(plan.stuck, [], "seed {seed}");
            assert!(plan.duration < 1.5 * problem.bound(), "seed {seed}");
        }
    }
}

#[test]
fn calibration_dead_robots_mixed_models_and_lag() {
    let (mut stuck, mut all) = (0, 0);
    for seed in rounds(4) {
        let (mut random, mut robots) = (Random(seed), sdss(49, 2.0));
        for (index, robot) in robots.iter_mut().enumerate() {
            if random.chance(0.2) {
                *robot = desi_model().copy_at(&robot.name, robot.mount).unwrap();
                robot.joints[0].mask = u64::MAX;
            }
            robot.mount.x += random.between(-0.1, 0.1);
            for joint in &mut robot.joints {
                joint.mount.angle += random.between(-0.05, 0.05);
                joint.mount.x *= random.between(0.99, 1.01);
                joint.speed *= random.between(0.8, 1.2);
                joint.lag = 0.004;
            }
            // One robot in fifty is dead, and one has a dead joint.
            let dead = match index {
                17 => &mut robot.joints[..],
                32 => &mut robot.joints[1..],
                _ => continue,
            };
            for joint in dead {
                joint.park = random.between(2.7, 3.0);
                joint.limits = [joint.park; 2];
            }
        }
        let plan = problem(seed, bare(), robots, 0.4).plan(|options| options.seed = seed);
        assert!(plan.stuck.iter().all(|stuck| stuck.reason == StuckReason::WalledIn), "{seed}");
        (stuck, all) = (stuck + plan.stuck.len(), all + 49);
    }
    assert!(50 * stuck < all);
}

#[test]
fn any_two_joints_among_keep_outs_with_loads_on_their_arms() {
    let shapes =
        ["POLYGON ((0 -0.5, 3 0, 0 0.5, 1 0))", "LINESTRING (0 0, 2 0, 2 1)", "POINT (2 0)"];
    let (mut stuck, mut all, mut bent) = (0, 0, 0);
    for seed in rounds(30) {
        let (mut random, mut scene) = (Random(seed), Scene::new(1e-5).unwrap());
        let wall = scene.add_body(&shape("POLYGON ((0 0, 40 0, 40 1, 1 1, 1 30, 0 30))")).unwrap();
        scene.set_pose(wall, Pose::new(-9.0, -9.0, 0.1)).unwrap();
        let robot = |index: usize| {
            let kinds = [(); 2].map(|()| random.pick(&[Turn, Slide]));
            let mut robot =
                random_robot(&mut random, &format!("r{index}"), &kinds[..1 + index.min(1)]);
            robot.mount = Pose::new((index % 3) as f64 * 7.0, (index / 3) as f64 * 7.0, 0.5);
            for joint in &mut robot.joints {
                joint.mount.x /= 3.0;
                joint.mount.y /= 3.0;
                (joint.shape, joint.margin) = (Some(shape(random.pick(&shapes))), 0.2);
            }
            robot
        };
        let robots = scene.add_robots((0..6).map(robot).collect()).unwrap();
        let (load, arm) = (scene.add_body(&shape("POINT (0 0)")).unwrap(), robots.bodies().end - 1);
        let mut properties = scene.bodies()[arm as usize].properties();
        (properties.parent, properties.mount) = (Some(arm), Pose::new(3.0, 1.0, 0.0));
        scene.set_properties(load, &[properties]).unwrap();

        let ends = [(); 2].map(|()| clear_configuration(&mut random, &scene, &robots, 1e-3));
        let is_clear = |end: &Vec<f64>| {
            scene.set_joints(&robots, end).unwrap();
            scene.clearance().unwrap().unwrap().gap > 1e-3
        };
        if ends.iter().all(is_clear) {
            let [from, to] = ends;
            let plan = Problem { scene, robots, from, to }.plan(|options| options.effort = 0.01);
            (stuck, all) = (stuck + plan.stuck.len(), all + 6);
            bent += plan.routes[1..].iter().filter(|route| route.len() > 6).count();
        }
    }
    assert!(all > 100 && bent > 15 && 6 * stuck < all, "{stuck} stuck and {bent} bent of {all}");
}

#[test]
fn neither_the_unit_nor_the_place_matters() {
    for (scale, place) in [(1e-3, 0.0), (1e3, 0.0), (1.0, 1e6)] {
        let mut robots = sdss(16, 2.0 * scale);
        let arm =
            gpci::Shape::polyline(&[Point::default(), Point::new(14.7 * scale, 0.0)]).unwrap();
        for robot in &mut robots {
            (robot.mount.x, robot.mount.y) = (robot.mount.x * scale + place, robot.mount.y * scale);
            (robot.joints[1].mount.x, robot.joints[1].shape) = (7.4 * scale, Some(arm.clone()));
        }
        let plan = problem(1, bare(), robots, 0.2 * scale).plan(|_| ());
        assert!(plan.stuck.is_empty() && plan.routes.iter().any(|route| route.len() > 6));
    }
}

#[test]
fn threads_and_instruction_sets_change_no_bit() {
    for robots in [sdss(64, 2.0), grid_of(&desi_model(), 49, 10.4)] {
        let mut problem = problem(7, bare(), robots, 1e-3);
        let expected = problem.plan(|options| options.seed = 5);
        for (set, threads) in INSTRUCTION_SETS.into_iter().zip([2, 3, 2]) {
            problem.scene.limit_instruction_set(set);
            let mut options = gpci::PlanOptions::default();
            (options.seed, options.threads) = (5, threads);
            let Problem { scene, robots, from, to } = &problem;
            assert_eq!(scene.plan(robots, from, to, options).unwrap(), expected);
        }
        assert_ne!(problem.plan(|options| options.seed = 6), expected);
    }
}

#[test]
#[ignore = "reads ../shared"]
fn the_reference_problems_of_sdss_are_solved_in_good_time() {
    let options = ReadOptions::default();
    let mut document = Document::read(shared("instruments/sdss.json"), &options).unwrap();
    let (mut scene, robots) = (document.scene().unwrap(), document.robots().unwrap());
    for margin in [2, 3] {
        robots.bodies().for_each(|body| scene.set_margin(body, f64::from(margin)).unwrap());
        let mut field = |number: u32| {
            let path = shared(&format!("instruments/problems/sdss-{margin}mm-{number}.csv"));
            document.read_joints(path, &options).unwrap()
        };
        for number in 1..=5 {
            let (own, next, parked) = (field(number), field(number + 1), robots.parked().unwrap());
            for (from, to, most) in
                [(&own, &parked, 1.05), (&parked, &own, 1.05), (&own, &next, 1.25)]
            {
                let (scene, robots) = (scene.clone(), robots.clone());
                let problem = Problem { scene, robots, from: from.clone(), to: to.clone() };
                let plan = problem.plan(|_| ());
                assert_eq!(plan.stuck, []);
                assert!(plan.duration <= most * problem.bound(), "{margin} mm, {number}");
            }
        }
    }
}
