//! Adds up the edges' weights in order of time, to find when the point is covered.

use std::cell::Cell;

use super::edge::{MovingEdge, Track};
use super::inequalities::overlap;
use crate::interrupt::{poll_at, sort_by};
use crate::memory::TryGrow;
use crate::memory::with_scratch;
use crate::{Interval, Result};

#[derive(Default)]
struct Timeline {
    /// The time, from 0 to 1, and the size of each change of the total weight.
    changes: Vec<(f64, i64)>,
    covered: Vec<Interval>,
}

thread_local! {
    static TIMELINE: Cell<Timeline> = Cell::default();
}

/// Lends `read` the times in `window` at which the polygon holds the origin, or meets the square
/// round it. The `tracks` of its vertices run from time 0 to the window's end.
pub(super) fn with_covered_times<T>(
    tracks: impl Iterator<Item = Track>,
    half_side: f64,
    window: Interval,
    read: impl FnOnce(&[Interval]) -> T,
) -> Result<T> {
    with_scratch(&TIMELINE, |timeline| {
        timeline.gather(tracks, half_side)?;
        timeline.add_up(window)?;
        Ok(read(&timeline.covered))
    })
}

impl Timeline {
    fn gather(&mut self, mut tracks: impl Iterator<Item = Track>, half_side: f64) -> Result<()> {
        self.changes.clear();
        let Some(first) = tracks.next() else { return Ok(()) };
        let (mut from, mut at_start) = (first, 0);
        for (turn, to) in tracks.chain([first]).enumerate() {
            poll_at(turn)?;
            MovingEdge { from, to }.weight_changes(half_side, |time, change| {
                if time > 0.0 {
                    return self.changes.try_push((time, change));
                }
                at_start += change;
                Ok(())
            })?;
            from = to;
        }
        self.changes.try_extend([(0.0, at_start), (1.0, 0)])
    }

    fn add_up(&mut self, window: Interval) -> Result<()> {
        sort_by(&mut self.changes, |a, b| a.0.total_cmp(&b.0))?;
        self.covered.clear();
        let mut total = 0;
        for pair in self.changes.windows(2) {
            let ((start, change), (end, _)) = (pair[0], pair[1]);
            total += change;
            let span =
                overlap(Interval { start: start * window.end, end: end * window.end }, window);
            // Between two changes at one time, the total is only half made.
            if total == 0 || start == end || span.start > span.end {
                continue;
            }
            match self.covered.last_mut() {
                Some(last) if last.end >= span.start => last.end = span.end,
                _ => self.covered.try_push(span)?,
            }
        }
        Ok(())
    }
}
