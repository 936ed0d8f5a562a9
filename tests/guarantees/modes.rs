//! Runs the C tests under each floating-point mode, through wrappers that are written from the header.
//! modes.h sets and checks the mode. Every output of every call must keep its bits.

use std::path::Path;
use std::process::Command;

use crate::common::c::{compiler, library_folder, root, run, test_sources};
use crate::wrappers;

const MODES: [&str; 7] = [
    "upward",
    "downward",
    "truncating",
    "flushing",
    "no-denormals",
    "trapping",
    "upward flushing no-denormals trapping",
];

#[test]
fn the_c_tests_give_the_same_bits_in_every_mode() {
    let (wrappers, names) = wrappers::all();
    let wraps: String = names.iter().map(|name| format!(",--wrap={name}")).collect();

    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join("modes");
    let (source, object) = (program.with_extension("c"), program.with_extension("o"));
    std::fs::write(&source, wrappers).unwrap();
    let mut build = compiler();
    build.args(["-std=c99", "-O0", "-c", "-I"]).arg(root().join("tests/guarantees"));
    run(build.arg(source).arg("-o").arg(&object));

    for test in test_sources() {
        let (mut build, libraries) = (compiler(), library_folder());
        build.args(["-std=c99", "-O0"]).args([&test, &object]).arg("-L").arg(&libraries);
        build.arg(format!("-Wl,-rpath,{}{wraps}", libraries.display()));
        run(build.args(["-lgpci", "-lm", "-lpthread", "-o"]).arg(&program));
        let digest = |mode| {
            let settings = [("GPCI_MODE", mode), ("GPCI_CONFIGURATIONS", "200")];
            run(Command::new(&program).envs(settings)).lines().last().unwrap().to_owned()
        };
        let usual = digest("default");
        for mode in MODES {
            assert_eq!(digest(mode), usual, "{}, {mode}", test.display());
        }
    }
}
