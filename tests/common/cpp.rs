//! Building C++ programs against the shared library that cargo has just built.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::c::{library_folder, root, run};

/// The C++ compiler, with every warning an error.
pub fn compiler(standard: &str) -> Command {
    let target = env!("GPCI_TARGET");
    let mut build = cc::Build::new();
    build.cpp(true).cargo_metadata(false).target(target).host(target).opt_level(0).debug(false);
    let mut command = build.get_compiler().to_command();
    command.args(["-Wall", "-Wextra", "-pedantic", "-Werror", &format!("-std={standard}"), "-I"]);
    command.arg(root().join("include"));
    command
}

pub fn build(source: &Path) -> PathBuf {
    let name = format!("{}-cpp", source.file_stem().unwrap().display());
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let libraries = library_folder();
    let mut command = compiler("c++11");
    command.arg(source).arg("-o").arg(&program).arg("-L").arg(&libraries);
    run(command.args(["-lgpci", "-pthread", &format!("-Wl,-rpath,{}", libraries.display())]));
    program
}
