//! What `check` and `move` share when they run through a table of poses.

use std::io::{self, Write};

use anyhow::{Context, Result};
use gpci::{Document, Drawing, Pose, PoseTable};
use serde::Serialize;

use crate::args;
use crate::read;
use crate::report::Report;
use crate::write::{self, Each, Named, Names, inert};

/// The library is given about this many poses for each thread at a time, which bounds the memory.
const POSES_AT_ONCE: usize = 1 << 14;

/// The answer for one configuration.
pub trait Answer {
    /// The titles of `cells`.
    const COLUMNS: &[&str];

    fn collides(&self) -> bool;

    /// The least gap, if it is known.
    fn gap(&self) -> Option<f64> {
        None
    }

    fn cells(&self, name: &dyn Fn(u32) -> String) -> Vec<String>;

    /// An object with the keys that the command gives for a single answer.
    fn json(&self) -> impl Serialize;
}

/// Draws one row of the table.
type DrawRow = Box<dyn FnMut(&mut Drawing, &PoseTable, usize) -> Result<()>>;

/// One answer for each configuration.
pub struct Rows<A> {
    document: Document,
    table: PoseTable,
    answers: Vec<A>,
    draw: DrawRow,
}

/// How many configurations to give the library at a time.
pub fn chunk_size(bodies: usize, threads: usize) -> usize {
    threads * (POSES_AT_ONCE / bodies).max(16)
}

/// The table that the options name, if they do.
pub fn table(
    args: &args::Batch,
    common: &args::Common,
    document: &mut Document,
) -> Result<Option<PoseTable>> {
    let read = |path| read::poses(path, document, &common.read.options());
    Ok(args.poses.as_deref().map(read).transpose()?)
}

/// Every body's pose in each of these configurations.
pub fn poses(table: &PoseTable, rows: impl Iterator<Item = usize>) -> Result<Vec<Pose>> {
    let mut poses = Vec::new();
    for row in rows {
        poses.extend(table.poses(row)?);
    }
    Ok(poses)
}

impl<A> Rows<A> {
    pub fn new(document: Document, table: PoseTable, answers: Vec<A>, draw: DrawRow) -> Self {
        Rows { document, table, answers, draw }
    }

    fn rows(&self) -> impl Iterator<Item = (&str, &A)> {
        self.table.names().zip(&self.answers)
    }
}

impl<A: Answer> Rows<A> {
    /// The first row that collides, or else the one with the least gap, or else the last.
    fn drawn_row(&self) -> Option<usize> {
        let gaps = self.answers.iter().zip(0..).filter_map(|(one, row)| Some((one.gap()?, row)));
        let closest = gaps.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, row)| row);
        self.answers.iter().position(A::collides).or(closest).or(self.answers.len().checked_sub(1))
    }
}

impl<A: Answer> Report for Rows<A> {
    fn document(&self) -> &Document {
        &self.document
    }

    fn draw<'a>(&mut self, drawing: &'a mut Drawing) -> Result<&'a str> {
        let row = self.drawn_row().context("the table has no configuration to draw")?;
        (self.draw)(drawing, &self.table, row)?;
        drawing.svg().context("nothing was drawn")
    }

    fn subject(&self) -> Option<String> {
        let row = self.drawn_row()?;
        let name = self.table.names().nth(row)?;
        Some(format!("configuration \"{name}\", {} of {}", row + 1, self.answers.len()))
    }

    fn text(&self, out: &mut dyn Write, _all: bool) -> io::Result<()> {
        let name = |body: u32| self.document.name(body).map_or_else(|| body.to_string(), inert);
        let mut csv = csv::Writer::from_writer(out);
        csv.write_record(["configuration", "result"].iter().chain(A::COLUMNS)).map_err(io_error)?;
        for (configuration, answer) in self.rows() {
            let result = if answer.collides() { "collision" } else { "clear" };
            let cells =
                [inert(configuration), result.into()].into_iter().chain(answer.cells(&name));
            csv.write_record(cells).map_err(io_error)?;
        }
        csv.flush()
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        #[derive(Serialize)]
        struct Keys<T> {
            configurations: T,
        }
        #[derive(Serialize)]
        struct Row<'a, T> {
            configuration: &'a str,
            #[serde(flatten)]
            answer: T,
        }
        let rows = || {
            self.rows().map(|(configuration, answer)| Row { configuration, answer: answer.json() })
        };
        let answer = Keys { configurations: Each(rows) };
        write::json(out, &Named { answer, names: Names::of(&self.document) })
    }

    fn falls_short(&self) -> bool {
        self.answers.iter().any(A::collides)
    }
}

/// The crate's own conversion would hide a closed pipe.
fn io_error(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}
