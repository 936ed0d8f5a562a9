//! A segment with one radius that lies within a shape and one that holds it. Together they settle
//! most pairs of bodies in a few nanoseconds.

use crate::Result;
use crate::geometry::simd::{Backend, dispatch};
use crate::geometry::{Frame, Point, Segment, SegmentContact, larger, smaller};
use crate::shape::{Placed, Prepared, Windings};

#[derive(Clone, Copy)]
pub(super) struct Capsule {
    spine: Segment,
    /// Negative infinity if the spine is not within the shape.
    inner: f64,
    outer: f64,
    /// How far the shape reaches from the spine's middle.
    pub radius: f64,
    /// Whether the shape is its own convex cover.
    pub is_convex: bool,
}

impl Capsule {
    pub fn of(shape: &Prepared, backend: Backend) -> Result<Self> {
        let (spine, inner) = match (&shape.vertices[..], shape.rings.len()) {
            (&[], _) => (Segment::new(Point::ZERO, Point::ZERO), f64::NEG_INFINITY),
            (&[point], _) => (Segment::new(point, point), 0.0),
            (&[start, end], 1) => (Segment::new(start, end), 0.0),
            _ => {
                let bounds = shape.tree.root_box();
                let Point { x, y } = bounds.half;
                let half = if x > y { bounds.axis * (x - y) } else { bounds.axis.perp() * (y - x) };
                let spine = Segment::new(bounds.centre - half, bounds.centre + half);
                (spine, depth(shape, spine, backend)?)
            }
        };
        let furthest = |of: Segment| {
            shape.vertices.iter().map(|&vertex| of.offset_to(vertex).length()).fold(0.0, larger)
        };
        let middle = (spine.start + spine.end) * 0.5;
        let radius = furthest(Segment::new(middle, middle));
        Ok(Capsule {
            spine,
            inner,
            outer: furthest(spine),
            radius,
            is_convex: shape.cover.is_exact,
        })
    }

    #[inline]
    pub fn middle(&self) -> Point {
        (self.spine.start + self.spine.end) * 0.5
    }

    /// Whether the shapes are within `reach`, if that is plain by more than `doubt`. `other` is in
    /// the frame `view`, as this one sees it.
    #[inline]
    pub fn is_within(&self, other: &Capsule, view: Frame, reach: f64, doubt: f64) -> Option<bool> {
        let (own, theirs) = (self.spine.vector(), view.turn(other.spine.vector()));
        let apart = view.apply(other.spine.start) - self.spine.start;
        // Any two points of the spines bound their distance from above, and any direction from
        // below, so it does not matter if these are not quite the closest.
        let share = |part: f64, whole: f64| smaller(larger(part / whole, 0.0), 1.0);
        let first = share(apart.cross(theirs), own.cross(theirs));
        let second = share((own * first - apart).dot(theirs), theirs.dot(theirs));
        let first = share((apart + theirs * second).dot(own), own.dot(own));
        let between = apart + theirs * second - own * first;
        let distance = between.length();
        if distance < self.inner + other.inner + reach - doubt {
            return Some(true);
        }
        let gap =
            between.dot(apart) + smaller(between.dot(theirs), 0.0) - larger(between.dot(own), 0.0);
        (gap > (self.outer + other.outer + reach + doubt) * distance).then_some(false)
    }
}

/// How far the spine lies within the shape.
fn depth(shape: &Prepared, spine: Segment, backend: Backend) -> Result<f64> {
    let placed = Placed { shape, frame: Frame::IDENTITY };
    let edges = (0..shape.blocks.len()).flat_map(|block| placed.edges_of(block));
    let distance = |edge: Segment| {
        if edge.contact(spine) != SegmentContact::None {
            return f64::NEG_INFINITY;
        }
        let ends = [(edge, spine.start), (edge, spine.end), (spine, edge.start), (spine, edge.end)];
        ends.map(|(segment, end)| segment.offset_to(end).length())
            .into_iter()
            .fold(f64::INFINITY, smaller)
    };
    let is_inside =
        dispatch!(backend, |simd| placed.covers(simd, spine.start, 0.0, &mut Windings::new()))?;
    Ok(if is_inside { edges.map(distance).fold(f64::INFINITY, smaller) } else { f64::NEG_INFINITY })
}
