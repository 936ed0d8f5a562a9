#![no_main]

#[path = "../../tests/files/readers.rs"]
mod readers;

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    let scratch = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/scratch");
    let folder = scratch.join(std::process::id().to_string());
    std::fs::create_dir_all(&folder).unwrap();
    folder
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| readers::check(bytes, &FOLDER));
