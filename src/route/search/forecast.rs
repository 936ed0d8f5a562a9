//! What the rest of a route will cost from every node of the lattice, by dynamic programming.
//!
//! It looks only at the instants between steps, eight nodes at a time, and so is far
//! cheaper than testing every leg. To make up for what it cannot see, it also charges for coming near.

use std::ops::Range;

use super::floats::Floats;
use super::hazards::{Hazards, NEVER};
use super::lattice::{Axis, LONGEST_MOVE, Mark, STRIDE_COST};
use super::surroundings::Company;
use crate::Result;
use crate::geometry::simd::{LANES, dispatch, kernel};
use crate::interrupt::poll;
use crate::memory::TryGrow;

/// What is asked of a forecast.
#[derive(Clone, Copy)]
pub(super) struct Outlook<'a> {
    /// Robots to make room for, and the most that a step spent over the base of one costs.
    pub shy_of: &'a [u32],
    pub shyness: f32,
    pub is_backwards: bool,
    /// See [`Hazards::prepare`].
    pub caution: f32,
}

#[derive(Default)]
pub(super) struct Forecast {
    /// By step, row and column: the cost of the node and of all after it, and of the latter alone.
    totals: Vec<f32>,
    aheads: Vec<f32>,
    rows: usize,
    /// A row's columns, rounded up to whole vectors.
    width: usize,
    hazards: Hazards,
    /// By row and vector of columns: the cost of what stands.
    standing: Vec<Floats>,
    /// By the length of a move and vector of columns: its cost.
    tolls: Vec<Floats>,
    /// By row and vector of columns: the least cost, after a move of the columns' joint.
    shifted: Vec<Floats>,
}

/// The marks that lie on some route of `steps` steps, at `step`.
fn live(axis: &Axis, step: usize, steps: usize) -> Range<usize> {
    let is_live = |mark: &Mark| {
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
        let Company { field, state, .. } = company;
        (self.rows, self.width) =
            (axes[0].marks.len(), axes[1].marks.len().next_multiple_of(LANES));
        let (steps, across) = (state.steps, self.width / LANES);
        let size = self.place(steps + 1, 0, LANES);
        self.totals.try_refill(size, NEVER)?;
        self.aheads.try_hold(size)?;
        self.aheads.resize(size, NEVER);
        self.shifted.try_refill(self.rows * across, Floats::splat(NEVER))?;
        self.standing.try_refill(self.rows * across, Floats::splat(0.0))?;
        let longest = self.price_moves(&axes[1])?;
        self.hazards.prepare(company, agent, self.rows * across, outlook.caution)?;

        let mut work = 0;
        dispatch!(field.backend, |simd| kernel!(simd, {
            self.hazards.spread_fans(company, agent, axes);
            self.hazards.place(company, agent, None);
            for index in 0..self.rows * across {
                self.standing[index] = self.hazards.cost_at(company, agent, index)
                    + self.hazards.intrusion(company, agent, index, outlook.shy_of)
                        * outlook.shyness;
            }
            for step in (0..=steps).rev() {
                poll()?;
                let instant = if outlook.is_backwards { steps - step } else { step };
                self.hazards.place(company, agent, Some(instant));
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
                                    * STRIDE_COST;
                                ahead = ahead.min(self.shifted[next * across + vector] + toll);
                            }
                        }
                        let index = row * across + vector;
                        let total = ahead
                            + self.standing[index]
                            + self.hazards.cost_at(company, agent, index);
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
    fn price_moves(&mut self, axis: &Axis) -> Result<usize> {
        let marks = (0..).zip(&axis.marks);
        let longest =
            marks.map(|(column, mark)| usize::from(mark.moves.end - 1) - column).max().unwrap_or(0);
        debug_assert!(longest <= LONGEST_MOVE);
        let across = self.width / LANES;
        self.tolls.try_refill((2 * longest + 1) * across, Floats::splat(NEVER))?;
        for (column, mark) in axis.marks.iter().enumerate() {
            for next in mark.moves.clone().map(usize::from) {
                let toll = (axis.marks[next].position - mark.position).abs() * STRIDE_COST;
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
}
