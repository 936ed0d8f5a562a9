//! The examples for C and Rust give the answers that they describe.

mod common;

use std::process::Command;

use common::c::{Linkage, build, library_folder, root, run};

#[test]
fn the_c_example_finds_the_two_arms_that_cross() {
    let report =
        run(&mut Command::new(build(&root().join("examples/c/miradas.c"), Linkage::Static)));
    let lines: Vec<_> = report.lines().collect();
    let (verdict, records) = lines.split_last().unwrap();
    let is_crossing =
        |line: &&str| line.starts_with("x_intersection of arm 9 ") && line.contains("arm 10");
    assert!(
        *verdict == "collides" && records.len() >= 2 && records.iter().all(is_crossing),
        "{report}"
    );
}

#[test]
fn a_stated_deviation_catches_what_the_chord_misses() {
    let report = run(&mut Command::new(library_folder().join("../examples/sliding_arm")));
    assert!(
        report.lines().map(|line| line.ends_with("clear")).eq([true, false, false, true]),
        "{report}"
    );
}
