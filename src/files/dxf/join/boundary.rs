//! The edges of a hatch's boundary as loops. They are meant to close, however they are listed.

use crate::files::dxf::piece::Piece;
use crate::files::error::Result;
use crate::files::extent::Extent;
use crate::{Point, interrupt};

/// A gap up to this share of the boundary's size is closed without a word.
const SMALL_GAP: f64 = 1e-3;
/// Where the next edge does not fit, one that does is sought among this many.
const MOST_SOUGHT: usize = 4096;

/// Adds the loops to `loops`, and says whether a wide gap had to be closed.
pub fn close_up(mut edges: Vec<Piece>, loops: &mut Vec<Piece>) -> Result<bool> {
    edges.retain(|edge| !edge.bends.is_empty());
    edges.reverse();
    let extent: Extent = edges.iter().flat_map(Piece::landmarks).collect();
    let (snap, mut widest) = (extent.default_error(), 0.0_f64);
    while let Some(mut ring) = edges.pop() {
        loop {
            interrupt::poll()?;
            let closing = (ring.start() - ring.end()).length();
            // Only a loop that meets its own start may leave edges over for another.
            let is_wanted = |&(gap, ..): &(f64, usize, bool)| gap <= snap || closing > snap;
            let Some((gap, index, is_backwards)) =
                nearest(&edges, ring.end(), snap).filter(is_wanted)
            else {
                widest = widest.max(closing);
                break;
            };
            let mut next = edges.remove(index);
            if is_backwards {
                next.reverse();
            }
            widest = widest.max(gap);
            lead_to(&mut ring, next.start(), snap);
            ring.append(next);
        }
        let start = ring.start();
        lead_to(&mut ring, start, snap);
        loops.push(ring);
    }
    Ok(widest > SMALL_GAP * extent.size())
}

/// The gap to the edge that best follows `end`, its index, and whether it runs backwards.
fn nearest(edges: &[Piece], end: Point, snap: f64) -> Option<(f64, usize, bool)> {
    let ends = edges.iter().enumerate().rev().take(MOST_SOUGHT).flat_map(|(index, edge)| {
        [(edge.start(), false), (edge.end(), true)]
            .map(|(at, is_backwards)| ((at - end).length(), index, is_backwards))
    });
    ends.clone().find(|found| found.0 <= snap).or_else(|| ends.min_by(|a, b| a.0.total_cmp(&b.0)))
}

fn lead_to(ring: &mut Piece, point: Point, snap: f64) {
    if (point - ring.end()).length() > snap {
        ring.append(Piece::lines(vec![ring.end(), point], &ring.origin));
    }
    let last = ring.bends.len();
    ring.points[last] = point;
}
