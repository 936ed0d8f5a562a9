//! Polylines of both kinds.

use super::affine::Affine;
use super::content::Line;
use super::record::Fields;
use super::width::{self, Vertex};
use crate::ArcVertex;
use crate::files::error::Result;
use crate::memory::try_collect;

/// The vertices of a `LWPOLYLINE`, or of a hatch's boundary.
pub fn light_vertices(fields: Fields) -> Result<Vec<Vertex>> {
    let constant = fields.number(43).abs();
    let vertex = |own: Fields| Vertex {
        at: [own.number(10), own.number(20), 0.0],
        bulge: own.number(42),
        widths: [40, 41].map(|code| own.number(code).abs().max(constant)),
    };
    Ok(try_collect(fields.runs(10).map(vertex))?)
}

/// A `VERTEX`. `None` for the frame of a smoothed polyline, which is not drawn.
pub fn heavy_vertex(own: Fields, polyline: Fields) -> Option<Vertex> {
    let widths = [40, 41].map(|code| own.get(code).unwrap_or(polyline.number(code)));
    (!own.has_flag(70, 16)).then(|| Vertex { at: own.vector(10), bulge: own.number(42), widths })
}

/// With no `plane`, the vertices are in space. `None` if there are none.
pub fn line(mut vertices: Vec<Vertex>, is_closed: bool, plane: Option<Affine>) -> Option<Line> {
    let first = *vertices.first()?;
    if is_closed || vertices.len() == 1 {
        vertices.push(first);
    }
    let Some(plane) = plane else {
        return Some(Line::Straight(vertices.iter().map(|vertex| vertex.at).collect()));
    };
    let path = vertices.iter().map(|v| ArcVertex { point: v.point(), bulge: v.bulge }).collect();
    Some(Line::Flat { plane: Box::new(plane), path, bands: width::bands(&vertices) })
}
