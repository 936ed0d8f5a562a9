//! The checks of the fuzz targets (see fuzz/README.md), on seeded bytes.

#[allow(dead_code)]
#[path = "../robots/assign_judge.rs"]
mod assign_judge;
mod assignments;
mod c_calls;
#[allow(dead_code)]
#[path = "../offset/check.rs"]
mod check;
mod collisions;
#[path = "../common/mod.rs"]
mod common;
mod documents;
mod draw;
#[path = "../robots/exhaustive.rs"]
mod exhaustive;
mod instrument;
mod intersections;
#[allow(dead_code)]
#[path = "../robots/judge.rs"]
mod judge;
mod movements;
mod offsets;
#[allow(dead_code)]
#[path = "../offset/oracle.rs"]
mod oracle;
mod parting;
mod plans;
mod robots;

use std::path::Path;

use common::random::Random;
use gpci::{ArcVertex, Join, OutlineBuilder, RingKind};

/// `GPCI_INPUT` may name one of the fuzzer's files, to be checked instead.
fn run_seeded(check: fn(&[u8]), quick: u64) {
    if let Some(path) = std::env::var_os("GPCI_INPUT") {
        return check(&std::fs::read(path).unwrap());
    }
    let fails = |&seed: &u64| {
        let random = &mut Random(seed);
        let bytes: Vec<u8> =
            (0..random.pick(&[60, 300, 900])).map(|_| random.bits() as u8).collect();
        std::panic::catch_unwind(|| check(&bytes)).is_err()
    };
    let failed: Vec<u64> = common::rounds(quick).filter(fails).take(10).collect();
    assert!(failed.is_empty(), "these seeds failed: {failed:?}");
}

#[test]
fn intersections_agree() {
    run_seeded(intersections::check, 600);
}

#[test]
fn collisions_agree() {
    run_seeded(collisions::check, 600);
}

#[test]
fn movements_are_never_late() {
    run_seeded(movements::check, 500);
}

#[test]
fn what_parts_goes_no_deeper() {
    run_seeded(parting::check, 600);
}

#[test]
fn offsets_keep_their_distance() {
    run_seeded(offsets::check, 600);
}

/// A shrink opens more of such a crack than the outline resolved at 0 has, or less.
#[test]
fn a_crack_that_tapers_for_a_long_way_may_be_open_or_closed() {
    for (taper, seed) in [1e-8, 1e-10, 1e-11, 1e-12]
        .into_iter()
        .flat_map(|taper| (0..8).map(move |seed| (taper, seed)))
    {
        let mut builder = OutlineBuilder::new();
        let below = [(0.0, 0.0), (0.0, -1.0), (4.0, -1.0), (4.0, 0.0)];
        let above = [(0.0, -taper), (4.0, 3.0 * taper), (4.0, 1.0), (0.0, 1.0)];
        for ring in [below, above] {
            builder.ring(RingKind::Outer, &ring.map(|(x, y)| ArcVertex::new(x, y, 0.0))).unwrap();
        }
        offsets::judge(&builder.build().unwrap(), -0.3, Join::Round, &mut Random(seed));
    }
}

#[test]
fn robots_stand_where_their_joints_say() {
    run_seeded(robots::check, 3000);
}

#[test]
fn plans_are_safe() {
    run_seeded(plans::check, 80);
}

#[test]
fn assignments_are_clear_and_as_heavy_as_can_be() {
    run_seeded(assignments::check, 80);
}

#[test]
fn documents_hold_what_they_were_given() {
    run_seeded(|bytes| documents::check(bytes, Path::new(env!("CARGO_TARGET_TMPDIR"))), 600);
}

#[test]
fn c_calls_follow_the_rust_api() {
    run_seeded(c_calls::check, 1000);
}
