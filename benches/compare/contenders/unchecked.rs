//! The plain loop over all pairs of edges, which trusts rounded signs and finds only crossings.

use geo::{Coord, Line};

use super::geo::place;
use crate::inputs::Input;
use crate::row::Work;

fn straddles(line: Line, other: Line) -> bool {
    let side = |p: Coord| line.dx() * (p.y - line.start.y) - line.dy() * (p.x - line.start.x);
    side(other.start) * side(other.end) < 0.0
}

pub fn naive(input: &'static Input) -> Work {
    let mut edges = Vec::new();
    Box::new(move |case, answer| {
        place(input, case, &mut edges);
        for ring in &input.rings {
            let (own, later) = edges[ring.start as usize..].split_at(ring.count as usize);
            for a in own {
                for b in later {
                    // Both sides at once: a branch between them is mispredicted too often.
                    if straddles(a.line, b.line) & straddles(b.line, a.line) {
                        answer.pairs.push([a.body, b.body]);
                    }
                }
            }
        }
    })
}
