#![no_main]

#[allow(dead_code)]
#[path = "../../tests/robots/judge.rs"]
mod judge;
#[path = "../../tests/fuzzed/plans.rs"]
mod plans;

use gpci_fuzz::{common, draw, instrument};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| plans::check(bytes));
