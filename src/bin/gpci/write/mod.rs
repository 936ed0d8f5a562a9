//! What the reports share.

mod message;

use std::fmt::Display;
use std::io::{self, Write};

use gpci::{Document, Point};
use serde::Serialize;

pub use message::{note, printable};

/// A report for people lists this many items, unless all are asked for.
const SHORT_LIST: usize = 25;

/// A name for a cell of a CSV file, which no spreadsheet will take for a formula. That holds too
/// for one that splits the cell at its semicolons or tabs.
pub fn inert(name: &str) -> String {
    let mut cell = String::new();
    let mut at_start = true;
    for c in printable(name).chars() {
        if at_start && "=+-@＝＋－＠".contains(c) {
            cell.push('\'');
        }
        at_start = matches!(c, ';' | ',') || at_start && (c.is_whitespace() || c == '"');
        cell.push(c);
    }
    cell
}

/// "1 body", "2 bodies".
pub fn counted(count: impl Display, one: &str, many: &str) -> String {
    let count = count.to_string();
    format!("{count} {}", if count == "1" { one } else { many })
}

pub fn pair_label(document: &Document, a: u32, b: u32) -> String {
    format!("{} and {}", document.label(a), document.label(b))
}

/// A number to nine digits, for people.
pub fn short(number: f64) -> String {
    let rounded: f64 = format!("{number:.8e}").parse().unwrap_or(number);
    if rounded == 0.0 || (1e-5..1e12).contains(&rounded.abs()) {
        (rounded + 0.0).to_string()
    } else {
        format!("{rounded:e}")
    }
}

pub fn short_point(point: Point) -> String {
    format!("({}, {})", short(point.x), short(point.y))
}

pub fn xy(point: Point) -> [f64; 2] {
    [point.x, point.y]
}

/// An indented line for each of the first items, or for `all`.
pub fn list(
    out: &mut dyn Write,
    lines: impl ExactSizeIterator<Item = String>,
    all: bool,
) -> io::Result<()> {
    let left_out = if all { 0 } else { lines.len().saturating_sub(SHORT_LIST) };
    let shown = lines.len() - left_out;
    lines.take(shown).try_for_each(|line| writeln!(out, "  {line}"))?;
    if left_out > 0 {
        writeln!(out, "  ... and {left_out} more (--all lists them)")?;
    }
    Ok(())
}

/// One line of JSON, in which every number reads back as the same double.
pub fn json(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    writeln!(out)
}

/// A JSON array that is made as it is written, since it may have millions of items.
pub struct Each<F>(pub F);

impl<F: Fn() -> I, I: Iterator<Item: Serialize>> Serialize for Each<F> {
    fn serialize<S: serde::Serializer>(&self, json: S) -> Result<S::Ok, S::Error> {
        json.collect_seq(self.0())
    }
}

/// The keys with which every JSON report ends. Each is a list with an item for each body.
#[derive(Serialize)]
pub struct Names<'a> {
    #[serde(skip_serializing_if = "are_none")]
    names: Vec<Option<&'a str>>,
    #[serde(skip_serializing_if = "are_none")]
    tags: Vec<Option<u64>>,
}

fn are_none<T>(items: &[Option<T>]) -> bool {
    items.iter().all(Option::is_none)
}

impl Names<'_> {
    pub fn of(document: &Document) -> Names<'_> {
        let bodies = 0..document.body_count() as u32;
        let names = bodies.clone().map(|body| document.name(body)).collect();
        Names { names, tags: bodies.map(|body| document.tag(body)).collect() }
    }
}

/// The keys of an answer, and then the names.
#[derive(Serialize)]
pub struct Named<'a, T> {
    #[serde(flatten)]
    pub answer: T,
    #[serde(flatten)]
    pub names: Names<'a>,
}
