//! The check of the readers' fuzz target (see fuzz/README.md), on damaged copies of sound files.

use std::path::Path;

use crate::common::random::Random;
use crate::{common, readers};

#[test]
fn damaged_files_are_read_or_refused() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("fuzzed_files");
    std::fs::create_dir_all(&folder).unwrap();
    let seeds = ["examples", "fuzz/seeds"].map(|name| common::c::root().join(name).read_dir());
    let paths = seeds.into_iter().flatten().flatten().map(|entry| entry.unwrap().path());
    for sound in paths.filter_map(|path| std::fs::read(path).ok()) {
        for seed in common::rounds(40) {
            let (random, mut file) = (&mut Random(seed), sound.clone());
            let at = random.below(file.len());
            let end = file.len().min(at + random.pick(&[0, 1, 1, 9, 10_000]));
            let new = random.pick(&["", "0", "-", "e29", "e-300", "nan", "(", "[", ",", "\n", "é"]);
            file.splice(at..end, new.bytes());
            readers::check(&file, &folder);
        }
    }
}
