//! Building C programs against the libraries that cargo has just built.

use std::path::{Path, PathBuf};
use std::process::Command;

#[derive(Clone, Copy, Debug)]
pub enum Linkage {
    Static,
    Shared,
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The folder of the running test, where cargo also leaves the libraries.
pub fn library_folder() -> PathBuf {
    std::env::current_exe().unwrap().parent().unwrap().to_owned()
}

/// The C programs of c-tests/.
pub fn test_sources() -> Vec<PathBuf> {
    let files = std::fs::read_dir(root().join("c-tests")).unwrap().map(|e| e.unwrap().path());
    let sources: Vec<_> = files.filter(|p| p.extension().is_some_and(|e| e == "c")).collect();
    assert!(!sources.is_empty());
    sources
}

/// The C compiler, with every warning an error.
pub fn compiler() -> Command {
    let target = env!("GPCI_TARGET");
    let mut build = cc::Build::new();
    build.cargo_metadata(false).target(target).host(target).opt_level(2).debug(false);
    let mut command = build.get_compiler().to_command();
    command.args(["-Wall", "-Wextra", "-pedantic", "-Werror", "-ffp-contract=off", "-I"]);
    command.arg(root().join("include"));
    command
}

pub fn build(source: &Path, linkage: Linkage) -> PathBuf {
    build_as(source, linkage, &format!("{linkage:?}"))
}

/// Tests that build one source at the same time each give the program a `suffix` of their own.
pub fn build_as(source: &Path, linkage: Linkage, suffix: &str) -> PathBuf {
    let name = format!("{}-{suffix}", source.file_stem().unwrap().display());
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let libraries = library_folder();
    let mut command = compiler();
    command.arg("-std=c99").arg(source).arg("-o").arg(&program);
    match linkage {
        Linkage::Static => command.arg(libraries.join("libgpci.a")).arg("-ldl"),
        Linkage::Shared => {
            let run_path = format!("-Wl,-rpath,{}", libraries.display());
            command.arg("-L").arg(&libraries).args(["-lgpci", &run_path])
        }
    };
    run(command.args(["-lm", "-lpthread"]));
    program
}

/// The standard output of a command that must succeed.
pub fn run(command: &mut Command) -> String {
    // Cargo's search path could lead to an older copy of the shared library.
    let output = command.env_remove("LD_LIBRARY_PATH").output().unwrap();
    let text = String::from_utf8_lossy(&output.stdout).into_owned();
    let errors = String::from_utf8_lossy(&output.stderr);
    // Not the command itself, which would put the whole environment in the log.
    let words = (command.get_program(), command.get_args().collect::<Vec<_>>());
    assert!(output.status.success(), "{words:?}: {}\n{text}{errors}", output.status);
    text
}
