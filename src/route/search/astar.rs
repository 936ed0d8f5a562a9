//! One robot's cheapest route through its lattice and time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::forecast::Forecast;
use super::lattice::{Axis, LONGEST_MOVE, STRIDE_COST};
use super::linkage::{Leg, Values};
use super::surroundings::{BARRED, Surroundings};
use crate::Result;
use crate::interrupt::poll;
use crate::memory::TryGrow;

/// A key of the queue is an estimate, and then so many bits for its move's place.
const INDEX_BITS: u32 = 24;
const MOST_MOVES: usize = (1 << INDEX_BITS) / 4;

/// A move that has been queued. Its leg is only tested once it comes up.
#[derive(Clone, Copy)]
struct Move {
    marks: [u8; 2],
    step: u8,
    /// Where it comes from, in four bits for each joint.
    way_in: u8,
    is_tested: bool,
    /// In strides.
    motion: f32,
    conflicts: u32,
}

/// What a search is asked for.
#[derive(Clone, Copy)]
pub(super) struct Quest {
    pub steps: usize,
    /// Whether the axes lead from the goal to the start.
    pub is_backwards: bool,
    /// No route whose conflicts cost more is wanted.
    pub ceiling: u32,
    /// The search gives up after so many tests.
    pub most_work: u64,
    /// What a step nearer the end is worth, which limits how far back the search looks for better.
    pub haste: f32,
    /// Whether the forecast leads the search. Otherwise it heads straight for the end.
    pub is_forecast: bool,
}

#[derive(Default)]
pub(super) struct Searcher {
    pub axes: [Axis; 2],
    pub forecast: Forecast,
    /// For each node, the move that reached it, or 0.
    ways_in: Vec<u8>,
    moves: Vec<Move>,
    queue: BinaryHeap<Reverse<u64>>,
}

fn encode(from: [u8; 2], to: [u8; 2]) -> u8 {
    let nibble =
        |joint: usize| (LONGEST_MOVE as u8 + 1).wrapping_add(to[joint]).wrapping_sub(from[joint]);
    nibble(0) << 4 | nibble(1)
}

fn origin_of(to: [u8; 2], way_in: u8) -> [u8; 2] {
    let back =
        |mark: u8, nibble: u8| (LONGEST_MOVE as u8 + 1).wrapping_add(mark).wrapping_sub(nibble);
    [back(to[0], way_in >> 4), back(to[1], way_in & 15)]
}

impl Searcher {
    fn values(&self, marks: [u8; 2]) -> Values {
        [0, 1].map(|joint| self.axes[joint].marks[usize::from(marks[joint])].value)
    }

    fn place(&self, step: u8, marks: [u8; 2]) -> usize {
        let [rows, columns] = [self.axes[0].marks.len(), self.axes[1].marks.len()];
        (usize::from(step) * rows + usize::from(marks[0])) * columns + usize::from(marks[1])
    }

    /// The values at each step, from the start to the goal, if there is a route.
    pub fn search(
        &mut self,
        around: &mut Surroundings,
        quest: Quest,
    ) -> Result<Option<Vec<Values>>> {
        let from = [self.axes[0].from as u8, self.axes[1].from as u8];
        let layer = self.axes[0].marks.len() * self.axes[1].marks.len();
        self.ways_in.try_refill(layer * (quest.steps + 1), 0)?;
        self.moves.clear();
        self.queue.clear();
        let way_in = encode(from, from);
        let first =
            Move { marks: from, step: 0, way_in, is_tested: true, motion: 0.0, conflicts: 0 };
        self.make_room(1)?;
        self.enqueue(first, &quest);
        let last_work = around.memory.work.saturating_add(quest.most_work);

        while let Some(Reverse(key)) = self.queue.pop() {
            let mut next = self.moves[key as usize & ((1 << INDEX_BITS) - 1)];
            let place = self.place(next.step, next.marks);
            if self.ways_in[place] != 0 {
                continue;
            }
            poll()?;
            if around.memory.work > last_work || self.moves.len() > MOST_MOVES {
                break;
            }
            if !next.is_tested {
                let (from, to) =
                    (self.values(origin_of(next.marks, next.way_in)), self.values(next.marks));
                let (step, leg) = match usize::from(next.step) {
                    step if quest.is_backwards => (quest.steps - step, Leg { from: to, to: from }),
                    step => (step - 1, Leg { from, to }),
                };
                let cost = around.cost(step, leg, quest.ceiling - next.conflicts)?;
                if cost > 0 {
                    (next.conflicts, next.is_tested) = (next.conflicts + cost, true);
                    if cost < BARRED && next.conflicts <= quest.ceiling {
                        self.make_room(1)?;
                        self.enqueue(next, &quest);
                    }
                    continue;
                }
            }
            self.ways_in[place] = next.way_in;
            if usize::from(next.step) == quest.steps {
                return self.trace(next, quest).map(Some);
            }
            self.expand(next, &quest)?;
        }
        Ok(None)
    }

    fn make_room(&mut self, count: usize) -> Result<()> {
        self.moves.try_reserve(count)?;
        Ok(self.queue.try_reserve(count)?)
    }

    fn expand(&mut self, from: Move, quest: &Quest) -> Result<()> {
        let own =
            [0, 1].map(|joint| self.axes[joint].marks[usize::from(from.marks[joint])].clone());
        self.make_room(own[0].moves.len() * own[1].moves.len())?;
        let (step, left) = (from.step + 1, quest.steps as u8 - from.step - 1);
        for row in own[0].moves.clone() {
            let first = &self.axes[0].marks[usize::from(row)];
            if first.steps > left {
                continue;
            }
            let motion = from.motion + (first.position - own[0].position).abs();
            for column in own[1].moves.clone() {
                let (second, marks) = (&self.axes[1].marks[usize::from(column)], [row, column]);
                if second.steps > left || self.ways_in[self.place(step, marks)] != 0 {
                    continue;
                }
                let motion = motion + (second.position - own[1].position).abs();
                let way_in = encode(from.marks, marks);
                self.enqueue(Move { marks, step, way_in, is_tested: false, motion, ..from }, quest);
            }
        }
        Ok(())
    }

    fn enqueue(&mut self, next: Move, quest: &Quest) {
        let ahead = match (quest.is_forecast, next.is_tested) {
            (true, true) => self.forecast.ahead(next.step, next.marks),
            (true, false) => self.forecast.total(next.step, next.marks),
            (false, _) => {
                let strides = |joint: usize| {
                    self.axes[joint].marks[usize::from(next.marks[joint])].position.abs()
                };
                2.0 * STRIDE_COST * (strides(0) + strides(1))
            }
        };
        if ahead == f32::INFINITY {
            return;
        }
        let left = (quest.steps - usize::from(next.step)) as f32;
        let estimate =
            next.conflicts as f32 + next.motion * STRIDE_COST + ahead + left * quest.haste;
        self.queue
            .push(Reverse(u64::from(estimate.to_bits()) << INDEX_BITS | self.moves.len() as u64));
        self.moves.push(next);
    }

    fn trace(&self, last: Move, quest: Quest) -> Result<Vec<Values>> {
        let (mut marks, mut values) = (last.marks, Vec::new());
        values.try_reserve_exact(quest.steps + 1)?;
        for step in (0..=last.step).rev() {
            values.push(self.values(marks));
            marks = origin_of(marks, self.ways_in[self.place(step, marks)]);
        }
        if !quest.is_backwards {
            values.reverse();
        }
        Ok(values)
    }
}
