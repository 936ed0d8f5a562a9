//! The general stop of the sweep line, where any number of chains meet or come near.

use super::SweepLine;
use crate::Result;
use crate::geometry::{Point, Segment};
use crate::interrupt::poll;
use crate::memory::TryGrow;
use crate::sweep::Report;
use crate::sweep::active::Token;
use crate::sweep::chains::{Chains, Way};
use crate::sweep::treap::NIL;

impl SweepLine {
    /// Any stop: chains may start, end, bend and pass through, any number of each. Passes the tokens at
    /// the next vertex, and counts them.
    #[inline(never)]
    pub(super) fn pass_junction(&mut self, ahead: &[Token], report: Report) -> Result<usize> {
        poll()?;
        let others = ahead[1..].iter().take_while(|token| token.is_at(ahead[0], &self.chains));
        let (tokens, vertex) = (&ahead[..1 + others.count()], self.chains.point(ahead[0].stop()));
        let below = self.last_below(vertex, tokens);
        self.arriving.clear();
        self.leaving.clear();

        // Collinear edges are side by side, and were reported where their overlap began.
        let (mut above, mut bundle) = (self.list[below].above, 0);
        while self.passes_through(above, vertex) {
            let (cut, previous) = (self.list[above].cut, self.list[above].below);
            if previous != below && self.list[previous].cut.segment.side(cut.segment.start) != 0.0 {
                bundle = self.arriving.len();
            }
            let edge = cut.way.edge;
            if self.reports_contacts {
                self.arriving[..bundle].iter().try_for_each(|&other| report(other, edge))?;
            }
            self.arriving.try_push(edge)?;
            if cut.segment.end != vertex {
                self.leaving.try_push(cut)?;
            }
            above = self.list[above].above;
        }

        let passing = self.leaving.len();
        for way in ways(&self.chains, tokens) {
            if vertex.precedes(self.chains.point(way.to)) {
                self.leaving.try_push(self.cut(vertex, way))?;
            }
        }
        if self.reports_contacts {
            for index in passing..self.leaving.len() {
                let edge = self.leaving[index].way.edge;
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
            self.list[node].stamp += 1;
        }
        while self.list[node].above != above {
            self.list.remove(self.list[node].above);
        }
        self.test([below, self.list[below].above])?;
        if node != below {
            self.test([node, above])?;
        }
        self.search_round(vertex, [below, above], tokens, report)?;
        Ok(tokens.len())
    }

    /// The highest node strictly below `vertex`.
    #[inline(always)]
    fn last_below(&self, vertex: Point, tokens: &[Token]) -> u32 {
        let arrives = |way: &Way| self.chains.point(way.to).precedes(vertex);
        let Some(arriving) = ways(&self.chains, tokens).find(arrives) else {
            return self.list.last_below(vertex);
        };
        let mut node = self.list[self.node_of(arriving.edge)].below;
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
        &self,
        vertex: Point,
        neighbours: [u32; 2],
        tokens: &[Token],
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
                ways(&self.chains, tokens).try_for_each(|way| report(way.edge, cut.way.edge))?;
                node = if upwards { self.list[node].above } else { self.list[node].below };
            }
        }
        Ok(())
    }
}

#[inline(always)]
fn ways(chains: &Chains, tokens: &[Token]) -> impl Iterator<Item = Way> {
    tokens.iter().flat_map(|token| chains.ways(token.stop()))
}
