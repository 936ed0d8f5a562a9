#![no_main]

#[allow(dead_code)]
#[path = "../../tests/robots/assign_judge.rs"]
mod assign_judge;
#[path = "../../tests/fuzzed/assignments.rs"]
mod assignments;
#[path = "../../tests/robots/exhaustive.rs"]
mod exhaustive;
#[allow(dead_code)]
#[path = "../../tests/robots/judge.rs"]
mod judge;

use gpci_fuzz::{common, draw, instrument};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| assignments::check(bytes));
