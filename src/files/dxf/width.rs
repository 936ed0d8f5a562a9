//! The area that a polyline with a width covers, as closed paths that overlap.

use super::affine::Vector;
use crate::{ArcVertex, Point};

/// Corners sharper than this cosine of the turn are cut off, and not mitred.
const SHARPEST_MITRE: f64 = -0.99;

/// A vertex of a polyline of either kind.
#[derive(Clone, Copy)]
pub struct Vertex {
    pub at: Vector,
    pub bulge: f64,
    /// At the start and at the end of the edge that leaves it.
    pub widths: [f64; 2],
}

impl Vertex {
    pub fn point(&self) -> Point {
        Point::new(self.at[0], self.at[1])
    }
}

struct Edge {
    ends: [Point; 2],
    bulge: f64,
    half_widths: [f64; 2],
    /// Unit vectors to the left of travel, at each end.
    lefts: [Point; 2],
}

impl Edge {
    fn new(start: &Vertex, end: Point) -> Option<Edge> {
        let chord = end - start.point();
        let left = Point::new(-chord.y, chord.x) * chord.length().recip();
        let (sin, cos) = libm::sincos(2.0 * libm::atan(start.bulge));
        let turned =
            |sin: f64| Point::new(left.x * cos - left.y * sin, left.x * sin + left.y * cos);
        (chord.length() > 0.0).then(|| Edge {
            ends: [start.point(), end],
            bulge: start.bulge,
            half_widths: start.widths.map(|width| width.abs() / 2.0),
            lefts: [turned(-sin), turned(sin)],
        })
    }

    /// An arc that tapers gets its greater width all along.
    fn band(&self) -> Vec<ArcVertex> {
        let (mut left, mut right) = (self.half_widths, self.half_widths);
        if self.bulge != 0.0 {
            let half = left[0].max(left[1]);
            let chord = (self.ends[1] - self.ends[0]).length();
            let inner = half.min(chord * (self.bulge + self.bulge.recip()).abs() / 4.0);
            (left, right) =
                if self.bulge > 0.0 { ([inner; 2], [half; 2]) } else { ([half; 2], [inner; 2]) };
        }
        let corner = |end: usize, distance: f64, bulge| ArcVertex {
            point: self.ends[end] + self.lefts[end] * distance,
            bulge,
        };
        let first = corner(0, -right[0], self.bulge);
        let (second, third) = (corner(1, -right[1], 0.0), corner(1, left[1], -self.bulge));
        vec![first, second, third, corner(0, left[0], 0.0), first]
    }

    /// The wedge on the outside of the corner between this edge and the next.
    fn mitre(&self, next: &Edge) -> Option<Vec<ArcVertex>> {
        let (corner, before, after) = (self.ends[1], self.lefts[1], next.lefts[0]);
        let (sin, cos) = (before.cross(after), before.dot(after));
        let reach = -sin.signum() * self.half_widths[1].max(next.half_widths[0]);
        let tip = (before + after) * if cos > SHARPEST_MITRE { 1.0 / (1.0 + cos) } else { 0.5 };
        let arms = [Point::default(), before, tip, after, Point::default()];
        (reach != 0.0 && sin.abs() > 1e-9)
            .then(|| arms.map(|arm| (corner + arm * reach).into()).into())
    }
}

pub fn bands(vertices: &[Vertex]) -> Vec<Vec<ArcVertex>> {
    if vertices.iter().all(|vertex| vertex.widths == [0.0; 2]) {
        return Vec::new();
    }
    let edges: Vec<Edge> =
        vertices.windows(2).filter_map(|v| Edge::new(&v[0], v[1].point())).collect();
    let wide = edges.iter().filter(|edge| edge.half_widths != [0.0; 2]);
    let corners = edges.iter().zip(edges.iter().cycle().skip(1));
    let mitres = corners.filter(|(a, b)| a.ends[1] == b.ends[0]).filter_map(|(a, b)| a.mitre(b));
    wide.map(Edge::band).chain(mitres).collect()
}
