//! The values that one joint may take at the steps of a search.

use std::ops::Range;

use super::random::Random;
use crate::Result;
use crate::memory::TryGrow;

/// What a move of a whole stride costs, where a step of conflict costs its weight.
pub(super) const STRIDE_COST: f32 = 0.01;

/// A move passes no more values than this, so that four bits hold it.
pub(super) const LONGEST_MOVE: usize = 7;

const MOST_VALUES: usize = 250;

/// Lets a move that is a stride long survive rounding. The speeds have more than this to spare.
const STRIDE_ROOM: f64 = 1.0 + 1e-12;

/// One joint's part in a search.
#[derive(Clone, Copy)]
pub(super) struct Span<'a> {
    pub limits: [f64; 2],
    pub stride: f64,
    pub from: f64,
    /// With none, the joint may end anywhere.
    pub to: Option<f64>,
    pub steps: usize,
    /// Values that the lattice must have.
    pub extras: &'a [f64],
}

/// How fine a lattice is.
#[derive(Clone, Copy)]
pub(super) struct Grain {
    /// How many cells make a stride.
    pub cells: u32,
    /// How many more values lie at random near each end, where a robot may be hemmed in.
    pub near_ends: u32,
}

#[derive(Clone, Default)]
pub(super) struct Mark {
    pub value: f64,
    /// The marks within a stride.
    pub moves: Range<u8>,
    /// The steps from the beginning, and those to the end.
    pub steps_before: u8,
    pub steps: u8,
    /// The value in strides from the end or, with none, from the beginning.
    pub position: f32,
}

#[derive(Default)]
pub(super) struct Axis {
    pub marks: Vec<Mark>,
    pub from: usize,
    pub to: Option<usize>,
    values: Vec<f64>,
}

impl Axis {
    /// Lays out marks through both ends, leaving out those that there is no time to visit.
    pub fn lay_out(&mut self, span: Span, grain: Grain, random: &mut Random) -> Result<()> {
        let Span { limits: [low, high], stride, from, steps, .. } = span;
        let to = span.to.unwrap_or(from);
        let (least, most, values) = (from.min(to), from.max(to), &mut self.values);
        values.clear();
        values.try_extend([from, to].iter().chain(span.extras).copied())?;
        if stride > 0.0 {
            let cell = stride / f64::from(grain.cells);
            let strides = ((most - least) / (stride * STRIDE_ROOM)).ceil().min(MOST_VALUES as f64);
            let inner = strides as u32 * grain.cells;
            let between = |mark| least + (most - least) * (f64::from(mark) / f64::from(inner));
            values.try_extend((1..inner).map(between))?;

            let spare = steps as f64 * stride - (most - least);
            let spare = if span.to.is_some() { spare / 2.0 } else { spare };
            let room = MOST_VALUES.saturating_sub(values.len() + 4 * grain.near_ends as usize) / 2;
            for (end, limit, way) in [(least, low, -1.0), (most, high, 1.0)] {
                let count = (spare.min((limit - end).abs() + cell) / cell).min(room as f64) as u32;
                values.try_extend((1..=count).map(|mark| end + way * cell * f64::from(mark)))?;
                for _ in 0..grain.near_ends {
                    let shares = [random.share(), -random.share()];
                    values.try_extend(shares.map(|share| end + share * share.abs() * cell))?;
                }
            }
        }
        values.iter_mut().for_each(|value| *value = value.clamp(low, high));
        values.sort_unstable_by(f64::total_cmp);
        values.dedup();
        self.mark(span)
    }

    fn mark(&mut self, Span { stride, from, to, .. }: Span) -> Result<()> {
        let Axis { marks, values, .. } = self;
        let place = |value: f64| values.partition_point(|&other| other < value);
        let keep = place(from).saturating_sub(MOST_VALUES - 1);
        let values = &values[keep..values.len().min(keep + MOST_VALUES)];
        let place = |value: f64| values.partition_point(|&other| other < value);
        (self.from, self.to) = (place(from), to.map(place));

        let rounding = 4.0 * f64::EPSILON * values[0].abs().max(values[values.len() - 1].abs());
        let is_near = |a: usize, b: usize| {
            b - a <= LONGEST_MOVE && values[b] - values[a] <= stride * STRIDE_ROOM + rounding
        };
        let (mut first, mut end) = (0, 0);
        marks.clear();
        marks.try_extend(values.iter().enumerate().map(|(index, &value)| {
            while !is_near(first, index) {
                first += 1;
            }
            while end < values.len() && (end <= index || is_near(index, end)) {
                end += 1;
            }
            let position = if stride > 0.0 { (value - to.unwrap_or(from)) / stride } else { 0.0 };
            Mark {
                value,
                moves: first as u8..end as u8,
                steps_before: 0,
                steps: 0,
                position: position.clamp(-1e9, 1e9) as f32,
            }
        }))?;
        count_steps(marks, self.from, |mark| &mut mark.steps_before);
        if let Some(to) = self.to {
            count_steps(marks, to, |mark| &mut mark.steps);
        }
        Ok(())
    }
}

/// Gives each mark its steps from `end`, or the most that a byte holds if there is no way.
fn count_steps(marks: &mut [Mark], end: usize, steps: fn(&mut Mark) -> &mut u8) {
    marks.iter_mut().for_each(|mark| *steps(mark) = u8::MAX);
    let Some(mark) = marks.get_mut(end) else { return };
    *steps(mark) = 0;
    for index in (0..end).rev().chain(end + 1..marks.len()) {
        let moves = marks[index].moves.clone();
        let next = if index < end {
            usize::from(moves.end - 1).min(end)
        } else {
            usize::from(moves.start).max(end)
        };
        *steps(&mut marks[index]) = steps(&mut marks[next]).saturating_add(1);
    }
}
