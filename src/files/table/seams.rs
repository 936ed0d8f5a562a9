//! The signs that rows which no column sets apart are several polygons. Read as one body, they would
//! hide their collisions with each other.

use std::ops::Range;

use super::reader::{Break, Row};
use crate::files::error::Result;
use crate::{ArcVertex, Intersections, Method, Point, Scene, Shape};

/// The fewest rows that are taken for a polygon.
const LEAST: usize = 3;

/// Where one ring's rows might be cut, as the number of rows before each cut.
#[derive(Default)]
pub struct Seams {
    pub gaps: Vec<usize>,
    pub headers: Vec<usize>,
    pub columns: Vec<Watch>,
}

/// Follows a column that has no role.
pub struct Watch {
    pub column: usize,
    /// Whether ids in it would be those of polygons.
    pub is_suspect: bool,
    /// Where its value changes after a run, or its count starts again.
    pub cuts: Vec<usize>,
    pub restarts: bool,
    /// The runs of equal cells in the whole table.
    pub runs: usize,
    /// Those in the current ring.
    ring_runs: usize,
    last: String,
    /// The rows in the current run of equal cells, and of cells that count up by one.
    equal: usize,
    counted: usize,
    /// Where that count began.
    base: i64,
}

impl Watch {
    pub fn new(column: usize, is_suspect: bool) -> Watch {
        let (cuts, last) = (Vec::new(), String::new());
        Watch {
            column,
            is_suspect,
            cuts,
            restarts: false,
            runs: 0,
            ring_runs: 0,
            last,
            equal: 0,
            counted: 0,
            base: 0,
        }
    }

    /// Whether the ring's rows have few values, as ids do, or are counted.
    pub fn has_ids(&self, rows: usize) -> bool {
        self.restarts || LEAST * self.ring_runs <= rows
    }

    fn add(&mut self, cell: &str, at: usize) {
        if cell.is_empty() || cell == self.last {
            (self.equal, self.counted) = (self.equal + 1, 0);
            return;
        }
        let number = cell.parse::<i64>().ok();
        let restarts = self.counted >= LEAST && self.counted <= at && number == Some(self.base);
        if at > 0 && (restarts || self.equal >= LEAST) {
            self.cuts.push(at);
            self.restarts |= restarts;
        }
        if self.counted > 0
            && number.is_some()
            && number == self.base.checked_add(self.counted as i64)
        {
            self.counted += 1;
        } else {
            (self.base, self.counted) = (number.unwrap_or(0), usize::from(number.is_some()));
        }
        self.ring_runs += 1;
        (self.runs, self.equal) = (self.runs + 1, 1);
        cell.clone_into(&mut self.last);
    }
}

impl Seams {
    /// `at` is how many rows of the ring come before this one.
    pub fn add(&mut self, row: &Row, at: usize) {
        match row.after {
            Break::Gap if at > 0 => self.gaps.push(at),
            Break::Header if at > 0 => self.headers.push(at),
            _ => {}
        }
        self.columns.iter_mut().for_each(|watch| watch.add(row.cell(watch.column), at));
    }

    pub fn start_ring(&mut self) {
        self.gaps.clear();
        self.headers.clear();
        for watch in &mut self.columns {
            watch.cuts.clear();
            (watch.restarts, watch.ring_runs) = (false, 0);
        }
    }
}

/// The stretches between cuts that could be polygons, if there are several.
pub fn stretches(cuts: &[usize], length: usize) -> Option<Vec<Range<usize>>> {
    let starts = [0].into_iter().chain(cuts.iter().copied());
    let all = starts.zip(cuts.iter().copied().chain([length])).map(|(start, end)| start..end);
    Some(Vec::from_iter(all.filter(|stretch| stretch.len() >= LEAST))).filter(|all| all.len() > 1)
}

/// The rings, if the rows are nothing but several rings that each end at their start.
pub fn closed_rings(vertices: &[ArcVertex]) -> Option<Vec<Range<usize>>> {
    let (mut rings, mut start) = (Vec::new(), 0);
    while let Some(first) = vertices.get(start) {
        let is_first = |at: &usize| vertices[*at].point == first.point;
        let away = (start..vertices.len()).find(|at| !is_first(at))?;
        let back = (away..vertices.len()).find(is_first)?;
        let has_area = back - away >= LEAST - 1
            || vertices[start..back].iter().any(|vertex| vertex.bulge != 0.0);
        // The same vertex again belongs to this ring, unless the next one starts there and returns.
        let repeats = (back..vertices.len()).take_while(is_first).count();
        let returns = repeats > 1 && (back + repeats..vertices.len()).any(|at| is_first(&at));
        let end = back + repeats - usize::from(returns);
        rings.push(Some(start..end).filter(|_| has_area)?);
        start = end;
    }
    Some(rings).filter(|rings| rings.len() > 1)
}

/// Whether it matters: as one ring the rows cross themselves, or as several they collide.
pub fn readings_differ(vertices: &[ArcVertex], stretches: &[Range<usize>]) -> Result<bool> {
    let points: Vec<Point> = vertices.iter().map(|vertex| vertex.point).collect();
    let mut several = Scene::new(0.0)?;
    for stretch in stretches {
        several.add_body(&Shape::polygon(&points[stretch.clone()])?)?;
    }
    if several.collides()? {
        return Ok(true);
    }
    let (mut one, mut records) = (Scene::new(0.0)?, Intersections::new());
    one.add_body(&Shape::polygon(&points)?)?;
    one.set_self_intersections(true);
    one.intersect(Method::Auto, &mut records)?;
    Ok(!records.is_empty())
}

/// Positive if the vertices run counter-clockwise.
pub fn twice_area(ring: &[ArcVertex]) -> f64 {
    let edges = ring.iter().zip(ring.iter().cycle().skip(1));
    let points =
        Vec::from_iter(edges.flat_map(|(start, end)| [start.point, start.midpoint(end.point)]));
    points.windows(2).map(|edge| (edge[0] - points[0]).cross(edge[1] - points[0])).sum()
}
