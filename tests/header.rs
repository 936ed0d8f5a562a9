//! The committed header is what cbindgen generates.

use std::path::Path;

const PREAMBLE: &str = r#"#ifndef __cplusplus
#include <stdbool.h>
#endif

/**
 * The version that this header belongs to, as text and as one number that grows with each release.
 */
#define GPCI_VERSION_STRING "{version}"
#define GPCI_VERSION_NUMBER (GPCI_VERSION_MAJOR * 1000000 + GPCI_VERSION_MINOR * 1000 + GPCI_VERSION_PATCH)"#;

#[test]
fn header_is_fresh() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    config.cpp_compat = true;
    config.after_includes = Some(PREAMBLE.replace("{version}", env!("CARGO_PKG_VERSION")));
    let builder = cbindgen::Builder::new().with_config(config).with_src(root.join("src/lib.rs"));
    let mut generated = Vec::new();
    builder.generate().unwrap().write(&mut generated);

    let path = root.join("include/gpci.h");
    if std::env::var_os("GPCI_UPDATE_HEADER").is_some() {
        std::fs::write(&path, &generated).unwrap();
    }
    assert!(
        std::fs::read(&path).unwrap() == generated,
        "include/gpci.h is stale: run GPCI_UPDATE_HEADER=1 cargo test --test header"
    );
}
