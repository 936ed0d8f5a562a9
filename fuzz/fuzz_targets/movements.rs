#![no_main]

#[path = "../../tests/fuzzed/movements.rs"]
mod movements;

use gpci_fuzz::{common, draw};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| movements::check(bytes));
