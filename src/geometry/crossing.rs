//! Where a segment crosses the line of another: rounded, bracketed, or located exactly.
//!
//! If the ends of `a` are at heights h₀ and h₁ over the line of `b`, it crosses at the parameter
//! |h₀| / (|h₀| + |h₁|). The heights have opposite signs, so nothing cancels but within them.

use super::expansion::Expansion;
use super::orientation::filtered_orientation;
use super::{Point, Segment, larger, smaller};
use crate::limits::MIN_COORDINATE;

/// The most by which a reported parameter is off, but for its last bits.
const REPORTED_ERROR: f64 = 2e-14;

/// The rounded parameter along `a`, and a bound on its error, which may be infinite or NaN.
#[inline(always)]
fn filtered_parameter(a: Segment, b: Segment) -> (f64, f64) {
    let (first, first_error) = filtered_orientation(b.start, b.end, a.start);
    let (second, second_error) = filtered_orientation(b.start, b.end, a.end);
    let total = first.abs() + second.abs();
    (first.abs() / total, larger(first_error, second_error) / total)
}

/// The parameter at which `a` meets the line of `b`. Its ends must not be on one side, nor both on
/// the line.
#[inline(always)]
pub(crate) fn crossing_parameter(a: Segment, b: Segment) -> f64 {
    let (parameter, error) = filtered_parameter(a, b);
    if error <= REPORTED_ERROR { parameter } else { ExactCrossing::new(a, b).parameter() }
}

/// The point of a proper crossing, within 1e-13 of the largest coordinate.
#[inline(always)]
pub(crate) fn crossing_point(a: Segment, b: Segment) -> Point {
    // The clamp makes the coordinate of a level or upright edge exact.
    clamp(a.start + a.vector() * crossing_parameter(a, b), a, b)
}

/// Two points between which a proper crossing lies, in x and in y.
#[inline(always)]
pub(crate) fn crossing_bounds(a: Segment, b: Segment) -> (Point, Point) {
    let (parameter, error) = filtered_parameter(a, b);
    let (parameter, error) = if error < 1.0 { (parameter, error) } else { (0.5, 1.0) };
    let size = larger(a.start.magnitude(), a.end.magnitude());
    let spread = size * (2.5 * error + 16.0 * f64::EPSILON);
    let (middle, spread) = (a.start + a.vector() * parameter, Point::new(spread, spread));
    (clamp(middle - spread, a, b), clamp(middle + spread, a, b))
}

#[inline(always)]
fn clamp(point: Point, a: Segment, b: Segment) -> Point {
    let (a_low, a_high, b_low, b_high) = (a.low(), a.high(), b.low(), b.high());
    Point::new(
        smaller(larger(point.x, larger(a_low.x, b_low.x)), smaller(a_high.x, b_high.x)),
        smaller(larger(point.y, larger(a_low.y, b_low.y)), smaller(a_high.y, b_high.y)),
    )
}

/// A crossing as a ratio of exact numbers.
pub(crate) struct ExactCrossing {
    a: Segment,
    heights: [Expansion<12>; 2],
}

impl ExactCrossing {
    #[inline(never)]
    pub fn new(a: Segment, b: Segment) -> Self {
        let height = |point: Point| {
            let mut sum = Expansion::ZERO;
            for (p, q) in [(b.start, b.end), (b.end, point), (point, b.start)] {
                sum.add_product(p.x, q.y);
                sum.add_product(-p.y, q.x);
            }
            sum
        };
        ExactCrossing { a, heights: [height(a.start), height(a.end)] }
    }

    fn parameter(&self) -> f64 {
        let [first, second] = self.heights.map(|height| height.estimate().abs());
        first / (first + second)
    }

    /// The last point of doubles that is not after the crossing, in the order of the sweep. So the
    /// crossing precedes a vertex exactly when this point does.
    pub fn sweep_floor(&self) -> Point {
        match self.floor(self.a.start.x, self.a.end.x) {
            (x, true) => Point::new(x, self.floor(self.a.start.y, self.a.end.y).0),
            (x, false) => Point::new(x, f64::INFINITY),
        }
    }

    /// Each coordinate rounded down: the same doubles whichever two edges cross there.
    pub fn rounded_down(&self) -> Point {
        let Segment { start, end } = self.a;
        Point::new(self.floor(start.x, end.x).0, self.floor(start.y, end.y).0)
    }

    /// One coordinate rounded down, and whether that lost nothing.
    fn floor(&self, start: f64, end: f64) -> (f64, bool) {
        if start == end {
            return (start, true);
        }
        let [first, second] = &self.heights;
        let denominator = first.estimate() - second.estimate();
        let mut numerator = Expansion::<96>::ZERO;
        numerator.add_scaled(first, end);
        numerator.add_scaled(second, -start);
        let excess_over = |value: f64| {
            let mut excess = numerator;
            excess.add_scaled(first, -value);
            excess.add_scaled(second, value);
            excess.estimate() * denominator.signum()
        };

        let mut value = numerator.estimate() / denominator;
        // No vertex has so tiny a coordinate, and products with one could underflow.
        let tiny = MIN_COORDINATE / 2.0;
        if value.abs() < tiny {
            return (if value < 0.0 { -tiny } else { 0.0 }, value == 0.0);
        }
        let mut excess = excess_over(value);
        while excess < 0.0 {
            value = value.next_down();
            excess = excess_over(value);
        }
        while excess > 0.0 {
            let next = excess_over(value.next_up());
            if next < 0.0 {
                break;
            }
            (value, excess) = (value.next_up(), next);
        }
        (value, excess == 0.0)
    }
}
