#![no_main]

#[path = "../../tests/fuzzed/collisions.rs"]
mod collisions;

use gpci_fuzz::{common, draw};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| collisions::check(bytes));
