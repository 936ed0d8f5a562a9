//! Moving ends that meet onto one point, and dropping what then adds nothing.

use std::collections::HashMap;

use super::graph::Link;
use super::grid::Grid;
use crate::files::dxf::piece::{Bend, Piece, shown};
use crate::files::error::Result;
use crate::files::extent::Extent;
use crate::files::source::Source;
use crate::interrupt;

/// By default, ends this close meet, as a share of the drawing's size.
const SNAP: f64 = 1e-5;
/// But no further than this share of its middling piece: a stray far away must not blur all else.
const SNAP_OF_A_PIECE: f64 = 0.1;
/// Less than this share of the drawing's size is only rounding.
const ROUNDING: f64 = 1e-9;

#[derive(Clone, Copy)]
pub struct Snap {
    /// Ends this close meet.
    pub reach: f64,
    /// That of the drawing.
    size: f64,
}

/// What was dropped, and what was moved.
#[derive(Default)]
struct Tally {
    widest: f64,
    /// The pieces of no length, and their nodes.
    specks: Vec<(Piece, Option<usize>)>,
    repeats: usize,
    repeated_blocks: usize,
}

impl Snap {
    pub fn new<'a>(pieces: impl Iterator<Item = &'a Piece> + Clone, given: Option<f64>) -> Snap {
        let size = pieces.clone().flat_map(Piece::landmarks).collect::<Extent>().size();
        let sizes = pieces.map(|piece| piece.extent().size());
        let mut sizes: Vec<f64> = sizes.filter(|&own| own > 1e-12 * size).collect();
        let middle = sizes.len() / 2;
        let middling = match middle {
            0 => size,
            _ => *sizes.select_nth_unstable_by(middle, f64::total_cmp).1,
        };
        let reach = given.unwrap_or((SNAP * size).min(SNAP_OF_A_PIECE * middling));
        Snap { reach: reach.max(1e-15 * size).max(f64::MIN_POSITIVE), size }
    }

    /// Returns the closed pieces and the open ones.
    pub(super) fn ends(
        self,
        pieces: Vec<Piece>,
        source: Source,
    ) -> Result<(Vec<Piece>, Vec<Link>)> {
        let (mut closed, mut links, mut repeats) = (Vec::new(), Vec::new(), Vec::new());
        let Some(first) = pieces.first().map(Piece::start) else { return Ok((closed, links)) };
        let (mut ends, mut tally) = (Grid::new(first, self.reach), Tally::default());
        // The ends of lines are the file's own numbers, while those of arcs are computed.
        for piece in pieces.iter().filter(|piece| matches!(piece.bends[..], [Bend::Arc(0.0)])) {
            ends.snap(piece.start());
            ends.snap(piece.end());
        }
        let (mut marks, mut seen) = (Grid::new(first, self.reach / 64.0), HashMap::new());
        for mut piece in pieces {
            interrupt::poll()?;
            let nodes = (!piece.is_closed())
                .then(|| [piece.start(), piece.end()].map(|end| ends.snap(end)));
            let is_speck = |[start, end]: [usize; 2]| {
                start == end && piece.extent().size() <= 2.0 * self.reach
            };
            if piece.bends.is_empty() || nodes.is_some_and(is_speck) {
                tally.specks.push((piece, nodes.map(|nodes| nodes[0])));
                continue;
            }
            for (index, &node) in [0, piece.bends.len()].into_iter().zip(nodes.iter().flatten()) {
                tally.widest = tally.widest.max((piece.points[index] - ends.points[node]).length());
                piece.points[index] = ends.points[node];
            }
            let key = (piece.origin.class(), signature(&piece, &mut marks));
            let earlier = seen.insert(key, piece.origin.insert).filter(|_| piece.bands.is_empty());
            let is_in_another_block = earlier.is_some_and(|insert| insert != piece.origin.insert);
            match (nodes.filter(|[start, end]| start != end), earlier) {
                (Some(nodes), None) => links.push(Link { piece, nodes }),
                (Some(nodes), Some(_)) => {
                    repeats.push((Link { piece, nodes }, is_in_another_block))
                }
                (None, None) => closed.push(piece),
                (None, Some(_)) => tally.add_repeat(is_in_another_block),
            }
        }
        keep_shared_sides(&mut links, repeats, &mut tally);
        self.report(
            &tally,
            closed.iter().chain(links.iter().map(|link| &link.piece)),
            &ends,
            source,
        );
        Ok((closed, links))
    }

    fn report<'a>(
        self,
        tally: &Tally,
        kept: impl Iterator<Item = &'a Piece>,
        ends: &Grid,
        source: Source,
    ) {
        for (count, what) in [(tally.specks.len(), "of no length"), (tally.repeats, "drawn twice")]
        {
            if count > 0 {
                source.skipped(format_args!("skipped pieces {what}: {count}"));
            }
        }
        if tally.repeated_blocks > 0 {
            let count = tally.repeated_blocks;
            source
                .assumed(format_args!("pieces of two blocks that coincide count as one: {count}"));
        }
        if tally.widest > ROUNDING * self.size {
            source.converted(format_args!(
                "closed gaps of up to {:.2e} between pieces",
                tally.widest
            ));
        }
        if tally.specks.is_empty() {
            return;
        }
        let mut is_used = vec![false; ends.points.len()];
        kept.flat_map(|piece| &piece.points)
            .flat_map(|&at| ends.near(at))
            .for_each(|node| is_used[node] = true);
        let is_lost = |(piece, node): &&(Piece, Option<usize>)| {
            node.is_some_and(|node| !is_used[node]) && piece.length() > 1e-12 * self.size
        };
        if let Some((piece, _)) = tally.specks.iter().find(is_lost) {
            source.assumed(format_args!(
                "what is drawn at {} is too small to join, and was left out. A smaller --snap keeps it",
                shown(piece.start())
            ));
        }
    }
}

impl Tally {
    fn add_repeat(&mut self, is_in_another_block: bool) {
        *if is_in_another_block { &mut self.repeated_blocks } else { &mut self.repeats } += 1;
    }
}

/// Keeps a repeat only where two loops share a side.
fn keep_shared_sides(links: &mut Vec<Link>, repeats: Vec<(Link, bool)>, tally: &mut Tally) {
    let ends = |link: &Link| link.nodes.map(|node| (node, link.piece.origin.class()));
    let mut degrees: HashMap<_, usize> = HashMap::new();
    for end in links.iter().filter(|_| !repeats.is_empty()).flat_map(ends) {
        *degrees.entry(end).or_default() += 1;
    }
    for (link, is_in_another_block) in repeats {
        if ends(&link).iter().all(|end| degrees.get(end).is_some_and(|&n| n % 2 == 1 && n > 1)) {
            ends(&link).into_iter().for_each(|end| *degrees.entry(end).or_default() += 1);
            links.push(link);
        } else {
            tally.add_repeat(is_in_another_block);
        }
    }
}

/// The same for two pieces that draw the same, whatever their direction or start.
fn signature(piece: &Piece, marks: &mut Grid) -> (bool, Vec<usize>) {
    let mut numbers: Vec<usize> = piece.landmarks().map(|point| marks.snap(point)).collect();
    numbers.sort_unstable();
    numbers.dedup();
    (piece.is_filled, numbers)
}

/// The pieces whose ends are more than `reach` apart, as they are.
pub fn links_of(pieces: Vec<Piece>, reach: f64) -> Vec<Link> {
    let mut ends = Grid::new(pieces.first().map(Piece::start).unwrap_or_default(), reach);
    let link = |piece: Piece| Link {
        nodes: [piece.start(), piece.end()].map(|end| ends.snap(end)),
        piece,
    };
    pieces.into_iter().map(link).filter(|link| link.nodes[0] != link.nodes[1]).collect()
}
