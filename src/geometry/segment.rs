//! Closed segments: the exact test of two, and distances.

use super::orientation::orientation;
use super::{Point, larger, smaller};
use crate::Result;

/// How two closed segments meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SegmentContact {
    /// They have no point in common.
    None,
    /// They cross at one point, which is an end of neither.
    Proper,
    /// An end of one lies on the other. Overlaps are of this kind.
    EndPoint,
}

/// Tests exactly whether the closed segments `a0`–`a1` and `b0`–`b1` meet.
///
/// After Zhu, Yong and Zheng: comparisons of coordinates reject what they can, and only then are
/// signs of determinants taken. A segment may have no length.
///
/// # Errors
/// A coordinate that is not finite or is past the limit.
pub fn segment_contact(a0: Point, a1: Point, b0: Point, b1: Point) -> Result<SegmentContact> {
    let a = Segment::new(a0.checked("point a0")?, a1.checked("point a1")?);
    let b = Segment::new(b0.checked("point b0")?, b1.checked("point b1")?);
    Ok(a.contact(b))
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Segment {
    pub start: Point,
    pub end: Point,
}

impl Segment {
    #[inline(always)]
    pub fn new(start: Point, end: Point) -> Self {
        Segment { start, end }
    }

    #[inline(always)]
    pub fn vector(self) -> Point {
        self.end - self.start
    }

    /// The lower left corner of the bounding box.
    #[inline(always)]
    pub fn low(self) -> Point {
        Point::new(smaller(self.start.x, self.end.x), smaller(self.start.y, self.end.y))
    }

    /// The upper right corner of the bounding box.
    #[inline(always)]
    pub fn high(self) -> Point {
        Point::new(larger(self.start.x, self.end.x), larger(self.start.y, self.end.y))
    }

    /// The exact side of `point`: positive on the left.
    #[inline(always)]
    pub fn side(self, point: Point) -> f64 {
        orientation(self.start, self.end, point)
    }

    /// Whether the bounding boxes are more than `reach` apart in x or in y.
    #[inline(always)]
    pub fn boxes_apart(self, other: Segment, reach: f64) -> bool {
        let (ahead, behind) = (other.low() - self.high(), self.low() - other.high());
        larger(larger(ahead.x, ahead.y), larger(behind.x, behind.y)) > reach
    }

    /// Whether `point` is in the bounding box; for a point of the line, on the segment.
    #[inline(always)]
    pub fn spans(self, point: Point) -> bool {
        !self.boxes_apart(Segment::new(point, point), 0.0)
    }

    #[inline]
    pub fn contact(self, other: Segment) -> SegmentContact {
        if self.boxes_apart(other, 0.0) {
            return SegmentContact::None;
        }
        let others = [self.side(other.start), self.side(other.end)];
        if same_side(others) {
            return SegmentContact::None;
        }
        let own = [other.side(self.start), other.side(self.end)];
        if same_side(own) {
            SegmentContact::None
        } else if own.contains(&0.0) || others.contains(&0.0) {
            // Collinear segments whose boxes meet do overlap, so this needs no case of its own.
            SegmentContact::EndPoint
        } else {
            SegmentContact::Proper
        }
    }

    /// Whether all of `other` is surely more than `reach` from this segment's line.
    #[inline(always)]
    pub fn is_beside(self, other: Segment, reach: f64) -> bool {
        let ([low, high], limit) = self.heights(other, reach);
        (low > limit) | (high < -limit)
    }

    /// Whether the ends of `other` are surely that far from the line, on opposite sides.
    #[inline(always)]
    pub fn parts(self, other: Segment, reach: f64) -> bool {
        let ([low, high], limit) = self.heights(other, reach);
        (low < -limit) & (high > limit)
    }

    /// The scaled heights of the ends of `other`, lowest first, and one that is surely out of reach.
    #[inline(always)]
    fn heights(self, other: Segment, reach: f64) -> ([f64; 2], f64) {
        let along = self.vector();
        let [first, second] = [other.start, other.end].map(|end| along.cross(end - self.start));
        // Twice the reach leaves room for rounding, which the limit on tolerances bounds.
        let limit = 2.0 * reach * (along.x.abs() + along.y.abs());
        ([smaller(first, second), larger(first, second)], limit)
    }

    /// The vector to `point` from the nearest point of the segment.
    #[inline(always)]
    pub fn offset_to(self, point: Point) -> Point {
        let (along, from_start) = (self.vector(), point - self.start);
        let (projection, square) = (from_start.dot(along), along.dot(along));
        if projection <= 0.0 {
            from_start
        } else if projection >= square {
            point - self.end
        } else {
            along.perp() * (along.cross(from_start) / square)
        }
    }

    /// Whether `point` is within `reach`, up to rounding at the size of the coordinates.
    #[inline(always)]
    pub fn is_near(self, point: Point, reach: f64) -> bool {
        let offset = self.offset_to(point);
        offset.dot(offset) <= reach * reach
    }
}

/// Whether both sides are strictly the same.
#[inline(always)]
pub(crate) fn same_side([first, second]: [f64; 2]) -> bool {
    (smaller(first, second) > 0.0) | (larger(first, second) < 0.0)
}
