//! Builds every program in c-tests/ against the static and the shared library, and runs it.

mod common;

use common::c::{Linkage, build, compiler, root, run};

fn run_all(linkage: Linkage) {
    let sources = std::fs::read_dir(root().join("c-tests")).unwrap().map(|e| e.unwrap().path());
    let sources: Vec<_> = sources.filter(|p| p.extension().is_some_and(|e| e == "c")).collect();
    assert!(!sources.is_empty());
    for source in sources {
        print!("{}", run(&mut std::process::Command::new(build(&source, linkage))));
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
