//! Lines across the gaps through which a silhouette would leak.

use std::collections::HashMap;

use crate::files::dxf::join::{Graph, links_of};
use crate::files::dxf::piece::Piece;
use crate::files::error::{Result, ensure};
use crate::files::extent::Extent;
use crate::geometry::Segment;
use crate::{Point, interrupt};

/// How far an end reaches for another, as a share of the length of its line.
const TO_AN_END: f64 = 1.5;
/// The same where the two lines are joined. Those that overshoot a square corner alike fall just
/// short of each other.
const ROUND_A_CORNER: f64 = 2.0 / 3.0;
/// The same for a straight line that touches nothing, which may well be a body of its own.
const FROM_A_LONE_LINE: f64 = 0.05;
/// How far an end reaches for the side of a line.
const TO_A_SIDE: f64 = 0.1;
/// Each loose end is compared with each line.
const MOST_COMPARISONS: usize = 1_000_000_000;

/// An end of a line that touches nothing.
struct End {
    point: Point,
    /// The other end of its line.
    root: Point,
    line: usize,
    length: f64,
    is_lone: bool,
}

impl End {
    fn reaches(&self, other: &End, slack: f64) -> bool {
        let is_joined = self.line == other.line || (self.root - other.root).length() < 10.0 * slack;
        let reach = |end: &End| match (end.is_lone, is_joined) {
            (true, _) => FROM_A_LONE_LINE * end.length,
            (_, true) => ROUND_A_CORNER * end.length,
            _ => TO_AN_END * end.length,
        };
        let both = reach(self) + if self.line == other.line { 0.0 } else { reach(other) };
        (slack..=both).contains(&(other.point - self.point).length())
    }
}

/// A line of the drawing, as points along it.
struct Path {
    extent: Extent,
    points: Vec<Point>,
}

/// `loose` are the stretches of `all` that enclose nothing. Lines within `slack` touch.
pub fn across_gaps(loose: Vec<Piece>, all: &[&Piece], slack: f64) -> Result<Vec<Piece>> {
    ensure!(
        loose.len().saturating_mul(all.len()) <= MOST_COMPARISONS,
        Limit: "{} lines enclose nothing, which is past the limit for closing their gaps among {} \
         lines. Choose other layers",
        loose.len(),
        all.len()
    );
    let (mut paths, mut spent) = (Vec::new(), 0);
    for piece in all {
        let points = piece.chords(slack / 2.0, &mut spent)?;
        paths.push(Path { extent: points.iter().copied().collect(), points });
    }
    let origin = loose[0].origin.clone();
    let ends = free_ends(loose, &paths, slack)?;
    let mut bridges = Vec::new();
    for end in &ends {
        interrupt::poll_now()?;
        let in_reach = ends.iter().filter(|other| end.reaches(other, slack));
        let other_end = nearest(end.point, in_reach.map(|other| other.point));
        let sides = feet(end.point, &paths, TO_A_SIDE * end.length);
        let side = nearest(end.point, sides.filter(|&foot| (foot - end.point).length() > slack));
        for target in other_end.into_iter().chain(side) {
            bridges.push(if target.precedes(end.point) {
                [target, end.point]
            } else {
                [end.point, target]
            });
        }
    }
    bridges.sort_by_key(|ends| ends.map(|end| [end.x.to_bits(), end.y.to_bits()]));
    bridges.dedup();
    Ok(bridges.into_iter().map(|ends| Piece::lines(ends.into(), &origin)).collect())
}

fn free_ends(loose: Vec<Piece>, paths: &[Path], slack: f64) -> Result<Vec<End>> {
    let links = links_of(loose, slack);
    let mut degrees: HashMap<usize, usize> = HashMap::new();
    links
        .iter()
        .flat_map(|link| link.nodes)
        .for_each(|node| *degrees.entry(node).or_default() += 1);
    let mut ends = Vec::new();
    for (line, link) in Graph::new(links, |_| Some(())).trails().lines.iter().enumerate() {
        interrupt::poll_now()?;
        let (piece, length) = (&link.piece, link.piece.length());
        // A stretch that was cut from a longer line ends just off the area that holds the rest.
        let is_free = |&(point, node): &(Point, usize)| {
            degrees[&node] == 1
                && is_an_end(point, paths, slack)
                && feet(point, paths, slack).count() == 0
        };
        let free: Vec<_> =
            [piece.start(), piece.end()].into_iter().zip(link.nodes).filter(is_free).collect();
        let is_lone = free.len() == 2 && piece.openness() > 0.99;
        let root = |point| if point == piece.start() { piece.end() } else { piece.start() };
        let end = |(point, _)| End { point, root: root(point), line, length, is_lone };
        ends.extend(free.into_iter().map(end));
    }
    Ok(ends)
}

fn is_an_end(point: Point, paths: &[Path], slack: f64) -> bool {
    let is_near = |end: Option<&Point>| end.is_some_and(|&end| (end - point).length() <= slack);
    paths.iter().any(|path| is_near(path.points.first()) != is_near(path.points.last()))
}

/// The points within `reach` at which lines pass nearest to `point`. The line that ends there does
/// not count, unless it comes back.
fn feet(point: Point, paths: &[Path], reach: f64) -> impl Iterator<Item = Point> {
    let near = paths.iter().filter(move |path| path.extent.distance_to(point) <= reach);
    near.flat_map(move |path| {
        let foot = move |edge: usize| {
            point - Segment::new(path.points[edge], path.points[edge + 1]).offset_to(point)
        };
        let gap = move |edge: usize| (foot(edge) - point).length();
        let edges = path.points.len() - 1;
        let is_own = move |edge: usize| {
            [(0, 0), (edges - 1, edges)]
                .iter()
                .any(|&(own, end)| edge == own && path.points[end] == point)
        };
        let is_least = move |&edge: &usize| {
            let mut beside = edge.saturating_sub(1)..(edge + 2).min(edges);
            !is_own(edge) && gap(edge) <= reach && beside.all(|other| gap(edge) <= gap(other))
        };
        (0..edges).filter(is_least).map(foot)
    })
}

fn nearest(from: Point, points: impl Iterator<Item = Point>) -> Option<Point> {
    points.min_by(|a, b| (*a - from).length().total_cmp(&(*b - from).length()))
}
