//! Removing global invalid loops from a round offset by distance.
//!
//! Each raw edge is cut back to where no edge of the outline is nearer than the distance. Most
//! invalid edges are gone after a test or two, so the cost follows the result, however often the
//! raw offset crosses itself. If the parts do not close up exactly, this gives no answer, and the
//! slower sweep of [`super::winding`] takes over.

mod span;
mod stitch;
mod threats;
mod tree;

use super::curve::Curve;
use super::loops::{Loops, Tag, with_ends};
use super::raw::Stroke;
use crate::Result;
use crate::interrupt;
use crate::memory::TryGrow;
use span::{Candidate, Hidden, Span};
use stitch::Parts;
use threats::Threats;
use tree::Tree;

/// The boxes that may be opened for each edge. Spirals need more, and suit the sweep better.
const VISITS_PER_EDGE: usize = 100;

#[derive(Clone, Debug, Default)]
pub(super) struct Trimmer {
    tree: Tree,
    parts: Parts,
    /// The ranges of the present raw edge that are still to be tested.
    pending: Vec<[f64; 2]>,
    /// The edge that last hid all of a span. It often hides the next one too.
    last_hider: Option<u32>,
    visits: usize,
    grazed: bool,
}

impl Trimmer {
    /// Writes the loops of `raw` that keep their distance from `base`, and says whether they close.
    pub fn trim(
        &mut self,
        base: &Loops,
        raw: &Loops,
        stroke: Stroke,
        out: &mut Loops,
    ) -> Result<bool> {
        self.tree.plant(base)?;
        let threats = Threats::find(&self.tree.curves, stroke);
        if threats.is_none() {
            self.tree.grow()?;
        }
        self.parts.clear();
        self.pending.clear();
        (self.last_hider, self.visits, self.grazed) = (None, 0, false);
        let mut allowance = VISITS_PER_EDGE * 1000 + 16 * base.edges.len();
        for (index, edges) in raw.iter().enumerate() {
            let ring = base.range(index);
            for (edge, end) in with_ends(edges).filter(|(edge, _)| !edge.source.has(Tag::LINK)) {
                interrupt::poll()?;
                let own = edge.base as usize;
                let before = if own == ring.start { ring.end } else { own } - 1;
                let [before, home] = [before, own].map(|edge| self.tree.places[edge]);
                let is_join = edge.is_join;
                let candidate = Candidate {
                    curve: Curve::new(edge.start, end, edge.bulge),
                    distance: stroke.distance,
                    depth: 0.125 * stroke.tolerance,
                    has_flat_base: edge.bulge == 0.0 || is_join,
                    joined: is_join.then_some([before, home]),
                };
                allowance += VISITS_PER_EDGE;
                let mut span = candidate.whole_span();
                loop {
                    let is_left = match &threats {
                        Some(threats) => self.cut_by_each(
                            &candidate,
                            &mut span,
                            threats.to(&candidate.curve, home, candidate.joined),
                        )?,
                        None => self.cut_back(&candidate, &mut span, home)?,
                    };
                    if is_left {
                        self.parts.add(edge, end, span.ends, stroke.tolerance)?;
                        allowance += VISITS_PER_EDGE / 4;
                    }
                    if self.visits > allowance {
                        return Ok(false);
                    }
                    let Some(range) = self.pending.pop() else { break };
                    span = candidate.span(range);
                }
            }
        }
        self.parts.stitch(stroke, out)
    }

    /// Whether the last loops may touch themselves, or were joined less than exactly.
    pub fn is_in_doubt(&self) -> bool {
        self.grazed || self.parts.slid
    }

    #[inline(always)]
    fn cut_by_each(
        &mut self,
        candidate: &Candidate,
        span: &mut Span,
        edges: impl Iterator<Item = u32>,
    ) -> Result<bool> {
        for edge in edges {
            if !self.visit(candidate, span, 0, edge)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Cuts a span back by every edge, those next to `home` first. Says whether any of it is left.
    fn cut_back(&mut self, candidate: &Candidate, span: &mut Span, home: u32) -> Result<bool> {
        if let Some(hider) = self.last_hider {
            if !self.visit(candidate, span, 0, hider)? {
                return Ok(false);
            }
            self.last_hider = None;
        }
        for level in 0..self.tree.height() {
            if !self.visit(candidate, span, level, (home >> level) ^ 1)? {
                return Ok(false);
            }
        }
        // An edge never hides its own offset, but an arc may hide the join before it.
        let is_line = self.tree.curves[home as usize].is_line();
        Ok(is_line || candidate.joined.is_none() || self.visit(candidate, span, 0, home)?)
    }

    #[inline(always)]
    fn visit(
        &mut self,
        candidate: &Candidate,
        span: &mut Span,
        level: u32,
        node: u32,
    ) -> Result<bool> {
        match self.tree.strip(level, node).and_then(|strip| span.nearness(strip)) {
            Some(_) => self.open(candidate, span, level, node),
            None => Ok(true),
        }
    }

    fn open(
        &mut self,
        candidate: &Candidate,
        span: &mut Span,
        level: u32,
        node: u32,
    ) -> Result<bool> {
        self.visits += 1;
        if level == 0 {
            return self.cut(candidate, span, node);
        }
        let (level, left, right) = (level - 1, 2 * node, 2 * node + 1);
        let nearness = |node| self.tree.strip(level, node).and_then(|strip| span.nearness(strip));
        let (first, second) = match (nearness(left), nearness(right)) {
            (None, None) => return Ok(true),
            (Some(_), None) => return self.open(candidate, span, level, left),
            (None, Some(_)) => return self.open(candidate, span, level, right),
            (Some(a), Some(b)) if a <= b => (left, right),
            _ => (right, left),
        };
        Ok(self.open(candidate, span, level, first)?
            && self.visit(candidate, span, level, second)?)
    }

    fn cut(&mut self, candidate: &Candidate, span: &mut Span, edge: u32) -> Result<bool> {
        let is_line = self.tree.curves[edge as usize].is_line();
        if is_line && candidate.joined.is_some_and(|joined| joined.contains(&edge)) {
            return Ok(true);
        }
        loop {
            let [from, to] = span.range;
            let [entry, exit] = match candidate.hidden_by(&self.tree.curves[edge as usize], span) {
                Hidden::Range(range) => range,
                outcome => {
                    self.grazed |= matches!(outcome, Hidden::Grazed);
                    return Ok(true);
                }
            };
            let (has_head, has_tail) =
                (entry - from > candidate.depth, to - exit > candidate.depth);
            if has_head {
                if has_tail {
                    self.pending.try_push([exit, to])?;
                }
                *span = candidate.span([from, entry]);
                return Ok(true);
            }
            if !has_tail {
                self.last_hider = Some(edge);
                return Ok(false);
            }
            *span = candidate.span([exit, to]);
            // A line meets the convex reach of another only once.
            if exit <= from || (is_line && candidate.curve.is_line()) {
                return Ok(true);
            }
        }
    }
}
