//! A convex polygon of at most eight corners inside a shape that is nearly convex.

use super::Cover;
use crate::geometry::simd::{LANES, Lanes, Real, Simd};
use crate::geometry::{Point, PointRows, Points, Segment};

/// A longer ring is seldom worth the passes over it.
const MOST_VERTICES: usize = 1024;

/// A polygon that must shrink more than this would prove little.
const LEAST_SCALE: f64 = 0.6;

/// The corners, counter-clockwise, and their number. They are the vertices at which the ring touches its
/// cover, drawn in towards their mean until no edge passes between them. Their rounding is far below
/// that of the singles in which they are used.
#[inline(always)]
pub(super) fn corners<S: Simd>(
    simd: S,
    ring: &[Point],
    cover: &Cover,
) -> Option<([Point; LANES], usize)> {
    if ring.len() > MOST_VERTICES {
        return None;
    }
    let (normals, mut furthest) = (cover.normals.load(simd), Points::splat(simd, ring[0]));
    for &vertex in ring {
        let vertex = Points::splat(simd, vertex);
        let (gain, zero) = (normals.dot(vertex.minus(furthest)), simd.splat(0.0));
        furthest = Points {
            x: zero.if_below(gain, vertex.x, furthest.x),
            y: zero.if_below(gain, vertex.y, furthest.y),
        };
    }
    let (furthest, mut corners, mut count) = (PointRows::of(furthest), [Point::ZERO; LANES], 0);
    for side in 0..LANES {
        corners[count] = furthest.get(side);
        count += usize::from(!corners[..count].contains(&corners[count]));
    }
    let own = &mut corners[..count];
    let side = |index: usize| Segment::new(own[index % count], own[(index + 1) % count]);
    let centre = own[0]
        + own.iter().fold(Point::ZERO, |sum, &corner| sum + (corner - own[0]))
            * (1.0 / count as f64);
    // Rounding may have taken two near vertices out of their order.
    let is_convex =
        (0..count).all(|index| own.iter().all(|&corner| side(index).side(corner) >= 0.0));
    let size = own.iter().map(|&corner| (corner - centre).magnitude()).fold(0.0, f64::max);
    // In a sliver, the scale below would be noise.
    let is_plump = (0..count).all(|index| {
        side(index)
            .vector()
            .unit()
            .is_some_and(|along| along.cross(centre - own[index]) > 1e-4 * size)
    });
    if !(is_convex && is_plump) {
        return None;
    }

    let (mut starts, mut gauges) = (PointRows::default(), PointRows::default());
    for lane in 0..LANES {
        let (start, outwards) = (side(lane).start - centre, -side(lane).vector().perp());
        starts.set(lane, start);
        gauges.set(lane, outwards * (1.0 / outwards.dot(start)));
    }
    let scale = scale_inside(simd, ring, centre, starts.load(simd), gauges.load(simd))?;
    own.iter_mut().for_each(|corner| *corner = centre + (*corner - centre) * scale);
    Some((corners, count))
}

/// As a polygon grows from `centre`, the ring first meets it with a vertex on a side or an edge on a corner.
/// A point is inside it at the scale of its greatest product with `gauges`.
#[inline(always)]
fn scale_inside<S: Simd>(
    simd: S,
    ring: &[Point],
    centre: Point,
    corners: Points<S::Lanes>,
    gauges: Points<S::Lanes>,
) -> Option<f64> {
    let (zero, one) = (simd.splat(0.0), simd.splat(1.0));
    let (mut scales, mut last, mut winding) = (one, ring[ring.len() - 1], 0);
    for &vertex in ring {
        let edge = Segment::new(std::mem::replace(&mut last, vertex), vertex);
        let rises = edge.end.y > centre.y;
        if (edge.start.y > centre.y) != rises && (edge.side(centre) > 0.0) == rises {
            winding += if rises { 1 } else { -1 };
        }
        let (start, end) =
            (Points::splat(simd, edge.start - centre), Points::splat(simd, edge.end - centre));
        // Where the edge crosses the line of each corner, as a blend of its ends, which cannot stray off it.
        let (first, second) = (corners.cross(start), corners.cross(end));
        let share = first / (first - second);
        let along = corners.dot(start.plus(end.minus(start).times(share))) / corners.dot(corners);
        let is_ahead = along.if_below(simd.splat(-1e-9), one, along);
        scales = (first * second).if_below(zero, is_ahead, one).min(scales);
        scales = scales.min(simd.splat(gauges.dot(end).greatest()));
        if simd.splat(LEAST_SCALE).above(scales) != 0 {
            return None;
        }
    }
    (winding != 0).then(|| scales.least())
}
