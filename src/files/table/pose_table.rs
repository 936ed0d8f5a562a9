//! A table of poses, as the caller sees it.

use std::io::Read;
use std::path::Path;

use super::poses::{self, Configuration, Poses};
use crate::files::document::Document;
use crate::files::error::{Context, FileError, Result, ensure};
use crate::files::message::quoted;
use crate::files::options::ReadOptions;
use crate::files::text;
use crate::memory::try_collect;
use crate::{Movement, Pose, Waypoint};

/// A table of poses for the bodies of a document: its configurations, in the order in which they
/// first appear.
#[derive(Clone, Debug)]
pub struct PoseTable {
    configurations: Vec<Configuration>,
    is_timed: bool,
    /// Each body's pose in the document.
    resting: Vec<Pose>,
}

impl PoseTable {
    /// Reads a table for the bodies of `document`, which gains its notes. A document of one body
    /// that is no scene file gains a copy of it for each body of the table, so make its scene after.
    pub fn read(
        path: impl AsRef<Path>,
        document: &mut Document,
        options: &ReadOptions,
    ) -> Result<PoseTable, FileError> {
        let path = path.as_ref();
        PoseTable::load(path, document, options, || text::load(path))
    }

    /// [`PoseTable::read`] from bytes, or any other stream, as if from a file called `name`.
    pub fn read_from(
        bytes: impl Read,
        name: impl AsRef<Path>,
        document: &mut Document,
        options: &ReadOptions,
    ) -> Result<PoseTable, FileError> {
        PoseTable::load(name.as_ref(), document, options, || text::take_all(bytes, 0))
    }

    fn load(
        path: &Path,
        document: &mut Document,
        options: &ReadOptions,
        load: impl FnOnce() -> Result<Vec<u8>>,
    ) -> Result<PoseTable> {
        let Poses { configurations, is_timed, copies } =
            document.read_table(path, options, load, poses::read)?;
        if let Some(copies) = copies {
            document.bodies = copies;
        }
        let resting = document.bodies.iter().map(|body| body.pose).collect();
        Ok(PoseTable { configurations, is_timed, resting })
    }

    /// The name of each configuration.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.configurations.iter().map(|one| one.name.as_str())
    }

    /// Whether the table has times, so that each configuration is a movement.
    pub fn is_timed(&self) -> bool {
        self.is_timed
    }

    /// Every body's pose in a configuration: the table's first for it, or else the document's.
    pub fn poses(&self, configuration: usize) -> Result<Vec<Pose>, FileError> {
        let mut poses = try_collect(self.resting.iter().copied())?;
        let rows = &self.configuration(configuration)?.rows;
        rows.iter().rev().for_each(|row| poses[row.body as usize] = row.pose);
        Ok(poses)
    }

    /// A copy of `movement`, in which the paths of a timed configuration replace their bodies' own.
    pub fn movement(
        &self,
        configuration: usize,
        movement: &Movement,
    ) -> Result<Movement, FileError> {
        ensure!(self.is_timed, "the table has no times, so it holds no paths");
        let Configuration { name, rows } = self.configuration(configuration)?;
        let mut movement = movement.try_clone()?;
        for rows in rows.chunk_by(|a, b| a.body == b.body) {
            let path = try_collect(rows.iter().map(|row| Waypoint::new(row.time, row.pose)))?;
            let place = || format!("configuration {}", quoted(name));
            movement.set_path(rows[0].body, &path).with_context(place)?;
        }
        Ok(movement)
    }

    fn configuration(&self, index: usize) -> Result<&Configuration> {
        let (found, count) = (self.configurations.get(index), self.configurations.len());
        found.with_context(|| format!("there is no configuration {index}: the table has {count}"))
    }
}
