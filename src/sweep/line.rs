//! The sweep line, and what happens at each of its stops.

use super::Report;
use super::active::{ActiveChains, BEYOND};
use super::chains::Chains;
use super::crossings::Crossings;
use super::sweeping::{Cut, NIL, SweepingChains};
use crate::Result;
use crate::geometry::orientation::orientation;
use crate::geometry::{Point, Segment};
use crate::memory::TryGrow;

#[derive(Default)]
pub(super) struct SweepLine {
    pub chains: Chains,
    /// The ends of the edges in the order met, as [`Stop::end`](super::chains::Stop) numbers them.
    pub ends: Vec<u32>,
    pub neighbour_tests: u64,
    active: ActiveChains,
    list: SweepingChains,
    crossings: Crossings,
    node_of_chain: Vec<u32>,
    /// The edges that reach the present vertex from the left, or pass through it.
    arriving: Vec<u32>,
    /// The chains that go on from it.
    leaving: Vec<Cut>,
    window: f64,
    reports_contacts: bool,
}

impl SweepLine {
    pub fn reserve(&mut self, edges: usize) -> Result<()> {
        self.chains.reserve(edges)?;
        self.ends.try_hold(2 * edges)?;
        self.active.reserve(edges)?;
        self.list.reserve(edges)?;
        self.crossings.reserve(edges)?;
        self.node_of_chain.try_hold(edges)?;
        self.arriving.try_hold(edges)?;
        self.leaving.try_hold(edges)
    }

    /// Reports the edges that pass within `window` of a vertex next to it on the line and, if asked,
    /// those in contact. Returns whether any vertex had another event within `window` in x.
    pub fn sweep(&mut self, window: f64, reports_contacts: bool, report: Report) -> Result<bool> {
        let count = self.chains.count();
        self.active.reset(&self.chains)?;
        self.list.reset(count)?;
        self.crossings.clear();
        self.node_of_chain.try_refill(count, NIL)?;
        self.ends.clear();
        self.ends.try_hold(2 * (self.chains.stops.len() - count))?;
        self.arriving.try_hold(count)?;
        self.leaving.try_hold(count)?;
        (self.window, self.reports_contacts, self.neighbour_tests) = (window, reports_contacts, 0);

        let (mut crowded, mut last_x) = (false, f64::NEG_INFINITY);
        loop {
            let (started, waiting) = (self.active.next_started(), self.active.next_waiting());
            let only_started = started.point.precedes(waiting.point);
            let vertex = if only_started { started.point } else { waiting.point };
            if vertex == BEYOND {
                return Ok(crowded && window > 0.0);
            }
            crowded |= vertex.x - last_x <= window;
            if !self.crossings.is_empty() {
                crowded |=
                    self.cross_before(vertex, [last_x + window, vertex.x - window], report)?;
            }
            last_x = vertex.x;

            if !(only_started && self.pass_lone_vertex(started.chain, vertex, report)?) {
                self.pass_junction(vertex, report)?;
            }
        }
    }

    /// Swaps the neighbours that cross before `vertex`. Returns whether any did outside `range`.
    #[inline(never)]
    fn cross_before(&mut self, vertex: Point, range: [f64; 2], report: Report) -> Result<bool> {
        let mut crowded = false;
        while let Some((lower, is_in_range)) = self.crossings.take_before(&self.list, vertex, range)
        {
            crowded |= !is_in_range;
            let upper = self.list[lower].above;
            let (rising, falling) = (self.list[lower].cut, self.list[upper].cut);
            if self.reports_contacts {
                report(self.edge(rising), self.edge(falling))?;
            }
            self.put(lower, falling);
            self.put(upper, rising);
            self.test_above(self.list[lower].below)?;
            self.test_above(upper)?;
        }
        Ok(crowded)
    }

    /// The common stop: one chain bends, and no other is at or near the vertex. Returns false,
    /// having done nothing, for any other.
    #[inline(always)]
    fn pass_lone_vertex(&mut self, chain: u32, vertex: Point, report: Report) -> Result<bool> {
        let node = self.node_of_chain[chain as usize];
        let (stop, below, above) =
            (self.list[node].cut.stop + 1, self.list[node].below, self.list[node].above);
        if self.chains.stops[stop as usize].is_last()
            || self.passes_through(below, vertex)
            || self.passes_through(above, vertex)
        {
            return Ok(false);
        }
        let first_end = self.ends.len();
        self.ends.push(self.chains.stops[stop as usize - 1].end ^ 1);
        let cut = self.leave(chain, stop);
        self.active.advance(cut.segment.end);
        self.list[node].cut = cut;
        self.test_above(below)?;
        self.test_above(node)?;
        self.search_round(vertex, [below, above], first_end, report)?;
        Ok(true)
    }

    /// Any stop: chains may start, end, bend and pass through, any number of each.
    fn pass_junction(&mut self, vertex: Point, report: Report) -> Result<()> {
        let below = self.last_below(vertex);
        let first_end = self.ends.len();
        self.arriving.clear();
        self.leaving.clear();

        // Collinear edges are side by side, and were reported where their overlap began.
        let (mut above, mut bundle) = (self.list[below].above, 0);
        while self.passes_through(above, vertex) {
            let (cut, previous) = (self.list[above].cut, self.list[above].below);
            if previous != below && self.list[previous].cut.segment.side(cut.segment.start) != 0.0 {
                bundle = self.arriving.len();
            }
            let edge = self.edge(cut);
            if self.reports_contacts {
                self.arriving[..bundle].iter().try_for_each(|&other| report(other, edge))?;
            }
            self.arriving.push(edge);
            if cut.segment.end == vertex {
                self.ends.push(self.chains.stops[cut.stop as usize].end ^ 1);
            } else {
                self.leaving.push(cut);
            }
            above = self.list[above].above;
        }

        let passing = self.leaving.len();
        self.pass_tokens(vertex);
        if self.reports_contacts {
            for index in passing..self.leaving.len() {
                let edge = self.edge(self.leaving[index]);
                self.arriving.iter().try_for_each(|&other| report(other, edge))?;
                self.arriving.try_push(edge)?;
            }
        }

        self.leaving.sort_unstable_by(|a, b| {
            (orientation(vertex, b.segment.end, a.segment.end) + 0.0).total_cmp(&0.0)
        });
        let mut node = below;
        for index in 0..self.leaving.len() {
            let next = self.list[node].above;
            node = if next == above { self.list.insert(node) } else { next };
            self.put(node, self.leaving[index]);
        }
        while self.list[node].above != above {
            self.list.remove(self.list[node].above);
        }
        self.test_above(below)?;
        if node != below {
            self.test_above(node)?;
        }
        self.search_round(vertex, [below, above], first_end, report)
    }

    /// The highest node strictly below `vertex`.
    #[inline(always)]
    fn last_below(&self, vertex: Point) -> u32 {
        let token = self.active.next_started();
        if token.point != vertex {
            return self.list.last_below(vertex);
        }
        let mut node = self.list[self.node_of_chain[token.chain as usize]].below;
        while self.passes_through(node, vertex) {
            node = self.list[node].below;
        }
        node
    }

    /// Moves on every token at `vertex`, and adds the edges that start there to `leaving`.
    #[inline(always)]
    fn pass_tokens(&mut self, vertex: Point) {
        while self.active.next_started().point == vertex {
            let chain = self.active.next_started().chain;
            let stop = self.list[self.node_of_chain[chain as usize]].cut.stop + 1;
            if self.chains.stops[stop as usize].is_last() {
                self.active.finish();
            } else {
                let cut = self.leave(chain, stop);
                self.active.advance(cut.segment.end);
                self.leaving.push(cut);
            }
        }
        while self.active.next_waiting().point == vertex {
            let chain = self.active.next_waiting().chain;
            let cut = self.leave(chain, self.chains.firsts[chain as usize]);
            self.active.start(cut.segment.end);
            self.leaving.push(cut);
        }
    }

    /// The edge that leaves a stop, whose end there is noted.
    #[inline(always)]
    fn leave(&mut self, chain: u32, stop: u32) -> Cut {
        let (here, next) = (self.chains.stops[stop as usize], self.chains.stops[stop as usize + 1]);
        self.ends.push(here.end);
        Cut { segment: Segment::new(here.point, next.point), chain, stop }
    }

    #[inline(always)]
    fn put(&mut self, node: u32, cut: Cut) {
        self.list[node].cut = cut;
        self.list[node].stamp += 1;
        self.node_of_chain[cut.chain as usize] = node;
    }

    #[inline(always)]
    fn edge(&self, cut: Cut) -> u32 {
        self.chains.stops[cut.stop as usize].end / 2
    }

    #[inline(always)]
    fn passes_through(&self, node: u32, vertex: Point) -> bool {
        let segment = self.list[node].cut.segment;
        node != NIL && (segment.end == vertex || segment.side(vertex) == 0.0)
    }

    /// Neighbours cross if they are the other way round where the first of them ends.
    #[inline(always)]
    fn test_above(&mut self, node: u32) -> Result<()> {
        self.list[node].stamp += 1;
        let above = self.list[node].above;
        if node == NIL || above == NIL {
            return Ok(());
        }
        self.neighbour_tests += 1;
        let (lower, upper) = (self.list[node].cut.segment, self.list[above].cut.segment);
        let crosses = if lower.end.precedes(upper.end) {
            upper.side(lower.end) > 0.0
        } else {
            lower.side(upper.end) < 0.0
        };
        if crosses { self.crossings.add(&self.list, node) } else { Ok(()) }
    }

    /// Pairs the edges that end at `vertex` with those near it, outwards from its two neighbours.
    #[inline(always)]
    fn search_round(
        &mut self,
        vertex: Point,
        neighbours: [u32; 2],
        first_end: usize,
        report: Report,
    ) -> Result<()> {
        if self.window == 0.0 {
            return Ok(());
        }
        for (upwards, mut node) in [(false, neighbours[0]), (true, neighbours[1])] {
            while node != NIL {
                let cut = self.list[node].cut;
                let only_vertex = Segment::new(vertex, vertex);
                if cut.segment.is_beside(only_vertex, self.window)
                    || !cut.segment.is_near(vertex, self.window)
                {
                    break;
                }
                self.ends[first_end..]
                    .iter()
                    .try_for_each(|end| report(end / 2, self.edge(cut)))?;
                node = if upwards { self.list[node].above } else { self.list[node].below };
            }
        }
        Ok(())
    }
}
