//! The inputs that the benchmarks share with the tests.
#![allow(dead_code)]

#[path = "../../tests/common/instruments.rs"]
pub mod instruments;
#[path = "../../tests/common/outlines.rs"]
pub mod outlines;
#[path = "../../tests/common/random.rs"]
pub mod random;
#[path = "../../tests/common/shapes.rs"]
pub mod shapes;

use std::path::PathBuf;

/// A path from the top of the checkout that runs the benchmark, which need not be the one that built it.
pub fn in_project(name: &str) -> PathBuf {
    let package = std::env::var("CARGO_MANIFEST_DIR");
    [package.as_deref().unwrap_or(env!("CARGO_MANIFEST_DIR")), "../..", name].iter().collect()
}

/// A file of the reference data, which lies beside the checkout.
pub fn shared(name: &str) -> PathBuf {
    in_project("../shared").join(name)
}

pub fn read_shared(name: &str) -> String {
    std::fs::read_to_string(shared(name)).unwrap_or_else(|e| panic!("../shared/{name}: {e}"))
}
