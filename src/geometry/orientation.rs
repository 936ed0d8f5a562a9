//! Which side of a line a point is on, exactly: a floating-point filter, then exact arithmetic.
//!
//! The error bound and the adaptive exact stage are Shewchuk's. Both need products that neither
//! overflow nor underflow, which the limits on coordinates ensure.

use super::Point;

/// Bounds the rounding of a 2 × 2 determinant of differences, relative to its two products.
pub(crate) const DETERMINANT_ERROR: f64 = 3.34e-16;

/// Positive if `point` is left of the line from `from` to `to`, negative if right, 0 if on it.
/// The sign is exact; the size is roughly twice the triangle's area.
#[inline(always)]
pub(crate) fn orientation(from: Point, to: Point, point: Point) -> f64 {
    let (value, error) = filtered_orientation(from, to, point);
    if value.abs() > error { value } else { exact_orientation(from, to, point) }
}

/// The rounded determinant, and a bound on its error.
#[inline(always)]
pub(crate) fn filtered_orientation(from: Point, to: Point, point: Point) -> (f64, f64) {
    let left = (to.x - from.x) * (point.y - from.y);
    let right = (to.y - from.y) * (point.x - from.x);
    (left - right, DETERMINANT_ERROR * (left.abs() + right.abs()))
}

#[inline(never)]
fn exact_orientation(from: Point, to: Point, point: Point) -> f64 {
    // Shared vertices are by far the commonest tie.
    if point == from || point == to {
        return 0.0;
    }
    let coord = |p: Point| robust::Coord { x: p.x, y: p.y };
    robust::orient2d(coord(from), coord(to), coord(point))
}
