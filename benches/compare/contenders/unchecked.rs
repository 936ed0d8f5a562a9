//! The plain loop over all pairs of edges, which trusts rounded signs and finds only crossings.

use geo::Line;

use super::geo::{cross, place};
use crate::inputs::Input;
use crate::row::Work;

fn crosses(a: Line, b: Line) -> bool {
    let (between, whole) = (b.start - a.start, cross(a.delta(), b.delta()));
    let (along_a, along_b) = (cross(between, b.delta()), cross(between, a.delta()));
    // One comparison: a branch between two is mispredicted too often.
    (along_a * (whole - along_a)).min(along_b * (whole - along_b)) > 0.0
}

pub fn naive(input: &'static Input) -> Work {
    let mut edges = Vec::new();
    Box::new(move |case, answer| {
        place(input, case, &mut edges);
        for ring in &input.rings {
            let (own, later) = edges[ring.start as usize..].split_at(ring.count as usize);
            for a in own {
                for b in later {
                    if crosses(a.line, b.line) {
                        answer.pairs.push([a.body, b.body]);
                    }
                }
            }
        }
    })
}
