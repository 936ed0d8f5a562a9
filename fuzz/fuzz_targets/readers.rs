#![no_main]

#[path = "../../tests/files/readers.rs"]
mod readers;

use gpci_fuzz::FOLDER;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| readers::check(bytes, &FOLDER));
