//! General monotone chains: runs of edges that only advance in the order (x, y).
//!
//! The chains stay where they lie in their rings. Each vertex says which way its chain runs through it,
//! or that two chains meet there.

use std::ops::Range;

use crate::Result;
use crate::geometry::{Point, Segment};
use crate::interrupt::{extend, poll_at};
use crate::memory::TryGrow;

/// What an end of an open ring has for a neighbour.
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// One chain goes on, with its ring or against it.
    Forwards,
    Backwards,
    /// Two chains start, or two end.
    Opens,
    Closes,
    /// One chain starts or ends, with its ring.
    Loose,
}

/// A vertex. Edge `i` starts at stop `i`; the last vertices of open rings come after all those.
#[derive(Clone, Copy)]
pub(super) struct Stop {
    pub point: Point,
    /// The stops next to it in its ring.
    pub before: u32,
    pub after: u32,
    /// Where in the sweeping list the edge that starts here is, while the line cuts it.
    pub node: u32,
    pub role: Role,
}

/// An edge, and the stop at its other end.
#[derive(Clone, Copy)]
pub(super) struct Way {
    pub edge: u32,
    pub to: u32,
}

impl Stop {
    /// The ways back and on from this stop, whose number is `own`. A loose one lacks either.
    #[inline(always)]
    pub fn both_ways(&self, own: u32) -> [Way; 2] {
        [Way { edge: self.before, to: self.before }, Way { edge: own, to: self.after }]
    }
}

#[derive(Default)]
pub(super) struct Chains {
    pub stops: Vec<Stop>,
    pub count: usize,
}

impl Chains {
    pub fn reserve(&mut self, edges: usize) -> Result<()> {
        self.stops.try_hold(2 * edges)
    }

    /// `rings` covers `edges` in order, and none is empty.
    pub fn split<T>(
        &mut self,
        edges: &[T],
        segment: impl Fn(&T) -> Segment,
        rings: &[Range<u32>],
    ) -> Result<()> {
        self.stops.clear();
        self.stops.try_hold(edges.len() + rings.len())?;
        let stop = |(own, edge): (usize, &T)| {
            let (Segment { start, end }, own) = (segment(edge), own as u32);
            let role = if start.precedes(end) { Role::Forwards } else { Role::Backwards };
            Stop { point: start, before: own.wrapping_sub(1), after: own + 1, node: 0, role }
        };
        extend(&mut self.stops, edges.iter().enumerate().map(stop))?;

        let mut count = 0;
        for (turn, ring) in rings.iter().enumerate() {
            poll_at(turn)?;
            let (first, last) = (ring.start as usize, ring.end as usize - 1);
            let end = segment(&edges[last]).end;
            let is_closed = end == self.stops[first].point;
            let mut arriving = self.stops[if is_closed { last } else { first }].role;
            for stop in &mut self.stops[first..=last] {
                let turns = std::mem::replace(&mut arriving, stop.role) != stop.role;
                let tip = if stop.role == Role::Forwards { Role::Opens } else { Role::Closes };
                stop.role = std::hint::select_unpredictable(turns, tip, stop.role);
                count += usize::from(turns);
            }
            if is_closed {
                (self.stops[first].before, self.stops[last].after) = (last as u32, first as u32);
            } else {
                (self.stops[first].before, self.stops[first].role) = (NONE, Role::Loose);
                self.stops[last].after = self.stops.len() as u32;
                let (before, role) = (last as u32, Role::Loose);
                self.stops.push(Stop { point: end, before, after: NONE, node: 0, role });
                count += 1;
            }
        }
        self.count = count;
        Ok(())
    }

    #[inline(always)]
    pub fn point(&self, stop: u32) -> Point {
        self.stops[stop as usize].point
    }

    /// The one or two edges at a stop.
    #[inline(always)]
    pub fn ways(&self, stop: u32) -> impl Iterator<Item = Way> + use<> {
        self.stops[stop as usize].both_ways(stop).into_iter().filter(|way| way.to != NONE)
    }
}
