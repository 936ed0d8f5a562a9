//! Compiles and runs the Rust, C and C++ samples of the README and of every page in docs/, and runs
//! their calls of the command. python/tests runs the Python ones, and .ci/packaging the CMake ones.

mod common;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use common::c::{self, Linkage, library_folder, root, run};

struct Sample {
    /// The page and the line, fit for a file's name.
    name: String,
    language: String,
    code: String,
}

fn samples() -> Vec<Sample> {
    let docs = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.filter(|page| page.extension().is_some_and(|e| e == "md"));
    pages.chain([root().join("README.md")]).flat_map(|page| samples_of(&page)).collect()
}

fn samples_of(page: &Path) -> Vec<Sample> {
    let text = fs::read_to_string(page).unwrap();
    let (mut lines, mut samples) = (text.lines().zip(1..), Vec::new());
    while let Some((line, number)) = lines.next() {
        let Some(language) = line.trim_start().strip_prefix("```") else { continue };
        let body = lines.by_ref().take_while(|(line, _)| line.trim() != "```");
        samples.push(Sample {
            name: format!("{}-line-{number}", page.file_stem().unwrap().display()),
            language: language.to_owned(),
            code: body.map(|(line, _)| format!("{line}\n")).collect(),
        });
    }
    samples
}

fn samples_in(language: &str) -> Vec<Sample> {
    let found: Vec<_> = samples().into_iter().filter(|s| s.language == language).collect();
    assert!(!found.is_empty(), "no sample is in {language}");
    found
}

/// A folder to run samples in, so that what they write stays out of the checkout.
fn scratch(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("samples").join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    std::os::unix::fs::symlink(root().join("examples"), folder.join("examples")).unwrap();
    folder
}

fn build_and_run(language: &str, build: impl Fn(&Path) -> PathBuf) {
    let folder = scratch(language);
    for sample in samples_in(language) {
        let source = folder.join(format!("{}.{language}", sample.name));
        fs::write(&source, &sample.code).unwrap();
        run(Command::new(build(&source)).current_dir(&folder));
    }
}

#[test]
fn no_sample_escapes_by_its_label() {
    let run = ["rust", "c", "cpp", "python", "cmake", "sh"];
    let data = ["text", "json", "csv", "toml", "wkt"];
    for Sample { name, language, .. } in samples() {
        let is_known = run.iter().chain(&data).any(|known| *known == language);
        assert!(is_known, "{name} is labelled {language:?}: use one of {run:?} or {data:?}");
    }
}

#[test]
fn c_samples_run() {
    build_and_run("c", |source| c::build(source, Linkage::Shared));
}

#[test]
fn cpp_samples_run() {
    build_and_run("cpp", common::cpp::build);
}

#[test]
fn rust_samples_pass_as_doctests() {
    let (folder, samples) = (scratch("rust"), samples_in("rust"));
    let page = samples.iter().map(|s| format!("# {}\n```rust\n{}```\n", s.name, s.code));
    fs::write(folder.join("samples.md"), page.collect::<String>()).unwrap();
    let mut rustdoc = Command::new("rustdoc");
    rustdoc.current_dir(&folder).args(["--test", "samples.md", "--edition", "2024", "--extern"]);
    rustdoc.arg(format!("gpci={}", library_folder().join("libgpci.rlib").display()));
    let out = run(rustdoc.arg("-L").arg(library_folder()));
    assert!(out.contains(&format!("{} passed", samples.len())), "{out}");
}

/// Lines that build or install are the business of .ci/packaging.
#[cfg(feature = "cli")]
#[test]
fn calls_of_the_command_run() {
    let folder = scratch("sh");
    let script: String = samples_in("sh").iter().map(|s| s.code.replace("\\\n", " ")).collect();
    let calls = script.lines().map(|line| line.trim().trim_start_matches("target/release/"));
    let calls: Vec<_> = calls.filter(|line| line.starts_with("gpci ")).collect();
    assert!(!calls.is_empty());
    for call in calls {
        // The status 1 is an answer: something collides.
        let line = format!("gpci() {{ \"$0\" \"$@\" || [ $? = 1 ]; }}; set -eo pipefail; {call}");
        run(Command::new("bash")
            .args(["-c", &line, env!("CARGO_BIN_EXE_gpci")])
            .current_dir(&folder));
    }
}
