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
const SORTED_AT_ONCE: usize = 1 << 17;
const SELECTED_AT_ONCE: usize = 1 << 19;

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

/// [`poll`] beside one pass over so many items.
#[inline]
pub(crate) fn poll_after(items: usize) -> Result<()> {
    if items > ITEMS_PER_POLL { poll_now() } else { poll() }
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

/// `Vec::extend` that polls, into room that is there already. After an error the list is as it was.
#[inline]
pub(crate) fn extend<T>(
    list: &mut Vec<T>,
    mut items: impl ExactSizeIterator<Item = T>,
) -> Result<()> {
    let before = list.len();
    while items.len() > SORTED_AT_ONCE {
        list.extend(items.by_ref().take(SORTED_AT_ONCE));
        poll_now().inspect_err(|_| list.truncate(before))?;
    }
    list.extend(items);
    Ok(())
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
    let middle = items.len() / 2;
    select_by(items, middle, order)?;
    sort_by(&mut items[..middle], order)?;
    sort_by(&mut items[middle + 1..], order)
}

/// [`sort_by`] a key.
#[inline]
pub(crate) fn sort_by_key<T, Key: Ord>(items: &mut [T], key: impl Fn(&T) -> Key) -> Result<()> {
    sort_by(items, |a, b| key(a).cmp(&key(b)))
}

/// `select_nth_unstable_by` that polls: Hoare's selection, with pivots from a sample, until few are left.
#[inline]
pub(crate) fn select_by<T>(
    mut items: &mut [T],
    mut nth: usize,
    order: impl Fn(&T, &T) -> Ordering + Copy,
) -> Result<()> {
    const SAMPLE: usize = 255;
    while items.len() > SELECTED_AT_ONCE {
        let stride = items.len() / SAMPLE;
        (0..SAMPLE).for_each(|index| items.swap(index, index * stride));
        items[..SAMPLE].select_nth_unstable_by(SAMPLE / 2, order);
        items.swap(0, SAMPLE / 2);
        let (pivot, rest) = items.split_at_mut(1);
        let below = gather(rest, |item| order(item, &pivot[0]).is_lt())?;
        let level = gather(&mut rest[below..], |item| order(item, &pivot[0]).is_eq())?;
        items.swap(0, below);
        match nth.checked_sub(below + 1 + level) {
            Some(later) => (items, nth) = (&mut items[below + 1 + level..], later),
            None if nth < below => items = &mut items[..below],
            None => return Ok(()),
        }
    }
    items.select_nth_unstable_by(nth, order);
    Ok(())
}

/// Moves the items that pass `test` to the front, and counts them.
fn gather<T>(items: &mut [T], test: impl Fn(&T) -> bool) -> Result<usize> {
    let mut count = 0;
    for index in 0..items.len() {
        poll_at(index)?;
        let passes = test(&items[index]);
        items.swap(count, index);
        count += usize::from(passes);
    }
    Ok(count)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_sort_sorts_unless_it_is_stopped() {
        const COUNT: u64 = 1_200_007;
        let shuffled = |repeats| (0..COUNT).map(|n| n * 7919 % COUNT / repeats).collect::<Vec<_>>();
        for repeats in [1, 500_000] {
            let mut items = shuffled(repeats);
            sort_by(&mut items, u64::cmp).unwrap();
            assert!(items.into_iter().eq((0..COUNT).map(|n| n / repeats)));
        }

        set_interrupt_check(Some(|| true));
        assert_eq!(sort_by(&mut shuffled(1), u64::cmp), Err(Error::Cancelled));
        assert_eq!(poll(), Err(Error::Cancelled));
        set_interrupt_check(None);
        assert_eq!(poll(), Ok(()));
    }
}
