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

use std::ops::Range;

use crate::Result;
use crate::geometry::{Point, Segment, Tolerance};
use crate::memory::TryGrow;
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
    ends_by_x: Vec<u32>,
    close_ends: CloseEnds,
}

impl Sweep {
    /// Reports every two edges that touch as closed segments, once each, but perhaps not
    /// consecutive edges that share just their vertex. With a tolerance, it also reports every two
    /// that come within its reach, a few times at most. `rings` divides the edges into connected
    /// runs; each edge has some length.
    pub fn run(
        &mut self,
        segment: &impl Fn(usize) -> Segment,
        rings: &[Range<u32>],
        tolerance: Tolerance,
        report: Report,
    ) -> Result<Effort> {
        // A little over √2 times the reach: the most by which an edge within reach, and no steeper
        // than 45°, can miss a vertex along the sweep line.
        let window = 1.25 * tolerance.step;
        self.line.chains.split(segment, rings)?;
        let chains = self.line.chains.count();
        let crowded = self.line.sweep(window, true, report)?;
        let mut neighbour_tests = self.line.neighbour_tests;

        // If nothing else happens within the window of any vertex, the sweeping list is the same all
        // across it, and the search round the vertex has missed nothing. Otherwise an edge within
        // reach is one of three: shallow and found; steep and found with x and y swapped; or it
        // ends beside the vertex.
        if crowded {
            std::mem::swap(&mut self.ends_by_x, &mut self.line.ends);
            let swap = |point: Point| Point::new(point.y, point.x);
            let swapped = |edge| Segment::new(swap(segment(edge).start), swap(segment(edge).end));
            self.line.chains.split(&swapped, rings)?;
            self.line.sweep(window, false, report)?;
            neighbour_tests += self.line.neighbour_tests;
            self.close_ends.find(
                segment,
                &self.ends_by_x,
                &self.line.ends,
                2.0 * window,
                report,
            )?;
        }
        Ok(Effort { chains, neighbour_tests })
    }

    /// Makes room for any run on this many edges.
    pub fn reserve(&mut self, edges: usize) -> Result<()> {
        self.line.reserve(edges)?;
        self.ends_by_x.try_hold(2 * edges)?;
        self.close_ends.reserve(2 * edges)
    }
}
