//! Splines as rational Bézier curves.

use dxf::entities::Spline;

use super::affine::{Vector, direction, length};
use super::entity::{Content, xyz};
use crate::files::error::{Result, check_vertex_count, ensure};

/// A control point and its weight.
pub type Weighted = (Vector, f64);

/// AutoCAD stops at 25.
const MAX_DEGREE: usize = 25;

/// `has_tangents` says whether the file gives the direction at each end.
pub fn content(spline: &Spline, has_tangents: [bool; 2]) -> Result<Content> {
    if !spline.control_points.is_empty() {
        return Ok(Content::Curves(from_control_points(spline)?, None));
    }
    let mut points: Vec<Vector> = spline.fit_points.iter().map(xyz).collect();
    let is_closed = spline.flags & 1 != 0;
    points.extend(points.first().copied().filter(|_| is_closed));
    points.dedup();
    ensure!(points.len() >= 2, "it has neither control points nor two fit points");
    let given = [xyz(&spline.start_tangent), xyz(&spline.end_tangent)];
    let tangents = [0, 1]
        .map(|end| (has_tangents[end] && length(given[end]) > 0.0).then(|| direction(given[end])));
    let remark = "with fit points only, which CAD programs may join differently";
    Ok(Content::Curves(through(&points, tangents, is_closed), Some(remark)))
}

/// Each span's control points are values of its blossom (Ramshaw), found by de Boor's recurrence.
fn from_control_points(spline: &Spline) -> Result<Vec<Vec<Weighted>>> {
    let (knots, weights) = (&spline.knot_values, &spline.weight_values);
    let (count, degree) = (spline.control_points.len(), spline.degree_of_curve as usize);
    ensure!((1..=MAX_DEGREE).contains(&degree), "its degree is not from 1 to {MAX_DEGREE}");
    ensure!(
        count > degree && knots.len() == count + degree + 1,
        "{} knots do not fit {count} control points of degree {degree}",
        knots.len()
    );
    ensure!(knots.is_sorted() && knots[degree] < knots[count], "its knots do not increase");
    ensure!(
        [0, count].contains(&weights.len()) && weights.iter().all(|&weight| weight > 0.0),
        "it needs one positive weight for each control point"
    );
    check_vertex_count((count - degree) * (degree + 1))?;
    let control = |i: usize| (xyz(&spline.control_points[i]), *weights.get(i).unwrap_or(&1.0));
    let blossom = |span: usize, at_end: usize| {
        let mut points: Vec<Weighted> = (span - degree..=span).map(control).collect();
        for level in 1..=degree {
            let parameter = knots[span + usize::from(level <= at_end)];
            for j in (level..=degree).rev() {
                let (low, high) = (knots[span - degree + j], knots[span + 1 + j - level]);
                points[j] = blend(points[j - 1], points[j], (parameter - low) / (high - low));
            }
        }
        points[degree]
    };
    let spans = (degree..count).filter(|&span| knots[span] < knots[span + 1]);
    Ok(spans.map(|span| (0..=degree).map(|at_end| blossom(span, at_end)).collect()).collect())
}

/// Exact at both ends.
fn blend((a, a_weight): Weighted, (b, b_weight): Weighted, share: f64) -> Weighted {
    let weight = a_weight * (1.0 - share) + b_weight * share;
    let share = b_weight * share / weight;
    (
        [0, 1, 2].map(|i| if a[i] == b[i] { a[i] } else { a[i] * (1.0 - share) + b[i] * share }),
        weight,
    )
}

/// The cubic spline through `points`, by chord length, with no curvature at a free end.
fn through(
    points: &[Vector],
    tangents: [Option<Vector>; 2],
    is_closed: bool,
) -> Vec<Vec<Weighted>> {
    let chords: Vec<Vector> =
        points.windows(2).map(|p| [0, 1, 2].map(|i| p[1][i] - p[0][i])).collect();
    let (spans, units): (Vec<f64>, Vec<Vector>) =
        chords.iter().map(|&c| (length(c), direction(c))).unzip();
    let last = chords.len();
    let mut slopes = vec![[0.0; 3]; last + 1];
    // The equations are diagonally dominant: each pass at least halves the error.
    for _ in 0..56 {
        for at in 0..=last {
            let (before, after) = ((at + last - 1) % last, at % last);
            let (share, given) = match at {
                0 if !is_closed => (0.0, tangents[0]),
                _ if at == last && !is_closed => (1.0, tangents[1]),
                _ => (spans[after] / (spans[before] + spans[after]), None),
            };
            slopes[at] = given.unwrap_or([0, 1, 2].map(|i| {
                let from_before = 3.0 * units[before][i] - slopes[before][i];
                let from_after = 3.0 * units[after][i] - slopes[after + 1][i];
                (share * from_before + (1.0 - share) * from_after) / 2.0
            }));
        }
    }
    let curve = |at: usize| {
        let handle =
            |end: usize, reach: f64| [0, 1, 2].map(|i| points[end][i] + slopes[end][i] * reach);
        let third = spans[at] / 3.0;
        [points[at], handle(at, third), handle(at + 1, -third), points[at + 1]]
            .map(|p| (p, 1.0))
            .into()
    };
    (0..last).map(curve).collect()
}
