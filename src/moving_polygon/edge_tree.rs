//! Finds the edges of one ring that may be close, with a tree of boxes.
//!
//! Each box is turned to fit its edges, since upright ones would all overlap on a slanted comb or a
//! star. Edges are grouped by place, since runs of consecutive ones would all nest on a spiral.

use std::ops::Range;

use crate::geometry::{Segment, larger, smaller};
use crate::interrupt::{poll, poll_after, select_by};
use crate::memory::TryGrow;
use crate::{Point, Result};

const LEAF_EDGES: usize = 4;

/// The least and the greatest coordinates.
fn bounds(points: impl Iterator<Item = Point>) -> (Point, Point) {
    let far = Point::new(f64::INFINITY, f64::INFINITY);
    points.fold((far, -far), |(low, high), Point { x, y }| {
        let low = Point::new(smaller(low.x, x), smaller(low.y, y));
        (low, Point::new(larger(high.x, x), larger(high.y, y)))
    })
}

#[derive(Clone, Copy, Default)]
struct Strip {
    centre: Point,
    /// A unit vector.
    axis: Point,
    /// Half the size along the axis (x) and across it (y).
    half: Point,
}

impl Strip {
    /// The box round `edges`, along the longest of them, relative to `origin`.
    fn around(edges: impl Iterator<Item = Segment> + Clone, origin: Point) -> Strip {
        let longer = |a: Point, b: Point| if b.dot(b) > a.dot(a) { b } else { a };
        let longest = edges.clone().map(Segment::vector).fold(Point::ZERO, longer);
        let axis = longest.unit().unwrap_or(Point::new(1.0, 0.0));
        let ends = edges.flat_map(|edge| [edge.start - origin, edge.end - origin]);
        let (low, high) = bounds(ends.map(|end| Point::new(axis.dot(end), axis.cross(end))));
        let middle = (low + high) * 0.5;
        Strip { centre: axis * middle.x + axis.perp() * middle.y, axis, half: (high - low) * 0.5 }
    }

    /// Whether `other` lies more than `reach` beyond one of this box's sides.
    fn shuts_out(&self, other: &Strip, reach: f64) -> bool {
        let (cos, sin) = (self.axis.dot(other.axis).abs(), self.axis.cross(other.axis).abs());
        let between = other.centre - self.centre;
        let along = self.axis.dot(between).abs() - other.half.dot(Point::new(cos, sin));
        let across = self.axis.cross(between).abs() - other.half.dot(Point::new(sin, cos));
        along - self.half.x > reach || across - self.half.y > reach
    }
}

/// A run of the tree's list of edges, and the place of its box.
#[derive(Clone, Copy)]
struct Run {
    node: usize,
    start: usize,
    end: usize,
}

impl Run {
    fn edges(self) -> Range<usize> {
        self.start..self.end
    }

    fn halves(self) -> Option<[Run; 2]> {
        let middle = self.start.midpoint(self.end);
        (self.edges().len() > LEAF_EDGES).then_some([
            Run { node: 2 * self.node, end: middle, ..self },
            Run { node: 2 * self.node + 1, start: middle, ..self },
        ])
    }
}

#[derive(Default)]
pub(super) struct EdgeTree {
    strips: Vec<Strip>,
    /// The ring's edges, each node's together.
    edges: Vec<usize>,
}

impl EdgeTree {
    /// The first finding of `test` on two edges of `ring`, which ends with its first vertex. Every
    /// pair within `reach`, less rounding, is offered, the lower edge first.
    pub fn find_pair<T>(
        &mut self,
        ring: &[Point],
        reach: f64,
        test: &impl Fn(usize, usize) -> Option<T>,
    ) -> Result<Option<T>> {
        let all = Run { node: 1, start: 0, end: ring.len() - 1 };
        let nodes = 2 * all.end.div_ceil(LEAF_EDGES).next_power_of_two();
        self.strips.try_refill(nodes, Strip::default())?;
        self.edges.clear();
        self.edges.try_extend(all.edges())?;
        self.build(ring, all)?;
        self.search(all, all, reach, test).transpose()
    }

    fn build(&mut self, ring: &[Point], run: Run) -> Result<()> {
        poll_after(run.edges().len())?;
        let edges = &mut self.edges[run.edges()];
        let segments = edges.iter().map(|&edge| Segment::new(ring[edge], ring[edge + 1]));
        self.strips[run.node] = Strip::around(segments, ring[0]);
        let Some([early, late]) = run.halves() else { return Ok(()) };

        poll_after(edges.len())?;
        let place = |&edge: &usize| ring[edge] + ring[edge + 1];
        let (low, high) = bounds(edges.iter().map(place));
        let is_wide = high.x - low.x >= high.y - low.y;
        let key = |edge: &usize| if is_wide { place(edge).x } else { place(edge).y };
        select_by(edges, early.edges().len(), |a, b| key(a).total_cmp(&key(b)))?;
        self.build(ring, early)?;
        self.build(ring, late)
    }

    /// `a` is the same run as `b`, or wholly before it.
    fn search<T>(
        &self,
        a: Run,
        b: Run,
        reach: f64,
        test: &impl Fn(usize, usize) -> Option<T>,
    ) -> Option<Result<T>> {
        let (first, second) = (&self.strips[a.node], &self.strips[b.node]);
        if first.shuts_out(second, reach) || second.shuts_out(first, reach) {
            return None;
        }
        if let Err(error) = poll() {
            return Some(Err(error));
        }
        let search = |a, b| self.search(a, b, reach, test);
        match (a.halves(), b.halves()) {
            (Some([early, late]), _) if a.node == b.node => {
                search(early, early).or_else(|| search(late, late)).or_else(|| search(early, late))
            }
            (Some([early, late]), other) if other.is_none() || first.half.y >= second.half.y => {
                search(early, b).or_else(|| search(late, b))
            }
            (_, Some([early, late])) => search(a, early).or_else(|| search(a, late)),
            _ => a.edges().find_map(|place| {
                let (edge, later) = (self.edges[place], &self.edges[b.start.max(place + 1)..b.end]);
                later.iter().find_map(|&other| test(edge.min(other), edge.max(other)).map(Ok))
            }),
        }
    }
}
