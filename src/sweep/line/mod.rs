//! The sweep line, and what happens at its common stops.

mod junction;

use std::hint::select_unpredictable;

use super::active::Token;
use super::chains::{Chains, Role, Way};
use super::crossings::Crossings;
use super::report::Report;
use super::sweeping::{Cut, SweepingChains};
use super::treap::NIL;
use crate::Result;
use crate::geometry::{Point, Segment, smaller};
use crate::interrupt::{poll, poll_at};
use crate::memory::TryGrow;

#[derive(Default)]
pub(super) struct SweepLine {
    pub chains: Chains,
    pub neighbour_tests: u64,
    list: SweepingChains,
    crossings: Crossings,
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
        self.list.reset(edges)?;
        self.crossings.reserve(edges)?;
        self.arriving.try_hold(edges)?;
        self.leaving.try_hold(edges)
    }

    /// Reports the edges that pass within `window` of a vertex next to it on the line and, if asked,
    /// those in contact. Returns whether any vertex had another event within `window` in x.
    pub fn sweep(
        &mut self,
        tokens: &[Token],
        window: f64,
        reports_contacts: bool,
        report: Report,
    ) -> Result<bool> {
        self.list.reset(self.chains.count)?;
        self.crossings.clear();
        (self.window, self.reports_contacts, self.neighbour_tests) = (window, reports_contacts, 0);

        let (mut least_step, mut last_x, mut at) = (f64::INFINITY, f64::NEG_INFINITY, 0);
        while let Some(&token) = tokens.get(at) {
            poll_at(at)?;
            let stop = self.chains.stops[token.stop() as usize];
            let (vertex, ways) = (stop.point, stop.both_ways(token.stop()));
            least_step = smaller(least_step, vertex.x - last_x);
            if self.crossings.may_precede(vertex)
                && self.cross_before(vertex, [last_x + window, vertex.x - window], report)?
            {
                least_step = 0.0;
            }
            last_x = vertex.x;

            let is_passed = match stop.role {
                _ if tokens.get(at + 1).is_some_and(|next| next.is_at(token, &self.chains)) => {
                    false
                }
                Role::Forwards | Role::Backwards => {
                    let is_forwards = stop.role == Role::Forwards;
                    let arriving = select_unpredictable(is_forwards, ways[0].edge, ways[1].edge);
                    let edge = select_unpredictable(is_forwards, ways[1].edge, ways[0].edge);
                    let to = select_unpredictable(is_forwards, ways[1].to, ways[0].to);
                    self.pass_bend(vertex, arriving, Way { edge, to })?
                }
                Role::Opens => self.pass_opening(vertex, ways)?,
                Role::Closes => self.pass_closing(vertex, ways)?,
                Role::Loose => false,
            };
            at += if is_passed { 1 } else { self.pass_junction(&tokens[at..], report)? };
        }
        Ok(window > 0.0 && least_step <= window)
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
            self.put(lower, falling);
            self.put(upper, rising);
            self.list[lower].stamp += 1;
            self.test([self.list[lower].below, lower])?;
            self.test([upper, self.list[upper].above])?;
            if self.reports_contacts {
                report(rising.way.edge, falling.way.edge)?;
            }
        }
        Ok(crowded)
    }

    /// The commonest stop: one chain bends, and no other is near. Like the next two, it returns false,
    /// having done nothing, if one may be.
    #[inline(always)]
    fn pass_bend(&mut self, vertex: Point, arriving: u32, leaving: Way) -> Result<bool> {
        let node = self.node_of(arriving);
        let (below, above) = (self.list[node].below, self.list[node].above);
        if self.may_be_near([below, above], vertex) {
            return Ok(false);
        }
        self.put(node, self.cut(vertex, leaving));
        self.test([below, node])?;
        self.test([node, above])?;
        Ok(true)
    }

    /// Two chains start, in different directions.
    #[inline(always)]
    fn pass_opening(&mut self, vertex: Point, ways: [Way; 2]) -> Result<bool> {
        let below = self.list.last_below(vertex);
        let above = self.list[below].above;
        let cuts = [self.cut(vertex, ways[0]), self.cut(vertex, ways[1])];
        let side = cuts[0].segment.side(cuts[1].segment.end);
        if side == 0.0 || self.may_be_near([below, above], vertex) {
            return Ok(false);
        }
        let (upper, lower) = (self.list.insert(below), self.list.insert(below));
        self.put(select_unpredictable(side > 0.0, lower, upper), cuts[0]);
        self.put(select_unpredictable(side > 0.0, upper, lower), cuts[1]);
        self.test([below, lower])?;
        self.test([upper, above])?;
        Ok(true)
    }

    /// Two chains end. If they overlap, that was reported where it began.
    #[inline(always)]
    fn pass_closing(&mut self, vertex: Point, ways: [Way; 2]) -> Result<bool> {
        let (one, other) = (self.node_of(ways[0].edge), self.node_of(ways[1].edge));
        let lower = select_unpredictable(self.list[one].above == other, one, other);
        let upper = one ^ other ^ lower;
        let (below, above) = (self.list[lower].below, self.list[upper].above);
        if self.list[lower].above != upper || self.may_be_near([below, above], vertex) {
            return Ok(false);
        }
        self.list.remove(lower);
        self.list.remove(upper);
        self.test([below, above])?;
        Ok(true)
    }

    #[inline(always)]
    fn may_be_near(&self, [below, above]: [u32; 2], vertex: Point) -> bool {
        self.list[below].cut.may_be_near(vertex) || self.list[above].cut.may_be_near(vertex)
    }

    #[inline(always)]
    fn node_of(&self, edge: u32) -> u32 {
        self.chains.stops[edge as usize].node
    }

    #[inline(always)]
    fn cut(&self, vertex: Point, leaving: Way) -> Cut {
        Cut::new(Segment::new(vertex, self.chains.point(leaving.to)), leaving, self.window)
    }

    /// Unless the node is new, the caller must test it with the one above, or else change its stamp.
    #[inline(always)]
    fn put(&mut self, node: u32, cut: Cut) {
        self.list[node].cut = cut;
        self.chains.stops[cut.way.edge as usize].node = node;
    }

    /// Looks for the crossing of two new neighbours.
    #[inline(always)]
    fn test(&mut self, [lower, upper]: [u32; 2]) -> Result<()> {
        self.list[lower].stamp += 1;
        self.neighbour_tests += u64::from(lower.min(upper) != NIL);
        if self.list[lower].cut.may_cross(&self.list[upper].cut) {
            self.crossings.look_for(&self.list, lower)?;
        }
        Ok(())
    }
}
