//! What `check` and `move` share when they run through a table of poses.

use std::io::{self, Write};

use anyhow::{Context, Result};
use gpci::{Drawing, Pose};
use indicatif::{ProgressBar, ProgressFinish};
use serde::Serialize;

use super::Report;
use crate::args;
use crate::model::Model;
use crate::read::{Configuration, PoseTable};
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
    model: Model,
    table: PoseTable,
    answers: Vec<A>,
    draw: DrawRow,
}

/// A bar on standard error, if that is a terminal.
pub struct Progress(ProgressBar);

impl Progress {
    pub fn new(count: usize) -> Progress {
        let bar = ProgressBar::new(count as u64).with_finish(ProgressFinish::AndClear);
        bar.tick();
        Progress(bar)
    }

    pub fn advance(&self, count: usize) {
        self.0.inc(count as u64);
    }
}

pub fn threads(args: &args::Batch) -> usize {
    args.threads
        .map_or_else(|| std::thread::available_parallelism().map_or(1, usize::from), usize::from)
}

/// How many configurations to give the library at a time.
pub fn chunk_size(bodies: usize, threads: usize) -> usize {
    threads * (POSES_AT_ONCE / bodies).max(16)
}

/// Every body's pose: the configuration's first for it, or else its `resting` one.
pub fn poses(configuration: &Configuration, resting: &[Pose]) -> Vec<Pose> {
    let mut poses = resting.to_vec();
    configuration.rows.iter().rev().for_each(|row| poses[row.body as usize] = row.pose);
    poses
}

impl<A> Rows<A> {
    pub fn new(model: Model, table: PoseTable, answers: Vec<A>, draw: DrawRow) -> Self {
        Rows { model, table, answers, draw }
    }

    fn rows(&self) -> impl Iterator<Item = (&str, &A)> {
        self.table.configurations.iter().map(|one| one.name.as_str()).zip(&self.answers)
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
    fn model(&self) -> &Model {
        &self.model
    }

    fn draw<'a>(&mut self, drawing: &'a mut Drawing) -> Result<&'a str> {
        let row = self.drawn_row().context("the table has no configuration to draw")?;
        (self.draw)(drawing, &self.table, row)?;
        drawing.svg().context("nothing was drawn")
    }

    fn subject(&self) -> Option<String> {
        let (row, all) = (self.drawn_row()?, &self.table.configurations);
        Some(format!("configuration \"{}\", {} of {}", all[row].name, row + 1, all.len()))
    }

    fn text(&self, out: &mut dyn Write, _all: bool) -> io::Result<()> {
        let name = |body: u32| {
            self.model.bodies[body as usize].name.as_deref().map_or_else(|| body.to_string(), inert)
        };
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
        struct Document<T> {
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
        let answer = Document { configurations: Each(rows) };
        write::json(out, &Named { answer, names: Names::of(&self.model) })
    }

    fn collides(&self) -> bool {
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
