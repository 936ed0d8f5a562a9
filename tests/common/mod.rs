//! What the tests and benchmarks share.
#![allow(dead_code)]

pub mod c;
pub mod outlines;
pub mod random;

use std::path::PathBuf;

/// A file of the reference data, which lies beside the checkout. Tests that read it are ignored
/// by default, and fail if it is missing.
pub fn shared(name: &str) -> PathBuf {
    c::root().join("../shared").join(name)
}

pub fn read_shared(name: &str) -> String {
    std::fs::read_to_string(shared(name)).unwrap_or_else(|e| panic!("../shared/{name}: {e}"))
}
