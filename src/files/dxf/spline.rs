//! Splines as rational Bézier curves.

use super::affine::{Vector, direction, length};
use super::content::{Line, Weighted};
use super::record::Fields;
use crate::files::error::{Result, check_vertex_count, ensure};
use crate::memory::try_collect;

/// AutoCAD stops at 25.
const MAX_DEGREE: usize = 25;

/// A `SPLINE`, or such an edge of a hatch.
pub struct Spline<'a> {
    pub fields: Fields<'a>,
    pub degree: f64,
    pub weight_code: i16,
    pub is_closed: bool,
}

impl Spline<'_> {
    pub fn line(&self) -> Result<Line> {
        self.fields.need(&[])?;
        let points = |code| try_collect(self.fields.runs(code).map(|own| own.vector(code)));
        let controls = points(10)?;
        if !controls.is_empty() {
            let [knots, weights] = [40, self.weight_code].map(|c| try_collect(self.fields.all(c)));
            let degree = self.degree as usize;
            return Ok(Line::Curves(from_control_points(&controls, &weights?, &knots?, degree)?));
        }
        let mut points = points(11)?;
        points.extend(points.first().copied().filter(|_| self.is_closed));
        points.dedup();
        ensure!(points.len() >= 2, "it has neither control points nor two fit points");
        let given = [12, 13].map(|code| self.fields.vector(code));
        let tangents = given.map(|given| (length(given) > 0.0).then(|| direction(given)));
        Ok(Line::Curves(through(&points, tangents, self.is_closed)))
    }
}

/// Each span's control points are values of its blossom (Ramshaw), found by de Boor's recurrence.
fn from_control_points(
    controls: &[Vector],
    weights: &[f64],
    knots: &[f64],
    degree: usize,
) -> Result<Vec<Vec<Weighted>>> {
    let count = controls.len();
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
    let control = |i: usize| (controls[i], *weights.get(i).unwrap_or(&1.0));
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
