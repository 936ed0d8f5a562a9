//! What the shared library asks of the system.

use std::process::Command;

use crate::common::c::{library_folder, run};

/// Their last bits differ from system to system, and a new glibc's versions are missing in an old one.
const INEXACT: [&str; 23] = [
    "acos", "acosh", "asin", "asinh", "atan", "atan2", "atanh", "cbrt", "cos", "cosh", "exp",
    "exp2", "expm1", "hypot", "log", "log10", "log1p", "log2", "pow", "sin", "sincos", "tan",
    "tanh",
];

#[test]
fn no_inexact_mathematics_comes_from_the_system() {
    let library = library_folder().join("libgpci.so");
    let symbols = run(Command::new("nm").args(["-D", "--undefined-only"]).arg(library));
    let names = symbols.lines().filter_map(|line| line.rsplit(' ').next()?.split('@').next());
    assert!(names.clone().any(|name| name == "malloc"), "{symbols}");
    let taken: Vec<_> =
        names.filter(|name| INEXACT.contains(&name.trim_end_matches('f'))).collect();
    assert!(taken.is_empty(), "take {taken:?} from the crate libm, not as methods of f64");
}
