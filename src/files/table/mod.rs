//! Tables as spreadsheets and scripts save them: the rows and their cells.

mod header;
mod line;
mod number;
pub mod poses;
pub mod vertices;

use csv::{ReaderBuilder, StringRecord};

use crate::files::error::{Context, FileError, Result, bail, ensure};
use crate::files::message::quoted;
use crate::files::source::Source;
use crate::files::text::{comment_length, line_number};
use header::{Header, Role};
use number::Numbers;

pub fn has_header(text: &str) -> bool {
    Header::find(text).is_ok_and(|header| header.is_written)
}

/// The cells of one row, trimmed.
struct Row<'a> {
    cells: &'a [&'a str],
    header: &'a Header,
    /// What to multiply the numbers of each column by.
    scales: &'a [f64],
    numbers: &'a mut Numbers,
}

impl<'a> Row<'a> {
    fn cell(&self, column: usize) -> &'a str {
        self.cells.get(column).copied().unwrap_or_default()
    }

    /// Empty if the table has no such column.
    fn text(&self, role: Role) -> &'a str {
        self.header.column(role).map_or("", |column| self.cell(column))
    }

    fn number(&mut self, role: Role) -> Result<f64> {
        let column = self.header.column(role).context("a column is missing")?;
        let number = self.numbers.parse(self.cell(column));
        let title = || format!("column {}", quoted(&self.header.columns[column].title));
        Ok(number.with_context(title)? * self.scales[column])
    }
}

/// Calls `visit` with each row that is not blank, a comment or the header again.
fn for_each_row(
    text: &str,
    header: &Header,
    source: Source,
    mut visit: impl FnMut(&mut Row) -> Result<()>,
) -> Result<()> {
    let scales = header.scales(source);
    let mut numbers = Numbers::new(header.delimiter);
    let body = &text.as_bytes()[header.end..];
    let mut reader = csv_reader(header.delimiter).from_reader(body);
    let mut record = StringRecord::new();
    let mut commented_rows = 0;
    loop {
        let start = header.end + reader.position().byte() as usize;
        let rest = text[start..].trim_start_matches('\n').trim_start_matches([' ', '\t']);
        let at = text.len() - rest.len();
        if !reader.read_record(&mut record).map_err(FileError::invalid)? {
            break;
        }
        let cells = cells(&record, header.delimiter, header.columns.len());
        let mut read = || {
            let end = header.end + reader.position().byte() as usize;
            let is_comment = is_comment(rest);
            ensure!(
                !text[at.min(end)..end].trim_end().contains('\n')
                    || !is_comment && text[at..end].matches('"').count().is_multiple_of(2),
                "a quotation mark is not closed"
            );
            if is_comment {
                ensure!(
                    !header.fits(&cells)
                        || rest.trim_start_matches(['#', '%', '/']).starts_with(['-', ' ']),
                    "the row is ambiguous: {} may be a name or start a comment. Put a name in \
                     quotes, or a space after the comment's mark",
                    quoted(cells[0])
                );
                commented_rows += usize::from(header.fits(&cells));
            } else if !cells.is_empty() && !header.is_repeated_by(&cells) {
                check_width(&cells, header)?;
                visit(&mut Row { cells: &cells, header, scales: &scales, numbers: &mut numbers })?;
            }
            Ok(())
        };
        read().with_context(|| format!("line {}", line_number(text.as_bytes(), at)))?;
    }
    if commented_rows > 0 {
        source
            .skipped(format_args!("rows skipped because they start as comments: {commented_rows}"));
    }
    numbers.finish()
}

/// What spreadsheets write in place of a value is a fault in a row, and no comment.
fn is_comment(line: &str) -> bool {
    let others = ["/*", "#DIV/0", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];
    !others.iter().any(|start| line.starts_with(start)) && comment_length(line.as_bytes()).is_some()
}

fn check_width(cells: &[&str], header: &Header) -> Result<()> {
    let (found, expected) = (cells.len(), header.columns.len());
    if found > expected && header.delimiter == b',' {
        bail!(
            "{found} cells under {expected} columns. If the numbers have decimal commas, \
             separate the cells with semicolons"
        );
    }
    ensure!(found <= expected, "{found} cells under {expected} columns");
    Ok(())
}

fn csv_reader(delimiter: u8) -> ReaderBuilder {
    let mut builder = ReaderBuilder::new();
    builder.has_headers(false).flexible(true).delimiter(delimiter);
    builder
}

/// A record's cells, less a closing comment and any padding that lines up `width` columns.
fn cells(record: &StringRecord, delimiter: u8, width: usize) -> Vec<&str> {
    let mut cells: Vec<&str> = record.iter().map(str::trim).collect();
    if delimiter == b' ' {
        cells.retain(|cell| !cell.is_empty());
    }
    if let Some(extra) = cells.iter().skip(width).position(|cell| is_comment(cell)) {
        cells.truncate(width + extra);
    }
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    if delimiter == b'\t' && cells.len() > width {
        cells.retain(|cell| !cell.is_empty());
    }
    cells
}
