//! Writing a table, in which names stay text.

use std::fmt::{Display, Write};
use std::path::Path;

use crate::files::document::Document;
use crate::files::error::{Result, ensure};
use crate::files::options::ReadOptions;
use crate::files::replace::replace_file;
use crate::files::source::{Log, Source, with_source};
use crate::files::text::{check_size, decode};
use crate::interrupt::poll;

/// What makes a spreadsheet run a cell.
const FORMULA_STARTS: &str = "=+-@＝＋－＠";

/// CSV, cell by cell.
#[derive(Default)]
pub struct Sheet {
    text: String,
    is_in_row: bool,
}

impl Sheet {
    /// In quotes unless it is a plain word, so that `007` is no number and `#1` no comment.
    pub fn name(&mut self, name: &str) {
        let is_word = name.starts_with(char::is_alphabetic)
            && name.chars().all(|c| c.is_alphanumeric() || " _.-[]".contains(c))
            && name.parse::<f64>().is_err();
        if is_word || name.is_empty() {
            self.cell(name);
        } else {
            self.cell(format_args!("\"{}\"", escaped(name).replace('"', "\"\"")));
        }
    }

    pub fn title(&mut self, name: &str, unit: Option<impl Display>) {
        self.name(&unit.map_or(name.into(), |unit| format!("{name} [{unit}]")));
    }

    /// It reads back with the same bits.
    pub fn number(&mut self, number: f64) {
        if number == 0.0 || (1e-5..1e15).contains(&number.abs()) {
            self.cell(number);
        } else {
            self.cell(format_args!("{number:e}"));
        }
    }

    pub fn end_row(&mut self) -> Result<()> {
        self.text.push('\n');
        self.is_in_row = false;
        poll()?;
        check_size(self.text.len() as u64)
    }

    fn cell(&mut self, cell: impl Display) {
        let comma = if std::mem::replace(&mut self.is_in_row, true) { "," } else { "" };
        // A string takes all that is written to it.
        _ = write!(self.text, "{comma}{cell}");
    }

    /// Replaces the file, but only if `is_same` reads in the text what it is meant to hold.
    pub fn write(
        self,
        path: &Path,
        document: &Document,
        is_same: impl FnOnce(&str, Source) -> Result<bool>,
    ) -> Result<()> {
        let options = ReadOptions { unit: document.unit, ..ReadOptions::default() };
        with_source(path, &options, &mut Log::default(), |source| {
            ensure!(
                is_same(&decode(self.text.clone().into(), source)?, source)?,
                "the table would not read back the same, as where a name starts or ends with a space, \
                 or holds a line break"
            );
            Ok(())
        })?;
        replace_file(path, self.text)
    }
}

/// The places at which a spreadsheet would see a formula, but for any apostrophes before it. It may
/// split a cell at a semicolon, a tab or a line's end.
fn formulas(name: &str) -> impl Iterator<Item = usize> {
    let mut at_start = true;
    name.char_indices().filter_map(move |(at, c)| {
        let starts_formula = |c| FORMULA_STARTS.contains(c);
        let is_formula =
            at_start && name[at..].trim_start_matches('\'').starts_with(starts_formula);
        at_start = ";,\t\n\r".contains(c) || at_start && (c.is_whitespace() || c == '"');
        is_formula.then_some(at)
    })
}

fn escaped(name: &str) -> String {
    let (mut cell, mut done) = (String::new(), 0);
    for at in formulas(name) {
        cell.extend([&name[done..at], "'"]);
        done = at;
    }
    cell + &name[done..]
}

/// The name in a cell, without the apostrophe that keeps it from being run.
pub fn unescaped(cell: &str) -> String {
    let (mut name, mut done) = (String::new(), 0);
    for at in formulas(cell).filter(|&at| cell[at..].starts_with('\'')) {
        name += &cell[done..at];
        done = at + 1;
    }
    name + &cell[done..]
}
