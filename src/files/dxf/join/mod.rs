//! Joins loose pieces end to end: first those of one layer and linetype, and only what is then left
//! over with any others.

mod boundary;
mod gaps;
mod graph;
mod grid;
mod overlap;
mod snap;

pub use boundary::close_up;
pub use gaps::refuse_gaps;
pub use graph::{Graph, Link};
use overlap::Overlaps;
pub use snap::{Snap, links_of};

use super::linetype::Stroke;
use super::piece::Piece;
use crate::files::error::Result;
use crate::files::source::Source;

pub struct Joined {
    pub closed: Vec<Piece>,
    /// In no loop, or in loops that forks put in doubt.
    pub loose: Vec<Link>,
}

pub fn join(pieces: Vec<Piece>, snap: Snap, source: Source) -> Result<Joined> {
    let (mut closed, loose) = snap.ends(pieces, source)?;
    let loose = join_alike(loose, &mut closed);
    let mut overlaps = Overlaps::among(&loose, snap.reach)?;
    overlaps.keep_closing(&loose, |merged| join_all(merged, &mut Vec::new()));
    if overlaps.line_count() > 0 {
        source.converted(format_args!("merged lines that overlap: {}", overlaps.line_count()));
    }
    let loose = join_all(overlaps.merge(loose), &mut closed);
    Ok(Joined { closed, loose })
}

fn join_all(links: Vec<Link>, closed: &mut Vec<Piece>) -> Vec<Link> {
    let mut links = join_alike(links, closed);
    // An outline is broken where it passes under something else.
    if links.iter().any(|link| link.piece.origin.stroke.is_broken()) {
        for stranger in [Some(Stroke::Centre), None] {
            let is_in = |piece: &Piece| Some(piece.origin.stroke) != stranger;
            let layer = |piece: &Piece| is_in(piece).then(|| piece.origin.layer.clone());
            links = Graph::new(links, layer).take_loops(closed);
            links = Graph::new(links, |piece| is_in(piece).then_some(())).take_loops(closed);
        }
    }
    links
}

fn join_alike(links: Vec<Link>, closed: &mut Vec<Piece>) -> Vec<Link> {
    let links = Graph::new(links, |piece| Some(piece.origin.class())).take_loops(closed);
    Graph::new(links, |piece| Some(piece.origin.stroke)).take_loops(closed)
}
