//! The committed header is what cbindgen generates, put into sections.

mod arrange;
mod sections;

use std::path::Path;

use cbindgen::{Builder, Config};

/// What goes round the declarations. cffi could not read it, so it is not in cbindgen.toml.
const FRAME: &str = r#"{conventions}

{list}
#ifndef GPCI_H
#define GPCI_H

#include <stddef.h>
#include <stdint.h>
#ifndef __cplusplus
#include <stdbool.h>
#endif

#ifdef __cplusplus
extern "C" {
#endif
{sections}
/**
 * The version that this header belongs to, as text and as one number that grows with each release.
 */
#define GPCI_VERSION_STRING "{version}"
#define GPCI_VERSION_NUMBER (GPCI_VERSION_MAJOR * 1000000 + GPCI_VERSION_MINOR * 1000 + GPCI_VERSION_PATCH)

#ifdef __cplusplus
}  // extern "C"
#endif

#endif  /* GPCI_H */
"#;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn config() -> Config {
    Config::from_file(root().join("cbindgen.toml")).unwrap()
}

fn declarations(mut config: Config) -> Vec<arrange::Item> {
    (config.header, config.include_guard, config.sys_includes) = (None, None, Vec::new());
    let builder = Builder::new().with_config(config).with_src(root().join("src/lib.rs"));
    let mut generated = Vec::new();
    builder.generate().unwrap().write(&mut generated);
    arrange::items(str::from_utf8(&generated).unwrap())
}

#[test]
fn header_is_fresh() {
    let (list, sections) = arrange::arranged(declarations(config()), &root().join("src/capi"));
    let generated = FRAME
        .replace("{version}", env!("CARGO_PKG_VERSION"))
        .replace("{conventions}", &config().header.unwrap())
        .replace("{list}", &list)
        .replace("{sections}", &sections);

    let path = root().join("include/gpci.h");
    if std::env::var_os("GPCI_UPDATE_HEADER").is_some() {
        std::fs::write(&path, &generated).unwrap();
    }
    assert!(
        std::fs::read_to_string(&path).unwrap() == generated,
        "include/gpci.h is stale: run GPCI_UPDATE_HEADER=1 cargo test --test header"
    );
}

#[test]
fn no_byte_of_the_caller_s_is_read_as_a_rust_bool() {
    let mut config = config();
    config.export.rename.remove("Flag");
    let items = declarations(config);
    let codes = || items.iter().map(|item| item.code.as_str());

    // A struct comes after those that it holds.
    let mut unsafe_to_read = vec!["bool"];
    for code in codes().filter(|code| code.starts_with("typedef struct {")) {
        if code.split_whitespace().any(|word| unsafe_to_read.contains(&word)) {
            unsafe_to_read.push(code.rsplit(' ').next().unwrap().trim_end_matches(';'));
        }
    }
    assert!(unsafe_to_read.contains(&"gpci_timed_gap") && !unsafe_to_read.contains(&"gpci_body"));
    for code in codes().filter(|code| !code.starts_with(['#']) && !code.starts_with("typedef")) {
        for parameter in code.split(['(', ',']).skip(1).filter(|one| !one.contains("*out")) {
            let is_unsafe = parameter.split_whitespace().any(|word| unsafe_to_read.contains(&word));
            assert!(!is_unsafe, "{parameter:?} needs a Flag for its bool, in {code}");
        }
    }
}
