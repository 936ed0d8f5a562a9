//! Choosing rows by a column's value.

use std::collections::BTreeSet;

use unicode_normalization::UnicodeNormalization;

use super::assign::{called, numbered};
use super::cells::Cells;
use super::number;
use super::title::Title;
use crate::files::error::{Result, bail, ensure};
use crate::files::message::quoted;
use crate::files::names;
use crate::files::source::Source;

/// So many of a column's values are listed when the one asked for is not among them.
const VALUES_SHOWN: usize = 12;

/// A row is read if it passes every test.
pub struct Choice<'a> {
    tests: Vec<Test<'a>>,
    left_out: usize,
    /// Those left out only for an empty cell, which may have meant the value above it.
    unsure: usize,
}

struct Test<'a> {
    column: usize,
    title: &'a str,
    /// Each with whether some row has it.
    values: Vec<(&'a str, bool)>,
    seen: BTreeSet<String>,
    /// The first cell that did not pass, but may be a slip for one that does.
    slip: Option<String>,
}

impl<'a> Choice<'a> {
    pub fn new(titles: &[Title], source: Source<'a>) -> Result<Choice<'a>> {
        let mut tests: Vec<Test> = Vec::new();
        for (title, value) in &source.options.rows {
            let columns = called(titles, title);
            ensure!(
                columns.len() < 2,
                "rows are chosen by {}, which two columns are called",
                quoted(title)
            );
            let by_number = numbered(titles, title).filter(|_| !source.options.more_tables);
            let Some(column) = columns.first().copied().or(by_number) else { continue };
            source.log.borrow_mut().found_titles.push(title.clone());
            match tests.iter_mut().find(|test| test.column == column) {
                Some(test) => test.values.push((value, false)),
                None => tests.push(Test {
                    column,
                    title,
                    values: vec![(value, false)],
                    seen: BTreeSet::new(),
                    slip: None,
                }),
            }
        }
        Ok(Choice { tests, left_out: 0, unsure: 0 })
    }

    pub fn uses(&self, column: usize) -> bool {
        self.tests.iter().any(|test| test.column == column)
    }

    pub fn admits(&mut self, cells: &Cells) -> bool {
        let (mut passes, mut may_pass) = (true, true);
        for test in &mut self.tests {
            let cell = cells.get(test.column).map_or("", |cell| cell);
            let passed = test.admits(cell);
            passes &= passed;
            may_pass &= passed || cell.is_empty();
        }
        self.left_out += usize::from(!passes);
        self.unsure += usize::from(may_pass && !passes);
        passes
    }

    /// A misspelt value would leave its rows out, so each must have been met.
    pub fn finish(self, source: Source) -> Result<()> {
        for Test { title, values, seen, slip, .. } in &self.tests {
            if let Some(slip) = slip {
                let (slip, title) = (quoted(slip), quoted(title));
                source.assumed(format_args!("rows with {slip} under {title} are left out, though it is nearly a value that was chosen"));
            }
            if let Some((value, _)) = values.iter().find(|value| !value.1) {
                let seen = Vec::from_iter(seen.iter().map(|cell| quoted(cell))).join(", ");
                bail!(
                    "no row has {} under {}. The first values are {seen}",
                    quoted(value),
                    quoted(title)
                );
            }
        }
        if self.left_out > 0 {
            source.skipped(format_args!("rows that were not chosen: {}", self.left_out));
        }
        if self.unsure > 0 {
            source.assumed(format_args!(
                "rows left out for an empty cell where they are chosen: {}",
                self.unsure
            ));
        }
        Ok(())
    }
}

impl Test<'_> {
    fn admits(&mut self, cell: &str) -> bool {
        if self.seen.len() < VALUES_SHOWN && !self.seen.contains(cell) {
            self.seen.insert(cell.into());
        }
        let mut passes = false;
        for (_, is_met) in self.values.iter_mut().filter(|(value, _)| is_same(value, cell)) {
            (*is_met, passes) = (true, true);
        }
        if !passes && self.slip.is_none() {
            let plain =
                String::from_iter(cell.trim_matches(['.', ',', ';', '\'', '?', '*']).nfkc());
            let is_near = plain != cell && self.values.iter().any(|value| is_same(value.0, &plain));
            self.slip = is_near.then(|| cell.into());
        }
        passes
    }
}

/// Scripts write a whole number as `2.0`. Long ids have more digits than a double.
fn is_same(a: &str, b: &str) -> bool {
    let exact = |text| number::value(text).filter(|number| number.abs() < 1e15);
    names::key(a).eq_ignore_ascii_case(&names::key(b)) || exact(a).is_some() && exact(a) == exact(b)
}
