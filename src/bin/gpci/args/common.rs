//! The options that several commands share.

use std::path::PathBuf;

use clap::Args;
use gpci::{Document, FileError, Scene};

use super::picture::Picture;
use super::reading::Reading;
use super::values::not_negative;

/// What every command takes.
#[derive(Args)]
pub struct Common {
    /// WKT, GeoJSON, DXF, a table of vertices or a scene file; - is standard input
    pub file: PathBuf,
    /// Write JSON in place of the report
    #[arg(long)]
    pub json: bool,
    /// List every item in the report, however many there are
    #[arg(long)]
    pub all: bool,
    #[command(flatten)]
    pub picture: Picture,
    #[command(flatten)]
    pub read: Reading,
}

#[derive(Args)]
pub struct Tolerance {
    /// Count outlines this close as meeting; 0 is exact [default: the scene's, or 0]
    #[arg(long, value_name = "E", value_parser = not_negative, allow_hyphen_values = true)]
    pub tolerance: Option<f64>,
}

impl Tolerance {
    /// The document's scene, at this tolerance.
    pub fn scene(&self, document: &Document) -> Result<Scene, FileError> {
        let mut scene = document.scene()?;
        scene.set_tolerance(self.tolerance.unwrap_or(scene.tolerance()))?;
        Ok(scene)
    }
}

#[derive(Args)]
pub struct Threads {
    /// How many threads may work; the answer does not depend on it [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl Threads {
    pub fn count(&self) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        self.threads.map_or_else(cores, usize::from)
    }
}
