//! Which bodies have changed lately, so that an index which is kept can catch up with just those.

use std::ops::Range;

/// How many changes are remembered.
const DEPTH: u64 = 32;

#[derive(Default)]
pub(crate) struct Journal {
    /// How many changes there have been.
    count: u64,
    /// The first body and the one past the last, of each of the latest changes.
    latest: [[u32; 2]; DEPTH as usize],
}

impl Journal {
    /// The present, to give to [`Journal::since`] later.
    pub fn mark(&self) -> u64 {
        self.count
    }

    #[inline]
    pub fn note(&mut self, first: u32, count: usize) {
        self.latest[(self.count % DEPTH) as usize] = [first, first.saturating_add(count as u32)];
        self.count += 1;
    }

    /// Notes a change that may concern any body.
    pub fn note_all(&mut self) {
        self.count += DEPTH + 1;
    }

    /// The bodies that have changed since `mark`, unless that is no longer known.
    pub fn since(&self, mark: u64) -> Option<impl Iterator<Item = Range<u32>> + Clone> {
        let bodies = |change| {
            let [first, end] = self.latest[(change % DEPTH) as usize];
            first..end
        };
        (self.count - mark <= DEPTH).then(|| (mark..self.count).map(bodies))
    }
}
