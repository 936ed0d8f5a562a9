//! Working memory that each thread keeps from call to call.

use std::cell::Cell;
use std::thread::LocalKey;

/// Lends the thread's scratch to `work`. A thread that is shutting down gets a fresh one.
pub(super) fn with_scratch<S: Default, T>(
    key: &'static LocalKey<Cell<S>>,
    work: impl FnOnce(&mut S) -> T,
) -> T {
    let mut scratch = key.try_with(Cell::take).unwrap_or_default();
    let result = work(&mut scratch);
    let _ = key.try_with(|kept| kept.set(scratch));
    result
}
