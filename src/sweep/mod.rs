//! GPCI: the general polygonal chain intersection sweep of Roma, Bosch, Sabater and Gomez.
//!
//! A line sweeps the plane in the order (x, y), which makes a vertical edge one like any other.
//! The active chain list says where it stops next, and the sweeping chain list holds the chains
//! that it cuts, from the bottom up. Only neighbours in that list are tested. Every comparison is
//! exact, so the lists stay ordered whatever the input. docs/intersections.md gives the argument.

mod active;
mod chains;
mod close_ends;
mod crossings;
mod line;
mod report;
mod sweeping;
mod treap;

use std::ops::Range;

use crate::Result;
use crate::geometry::{Point, Segment, Tolerance};
use crate::memory::TryGrow;
use active::{ActiveChains, Token};
use close_ends::CloseEnds;
use line::SweepLine;
use report::Report;

/// What a sweep did.
#[derive(Clone, Copy, Default)]
pub(crate) struct Effort {
    pub chains: usize,
    pub neighbour_tests: u64,
}

/// The sweep, with the buffers that it keeps from run to run.
#[derive(Default)]
pub(crate) struct Sweep {
    line: SweepLine,
    active: ActiveChains,
    /// The stops in the order of the sweep, and of the one with x and y swapped.
    tokens: [Vec<Token>; 2],
    close_ends: CloseEnds,
}

impl Sweep {
    /// Reports every two edges that touch as closed segments, once each, but perhaps not
    /// consecutive edges that share just their vertex. With a tolerance, it also reports every two
    /// that come within its reach, a few times at most. `rings` divides the edges into connected
    /// runs; each edge has some length.
    pub fn run<T>(
        &mut self,
        edges: &[T],
        segment: impl Fn(&T) -> Segment,
        rings: &[Range<u32>],
        tolerance: Tolerance,
        report: Report,
    ) -> Result<Effort> {
        // A little over √2 times the reach: the most by which an edge within reach, and no steeper
        // than 45°, can miss a vertex along the sweep line.
        let window = 1.25 * tolerance.step;
        let Sweep { line, active, tokens: [first, second], close_ends } = self;
        line.chains.split(edges, &segment, rings)?;
        active.merge(&line.chains, first)?;
        let crowded = line.sweep(first, window, true, report)?;
        let mut effort =
            Effort { chains: line.chains.count, neighbour_tests: line.neighbour_tests };

        // If nothing else happens within the window of any vertex, the sweeping list is the same all
        // across it, and the search round the vertex has missed nothing. Otherwise an edge within
        // reach is one of three: shallow and found; steep and found with x and y swapped; or it
        // ends beside the vertex.
        if crowded {
            let swap = |point: Point| Point::new(point.y, point.x);
            let swapped =
                |edge: &T| Segment::new(swap(segment(edge).start), swap(segment(edge).end));
            line.chains.split(edges, swapped, rings)?;
            active.merge(&line.chains, second)?;
            line.sweep(second, window, false, report)?;
            effort.neighbour_tests += line.neighbour_tests;
            close_ends.find(&line.chains, [second, first], 2.0 * window, report)?;
        }
        Ok(effort)
    }

    /// Makes room for any run on this many edges.
    pub fn reserve(&mut self, edges: usize) -> Result<()> {
        self.line.reserve(edges)?;
        self.active.reserve(2 * edges)?;
        self.tokens.iter_mut().try_for_each(|tokens| tokens.try_hold(2 * edges))?;
        self.close_ends.reserve(2 * edges)
    }
}
