//! The result of a search for intersections.

use std::ops::Deref;

use crate::geometry::edge_pair::Meeting;
use crate::memory::TryGrow;
use crate::scene::Settings;
use crate::{IntersectionKind, Point, Result};

/// One edge of one body.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EdgeId {
    /// The body, counted from 0 in the order added.
    pub body: u32,
    /// The ring or polyline, counted from 0 across all parts of the body's shape.
    pub ring: u32,
    /// The index of the edge's start among that ring's vertices, as they were given.
    pub edge: u32,
}

/// Two edges that have a point in common.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Intersection {
    /// How they meet.
    pub kind: IntersectionKind,
    /// The earlier edge, in the order (body, ring, edge).
    pub a: EdgeId,
    /// The later edge.
    pub b: EdgeId,
    /// Leaves no padding, so that C can compare records as bytes.
    reserved: u32,
    /// The common point, or where an overlap begins in `a`'s direction.
    pub point: Point,
    /// Where an overlap ends. For one point, the same as `point`.
    pub end: Point,
}

/// The size of a search for intersections, and the work that it took.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// The scene's edges that have a length.
    pub edges: u64,
    /// The monotone chains that were swept: 0 if no sweep ran.
    pub chains: u64,
    /// The pairs of edges that were tested, in whatever way.
    pub edge_tests: u64,
}

/// Intersection records, ordered by `a`'s body, `b`'s body, `a`'s ring and edge, then `b`'s.
/// It derefs to a slice. Reuse it, and queries stop allocating.
#[derive(Clone, Debug, Default)]
pub struct Intersections {
    pub(crate) records: Vec<Intersection>,
    pub(crate) counts: Counts,
}

impl Intersections {
    /// An empty list.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes room for this many records.
    pub fn reserve(&mut self, records: usize) -> Result<()> {
        self.records.try_hold(records)
    }

    /// The work of the query that filled the list.
    pub fn counts(&self) -> Counts {
        self.counts
    }

    #[inline(always)]
    pub(super) fn clear(&mut self) {
        self.records.clear();
        self.counts = Counts::default();
    }

    #[inline(always)]
    pub(super) fn push(
        &mut self,
        meeting: Meeting,
        a: EdgeId,
        b: EdgeId,
        settings: &Settings,
    ) -> Result<()> {
        settings.check_records(self.records.len() + 1)?;
        let Meeting { kind, point, end } = meeting;
        self.records.try_push(Intersection { kind, a, b, reserved: 0, point, end })
    }
}

impl Deref for Intersections {
    type Target = [Intersection];

    fn deref(&self) -> &[Intersection] {
        &self.records
    }
}

impl<'a> IntoIterator for &'a Intersections {
    type Item = &'a Intersection;
    type IntoIter = std::slice::Iter<'a, Intersection>;

    fn into_iter(self) -> Self::IntoIter {
        self.records.iter()
    }
}
