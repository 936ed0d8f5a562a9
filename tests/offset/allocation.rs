//! A warm offset allocates nothing, and any allocation may fail without an abort.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use gpci::{ArcVertex, Error, Join, Offset, OffsetOptions, Outline, RingKind, Side};

use crate::common::outlines::{comb, outline_of, rectangle};

thread_local! {
    static RATION: Cell<Option<usize>> = const { Cell::new(None) };
}

struct Rationing;

#[global_allocator]
static RATIONING: Rationing = Rationing;

// SAFETY: it only refuses requests, or hands them to the system's allocator.
unsafe impl GlobalAlloc for Rationing {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match RATION.replace(RATION.get().map(|left| left.saturating_sub(1))) {
            Some(0) => std::ptr::null_mut(),
            // SAFETY: as for this function.
            _ => unsafe { System.alloc(layout) },
        }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as for this function.
        unsafe { System.dealloc(block, layout) }
    }
}

fn with_ration<T>(allocations: usize, work: impl FnOnce() -> T) -> T {
    RATION.set(Some(allocations));
    let result = work();
    RATION.set(None);
    result
}

/// Fails each allocation in turn, and gives the first result that needs no more.
fn starved<T>(mut work: impl FnMut() -> gpci::Result<T>) -> T {
    let mut outcomes = (0..).map(|allocations| with_ration(allocations, &mut work));
    assert_eq!(outcomes.next().unwrap().err(), Some(Error::OutOfMemory));
    outcomes.find(|outcome| !matches!(outcome, Err(Error::OutOfMemory))).unwrap().unwrap()
}

fn outlines() -> [Outline; 3] {
    let arc = vec![ArcVertex::new(0.0, 5.0, 2.0), ArcVertex::new(4.0, 2.0, 0.0)];
    let square = (RingKind::Outer, rectangle(-2.0, -2.0, 5.0, 5.0));
    let teeth = (RingKind::Outer, comb(12));
    [vec![square.clone()], vec![teeth.clone()], vec![teeth, square, (RingKind::Polyline, arc)]]
        .map(|rings| outline_of(&rings))
}

#[test]
fn offsets_survive_any_failed_allocation_and_warm_ones_make_none() {
    let round = OffsetOptions::default();
    for outline in outlines() {
        for options in [round, round.with_join(Join::Bevel), round.with_side(Side::Left)] {
            for distance in [1.0, -0.5] {
                let mut cold = starved(|| {
                    let mut result = Offset::new();
                    outline.offset_into(distance, options, &mut result).map(|()| result)
                });
                let expected = cold.outline().clone();
                with_ration(0, || outline.offset_into(distance, options, &mut cold)).unwrap();
                assert_eq!(*cold.outline(), expected);

                let mut reused = Offset::new();
                while with_ration(1, || outline.offset_into(distance, options, &mut reused))
                    .is_err()
                {}
                assert_eq!(*reused.outline(), expected);
            }
        }
    }
}

#[test]
fn flattening_survives_any_failed_allocation() {
    for outline in outlines() {
        let shape = starved(|| outline.flatten(0.01));
        assert_eq!(shape.vertices(), outline.flatten(0.01).unwrap().vertices());
    }
}
