//! What each kind of entity draws, in its own coordinates.

use std::f64::consts::TAU;

use dxf::entities::{Ellipse, EntityType, Insert};

use super::affine::{Affine, Vector, bearing, cross, direction};
use super::records::Record;
use super::spline::{self, Weighted};
use super::width;
use crate::files::error::{Result, bail, ensure};
use crate::{ArcVertex, Point};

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

pub enum Content {
    /// Lines and arcs in a plane. A closed path ends at its start.
    Flat {
        plane: Box<Affine>,
        path: Vec<ArcVertex>,
        bands: Vec<Vec<ArcVertex>>,
    },
    /// Lines in space. If filled, it is solid whatever lies round it or in it.
    Lines {
        path: Vec<Vector>,
        is_filled: bool,
    },
    /// Rational Bézier curves, end to end, and what to tell the user of them.
    Curves(Vec<Vec<Weighted>>, Option<&'static str>),
    Point(Vector),
    Insert(Box<Insert>),
    Annotation,
    /// Refused if it is ever drawn, with this cause.
    Unreadable(String),
}

/// A vertex of a polyline of either kind.
#[derive(Clone, Copy)]
pub struct Vertex {
    pub at: Vector,
    pub bulge: f64,
    /// At the start and at the end of the edge that leaves it.
    pub widths: [f64; 2],
}

impl Vertex {
    /// `None` for the frame of a smoothed polyline, which is not drawn.
    pub fn of(record: &Record, polyline: &Record) -> Option<Vertex> {
        let EntityType::Vertex(vertex) = &record.entity.as_ref()?.specific else { return None };
        let widths =
            [40, 41].map(|code| if record.has(code) { record } else { polyline }.number(code));
        (vertex.flags & 16 == 0).then_some(Vertex {
            at: xyz(&vertex.location),
            bulge: vertex.bulge,
            widths,
        })
    }

    pub fn point(&self) -> Point {
        Point::new(self.at[0], self.at[1])
    }
}

pub fn xyz(point: &dxf::Point) -> Vector {
    [point.x, point.y, point.z]
}

pub fn along(vector: &dxf::Vector) -> Vector {
    [vector.x, vector.y, vector.z]
}

pub fn content(record: &Record, vertices: &[Vertex]) -> Content {
    read(record, vertices).unwrap_or_else(|cause| Content::Unreadable(cause.to_string()))
}

fn read(record: &Record, vertices: &[Vertex]) -> Result<Content> {
    let Some(entity) = &record.entity else {
        // An associative hatch fills outlines that are entities of their own.
        let is_shading = record.kind == "HATCH" && record.number(71) == 1.0;
        ensure!(is_shading || ANNOTATIONS.contains(&&*record.kind), "this type is not supported");
        return Ok(Content::Annotation);
    };
    let corners = |plane: Affine, order: [usize; 4]| {
        let corner = |code| [code, code + 10, code + 20].map(|code| record.number(code));
        let codes = order.into_iter().chain([10]).filter(|&code| record.has(code));
        Content::Lines {
            path: codes.map(|code| plane.point(corner(code))).collect(),
            is_filled: true,
        }
    };
    let solid = |normal| corners(Affine::plane(along(normal), 0.0), [10, 11, 13, 12]);
    Ok(match &entity.specific {
        EntityType::Line(line) => {
            Content::Lines { path: vec![xyz(&line.p1), xyz(&line.p2)], is_filled: false }
        }
        EntityType::Circle(c) => arc(&c.center, c.radius, &c.normal, [0.0, 360.0])?,
        EntityType::Arc(a) => arc(&a.center, a.radius, &a.normal, [a.start_angle, a.end_angle])?,
        EntityType::Ellipse(ellipse) => Content::Curves(ellipse_curves(ellipse), None),
        EntityType::Spline(curve) => spline::content(curve, [12, 13].map(|code| record.has(code)))?,
        EntityType::LwPolyline(line) => {
            let vertices = line.vertices.iter().map(|v| Vertex {
                at: [v.x, v.y, 0.0],
                bulge: v.bulge,
                widths: [v.starting_width, v.ending_width].map(|own| own.max(line.constant_width)),
            });
            let plane = Affine::plane(along(&line.extrusion_direction), record.number(38));
            polyline(vertices.collect(), line.flags, Some(plane))?
        }
        EntityType::Polyline(line) => {
            ensure!(line.flags & (16 | 64) == 0, "meshes are not supported");
            let plane = Affine::plane(along(&line.normal), line.location.z);
            polyline(vertices.to_vec(), line.flags, (line.flags & 8 == 0).then_some(plane))?
        }
        EntityType::Solid(shape) => solid(&shape.extrusion_direction),
        EntityType::Trace(shape) => solid(&shape.extrusion_direction),
        EntityType::Face3D(_) => corners(Affine::shift([0.0; 3]), [10, 11, 12, 13]),
        EntityType::ModelPoint(point) => Content::Point(xyz(&point.location)),
        EntityType::Insert(insert) => {
            Content::Insert(Box::new(Insert { name: record.name.to_uppercase(), ..insert.clone() }))
        }
        _ => bail!("this type is not supported"),
    })
}

/// From `start` counter-clockwise to `end`. Ends a whole turn apart make a whole turn.
fn sweep(start: f64, end: f64, turn: f64) -> f64 {
    let sweep = (end - start).rem_euclid(turn);
    if sweep.min(turn - sweep) < 1e-12 * turn && (end - start).abs() > turn / 2.0 {
        turn
    } else {
        sweep
    }
}

fn arc(centre: &dxf::Point, radius: f64, normal: &dxf::Vector, ends: [f64; 2]) -> Result<Content> {
    ensure!(radius >= 0.0, "its radius is negative");
    let sweep = sweep(ends[0], ends[1], 360.0);
    let angles = match sweep {
        360.0 => vec![ends[0], ends[0] + 180.0, ends[0]],
        180.0.. => vec![ends[0], ends[0] + sweep / 2.0, ends[1]],
        _ => ends.into(),
    };
    let quarter = bearing(sweep / (angles.len() - 1) as f64 / 2.0);
    let bulge = quarter.y / (1.0 + quarter.x);
    let at = |angle| Point::new(centre.x, centre.y) + bearing(angle) * radius;
    let path = angles.into_iter().map(|angle| ArcVertex { point: at(angle), bulge }).collect();
    let plane = Box::new(Affine::plane(along(normal), centre.z));
    Ok(Content::Flat { plane, path, bands: Vec::new() })
}

/// Four quadratic curves, which an ellipse is exactly.
fn ellipse_curves(ellipse: &Ellipse) -> Vec<Vec<Weighted>> {
    let major = along(&ellipse.major_axis);
    let minor =
        cross(direction(along(&ellipse.normal)), major).map(|v| v * ellipse.minor_axis_ratio);
    let frame = Affine { axes: [major, minor, [0.0; 3]], origin: xyz(&ellipse.center) };
    let (start, end) = (ellipse.start_parameter, ellipse.end_parameter);
    // A whole turn is often written to a few digits only.
    let is_whole = start == end || ((end - start).abs() - TAU).abs() < 1e-5;
    let step = if is_whole { TAU } else { sweep(start, end, TAU) }.to_degrees() / 8.0;
    let control = |index: usize| {
        let weight = if index % 2 == 1 { bearing(step).x } else { 1.0 };
        let turned = step * (if is_whole { index % 8 } else { index }) as f64;
        let Point { x, y } = bearing(start.to_degrees() + turned) * weight.recip();
        (frame.point([x, y, 0.0]), weight)
    };
    (0..4).map(|quarter| (2 * quarter..2 * quarter + 3).map(control).collect()).collect()
}

/// With no `plane`, the vertices are in space.
fn polyline(mut vertices: Vec<Vertex>, flags: i32, plane: Option<Affine>) -> Result<Content> {
    match vertices.first() {
        Some(&first) if flags & 1 != 0 || vertices.len() == 1 => vertices.push(first),
        Some(_) => {}
        None => return Ok(Content::Annotation),
    }
    let Some(plane) = plane else {
        return Ok(Content::Lines {
            path: vertices.iter().map(|v| v.at).collect(),
            is_filled: false,
        });
    };
    let path = vertices.iter().map(|v| ArcVertex { point: v.point(), bulge: v.bulge }).collect();
    Ok(Content::Flat { plane: Box::new(plane), path, bands: width::bands(&vertices) })
}
