//! Each limit is refused, by name, in a process of at most 2 GB.

use std::process::Command;

use crate::common::c::{Linkage, build, root, run};

#[test]
#[cfg(target_os = "linux")]
#[ignore = "fills up to 2 GB"]
fn each_limit_is_refused_under_a_cap_on_memory() {
    let program = build(&root().join("tests/guarantees/limits.c"), Linkage::Static);
    print!("{}", run(&mut Command::new(program)));
}
