//! Poses, and the rigid motions that they stand for.

use std::fmt::Display;

use super::simd::Simd;
use super::trig::sin_cos;
use super::{Frames, Point, Points};
use crate::Result;
use crate::limits::{MAX_COORDINATE, check_number};

/// Where a body is: its shape is turned about its origin by `angle`, then moved by (x, y).
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pose {
    /// The shift to the right, in the scene's unit of length.
    pub x: f64,
    /// The shift upwards, in the scene's unit of length.
    pub y: f64,
    /// The turn in radians, counter-clockwise.
    pub angle: f64,
}

impl Pose {
    /// The pose (x, y, angle).
    #[inline]
    pub const fn new(x: f64, y: f64, angle: f64) -> Self {
        Pose { x, y, angle }
    }

    /// Where this pose puts `point`, to the bit as a scene does for a body with no parent or mount.
    pub fn place(self, point: Point) -> Point {
        Frame::from(self).place(point)
    }

    #[inline(always)]
    pub(crate) fn position(self) -> Point {
        Point::new(self.x, self.y)
    }

    /// This pose with `share` of `change` added to each part.
    #[inline(always)]
    pub(crate) fn plus(self, change: Pose, share: f64) -> Pose {
        Pose::new(
            self.x + change.x * share,
            self.y + change.y * share,
            self.angle + change.angle * share,
        )
    }

    #[inline(always)]
    pub(crate) fn is_valid(self) -> bool {
        let fits = |value: f64| value.abs() <= MAX_COORDINATE;
        fits(self.x) & fits(self.y) & fits(self.angle)
    }

    pub(crate) fn checked(self, what: impl Display) -> Result<Pose> {
        check_number(self.x, format_args!("x of {what}"))?;
        check_number(self.y, format_args!("y of {what}"))?;
        check_number(self.angle, format_args!("the angle of {what}"))?;
        Ok(self)
    }
}

/// A pose with its sine and cosine worked out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Frame {
    pub origin: Point,
    /// The direction of the frame's x axis: (cos, sin).
    pub axis: Point,
}

impl From<Pose> for Frame {
    #[inline(always)]
    fn from(pose: Pose) -> Self {
        let (sin, cos) = sin_cos(pose.angle);
        Frame { origin: pose.position(), axis: Point::new(cos, sin) }
    }
}

impl Frame {
    pub const IDENTITY: Frame = Frame { origin: Point::ZERO, axis: Point::new(1.0, 0.0) };

    #[inline(always)]
    pub fn turn(self, vector: Point) -> Point {
        let Point { x: cos, y: sin } = self.axis;
        Point::new(cos * vector.x - sin * vector.y, sin * vector.x + cos * vector.y)
    }

    #[inline(always)]
    pub fn turn_back(self, vector: Point) -> Point {
        Point::new(self.axis.dot(vector), self.axis.cross(vector))
    }

    #[inline(always)]
    pub fn apply(self, point: Point) -> Point {
        self.turn(point) + self.origin
    }

    #[inline(always)]
    pub fn to_local(self, point: Point) -> Point {
        self.turn_back(point - self.origin)
    }

    /// The placed vertex: the doubles on which every exact answer is defined.
    #[inline(always)]
    pub fn place(self, point: Point) -> Point {
        self.apply(point).flushed()
    }

    /// The frame of a child that has the frame `inner` within this one.
    #[inline(always)]
    pub fn then(self, inner: Frame) -> Frame {
        Frame { origin: self.apply(inner.origin), axis: self.turn(inner.axis) }
    }

    /// `other` as seen from this frame.
    #[inline(always)]
    pub fn view(self, other: Frame) -> Frame {
        Frame { origin: self.to_local(other.origin), axis: self.turn_back(other.axis) }
    }

    #[inline(always)]
    pub fn splat<S: Simd>(self, simd: S) -> Frames<S::Lanes> {
        Frames { origin: Points::splat(simd, self.origin), axis: Points::splat(simd, self.axis) }
    }
}
