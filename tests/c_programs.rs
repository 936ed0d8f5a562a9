//! Builds every program in c-tests/ against the static and the shared library, and runs it.

mod common;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::process::Command;

use common::c::{Linkage, build, build_as, compiler, library_folder, root, run, test_sources};
use common::header;

fn declared() -> BTreeSet<String> {
    header::functions().into_iter().map(|function| function.name).collect()
}

/// The names in the output of `nm`.
fn symbols(nm: &mut Command) -> BTreeSet<String> {
    run(nm).lines().filter_map(|line| line.split_whitespace().last()).map(str::to_owned).collect()
}

fn run_all(linkage: Linkage) {
    for source in test_sources() {
        print!("{}", run(&mut Command::new(build(&source, linkage))));
    }
}

#[test]
fn against_the_static_library() {
    run_all(Linkage::Static);
}

#[test]
fn against_the_shared_library() {
    run_all(Linkage::Shared);
}

#[test]
fn header_is_clean_as_c99_and_cpp98() {
    for (language, standard) in [("c", "-std=c99"), ("c++", "-std=c++98")] {
        let flags = ["-fsyntax-only", standard, "-x", language];
        run(compiler().args(flags).arg(root().join("include/gpci.h")));
    }
}

/// Goes by the compiled programs, so that a name in a comment or in dead code does not count.
#[test]
fn every_function_is_called_by_a_c_test() {
    let object = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("called.o");
    let mut uncalled = declared();
    for source in test_sources() {
        run(compiler().args(["-std=c99", "-O0", "-c"]).arg(source).arg("-o").arg(&object));
        let called = symbols(Command::new("nm").arg("-u").arg(&object));
        uncalled.retain(|name| !called.contains(name) && !called.contains(&format!("_{name}")));
    }
    assert!(uncalled.is_empty(), "no program in c-tests/ calls {uncalled:?}");
}

#[test]
#[cfg(target_os = "linux")]
fn the_shared_library_exports_the_header_and_nothing_else() {
    let library = library_folder().join("libgpci.so");
    let exported = symbols(Command::new("nm").args(["-D", "--defined-only"]).arg(library));
    assert_eq!(exported, declared());
    assert!(exported.iter().all(|name| name.starts_with("gpci_")));
}

#[test]
fn the_header_names_only_types_of_its_own() {
    for statement in header::statements().iter().filter(|s| s.starts_with("typedef struct")) {
        assert!(statement.contains('{') || statement.contains(" gpci_"), "{statement}");
    }
}

#[test]
#[ignore = "needs valgrind"]
fn clean_under_valgrind() {
    for source in test_sources() {
        let program = build_as(&source, Linkage::Static, "valgrind");
        let check = |options: &[&str]| {
            let mut valgrind = Command::new("valgrind");
            valgrind.args(["--quiet", "--error-exitcode=1"]).args(options).arg(&program);
            run(valgrind.env("GPCI_CONFIGURATIONS", "200"));
        };
        check(&["--leak-check=full", "--errors-for-leak-kinds=definite,indirect"]);
        if source.ends_with("threads.c") {
            check(&["--tool=helgrind"]);
        }
    }
}
