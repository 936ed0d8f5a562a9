//! A table's header, and the ways in which a line may be one.

use std::borrow::Cow;

use super::assign::Found;
use super::cells::{self, Cells, DELIMITERS, is_comment, is_rule};
use super::title::{Title, unit_of};
use crate::files::error::FileError;

/// No header is wider.
const MAX_COLUMNS: usize = 4096;

pub struct Header {
    pub titles: Vec<Title>,
    /// For each role.
    pub found: Vec<Found>,
    /// For each column, a unit that is stated apart from its title. It may be short.
    pub units: Vec<String>,
    pub delimiter: char,
    /// The bytes at which the header starts, and the rows.
    pub start: usize,
    pub end: usize,
    pub form: Form,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Line,
    Ecsv,
    /// Only numbers, with no titles.
    Bare,
}

#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub text: &'a str,
    /// From 1.
    pub number: usize,
    /// The byte at which it starts.
    pub start: usize,
}

impl Line<'_> {
    pub fn is_comment(&self) -> bool {
        is_comment(self.text.trim_start()) || is_rule(self.text)
    }

    pub fn fault(&self, cause: String) -> FileError {
        FileError::invalid(cause).at(format_args!("line {}", self.number))
    }
}

/// Each way to split the row that `text` starts with: its titles, delimiter and length.
pub fn splittings(text: &str) -> impl Iterator<Item = (Cells<'_>, char, usize)> {
    let by_delimiter = DELIMITERS.into_iter().filter_map(move |delimiter| {
        let mut cells = Vec::new();
        let length = cells::split(text, delimiter, &mut cells)?;
        cells::tidy(&mut cells, delimiter, usize::MAX);
        let mut titles: Cells = Vec::new();
        for cell in cells {
            match titles.last_mut() {
                Some(title) if delimiter == ' ' && continues(title, &cell) => {
                    *title = format!("{title} {cell}").into();
                }
                _ => titles.push(cell),
            }
        }
        Some((titles, delimiter, length))
    });
    // Titles that have spaces in them, with wider spaces between.
    let line = text.split_inclusive('\n').next().unwrap_or_default();
    let wide = line.split("  ").map(str::trim).filter(|title| !title.is_empty());
    let all = by_delimiter.chain([(wide.map(Cow::from).collect(), ' ', line.len())]);
    all.filter(|(titles, ..)| titles.len() <= MAX_COLUMNS)
}

/// Whether a word after a space is a part of the title before it: its unit, in brackets.
fn continues(title: &str, word: &str) -> bool {
    word.starts_with(['(', '['])
        || title.len() < 100 && title.rfind(['(', '[']) > title.rfind([')', ']'])
}

/// For each word of `titles`, the unit that stands under it, if every one stands under some title.
pub fn lined_up(titles: &str, units: &str) -> Option<Vec<String>> {
    let spans = |line: &str| {
        let mut start = 0;
        let words = line.split(' ').map(|word| {
            start += word.chars().count() + 1;
            (start - word.chars().count() - 1..start - 1, unit_of(word))
        });
        Vec::from_iter(words.filter(|word| !word.0.is_empty()).take(MAX_COLUMNS))
    };
    let titles = spans(titles);
    let mut placed = vec![String::new(); titles.len()];
    for (span, unit) in spans(units) {
        let is_above = |(title, _): &(std::ops::Range<usize>, _)| {
            title.start < span.end && span.start < title.end
        };
        placed[titles.iter().position(is_above)?] = unit;
    }
    Some(placed)
}
