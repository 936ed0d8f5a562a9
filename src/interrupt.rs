//! Stopping a long call from outside, as Ctrl-C does.
//!
//! Every loop that can run long calls [`poll`]. The clock only decides when the caller's check is
//! asked, so it has no part in any answer.

use std::cell::Cell;
use std::cmp::Ordering;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::{Error, Result};

/// The time between two questions to a check.
pub(crate) const PERIOD: Duration = Duration::from_millis(20);

/// Reading the clock costs as much as some polls are apart.
const POLLS_PER_READING: u32 = 32;

/// A loop over items that take nanoseconds polls once for so many.
const ITEMS_PER_POLL: usize = 1024;

/// So many items are sorted in a few milliseconds.
const SORTED_AT_ONCE: usize = 1 << 15;

/// How many threads have a check. While none has, a poll need not find its thread's variables.
static WATCHED_THREADS: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static CHECK: Cell<Option<fn() -> bool>> = const { Cell::new(None) };
    static POLLS_LEFT: Cell<u32> = const { Cell::new(0) };
    /// When the check last said to go on.
    static LAST_ASKED: Cell<Option<Instant>> = const { Cell::new(None) };
    static IS_ASKING: Cell<bool> = const { Cell::new(false) };
}

/// Lets `check` stop any long call that this thread makes from now on, or with `None`, ends that.
///
/// While a call works, it asks `check` about every 20 ms, on this thread. On `true` it stops its other
/// threads and fails with [`Error::Cancelled`], having changed nothing. The check should keep saying
/// `true` until the call has returned.
///
/// ```
/// use std::sync::atomic::{AtomicBool, Ordering};
///
/// static STOP: AtomicBool = AtomicBool::new(false); // for a signal handler to set
/// gpci::set_interrupt_check(Some(|| STOP.load(Ordering::Relaxed)));
/// ```
pub fn set_interrupt_check(check: Option<fn() -> bool>) {
    match (CHECK.replace(check), check) {
        (None, Some(_)) => WATCHED_THREADS.fetch_add(1, Relaxed),
        (Some(_), None) => WATCHED_THREADS.fetch_sub(1, Relaxed),
        _ => 0,
    };
    POLLS_LEFT.set(0);
    LAST_ASKED.set(None);
}

/// Fails if the caller wants this call stopped. Call it at least once a millisecond, wherever running
/// out of memory would also leave things whole. It costs a nanosecond or two.
#[inline(always)]
pub(crate) fn poll() -> Result<()> {
    if WATCHED_THREADS.load(Relaxed) != 0 && counts_down_to_stop() {
        return Err(Error::Cancelled);
    }
    Ok(())
}

/// [`poll`] for a loop whose turns take only nanoseconds. A short loop never polls.
#[inline(always)]
pub(crate) fn poll_at(turn: usize) -> Result<()> {
    if turn % ITEMS_PER_POLL == ITEMS_PER_POLL - 1 { poll() } else { Ok(()) }
}

/// [`poll`] after a wait, or a step of several milliseconds.
pub(crate) fn poll_now() -> Result<()> {
    if WATCHED_THREADS.load(Relaxed) != 0 && is_told_to_stop() {
        return Err(Error::Cancelled);
    }
    Ok(())
}

#[cold]
#[inline(never)]
fn counts_down_to_stop() -> bool {
    let left = POLLS_LEFT.get();
    POLLS_LEFT.set(left.wrapping_sub(1));
    left == 0 && is_told_to_stop()
}

#[inline(never)]
fn is_told_to_stop() -> bool {
    struct Asking;

    impl Drop for Asking {
        fn drop(&mut self) {
            IS_ASKING.set(false);
        }
    }

    POLLS_LEFT.set(POLLS_PER_READING);
    let Some(check) = CHECK.get() else { return false };
    // A check may itself use the library, as a signal handler in Python can.
    if LAST_ASKED.get().is_some_and(|last| last.elapsed() < PERIOD) || IS_ASKING.replace(true) {
        return false;
    }
    let _asking = Asking;
    let stops = check();
    // After a yes, the very next poll asks again: so an error that is passed over is not lost.
    LAST_ASKED.set((!stops).then(Instant::now));
    POLLS_LEFT.set(if stops { 0 } else { POLLS_PER_READING });
    stops
}

/// `sort_unstable_by` that polls. After an error the items are all there, in some order.
#[inline]
pub(crate) fn sort_by<T>(items: &mut [T], order: impl Fn(&T, &T) -> Ordering + Copy) -> Result<()> {
    if items.len() <= SORTED_AT_ONCE {
        items.sort_unstable_by(order);
        return Ok(());
    }
    poll_now()?;
    if items.is_sorted_by(|a, b| order(a, b).is_le()) {
        return Ok(());
    }
    let (low, _, high) = items.select_nth_unstable_by(items.len() / 2, order);
    sort_by(low, order)?;
    sort_by(high, order)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_sort_sorts_unless_it_is_stopped() {
        let shuffled = || (0..200_003_u64).map(|n| n * 7919 % 200_003 / 2).collect::<Vec<_>>();
        let mut items = shuffled();
        sort_by(&mut items, u64::cmp).unwrap();
        assert!(items.into_iter().eq((0..200_003).map(|n| n / 2)));

        set_interrupt_check(Some(|| true));
        assert_eq!(sort_by(&mut shuffled(), u64::cmp), Err(Error::Cancelled));
        assert_eq!(poll(), Err(Error::Cancelled));
        set_interrupt_check(None);
        assert_eq!(poll(), Ok(()));
    }
}
