//! Whether a polygon is simple with room to spare, and if not, why.

use std::cell::Cell;
use std::f64::consts::PI;
use std::fmt;

use super::buffer::Scale;
use super::check_vertices;
use super::edge_tree::EdgeTree;
use super::proximity::{an_end_is_near, is_near};
use crate::error::invalid;
use crate::geometry::Segment;
use crate::interrupt::poll_at;
use crate::limits::check_length;
use crate::memory::TryGrow;
use crate::memory::with_scratch;
use crate::shape::Winding;
use crate::{Point, Result, SegmentContact};

/// The verdict of [`polygon_form`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PolygonForm {
    /// The polygon has no defect, and runs this way round.
    WellFormed(Winding),
    /// The polygon has this defect, and maybe others.
    IllFormed(PolygonDefect),
}

/// Why a polygon is not well formed. Vertices go by the caller's index, and edges by that of their
/// start. Of a run of equal vertices, the last is named.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PolygonDefect {
    /// Fewer than three edges have a length.
    TooFewEdges,
    /// These two vertices are within twice the buffer of each other.
    VerticesClose(usize, usize),
    /// These two edges cross.
    EdgesCross(usize, usize),
    /// These two edges are not neighbours, and touch or come within the buffer of each other.
    EdgesClose(usize, usize),
    /// This vertex of a triangle is within the buffer of the opposite edge.
    FlatTriangle(usize),
    /// The edges at this vertex meet at less than the least angle, inside or outside.
    SharpCorner(usize),
}

impl fmt::Display for PolygonDefect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooFewEdges => write!(f, "fewer than three edges have a length"),
            Self::VerticesClose(a, b) => write!(f, "vertices {a} and {b} are too close"),
            Self::EdgesCross(a, b) => write!(f, "edges {a} and {b} cross"),
            Self::EdgesClose(a, b) => write!(f, "edges {a} and {b} are too close"),
            Self::FlatTriangle(vertex) => write!(f, "vertex {vertex} is too close to the far edge"),
            Self::SharpCorner(vertex) => write!(f, "the corner at vertex {vertex} is too sharp"),
        }
    }
}

thread_local! {
    static SCRATCH: Cell<(Outline, EdgeTree)> = Cell::default();
}

/// Checks that a polygon is simple, with `buffer` to spare and no corner under `min_angle` radians.
///
/// Either winding is well formed, and a vertex that repeats its neighbour is passed over. Distances
/// err only towards a defect, by under an eighth of `buffer`; with a `buffer` of 0 they are exact.
/// No other call needs its polygon to pass this check.
///
/// # Errors
/// As for [`polygon_containment`](crate::polygon_containment), and a `min_angle` outside 0 to π.
pub fn polygon_form(vertices: &[Point], buffer: f64, min_angle: f64) -> Result<PolygonForm> {
    check_vertices(vertices)?;
    if check_length(min_angle, "min_angle")? > PI {
        return Err(invalid!("min_angle is {min_angle}, which is more than pi radians"));
    }
    let scale = Scale::around(vertices[0].flushed(), vertices);
    let reach = scale.reach(check_length(buffer, "buffer")?)?;
    with_scratch(&SCRATCH, |(outline, tree)| {
        outline.read(vertices)?;
        if outline.numbers.len() < 3 {
            return Ok(PolygonForm::IllFormed(PolygonDefect::TooFewEdges));
        }
        let box_reach = 2.0 * reach + 8.0 * scale.rounding();
        let mut defect =
            tree.find_pair(&outline.ring, box_reach, &|a, b| outline.pair_defect(a, b, reach))?;
        for index in 0..outline.numbers.len() {
            poll_at(index)?;
            defect = defect.or_else(|| outline.corner_defect(index, reach, min_angle));
        }
        Ok(defect
            .map_or_else(|| PolygonForm::WellFormed(outline.winding()), PolygonForm::IllFormed))
    })
}

/// The edges that have a length.
#[derive(Default)]
struct Outline {
    /// The start of each, and then the first again.
    ring: Vec<Point>,
    /// The caller's index of each.
    numbers: Vec<usize>,
}

impl Outline {
    fn read(&mut self, vertices: &[Point]) -> Result<()> {
        let start = |index: usize| vertices[index % vertices.len()].flushed();
        self.numbers.clear();
        self.numbers.try_extend((0..vertices.len()).filter(|&i| start(i) != start(i + 1)))?;
        self.ring.clear();
        self.ring.try_extend(self.numbers.iter().chain(self.numbers.first()).map(|&i| start(i)))
    }

    fn edge(&self, index: usize) -> Segment {
        Segment::new(self.ring[index], self.ring[index + 1])
    }

    fn edge_before(&self, index: usize) -> Segment {
        self.edge(index.checked_sub(1).unwrap_or(self.numbers.len() - 1))
    }

    fn pair_defect(&self, a: usize, b: usize, reach: f64) -> Option<PolygonDefect> {
        let (first, second) = (self.edge(a), self.edge(b));
        let are_neighbours = b == a + 1 || b - a + 1 == self.numbers.len();
        let (a, b) = (self.numbers[a], self.numbers[b]);
        if (first.start - second.start).length() <= 2.0 * reach {
            return Some(PolygonDefect::VerticesClose(a, b));
        }
        if are_neighbours {
            return None;
        }
        if first.contact(second) == SegmentContact::Proper {
            return Some(PolygonDefect::EdgesCross(a, b));
        }
        an_end_is_near(first, second, reach).then_some(PolygonDefect::EdgesClose(a, b))
    }

    fn corner_defect(&self, index: usize, reach: f64, min_angle: f64) -> Option<PolygonDefect> {
        let vertex = self.numbers[index];
        let (before, after) = (self.edge_before(index), self.edge(index));
        // All of a triangle's edges are neighbours, so no pair of them shows that it is flat.
        let opposite = Segment::new(after.end, before.start);
        if self.numbers.len() == 3 && is_near(opposite, after.start, reach) {
            return Some(PolygonDefect::FlatTriangle(vertex));
        }
        let (back, on) = (-before.vector(), after.vector());
        let angle = libm::atan2(back.cross(on).abs(), back.dot(on));
        (angle < min_angle).then_some(PolygonDefect::SharpCorner(vertex))
    }

    /// A simple polygon turns the way it winds at its leftmost, lowest vertex.
    fn winding(&self) -> Winding {
        let earlier = |a: usize, b: usize| if self.ring[b].precedes(self.ring[a]) { b } else { a };
        let extreme = (1..self.numbers.len()).fold(0, earlier);
        let turn = self.edge_before(extreme).side(self.edge(extreme).end);
        if turn > 0.0 { Winding::CounterClockwise } else { Winding::Clockwise }
    }
}
