//! The C++ header works, and it and the Python package wrap every function of gpci.h.

mod common;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use common::c::{root, run};
use common::cpp;

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_')
}

fn functions_of_the_header() -> BTreeSet<String> {
    let names: BTreeSet<_> = common::header::functions().into_iter().map(|f| f.name).collect();
    assert!(names.len() > 100 && names.contains("gpci_last_error"));
    names
}

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

/// The functions that no file of `folder` names after `prefix`, outside a comment.
fn unwrapped(folder: &str, extension: &str, comment: &str, prefix: &str) -> BTreeSet<String> {
    let mut missing = functions_of_the_header();
    let files = files_under(&root().join(folder)).into_iter();
    for file in files.filter(|file| file.extension().is_some_and(|e| e == extension)) {
        for line in fs::read_to_string(file).unwrap().lines() {
            let code = line.split(comment).next().unwrap();
            for (at, _) in code.match_indices(&format!("{prefix}gpci_")) {
                missing.remove(words(&code[at + prefix.len()..]).next().unwrap());
            }
        }
    }
    missing
}

#[test]
fn cpp_wraps_every_function() {
    assert_eq!(unwrapped("include/gpci", "hpp", "//", ""), BTreeSet::new());
}

#[test]
fn python_wraps_every_function() {
    assert_eq!(unwrapped("python/gpci", "py", "#", "lib."), BTreeSet::new());
}

#[test]
fn cpp_gives_the_right_answers() {
    for test in ["wrapper.cpp", "robots.cpp", "documents.cpp"] {
        run(&mut Command::new(cpp::build(&root().join("c-tests").join(test))));
    }
}

#[test]
fn cpp_is_clean_under_strict_warnings_and_newer_standards() {
    let flags = ["-fsyntax-only", "-Wshadow", "-Wconversion", "-Wold-style-cast"];
    for standard in ["c++11", "c++20"] {
        run(cpp::compiler(standard)
            .args(flags)
            .arg(root().join("examples/cpp/assign_targets.cpp")));
    }
}

#[test]
fn cpp_warns_of_dropped_answers_and_of_pointers_into_temporaries() {
    let source = root().join("c-tests/warnings.cpp");
    let text = fs::read_to_string(&source).unwrap();
    let marked = text.lines().zip(1..).filter(|(line, _)| line.ends_with("// warns"));
    let marked: BTreeSet<u32> = marked.map(|(_, number)| number).collect();
    for (standard, choice) in [("c++11", &["-DGPCI_WARN_UNUSED=1"][..]), ("c++20", &[])] {
        let mut compiler = cpp::compiler(standard);
        compiler.args(choice).args(["-Wno-error", "-fsyntax-only"]).env("LC_ALL", "C");
        let output = compiler.arg(&source).output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{said}");
        let number = |line: &str| line.split(':').nth(1).unwrap().parse().unwrap();
        let warned = said.lines().filter(|line| line.contains(": warning: ")).map(number);
        assert_eq!(warned.collect::<BTreeSet<u32>>(), marked, "{said}");
    }
}

#[test]
fn the_control_example_assigns_parks_and_proves() {
    let out = run(&mut Command::new(cpp::build(&root().join("examples/cpp/assign_targets.cpp"))));
    for words in ["A1 takes T2", "T1 is left out: given up for T2", "is idle", "proved clear"] {
        assert!(out.contains(words), "no {words:?} in:\n{out}");
    }
}
