//! Tells the tests which target to build the C programs for.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-env=GPCI_TARGET={}", std::env::var("TARGET").unwrap_or_default());
}
