#![no_main]

#[path = "../../tests/fuzzed/c_calls.rs"]
mod c_calls;

use gpci_fuzz::draw;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| c_calls::check(bytes));
