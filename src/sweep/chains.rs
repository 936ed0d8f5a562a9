//! General monotone chains: runs of edges that only advance in the order (x, y).

use std::ops::Range;

use crate::Result;
use crate::geometry::{Point, Segment};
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
        let advances = |edge: usize| segment(edge).start.precedes(segment(edge).end);
        for ring in rings.iter().filter(|ring| !ring.is_empty()) {
            let (first, last) = (ring.start as usize, ring.end as usize - 1);
            self.stops.try_reserve(2 * ring.len())?;
            self.firsts.try_reserve(ring.len())?;

            // A closed ring starts where it turns back, so that no chain is cut in two.
            let mut edge = first;
            if segment(first).start == segment(last).end {
                let closing = advances(last);
                edge += (first..last).take_while(|&edge| advances(edge) == closing).count();
            }
            let mut left = ring.len();
            while left > 0 {
                let (begin, forwards) = (self.stops.len(), advances(edge));
                self.stops.push(Stop { point: segment(edge).start, end: LAST });
                while left > 0 && advances(edge) == forwards {
                    let (end, before) = (2 * edge as u32, self.stops.len() - 1);
                    self.stops[before].end = if forwards { end } else { self.stops[before].end };
                    self.stops.push(Stop {
                        point: segment(edge).end,
                        end: if forwards { LAST } else { end + 1 },
                    });
                    edge = if edge == last { first } else { edge + 1 };
                    left -= 1;
                }
                if !forwards {
                    self.stops[begin..].reverse();
                }
                self.firsts.push(begin as u32);
            }
        }
        Ok(())
    }
}
