//! Closed loops of lines and arcs: what each step of an offset reads and writes.

use std::ops::Range;

use super::curve::Curve;
use crate::interrupt;
use crate::memory::TryGrow;
use crate::{Point, Result};

/// An index among all of the input's vertices, and flags that say what was made from it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Tag(pub u32);

impl Tag {
    /// From the corner at the vertex, not from the edge that leaves it.
    pub(super) const CORNER: u32 = 1 << 31;
    /// Runs against the input's direction.
    pub(super) const BACKWARD: u32 = 1 << 30;
    /// Goes round the end of a path, or round a point.
    pub(super) const CAP: u32 = 1 << 29;
    /// Only keeps the raw offset closed, and lies inside the true one.
    pub(super) const LINK: u32 = 1 << 28;

    pub fn vertex(self) -> u32 {
        self.0 & (Tag::LINK - 1)
    }

    pub fn has(self, flags: u32) -> bool {
        self.0 & flags != 0
    }

    pub fn with(self, flags: u32) -> Tag {
        Tag(self.0 | flags)
    }
}

/// An edge of at most half a turn. It ends where the next one starts.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Edge {
    pub start: Point,
    pub bulge: f64,
    pub source: Tag,
    /// The source of any join round `start`.
    pub corner: Tag,
    /// In a raw offset, the index of the edge that was offset.
    pub base: u32,
    /// In a raw offset, whether it is the round join before that edge.
    pub is_join: bool,
}

/// Loops that have their solid on the left.
#[derive(Clone, Debug, Default)]
pub(super) struct Loops {
    pub edges: Vec<Edge>,
    ends: Vec<u32>,
}

impl Loops {
    pub fn clear(&mut self) {
        self.edges.clear();
        self.ends.clear();
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    #[inline]
    pub fn range(&self, index: usize) -> Range<usize> {
        let start = if index == 0 { 0 } else { self.ends[index - 1] };
        start as usize..self.ends[index] as usize
    }

    #[inline]
    pub fn get(&self, index: usize) -> &[Edge] {
        &self.edges[self.range(index)]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Edge]> {
        (0..self.len()).map(|index| self.get(index))
    }

    /// Where the loop being written starts.
    #[inline]
    pub fn open_start(&self) -> usize {
        self.ends.last().map_or(0, |&end| end as usize)
    }

    /// Adds an edge to the loop being written, in place of the last if that one is no longer than
    /// `tolerance`.
    #[inline(always)]
    pub fn push_merging(&mut self, edge: Edge, tolerance: f64) -> Result<()> {
        interrupt::poll_at(self.edges.len())?;
        let open = self.open_start();
        match self.edges[open..].last_mut() {
            Some(last) if is_near(last.start, edge.start, tolerance) => {
                *last = Edge { start: last.start, ..edge };
                Ok(())
            }
            _ => self.edges.try_push(edge),
        }
    }

    /// Ends the loop being written, less any last edges no longer than `tolerance`.
    pub fn close_merging(&mut self, tolerance: f64) -> Result<()> {
        while let [first, .., last] = &self.edges[self.open_start()..]
            && is_near(first.start, last.start, tolerance)
        {
            self.edges.pop();
        }
        self.close()
    }

    #[inline]
    pub fn close(&mut self) -> Result<()> {
        self.ends.try_push(self.edges.len() as u32)
    }

    #[inline(always)]
    pub fn push_loop(&mut self, edges: &[Edge]) -> Result<()> {
        self.edges.try_reserve(edges.len())?;
        interrupt::extend(&mut self.edges, edges.iter().copied())?;
        self.close()
    }

    pub fn copy_from(&mut self, other: &Loops) -> Result<()> {
        self.clear();
        self.append(other)
    }

    pub fn append(&mut self, other: &Loops) -> Result<()> {
        other.iter().try_for_each(|edges| self.push_loop(edges))
    }

    /// Turns a loop round. It keeps its first vertex.
    pub fn reverse(&mut self, index: usize) {
        let range = self.range(index);
        let edges = &mut self.edges[range];
        let Some(&first) = edges.first() else { return };
        for index in 0..edges.len() {
            let next = edges.get(index + 1).copied().unwrap_or(first);
            edges[index] = edges[index].reversed(&next);
        }
        edges.reverse();
    }

    /// Takes back the last loop.
    pub fn pop(&mut self) {
        self.ends.pop();
        self.edges.truncate(self.open_start());
    }
}

impl Edge {
    /// This edge run backwards, from the start of `next`.
    pub fn reversed(&self, next: &Edge) -> Edge {
        let flip = |tag: Tag| Tag(tag.0 ^ Tag::BACKWARD);
        Edge {
            start: next.start,
            bulge: 0.0 - self.bulge,
            source: flip(self.source),
            corner: flip(next.corner),
            ..*self
        }
    }
}

#[inline(always)]
pub(super) fn is_near(a: Point, b: Point, tolerance: f64) -> bool {
    (a - b).dot(a - b) <= tolerance * tolerance
}

/// Each edge of a loop, with its end.
#[inline(always)]
pub(super) fn with_ends(edges: &[Edge]) -> impl ExactSizeIterator<Item = (&Edge, Point)> {
    let end = |index: usize| edges.get(index + 1).unwrap_or(&edges[0]).start;
    edges.iter().enumerate().map(move |(index, edge)| (edge, end(index)))
}

/// Each edge of a loop, with its geometry.
#[inline(always)]
pub(super) fn with_curves(edges: &[Edge]) -> impl ExactSizeIterator<Item = (&Edge, Curve)> {
    with_ends(edges).map(|(edge, end)| (edge, Curve::new(edge.start, end, edge.bulge)))
}

/// Positive for a loop that runs counter-clockwise. Its size is exact if it is under `enough`.
pub(super) fn signed_area(edges: &[Edge], enough: f64) -> f64 {
    let (mut area, mut most_past_chords) = (0.0, 0.0);
    for (edge, end) in with_ends(edges) {
        let chord = end - edge.start;
        area += 0.5 * (edge.start - edges[0].start).cross(chord);
        most_past_chords += 0.5 * edge.bulge.abs() * chord.dot(chord);
    }
    if most_past_chords == 0.0 || area.abs() > most_past_chords + enough {
        return area;
    }
    area + with_curves(edges).map(|(_, curve)| curve.area_past_chord()).sum::<f64>()
}
