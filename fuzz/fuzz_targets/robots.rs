#![no_main]

#[path = "../../tests/fuzzed/robots.rs"]
mod robots;

use gpci_fuzz::{common, draw, instrument};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| robots::check(bytes));
