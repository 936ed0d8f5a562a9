//! Well-known text: one body for each geometry.
//!
//! The `wkt` crate is not used, because it has no curves, recurses without a limit, gives no places,
//! and ignores whatever comes after the first geometry.

use super::coordinates;
use super::tag::{Kind, Tag, keyword};
use crate::files::error::{Context, Result, bail, check_vertex_count, ensure};
use crate::files::message::quoted;
use crate::files::remarks::{Unstated, note_units, unit_differs};
use crate::files::source::{Part, Source};
use crate::files::text::{MAX_TITLE_LINES, comment_length, place, skip_comments};
use crate::interrupt::poll;
use crate::limits::{MAX_DEPTH, MAX_VERTICES};
use crate::memory::TryGrow;
use crate::{ArcVertex, Outline, OutlineBuilder, RingKind};

/// Where the first geometry starts, below any lines of title.
pub fn first_geometry(text: &str) -> Option<usize> {
    let mut rest = text;
    for _ in 0..MAX_TITLE_LINES {
        rest = skip_separators(rest);
        let mut after = rest;
        if Tag::take(&mut after).is_some() && starts_content(after) {
            return Some(text.len() - rest.len());
        }
        let (line, next) = rest.split_once('\n')?;
        if !is_title(line) {
            return None;
        }
        rest = next;
    }
    None
}

/// Whether a line cannot be a part of a geometry, such as one with a misspelt type.
fn is_title(line: &str) -> bool {
    let words = line.split(['(', ')', ',', ';', ' ', '\t']).filter(|word| !word.is_empty());
    let numbers = words.map(|word| word.parse::<f64>().is_ok());
    let has_pair = numbers.clone().zip(numbers.skip(1)).any(|(first, second)| first && second);
    let is_empty = line.trim_end().to_ascii_uppercase().ends_with(" EMPTY");
    let is_open = line.matches('(').count() != line.matches(')').count();
    !(has_pair || is_empty || is_open || line.starts_with("/*"))
}

fn starts_content(mut text: &str) -> bool {
    text.starts_with('(') || keyword(&mut text, "EMPTY")
}

/// Passes what may stand between two geometries, as in a list or a column of a spreadsheet.
fn skip_separators(mut text: &str) -> &str {
    loop {
        text = skip_comments(text);
        match text.strip_prefix([',', ';', '"', '\'']) {
            Some(rest) => text = rest,
            None => return text,
        }
    }
}

pub fn read(text: &str, source: Source) -> Result<Vec<Part>> {
    let (above, geometries) = text.split_at(first_geometry(text).unwrap_or(0));
    let working = source.options.unit.unwrap_or_default().stated();
    let read_as = Unstated { length: source.file_unit().or(working), angle: None };
    let title = skip_separators(above).lines().next();
    if let Some(line) = above.lines().find(|line| unit_differs(line, read_as) == Some(true)) {
        note_units(line, read_as, source);
    }
    if let Some(title) = title {
        source.skipped(format_args!("skipped as a title: {}", quoted(title)));
    }
    let mut parser = Parser::new(geometries);
    check_size(parser.rest)?;
    let mut parts = Vec::new();
    while let Some(outline) = parser.next().with_context(|| {
        format!("{}: body {}", place(text, text.len() - parser.rest.len()), parts.len())
    })? {
        parts.try_push(Part::new(None, outline))?;
    }
    Ok(parts)
}

/// All the geometries of a string within another file, as one outline.
pub fn outline(text: &str) -> Result<Outline> {
    check_size(text)?;
    let mut parser = Parser::new(skip_separators(text));
    loop {
        parser.geometry(None, 0).with_context(|| {
            format!("character {}", 1 + text[..text.len() - parser.rest.len()].chars().count())
        })?;
        parser.rest = skip_separators(parser.rest);
        if parser.rest.is_empty() {
            return Ok(parser.builder.finish());
        }
    }
}

/// Counts the vertices before any is stored: each is a number that a comma or a bracket ends.
fn check_size(text: &str) -> Result<()> {
    let mut rest = text.as_bytes();
    if rest.len() < 4 * MAX_VERTICES {
        return Ok(());
    }
    let (mut count, mut after_digit) = (0, false);
    while let [byte, tail @ ..] = rest {
        let comment = if matches!(byte, b'#' | b'/') { comment_length(rest) } else { None };
        if *byte == b'/' && comment.is_none() {
            break;
        }
        if matches!(byte, b',' | b')') {
            count += usize::from(after_digit);
            after_digit = false;
            check_vertex_count(count)?;
        }
        after_digit |= byte.is_ascii_digit();
        rest = comment.map_or(tail, |length| &rest[length..]);
    }
    Ok(())
}

struct Parser<'a> {
    /// What is left to read. After a fault, it starts at the fault.
    rest: &'a str,
    builder: OutlineBuilder,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Self {
        Parser { rest: text, builder: OutlineBuilder::new() }
    }

    fn next(&mut self) -> Result<Option<Outline>> {
        self.rest = skip_separators(self.rest);
        if self.rest.is_empty() {
            return Ok(None);
        }
        self.geometry(None, 0)?;
        Ok(Some(std::mem::take(&mut self.builder).finish()))
    }

    /// The type that comes next. `implied` is what the parent holds when no type is written.
    fn tag(&mut self, implied: Option<Tag>) -> Result<Tag> {
        self.rest = skip_comments(self.rest);
        match (Tag::take(&mut self.rest), implied) {
            (Some(tag), _) => Ok(tag),
            (None, Some(tag)) => Ok(tag),
            (None, None) => bail!("expected a geometry such as POLYGON, but {}", self.found()),
        }
    }

    fn geometry(&mut self, implied: Option<Tag>, depth: usize) -> Result<()> {
        poll()?;
        let tag = self.tag(implied)?;
        let start = self.rest;
        let (kind, vertices) = match tag.kind {
            Kind::Point if implied.is_some() && !starts_content(self.rest) => {
                (RingKind::Point, coordinates::read(&mut self.rest, tag.numbers, true)?)
            }
            Kind::Point => (RingKind::Point, self.curve(Tag { kind: Kind::Line, ..tag }, depth)?),
            Kind::Line | Kind::Arcs | Kind::Compound => {
                (RingKind::Polyline, self.curve(tag, depth)?)
            }
            Kind::Polygon => return self.polygon(tag, depth),
            Kind::Many(member) => {
                let implied = member.map(|&kind| Tag { kind, ..tag });
                return self.list(depth, |parser| parser.geometry(implied, depth + 1));
            }
        };
        self.add(kind, &vertices, start)
    }

    fn polygon(&mut self, tag: Tag, depth: usize) -> Result<()> {
        let (mut kind, mut has_outer) = (RingKind::Outer, false);
        self.list(depth, |parser| {
            let ring = parser.tag(Some(Tag { kind: Kind::Line, ..tag }))?;
            let start = parser.rest;
            let vertices = parser.curve(ring, depth + 1)?;
            has_outer |= kind == RingKind::Outer && !vertices.is_empty();
            ensure!(has_outer || vertices.is_empty(), "a polygon has holes but no outer ring");
            parser.add(std::mem::replace(&mut kind, RingKind::Hole), &vertices, start)
        })
    }

    fn curve(&mut self, tag: Tag, depth: usize) -> Result<Vec<ArcVertex>> {
        let mut vertices: Vec<ArcVertex> = Vec::new();
        self.list(depth, |parser| {
            let more = match tag.kind {
                Kind::Line => coordinates::read(&mut parser.rest, tag.numbers, false)?,
                Kind::Arcs => {
                    coordinates::arcs(&coordinates::read(&mut parser.rest, tag.numbers, false)?)?
                }
                Kind::Compound => {
                    let member = parser.tag(Some(Tag { kind: Kind::Line, ..tag }))?;
                    parser.curve(member, depth + 1)?
                }
                _ => bail!("expected a line or a curve here"),
            };
            match (vertices.pop_if(|_| !more.is_empty()), more.first()) {
                (Some(end), Some(start)) if end.point != start.point => {
                    bail!("the curve has a gap after ({}, {})", end.point.x, end.point.y)
                }
                (None, Some(_)) => vertices = more,
                _ => vertices.extend(more),
            }
            Ok(())
        })?;
        Ok(vertices)
    }

    /// Reads `EMPTY`, or members in brackets.
    fn list(
        &mut self,
        depth: usize,
        mut member: impl FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if keyword(&mut self.rest, "EMPTY") {
            return Ok(());
        }
        ensure!(depth < MAX_DEPTH, Limit: "nesting past the limit of {MAX_DEPTH} deep");
        ensure!(self.take('('), "expected \"(\" or EMPTY, but {}", self.found());
        loop {
            member(self)?;
            if self.take(')') {
                return Ok(());
            }
            ensure!(self.take(','), "expected \",\" or \")\", but {}", self.found());
        }
    }

    fn add(&mut self, kind: RingKind, vertices: &[ArcVertex], start: &'a str) -> Result<()> {
        if !vertices.is_empty() {
            self.builder.ring(kind, vertices).inspect_err(|_| self.rest = start)?;
        }
        Ok(())
    }

    fn take(&mut self, mark: char) -> bool {
        self.rest = skip_comments(self.rest);
        self.rest.strip_prefix(mark).inspect(|rest| self.rest = rest).is_some()
    }

    fn found(&self) -> String {
        match self.rest.lines().next() {
            Some(line) => format!("found {}", quoted(line)),
            None => "the text ends".into(),
        }
    }
}
