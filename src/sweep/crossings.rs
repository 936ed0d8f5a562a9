//! The crossings that lie ahead of the line.
//!
//! Between two vertices the sweeping list only needs its neighbours swapped, and that can be done
//! in any order (Boissonnat and Preparata). So a crossing is never compared with another, only with
//! vertices, and that exactly: by true bounds on it first, and by exact arithmetic if they leave
//! doubt.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::active::sweep_key;
use super::sweeping::SweepingChains;
use crate::Result;
use crate::geometry::Point;
use crate::geometry::crossing::{ExactCrossing, crossing_bounds};

/// A node that crosses the one above it. Keys are those of [`sweep_key`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Pending {
    /// The crossing precedes no vertex up to this, and every vertex after `latest`.
    earliest: u128,
    latest: u128,
    node: u32,
    stamp: u64,
}

#[derive(Default)]
pub(super) struct Crossings(BinaryHeap<Reverse<Pending>>);

/// Stale entries are dropped once they are this many times the nodes, so memory stays O(m).
const STALE_FACTOR: usize = 3;

impl Crossings {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn reserve(&mut self, chains: usize) -> Result<()> {
        self.clear();
        Ok(self.0.try_reserve(STALE_FACTOR * (chains + 1) + 1)?)
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline(never)]
    pub fn add(&mut self, list: &SweepingChains, node: u32) -> Result<()> {
        if self.0.len() > STALE_FACTOR * list.high_water() {
            self.0.retain(|Reverse(pending)| pending.stamp == list[pending.node].stamp);
        }
        self.0.try_reserve(1)?;
        let (low, high) =
            crossing_bounds(list[node].cut.segment, list[list[node].above].cut.segment);
        let (earliest, latest) = (sweep_key(low), sweep_key(high));
        self.0.push(Reverse(Pending { earliest, latest, node, stamp: list[node].stamp }));
        Ok(())
    }

    /// Takes a node whose crossing strictly precedes `vertex`, and says whether it lies within
    /// the open range of x.
    pub fn take_before(
        &mut self,
        list: &SweepingChains,
        vertex: Point,
        range: [f64; 2],
    ) -> Option<(u32, bool)> {
        let key = sweep_key(vertex);
        while self.0.peek()?.0.earliest < key {
            let Reverse(pending) = self.0.pop()?;
            let lower = &list[pending.node];
            if pending.stamp != lower.stamp {
                continue;
            }
            if pending.latest < key {
                let [after, before] = range.map(|x| sweep_key(Point::new(x, 0.0)) >> 64);
                return Some((
                    pending.node,
                    after < pending.earliest >> 64 && pending.latest >> 64 < before,
                ));
            }
            let exact = ExactCrossing::new(lower.cut.segment, list[lower.above].cut.segment);
            let floor = sweep_key(exact.sweep_floor());
            self.0.push(Reverse(Pending { earliest: floor, latest: floor, ..pending }));
        }
        None
    }
}
