//! Warm calls allocate nothing, and cold ones survive running out of memory.

use gpci::{Error, MovingPoint3, MovingPrism, polygon_form};

use crate::common::allocator::{Rationed, with_ration};
use crate::{SQUARE, past};

#[global_allocator]
static ALLOCATOR: Rationed = Rationed;

#[test]
fn cold_calls_fail_cleanly_until_warm_ones_need_no_memory() {
    let encounter = past(&SQUARE, (-1., 1.), (1., 0.));
    let point = MovingPoint3 { horizontal: encounter.point, height: 0.5, vertical_speed: 0.0 };
    let mut found = Vec::new();
    let mut ask_all = |allocations| {
        with_ration(allocations, || {
            let polygon = encounter.polygon();
            MovingPrism::new(polygon, 0.0, 1.0, 0.0)
                .and_then(|prism| prism.intervals(point, 10.0, 1e-6, &mut found))
                .and_then(|()| polygon.intervals(encounter.point, 10.0, 1e-6, &mut found))
                .and_then(|()| polygon_form(&encounter.vertices, 1e-6, 0.1))
        })
    };
    // With one allocation a try, each in turn is the one that fails.
    assert_eq!(ask_all(0), Err(Error::OutOfMemory));
    assert!((0..50).any(|_| ask_all(1) != Err(Error::OutOfMemory)));
    assert!(ask_all(0).is_ok());
}
