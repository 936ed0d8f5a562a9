//! Edges cut into pieces that run one way along the sweep, and where two such pieces change order.

use crate::geometry::{Frame, larger, smaller};
use crate::interrupt;
use crate::memory::TryGrow;
use crate::offset::curve::Curve;
use crate::offset::loops::{Loops, with_ends};
use crate::{Point, Result};

#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    /// In the sweep's frame, from left to right.
    pub curve: Curve,
    /// Where the loop enters the piece, in the loop's own frame.
    pub entry: Point,
    /// Whether the loop runs through it from left to right.
    pub rightward: bool,
    pub edge: u32,
    pub ring: u32,
    /// The piece before it in its loop.
    pub previous: u32,
    /// Its place on the sweep line, while it has one.
    pub slot: u32,
}

impl Piece {
    /// The winding number above the piece, less that below.
    pub fn step(&self) -> i32 {
        if self.rightward { 1 } else { -1 }
    }

    /// [`Piece::entry`] in the sweep's frame.
    pub fn swept_entry(&self) -> Point {
        if self.rightward { self.curve.start } else { self.curve.end }
    }
}

/// Cuts loops into pieces, as seen from `frame`. Loops of one edge are left out.
pub(super) fn cut(loops: &Loops, frame: Frame, noise: f64, out: &mut Vec<Piece>) -> Result<()> {
    out.clear();
    out.try_hold(loops.edges.len())?;
    for ring in (0..loops.len()).filter(|&ring| loops.range(ring).len() > 1) {
        let (first, first_edge) = (out.len(), loops.range(ring).start);
        for (index, (edge, end)) in with_ends(loops.get(ring)).enumerate() {
            interrupt::poll_at(first_edge + index)?;
            let (from, to) = (frame.turn_back(edge.start), frame.turn_back(end));
            let closes = first_edge + index + 1 == loops.range(ring).end;
            let mut add = |entry, from: Point, to: Point, bulge: f64, closes: bool| {
                // Vertices at one place are swept in the order of their pieces.
                let rightward = from.precedes(to) || (from == to && !closes);
                let curve = match rightward {
                    true => Curve::new(from, to, bulge),
                    false => Curve::new(to, from, -bulge),
                };
                let (edge, ring) = ((first_edge + index) as u32, ring as u32);
                let previous = (out.len() as u32).wrapping_sub(1);
                out.try_push(Piece { curve, entry, rightward, edge, ring, previous, slot: 0 })
            };
            if edge.bulge.abs() * (to - from).magnitude() <= 0.25 * noise {
                add(edge.start, from, to, 0.0, closes)?;
                continue;
            }
            let arc = Curve::new(from, to, edge.bulge);
            if let Some(turn) = turning_point(&arc, noise) {
                add(edge.start, from, turn, arc.bulge_between(from, turn), false)?;
                add(frame.turn(turn), turn, to, arc.bulge_between(turn, to), closes)?;
            } else {
                add(edge.start, from, to, edge.bulge, closes)?;
            }
        }
        out[first].previous = out.len() as u32 - 1;
    }
    Ok(())
}

/// Where an arc turns back in x, if it does so by more than rounding.
fn turning_point(arc: &Curve, noise: f64) -> Option<Point> {
    let Point { x, y } = arc.tangent;
    let parameter = 2.0 * x * y.signum() / ((1.0 + y.abs()) * arc.curvature);
    let point = (parameter.abs() < arc.last_parameter()).then(|| arc.at(parameter))?;
    let overshoot = smaller((point.x - arc.start.x).abs(), (point.x - arc.end.x).abs());
    (overshoot > 0.125 * noise).then_some(point)
}

/// A range of x in which two pieces do not cross.
#[derive(Clone, Copy, Default)]
pub(super) struct Stretch {
    pub from: f64,
    pub to: f64,
    /// Roughly how far the second piece gets above the first; negative if it is below.
    pub gap: f64,
}

/// Cuts the range of x that two pieces share at their crossings. Exchanging the pieces changes
/// nothing but the sign of each gap, which is why a sweep cannot swap them to and fro for ever.
#[inline]
pub(super) fn stretches(a: &Curve, b: &Curve, a_is_first: bool) -> [Stretch; 3] {
    let (from, to) = (larger(a.start.x, b.start.x), smaller(a.end.x, b.end.x));
    let gap = |x: f64| {
        let ((a_y, a_cosine), (b_y, b_cosine)) = (a.height(x), b.height(x));
        (b_y - a_y) * smaller(a_cosine, b_cosine)
    };
    let none = Stretch::default();
    if a.is_line() && b.is_line() {
        let (first, last) = (gap(from), gap(to));
        if first * last >= 0.0 {
            return [Stretch { from, to, gap: first + last }, none, none];
        }
        let cross = smaller(from + (to - from) * (first / (first - last)), to);
        let before = Stretch { from, to: cross, gap: first };
        return [before, Stretch { from: cross, to, gap: last }, none];
    }
    let (a_bend, b_bend) = (a.curvature.abs(), b.curvature.abs());
    let a_is_tighter = a_bend > b_bend || (a_bend == b_bend && a_is_first);
    let (tight, wide) = if a_is_tighter { (a, b) } else { (b, a) };
    let [first, second] = tight.roots(wide.field(0.0, tight)).map(|root| {
        let x = if root.abs() < tight.last_parameter() { tight.at(root).x } else { to };
        if x > from && x < to { x } else { to }
    });
    let cuts = [from, smaller(first, second), larger(first, second), to];
    [0, 1, 2].map(|index| {
        let (from, to) = (cuts[index], cuts[index + 1]);
        // Two samples, since the curves may touch at one of them.
        let sample = |share: f64| gap(from + share * (to - from));
        if from < to { Stretch { from, to, gap: sample(0.25) + sample(0.75) } } else { none }
    })
}
