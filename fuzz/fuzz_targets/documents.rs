#![no_main]

#[path = "../../tests/fuzzed/documents.rs"]
mod documents;

use gpci_fuzz::{FOLDER, draw, instrument};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| documents::check(bytes, &FOLDER));
