//! Rows of vertices, gathered into rings and bodies.

use std::collections::HashSet;

use super::reader::Row;
use super::seams::{Seams, Watch, closed_rings, readings_differ, stretches, twice_area};
use super::title::Title;
use crate::files::error::{Context, Result, bail, ensure};
use crate::files::message::quoted;
use crate::files::names;
use crate::files::source::{Part, Source};
use crate::memory::TryGrow;
use crate::{ArcVertex, OutlineBuilder, RingKind};

const ADVICE: &str = "Give each polygon a name in a column \"polygon\" or, if it is all one, say so with --column polygon=";

/// The polygons so far, and the one being read.
pub struct Polygons<'a> {
    titles: &'a [Title],
    /// Whether a column tells the bodies apart.
    are_named: bool,
    /// `None` if the options say that the rows are one polygon.
    seams: Option<Seams>,
    parts: Vec<Part>,
    finished: HashSet<String>,
    name: String,
    ring_name: String,
    builder: OutlineBuilder,
    has_outer: bool,
    ring: Vec<ArcVertex>,
    rows: usize,
    /// What was assumed, each once.
    doubts: Vec<&'static str>,
}

impl<'a> Polygons<'a> {
    pub fn new(titles: &'a [Title], are_named: bool, watched: Option<Vec<Watch>>) -> Polygons<'a> {
        Polygons {
            titles,
            are_named,
            seams: watched.map(|columns| Seams { columns, ..Seams::default() }),
            parts: Vec::new(),
            finished: HashSet::new(),
            name: String::new(),
            ring_name: String::new(),
            builder: OutlineBuilder::new(),
            has_outer: false,
            ring: Vec::new(),
            rows: 0,
            doubts: Vec::new(),
        }
    }

    /// An empty name is that of the row above, as in merged cells.
    pub fn add(&mut self, row: &Row, name: &str, ring_name: &str, vertex: ArcVertex) -> Result<()> {
        let is_new = |new: &str, old: &str| {
            !new.is_empty() && new != old && names::key(new) != names::key(old)
        };
        if is_new(name, &self.name) {
            self.finish_polygon()?;
            ensure!(
                self.finished.insert(names::key(name).into()),
                "polygon {} is ambiguous: other rows come between its own. Keep its rows \
                 together, or give two polygons two names",
                quoted(name)
            );
            self.name = name.into();
        }
        if is_new(ring_name, &self.ring_name) {
            self.finish_ring()?;
            self.ring_name = ring_name.into();
        }
        if let Some(seams) = &mut self.seams {
            seams.add(row, self.ring.len());
        }
        self.rows += 1;
        Ok(self.ring.try_push(vertex)?)
    }

    pub fn finish(mut self, source: Source) -> Result<Vec<Part>> {
        self.finish_polygon()?;
        for watch in self.seams.iter().flat_map(|seams| &seams.columns) {
            if watch.is_suspect && watch.runs > self.parts.len() && self.rows >= 3 * watch.runs {
                return self.refuse_column(watch);
            }
        }
        self.doubts.iter().for_each(|doubt| source.assumed(doubt));
        Ok(self.parts)
    }

    fn finish_polygon(&mut self) -> Result<()> {
        self.finish_ring()?;
        self.finish_body()
    }

    fn finish_body(&mut self) -> Result<()> {
        if std::mem::take(&mut self.has_outer) {
            let outline = std::mem::take(&mut self.builder).finish();
            let name = Some(self.name.clone()).filter(|name| !name.is_empty());
            self.parts.try_push(Part::new(name, outline))?;
        }
        Ok(())
    }

    fn finish_ring(&mut self) -> Result<()> {
        if self.ring.is_empty() {
            return Ok(());
        }
        let ring = std::mem::take(&mut self.ring);
        self.add_rows(&ring).with_context(|| match self.name.as_str() {
            "" => "the polygon".into(),
            name => format!("polygon {}", quoted(name)),
        })?;
        self.seams.iter_mut().for_each(Seams::start_ring);
        Ok(())
    }

    /// Adds the rows of what the columns call one ring.
    fn add_rows(&mut self, rows: &[ArcVertex]) -> Result<()> {
        let kind = if self.has_outer { RingKind::Hole } else { RingKind::Outer };
        let Some(seams) = &self.seams else { return self.add_ring(kind, rows) };
        let Some(rings) = closed_rings(rows) else {
            self.check_seams(rows)?;
            return self.add_ring(kind, rows);
        };
        let is_cut =
            |cuts: &[usize]| rings[1..].iter().all(|ring| cuts.binary_search(&ring.start).is_ok());
        if !self.are_named && self.ring_name.is_empty() {
            if !is_cut(&seams.gaps) && !is_cut(&seams.headers) {
                self.doubt("the rows are several closed rings, so each is read as a body");
            }
            return rings.into_iter().try_for_each(|ring| {
                self.add_ring(RingKind::Outer, &rows[ring])?;
                self.finish_body()
            });
        }
        // Two files joined end to end may use one name for two bodies.
        ensure!(
            seams.headers.is_empty(),
            "it is ambiguous: the header comes again between its closed rings. Give two polygons two names"
        );
        self.doubt("a polygon's rows are several closed rings: one that runs against the first is read as a hole, and any other as solid");
        let turn = twice_area(&rows[rings[0].clone()]);
        let (holes, solids): (Vec<_>, Vec<_>) = rings[1..]
            .iter()
            .map(|ring| &rows[ring.clone()])
            .partition(|ring| twice_area(ring) * turn < 0.0 && kind == RingKind::Outer);
        self.add_ring(kind, &rows[rings[0].clone()])?;
        holes.into_iter().try_for_each(|ring| self.add_ring(RingKind::Hole, ring))?;
        solids.into_iter().try_for_each(|ring| self.add_ring(kind, ring))
    }

    /// Refuses rows that may be one open ring or several, where the file shows a seam.
    fn check_seams(&mut self, rows: &[ArcVertex]) -> Result<()> {
        let Some(seams) = &self.seams else { return Ok(()) };
        let cut = |cuts: &[usize]| stretches(cuts, rows.len());
        for watch in &seams.columns {
            let Some(stretches) = cut(&watch.cuts) else { continue };
            // A few repeats in a column of measurements are no seams.
            let is_tidy = stretches.len() == watch.cuts.len() + 1 && watch.has_ids(rows.len());
            if watch.restarts && !self.are_named || is_tidy && readings_differ(rows, &stretches)? {
                return self.refuse_column(watch);
            }
        }
        if let Some(stretches) = cut(&seams.headers)
            && (!self.are_named || readings_differ(rows, &stretches)?)
        {
            bail!("it is ambiguous: the header comes again among its rows. {ADVICE}");
        }
        if let Some(stretches) = cut(&seams.gaps).filter(|_| !self.are_named) {
            let is_closed = |ring: &[ArcVertex]| ring[0].point == ring[ring.len() - 1].point;
            let any_closed = stretches.iter().any(|stretch| is_closed(&rows[stretch.clone()]));
            if any_closed || !is_closed(rows) {
                ensure!(
                    !any_closed && !readings_differ(rows, &stretches)?,
                    "it is ambiguous: blank lines or comments part its rows. {ADVICE}"
                );
                self.doubt("blank lines or comments part the rows, which are read as one polygon");
            }
        }
        Ok(())
    }

    fn refuse_column<T>(&self, watch: &Watch) -> Result<T> {
        let title = match self.titles[watch.column].text.as_str() {
            "" => (watch.column + 1).to_string(),
            title => quoted(title),
        };
        if watch.restarts {
            bail!(
                "column {title} is ambiguous: its count starts again, as for a new polygon. {ADVICE}"
            );
        }
        bail!(
            "column {title} is ambiguous: it seems to tell polygons apart. Say so with --column \
             polygon={title} or --column ring={title}, or remove it"
        )
    }

    fn add_ring(&mut self, kind: RingKind, vertices: &[ArcVertex]) -> Result<()> {
        self.builder.ring(kind, vertices)?;
        self.has_outer = true;
        Ok(())
    }

    fn doubt(&mut self, doubt: &'static str) {
        if !self.doubts.contains(&doubt) {
            self.doubts.push(doubt);
        }
    }
}
