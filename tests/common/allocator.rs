//! An allocator that measures, and refuses on request, each thread apart. A test program installs it
//! with `#[global_allocator] static ALLOCATOR: Rationed = Rationed;`.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr::null_mut;

use gpci::Error;

thread_local! {
    static RATION: Cell<usize> = const { Cell::new(usize::MAX) };
    /// The bytes in use, and the most that have been.
    static BYTES: Cell<(isize, isize)> = const { Cell::new((0, 0)) };
}

pub struct Rationed;

fn note(change: isize) {
    let (used, peak) = BYTES.get();
    BYTES.set((used + change, peak.max(used + change)));
}

fn grant(change: isize, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    let Some(left) = RATION.get().checked_sub(1) else { return null_mut() };
    RATION.set(left);
    note(change);
    allocate()
}

// SAFETY: it only refuses requests, or hands them to the system's allocator.
unsafe impl GlobalAlloc for Rationed {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as for this function.
        grant(layout.size() as isize, || unsafe { System.alloc(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let change = size as isize - layout.size() as isize;
        // SAFETY: as for this function.
        grant(change, || unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        note(-(layout.size() as isize));
        // SAFETY: as for this function.
        unsafe { System.dealloc(block, layout) }
    }
}

/// Runs `work`, in which every allocation after the first `allocations` fails.
pub fn with_ration<T>(allocations: usize, work: impl FnOnce() -> T) -> T {
    assert!(peak_bytes(|| std::hint::black_box(Box::new(0))).1 > 0, "Rationed is not installed");
    RATION.set(allocations);
    let result = work();
    RATION.set(usize::MAX);
    result
}

/// Fails each allocation in turn, and gives the first result that needs no more.
pub fn starved<T>(mut work: impl FnMut() -> gpci::Result<T>) -> T {
    let mut outcomes = (0..).map(|allocations| with_ration(allocations, &mut work));
    assert_eq!(outcomes.next().unwrap().err(), Some(Error::OutOfMemory));
    outcomes.find(|outcome| !matches!(outcome, Err(Error::OutOfMemory))).unwrap().unwrap()
}

/// The result of `work`, and the most memory that it held at once.
pub fn peak_bytes<T>(work: impl FnOnce() -> T) -> (T, usize) {
    BYTES.set((0, 0));
    (work(), BYTES.get().1 as usize)
}
