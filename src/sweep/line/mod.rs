//! The sweep line, and what happens at its common stops.

mod junction;

use std::hint::select_unpredictable;

use super::active::{ActiveChains, Token};
use super::chains::Chains;
use super::crossings::Crossings;
use super::report::Report;
use super::sweeping::{Cut, NIL, SweepingChains};
use crate::Result;
use crate::geometry::{Point, Segment};
use crate::interrupt::poll;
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
    /// The chains that have a stop at the present vertex.
    tokens: Vec<Token>,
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
        self.tokens.try_hold(2 * edges)?;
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
        while let Some(key) = self.active.next_key() {
            poll()?;
            let first = self.active.take(&self.chains);
            let vertex = self.chains.stops[first.stop as usize].point;
            crowded |= vertex.x - last_x <= window;
            if !self.crossings.is_empty() {
                crowded |=
                    self.cross_before(vertex, [last_x + window, vertex.x - window], report)?;
            }
            last_x = vertex.x;

            let is_alone = self.active.next_key() != Some(key);
            if is_alone && self.pass_bend(first, vertex)? {
                continue;
            }
            let second = if is_alone { first } else { self.active.take(&self.chains) };
            if !is_alone
                && self.active.next_key() != Some(key)
                && self.pass_tip([first, second], vertex, report)?
            {
                continue;
            }
            self.tokens.clear();
            self.tokens.try_extend([first, second].into_iter().take(2 - usize::from(is_alone)))?;
            while self.active.next_key() == Some(key) {
                self.tokens.try_push(self.active.take(&self.chains))?;
            }
            self.pass_junction(vertex, report)?;
        }
        Ok(crowded && window > 0.0)
    }

    /// Swaps the neighbours that cross before `vertex`. Returns whether any did outside `range`.
    #[inline(never)]
    fn cross_before(&mut self, vertex: Point, range: [f64; 2], report: Report) -> Result<bool> {
        let mut crowded = false;
        while let Some((lower, is_in_range)) = self.crossings.take_before(&self.list, vertex, range)
        {
            poll()?;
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

    /// The commonest stop: one chain bends, and no other is near. Returns false, having done nothing,
    /// for any other.
    #[inline(always)]
    fn pass_bend(&mut self, token: Token, vertex: Point) -> Result<bool> {
        let node = self.node_of_chain[token.chain as usize];
        let (below, above) = (self.list[node].below, self.list[node].above);
        let goes_on = !self.is_last(token);
        if !((node != NIL) & goes_on & self.is_clear_of([below, above], vertex)) {
            return Ok(false);
        }
        self.arrive(token);
        let cut = self.leave(token);
        self.list[node].put(cut, self.window);
        self.test_above(below)?;
        self.test_above(node)?;
        Ok(true)
    }

    /// The next commonest: two chains start, or two end, and no other is near. Returns false, having
    /// done nothing, for any other.
    #[inline(always)]
    fn pass_tip(&mut self, tokens: [Token; 2], vertex: Point, report: Report) -> Result<bool> {
        let one = self.node_of_chain[tokens[0].chain as usize];
        let other = self.node_of_chain[tokens[1].chain as usize];
        let cuts = if one | other == NIL {
            let below = self.list.last_below(vertex);
            if !self.is_clear_of([below, self.list[below].above], vertex) {
                return Ok(false);
            }
            let cuts = [self.leave(tokens[0]), self.leave(tokens[1])];
            let lower = usize::from(cuts[0].segment.side(cuts[1].segment.end) < 0.0);
            let nodes = [self.list.insert(below), self.list.insert(below)];
            self.put(nodes[1], cuts[lower]);
            self.put(nodes[0], cuts[1 - lower]);
            self.test_above(below)?;
            self.test_above(nodes[0])?;
            cuts
        } else {
            let [lower, upper] =
                select_unpredictable(self.list[one].above == other, [one, other], [other, one]);
            let (below, cuts) =
                (self.list[lower].below, [self.list[lower].cut, self.list[upper].cut]);
            let both_end = self.is_last(tokens[0]) & self.is_last(tokens[1]);
            if !(both_end
                && self.list[lower].above == upper
                && self.is_clear_of([below, self.list[upper].above], vertex))
                || cuts[0].segment.side(cuts[1].segment.start) == 0.0
            {
                return Ok(false);
            }
            self.arrive(tokens[0]);
            self.arrive(tokens[1]);
            self.list.remove(lower);
            self.list.remove(upper);
            self.test_above(below)?;
            cuts
        };
        if self.reports_contacts {
            report(self.edge(cuts[0]), self.edge(cuts[1]))?;
        }
        Ok(true)
    }

    /// Whether the lines of both nodes surely miss `vertex` by more than the window.
    #[inline(always)]
    fn is_clear_of(&self, nodes: [u32; 2], vertex: Point) -> bool {
        let [below, above] = [&self.list[nodes[0]], &self.list[nodes[1]]];
        (below.height(vertex).abs() > below.doubt) & (above.height(vertex).abs() > above.doubt)
    }

    #[inline(always)]
    fn is_last(&self, token: Token) -> bool {
        self.chains.stops[token.stop as usize].is_last()
    }

    /// Notes the end of the edge that reaches a stop.
    #[inline(always)]
    fn arrive(&mut self, token: Token) {
        self.ends.push(self.chains.stops[token.stop as usize - 1].end ^ 1);
    }

    /// The edge that leaves a stop, whose end there is noted.
    #[inline(always)]
    fn leave(&mut self, Token { chain, stop }: Token) -> Cut {
        let (here, next) = (self.chains.stops[stop as usize], self.chains.stops[stop as usize + 1]);
        self.ends.push(here.end);
        Cut { segment: Segment::new(here.point, next.point), chain, stop }
    }

    #[inline(always)]
    fn put(&mut self, node: u32, cut: Cut) {
        self.list[node].put(cut, self.window);
        self.node_of_chain[cut.chain as usize] = node;
    }

    #[inline(always)]
    fn edge(&self, cut: Cut) -> u32 {
        self.chains.stops[cut.stop as usize].end / 2
    }

    /// Neighbours cross if they are the other way round where the first of them ends.
    #[inline(always)]
    fn test_above(&mut self, node: u32) -> Result<()> {
        self.list[node].stamp += 1;
        let above = self.list[node].above;
        let are_chains = (node != NIL) & (above != NIL);
        self.neighbour_tests += u64::from(are_chains);
        let (lower, upper) = (&self.list[node], &self.list[above]);
        let lower_ends_first = lower.cut.segment.end.precedes(upper.cut.segment.end);
        let (line, first) = select_unpredictable(lower_ends_first, (upper, lower), (lower, upper));
        let (end, sign) = (first.cut.segment.end, [-1.0, 1.0][usize::from(lower_ends_first)]);
        if are_chains & (line.height(end) * sign >= -line.doubt)
            && line.cut.segment.side(end) * sign > 0.0
        {
            self.crossings.add(&self.list, node)?;
        }
        Ok(())
    }
}
