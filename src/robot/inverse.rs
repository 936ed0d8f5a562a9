//! Inverse kinematics of two joints.
//!
//! The first joint leaves one measure of the tip as it is: its distance from the axis, or its height
//! over the rail. That measure fixes the second joint, in up to two hands, and the first joint then
//! carries the tip to the target. Where a value is ill-conditioned, rounding can push it past a limit
//! that it really meets. So each joint is also held at its limits, and the other solved alone.
//! A candidate counts only if it puts the tip on the target, to rounding.

use std::f64::consts::TAU;

use libm::atan2;

use super::description::{Joint, JointKind, Robot};
use crate::error::{invalid, over_limit};
use crate::geometry::{Frame, Point, Segment, larger};
use crate::memory::TryGrow;
use crate::{Pose, Result};

/// Each whole turn between a joint's limits is another solution.
const MOST_TURNS: f64 = 64.0;

/// A robot of two joints, prepared for solving. Its own frame is the first joint's mount.
pub(super) struct Linkage {
    base: Frame,
    elbow: Frame,
    tip: Point,
    kinds: [JointKind; 2],
    limits: [[f64; 2]; 2],
    /// The parked value and the limits of the first joint, with its body's frame at each.
    held_first: [(f64, Frame); 3],
    /// Those of the second joint, with the tip in the first body's frame at each.
    held_second: [(f64, Point); 3],
    /// The tip is never further from the first body's origin.
    length: f64,
    /// How far rounding can put the tip from where it should be.
    tolerance: f64,
}

fn frame(kind: JointKind, value: f64) -> Frame {
    Frame::from(kind.pose(value))
}

/// The value that carries `point` nearest to `goal`, if its path passes within `tolerance` of it.
fn carrying(kind: JointKind, point: Point, goal: Point, tolerance: f64) -> Option<f64> {
    match kind {
        JointKind::Turn => ((point.length() - goal.length()).abs() <= tolerance)
            .then(|| atan2(point.cross(goal), point.dot(goal))),
        JointKind::Slide => ((point.y - goal.y).abs() <= tolerance).then_some(goal.x - point.x),
    }
}

/// The other side of a right triangle, or 0 if there is none. It keeps its digits near 0.
fn other_side(hypotenuse: f64, side: f64) -> f64 {
    (larger(hypotenuse - side.abs(), 0.0) * (hypotenuse + side.abs())).sqrt()
}

impl Linkage {
    pub fn new(robot: &Robot) -> Result<Self> {
        let [first, second] = &robot.joints[..] else {
            return Err(invalid!(
                "only robots of two joints are solved for a target, and robot {} has {}",
                robot.name,
                robot.joints.len()
            ));
        };
        let (mount, elbow, tip) = (robot.body_mount(0), Frame::from(second.mount), robot.tip);
        // The robot's mount and the first joint's may cancel, but their rounding does not.
        let mut angle =
            robot.mount.angle.abs() + first.mount.angle.abs() + second.mount.angle.abs();
        let mut travel = [0.0; 2];
        for (index, joint) in [first, second].into_iter().enumerate() {
            let [low, high] = joint.limits;
            if joint.kind == JointKind::Slide {
                travel[index] = larger(low.abs(), high.abs());
                continue;
            }
            if high - low > MOST_TURNS * TAU {
                let error = over_limit!("its range is past the limit of 64 turns for solving");
                return Err(robot.blame(index, error));
            }
            angle += larger(low.abs(), high.abs());
        }
        let length = elbow.origin.length() + tip.length() + travel[1];
        let lever = first.mount.position().length() + length + travel[0];
        let size = robot.mount.position().length() + lever * (4.0 + angle);
        let held = |joint: &Joint| [joint.park, joint.limits[0], joint.limits[1]];
        Ok(Linkage {
            base: Frame::from(mount),
            elbow,
            tip,
            kinds: [first.kind, second.kind],
            limits: [first.limits, second.limits],
            held_first: held(first).map(|value| (value, frame(first.kind, value))),
            held_second: held(second)
                .map(|value| (value, elbow.apply(frame(second.kind, value).apply(tip)))),
            length,
            tolerance: 4.0 * f64::EPSILON * size,
        })
    }

    /// The tip is always within this distance of this segment of the scene.
    pub fn range(&self) -> (Segment, f64) {
        let [start, end] = self.limits[0].map(|value| {
            let Pose { x, y, .. } = self.kinds[0].pose(value);
            self.base.apply(Point::new(x, y))
        });
        (Segment::new(start, end), self.length + 4.0 * self.tolerance)
    }

    /// Fills `out` with every solution, in order.
    pub fn solve(&self, target: Point, out: &mut Vec<[f64; 2]>) -> Result<()> {
        out.clear();
        let (goal, [first, second]) = (self.base.to_local(target), self.kinds);
        for (held, body) in self.held_first {
            let goal_on_mount = self.elbow.to_local(body.to_local(goal));
            if let Some(value) = carrying(second, self.tip, goal_on_mount, self.tolerance) {
                self.add_wraps([held, value], goal, out)?;
            }
        }
        for (held, tip) in self.held_second {
            if let Some(value) = carrying(first, tip, goal, self.tolerance) {
                self.add_wraps([value, held], goal, out)?;
            }
        }
        // A tip on both axes stays where it is, so neither value follows from the other.
        if self.length <= self.tolerance {
            for ((first, _), (second, _)) in self.held_first.into_iter().zip(self.held_second) {
                self.add_wraps([first, second], goal, out)?;
            }
        }
        for hand in self.hands(goal).into_iter().filter(|hand| hand.is_finite()) {
            if let Some(value) = carrying(first, self.tip_at(hand), goal, self.tolerance) {
                self.add_wraps([value, hand], goal, out)?;
            }
        }
        out.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        Ok(())
    }

    /// The tip in the first body's frame.
    fn tip_at(&self, second: f64) -> Point {
        self.elbow.apply(frame(self.kinds[1], second).apply(self.tip))
    }

    /// The values of the second joint that come nearest to giving the tip the goal's measure.
    fn hands(&self, goal: Point) -> [f64; 2] {
        let Frame { origin: elbow, axis: rail } = self.elbow;
        let arm = self.elbow.turn(self.tip);
        match self.kinds {
            [JointKind::Turn, JointKind::Turn] => {
                // The half-angle formula, where the law of cosines loses half the digits.
                let (upper, lower, distance) = (elbow.length(), arm.length(), goal.length());
                let (short, past) =
                    (other_side(upper + lower, distance), other_side(distance, upper - lower));
                let (straight, bend) =
                    (atan2(arm.cross(elbow), arm.dot(elbow)), 2.0 * atan2(short, past));
                [straight + bend, straight - bend]
            }
            [JointKind::Turn, JointKind::Slide] => {
                let along = other_side(goal.length(), rail.cross(elbow + arm));
                [along, -along].map(|along| along - rail.dot(elbow + arm))
            }
            [JointKind::Slide, JointKind::Turn] => {
                let height = goal.y - elbow.y;
                let along = other_side(arm.length(), height);
                [along, -along]
                    .map(|along| Point::new(along, height))
                    .map(|to| atan2(arm.cross(to), arm.dot(to)))
            }
            [JointKind::Slide, JointKind::Slide] => {
                [(goal.y - (elbow.y + arm.y)) / rail.y, f64::NAN]
            }
        }
    }

    /// Adds the values, and those whole turns away, that are within the limits, new, and on target.
    fn add_wraps(&self, values: [f64; 2], goal: Point, out: &mut Vec<[f64; 2]>) -> Result<()> {
        let earlier = out.len();
        for second in self.wraps(1, values[1]) {
            let tip = self.tip_at(second);
            for first in self.wraps(0, values[0]) {
                let miss = (frame(self.kinds[0], first).apply(tip) - goal).length();
                let is_known = |known: &[f64; 2]| self.is_same(*known, [first, second]);
                if miss <= 2.0 * self.tolerance && !out[..earlier].iter().any(is_known) {
                    out.try_push([first, second])?;
                }
            }
        }
        Ok(())
    }

    /// A value that is a hair past a limit is moved onto it.
    fn wraps(&self, joint: usize, value: f64) -> impl Iterator<Item = f64> {
        let ([low, high], hair) = (self.limits[joint], self.blur(joint));
        let (least, most) = match self.kinds[joint] {
            JointKind::Turn => (((low - hair - value) / TAU).ceil(), (high + hair - value) / TAU),
            JointKind::Slide if low - hair <= value && value <= high + hair => (0.0, 0.0),
            JointKind::Slide => (0.0, -1.0),
        };
        (0..=MOST_TURNS as u32 + 1)
            .map(move |count| least + f64::from(count))
            .take_while(move |&turns| turns <= most)
            .map(move |turns| (value + turns * TAU).clamp(low, high) + 0.0)
    }

    /// At the edge of reach, rounding leaves a value this uncertain.
    fn blur(&self, joint: usize) -> f64 {
        let length = larger(self.length, self.tolerance);
        match self.kinds[joint] {
            JointKind::Turn => {
                4.0 * (self.tolerance / larger(length, f64::MIN_POSITIVE)).sqrt().min(0.1)
            }
            JointKind::Slide => 4.0 * (self.tolerance * length).sqrt(),
        }
    }

    fn is_same(&self, a: [f64; 2], b: [f64; 2]) -> bool {
        (0..2).all(|joint| (a[joint] - b[joint]).abs() <= self.blur(joint))
    }
}
