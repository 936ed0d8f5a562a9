//! The runs of vertices that make up a shape.

use std::ops::Range;

use crate::Point;

/// What a run of vertices stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RingKind {
    /// The outline of a solid polygon.
    Outer,
    /// A hole in the polygon before it.
    Hole,
    /// A line that bounds nothing.
    Polyline,
    /// One point. Having no edges, it takes no ring number in a record.
    Point,
}

impl RingKind {
    /// Whether the ring bounds a solid, and so always has an edge back to its start.
    #[inline]
    pub fn is_solid(self) -> bool {
        matches!(self, RingKind::Outer | RingKind::Hole)
    }
}

/// One ring, polyline or point of a shape.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ring<'a> {
    /// What the vertices stand for.
    pub kind: RingKind,
    /// The vertices as they were given.
    pub vertices: &'a [Point],
}

/// Where a ring lies among its shape's vertices.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RingSpan {
    pub kind: RingKind,
    pub start: u32,
    pub end: u32,
    /// As `end`, without the repeats of the last vertex.
    pub distinct_end: u32,
    /// The ring's number in records.
    pub number: u32,
    /// For a hole, the index of its outer ring; for any other ring, its own.
    pub outer: u32,
}

impl RingSpan {
    /// The ring of these vertices, which start at `start` among the shape's.
    #[inline(always)]
    pub fn new(
        kind: RingKind,
        start: u32,
        vertices: &[Point],
        number: u32,
        outer: u32,
    ) -> RingSpan {
        let end = start + vertices.len() as u32;
        let repeats =
            vertices.windows(2).rev().take_while(|pair| pair[0] == pair[1]).count() as u32;
        RingSpan { kind, start, end, distinct_end: end - repeats, number, outer }
    }

    #[inline(always)]
    pub fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline(always)]
    pub fn of<'a>(&self, vertices: &'a [Point]) -> &'a [Point] {
        &vertices[self.range()]
    }
}

/// The direction in which a simple polygon's vertices run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Winding {
    /// The inside is on the left.
    CounterClockwise,
    /// The inside is on the right.
    Clockwise,
}
