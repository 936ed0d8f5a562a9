//! A scene of robots answers as the same bodies placed by hand.

use gpci::JointKind::{Slide, Turn};
use gpci::{Point, Pose, Robot, Scene, Shape};

use crate::common::random::Random;
use crate::common::robots::*;
use crate::common::rounds;
use crate::common::shapes::shape;

/// Chains of one to four joints, crowded together.
pub fn crowd(random: &mut Random, count: usize, size: f64) -> Vec<Robot> {
    let shapes = ["POLYGON ((0 -1, 4 0, 0 1, 1 0))", "LINESTRING (0 0, 3 0, 3 1)", "POINT (2 0)"];
    let robot = |index: usize| {
        let kinds: Vec<_> = (0..=random.below(4)).map(|_| random.pick(&[Turn, Slide])).collect();
        let mut robot = random_robot(random, &format!("r{index}"), &kinds);
        robot.mount = Pose::new(random.between(-size, size), random.between(-size, size), 1.0);
        for joint in &mut robot.joints {
            joint.shape = random.chance(0.8).then(|| shape(random.pick(&shapes)));
            joint.margin = random.pick(&[0.0, 0.3]);
            (joint.category, joint.mask) = (random.pick(&[1, 2]), random.pick(&[1, 3, 3]));
        }
        robot
    };
    (0..count).map(robot).collect()
}

/// Loose bodies with no parents and no mounts.
pub fn by_hand(robots: &[Robot], configuration: &[f64]) -> Scene {
    let (mut scene, mut values) = (Scene::new(0.0).unwrap(), configuration);
    for (group, robot) in (0..).zip(robots) {
        let own = values.split_off(..robot.joints.len()).unwrap();
        for (joint, pose) in robot.joints.iter().zip(body_poses(robot, own)) {
            let outline = joint.shape.clone().unwrap_or(Shape::empty().unwrap());
            let body = scene.add_body(&outline).unwrap();
            scene.set_pose(body, pose).unwrap();
            scene.set_margin(body, joint.margin).unwrap();
            scene.set_filter(body, joint.category, joint.mask).unwrap();
            scene.set_group(body, Some(group)).unwrap();
        }
    }
    scene
}

#[test]
fn robots_answer_as_bodies_placed_by_hand() {
    let mut colliding = 0;
    for seed in rounds(60) {
        let mut random = Random(seed);
        let (mut scene, robots) = scene_with(crowd(&mut random, 8, 15.0));
        assert_eq!(
            collisions(&mut scene),
            collisions(&mut by_hand(&robots, &robots.parked().unwrap()))
        );

        let (mut all, mut expected) = (Vec::new(), Vec::new());
        for _ in 0..5 {
            let each: Vec<_> =
                robots.iter().map(|robot| random_values(&mut random, robot)).collect();
            let (values, mut read) = (each.concat(), robots.parked().unwrap());
            if random.chance(0.5) {
                scene.set_joints(&robots, &values).unwrap();
            } else {
                for (robot, own) in (0..).zip(&each) {
                    scene.set_robot_joints(&robots, robot, own).unwrap();
                }
            }
            scene.joints(&robots, &mut read).unwrap();
            assert_eq!(read, values);

            let (mut loose, mut tips) = (by_hand(&robots, &values), [Point::default(); 8]);
            assert_eq!(collisions(&mut scene), collisions(&mut loose));
            let gaps = [&mut scene, &mut loose].map(|it| it.clearance().unwrap().unwrap().gap);
            assert!((gaps[0] - gaps[1]).abs() < 1e-12);
            scene.tips(&robots, &mut tips).unwrap();
            for ((robot, own), tip) in robots.iter().zip(&each).zip(tips) {
                assert!((tip_of(robot, own) - tip).length() < 1e-12);
            }
            all.extend(values);
            expected.push(loose.collides().unwrap());
        }
        let (mut poses, mut answers) = (Vec::new(), [true; 5]);
        scene.collides_batch(robots.batch(&all, &mut poses).unwrap(), &mut answers).unwrap();
        assert_eq!(answers[..], expected);
        colliding += expected.iter().filter(|collides| **collides).count();
    }
    assert!(colliding > 30 && colliding < 270 * rounds(1).end as usize, "{colliding}");
}

#[test]
fn no_other_body_falls_into_a_robot_s_group() {
    let (post, mut scene) = (shape("POINT (0 0)"), Scene::new(0.0).unwrap());
    for group in [0, 1, u32::MAX - 1] {
        let body = scene.add_body(&post).unwrap();
        scene.set_group(body, Some(group)).unwrap();
    }
    let first = scene.add_robots(grid_of(&desi_model(), 1, 1.0)).unwrap();
    let second = scene.add_robots(grid_of(&desi_model(), 1, 1.0)).unwrap();
    let mut groups: Vec<_> = scene.bodies().iter().map(|body| body.group().unwrap()).collect();
    groups.dedup();
    groups.sort();
    groups.dedup();
    assert_eq!(groups.len(), 5);
    assert_eq!((first.bodies(), second.bodies()), (3..5, 5..7));
    assert_eq!((first.owner(4), first.owner(5), first.owner(2)), (Some((0, 1)), None, None));
    assert_eq!(format!("{}, {}", first.body_name(4), first.body_name(0)), "R0 phi, body 0");
    assert_eq!((first.find("R0"), first.find("R1")), (Some(0), None));
}
