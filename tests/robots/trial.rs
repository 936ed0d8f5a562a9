//! A robot's trial move answers as the whole movement's proof does for that robot.

use gpci::{Movement, Point, Pose, Robots, Scene, Shape};

use crate::common::random::Random;
use crate::common::robots::*;
use crate::common::rounds;
use crate::routes::random_route;

/// The time of the robot's first contact, by the contacts of every pair.
fn by_the_whole_proof(
    scene: &mut Scene,
    robots: &Robots,
    routes: &[Vec<f64>],
    robot: u32,
) -> Option<f64> {
    let (mut movement, mut contacts) = (Movement::new(), Vec::new());
    movement.set_routes(robots, routes).unwrap();
    scene.contacts(&movement, &mut contacts).unwrap();
    let is_own = |body| robots.owner(body).is_some_and(|owner| owner.0 == robot);
    contacts
        .iter()
        .find(|contact| is_own(contact.a) || is_own(contact.b))
        .map(|contact| contact.time)
}

#[test]
fn agrees_with_the_whole_proof_as_routes_and_lags_change() {
    let (mut hits, mut misses) = (0, 0);
    for seed in rounds(12) {
        let mut random = Random(seed);
        let mut grid = grid_of(&sdss_model(1.0), 19, 22.4);
        for joint in grid.iter_mut().flat_map(|robot| &mut robot.joints) {
            joint.lag = if seed % 3 == 0 { 0.0 } else { random.pick(&[0.0, 0.02, 0.15]) };
        }
        let (mut scene, robots) = scene_with(grid);
        let (mut others, mut routes) = (Movement::new(), vec![Vec::new(); robots.len()]);
        for _ in 0..25 {
            // Only robots that have had a route bring their lag to `others`.
            let changed = random.below(robots.len());
            routes[changed] = random_route(&mut random, &robots[changed]);
            routes[changed].truncate(if random.chance(0.2) { 0 } else { usize::MAX });
            others.set_route(&robots, changed as u32, &routes[changed]).unwrap();

            let robot = random.below(robots.len());
            let (joints, to) = (&robots[robot].joints, random_values(&mut random, &robots[robot]));
            let seconds =
                [0, 1].map(|index| (to[index] - joints[index].park).abs() / joints[index].speed);
            let mut whole = routes.clone();
            whole[robot] =
                vec![0.0, joints[0].park, joints[1].park, seconds[0].max(seconds[1]), to[0], to[1]];

            let found = scene.trial_move(&robots, robot as u32, &to, &others).unwrap();
            let expected = by_the_whole_proof(&mut scene, &robots, &whole, robot as u32);
            match (found, expected) {
                (None, None) => misses += 1,
                (Some(found), Some(time)) if (found.time - time).abs() < 0.01 => hits += 1,
                _ => panic!("seed {seed}, robot {robot}: {found:?}, not {expected:?}"),
            }
        }
    }
    assert!(hits > 30 && misses > 30, "{hits} hits and {misses} misses");
}

#[test]
fn takes_the_others_settings_and_refuses_what_the_robot_cannot_do() {
    let (mut scene, robots) = scene_with(grid_of(&sdss_model(1.0), 1, 22.4));
    let (parked, mut tip, mut others) =
        (robots.parked().unwrap(), [Point::default()], Movement::new());
    scene.tips(&robots, &mut tip).unwrap();
    let post = scene.add_body(&Shape::point(tip[0]).unwrap()).unwrap();
    let away = [parked[0] + 1.0, parked[1]];
    for to in [&parked[..], &away] {
        let contact = scene.trial_move(&robots, 0, to, &others).unwrap().unwrap();
        assert_eq!((contact.time, contact.b), (0.0, post));
    }
    scene.set_pose(post, Pose::new(99.0, 0.0, 0.0)).unwrap();
    assert_eq!(scene.trial_move(&robots, 0, &away, &others), Ok(None));
    others.set_resolution(200.0).unwrap();
    assert!(scene.trial_move(&robots, 0, &away, &others).unwrap().is_some());
    others.set_budget(Some(0));
    assert_eq!(scene.trial_move(&robots, 0, &away, &others), Err(gpci::Error::BudgetSpent));

    let mut refusal =
        |robot, to: &[f64]| scene.trial_move(&robots, robot, to, &others).unwrap_err().to_string();
    assert!(refusal(0, &[9.0, 0.0]).contains("outside the limits"));
    assert!(refusal(0, &[1.0]).contains("2 joints"));
    assert!(refusal(1, &away).contains("no robot 1"));
}
