//! What the targets share with the seeded tests.

#[path = "../../tests/common"]
pub mod common {
    pub mod depth;
    pub mod gaps;
    pub mod instruments;
    pub mod oracle;
    pub mod paths;
    pub mod polygons;
    pub mod random;
    pub mod records;
    pub mod robots;
    pub mod shapes;
    pub mod targets;

    /// `instruments` can read the reference data, though no target does.
    fn shared(name: &str) -> std::path::PathBuf {
        std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared").join(name)
    }

    fn read_shared(name: &str) -> String {
        std::fs::read_to_string(shared(name)).unwrap()
    }
}
#[path = "../../tests/fuzzed/draw.rs"]
pub mod draw;
#[path = "../../tests/fuzzed/instrument.rs"]
pub mod instrument;

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

/// Where this process may write files.
pub static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    let scratch = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/scratch");
    let folder = scratch.join(std::process::id().to_string());
    std::fs::create_dir_all(&folder).unwrap();
    folder
});
