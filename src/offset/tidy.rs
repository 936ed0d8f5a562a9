//! Clearing loops of the edges, cracks and slivers that are too small to tell from rounding.

use super::loops::{Edge, Loops, Tag, is_near, signed_area, with_ends};
use crate::{Point, Result};

/// The widest crack that rounding explains, in tolerances.
const CRACK: f64 = 4.0;

impl Loops {
    /// Replaces these loops by `rough`'s, tidied. `round` gives each vertex as it will be stored.
    ///
    /// A link lies inside the true offset, so it can only reach the boundary as the side of a crack
    /// that rounding has opened. Such cracks are closed. A wider one is a fault, and gives `false`.
    pub fn tidy_from(
        &mut self,
        rough: &Loops,
        tolerance: f64,
        round: impl Fn(Point) -> Point,
    ) -> Result<bool> {
        self.clear();
        let width = CRACK * tolerance;
        let is_link = |edge: &Edge| edge.source.has(Tag::LINK);
        for edges in rough.iter() {
            let is_firm =
                |(edge, end): (&Edge, Point)| !is_link(edge) && !is_near(edge.start, end, width);
            let has_links = edges.iter().any(is_link);

            let first = if has_links { with_ends(edges).position(is_firm) } else { Some(0) };
            let Some(first) = first else {
                if is_sliver(edges, width) {
                    continue;
                }
                return Ok(false);
            };
            let mut mouth = None;
            for (edge, end) in with_ends(edges).skip(first).chain(with_ends(edges).take(first)) {
                let mut edge = Edge { start: round(edge.start), ..*edge };
                match mouth {
                    Some(mouth) if is_link(&edge) || !is_near(mouth, edge.start, width) => {
                        if is_firm((&edge, end)) {
                            return Ok(false);
                        }
                    }
                    _ => {
                        mouth = is_link(&edge).then_some(edge.start);
                        edge.source = Tag(edge.source.0 & !Tag::LINK);
                        self.push_merging(edge, tolerance)?;
                    }
                }
            }
            if mouth.is_some_and(|mouth| !is_near(mouth, edges[first].start, width)) {
                return Ok(false);
            }
            self.close_merging(tolerance)?;
            if is_sliver(self.get(self.len() - 1), tolerance) {
                self.pop();
            }
        }
        Ok(true)
    }
}

/// Whether a loop is on average no wider than `width`.
fn is_sliver(edges: &[Edge], width: f64) -> bool {
    let girth: f64 = with_ends(edges).map(|(edge, end)| (end - edge.start).magnitude()).sum();
    let area = 0.5 * width * girth;
    signed_area(edges, area).abs() <= area
}
