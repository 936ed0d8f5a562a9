//! Turning an outline into polygons that cover it.
//!
//! An arc that bulges out of the solid becomes tangents, and one that bulges into it becomes
//! chords, so flattening only ever adds to the solid.

use libm::{asin, atan, tan};

use super::curve::Curve;
use super::input::Input;
use super::loops::{Edge, Loops, with_curves};
use super::solver::{Solver, Task};
use super::winding::Fill;
use super::{Join, Outline};
use crate::error::{invalid, over_limit};
use crate::interrupt;
use crate::limits::{MAX_VERTICES, check_length};
use crate::memory::TryGrow;
use crate::{Point, Result, RingKind, Shape, ShapeBuilder};

/// The share of the error that goes to the arcs. The rest is for growth and for rounding.
const ARC_SHARE: f64 = 0.7;
/// The shares of the error by which the outline is grown, until its polygons are valid.
const GROWTH_SHARES: [f64; 5] = [0.125, 0.15, 0.17, 0.19, 0.21];
/// The finest error, in tolerances.
const FINEST_ERROR: f64 = 32.0;
/// The widest turn that one straight edge stands for.
const WIDEST_STEP: f64 = std::f64::consts::FRAC_PI_2 + 1e-9;

impl Outline {
    /// A shape that covers the outline, and exceeds it by at most `max_error`.
    ///
    /// Its polygons are valid: no rings cross or touch, and parts that would are merged. A path with
    /// arcs becomes a thin solid. Points and straight paths are kept as they are, after the
    /// polygons. An outline that has no arcs and is already valid keeps all its rings and vertices.
    ///
    /// # Errors
    /// `max_error` is not positive, or is finer than doubles resolve at the outline's coordinates,
    /// or the shape would pass the limit on vertices.
    pub fn flatten(&self, max_error: f64) -> Result<Shape> {
        if check_length(max_error, "max_error")? == 0.0 {
            return Err(invalid!("max_error must be more than 0"));
        }
        let input = Input::new(self);
        let finest = FINEST_ERROR * input.scale.tolerance(0.0);
        if max_error < finest {
            return Err(over_limit!(
                "max_error is {max_error:e}, finer than the limit of {finest:.1e} that doubles \
                 resolve at these coordinates"
            ));
        }
        let (mut solver, mut builder, mut points) =
            (Solver::default(), ShapeBuilder::new(), vec![]);
        let is_valid = solver.read(input)?;
        let is_kept_whole = is_valid && !self.has_arcs();
        if !is_kept_whole {
            // No error needs to be larger than the outline.
            let max_error = max_error.min(input.scale.magnitude.max(finest));
            solver.flatten(input, is_valid, max_error)?;
            let mut order = Vec::new();
            solver.list_polygons(&mut order)?;
            for (_, is_hole, index) in order {
                let edges = solver.result.get(index as usize);
                points.clear();
                points.try_extend(edges.iter().map(|edge| input.scale.restored(edge.start)))?;
                builder.ring(if is_hole { RingKind::Hole } else { RingKind::Outer }, &points)?;
            }
        }
        let mut is_empty = solver.result.is_empty();
        for ring in self.rings() {
            if is_kept_whole || !(ring.kind.is_solid() || ring.has_arcs()) {
                points.clear();
                points.try_extend(ring.vertices.iter().map(|vertex| vertex.point))?;
                builder.ring(ring.kind, &points)?;
                is_empty = false;
            }
        }
        if is_empty { Shape::empty() } else { builder.finish() }
    }
}

impl Solver {
    /// Leaves the polygons in `result`, as [`Solver::solve`] does.
    fn flatten(&mut self, input: Input, is_valid: bool, max_error: f64) -> Result<()> {
        let (scale, arc_error) = (input.scale, ARC_SHARE * max_error);
        let tolerance = scale.tolerance(max_error);
        let round = |point| scale.rounded(point);
        if is_valid && input.outline.rings().all(|ring| ring.kind.is_solid() || !ring.has_arcs()) {
            straighten(&self.solids, arc_error, tolerance, &mut self.result)?;
            self.result.edges.iter_mut().for_each(|edge| edge.start = round(edge.start));
            if self.winding.survey(&self.result, tolerance, 0)? {
                return Ok(());
            }
        }
        // Growing first gives a path an inside, and leaves room for the rounding of new vertices.
        for (share, attempt) in GROWTH_SHARES.into_iter().zip(0..) {
            let (distance, join) = (share * max_error, Join::Round);
            self.solve(Task { input, distance, join, one_side: None, skips_straight_paths: true })?;
            straighten(&self.result, arc_error, tolerance, &mut self.raw)?;
            let spare = (1.0 - ARC_SHARE - share) * max_error - 2.0 * tolerance;
            if self.overshoot <= spare
                && self.winding.resolve(
                    &self.raw,
                    Fill::Positive,
                    tolerance,
                    attempt,
                    &mut self.rough,
                )?
                && self.result.tidy_from(&self.rough, tolerance, round)?
                && self.winding.survey(&self.result, tolerance, attempt)?
            {
                return Ok(());
            }
        }
        Err(over_limit!(
            "max_error is {max_error:e}, finer than the limit that doubles resolve for this outline"
        ))
    }
}

/// The number of straight steps that stand for an arc within `error`.
fn step_count(arc: &Curve, error: f64) -> f64 {
    let ratio = error * arc.curvature.abs();
    let ratio = if arc.bulge > 0.0 { ratio / (1.0 + ratio) } else { ratio.min(1.0) };
    let step = (4.0 * asin((0.5 * ratio).sqrt())).min(WIDEST_STEP);
    (4.0 * atan(arc.bulge.abs()) / step).ceil().max(1.0)
}

/// Replaces each arc by lines to its right. New vertices are pushed a further `margin` that way,
/// so that their rounding cannot cut into the arc.
fn straighten(loops: &Loops, error: f64, margin: f64, out: &mut Loops) -> Result<()> {
    // Such an arc is within rounding of its chord.
    let is_straight = |curve: &Curve| curve.sagitta() <= margin / 1024.0;
    let count = |(_, curve): (&Edge, Curve)| match is_straight(&curve) {
        true => 1.0,
        false => 1.0 + step_count(&curve, error),
    };
    let total: f64 = loops.iter().flat_map(with_curves).map(count).sum();
    if total > MAX_VERTICES as f64 {
        return Err(over_limit!(
            "so fine a max_error needs {total} vertices, past the limit of 20 million vertices"
        ));
    }
    out.clear();
    out.edges.try_hold(total as usize)?;
    for edges in loops.iter() {
        for (edge, arc) in with_curves(edges) {
            let mut add = |start: Point| {
                interrupt::poll_at(out.edges.len())?;
                out.edges.try_push(Edge { start, bulge: 0.0, ..*edge })
            };
            add(edge.start)?;
            if is_straight(&arc) {
                continue;
            }
            let (steps, sweep) = (step_count(&arc, error), 4.0 * atan(arc.bulge));
            let step = sweep / steps;
            // Tangents meet beyond the middle of each step; chords meet at its end.
            let (first, lift) = match arc.bulge > 0.0 {
                true => (0.5, tan(0.5 * step) * tan(0.25 * step) / arc.curvature),
                false => (1.0, 0.0),
            };
            for index in (0..steps as u32).map(|index| f64::from(index) + first) {
                if index < steps {
                    let turn = index * step - 0.5 * sweep;
                    let point = arc.at(2.0 * tan(0.5 * turn) / arc.curvature);
                    add(point - arc.tangent_at(point).perp() * (lift + margin))?;
                }
            }
        }
        out.close()?;
    }
    Ok(())
}
