//! Pictures, from the library and from the command, and those of the manual.
#![cfg(feature = "cli")]

#[path = "../common/mod.rs"]
mod common;
#[allow(dead_code)]
#[path = "../cli/run.rs"]
mod run;

mod command;
mod diagrams;
mod library;
mod manual;
mod robots;
mod views;

/// The picture that a command line writes, which must end with `status`.
fn drawn(name: &str, line: &str, title: &str, status: i32) -> String {
    let path = run::file(name, "");
    let mut command = std::process::Command::new(run::GPCI);
    command.args(line.split(' ')).args(["--svg", &path]);
    command.args(if title.is_empty() { vec![] } else { vec!["--title", title] });
    run::run(&mut command, b"").ends(status);
    std::fs::read_to_string(path).unwrap()
}

#[track_caller]
fn assert_shows(svg: &str, words: &[&str]) {
    for word in words {
        assert!(svg.contains(word), "no {word:?} in {svg}");
    }
}

/// A picture up to the end of its first panel.
fn overview(svg: &str) -> &str {
    svg.split("</svg>").next().unwrap()
}
