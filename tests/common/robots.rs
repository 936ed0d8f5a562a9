//! Robots like those of three instruments, seeded ones, and kinematics worked out apart from the
//! library.

use std::f64::consts::{PI, TAU};

use gpci::{BodyPair, Joint, JointKind, Point, Pose, Robot, Robots, Scene, Shape};

use super::instruments::{ARM, PHI, THETA, desi_grid};
use super::random::Random;
use super::shapes::shape;

pub fn turn(name: &str, limits: [f64; 2], speed: f64, park: f64) -> Joint {
    let radians = f64::to_radians;
    Joint::new(name, JointKind::Turn, limits.map(radians), radians(speed), radians(park))
}

pub fn sdss_model(margin: f64) -> Robot {
    let mut alpha = turn("alpha", [0.0, 360.0], 12.0, 10.0);
    let mut beta = turn("beta", [0.0, 360.0], 12.0, 170.0);
    (alpha.mount.angle, beta.mount.x, beta.margin) = (-PI / 2.0, 7.4, margin);
    beta.shape = Some(shape("LINESTRING (0 0, 14.727625158 0)"));
    Robot::new("sdss", vec![alpha, beta], Point::new(15.0, 0.0))
}

pub fn desi_model() -> Robot {
    let mut theta = turn("theta", [-190.0, 190.0], 176.0, 0.0);
    let mut phi = turn("phi", [-10.0, 190.0], 176.0, 170.0);
    (theta.shape, theta.category, theta.mask) = (Some(shape(THETA)), 2, 4);
    (phi.shape, phi.category, phi.mount.x) = (Some(shape(PHI)), 4, 3.0);
    Robot::new("desi", vec![theta, phi], Point::new(3.0, 0.0))
}

pub fn miradas_robots() -> Vec<Robot> {
    let mut slide = Joint::new("slide", JointKind::Slide, [110.0, 260.0], 3.0, 110.0);
    slide.shape = Some(Shape::polygon(&ARM.map(Point::from)).unwrap());
    let model =
        Robot::new("", vec![turn("turn", [-25.0, 25.0], 1.0, 0.0), slide], Point::default());
    let arm = |arm: u32| {
        let bearing = TAU * f64::from(arm) / 12.0;
        let mount = Pose::new(260.0 * bearing.cos(), 260.0 * bearing.sin(), bearing + PI);
        model.copy_at(&format!("A{arm}"), mount).unwrap()
    };
    (0..12).map(arm).collect()
}

/// Copies of a model on a hexagonal grid.
pub fn grid_of(model: &Robot, count: usize, pitch: f64) -> Vec<Robot> {
    let copy = |(index, centre): (usize, Point)| {
        let Point { x, y } = centre * (pitch / 10.4);
        model.copy_at(&format!("R{index}"), Pose::new(x, y, 0.0)).unwrap()
    };
    desi_grid(count).into_iter().enumerate().map(copy).collect()
}

pub fn scene_with(robots: Vec<Robot>) -> (Scene, Robots) {
    let mut scene = Scene::new(0.0).unwrap();
    let robots = scene.add_robots(robots).unwrap();
    (scene, robots)
}

/// A robot with these joints, and any mounts, limits and tip.
pub fn random_robot(random: &mut Random, name: &str, kinds: &[JointKind]) -> Robot {
    let pose = |random: &mut Random, size: f64| {
        Pose::new(
            random.between(-size, size),
            random.between(-size, size),
            random.between(-4.0, 4.0),
        )
    };
    let joint = |(index, &kind): (usize, &JointKind)| {
        let low = random.between(-8.0, 2.0);
        let high = low + random.between(0.5, 14.0);
        let (speed, park) = (random.between(1.0, 3.0), random.between(low, high));
        let mut joint = Joint::new(format!("j{index}"), kind, [low, high], speed, park);
        joint.mount = pose(random, 5.0);
        joint
    };
    let joints = kinds.iter().enumerate().map(joint).collect();
    let tip = Point::new(random.between(-6.0, 6.0), random.between(-6.0, 6.0));
    let mut robot = Robot::new(name, joints, tip);
    let distance = random.pick(&[0.0, 20.0, 400.0]);
    robot.mount = pose(random, distance);
    robot
}

/// The pose in the scene of each of a robot's bodies.
pub fn body_poses(robot: &Robot, values: &[f64]) -> Vec<Pose> {
    let mut pose = robot.mount;
    let next = |(joint, &value): (&Joint, &f64)| {
        pose = compose(pose, joint.mount);
        pose = match joint.kind {
            JointKind::Turn => compose(pose, Pose::new(0.0, 0.0, value)),
            JointKind::Slide => compose(pose, Pose::new(value, 0.0, 0.0)),
        };
        pose
    };
    robot.joints.iter().zip(values).map(next).collect()
}

pub fn tip_of(robot: &Robot, values: &[f64]) -> Point {
    let last = *body_poses(robot, values).last().unwrap();
    let Pose { x, y, .. } = compose(last, Pose::new(robot.tip.x, robot.tip.y, 0.0));
    Point::new(x, y)
}

fn compose(outer: Pose, inner: Pose) -> Pose {
    let (sin, cos) = outer.angle.sin_cos();
    let (x, y) = (cos * inner.x - sin * inner.y, sin * inner.x + cos * inner.y);
    Pose::new(outer.x + x, outer.y + y, outer.angle + inner.angle)
}

pub fn random_values(random: &mut Random, robot: &Robot) -> Vec<f64> {
    robot.joints.iter().map(|joint| random.between(joint.limits[0], joint.limits[1])).collect()
}

/// Each robot in turn takes the first of its random values that leaves it `room` from everything, or
/// stays parked.
pub fn clear_configuration(
    random: &mut Random,
    scene: &Scene,
    robots: &Robots,
    room: f64,
) -> Vec<f64> {
    let (mut padded, mut all) = (scene.clone(), robots.parked().unwrap());
    for body in 0..scene.bodies().len() as u32 {
        padded.set_margin(body, scene.bodies()[body as usize].margin() + room / 2.0).unwrap();
    }
    padded.set_joints(robots, &all).unwrap();
    for (number, robot) in (0..).zip(robots.iter()) {
        let own = robots.values_of(number).unwrap();
        let first = robots.bodies().start + own.start as u32;
        for _ in 0..50 {
            let values = random_values(random, robot);
            padded.set_robot_joints(robots, number, &values).unwrap();
            if !padded.would_collide(first, padded.poses()[first as usize]).unwrap() {
                all[own.clone()].copy_from_slice(&values);
                break;
            }
        }
        padded.set_robot_joints(robots, number, &all[own]).unwrap();
    }
    all
}

/// A route's values at `time`.
pub fn values_at(route: &[f64], joints: usize, time: f64) -> Vec<f64> {
    let rows: Vec<&[f64]> = route.chunks(1 + joints).collect();
    let Some(next) = rows.iter().position(|row| row[0] > time) else {
        return rows[rows.len() - 1][1..].to_vec();
    };
    let (from, to) = (rows[next.max(1) - 1], rows[next]);
    let share = if next == 0 { 0.0 } else { (time - from[0]) / (to[0] - from[0]) };
    let blend = |joint: usize| {
        let (from, to) = (from[joint], to[joint]);
        (from + (to - from) * share).clamp(from.min(to), from.max(to))
    };
    (1..=joints).map(blend).collect()
}

pub fn collisions(scene: &mut Scene) -> Vec<BodyPair> {
    let mut pairs = Vec::new();
    scene.collisions(&mut pairs).unwrap();
    pairs
}
