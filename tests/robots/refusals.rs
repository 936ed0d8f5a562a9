//! Bad input is refused with its cause, and nothing changes.

use gpci::JointKind::Turn;
use gpci::{Movement, Point, Pose, Robot, Scene};

use crate::common::random::Random;
use crate::common::robots::*;

#[track_caller]
pub fn assert_says<T>(result: gpci::Result<T>, words: &str) {
    let message = result.err().expect("a refusal").to_string();
    assert!(message.contains(words), "no '{words}' in '{message}'");
}

#[test]
fn a_faulty_robot_adds_no_body() {
    type Fault = fn(&mut Robot);
    let faults: [(Fault, &str); 11] = [
        (|robot| robot.name = "R0".into(), "robots 0 and 2 are both named R0"),
        (|robot| robot.name.clear(), "robot 2 has no name"),
        (|robot| robot.joints.clear(), "robot R2 has no joints"),
        (|robot| robot.joints[1].name = "alpha".into(), "two joints named alpha"),
        (|robot| robot.joints[1].limits.reverse(), "R2, joint beta: the limits are the wrong way"),
        (|robot| robot.joints[0].speed = 0.0, "R2, joint alpha: the speed is 0"),
        (|robot| robot.joints[0].speed = f64::NAN, "the speed is NaN"),
        (|robot| robot.joints[1].park = 7.0, "joint beta: the parked value 401.07"),
        (|robot| robot.joints[1].lag = -1.0, "the lag is negative"),
        (|robot| robot.tip.y = f64::INFINITY, "the tip of robot R2 is infinite"),
        (|robot| (robot.mount.x, robot.joints[0].mount.x) = (1e30, 1e30), "past the limit"),
    ];
    for (fault, words) in faults {
        let (mut list, mut scene) = (grid_of(&sdss_model(2.0), 3, 22.4), Scene::new(0.0).unwrap());
        fault(&mut list[2]);
        assert_says(scene.add_robots(list), words);
        assert!(scene.bodies().is_empty());
    }
}

#[test]
fn a_faulty_configuration_poses_nothing() {
    let (mut scene, robots) = scene_with(grid_of(&sdss_model(2.0), 2, 22.4));
    let before = scene.poses().to_vec();
    assert_says(scene.set_joints(&robots, &[1.0, 1.0, 1.0, -0.1]), "robot R1, joint beta");
    assert_says(scene.set_joints(&robots, &[1.0, f64::NAN, 1.0, 1.0]), "beta: the value is NaN");
    assert_says(scene.set_joints(&robots, &[1.0; 3]), "have 4 joints, but the list has 3");
    assert_says(scene.set_robot_joints(&robots, 2, &[1.0; 2]), "no robot 2");
    assert_says(scene.set_robot_joints(&robots, 1, &[1.0; 3]), "R1 has 2 joints");
    let two = [1.0, 1.0, 1.0, 1.0, 7.0, 1.0, 1.0, 1.0];
    assert_says(robots.batch(&two, &mut Vec::new()), "configuration 1: robot R0, joint alpha");
    assert_eq!(scene.poses(), before);

    scene.set_pose(1, Pose::new(1.0, 0.0, 0.0)).unwrap();
    assert_says(scene.joints(&robots, &mut [0.0; 4]), "R0 beta was posed off its joint");
    let (mut other, _) = scene_with(grid_of(&desi_model(), 2, 10.4));
    assert_says(other.set_joints(&robots, &[1.0; 4]), "the robots are of another scene");
}

#[test]
fn a_faulty_route_changes_no_path() {
    let (_, robots) = scene_with(miradas_robots());
    let faults: [(&[f64], &str); 6] = [
        (&[0.0, 0.0, 110.0, 1.0, 0.0, 113.01], "robot A3, waypoint 1: joint slide: it takes 3.01"),
        (&[0.0, 0.0, 110.0, 90.0, 0.5, 110.0], "joint turn: the value 28.6"),
        (&[1.0, 0.0, 110.0], "starts at time 0"),
        (&[0.0, 0.0, 110.0, 0.0, 0.0, 110.0], "times must increase"),
        (&[0.0, 0.0, 110.0, f64::NAN, 0.0, 110.0], "the time is NaN"),
        (&[0.0, 0.0], "has 2 numbers"),
    ];
    let mut movement = Movement::new();
    for (route, words) in faults {
        let mut routes = [&[0.0, 0.0, 110.0, 1.0, 0.0, 113.0][..]; 12];
        routes[3] = route;
        assert_says(movement.set_routes(&robots, &routes), words);
        assert_eq!(movement.bodies().count(), 0);
    }
    assert_says(movement.set_routes(&robots, &[[0.0; 0]; 11]), "12 robots, but 11 routes");
}

#[test]
fn only_two_joints_are_solved() {
    let (_, robots) = scene_with(vec![random_robot(&mut Random(1), "long", &[Turn; 3])]);
    assert_says(robots.solve(0, Point::default()), "only robots of two joints");
    assert_says(robots.reach(&[Point::default()]), "robot long has 3");
    assert_says(robots.reach(&[Point::new(f64::NAN, 0.0)]), "target 0 is NaN");
}
