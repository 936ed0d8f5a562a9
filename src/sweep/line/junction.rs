//! The general stop of the sweep line, where any number of chains meet or come near.

use super::SweepLine;
use crate::Result;
use crate::geometry::{Point, Segment};
use crate::memory::TryGrow;
use crate::sweep::Report;
use crate::sweep::sweeping::NIL;

impl SweepLine {
    /// Any stop: chains may start, end, bend and pass through, any number of each.
    #[inline(never)]
    pub(super) fn pass_junction(&mut self, vertex: Point, report: Report) -> Result<()> {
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
        for index in 0..self.tokens.len() {
            let token = self.tokens[index];
            if !self.is_last(token) {
                let cut = self.leave(token);
                self.leaving.push(cut);
            }
        }
        if self.reports_contacts {
            for index in passing..self.leaving.len() {
                let edge = self.edge(self.leaving[index]);
                self.arriving.iter().try_for_each(|&other| report(other, edge))?;
                self.arriving.try_push(edge)?;
            }
        }

        self.leaving.sort_unstable_by(|a, b| (b.segment.side(a.segment.end) + 0.0).total_cmp(&0.0));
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
        let mut nodes = self.tokens.iter().map(|token| self.node_of_chain[token.chain as usize]);
        let Some(at_vertex) = nodes.find(|&node| node != NIL) else {
            return self.list.last_below(vertex);
        };
        let mut node = self.list[at_vertex].below;
        while self.passes_through(node, vertex) {
            node = self.list[node].below;
        }
        node
    }

    #[inline(always)]
    fn passes_through(&self, node: u32, vertex: Point) -> bool {
        let segment = self.list[node].cut.segment;
        node != NIL && (segment.end == vertex || segment.side(vertex) == 0.0)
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
