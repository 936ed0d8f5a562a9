//! Buffered tests of things at rest: a point against a polygon, and two segments.

use super::buffer::Scale;
use super::check_vertices;
use crate::geometry::Segment;
use crate::limits::check_length;
use crate::{Point, Result, SegmentContact};

/// Where a point is, relative to a polygon and a buffer round its outline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Containment {
    /// Certainly outside, and more than the buffer from every edge.
    Outside,
    /// Within the buffer of an edge, on either side.
    NearEdge,
    /// Certainly inside, and more than the buffer from every edge.
    Inside,
}

/// Locates `point` in the polygon, which is solid by non-zero winding.
///
/// A point within `buffer` of an edge is always [`Containment::NearEdge`]. One that is further by
/// more than rounding, which is under an eighth of `buffer`, never is. A `buffer` of 0 is exact.
///
/// # Errors
/// Fewer than three vertices, a number that is not finite or is past the limit, or a `buffer` that
/// is negative, or positive but finer than doubles can resolve.
pub fn polygon_containment(vertices: &[Point], point: Point, buffer: f64) -> Result<Containment> {
    check_vertices(vertices)?;
    let point = point.checked("the point")?;
    let reach = Scale::around(point, vertices).reach(check_length(buffer, "buffer")?)?;
    Ok(locate(vertices, point, reach))
}

/// Whether the closed segments `a0`–`a1` and `b0`–`b1` come within `buffer` of each other.
///
/// Either may have no length. Rounding only ever errs towards `true`, by under an eighth of
/// `buffer`. A `buffer` of 0 is exact.
///
/// # Errors
/// A number that is not finite or is past the limit, or a `buffer` that is negative, or positive
/// but finer than doubles can resolve.
pub fn segments_close(a0: Point, a1: Point, b0: Point, b1: Point, buffer: f64) -> Result<bool> {
    let touch = crate::segment_contact(a0, a1, b0, b1)? != SegmentContact::None;
    let [a0, a1, b0, b1] = [a0, a1, b0, b1].map(Point::flushed);
    let reach = Scale::around(a0, &[a1, b0, b1]).reach(check_length(buffer, "buffer")?)?;
    Ok(touch || an_end_is_near(Segment::new(a0, a1), Segment::new(b0, b1), reach))
}

/// Two segments that do not cross are closest at an end of one.
pub(super) fn an_end_is_near(a: Segment, b: Segment, reach: f64) -> bool {
    let pairs = [(a, b.start), (a, b.end), (b, a.start), (b, a.end)];
    pairs.into_iter().any(|(segment, end)| is_near(segment, end, reach))
}

/// Exact where `reach` is 0.
pub(super) fn is_near(segment: Segment, point: Point, reach: f64) -> bool {
    if reach == 0.0 {
        return segment.spans(point) && segment.side(point) == 0.0;
    }
    segment.is_near(point, reach)
}

/// Counts the crossings of a ray exactly, so a ray through a vertex needs no nudge.
pub(super) fn locate(vertices: &[Point], point: Point, reach: f64) -> Containment {
    let mut winding = 0;
    for (from, to) in vertices.iter().zip(vertices.iter().cycle().skip(1)) {
        let edge = Segment::new(from.flushed(), to.flushed());
        if is_near(edge, point, reach) {
            return Containment::NearEdge;
        }
        let rises = edge.end.y > point.y;
        if rises != (edge.start.y > point.y) && rises == (edge.side(point) > 0.0) {
            winding += if rises { 1 } else { -1 };
        }
    }
    if winding == 0 { Containment::Outside } else { Containment::Inside }
}
