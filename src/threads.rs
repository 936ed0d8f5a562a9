//! The one way in which the library starts threads.
//!
//! A thread starts with the floating-point modes of the one that makes it, which inside a C call are
//! the default ones. No thread outlives its call, so none can bring other modes along.

use std::cell::OnceCell;
use std::panic::resume_unwind;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::thread::{self, Thread};

use crate::Result;
use crate::interrupt::{PERIOD, poll_now, set_interrupt_check};
use crate::memory::TryGrow;

/// More threads than this would only use up the process's share of them, and of memory.
pub(crate) const MOST_THREADS: usize = 1024;

/// What the threads of one call share.
struct Team {
    caller: Thread,
    finished: AtomicUsize,
    is_stopped: AtomicBool,
}

thread_local! {
    static TEAM: OnceCell<Arc<Team>> = const { OnceCell::new() };
}

/// A helper's time at work, during which its polls fail once the team is stopped.
struct Shift<'a>(&'a Team);

impl<'a> Shift<'a> {
    fn begin(team: &'a Arc<Team>) -> Self {
        TEAM.with(|own| drop(own.set(team.clone())));
        set_interrupt_check(Some(|| {
            TEAM.with(|team| team.get().is_some_and(|team| team.is_stopped.load(Relaxed)))
        }));
        Shift(team)
    }
}

impl Drop for Shift<'_> {
    fn drop(&mut self) {
        set_interrupt_check(None);
        self.0.finished.fetch_add(1, Relaxed);
        self.0.caller.unpark();
    }
}

/// Runs `help` on a new thread for each of `states`, and meanwhile `own` on this one.
///
/// A thread that cannot be started is done without, so all must draw their work from a common store.
/// If `own` fails, or the call is interrupted, the helpers' polls fail. The error is `own`'s if it has
/// one, and a helper's panic is passed on. With no states, nothing is allocated.
pub(crate) fn together<State: Send, T>(
    states: impl IntoIterator<Item = State>,
    help: impl Fn(State) -> Result<()> + Sync,
    own: impl FnOnce() -> Result<T>,
) -> Result<T> {
    let mut states = states.into_iter().take(MOST_THREADS - 1).peekable();
    if states.peek().is_none() {
        return own();
    }
    let team = Arc::new(Team {
        caller: thread::current(),
        finished: AtomicUsize::new(0),
        is_stopped: AtomicBool::new(false),
    });
    let work = |state| {
        let _shift = Shift::begin(&team);
        help(state)
    };
    thread::scope(|scope| {
        let mut helpers = Vec::new();
        for state in states {
            if helpers.try_hold(helpers.len() + 1).is_err() {
                break;
            }
            let helper = thread::Builder::new().spawn_scoped(scope, move || work(state));
            let Ok(helper) = helper else { break };
            helpers.push(helper);
        }
        let mut outcome = own();
        while outcome.is_ok() && team.finished.load(Relaxed) < helpers.len() {
            thread::park_timeout(PERIOD);
            outcome = poll_now().and(outcome);
        }
        team.is_stopped.store(outcome.is_err(), Relaxed);
        for helper in helpers {
            let helped = helper.join().unwrap_or_else(|panic| resume_unwind(panic));
            outcome = outcome.and_then(|answer| helped.map(|()| answer));
        }
        outcome
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Error;
    use crate::interrupt::poll;

    fn never_ends(_: usize) -> Result<()> {
        loop {
            poll()?;
        }
    }

    #[test]
    fn helpers_stop_when_the_caller_fails_or_is_interrupted_as_it_waits() {
        let failed = together(0..2, never_ends, || Err::<(), _>(Error::BudgetSpent));
        assert_eq!(failed, Err(Error::BudgetSpent));
        set_interrupt_check(Some(|| true));
        assert_eq!(together(0..2, never_ends, || Ok(())), Err(Error::Cancelled));
        set_interrupt_check(None);
    }
}
