//! Removing global invalid loops from a round offset by distance.
//!
//! Each raw edge is cut back to where no edge of the outline is nearer than the distance. Most
//! invalid edges are gone after a test or two, so the cost follows the result, however often the
//! raw offset crosses itself. If the parts do not close up exactly, this gives no answer, and the
//! slower sweep of [`super::winding`] takes over.

mod span;
mod stitch;
mod tree;

use super::curve::Curve;
use super::loops::{Loops, Tag, with_ends};
use super::raw::Stroke;
use crate::Result;
use crate::memory::TryGrow;
use span::{Candidate, Hidden, Span};
use stitch::Parts;
use tree::Tree;

/// The boxes that may be opened for each edge. Spirals need more, and suit the sweep better.
const VISITS_PER_EDGE: usize = 1000;

#[derive(Clone, Debug, Default)]
pub(super) struct Trimmer {
    tree: Tree,
    parts: Parts,
    /// The ranges of the present raw edge that are still to be tested.
    pending: Vec<[f64; 2]>,
    /// The edge that last hid all of a span. It often hides the next one too.
    last_hider: u32,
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
        self.tree.build(base)?;
        self.parts.clear();
        self.pending.clear();
        (self.last_hider, self.visits, self.grazed) = (0, 0, false);
        let mut allowance = VISITS_PER_EDGE * 100 + 16 * base.edges.len();
        for (edge, end) in raw.iter().flat_map(with_ends) {
            if edge.source.has(Tag::LINK) {
                continue;
            }
            let candidate = Candidate {
                curve: Curve::new(edge.start, end, edge.bulge),
                distance: stroke.distance,
                depth: 0.125 * stroke.tolerance,
                has_flat_base: edge.bulge == 0.0 || edge.source.has(Tag::CORNER),
            };
            let (home, last) =
                (self.tree.places[edge.base as usize], candidate.curve.last_parameter());
            allowance += VISITS_PER_EDGE;
            self.pending.try_push([-last, last])?;
            while let Some(range) = self.pending.pop() {
                let mut span = candidate.span(range);
                if self.cut_back(&candidate, &mut span, home)? {
                    self.parts.add(edge, end, span.ends, stroke.tolerance)?;
                    allowance += VISITS_PER_EDGE / 4;
                }
                if self.visits > allowance {
                    return Ok(false);
                }
            }
        }
        self.parts.stitch(stroke, out)
    }

    /// Whether the last loops may touch themselves, or were joined less than exactly.
    pub fn is_in_doubt(&self) -> bool {
        self.grazed || self.parts.slid
    }

    /// Cuts a span back by every edge, those next to `home` first. Says whether any of it is left.
    fn cut_back(&mut self, candidate: &Candidate, span: &mut Span, home: u32) -> Result<bool> {
        if !self.visit(candidate, span, 0, self.last_hider)? {
            return Ok(false);
        }
        for level in 0..self.tree.height() {
            if !self.visit(candidate, span, level, (home >> level) ^ 1)? {
                return Ok(false);
            }
        }
        // An edge never hides its own offset, but an arc may hide the join before it.
        let is_line = self.tree.curves[home as usize].is_line();
        Ok(is_line || !candidate.has_flat_base || self.visit(candidate, span, 0, home)?)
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
                self.last_hider = edge;
                return Ok(false);
            }
            *span = candidate.span([exit, to]);
            // A line meets the convex reach of another only once.
            if exit <= from
                || (candidate.curve.is_line() && self.tree.curves[edge as usize].is_line())
            {
                return Ok(true);
            }
        }
    }
}
