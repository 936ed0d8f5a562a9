//! The `gpci` command.

fn main() {}
