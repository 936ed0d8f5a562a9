//! The crossings that lie ahead of the line.
//!
//! Between two vertices the sweeping list only needs its neighbours swapped, and that can be done
//! in any order (Boissonnat and Preparata). So a crossing is never compared with another, only with
//! vertices, and that exactly: by true bounds on it first, and by exact arithmetic if they leave
//! doubt.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::sweeping::SweepingChains;
use crate::Result;
use crate::geometry::crossing::{ExactCrossing, crossing_bounds};
use crate::geometry::{Point, smaller};

/// A node that crosses the one above it. The earliest is the greatest.
#[derive(Clone, Copy)]
struct Pending {
    /// The crossing precedes no vertex up to this, and every vertex after `latest`.
    earliest: Point,
    latest: Point,
    node: u32,
    stamp: u64,
}

impl Ord for Pending {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        let (own, other) = (self.earliest, other.earliest);
        let (own, other) = if own.x == other.x { (own.y, other.y) } else { (own.x, other.x) };
        (own < other).cmp(&(own > other))
    }
}

impl PartialOrd for Pending {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Pending {
    fn eq(&self, other: &Self) -> bool {
        self.earliest == other.earliest
    }
}

impl Eq for Pending {}

#[derive(Default)]
pub(super) struct Crossings {
    heap: BinaryHeap<Pending>,
    /// No crossing precedes a vertex with a lower x.
    first_x: f64,
}

/// Stale entries are dropped once they are this many times the nodes, so memory stays O(m).
const STALE_FACTOR: usize = 3;

impl Crossings {
    pub fn clear(&mut self) {
        self.heap.clear();
        self.first_x = f64::INFINITY;
    }

    pub fn reserve(&mut self, chains: usize) -> Result<()> {
        self.clear();
        Ok(self.heap.try_reserve(STALE_FACTOR * (chains + 1) + 1)?)
    }

    #[inline(always)]
    pub fn may_precede(&self, vertex: Point) -> bool {
        self.first_x <= vertex.x
    }

    /// Notes the crossing of a node with the one above it, if they have one.
    #[inline(never)]
    pub fn look_for(&mut self, list: &SweepingChains, node: u32) -> Result<()> {
        let (lower, upper) = (&list[node], &list[list[node].above]);
        if !lower.cut.crosses(&upper.cut) {
            return Ok(());
        }
        if self.heap.len() > STALE_FACTOR * list.high_water() {
            self.heap.retain(|pending| pending.stamp == list[pending.node].stamp);
        }
        self.heap.try_reserve(1)?;
        let (earliest, latest) = crossing_bounds(lower.cut.segment, upper.cut.segment);
        self.heap.push(Pending { earliest, latest, node, stamp: lower.stamp });
        self.first_x = smaller(self.first_x, earliest.x);
        Ok(())
    }

    /// Takes a node whose crossing strictly precedes `vertex`, and says whether it lies within
    /// the open range of x.
    #[inline(always)]
    pub fn take_before(
        &mut self,
        list: &SweepingChains,
        vertex: Point,
        [after, before]: [f64; 2],
    ) -> Option<(u32, bool)> {
        while self.heap.peek().is_some_and(|first| first.earliest.precedes(vertex)) {
            let pending = self.heap.pop()?;
            let lower = &list[pending.node];
            if pending.stamp != lower.stamp {
                continue;
            }
            if pending.latest.precedes(vertex) {
                let is_in_range = (after < pending.earliest.x) & (pending.latest.x < before);
                return Some((pending.node, is_in_range));
            }
            let exact = ExactCrossing::new(lower.cut.segment, list[lower.above].cut.segment);
            let floor = exact.sweep_floor();
            self.heap.push(Pending { earliest: floor, latest: floor, ..pending });
        }
        self.first_x = self.heap.peek().map_or(f64::INFINITY, |first| first.earliest.x);
        None
    }
}
