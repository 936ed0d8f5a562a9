//! Where a robot's two links are: at one instant in doubles, or at eight of a leg in singles.

use std::f64::consts::TAU;

use super::floats::{Floats, Single, Vectors, single};
use crate::geometry::simd::LANES;
use crate::geometry::{Frame, Point, larger};
use crate::{JointKind, Pose, Robot};

/// The values of a robot's joints.
pub(super) type Values = [f64; 2];

/// A straight move of the joints, over one step of time or a part of it.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Leg {
    pub from: Values,
    pub to: Values,
}

impl Leg {
    #[inline(always)]
    pub fn at(self, share: f64) -> Values {
        let Leg { from, to } = self;
        [from[0] + (to[0] - from[0]) * share, from[1] + (to[1] - from[1]) * share]
    }

    #[inline(always)]
    pub fn change(self) -> Values {
        [self.to[0] - self.from[0], self.to[1] - self.from[1]]
    }
}

/// A frame at eight instants.
#[derive(Clone, Copy, Default)]
pub(super) struct Stances {
    pub origin: Vectors,
    pub axis: Vectors,
}

/// A robot's chain. One of a single joint has a dead second one.
#[derive(Clone, Copy)]
pub(super) struct Linkage {
    pub kinds: [JointKind; 2],
    pub limits: [[f64; 2]; 2],
    pub speeds: [f64; 2],
    pub mounts: [Pose; 2],
    /// For each joint, 1 if it turns and 0 if it slides.
    pub turns: [f64; 2],
    /// For each joint, how a unit of its value shifts its body in the frame before it.
    rails: [Single; 2],
}

impl Linkage {
    pub fn new(robot: &Robot, limits: &[[f64; 2]]) -> Self {
        let (first, second) = (&robot.joints[0], robot.joints.get(1));
        let kinds = [first.kind, second.map_or(JointKind::Turn, |joint| joint.kind)];
        let mounts = [robot.body_mount(0), second.map_or(Pose::default(), |joint| joint.mount)];
        let turns = kinds.map(|kind| f64::from(kind == JointKind::Turn));
        Linkage {
            kinds,
            limits: [limits[0], limits.get(1).copied().unwrap_or_default()],
            speeds: [first.speed, second.map_or(1.0, |joint| joint.speed)],
            mounts,
            turns,
            rails: [0, 1].map(|j| single(Frame::from(mounts[j]).axis * (1.0 - turns[j]))),
        }
    }

    /// What positions in singles are measured from.
    pub fn origin(&self) -> Point {
        self.mounts[0].position()
    }

    /// The origin of a joint's body in the frame before it, at each of its limits.
    pub fn rail(&self, joint: usize) -> [Point; 2] {
        let mount = Frame::from(self.mounts[joint]);
        self.limits[joint].map(|value| mount.apply(self.kinds[joint].pose(value).position()))
    }

    /// The furthest that the second link's origin gets from the first's.
    pub fn upper_length(&self) -> f64 {
        let [start, end] = self.rail(1);
        larger(start.length(), end.length())
    }

    /// A link's frame in the scene.
    pub fn frame(&self, link: usize, values: Values) -> Frame {
        let own = |joint: usize| {
            let mount = self.mounts[joint];
            match self.kinds[joint] {
                JointKind::Turn => {
                    Frame::from(Pose { angle: mount.angle + values[joint], ..mount })
                }
                JointKind::Slide => {
                    let Frame { origin, axis } = Frame::from(mount);
                    Frame { origin: origin + axis * values[joint], axis }
                }
            }
        };
        if link == 0 { own(0) } else { own(0).then(own(1)) }
    }

    /// Both links at eight even instants of a leg, its ends among them.
    #[inline(always)]
    pub fn stances(&self, leg: Leg) -> [Stances; 2] {
        let (from, change, turns) = (leg.from, leg.change(), self.turns);
        let first = [self.mounts[0].angle + turns[0] * from[0], turns[0] * change[0]];
        let second =
            [first[0] + self.mounts[1].angle + turns[1] * from[1], first[1] + turns[1] * change[1]];
        let values = [Floats::ramp(from[0], change[0]), Floats::ramp(from[1], change[1])];
        let angles = [
            Floats::ramp(wrapped(first[0]), first[1]),
            Floats::ramp(wrapped(second[0]), second[1]),
        ];
        self.placed(values, angles)
    }

    /// Both links at one value of the first joint and eight of the second.
    #[inline(always)]
    pub fn fan(&self, first: f64, seconds: [f64; LANES]) -> [Stances; 2] {
        let upper = self.mounts[0].angle + self.turns[0] * first;
        let (mut values, mut angles) = (Floats::default(), Floats::default());
        for (lane, second) in seconds.into_iter().enumerate() {
            values.0[lane] = second as f32;
            angles.0[lane] = wrapped(upper + self.mounts[1].angle + self.turns[1] * second) as f32;
        }
        self.placed(
            [Floats::splat(first as f32), values],
            [Floats::splat(wrapped(upper) as f32), angles],
        )
    }

    /// From the joints' values, and the links' angles in the scene.
    #[inline(always)]
    fn placed(&self, values: [Floats; 2], angles: [Floats; 2]) -> [Stances; 2] {
        let upper = Stances {
            origin: Vectors::splat(self.rails[0]).times(values[0]),
            axis: angles[0].directions(),
        };
        let elbow = Vectors::splat(single(self.mounts[1].position()))
            .plus(Vectors::splat(self.rails[1]).times(values[1]));
        [
            upper,
            Stances {
                origin: upper.origin.plus(upper.axis.turn(elbow)),
                axis: angles[1].directions(),
            },
        ]
    }
}

/// The same direction within half a turn of 0, where a single keeps most digits.
#[inline(always)]
fn wrapped(angle: f64) -> f64 {
    const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;
    angle - ((angle * (1.0 / TAU) + ROUNDER) - ROUNDER) * TAU
}
