//! Recognising the raw offsets that have no global invalid loop, without searching for one.

use super::Join;
use super::loops::{Edge, Loops, with_ends};
use super::raw::{Corners, Stroke};
use crate::Point;
use crate::geometry::Segment;

/// Up to this many edges, testing every pair is quicker than building a tree.
const FEW_EDGES: usize = 32;

/// Whether the raw offset of a valid solid is already the true one.
pub(super) fn is_plain(solid: &Loops, stroke: Stroke, corners: Corners) -> bool {
    if solid.len() != 1 || corners.linked {
        return false;
    }
    let is_convex = !corners.concave && stroke.distance > 0.0;
    is_convex || (stroke.join == Join::Round && edges_keep_apart(&solid.edges, stroke))
}

/// Whether no edge of a small polygon is both near to another and in front of it, neighbours aside.
fn edges_keep_apart(edges: &[Edge], stroke: Stroke) -> bool {
    let count = edges.len();
    if count > FEW_EDGES || edges.iter().any(|edge| edge.bulge != 0.0) {
        return false;
    }
    let margin = stroke.distance.abs() + stroke.tolerance;
    let margin = Point::new(margin, margin);
    let mut boxes = [[Point::ZERO; 2]; FEW_EDGES];
    for (corners, (edge, end)) in boxes.iter_mut().zip(with_ends(edges)) {
        let segment = Segment::new(edge.start, end);
        *corners = [segment.low() - margin, segment.high() + margin];
    }
    let vertex = |index: usize| edges[if index == count { 0 } else { index }].start;
    let faces = |a: usize, b: usize| {
        let along = (vertex(a + 1) - vertex(a)) * stroke.distance;
        [b, b + 1].into_iter().any(|end| along.cross(vertex(end) - vertex(a)) < 0.0)
    };
    (2..count).all(|b| {
        let [low, high] = boxes[b];
        (usize::from(b + 1 == count)..b - 1).all(|a| {
            let [other_low, other_high] = boxes[a];
            let apart = (other_low.x > high.x) | (other_low.y > high.y);
            let apart = apart | (low.x > other_high.x) | (low.y > other_high.y);
            apart || !(faces(a, b) || faces(b, a))
        })
    })
}
