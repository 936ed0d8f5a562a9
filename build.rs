//! Tells the tests which target to build the C programs for, and names the shared library for CMake.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-env=GPCI_TARGET={}", std::env::var("TARGET").unwrap_or_default());

    // Only on request: a program linked to a library with a SONAME looks for a file of that name, and
    // cargo's own folder has none.
    println!("cargo::rerun-if-env-changed=GPCI_SONAME");
    if let Ok(name) = std::env::var("GPCI_SONAME") {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-soname,{name}");
    }
}
