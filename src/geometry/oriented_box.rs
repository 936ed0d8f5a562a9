//! Boxes at any angle. They stay tight round long arms and survive a rigid motion unchanged.

use super::simd::{LANES, Lanes, Real, Simd};
use super::{Frame, Frames, Point, PointRows, Points, Segment};
use crate::limits::MIN_COORDINATE;

/// How much a bound is widened, relative to the coordinates, before it may cull anything. It is
/// over ten times the rounding of a chain of 64 frames.
pub(crate) const CULL_SLACK: f64 = 1.0 / (1u64 << 40) as f64;

/// The room for rounding, and for flushing to 0, at coordinates of this size.
#[inline(always)]
pub(crate) fn slack<R: Real>(magnitude: R) -> R {
    magnitude * magnitude.like(CULL_SLACK) + magnitude.like(4.0 * MIN_COORDINATE)
}

/// A reach that takes in every real box, and no empty one.
pub(crate) const EVERYWHERE: f64 = 1e100;

#[derive(Clone, Copy, Debug)]
pub(crate) struct OrientedBox {
    pub centre: Point,
    /// A unit vector.
    pub axis: Point,
    /// Half the size along the axis and across it.
    pub half: Point,
}

impl OrientedBox {
    /// Its hugely negative size puts it further than [`EVERYWHERE`] from everything.
    pub const EMPTY: Self = Self::level(Point::ZERO, Point::new(-1e140, -1e140));

    #[inline(always)]
    pub const fn level(centre: Point, half: Point) -> Self {
        OrientedBox { centre, axis: Point::new(1.0, 0.0), half }
    }

    #[inline(always)]
    pub fn of_segment(segment: Segment) -> Self {
        let half = segment.vector() * 0.5;
        let axis = half.unit().unwrap_or(Point::new(1.0, 0.0));
        OrientedBox { centre: segment.start + half, axis, half: Point::new(half.length(), 0.0) }
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.half.x < 0.0
    }

    #[inline(always)]
    pub fn moved(self, frame: Frame) -> Self {
        OrientedBox {
            centre: frame.apply(self.centre),
            axis: frame.turn(self.axis),
            half: self.half,
        }
    }

    #[inline(always)]
    pub fn grown(self, by: f64) -> Self {
        OrientedBox { half: Point::new(self.half.x + by, self.half.y + by), ..self }
    }

    /// A box round both, along the mean of their axes. Turning a box widens it, so merging one after
    /// another grows without bound.
    #[inline(always)]
    pub fn merged(self, other: Self) -> Self {
        let sign = if self.axis.dot(other.axis) < 0.0 { -1.0 } else { 1.0 };
        let sum = self.axis + other.axis * sign;
        let axis = sum * (1.0 / sum.length());
        let (cos, sin) = (axis.dot(self.axis).abs(), axis.cross(self.axis).abs());
        let frame = Frame { origin: self.centre, axis };
        let half =
            |half: Point| Point::new(half.x * cos + half.y * sin, half.x * sin + half.y * cos);
        let (own, others, centre) =
            (half(self.half), half(other.half), frame.to_local(other.centre));
        let both = Segment::new(
            Segment::new(-own, centre - others).low(),
            Segment::new(own, centre + others).high(),
        );
        OrientedBox {
            centre: frame.apply((both.start + both.end) * 0.5),
            axis,
            half: both.vector() * 0.5,
        }
    }

    /// A quarter of the perimeter.
    #[inline(always)]
    pub fn size(self) -> f64 {
        self.half.x + self.half.y
    }

    #[inline(always)]
    pub fn splat<S: Simd>(self, simd: S) -> Boxes<S::Lanes> {
        Boxes {
            centre: Points::splat(simd, self.centre),
            axis: Points::splat(simd, self.axis),
            half: Points::splat(simd, self.half),
        }
    }
}

/// A box in each lane.
#[derive(Clone, Copy)]
pub(crate) struct Boxes<L> {
    pub centre: Points<L>,
    pub axis: Points<L>,
    pub half: Points<L>,
}

impl<L: Lanes> Boxes<L> {
    #[inline(always)]
    pub fn moved(self, frames: Frames<L>) -> Self {
        Boxes { centre: frames.apply(self.centre), axis: frames.turn(self.axis), half: self.half }
    }

    /// The widest gap along the four axes: at most the distance, and negative for an overlap.
    #[inline(always)]
    pub fn gap(self, other: Self) -> L {
        let ([a, b], [c, d]) = self.gaps_on_axes(other);
        a.max(b).max(c.max(d))
    }

    /// The lanes whose [`Boxes::rough_gap`] is within `reach`.
    #[inline(always)]
    pub fn within(self, other: Self, reach: L) -> u8 {
        self.rough_gap(other).not_above(reach)
    }

    /// [`Boxes::gap`] in fewer and rougher operations. The slack in the boxes of bodies far exceeds the
    /// difference.
    #[inline(always)]
    pub fn rough_gap(self, other: Self) -> L {
        let between = other.centre.minus(self.centre);
        let turn = self.axis.rough_turn_back(other.axis).abs();
        let own = self.rough_gap_on_own_axes(other, between, turn);
        own.max(other.rough_gap_on_own_axes(self, between, turn))
    }

    #[inline(always)]
    fn rough_gap_on_own_axes(self, other: Self, between: Points<L>, turn: Points<L>) -> L {
        let beyond = self.axis.rough_turn_back(between).abs().minus(self.half);
        let (Points { x, y }, Points { x: cos, y: sin }) = (other.half, turn);
        let along = x.rough_neg_mul_add(cos, y.rough_neg_mul_add(sin, beyond.x));
        along.max(x.rough_neg_mul_add(sin, y.rough_neg_mul_add(cos, beyond.y)))
    }

    /// [`Boxes::gap`] when `other` may be moved by up to `sweep`, forwards or backwards.
    #[inline(always)]
    pub fn gap_when_swept(self, other: Self, sweep: Points<L>) -> L {
        let ([a, b], [c, d]) = self.gaps_on_axes(other);
        let own = (a - self.axis.dot(sweep).abs()).max(b - self.axis.cross(sweep).abs());
        own.max((c - other.axis.dot(sweep).abs()).max(d - other.axis.cross(sweep).abs()))
    }

    #[inline(always)]
    fn gaps_on_axes(self, other: Self) -> ([L; 2], [L; 2]) {
        let between = other.centre.minus(self.centre);
        let (cos, sin) = (self.axis.dot(other.axis).abs(), self.axis.cross(other.axis).abs());
        (
            self.gaps_on_own_axes(other, between, cos, sin),
            other.gaps_on_own_axes(self, between, cos, sin),
        )
    }

    #[inline(always)]
    fn gaps_on_own_axes(self, other: Self, between: Points<L>, cos: L, sin: L) -> [L; 2] {
        let along = self.half.x + (other.half.x * cos + other.half.y * sin);
        let across = self.half.y + (other.half.x * sin + other.half.y * cos);
        [self.axis.dot(between).abs() - along, self.axis.cross(between).abs() - across]
    }

    /// A box round all lanes: the smallest of three, along x, along the longest lane, and along
    /// `hint`.
    #[inline(always)]
    pub fn enclosure<S: Simd<Lanes = L>>(self, simd: S, hint: Option<Point>) -> OrientedBox {
        let lengths = self.half.x.max(self.half.y);
        let longest = lengths.greatest();
        if longest < 0.0 {
            return OrientedBox::EMPTY;
        }
        let lane = simd.splat(longest).not_above(lengths).trailing_zeros() as usize;
        let mut best = self.enclosure_along(simd, Point::new(1.0, 0.0));
        for axis in [Some(PointRows::of(self.axis).get(lane)), hint].into_iter().flatten() {
            let other = self.enclosure_along(simd, axis);
            if other.half.x * other.half.y < best.half.x * best.half.y {
                best = other;
            }
        }
        best
    }

    #[inline(always)]
    pub fn enclosure_along<S: Simd<Lanes = L>>(self, simd: S, axis: Point) -> OrientedBox {
        let direction = Points::splat(simd, axis);
        let (cos, sin) = (direction.dot(self.axis).abs(), direction.cross(self.axis).abs());
        let (along, across) = (direction.dot(self.centre), direction.cross(self.centre));
        let half_along = self.half.x * cos + self.half.y * sin;
        let half_across = self.half.x * sin + self.half.y * cos;
        let low = Point::new((along - half_along).least(), (across - half_across).least());
        let high = Point::new((along + half_along).greatest(), (across + half_across).greatest());
        let centre = Frame { origin: Point::ZERO, axis }.turn((low + high) * 0.5);
        let tight = OrientedBox { centre, axis, half: (high - low) * 0.5 };
        tight.grown(slack(low.magnitude() + high.magnitude()))
    }
}

/// Eight boxes in memory.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BoxRows {
    pub centre: PointRows,
    pub axis: PointRows,
    pub half: PointRows,
}

impl BoxRows {
    pub const EMPTY: Self = {
        let OrientedBox { centre, axis, half } = OrientedBox::EMPTY;
        const fn all(point: Point) -> PointRows {
            PointRows { x: [point.x; LANES], y: [point.y; LANES] }
        }
        BoxRows { centre: all(centre), axis: all(axis), half: all(half) }
    };

    #[inline(always)]
    pub fn get(&self, lane: usize) -> OrientedBox {
        OrientedBox {
            centre: self.centre.get(lane),
            axis: self.axis.get(lane),
            half: self.half.get(lane),
        }
    }

    #[inline(always)]
    pub fn set(&mut self, lane: usize, value: OrientedBox) {
        self.centre.set(lane, value.centre);
        self.axis.set(lane, value.axis);
        self.half.set(lane, value.half);
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> Boxes<S::Lanes> {
        Boxes {
            centre: self.centre.load(simd),
            axis: self.axis.load(simd),
            half: self.half.load(simd),
        }
    }

    #[inline(always)]
    pub fn of<L: Lanes>(boxes: Boxes<L>) -> Self {
        let Boxes { centre, axis, half } = boxes;
        BoxRows {
            centre: PointRows::of(centre),
            axis: PointRows::of(axis),
            half: PointRows::of(half),
        }
    }
}
