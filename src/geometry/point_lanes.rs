//! Points and frames, eight at a time.

use super::Point;
use super::simd::{LANES, Lanes, Real, Row, Simd};
use crate::limits::MIN_COORDINATE;

/// A point in each lane.
#[derive(Clone, Copy)]
pub(crate) struct Points<L> {
    pub x: L,
    pub y: L,
}

impl<L: Real> Points<L> {
    #[inline(always)]
    pub fn splat<S: Simd<Lanes = L>>(simd: S, point: Point) -> Self {
        Points { x: simd.splat(point.x), y: simd.splat(point.y) }
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        Points { x: self.x + other.x, y: self.y + other.y }
    }

    #[inline(always)]
    pub fn minus(self, other: Self) -> Self {
        Points { x: self.x - other.x, y: self.y - other.y }
    }

    #[inline(always)]
    pub fn times(self, factor: L) -> Self {
        Points { x: self.x * factor, y: self.y * factor }
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> L {
        self.x * other.x + self.y * other.y
    }

    #[inline(always)]
    pub fn cross(self, other: Self) -> L {
        self.x * other.y - self.y * other.x
    }
}

/// The same in fewer operations, which round differently from set to set, and so may only cull.
impl<L: Lanes> Points<L> {
    #[inline(always)]
    pub fn rough_dot(self, other: Self) -> L {
        self.x.rough_mul_add(other.x, self.y * other.y)
    }

    /// `vector`, turned by the angle of this unit vector.
    #[inline(always)]
    pub fn rough_turn(self, vector: Self) -> Self {
        Points {
            x: self.y.rough_neg_mul_add(vector.y, self.x * vector.x),
            y: self.y.rough_mul_add(vector.x, self.x * vector.y),
        }
    }

    /// The parts of `vector` along this unit vector and across it.
    #[inline(always)]
    pub fn rough_turn_back(self, vector: Self) -> Self {
        Points {
            x: self.rough_dot(vector),
            y: self.y.rough_neg_mul_add(vector.x, self.x * vector.y),
        }
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Points { x: self.x.abs(), y: self.y.abs() }
    }
}

/// A frame in each lane. The operations round exactly as those of [`Frame`](super::Frame) do.
#[derive(Clone, Copy)]
pub(crate) struct Frames<L> {
    pub origin: Points<L>,
    pub axis: Points<L>,
}

impl<L: Real> Frames<L> {
    #[inline(always)]
    pub fn turn(self, vector: Points<L>) -> Points<L> {
        let Points { x: cos, y: sin } = self.axis;
        Points { x: cos * vector.x - sin * vector.y, y: sin * vector.x + cos * vector.y }
    }

    #[inline(always)]
    pub fn apply(self, point: Points<L>) -> Points<L> {
        self.turn(point).plus(self.origin)
    }

    #[inline(always)]
    pub fn place(self, point: Points<L>) -> Points<L> {
        let Points { x, y } = self.apply(point);
        let (tiny, zero) = (x.like(MIN_COORDINATE), x.like(0.0));
        Points { x: x.abs().if_below(tiny, zero, x), y: y.abs().if_below(tiny, zero, y) }
    }
}

/// Eight points in memory. Aligning them would gain little, and slow the making of shapes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PointRows {
    pub x: Row,
    pub y: Row,
}

impl PointRows {
    #[inline(always)]
    pub fn get(&self, lane: usize) -> Point {
        Point::new(self.x[lane % LANES], self.y[lane % LANES])
    }

    #[inline(always)]
    pub fn set(&mut self, lane: usize, point: Point) {
        let lane = lane % LANES;
        (self.x[lane], self.y[lane]) = (point.x, point.y);
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> Points<S::Lanes> {
        Points { x: simd.load(&self.x), y: simd.load(&self.y) }
    }

    #[inline(always)]
    pub fn of<L: Lanes>(points: Points<L>) -> Self {
        PointRows { x: points.x.row(), y: points.y.row() }
    }
}

impl From<Point> for PointRows {
    #[inline(always)]
    fn from(point: Point) -> Self {
        PointRows { x: [point.x; LANES], y: [point.y; LANES] }
    }
}
