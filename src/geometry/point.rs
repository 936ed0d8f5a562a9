//! Points, which also serve as vectors, and intervals.

use std::fmt::Display;
use std::ops::{Add, Mul, Neg, Sub};

use crate::Result;
use crate::limits::{MIN_COORDINATE, check_number};

/// A point or a vector of the plane, in the caller's unit of length.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    /// To the right.
    pub x: f64,
    /// Upwards.
    pub y: f64,
}

/// A closed range of a parameter or of time.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Interval {
    /// The first value in the range.
    pub start: f64,
    /// The last value in the range, never less than `start`.
    pub end: f64,
}

impl Point {
    pub(crate) const ZERO: Point = Point::new(0.0, 0.0);

    /// The point (x, y).
    #[inline(always)]
    pub const fn new(x: f64, y: f64) -> Self {
        Point { x, y }
    }

    /// The scalar product.
    #[inline(always)]
    pub fn dot(self, other: Point) -> f64 {
        self.x * other.x + self.y * other.y
    }

    /// The cross product: positive when `other` lies counter-clockwise of this vector.
    #[inline(always)]
    pub fn cross(self, other: Point) -> f64 {
        self.x * other.y - self.y * other.x
    }

    /// The distance from the origin.
    #[inline(always)]
    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// A quarter turn counter-clockwise.
    #[inline(always)]
    pub(crate) fn perp(self) -> Point {
        Point::new(-self.y, self.x)
    }

    /// The unit vector in this direction, if there is one.
    #[inline(always)]
    pub(crate) fn unit(self) -> Option<Point> {
        let length = self.length();
        (length > 1e-140).then(|| Point::new(self.x / length, self.y / length))
    }

    /// The size of the larger coordinate.
    #[inline(always)]
    pub(crate) fn magnitude(self) -> f64 {
        larger(self.x.abs(), self.y.abs())
    }

    /// The order of the sweep: by x, then by y.
    #[inline(always)]
    pub(crate) fn precedes(self, other: Point) -> bool {
        (self.x < other.x) | ((self.x == other.x) & (self.y < other.y))
    }

    /// With tiny coordinates, and −0, replaced by 0.
    #[inline(always)]
    pub(crate) fn flushed(self) -> Point {
        let flush = |value: f64| if value.abs() < MIN_COORDINATE { 0.0 } else { value };
        Point::new(flush(self.x), flush(self.y))
    }

    /// The point as the library reads it, or why it is refused.
    #[inline]
    pub(crate) fn checked(self, what: impl Display) -> Result<Point> {
        check_number(self.x, &what)?;
        check_number(self.y, &what)?;
        Ok(self.flushed())
    }
}

/// `f64::min` in one instruction, for values that are not NaN.
#[inline(always)]
pub(crate) fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// `f64::max` in one instruction, for values that are not NaN.
#[inline(always)]
pub(crate) fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

impl From<(f64, f64)> for Point {
    fn from((x, y): (f64, f64)) -> Self {
        Point { x, y }
    }
}

impl From<[f64; 2]> for Point {
    fn from([x, y]: [f64; 2]) -> Self {
        Point { x, y }
    }
}

impl Add for Point {
    type Output = Point;
    #[inline(always)]
    fn add(self, other: Point) -> Point {
        Point::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;
    #[inline(always)]
    fn sub(self, other: Point) -> Point {
        Point::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Point;
    #[inline(always)]
    fn mul(self, factor: f64) -> Point {
        Point::new(self.x * factor, self.y * factor)
    }
}

impl Neg for Point {
    type Output = Point;
    #[inline(always)]
    fn neg(self) -> Point {
        Point::new(-self.x, -self.y)
    }
}
