//! A panic on demand. Only the library's own tests are built with this module.

use std::cell::Cell;

thread_local! {
    pub(super) static IS_ARMED: Cell<bool> = const { Cell::new(false) };
}

/// Is called when a scene has just given its answer, which is the worst time for a panic.
pub(super) fn strike_if_armed() {
    assert!(!IS_ARMED.take(), "forced");
}
