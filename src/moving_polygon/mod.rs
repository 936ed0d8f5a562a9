//! When a point in straight motion is in a polygon whose vertices each move in a straight line.
//!
//! The questions are those of Narkawicz and Hagen, "Algorithms for Collision Detection Between a
//! Point and a Moving Polygon". The answers are intervals of time, and allow for rounding.
//! `docs/moving-polygon.md` gives the argument.

mod buffer;
mod edge;
mod edge_tree;
mod inequalities;
mod polygon;
mod prism;
mod proximity;
mod timeline;
mod well_formed;

pub use polygon::{MovingPoint, MovingPolygon};
pub use prism::{MovingPoint3, MovingPrism};
pub use proximity::{Containment, polygon_containment, segments_close};
pub use well_formed::{PolygonDefect, PolygonForm, polygon_form};

use crate::error::invalid;
use crate::limits::check_vertex_count;
use crate::{Point, Result};

fn check_vertices(vertices: &[Point]) -> Result<()> {
    check_vertex_count(vertices.len())?;
    if vertices.len() < 3 {
        return Err(invalid!("a polygon needs at least 3 vertices, not {}", vertices.len()));
    }
    for (index, vertex) in vertices.iter().enumerate() {
        vertex.checked(format_args!("vertex {index}"))?;
    }
    Ok(())
}
