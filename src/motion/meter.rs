//! Counting a query's work against its budget, in steps of about 0.1 µs.

use std::cell::Cell;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::interrupt::poll_now;
use crate::{Error, Movement, Result};

/// How many waypoints are read for one step.
pub(super) const WAYPOINTS_PER_STEP: usize = 12;

/// A thread draws this many steps at a time, and in between asks whether to go on.
const DRAW: u64 = 8192;

/// The steps that no thread has drawn yet.
pub(super) struct Budget(AtomicU64);

impl Budget {
    pub fn of(movement: &Movement) -> Budget {
        Budget(AtomicU64::new(movement.budget.unwrap_or(u64::MAX)))
    }

    /// Takes `steps`, or all that are left.
    fn draw(&self, steps: u64) -> u64 {
        let before = self.0.fetch_update(Relaxed, Relaxed, |left| Some(left.saturating_sub(steps)));
        before.unwrap_or(0).min(steps)
    }
}

/// One thread's use of a budget.
pub(super) struct Meter<'a> {
    in_hand: Cell<u64>,
    budget: &'a Budget,
    /// Tells the caller of progress, and fails if the caller cancels.
    pub report: &'a dyn Fn() -> Result<()>,
}

impl<'a> Meter<'a> {
    pub fn new(budget: &'a Budget, report: &'a dyn Fn() -> Result<()>) -> Self {
        Meter { in_hand: Cell::new(budget.draw(DRAW)), budget, report }
    }

    #[inline(always)]
    pub fn spend(&self, steps: u64) -> Result<()> {
        match self.in_hand.get().checked_sub(steps) {
            Some(left) => self.in_hand.set(left),
            None => self.draw_for(steps)?,
        }
        Ok(())
    }

    /// At least the steps that can still be spent.
    pub fn left(&self) -> u64 {
        self.budget.0.load(Relaxed).saturating_add(self.in_hand.get())
    }

    #[cold]
    fn draw_for(&self, steps: u64) -> Result<()> {
        let in_hand = self.in_hand.take() + self.budget.draw(steps + DRAW);
        self.in_hand.set(in_hand.checked_sub(steps).ok_or(Error::BudgetSpent)?);
        poll_now()?;
        (self.report)()
    }
}
