//! Convex hulls, and the side along which two of them overlap least.

use crate::geometry::orientation::orientation;
use crate::geometry::{larger, smaller};
use crate::interrupt::sort_by;
use crate::memory::TryGrow;
use crate::shape::Placed;
use crate::{Point, Result};

/// Andrew's monotone chain: the hull of the placed vertices, counter-clockwise.
pub(super) fn hull(placed: &Placed, sorted: &mut Vec<Point>, out: &mut Vec<Point>) -> Result<()> {
    sorted.clear();
    sorted.try_extend((0..placed.shape.vertices.len()).map(|index| placed.vertex(index)))?;
    sort_by(sorted, |a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)))?;
    sorted.dedup();
    out.clear();
    out.try_hold(2 * sorted.len())?;
    for _ in 0..2 {
        let floor = out.len();
        for &point in sorted.iter() {
            while matches!(out[floor..], [.., p, q] if orientation(p, q, point) <= 0.0) {
                out.pop();
            }
            out.push(point);
        }
        out.truncate((out.len() - 1).max(1));
        sorted.reverse();
    }
    Ok(())
}

/// How far `b` must go along the unit vector `direction` to lie wholly beyond `a`.
pub(super) fn overlap_along(direction: Point, a: &[Point], b: &[Point]) -> f64 {
    let height = |point: &Point| direction.dot(*point - a[0]);
    a.iter().map(height).fold(0.0, larger) - b.iter().map(height).fold(f64::INFINITY, smaller)
}

/// Of the normals of both hulls' sides, the one along which `b` overlaps `a` least.
pub(super) fn shallowest_normal(a: &[Point], b: &[Point]) -> Point {
    let (out_of_a, out_of_b) = (shallowest_side(a, b), shallowest_side(b, a));
    if out_of_a.1 <= out_of_b.1 { out_of_a.0 } else { -out_of_b.0 }
}

/// The outward normal of the side of `own` that `other` is least deep behind, and that depth.
fn shallowest_side(own: &[Point], other: &[Point]) -> (Point, f64) {
    let (mut best, mut deepest) = ((Point::new(1.0, 0.0), f64::INFINITY), None);
    let count = other.len();
    for (&start, &end) in own.iter().zip(own[1..].iter().chain(own)) {
        let Some(normal) = (start - end).perp().unit() else { continue };
        let depth = |index: usize| normal.dot(start - other[index]);
        // The deepest vertex moves forwards as the normal turns. On a hull that is all but flat,
        // rounding can leave it behind instead.
        let mut index = deepest
            .or_else(|| (0..count).max_by(|&i, &j| depth(i).total_cmp(&depth(j))))
            .unwrap_or(0);
        for (stride, least) in [(1, -1e-15), (count - 1, 1e-15)] {
            for _ in 1..count {
                let step = other[index] - other[(index + stride) % count];
                if normal.dot(step) < least * step.length() {
                    break;
                }
                index = (index + stride) % count;
            }
        }
        deepest = Some(index);
        if depth(index) < best.1 {
            best = (normal, depth(index));
        }
    }
    best
}
