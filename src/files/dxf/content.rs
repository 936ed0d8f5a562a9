//! What an entity draws, in its own coordinates.

use super::affine::{Affine, Vector};
use crate::ArcVertex;

/// A control point and its weight.
pub type Weighted = (Vector, f64);

pub enum Content {
    Line(Line),
    /// Corners in space. It is solid, whatever lies round it or in it.
    Face(Line),
    Hatch(Box<Hatch>),
    Point(Vector),
    Insert(Box<Insert>),
    /// For a dimension, where its text stands.
    Annotation(Option<Vector>),
    /// Refused if it is ever drawn, with this cause.
    Unreadable(String),
    /// Likewise, for the value at this byte, which is no finite number.
    Faulty {
        at: usize,
        value: String,
    },
}

/// A closed line ends at its start.
pub enum Line {
    /// Lines and arcs in a plane, and the closed paths that their width covers.
    Flat {
        plane: Box<Affine>,
        path: Vec<ArcVertex>,
        bands: Vec<Vec<ArcVertex>>,
    },
    Straight(Vec<Vector>),
    /// Rational Bézier curves, end to end.
    Curves(Vec<Vec<Weighted>>),
}

pub struct Hatch {
    pub plane: Affine,
    /// The edges of each.
    pub boundaries: Vec<Vec<Line>>,
    /// Whether it follows outlines that are entities of their own.
    pub is_associative: bool,
    /// Whether it covers its inner boundaries too.
    pub fills_islands: bool,
}

pub struct Insert {
    /// The key of its name.
    pub block: String,
    /// From the rows and columns to the space that it stands in.
    pub grid: Affine,
    pub scales: Vector,
    /// Columns and rows. Copies that would lie on each other count once.
    pub counts: [usize; 2],
    pub spacing: [f64; 2],
}

impl Line {
    pub fn vertex_count(&self) -> usize {
        match self {
            Line::Flat { path, bands, .. } => path.len() + 5 * bands.len(),
            Line::Straight(path) => path.len(),
            Line::Curves(curves) => curves.iter().map(Vec::len).sum(),
        }
    }
}
