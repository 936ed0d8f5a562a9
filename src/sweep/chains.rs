//! General monotone chains: runs of edges that only advance in the order (x, y).

use std::ops::Range;

use crate::Result;
use crate::geometry::{Point, Segment};
use crate::interrupt::poll_at;
use crate::memory::TryGrow;

/// The `end` of a chain's last stop.
const LAST: u32 = u32::MAX;

/// A vertex of a chain.
#[derive(Clone, Copy)]
pub(super) struct Stop {
    pub point: Point,
    /// The end that lies here of the edge to the next stop: twice the edge's index, plus 1 if it is
    /// not the edge's start.
    pub end: u32,
}

impl Stop {
    #[inline(always)]
    pub fn is_last(self) -> bool {
        self.end == LAST
    }
}

#[derive(Default)]
pub(super) struct Chains {
    /// Chain after chain, each from left to right.
    pub stops: Vec<Stop>,
    /// Each chain's first stop.
    pub firsts: Vec<u32>,
}

impl Chains {
    pub fn count(&self) -> usize {
        self.firsts.len()
    }

    pub fn reserve(&mut self, edges: usize) -> Result<()> {
        self.stops.try_hold(2 * edges)?;
        self.firsts.try_hold(edges)
    }

    pub fn split(
        &mut self,
        segment: &impl Fn(usize) -> Segment,
        rings: &[Range<u32>],
    ) -> Result<()> {
        self.stops.clear();
        self.firsts.clear();
        for ring in rings.iter().filter(|ring| !ring.is_empty()) {
            let (first, end) = (ring.start as usize, ring.end as usize);
            self.stops.try_reserve(2 * ring.len())?;
            self.firsts.try_reserve(ring.len())?;
            let advances = |segment: Segment| segment.start.precedes(segment.end);

            // A closed ring starts where it turns back, so that no chain is cut in two.
            let (mut start, closing) = (first, segment(end - 1));
            if segment(first).start == closing.end {
                start += (first..end - 1)
                    .take_while(|&edge| advances(segment(edge)) == advances(closing))
                    .count();
            }
            let (mut begin, mut forwards) = (self.stops.len(), advances(segment(start)));
            let (mut edge, mut reached) = (start, Stop { point: segment(start).start, end: LAST });
            for _ in ring.clone() {
                poll_at(edge)?;
                let own = segment(edge);
                if advances(own) != forwards {
                    self.close(begin, reached, forwards);
                    (begin, forwards, reached.end) = (self.stops.len(), !forwards, LAST);
                }
                let number = 2 * edge as u32;
                self.stops
                    .push(Stop { end: if forwards { number } else { reached.end }, ..reached });
                reached = Stop { point: own.end, end: if forwards { LAST } else { number + 1 } };
                edge = if edge + 1 == end { first } else { edge + 1 };
            }
            self.close(begin, reached, forwards);
        }
        Ok(())
    }

    /// Ends the chain that was begun at `begin`, and turns it round if it runs backwards.
    #[inline(always)]
    fn close(&mut self, begin: usize, last: Stop, forwards: bool) {
        self.stops.push(last);
        if !forwards {
            self.stops[begin..].reverse();
        }
        self.firsts.push(begin as u32);
    }
}
