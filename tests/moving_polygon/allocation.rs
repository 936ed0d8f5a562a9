//! Warm calls allocate nothing, and cold ones survive running out of memory.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use gpci::{Error, MovingPoint3, MovingPrism, polygon_form};

use crate::{SQUARE, past};

thread_local! {
    static ALLOCATIONS_LEFT: Cell<usize> = const { Cell::new(usize::MAX) };
}

struct Rationed;

// SAFETY: every request is passed to the system's allocator, or fails.
unsafe impl GlobalAlloc for Rationed {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Some(left) = ALLOCATIONS_LEFT.get().checked_sub(1) else { return std::ptr::null_mut() };
        ALLOCATIONS_LEFT.set(left);
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Rationed = Rationed;

#[test]
fn cold_calls_fail_cleanly_until_warm_ones_need_no_memory() {
    let encounter = past(&SQUARE, (-1., 1.), (1., 0.));
    let point = MovingPoint3 { horizontal: encounter.point, height: 0.5, vertical_speed: 0.0 };
    let mut found = Vec::new();
    let mut ask_all = |allocations| {
        ALLOCATIONS_LEFT.set(allocations);
        let polygon = encounter.polygon();
        let outcome = MovingPrism::new(polygon, 0.0, 1.0, 0.0)
            .and_then(|prism| prism.intervals(point, 10.0, 1e-6, &mut found))
            .and_then(|()| polygon.intervals(encounter.point, 10.0, 1e-6, &mut found))
            .and_then(|()| polygon_form(&encounter.vertices, 1e-6, 0.1));
        ALLOCATIONS_LEFT.set(usize::MAX);
        outcome
    };
    // With one allocation a try, each in turn is the one that fails.
    assert_eq!(ask_all(0), Err(Error::OutOfMemory));
    assert!((0..50).any(|_| ask_all(1) != Err(Error::OutOfMemory)));
    assert!(ask_all(0).is_ok());
}
