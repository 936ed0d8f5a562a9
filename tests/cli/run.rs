//! Running the command, and reading what it says.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::common::polygons::Polygons;
use crate::common::shapes::rings_of;

pub const GPCI: &str = env!("CARGO_BIN_EXE_gpci");

#[derive(Debug)]
pub struct Run {
    /// `None` after a signal.
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

/// Runs `gpci` from the top of the project. `line` is split at spaces.
pub fn gpci(line: &str, input: impl AsRef<[u8]>) -> Run {
    run(Command::new(GPCI).args(line.split_whitespace()), input.as_ref())
}

pub fn run(command: &mut Command, input: &[u8]) -> Run {
    command.current_dir(env!("CARGO_MANIFEST_DIR"));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The command may well stop reading early.
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code(), out, err }
}

/// Writes a scratch file, and returns a path with no spaces where the project's has none.
pub fn file(name: &str, contents: impl AsRef<[u8]>) -> String {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("cli").join(name);
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(&path, contents).unwrap();
    path.strip_prefix(env!("CARGO_MANIFEST_DIR")).unwrap_or(&path).display().to_string()
}

impl Run {
    #[track_caller]
    pub fn ends(self, status: i32) -> Run {
        assert_eq!(self.status, Some(status), "{self:#?}");
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:#?}"))
    }

    /// Status 2, no result, and a message with each of `words`.
    #[track_caller]
    pub fn refuses(self, words: &[&str]) {
        assert!(self.out.is_empty(), "{self:#?}");
        self.ends(2).notes(words);
    }

    #[track_caller]
    pub fn notes(self, words: &[&str]) -> Run {
        assert!(!self.err.contains("panicked"), "{self:#?}");
        assert!(words.iter().all(|word| self.err.contains(word)), "{words:?} in {self:#?}");
        self
    }

    /// The least gap that `check --json` gives.
    #[track_caller]
    pub fn gap(self) -> f64 {
        self.ends(0).json()["clearance"]["gap"].as_f64().unwrap()
    }

    /// The polygons that `offset` writes.
    #[track_caller]
    pub fn regions(self) -> Vec<Polygons> {
        let region = |line: &str| {
            assert!(line.starts_with("POLYGON") || line.starts_with("MULTIPOLYGON"), "{line}");
            Polygons::of(rings_of(line))
        };
        self.ends(0).out.lines().map(region).collect()
    }
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, error: f64) {
    assert!((found - expected).abs() <= error, "{found} is not within {error} of {expected}");
}
