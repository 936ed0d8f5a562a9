//! Tables of outlines: a row for each vertex, or a column of WKT.

use std::collections::HashSet;

use super::{Header, Role, Row, for_each_row, is_comment};
use crate::files::error::{Context, Result, check_vertex_count, ensure};
use crate::files::message::quoted;
use crate::files::source::{Part, Source};
use crate::files::wkt;
use crate::limits::MAX_VERTICES;
use crate::{ArcVertex, OutlineBuilder, RingKind};

pub fn read(text: &str, source: Source) -> Result<Vec<Part>> {
    let header = Header::find(text)?;
    if header.column(Role::Wkt).is_some() {
        return read_wkt_column(text, &header, source);
    }
    ensure!(
        header.column(Role::Configuration).or(header.column(Role::Angle)).is_none(),
        "this is a table of poses, not of vertices: give the shapes as FILE and this as --poses"
    );
    let others =
        header.check(&[Role::X, Role::Y], &[Role::Body, Role::Ring, Role::Bulge], source)?;
    if text.len() > 4 * MAX_VERTICES {
        let is_row = |line: &&str| line.bytes().any(|b| b.is_ascii_digit()) && !is_comment(line);
        check_vertex_count(
            text[header.end..].lines().filter(is_row).take(MAX_VERTICES + 1).count(),
        )?;
    }
    let unnamed = header.column(Role::Body).is_none();
    let is_suspect = |&column: &usize| unnamed || header.columns[column].could_name_bodies();
    let mut runs: Vec<Runs> = others.into_iter().filter(is_suspect).map(Runs::new).collect();
    let mut polygons = Polygons::default();
    for_each_row(text, &header, source, |row| {
        runs.iter_mut().for_each(|runs| runs.add(row));
        polygons.add(row)
    })?;
    polygons.finish_polygon()?;
    for runs in runs {
        ensure!(
            runs.count <= polygons.parts.len() || runs.rows < 3 * runs.count,
            "column {} is ambiguous: it seems to tell polygons apart. Make it the one column \"polygon\", or \
             remove it",
            quoted(&header.columns[runs.column].title)
        );
    }
    Ok(polygons.parts)
}

fn read_wkt_column(text: &str, header: &Header, source: Source) -> Result<Vec<Part>> {
    header.check(&[Role::Wkt], &[Role::Body], source)?;
    let (mut parts, mut count) = (Vec::new(), 0);
    for_each_row(text, header, source, |row| {
        let outline = wkt::outline(row.text(Role::Wkt))?;
        count += outline.vertices().len();
        parts.push(Part::new(name(row.text(Role::Body)), outline));
        check_vertex_count(count)
    })?;
    Ok(parts)
}

fn name(cell: &str) -> Option<String> {
    (!cell.is_empty()).then(|| cell.into())
}

/// The polygons so far, and the one being read.
#[derive(Default)]
struct Polygons {
    parts: Vec<Part>,
    finished: HashSet<String>,
    name: String,
    ring_name: String,
    builder: OutlineBuilder,
    has_outer: bool,
    ring: Vec<ArcVertex>,
}

impl Polygons {
    /// An empty name is that of the row above, as in merged cells.
    fn add(&mut self, row: &mut Row) -> Result<()> {
        let (name, ring_name) = (row.text(Role::Body), row.text(Role::Ring));
        if !name.is_empty() && name != self.name {
            self.finish_polygon()?;
            ensure!(
                self.finished.insert(name.into()),
                "polygon {} is ambiguous: other rows come between its own. Keep its rows \
                 together, or give two polygons two names",
                quoted(name)
            );
            self.name = name.into();
        }
        if !ring_name.is_empty() && ring_name != self.ring_name {
            self.finish_ring()?;
            self.ring_name = ring_name.into();
        }
        let bulge = if row.text(Role::Bulge).is_empty() { 0.0 } else { row.number(Role::Bulge)? };
        self.ring.push(ArcVertex::new(row.number(Role::X)?, row.number(Role::Y)?, bulge));
        Ok(())
    }

    fn finish_ring(&mut self) -> Result<()> {
        if !self.ring.is_empty() {
            let kind = if self.has_outer { RingKind::Hole } else { RingKind::Outer };
            self.builder.ring(kind, &self.ring).with_context(|| match self.name.as_str() {
                "" => "the polygon".into(),
                name => format!("polygon {}", quoted(name)),
            })?;
            self.has_outer = true;
            self.ring.clear();
        }
        Ok(())
    }

    fn finish_polygon(&mut self) -> Result<()> {
        self.finish_ring()?;
        if std::mem::take(&mut self.has_outer) {
            let outline = std::mem::take(&mut self.builder).build()?;
            self.parts.push(Part::new(name(&self.name), outline));
        }
        Ok(())
    }
}

/// Counts the runs of equal cells in a column that is not read. Long runs suggest that it names
/// polygons, and reading those as one body would hide their collisions.
struct Runs {
    column: usize,
    last: String,
    count: usize,
    rows: usize,
}

impl Runs {
    fn new(column: usize) -> Runs {
        Runs { column, last: String::new(), count: 0, rows: 0 }
    }

    fn add(&mut self, row: &Row) {
        let cell = row.cell(self.column);
        self.rows += 1;
        if !cell.is_empty() && cell != self.last {
            self.count += 1;
            cell.clone_into(&mut self.last);
        }
    }
}
