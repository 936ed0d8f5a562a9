//! What the rest of a route will cost from every node of the lattice, by dynamic programming.
//!
//! It looks only at the instants between steps, eight nodes at a time, and so is a hundred times
//! cheaper than testing every leg. To make up for what it cannot see, it also charges for coming near.

use std::ops::Range;

use super::clash::spine_squares;
use super::field::Near;
use super::floats::{Floats, Vectors};
use super::lattice::{Axis, LONGEST_MOVE};
use super::linkage::Stances;
use super::part::{Part, Spine};
use super::surroundings::Company;
use crate::Result;
use crate::geometry::simd::{LANES, dispatch, kernel, set_bits};
use crate::interrupt::poll;
use crate::memory::TryGrow;

const NEVER: f32 = f32::INFINITY;

/// What is asked of a forecast.
#[derive(Clone, Copy)]
pub(super) struct Outlook {
    pub is_backwards: bool,
    /// How near is near, as a share of the most that the robot moves in a step.
    pub caution: f32,
    /// The cost of a stride, where a step of conflict costs its weight.
    pub stride_cost: f32,
}

#[derive(Default)]
pub(super) struct Forecast {
    /// By step, row and column: the cost of the node and of all after it, and of the latter alone.
    totals: Vec<f32>,
    aheads: Vec<f32>,
    rows: usize,
    /// A row's columns, rounded up to whole vectors.
    width: usize,
    /// By part, row and vector of columns.
    fans: Vec<Fan>,
    /// By row and vector of columns: the cost of what stands.
    standing: Vec<Floats>,
    /// By the length of a move and vector of columns: its cost.
    tolls: Vec<Floats>,
    /// By row and vector of columns: the least cost, after a move of the columns' joint.
    shifted: Vec<Floats>,
    /// By block of nears.
    hazards: Vec<[Hazard; LANES]>,
    boxes: Vec<[Floats; 4]>,
}

/// One of the robot's parts at eight nodes, and a box round all eight.
#[derive(Clone, Copy)]
struct Fan {
    spine: Stances,
    bounds: [f32; 4],
}

/// A near part at one instant, and what coming near it costs.
#[derive(Clone, Copy, Default)]
struct Hazard {
    spine: Spine,
    length: f32,
    /// The distance of the spines within which it costs, the square of that, and the cost for each
    /// unit by which the square falls short.
    range: f32,
    range_square: f32,
    slope: f32,
    /// The squared distance within which a conflict is sure, and its cost.
    sure_square: f32,
    weight: f32,
}

impl Hazard {
    fn new(own: &Part, other: &Part, near: &Near, weight: f32, pad: f32) -> Hazard {
        let sure = (near.reach + own.inner + other.inner).max(0.0);
        let range = near.reach + own.outer + other.outer + pad;
        let nearness = weight.min(8.0).max(if weight == NEVER { 0.0 } else { weight });
        let slope = 30.0 / 100.0 * nearness / (range * range - sure * sure).max(f32::MIN_POSITIVE);
        let (range_square, sure_square) = (range * range, sure * sure);
        Hazard {
            spine: [0.0; 4],
            length: other.length,
            range,
            range_square,
            slope,
            sure_square,
            weight,
        }
    }

    #[inline(always)]
    fn cost(&self, fan: &Fan, length: f32) -> Floats {
        let [x, y, cos, sin] = self.spine;
        let other = Stances { origin: Vectors::splat([x, y]), axis: Vectors::splat([cos, sin]) };
        let squares = spine_squares([&fan.spine, &other], [length, self.length]);
        let short = (Floats::splat(self.range_square) - squares).max(Floats::splat(0.0));
        let nearness = (short * self.slope).min(Floats::splat(self.weight));
        nearness
            + Floats::splat(self.weight)
                .unless_negative(Floats::splat(self.sure_square) - squares - f32::MIN_POSITIVE)
    }
}

/// The marks that lie on some route of `steps` steps, at `step`.
fn live(axis: &Axis, step: usize, steps: usize) -> Range<usize> {
    let is_live = |mark: &super::lattice::Mark| {
        usize::from(mark.steps_before) <= step && usize::from(mark.steps) <= steps - step
    };
    let first = axis.marks.iter().position(is_live).unwrap_or(0);
    first..axis.marks.iter().rposition(is_live).map_or(0, |last| last + 1)
}

fn vectors(columns: &Range<usize>) -> Range<usize> {
    columns.start / LANES..columns.end.div_ceil(LANES)
}

impl Forecast {
    #[inline(always)]
    fn place(&self, step: usize, row: usize, column: usize) -> usize {
        LANES + (step * self.rows + row) * self.width + column
    }

    /// The cost of a node and all after it.
    #[inline(always)]
    pub fn total(&self, step: u8, [row, column]: [u8; 2]) -> f32 {
        self.totals[self.place(step.into(), row.into(), column.into())]
    }

    pub fn ahead(&self, step: u8, [row, column]: [u8; 2]) -> f32 {
        self.aheads[self.place(step.into(), row.into(), column.into())]
    }

    /// Returns the work done.
    pub fn make(
        &mut self,
        company: Company,
        agent: u32,
        axes: &[Axis; 2],
        outlook: Outlook,
    ) -> Result<u64> {
        let (Company { field, state, .. }, own) = (company, &company.field.agents[agent as usize]);
        (self.rows, self.width) =
            (axes[0].marks.len(), axes[1].marks.len().next_multiple_of(LANES));
        let (steps, across) = (state.steps, self.width / LANES);
        let size = self.place(steps + 1, 0, LANES);
        self.totals.try_refill(size, NEVER)?;
        self.aheads.try_hold(size)?;
        self.aheads.resize(size, NEVER);
        self.shifted.try_refill(self.rows * across, Floats::splat(NEVER))?;
        self.standing.try_refill(self.rows * across, Floats::splat(0.0))?;
        let longest = self.price_moves(&axes[1], outlook.stride_cost)?;
        self.fans.clear();
        self.fans.try_hold(own.parts.len() * self.rows * across)?;
        self.hazards.clear();
        let strides = state.clock.strides(own);
        for part in own.parts.clone() {
            let (blocks, part) = (&field.nears[field.blocks[part].clone()], &field.parts[part]);
            let pad = outlook.caution
                * (part.levers[0] * strides[0] + part.levers[1] * strides[1]) as f32;
            let hazard = |near: Option<Near>| {
                near.map_or(Hazard::default(), |near| {
                    let other = &field.parts[near.part as usize];
                    Hazard::new(
                        part,
                        other,
                        &near,
                        company.weight(other, &near).map_or(NEVER, |w| w as f32),
                        pad,
                    )
                })
            };
            self.hazards.try_extend(blocks.iter().map(|block| block.map(hazard)))?;
        }
        self.boxes.try_refill(self.hazards.len(), Default::default())?;

        let mut work = 0;
        dispatch!(field.backend, |simd| kernel!(simd, {
            self.spread_fans(company, agent, axes);
            self.place_hazards(company, agent, None);
            for index in 0..self.rows * across {
                self.standing[index] = self.cost_at(company, agent, index);
            }
            for step in (0..=steps).rev() {
                poll()?;
                let instant = if outlook.is_backwards { steps - step } else { step };
                self.place_hazards(company, agent, Some(instant));
                let (rows, columns) = (live(&axes[0], step, steps), live(&axes[1], step, steps));
                if step < steps {
                    self.move_columns(step + 1, live(&axes[0], step + 1, steps), &columns, longest);
                }
                for row in rows {
                    let mark = &axes[0].marks[row];
                    for vector in vectors(&columns) {
                        let mut ahead = Floats::splat(NEVER);
                        if step == steps {
                            for lane in
                                (0..LANES).filter(|lane| columns.contains(&(vector * LANES + lane)))
                            {
                                ahead.0[lane] = 0.0;
                            }
                        } else {
                            for next in mark.moves.clone().map(usize::from) {
                                let toll = (axes[0].marks[next].position - mark.position).abs()
                                    * outlook.stride_cost;
                                ahead = ahead.min(self.shifted[next * across + vector] + toll);
                            }
                        }
                        let index = row * across + vector;
                        let total =
                            ahead + self.standing[index] + self.cost_at(company, agent, index);
                        let place = self.place(step, row, vector * LANES);
                        self.totals[place..place + LANES].copy_from_slice(&total.0);
                        self.aheads[place..place + LANES].copy_from_slice(&ahead.0);
                        work += 1;
                    }
                }
            }
            Ok(work / 6)
        }))
    }

    /// Returns the most columns that a move passes.
    fn price_moves(&mut self, axis: &Axis, stride_cost: f32) -> Result<usize> {
        let marks = (0..).zip(&axis.marks);
        let longest =
            marks.map(|(column, mark)| usize::from(mark.moves.end - 1) - column).max().unwrap_or(0);
        debug_assert!(longest <= LONGEST_MOVE);
        let across = self.width / LANES;
        self.tolls.try_refill((2 * longest + 1) * across, Floats::splat(NEVER))?;
        for (column, mark) in axis.marks.iter().enumerate() {
            for next in mark.moves.clone().map(usize::from) {
                let toll = (axis.marks[next].position - mark.position).abs() * stride_cost;
                self.tolls[(next + longest - column) * across + column / LANES].0[column % LANES] =
                    toll;
            }
        }
        Ok(longest)
    }

    #[inline(always)]
    fn move_columns(
        &mut self,
        step: usize,
        rows: Range<usize>,
        columns: &Range<usize>,
        longest: usize,
    ) {
        let across = self.width / LANES;
        self.shifted.fill(Floats::splat(NEVER));
        for row in rows {
            for vector in vectors(columns) {
                let (mut least, first) =
                    (Floats::splat(NEVER), self.place(step, row, vector * LANES) - longest);
                for (length, next) in
                    self.totals[first..first + 2 * longest + LANES].windows(LANES).enumerate()
                {
                    least = least.min(Floats::load(next) + self.tolls[length * across + vector]);
                }
                self.shifted[row * across + vector] = least;
            }
        }
    }

    #[inline(always)]
    fn spread_fans(&mut self, company: Company, agent: u32, axes: &[Axis; 2]) {
        let (agent, columns) = (&company.field.agents[agent as usize], &axes[1].marks);
        for part in &company.field.parts[agent.parts.clone()] {
            for row in &axes[0].marks {
                for first in (0..self.width).step_by(LANES) {
                    let values = std::array::from_fn(|lane| {
                        columns[(first + lane).min(columns.len() - 1)].value
                    });
                    let spine = part.spine(&agent.linkage.fan(row.value, values));
                    let (start, end) = (
                        spine.origin,
                        spine.origin.plus(spine.axis.times(Floats::splat(part.length))),
                    );
                    let (low, high) = (
                        [start.x.min(end.x), start.y.min(end.y)],
                        [start.x.max(end.x), start.y.max(end.y)],
                    );
                    let bounds =
                        [low[0].least(), low[1].least(), high[0].greatest(), high[1].greatest()];
                    self.fans.push(Fan { spine, bounds });
                }
            }
        }
    }

    /// Places the near parts that move, at an instant, or with none, those that stand.
    #[inline(always)]
    fn place_hazards(&mut self, company: Company, agent: u32, instant: Option<usize>) {
        let field = company.field;
        let blocks = &field.nears[field.blocks_of(agent)];
        for ((nears, hazards), boxes) in blocks.iter().zip(&mut self.hazards).zip(&mut self.boxes) {
            *boxes = super::part::NOWHERE.map(Floats::splat);
            for (lane, (near, hazard)) in nears.iter().zip(hazards).enumerate() {
                let Some(near) = near else { break };
                let other = &field.parts[near.part as usize];
                let spine = match (other.agent, instant) {
                    (None, None) => [other.start[0], other.start[1], other.axis[0], other.axis[1]],
                    (Some(owner), Some(instant)) => {
                        let parts = &field.agents[owner as usize].parts;
                        let place = instant * parts.len() + near.part as usize - parts.start;
                        let Some(spine) = company.track(owner).spines.get(place) else { continue };
                        *spine
                    }
                    _ => continue,
                };
                let (x, y) = (spine[0] + near.shift[0], spine[1] + near.shift[1]);
                hazard.spine = [x, y, spine[2], spine[3]];
                let (end_x, end_y) = (x + spine[2] * hazard.length, y + spine[3] * hazard.length);
                let ordered = |a: f32, b: f32| if a < b { (a, b) } else { (b, a) };
                let ((left, right), (bottom, top)) = (ordered(x, end_x), ordered(y, end_y));
                let sides = [
                    left - hazard.range,
                    bottom - hazard.range,
                    right + hazard.range,
                    top + hazard.range,
                ];
                (0..4).for_each(|side| boxes[side].0[lane] = sides[side]);
            }
        }
    }

    /// What the hazards cost at one vector of nodes.
    #[inline(always)]
    fn cost_at(&self, company: Company, agent: u32, index: usize) -> Floats {
        let (field, mut cost) = (company.field, Floats::splat(0.0));
        let (parts, mut block) = (field.agents[agent as usize].parts.clone(), 0);
        for (count, part) in parts.enumerate() {
            let fan = &self.fans[count * self.rows * (self.width / LANES) + index];
            let ([left, bottom, right, top], length) = (fan.bounds, field.parts[part].length);
            for _ in field.blocks[part].clone() {
                let sides = &self.boxes[block];
                let behind = (Floats::splat(left) - sides[2]).max(Floats::splat(bottom) - sides[3]);
                for lane in set_bits((sides[0] - right).max(sides[1] - top).max(behind).signs()) {
                    cost = cost + self.hazards[block][lane % LANES].cost(fan, length);
                }
                block += 1;
            }
        }
        cost
    }
}
