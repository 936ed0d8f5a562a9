//! From any bytes to robots: with dead joints, links of equal or no length, and limits of many turns.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use gpci::JointKind::{Slide, Turn};
use gpci::{DEFAULT_RESOLUTION, Joint, Point, Pose, Robot, Robots, Scene, Shape};

use crate::common::robots::scene_with;
use crate::common::targets::add_post;
use crate::draw::Draw;

/// On a small lattice, or anywhere near it.
pub fn point(draw: &mut Draw, unit: f64) -> Point {
    let node =
        Point::new(draw.pick(&[2.0, 1.0, 3.0, 0.0, -2.0]), draw.pick(&[0.0, 0.0, 1.0, -2.0]));
    let stray = Point::new(draw.fraction(), draw.fraction()) * 3.0;
    draw.pick(&[node, node, stray]) * unit
}

fn joint(draw: &mut Draw, name: String, unit: f64) -> Joint {
    let (kind, scale) = draw.pick(&[(Turn, 1.0), (Turn, 1.0), (Turn, 1.0), (Slide, unit)]);
    let low = draw.pick(&[0.0, -PI, -FRAC_PI_2, -0.3, -4.0]);
    let high = low + draw.pick(&[TAU, TAU, PI, 6.6, 2.0, 0.2, 13.0, 0.0]);
    let speed = scale * draw.pick(&[1.0, 1.0, 0.1, 3.0, 40.0]);
    let mut joint = Joint::new(name, kind, [low * scale, high * scale], speed, low * scale);
    joint.park = value(draw, &joint);
    let (origin, end) = (Point::default(), point(draw, unit));
    let hook = [(0.0, 0.0), (2.0, 0.0), (2.0, 1.0), (1.7, 1.0), (1.7, 0.3), (0.0, 0.3)];
    joint.shape = match draw.below(6) {
        0..=2 if end != origin => Some(Shape::polyline(&[origin, end]).unwrap()),
        3 => Some(Shape::polygon(&hook.map(|corner| Point::from(corner) * unit)).unwrap()),
        4 => None,
        _ => Some(Shape::point(end).unwrap()),
    };
    joint.margin = unit * draw.pick(&[0.3, 0.0, 0.1, 0.7]);
    (joint.category, joint.mask) = if draw.one_in(8) { (2, 1) } else { (1, u64::MAX) };
    joint
}

/// At a limit, a last bit from it, or anywhere between the two.
pub fn value(draw: &mut Draw, joint: &Joint) -> f64 {
    let [low, high] = joint.limits;
    let anywhere = draw.fraction().abs();
    let share = draw.pick(&[anywhere, anywhere, anywhere, anywhere, 0.0, 1.0, 0.5, 0.25]);
    let value = low + (high - low) * share;
    if draw.one_in(8) { draw.nudged(value) } else { value }.clamp(low, high)
}

pub fn values(draw: &mut Draw, robot: &Robot) -> Vec<f64> {
    robot.joints.iter().map(|joint| value(draw, joint)).collect()
}

/// Robots within reach of each other, each with one of these counts of joints. In one instrument of
/// four, some joints lag.
pub fn robots(draw: &mut Draw, unit: f64, joint_counts: &[usize]) -> Vec<Robot> {
    let (pitch, has_lag) = (unit * draw.pick(&[3.0, 4.0, 2.5, 6.0]), draw.one_in(4));
    let mut all: Vec<Robot> = Vec::new();
    for number in 0..2 + draw.below(3) {
        let place = Point::new((number % 2) as f64, (number / 2) as f64) * pitch;
        let (name, mount) = (format!("R{number}"), Pose::new(place.x, place.y, draw.angle()));
        if number > 0 && !draw.one_in(2) {
            all.push(all[number - 1].copy_at(&name, mount).unwrap());
            continue;
        }
        let mut joints = Vec::new();
        for index in 0..draw.pick(joint_counts) {
            let mut joint = joint(draw, format!("j{index}"), unit);
            let at = if index > 0 || draw.one_in(4) { point(draw, unit) } else { Point::default() };
            joint.mount = Pose::new(at.x, at.y, draw.angle());
            let lag = if has_lag { draw.pick(&[0.01, 0.0, 1e-7]) } else { 0.0 };
            joint.lag = if joint.kind == Slide { lag * unit } else { lag };
            joints.push(joint);
        }
        let mut robot = Robot::new(name, joints, point(draw, unit));
        (robot.mount, robot.model) = (mount, draw.pick(&["red", "blue"]).into());
        all.push(robot);
    }
    all
}

/// Robots and a few posts, at a size that suits the default resolution.
pub struct Instrument {
    pub scene: Scene,
    pub robots: Robots,
    pub unit: f64,
}

impl Instrument {
    pub fn new(draw: &mut Draw, joint_counts: &[usize]) -> Instrument {
        let unit = draw.pick(&[1.0, 1.0 / 3.0, 0.1, 20.0]);
        let (mut scene, robots) = scene_with(robots(draw, unit, joint_counts));
        for _ in 0..draw.pick(&[0, 1, 0, 2]) {
            let centre = Point::new(0.5, 2.5) * unit + point(draw, unit);
            add_post(&mut scene, centre, unit * draw.pick(&[0.3, 0.0, 1.0]));
        }
        Instrument { scene, robots, unit }
    }

    pub fn has_lag(&self) -> bool {
        self.robots.iter().flat_map(|robot| &robot.joints).any(|joint| joint.lag > 0.0)
    }

    /// Whether the gaps are too wide for the resolution and the lags to be a reason for refusal.
    pub fn is_roomy(&self, configuration: &[f64]) -> bool {
        let stray = |robot: &Robot| {
            // No mount is more than 4.3 units from the last, and no shape from its mount.
            let length = |joint: &Joint| match joint.kind {
                Turn => 4.3 * self.unit,
                Slide => 4.3 * self.unit + joint.limits[0].abs().max(joint.limits[1].abs()),
            };
            let lever = robot.joints.iter().map(length).sum::<f64>();
            let of_joint = |joint: &Joint| joint.lag * if joint.kind == Turn { lever } else { 1.0 };
            robot.joints.iter().map(of_joint).sum::<f64>()
        };
        let most = self.robots.iter().map(stray).fold(0.0, f64::max);
        self.least_gap(configuration) > 2.0 * (DEFAULT_RESOLUTION + most)
    }

    fn least_gap(&self, configuration: &[f64]) -> f64 {
        let mut scene = self.scene.clone();
        scene.set_joints(&self.robots, configuration).unwrap();
        scene.clearance().unwrap().map_or(f64::INFINITY, |least| least.gap)
    }

    /// Each robot in turn takes the first of a few values at which it hits nothing, or stays as it is
    /// in `before`.
    pub fn configuration(&self, draw: &mut Draw, before: &[f64]) -> Vec<f64> {
        let (mut scene, mut all) = (self.scene.clone(), before.to_vec());
        scene.set_joints(&self.robots, before).unwrap();
        for (number, robot) in (0..).zip(self.robots.iter()) {
            let own = self.robots.values_of(number).unwrap();
            let first = self.robots.bodies().start + own.start as u32;
            for _ in 0..draw.pick(&[4, 4, 4, 4, 4, 0]) {
                let values = values(draw, robot);
                scene.set_robot_joints(&self.robots, number, &values).unwrap();
                if !scene.would_collide(first, scene.poses()[first as usize]).unwrap() {
                    all[own.clone()].copy_from_slice(&values);
                    break;
                }
            }
            scene.set_robot_joints(&self.robots, number, &all[own]).unwrap();
        }
        all
    }
}
