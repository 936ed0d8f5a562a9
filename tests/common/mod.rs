//! What the tests and benchmarks share.
#![allow(dead_code)]

pub mod allocator;
pub mod c;
#[cfg(unix)]
pub mod clock;
pub mod cpp;
pub mod depth;
pub mod gaps;
pub mod grazes;
pub mod header;
pub mod instruments;
pub mod jts;
pub mod oracle;
pub mod outlines;
pub mod paths;
pub mod polygons;
pub mod random;
pub mod records;
pub mod robots;
pub mod shapes;
pub mod targets;
pub mod touching;

use std::path::PathBuf;

/// A file of the reference data, which lies beside the checkout. Tests that read it are ignored
/// by default, and fail if it is missing.
pub fn shared(name: &str) -> PathBuf {
    c::root().join("../shared").join(name)
}

pub fn read_shared(name: &str) -> String {
    std::fs::read_to_string(shared(name)).unwrap_or_else(|e| panic!("../shared/{name}: {e}"))
}

/// How many rounds a seeded test runs: `quick`, times GPCI_SOAK if that is set.
pub fn rounds(quick: u64) -> std::ops::Range<u64> {
    0..quick * std::env::var("GPCI_SOAK").map_or(1, |factor| factor.parse().unwrap())
}
