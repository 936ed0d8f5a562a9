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
    let mut loose = join_alike(loose, &mut closed);
    let merged = overlap::merge(&mut loose, snap.reach)?;
    if merged > 0 {
        source.converted(format_args!("merged lines that overlap: {merged}"));
        loose = join_alike(loose, &mut closed);
    }
    // An outline is broken where it passes under something else.
    if loose.iter().any(|link| link.piece.origin.stroke.is_broken()) {
        for stranger in [Some(Stroke::Centre), None] {
            let is_in = |piece: &Piece| Some(piece.origin.stroke) != stranger;
            let layer = |piece: &Piece| is_in(piece).then(|| piece.origin.layer.clone());
            loose = Graph::new(loose, layer).take_loops(&mut closed);
            loose = Graph::new(loose, |piece| is_in(piece).then_some(())).take_loops(&mut closed);
        }
    }
    Ok(Joined { closed, loose })
}

fn join_alike(links: Vec<Link>, closed: &mut Vec<Piece>) -> Vec<Link> {
    let links = Graph::new(links, |piece| Some(piece.origin.class())).take_loops(closed);
    Graph::new(links, |piece| Some(piece.origin.stroke)).take_loops(closed)
}
