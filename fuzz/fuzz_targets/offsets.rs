#![no_main]

#[allow(dead_code)]
#[path = "../../tests/offset/check.rs"]
mod check;
#[path = "../../tests/fuzzed/offsets.rs"]
mod offsets;
#[allow(dead_code)]
#[path = "../../tests/offset/oracle.rs"]
mod oracle;

use gpci_fuzz::{common, draw};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| offsets::check(bytes));
