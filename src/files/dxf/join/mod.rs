//! Joins loose pieces end to end. A loop with a gap would have no inside, and what lies in it
//! would be called clear, so what looks like one is refused.

mod graph;
mod grid;

use std::collections::{BTreeMap, HashSet};

use super::piece::{Bend, Piece};
use crate::Point;
use crate::files::error::{Result, bail};
use crate::files::extent::Extent;
use crate::files::message::quoted;
use crate::files::note::NoteKind;
use crate::files::source::Source;
use graph::Graph;
use grid::Grid;

/// By default, ends this close meet, as a share of the drawing's size.
const SNAP: f64 = 1e-5;
/// A lone piece has a gap if its ends are this close, as a share of its length.
const OWN_GAP: f64 = 0.5;
/// The same within the bounds of the largest loop, where it would at most have been a hole.
const INNER_GAP: f64 = 0.1;
/// Two lone pieces have a gap if their ends are this close, as a share of the shorter's length.
const SHARED_GAP: f64 = 0.05;

/// Closed loops and open lines, in the order of the drawing.
pub fn chains(pieces: Vec<Piece>, source: Source) -> Result<Vec<Piece>> {
    let size = pieces.iter().flat_map(Piece::landmarks).collect::<Extent>().size();
    let snap = source.options.snap.unwrap_or(SNAP * size).max(1e-15 * size).max(f64::MIN_POSITIVE);
    let mut graph = Graph::default();
    let (mut finished, widest) = snap_ends(pieces, snap, &mut graph, source);
    if widest > 1e-9 * size {
        source.converted(format_args!("closed gaps of up to {widest:.2e} between pieces"));
    }

    let (open, closed) = graph.chains(source.options.open)?;
    finished.extend(closed);
    if !source.options.open && !open.is_empty() {
        let extents = finished.iter().map(|chain| chain.piece.extent());
        refuse_gaps(&open, extents.max_by(|a, b| a.size().total_cmp(&b.size())))?;
    }
    if let Some(first) = open.first() {
        let (count, Point { x, y }) = (open.len(), first.piece.start());
        let kind = if source.options.open { NoteKind::Converted } else { NoteKind::Assumed };
        source.note(
            kind,
            format_args!("open lines, which have no inside: {count}, the first from ({x}, {y})"),
        );
    }
    finished.extend(open);
    finished.sort_by_key(|chain| chain.order);
    Ok(finished.into_iter().map(|chain| chain.piece).collect())
}

/// Pieces joined end to end.
pub struct Chain {
    piece: Piece,
    /// The place in the drawing of the earliest of them.
    order: usize,
    count: usize,
}

/// Moves ends that meet onto one point, and puts the open pieces in `graph`. Returns the closed
/// ones, and the longest move.
fn snap_ends(
    pieces: Vec<Piece>,
    snap: f64,
    graph: &mut Graph,
    source: Source,
) -> (Vec<Chain>, f64) {
    let origin = pieces[0].start();
    let mut ends = Grid::new(origin, snap);
    // The ends of lines are the file's own numbers, while those of arcs are computed.
    for piece in pieces.iter().filter(|piece| matches!(piece.bends[..], [Bend::Arc(0.0)])) {
        ends.snap(piece.start());
        ends.snap(piece.end());
    }
    let (mut closed, mut widest, mut specks, mut repeats) = (Vec::new(), 0.0_f64, 0, 0);
    let (mut marks, mut seen) = (Grid::new(origin, snap / 64.0), HashSet::new());
    for (order, mut piece) in pieces.into_iter().enumerate() {
        let mut nodes = None;
        if !piece.is_closed() {
            let (start, end) = (ends.snap(piece.start()), ends.snap(piece.end()));
            if start == end && piece.extent().size() <= 2.0 * snap {
                piece.bends.clear();
            }
            for (index, node) in [(0, start), (piece.points.len() - 1, end)] {
                widest = widest.max((piece.points[index] - ends.points[node]).length());
                piece.points[index] = ends.points[node];
            }
            nodes = (start != end).then_some([start, end]);
        }
        if piece.bends.is_empty() {
            specks += 1;
            continue;
        }
        let is_repeat = piece.bands.is_empty() && !seen.insert(signature(&piece, &mut marks));
        let chain = Chain { piece, order, count: 1 };
        match nodes {
            Some(nodes) => graph.add(chain, nodes, is_repeat),
            None if is_repeat => repeats += 1,
            None => closed.push(chain),
        }
    }
    repeats += graph.drop_repeats();
    for (count, what) in [(specks, "of no length"), (repeats, "drawn twice")] {
        if count > 0 {
            source.skipped(format_args!("skipped pieces {what}: {count}"));
        }
    }
    (closed, widest)
}

/// The same for two pieces that draw the same, whatever their direction or start.
fn signature(piece: &Piece, marks: &mut Grid) -> (bool, Vec<usize>) {
    let mut numbers: Vec<usize> = piece.landmarks().map(|point| marks.snap(point)).collect();
    numbers.sort_unstable();
    numbers.dedup();
    (piece.is_filled, numbers)
}

fn refuse_gaps(open: &[Chain], largest_loop: Option<Extent>) -> Result<()> {
    let ends = |chain: &Chain| [chain.piece.start(), chain.piece.end()];
    let refuse = |chain: &Chain, a: Point, b: Point| {
        bail!(
            "an outline on layer {} has a gap of {:.3e} between ({}, {}) and ({}, {}). Close it, \
             allow it with --snap, choose other layers, or keep open lines with --open",
            quoted(&chain.piece.layer),
            (b - a).length(),
            a.x,
            a.y,
            b.x,
            b.y
        )
    };
    // Longest first, each among the longer ones, in a grid for each power of two of the reach.
    let mut by_length: Vec<(f64, &Chain)> = open.iter().map(|c| (c.piece.length(), c)).collect();
    by_length.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut grids: BTreeMap<i32, Grid> = BTreeMap::new();
    for &(length, chain) in &by_length {
        let [start, end] = ends(chain);
        let is_inner = largest_loop.is_some_and(|bounds| bounds.holds(&chain.piece.extent()));
        let own_gap = length * if is_inner { INNER_GAP } else { OWN_GAP };
        if chain.count > 1 || (end - start).length() <= own_gap {
            let others = open.iter().filter(|other| other.order != chain.order).flat_map(ends);
            let pairs =
                others.flat_map(|other| [(start, other), (end, other)]).filter(|(a, b)| a != b);
            let width = |(a, b): &(Point, Point)| (*b - *a).length();
            let closest = pairs.chain([(start, end)]).min_by(|p, q| width(p).total_cmp(&width(q)));
            let (a, b) = closest.unwrap_or((start, end));
            return refuse(chain, a, b);
        }
        let reach = SHARED_GAP * length;
        for point in [start, end] {
            for grid in grids.values() {
                let mut near = grid.near(point).map(|number| grid.points[number]);
                if let Some(other) = near.find(|&other| (other - point).length() <= reach) {
                    return refuse(chain, point, other);
                }
            }
        }
        let power = reach.log2().ceil() as i32;
        let grid = grids.entry(power).or_insert_with(|| Grid::new(start, 2.0_f64.powi(power)));
        grid.add(start);
        grid.add(end);
    }
    Ok(())
}
