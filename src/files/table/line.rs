//! The first lines of a table, in which its header and delimiter are looked for.

use csv::StringRecord;

use super::{cells, csv_reader, is_comment, number};
use crate::files::text::MAX_TITLE_LINES;

/// Commas come late, since they may be decimal marks.
pub const DELIMITERS: [u8; 5] = *b";\t|, ";
/// No header is longer, so a longer line need not be split.
pub(crate) const MAX_HEADER_BYTES: usize = 1 << 16;

pub struct Line<'a> {
    pub text: &'a str,
    /// From 1.
    pub number: usize,
    /// The bytes at which it and the next line start.
    pub start: usize,
    pub end: usize,
}

impl Line<'_> {
    /// The first lines that are not blank.
    pub fn first_of(text: &str) -> Vec<Line<'_>> {
        let mut end = 0;
        let lines = text.split_inclusive('\n').zip(1..).map(|(line, number)| {
            end += line.len();
            Line { text: line.trim_end(), number, start: end - line.len(), end }
        });
        let short = lines.take_while(|line| line.text.len() <= MAX_HEADER_BYTES);
        short.filter(|line| !line.text.is_empty()).take(MAX_TITLE_LINES).collect()
    }

    pub fn is_comment(&self) -> bool {
        is_comment(self.text.trim_start())
    }
}

pub fn split(line: &str, delimiter: u8) -> Vec<String> {
    let mut record = StringRecord::new();
    // Building a reader takes far longer than splitting a line, and only quotes need one.
    if !line.contains('"') {
        record.extend(line.split(char::from(delimiter)));
    } else if csv_reader(delimiter).from_reader(line.as_bytes()).read_record(&mut record).is_err() {
        return Vec::new();
    }
    cells(&record, delimiter, usize::MAX).into_iter().map(String::from).collect()
}

/// The delimiter that splits a line into at least two numbers, and the cells.
pub fn numeric_row(line: &str) -> Option<(u8, Vec<String>)> {
    DELIMITERS.into_iter().map(|delimiter| (delimiter, split(line, delimiter))).find(
        |(_, cells)| {
            let numbers = cells.iter().filter(|cell| number::value(cell).is_some()).count();
            numbers >= 2 && numbers + 1 >= cells.len()
        },
    )
}
