//! The checks of the fuzz targets (see fuzz/README.md), on seeded bytes.

mod c_calls;
#[allow(dead_code)]
#[path = "../offset/check.rs"]
mod check;
mod collisions;
#[path = "../common/mod.rs"]
mod common;
mod draw;
mod intersections;
mod movements;
mod offsets;
#[allow(dead_code)]
#[path = "../offset/oracle.rs"]
mod oracle;
mod parting;

use common::random::Random;

fn run_seeded(check: fn(&[u8]), quick: u64) {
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

#[test]
fn c_calls_follow_the_rust_api() {
    run_seeded(c_calls::check, 1000);
}
