//! Arcs of circles and of ellipses.

use std::f64::consts::TAU;

use super::affine::{Affine, Vector, bearing};
use super::content::Line;
use crate::files::error::{Result, ensure};
use crate::{ArcVertex, Point};

/// A whole turn is often written to a few digits only, as 6.2832 or 6.28. It may be this share out.
const ROUNDED_TURN: f64 = 3e-3;

/// From `start` counter-clockwise to `end`. Ends that are a turn apart, or a little more, make a
/// whole turn.
fn sweep(start: f64, end: f64, turn: f64) -> f64 {
    let sweep = (end - start).rem_euclid(turn);
    let is_round = sweep.min(turn - sweep) < 1e-12 * turn && (end - start).abs() > turn / 2.0;
    let is_rounded_up = (1.0..1.0 + ROUNDED_TURN).contains(&((end - start) / turn));
    if is_round || is_rounded_up { turn } else { sweep }
}

/// `ends` are in degrees.
pub fn arc(plane: Affine, centre: Vector, radius: f64, ends: [f64; 2]) -> Result<Line> {
    ensure!(radius >= 0.0, "its radius is negative");
    let sweep = sweep(ends[0], ends[1], 360.0);
    let angles = match sweep {
        360.0 => vec![ends[0], ends[0] + 180.0, ends[0]],
        180.0.. => vec![ends[0], ends[0] + sweep / 2.0, ends[1]],
        _ => ends.into(),
    };
    let quarter = bearing(sweep / (angles.len() - 1) as f64 / 2.0);
    let bulge = quarter.y / (1.0 + quarter.x);
    let at = |angle| Point::new(centre[0], centre[1]) + bearing(angle) * radius;
    let path = angles.into_iter().map(|angle| ArcVertex { point: at(angle), bulge }).collect();
    Ok(Line::Flat { plane: Box::new(plane), path, bands: Vec::new() })
}

/// Four quadratic curves, which an ellipse is exactly. Its parameters are in radians.
pub fn ellipse(centre: Vector, [major, minor]: [Vector; 2], [start, end]: [f64; 2]) -> Line {
    let frame = Affine { axes: [major, minor, [0.0; 3]], origin: centre };
    let is_whole = start == end || ((end - start).abs() / TAU - 1.0).abs() < ROUNDED_TURN;
    let step = if is_whole { TAU } else { sweep(start, end, TAU) }.to_degrees() / 8.0;
    let control = |index: usize| {
        let weight = if index % 2 == 1 { bearing(step).x } else { 1.0 };
        let turned = step * (if is_whole { index % 8 } else { index }) as f64;
        let Point { x, y } = bearing(start.to_degrees() + turned) * weight.recip();
        (frame.point([x, y, 0.0]), weight)
    };
    let quarter = |quarter: usize| (2 * quarter..2 * quarter + 3).map(control).collect();
    Line::Curves((0..4).map(quarter).collect())
}
