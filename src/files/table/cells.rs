//! Splitting a row into its cells. Unlike a reader of strict CSV, this keeps blank lines, comments
//! and padding apart from cells that are empty.

use std::borrow::Cow;

use crate::files::text::comment_length;

/// Commas come late, since they may be decimal marks. A space stands for any run of blanks.
pub(crate) const DELIMITERS: [char; 5] = [';', '\t', '|', ',', ' '];

pub type Cells<'a> = Vec<Cow<'a, str>>;

/// Splits the row that `text` starts with into trimmed cells, and returns its length with the end of
/// its line. `None` if a quotation mark is not closed.
pub fn split<'a>(text: &'a str, delimiter: char, cells: &mut Cells<'a>) -> Option<usize> {
    let is_padding = |c: char| c.is_whitespace() && c != '\n' && (c != delimiter || c == ' ');
    let ends_cell = |c: char| c == delimiter || c == '\n' || delimiter == ' ' && c.is_whitespace();
    cells.clear();
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(is_padding);
        if delimiter == ' ' && (rest.is_empty() || rest.starts_with('\n')) {
            break;
        }
        let mut quoted = None;
        if let Some(inside) = rest.strip_prefix('"') {
            let (cell, after) = inside.split_at(closing_quote(inside)?);
            let next = after[1..].trim_start_matches(is_padding);
            if next.is_empty() || after[1..].starts_with(ends_cell) || next.starts_with(ends_cell) {
                // Ditto marks pair up across lines, and would swallow a row.
                if cell.contains('\n') && cell.starts_with(ends_cell) {
                    return None;
                }
                (quoted, rest) = (Some(cell.trim()), next);
            } else if cell.contains('\n') {
                return None;
            }
        }
        cells.push(match quoted {
            Some(cell) if cell.contains('"') => cell.replace("\"\"", "\"").into(),
            Some(cell) => cell.into(),
            None => {
                let cell;
                (cell, rest) = rest.split_at(rest.find(ends_cell).unwrap_or(rest.len()));
                cell.trim_end().into()
            }
        });
        match rest.strip_prefix(delimiter) {
            Some(after) => rest = after,
            None if delimiter != ' ' => break,
            None => {}
        }
    }
    Some(text.len() - rest.len() + usize::from(!rest.is_empty()))
}

/// The first quotation mark that is not doubled.
fn closing_quote(text: &str) -> Option<usize> {
    let mut at = 0;
    loop {
        at += text[at..].find('"')?;
        if !text[at + 1..].starts_with('"') {
            return Some(at);
        }
        at += 2;
    }
}

/// The cells of the row that `text` starts with, less any empty ones at its end.
pub fn of(text: &str, delimiter: char) -> Cells<'_> {
    let mut cells = Vec::new();
    if split(text, delimiter, &mut cells).is_none() {
        cells.clear();
    }
    tidy(&mut cells, delimiter, usize::MAX);
    cells
}

/// Drops a closing comment, and any padding that lines up `width` columns.
pub fn tidy(cells: &mut Cells, delimiter: char, width: usize) {
    if let Some(extra) = cells.iter().skip(width).position(|cell| is_comment(cell)) {
        cells.truncate(width + extra);
    }
    // Between spaces, an empty cell was written with quotes.
    while cells.pop_if(|cell| cell.is_empty() && delimiter != ' ').is_some() {}
    if delimiter == '\t' && cells.len() > width {
        cells.retain(|cell| !cell.is_empty());
    }
}

/// What spreadsheets write in place of a value is a fault in a row, and no comment.
pub fn is_comment(line: &str) -> bool {
    let others = ["/*", "#DIV/0", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];
    comment_length(line.as_bytes()).is_some() && !others.iter().any(|start| line.starts_with(start))
}

pub fn without_comment_mark(line: &str) -> &str {
    let line = line.trim_start_matches(['#', '%', '/', ' ', '\t']);
    if line.starts_with("--") { line.trim_start_matches(['-', ' ']) } else { line }
}

/// A line drawn across the table, as under a header.
pub fn is_rule(line: &str) -> bool {
    line.chars().all(|c| "-=+|: \t".contains(c)) && (line.contains("--") || line.contains("=="))
}
