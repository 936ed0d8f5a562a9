#![no_main]

#[path = "../../tests/fuzzed/parting.rs"]
mod parting;

use gpci_fuzz::{common, draw};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| parting::check(bytes));
