//! From the record of each kind of entity to what it draws.

use super::affine::{Affine, cross, direction};
use super::content::{Content, Insert, Line};
use super::record::{Fields, Record};
use super::spline::Spline;
use super::width::Vertex;
use super::{conic, hatch, polyline};
use crate::files::error::{Result, bail, ensure};
use crate::files::names;

/// Entities that explain a drawing, and are no part of what it shows.
const ANNOTATIONS: [&str; 21] = [
    "TEXT",
    "MTEXT",
    "RTEXT",
    "ARCALIGNEDTEXT",
    "ATTDEF",
    "ATTRIB",
    "DIMENSION",
    "ARC_DIMENSION",
    "LARGE_RADIAL_DIMENSION",
    "LEADER",
    "MLEADER",
    "MULTILEADER",
    "TOLERANCE",
    "ACAD_TABLE",
    "VIEWPORT",
    "XLINE",
    "RAY",
    "IMAGE",
    "WIPEOUT",
    "OLE2FRAME",
    "LIGHT",
];

/// The entities that draw something.
pub(super) const GEOMETRY: [&str; 13] = [
    "LINE",
    "ARC",
    "CIRCLE",
    "ELLIPSE",
    "SPLINE",
    "LWPOLYLINE",
    "POLYLINE",
    "HATCH",
    "SOLID",
    "TRACE",
    "3DFACE",
    "POINT",
    "INSERT",
];

/// The same for all spellings of the name of a layer, a block or a linetype.
pub fn key(name: &str) -> String {
    names::key(name).to_uppercase()
}

/// `vertices` are those that follow a `POLYLINE`.
pub fn content(record: &Record, vertices: Vec<Vertex>) -> Result<Content> {
    let fields = record.fields();
    let plane = |elevation| Affine::plane(fields.vector(210), fields.number(elevation));
    let is_closed = fields.has_flag(70, 1);
    fields.need(match record.kind.as_str() {
        "LINE" => &[10, 11],
        "ARC" | "CIRCLE" => &[10, 40],
        "ELLIPSE" => &[10, 11, 40],
        "SOLID" | "TRACE" | "3DFACE" => &[10, 11, 12],
        "POINT" => &[10],
        "SPLINE" | "LWPOLYLINE" | "POLYLINE" | "INSERT" => &[],
        "HATCH" => return Ok(Content::Hatch(Box::new(hatch::read(fields)?))),
        "DIMENSION" => return Ok(Content::Annotation(fields.get(11).map(|_| fields.vector(11)))),
        kind if ANNOTATIONS.contains(&kind) => return Ok(Content::Annotation(None)),
        _ => bail!("this type is not supported"),
    })?;
    let arc = |ends| conic::arc(plane(30), fields.vector(10), fields.number(40), ends);
    let line = match record.kind.as_str() {
        "LINE" => Some(Line::Straight(vec![fields.vector(10), fields.vector(11)])),
        "CIRCLE" => Some(arc([0.0, 360.0])?),
        "ARC" => Some(arc([fields.number(50), fields.get(51).unwrap_or(360.0)])?),
        "ELLIPSE" => Some(ellipse(fields)),
        "SPLINE" => {
            let degree = fields.get(71).unwrap_or(1.0);
            Some(Spline { fields, degree, weight_code: 41, is_closed }.line()?)
        }
        "LWPOLYLINE" => {
            polyline::line(polyline::light_vertices(fields)?, is_closed, Some(plane(38)))
        }
        "POLYLINE" => {
            ensure!(!fields.has_flag(70, 16 | 64), "meshes are not supported");
            polyline::line(vertices, is_closed, (!fields.has_flag(70, 8)).then(|| plane(30)))
        }
        "3DFACE" => return Ok(face(fields, Affine::IDENTITY, [10, 11, 12, 13])),
        "POINT" => return Ok(Content::Point(fields.vector(10))),
        "INSERT" => return Ok(Content::Insert(Box::new(insert(record)))),
        _ => return Ok(face(fields, Affine::plane(fields.vector(210), 0.0), [10, 11, 13, 12])),
    };
    Ok(line.map_or(Content::Annotation(None), Content::Line))
}

/// What has to be assumed to read the entity.
pub fn doubt(record: &Record) -> Option<&'static str> {
    let fields = record.fields();
    let is_tilted = || direction(fields.vector(210))[2].abs() < 1.0 - 1e-12;
    match record.kind.as_str() {
        "SPLINE" if fields.get(10).is_none() => {
            Some("with fit points only, which CAD programs may join differently")
        }
        "ARC" if fields.get(51) == Some(fields.number(50)) => {
            Some("with equal angles as of no length, and not as a circle")
        }
        "LINE" | "SOLID" | "TRACE" if fields.number(39) != 0.0 && is_tilted() => {
            Some("in tilted planes from above, without any thickness")
        }
        _ => None,
    }
}

fn ellipse(fields: Fields) -> Line {
    let major = fields.vector(11);
    // A height that is no number does not show, as long as the plane is level.
    let level = major.map(|part| if part.is_nan() { 0.0 } else { part });
    let minor = cross(direction(fields.vector(210)), level).map(|part| part * fields.number(40));
    let ends = [fields.number(41), fields.get(42).unwrap_or(std::f64::consts::TAU)];
    conic::ellipse(fields.vector(10), [major, minor], ends)
}

fn face(fields: Fields, plane: Affine, corners: [i16; 4]) -> Content {
    let codes = corners.into_iter().chain([10]).filter(|&code| fields.get(code).is_some());
    Content::Face(Line::Straight(codes.map(|code| plane.point(fields.vector(code))).collect()))
}

fn insert(record: &Record) -> Insert {
    let fields = record.fields();
    let spacing = [44, 45].map(|code| fields.number(code));
    let count = |axis: usize| match spacing[axis] {
        0.0 => 1,
        _ => (fields.number(70 + axis as i16) as u32).max(1) as usize,
    };
    Insert {
        block: key(&record.name),
        grid: Affine::plane(fields.vector(210), 0.0)
            .after(&Affine::shift(fields.vector(10)))
            .after(&Affine::turn(fields.number(50))),
        scales: [41, 42, 43].map(|code| fields.get(code).unwrap_or(1.0)),
        counts: [count(0), count(1)],
        spacing,
    }
}
