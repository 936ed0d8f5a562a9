#![no_main]

#[path = "../../tests/fuzzed/intersections.rs"]
mod intersections;

use gpci_fuzz::{common, draw};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| intersections::check(bytes));
