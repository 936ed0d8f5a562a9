//! One moving edge as the point sees it: when it is near, and when it crosses the point's ray.
//!
//! The point is at the origin, its ray runs along +x, and time goes from 0 to 1.

use super::inequalities::{NEVER, overlap, while_at_most, while_not_negative};
use crate::geometry::{larger, smaller};
use crate::{Interval, Point, Result};

/// The weight of an edge that is near the point. No winding number can cancel it.
const NEAR: i64 = 1 << 32;

/// Three spans of one heading, in each of which two pairs of ranges are overlapped.
const MOST_NEAR_SPANS: usize = 12;

/// The straight path of a vertex.
#[derive(Clone, Copy)]
pub(super) struct Track {
    pub start: Point,
    pub travel: Point,
}

impl Track {
    fn at(self, time: f64) -> Point {
        self.start + self.travel * time
    }

    fn mirrored(self, signs: Point) -> Track {
        let mirror = |point: Point| Point::new(point.x * signs.x, point.y * signs.y);
        Track { start: mirror(self.start), travel: mirror(self.travel) }
    }

    /// When the vertex passes the x axis. Both of its edges get the same number, so they agree on
    /// its side at every time.
    fn axis_time(self) -> f64 {
        zero_time(self.start.y, self.travel.y)
    }

    fn is_above_just_after(self, time: f64) -> bool {
        if self.travel.y == 0.0 {
            return self.start.y > 0.0;
        }
        (time >= self.axis_time()) == (self.travel.y > 0.0)
    }
}

/// When `value + time * rate` is 0, brought into the range from 0 to 1.
fn zero_time(value: f64, rate: f64) -> f64 {
    if rate == 0.0 { 0.0 } else { smaller(larger(-value / rate, 0.0), 1.0) }
}

/// The spans between consecutive `cuts`, once sorted, that have a length.
fn spans_between(cuts: &mut [f64]) -> impl Iterator<Item = Interval> {
    cuts.sort_unstable_by(f64::total_cmp);
    let spans = cuts.windows(2).map(|pair| Interval { start: pair[0], end: pair[1] });
    spans.filter(|span| span.start < span.end)
}

fn middle(span: Interval) -> f64 {
    0.5 * (span.start + span.end)
}

#[derive(Clone, Copy)]
pub(super) struct MovingEdge {
    pub from: Track,
    pub to: Track,
}

impl MovingEdge {
    /// Reports each time at which the edge's weight changes, from 0 at first, and by how much.
    ///
    /// The weight is huge while the edge meets the square of this half side round the point, and
    /// otherwise the edge's share of the winding number. So the sum over all edges is 0 just when
    /// the point is outside and near no edge.
    #[inline]
    pub fn weight_changes(
        self,
        half_side: f64,
        mut report: impl FnMut(f64, i64) -> Result<()>,
    ) -> Result<()> {
        let hull = [self.from.start, self.to.start, self.from.at(1.0), self.to.at(1.0)];
        if hull.iter().all(|corner| corner.y > half_side)
            || hull.iter().all(|corner| corner.y < -half_side)
            || hull.iter().all(|corner| corner.x < -half_side)
        {
            return Ok(());
        }

        let (mut near, mut count) = ([NEVER; MOST_NEAR_SPANS], 0);
        self.near_spans(half_side, |span| {
            near[count] = span;
            count += 1;
        });
        let near = &near[..count];

        let mut cuts = [0.0; 4 + 2 * MOST_NEAR_SPANS];
        cuts[..4].copy_from_slice(&[0.0, self.from.axis_time(), self.to.axis_time(), 1.0]);
        for (pair, span) in cuts[4..].chunks_exact_mut(2).zip(near) {
            pair.copy_from_slice(&[span.start, span.end]);
        }
        let mut weight = 0;
        for span in spans_between(&mut cuts[..4 + 2 * count]) {
            let is_near = near.iter().any(|near| near.start <= span.start && span.end <= near.end);
            let next = if is_near { NEAR } else { self.ray_crossing(span) };
            if next != weight {
                report(span.start, next - weight)?;
                weight = next;
            }
        }
        Ok(())
    }

    /// 1 if the edge crosses the ray upwards, −1 if downwards, else 0. Throughout `span` the edge
    /// is far from the point and neither end passes the axis, so one instant speaks for all.
    fn ray_crossing(self, span: Interval) -> i64 {
        let rises = self.to.is_above_just_after(span.start);
        if rises == self.from.is_above_just_after(span.start) {
            return 0;
        }
        let (from, to) = (self.from.at(middle(span)), self.to.at(middle(span)));
        // An edge that lies along the axis has no reliable cross product, but is all on one side.
        let on_ray = if (from.x > 0.0) == (to.x > 0.0) {
            from.x > 0.0
        } else {
            (from.cross(to - from) > 0.0) == rises
        };
        i64::from(on_ray) * if rises { 1 } else { -1 }
    }

    /// Reports the spans in which the edge meets the square round the origin.
    fn near_spans(self, half_side: f64, mut report: impl FnMut(Interval)) {
        let along = Track {
            start: self.to.start - self.from.start,
            travel: self.to.travel - self.from.travel,
        };
        let mut cuts = [0.0, zero_time(along.start.x, along.travel.x), along.axis_time(), 1.0];
        for span in spans_between(&mut cuts) {
            let heading = along.at(middle(span));
            let signs = Point::new(1f64.copysign(heading.x), 1f64.copysign(heading.y));
            let edge = MovingEdge { from: self.from.mirrored(signs), to: self.to.mirrored(signs) };
            edge.near_spans_heading_up_right(span, half_side, &mut report);
        }
    }

    /// The edge meets the square unless x, y or the edge's normal separates them.
    fn near_spans_heading_up_right(
        self,
        mut span: Interval,
        half_side: f64,
        report: &mut impl FnMut(Interval),
    ) {
        let MovingEdge { from, to } = self;
        span = while_at_most(span, from.start.x, from.travel.x, half_side);
        span = while_at_most(span, from.start.y, from.travel.y, half_side);
        span = while_at_most(span, -to.start.x, -to.travel.x, half_side);
        span = while_at_most(span, -to.start.y, -to.travel.y, half_side);
        if span.start >= span.end {
            return;
        }

        // With no negative part, the edge's vector is blended from its first and last values
        // without cancellation. Errors then shrink with the edge, even if it shrinks to nothing.
        let [(first, first_along), (last, last_along)] = [span.start, span.end].map(|time| {
            let along = to.at(time) - from.at(time);
            (from.at(time), Point::new(larger(along.x, 0.0), larger(along.y, 0.0)))
        });
        let corner = Point::new(half_side, -half_side);
        let [upper_corner_left, lower_corner_right] = [1.0, -1.0].map(|side| {
            let (first, last) = (corner + first * side, corner + last * side);
            let mixed = first.cross(last_along) + last.cross(first_along);
            while_not_negative(span, [first.cross(first_along), mixed, last.cross(last_along)])
        });
        for left in upper_corner_left {
            let both = lower_corner_right.map(|right| overlap(left, right));
            both.into_iter().filter(|span| span.start < span.end).for_each(&mut *report);
        }
    }
}
