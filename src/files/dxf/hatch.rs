//! The boundaries of a `HATCH`. Its pattern plays no part.

use std::f64::consts::TAU;

use super::affine::{Affine, bearing};
use super::content::{Hatch, Line};
use super::record::Fields;
use super::spline::Spline;
use super::{conic, polyline};
use crate::files::error::{Result, bail};

/// Flags of a boundary.
const POLYLINE: i32 = 2;
const ROUND_A_TEXT: i32 = 8;
/// The style that ignores islands.
const IGNORE: f64 = 2.0;

pub fn read(fields: Fields) -> Result<Hatch> {
    // What follows the boundaries reuses their codes.
    let (head, paths) = (fields.until(&[91, 92]), fields.until(&[75, 76, 78, 98]));
    let drawn = paths.runs(92).filter(|path| !path.has_flag(92, ROUND_A_TEXT));
    Ok(Hatch {
        plane: Affine::plane(head.vector(210), head.number(30)),
        boundaries: drawn.map(boundary).collect::<Result<_>>()?,
        is_associative: head.has_flag(71, 1),
        fills_islands: fields.number(75) == IGNORE,
    })
}

fn boundary(path: Fields) -> Result<Vec<Line>> {
    if !path.has_flag(92, POLYLINE) {
        return path.runs(72).map(edge).collect();
    }
    path.need(&[])?;
    let line = polyline::line(polyline::light_vertices(path)?, true, Some(Affine::IDENTITY));
    Ok(line.into_iter().collect())
}

/// Edges are given no direction here: they are turned as they are joined.
fn edge(fields: Fields) -> Result<Line> {
    // A clockwise edge has its angles measured clockwise.
    let [start, end] = [50, 51].map(|code| fields.number(code));
    let ends = if fields.get(73) == Some(0.0) { [-end, -start] } else { [start, end] };
    Ok(match fields.number(72) {
        1.0 => {
            fields.need(&[10, 11])?;
            Line::Straight(vec![fields.vector(10), fields.vector(11)])
        }
        2.0 => {
            fields.need(&[10, 40])?;
            conic::arc(Affine::IDENTITY, fields.vector(10), fields.number(40), ends)?
        }
        3.0 => {
            fields.need(&[10, 11, 40])?;
            let (major, ratio) = (fields.vector(11), fields.number(40));
            let minor = [-major[1] * ratio, major[0] * ratio, 0.0];
            conic::ellipse(fields.vector(10), [major, minor], ends.map(|end| parameter(end, ratio)))
        }
        4.0 => {
            let (degree, is_closed) = (fields.number(94), fields.has_flag(74, 1));
            Spline { fields, degree, weight_code: 42, is_closed }.line()?
        }
        other => bail!("its boundary has an edge of the unknown type {other}"),
    })
}

/// The parameter of the point of an ellipse that lies at this angle from its major axis.
fn parameter(degrees: f64, ratio: f64) -> f64 {
    let towards = bearing(degrees);
    let within_a_turn = libm::atan2(towards.y, towards.x * ratio.abs());
    within_a_turn + TAU * ((degrees.to_radians() - within_a_turn) / TAU).round()
}
