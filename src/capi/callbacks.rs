//! The caller's functions that a long call calls: for progress, and to be stopped.

use std::cell::Cell;
use std::ops::ControlFlow;

use libc::{c_void, size_t};

use super::modes::in_callers_modes;
use super::status::{gpci_status, guard};
use crate::set_interrupt_check;

/// Is told how much of a long call is done and how much there is, for a batch in items: now and then,
/// and once at the end. It returns 0 to go on, and anything else to cancel. It runs on the thread that
/// made the call, must not use the call's handles or arrays, and must not leave by an exception or
/// longjmp.
pub type gpci_progress =
    Option<unsafe extern "C" fn(done: size_t, total: size_t, user: *mut c_void) -> i32>;

/// Returns 0 to let a call go on, and anything else to stop it, and then the same until that call has
/// returned. It keeps the rules of a gpci_progress.
pub type gpci_interrupt_check = Option<unsafe extern "C" fn(user: *mut c_void) -> i32>;

thread_local! {
    static CHECK: Cell<(gpci_interrupt_check, *mut c_void)> =
        const { Cell::new((None, std::ptr::null_mut())) };
}

/// The caller's callback, which may be null, as a [`crate::Progress`].
pub(super) fn progress(
    callback: gpci_progress,
    user: *mut c_void,
) -> impl FnMut(usize, usize) -> ControlFlow<()> {
    move |done, total| {
        let Some(callback) = callback else { return ControlFlow::Continue(()) };
        // SAFETY: the callback is the caller's, and so is what `user` means to it.
        match in_callers_modes(&mut || unsafe { callback(done, total, user) }) {
            0 => ControlFlow::Continue(()),
            _ => ControlFlow::Break(()),
        }
    }
}

fn is_interrupted() -> bool {
    let (check, user) = CHECK.get();
    // SAFETY: the callback is the caller's, and so is what `user` means to it.
    check.is_some_and(|check| in_callers_modes(&mut || unsafe { check(user) }) != 0)
}

/// Lets `check` stop any long call that this thread makes from now on: it might read a flag that a
/// signal handler sets. While a call works, it asks `check` about every 20 ms. If told to, it stops its
/// other threads and gives GPCI_ERROR_CANCELLED. A `check` of NULL, as at first, is never asked.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_set_interrupt_check(
    check: gpci_interrupt_check,
    user: *mut c_void,
) -> gpci_status {
    guard(|| {
        CHECK.set((check, user));
        set_interrupt_check(check.and(Some(is_interrupted)));
        Ok(())
    })
}
