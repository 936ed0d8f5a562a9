//! The steps of an offset in order, and trying again when the result does not pass its check.

use super::Join;
use super::input::Input;
use super::loops::{Loops, signed_area};
use super::plain::is_plain;
use super::raw::{LONGEST_MITRE, Stroke};
use super::trim::Trimmer;
use super::winding::{Fill, Winding};
use crate::error::over_limit;
use crate::memory::TryGrow;
use crate::{Result, RingKind};

/// Each attempt has three times the tolerance of the one before.
const ATTEMPTS: u32 = 10;
/// In tolerances. It is more than tidying can move an edge, so the result still covers the outline.
const LEAST_DISTANCE: f64 = 6.0;

/// What to offset, and how.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub input: Input<'a>,
    pub distance: f64,
    pub join: Join,
    /// Treats every ring as a path, and favours this value of `Tag::BACKWARD`.
    pub one_side: Option<bool>,
    /// Leaves out the points, and the paths that have no arcs.
    pub skips_straight_paths: bool,
}

/// One try at a task.
#[derive(Clone, Copy)]
struct Attempt {
    number: u32,
    trims: bool,
    stroke: Stroke,
    /// The tolerance of the first attempt, to which every result is held.
    finest: f64,
}

/// The working memory of offsets.
#[derive(Clone, Debug, Default)]
pub(super) struct Solver {
    /// The input's solid rings.
    pub solids: Loops,
    pub result: Loops,
    /// How far the result may reach past the distance asked for.
    pub overshoot: f64,
    pub winding: Winding,
    pub raw: Loops,
    pub rough: Loops,
    /// The loops that are offset, where those are not simply the solids.
    base: Loops,
    /// The boundary of what the solid rings fill.
    filled: Loops,
    trimmer: Trimmer,
}

impl Task<'_> {
    fn attempt(&self, number: u32, trims: bool) -> Attempt {
        let stretch = match self.join {
            Join::Mitre { limit } => (limit.min(LONGEST_MITRE) / 4.0).max(1.0),
            Join::Round | Join::Bevel => 1.0,
        };
        let finest = self.input.scale.tolerance(self.distance.abs() * stretch);
        let tolerance = finest * f64::from(3u32.pow(number));
        // Going a hair further closes what only just closes, and keeps a thin solid from vanishing.
        let further = if number == 0 { 0.0 } else { 2.0 * tolerance };
        let mut distance = (self.distance.abs() + further).max(LEAST_DISTANCE * tolerance);
        if self.distance <= 0.0 {
            distance = if self.distance == 0.0 { further } else { -distance };
        }
        let favoured = self.one_side.filter(|_| !trims);
        Attempt {
            number,
            trims,
            stroke: Stroke { join: self.join, favoured, ..Stroke::round(distance, tolerance) },
            finest,
        }
    }

    fn takes(&self, ring: usize) -> bool {
        let run = self.input.outline.rings[ring];
        run.kind.is_solid()
            || !self.skips_straight_paths
            || self.input.outline.ring(&run).has_arcs()
    }
}

impl Solver {
    /// Reads the solid rings, and says whether they are valid polygons that do not touch.
    pub fn read(&mut self, input: Input) -> Result<bool> {
        input.read_solids(&mut self.solids)?;
        if let Some(known) = input.outline.validity.get() {
            return Ok(known);
        }
        let mut outer = 0;
        let is_valid = self.winding.survey(&self.solids, input.scale.tolerance(0.0), 0)?
            && input.solid_runs().zip(0..).all(|(run, index)| {
                outer = if run.kind == RingKind::Outer { index } else { outer };
                self.winding.outers[index as usize] == outer
            });
        input.outline.validity.set(is_valid);
        Ok(is_valid)
    }

    /// Leaves the offset in `result`, and the outer loop of each of its loops in `winding.outers`.
    pub fn solve(&mut self, task: Task) -> Result<()> {
        if task.one_side.is_some() {
            self.solids.clear();
        }
        let is_valid = task.one_side.is_none() && self.read(task.input)?;
        if task.distance <= 0.0
            && (self.solids.is_empty() || -2.0 * task.distance >= task.input.scale.breadth)
        {
            self.result.clear();
            return Ok(());
        }
        let trimming = if task.join == Join::Round && task.distance != 0.0 { 2 } else { 0 };
        let trims = (0..trimming).map(|number| task.attempt(number, true));
        for attempt in trims.chain((0..ATTEMPTS).map(|number| task.attempt(number, false))) {
            if self.try_once(task, is_valid, attempt)? {
                self.overshoot = attempt.stroke.distance.abs() - task.distance.abs();
                return Ok(());
            }
        }
        Err(over_limit!(
            "the offset by {} has details past the limit of what doubles resolve at its coordinates",
            task.distance
        ))
    }

    fn try_once(&mut self, task: Task, is_valid: bool, mut attempt: Attempt) -> Result<bool> {
        let rings = &task.input.outline.rings;
        let paths = || (0..rings.len()).filter(|&i| !rings[i].kind.is_solid() && task.takes(i));
        if is_valid && (task.distance <= 0.0 || paths().next().is_none()) {
            return self.offset_valid(task, attempt);
        }
        if !self.fill(task, is_valid, attempt)? {
            return Ok(false);
        }
        self.base.clear();
        if task.distance > 0.0 {
            attempt.stroke.is_all_round = task.one_side.is_none();
            // Every edge belongs to the shape, even one that bounds no area.
            for ring in (0..rings.len()).filter(|&ring| task.takes(ring)) {
                task.input.read_both_sides(&rings[ring], &mut self.base)?;
            }
        } else if attempt.stroke.distance == 0.0 {
            self.rough.copy_from(&self.filled)?;
            return self.accept(task, attempt, false);
        } else {
            // Parts that share an edge may have a crack between them, which must not be widened.
            let seal =
                Stroke::round(2.0 * attempt.stroke.tolerance, 0.25 * attempt.stroke.tolerance);
            Stroke { join: Join::Mitre { limit: 2.0 }, ..seal }
                .draw(&self.filled, &mut self.raw)?;
            if !self.resolve_raw(attempt)? {
                return Ok(false);
            }
            if task.distance == 0.0 {
                return self.accept(task, attempt, false);
            }
            if !self.base.tidy_from(&self.rough, attempt.stroke.tolerance, |point| point)? {
                return Ok(false);
            }
            self.filled.clear();
            attempt.stroke.distance -= seal.distance;
        }
        attempt.stroke.draw(&self.base, &mut self.raw)?;
        if attempt.trims {
            if !self.trimmer.trim(&self.base, &self.raw, attempt.stroke, &mut self.rough)? {
                return Ok(false);
            }
            if self.filled.is_empty() {
                return self.accept(task, attempt, false);
            }
            self.raw.copy_from(&self.rough)?;
        }
        self.raw.append(&self.filled)?;
        Ok(self.resolve_raw(attempt)? && self.accept(task, attempt, false)?)
    }

    fn offset_valid(&mut self, task: Task, attempt: Attempt) -> Result<bool> {
        let stroke = attempt.stroke;
        if stroke.distance == 0.0 {
            self.rough.copy_from(&self.solids)?;
            return self.accept(task, attempt, false);
        }
        let corners = stroke.draw(&self.solids, &mut self.raw)?;
        if is_plain(&self.solids, stroke, corners) {
            self.result.copy_from(&self.raw)?;
            self.winding.outers.try_refill(1, 0)?;
            return Ok(true);
        }
        if attempt.trims {
            let closes = self.trimmer.trim(&self.solids, &self.raw, stroke, &mut self.rough)?;
            return Ok(closes && self.accept(task, attempt, !self.trimmer.is_in_doubt())?);
        }
        Ok(self.resolve_raw(attempt)? && self.accept(task, attempt, false)?)
    }

    fn resolve_raw(&mut self, attempt: Attempt) -> Result<bool> {
        let Attempt { number, stroke, .. } = attempt;
        self.winding.resolve(&self.raw, Fill::Positive, stroke.tolerance, number, &mut self.rough)
    }

    /// Makes the rough loops the result, if they are valid. One loop that `is_simple` needs no sweep.
    fn accept(&mut self, task: Task, attempt: Attempt, is_simple: bool) -> Result<bool> {
        let scale = task.input.scale;
        if !self.result.tidy_from(&self.rough, attempt.stroke.tolerance, |at| scale.rounded(at))? {
            return Ok(false);
        }
        if is_simple && self.result.len() == 1 && signed_area(&self.result.edges, 0.0) > 0.0 {
            self.winding.outers.try_refill(1, 0)?;
            return Ok(true);
        }
        self.winding.survey(&self.result, attempt.finest, attempt.number)
    }

    /// Finds what the solid rings fill: each by non-zero winding, less its holes, all united.
    fn fill(&mut self, task: Task, is_valid: bool, attempt: Attempt) -> Result<bool> {
        self.filled.clear();
        if is_valid || self.solids.is_empty() {
            self.filled.append(&self.solids)?;
            return Ok(true);
        }
        let Solver {
            solids, winding, raw: polygon, rough: resolved, base: ring, result: all, ..
        } = self;
        let (tolerance, number) = (attempt.stroke.tolerance, attempt.number);
        let mut resolve = |loops: &Loops, fill, out: &mut Loops| {
            winding.resolve(loops, fill, tolerance, number, out)
        };
        all.clear();
        polygon.clear();
        let mut runs = task.input.solid_runs().zip(solids.iter()).peekable();
        while let Some((run, edges)) = runs.next() {
            ring.clear();
            ring.push_loop(edges)?;
            if !resolve(ring, Fill::NonZero, resolved)? {
                return Ok(false);
            }
            if run.kind == RingKind::Hole {
                (0..resolved.len()).for_each(|index| resolved.reverse(index));
            }
            polygon.append(resolved)?;
            if runs.peek().is_none_or(|(next, _)| next.kind == RingKind::Outer) {
                if run.kind == RingKind::Hole && !resolve(polygon, Fill::Positive, resolved)? {
                    return Ok(false);
                }
                all.append(resolved)?;
                polygon.clear();
            }
        }
        if !resolve(all, Fill::Positive, resolved)? {
            return Ok(false);
        }
        self.filled.tidy_from(&self.rough, 0.25 * tolerance, |point| point)
    }

    /// Lists the result's loops with each outer loop before its holes, as (outer, is a hole, loop).
    pub fn list_polygons(&self, order: &mut Vec<(u32, bool, u32)>) -> Result<()> {
        let outers = self.winding.outers.iter().zip(0..self.result.len() as u32);
        order.clear();
        order.try_extend(outers.map(|(&outer, own)| (outer, outer != own, own)))?;
        order.sort_unstable();
        Ok(())
    }
}
