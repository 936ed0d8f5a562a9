//! Roughly where a robot can get to from its start, past the bodies that never move.

use super::layout::{Layout, Values};
use super::lists::filled;
use crate::Result;
use crate::interrupt::poll;
use crate::memory::{TryGrow, try_collect};

/// The cells across each joint's range.
const CELLS: usize = 96;

type Cell = [usize; 2];

pub(super) struct Passage {
    limits: [[f64; 2]; 2],
    /// The cells that the flood entered or was stopped at.
    is_wet: Vec<bool>,
}

/// The cell and those round it.
fn around(cell: Cell) -> impl Iterator<Item = Cell> {
    let [rows, columns] = cell.map(|index| index.saturating_sub(1)..CELLS.min(index + 2));
    rows.flat_map(move |row| columns.clone().map(move |column| [row, column]))
}

impl Passage {
    /// Floods the cells whose middles are clear.
    pub fn new(layout: &Layout, robot: u32, from: Values) -> Result<Self> {
        let limits = [0, 1].map(|joint| layout.robots[robot as usize].joints[joint].limits);
        let mut passage = Passage { limits, is_wet: filled(CELLS * CELLS, false)? };
        let (mut front, mut solids) = (try_collect(around(passage.cell(from)))?, Vec::new());
        while let Some(cell) = front.pop() {
            if std::mem::replace(&mut passage.is_wet[cell[0] * CELLS + cell[1]], true) {
                continue;
            }
            poll()?;
            let values = [0, 1].map(|joint| {
                let [low, high] = limits[joint];
                low + (high - low) * (cell[joint] as f64 + 0.5) / CELLS as f64
            });
            solids.clear();
            solids.try_extend(layout.place(robot, values))?;
            if layout.blocker(robot, values, &solids)?.is_none() {
                front.try_extend(around(cell))?;
            }
        }
        Ok(passage)
    }

    pub fn leads_to(&self, values: Values) -> bool {
        let [row, column] = self.cell(values);
        self.is_wet[row * CELLS + column]
    }

    fn cell(&self, values: Values) -> Cell {
        [0, 1].map(|joint| {
            let [low, high] = self.limits[joint];
            // A dead joint's NaN becomes 0.
            (((values[joint] - low) / (high - low) * CELLS as f64) as usize).min(CELLS - 1)
        })
    }
}
