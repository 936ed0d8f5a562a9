//! A loop with a gap would have no inside, and what lies in it would be called clear, so what looks
//! like one is refused.

use std::collections::BTreeMap;

use super::grid::Grid;
use crate::Point;
use crate::files::dxf::piece::{Piece, shown};
use crate::files::error::{Result, bail};
use crate::files::message::quoted;

/// A lone piece has a gap if its ends are this close, as a share of its length.
const OWN_GAP: f64 = 0.5;
/// The same within the bounds of the largest loop, where it would at most have been a hole.
const INNER_GAP: f64 = 0.1;
/// Two lone pieces have a gap if their ends are this close, as a share of the shorter's length.
const SHARED_GAP: f64 = 0.05;

fn ends(line: &Piece) -> [Point; 2] {
    [line.start(), line.end()]
}

pub fn refuse_gaps(open: &[Piece], closed: &[Piece]) -> Result<()> {
    let largest_loop =
        closed.iter().map(Piece::extent).max_by(|a, b| a.size().total_cmp(&b.size()));
    // Longest first, each among the longer ones, in a grid for each power of two of the reach.
    let mut by_length: Vec<(f64, &Piece)> = open.iter().map(|line| (line.length(), line)).collect();
    by_length.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut grids: BTreeMap<i32, Grid> = BTreeMap::new();
    for &(length, line) in &by_length {
        let [start, end] = ends(line);
        let is_inner = largest_loop.is_some_and(|bounds| bounds.holds(&line.extent()));
        let is_bent = line.count > 1 && line.openness() < 1.0 - 1e-9;
        if is_bent || line.openness() <= if is_inner { INNER_GAP } else { OWN_GAP } {
            let others = open.iter().filter(|other| !std::ptr::eq(*other, line)).flat_map(ends);
            let pairs =
                others.flat_map(|other| [(start, other), (end, other)]).filter(|(a, b)| a != b);
            let width = |(a, b): &(Point, Point)| (*b - *a).length();
            let closest = pairs.chain([(start, end)]).min_by(|p, q| width(p).total_cmp(&width(q)));
            let (a, b) = closest.unwrap_or((start, end));
            return refuse(line, a, b, open.len() + closed.len() == 1);
        }
        let reach = SHARED_GAP * length;
        for point in [start, end] {
            for grid in grids.values() {
                let mut near = grid.near(point).map(|number| grid.points[number]);
                if let Some(other) = near.find(|&other| (other - point).length() <= reach) {
                    return refuse(line, point, other, false);
                }
            }
        }
        let power = libm::log2(reach).ceil() as i32;
        let grid = grids.entry(power).or_insert_with(|| Grid::new(start, 2.0_f64.powi(power)));
        grid.add(start);
        grid.add(end);
    }
    Ok(())
}

fn refuse(line: &Piece, a: Point, b: Point, is_alone: bool) -> Result<()> {
    let width = (b - a).length();
    // Anything else may be a part, which that option would leave hollow.
    let is_a_path = is_alone && width > OWN_GAP * line.length();
    bail!(
        "an outline on layer {} has a gap of {width:.3e} between {} and {}. Close it, allow it with \
         --snap, choose other layers, or make all that the lines enclose solid with --silhouette{}",
        quoted(&line.origin.layer),
        shown(a),
        shown(b),
        if is_a_path { ". If it is a path with no inside, keep it with --open" } else { "" }
    )
}
