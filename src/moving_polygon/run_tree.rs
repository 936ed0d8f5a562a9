//! Finds the edges of one ring that may be close, with a tree of boxes over runs of its edges.
//!
//! Each box is turned to fit its run, as in Ballard's strip trees. Upright boxes would all overlap
//! on a slanted comb or a star.

use std::ops::Range;

use crate::geometry::{larger, smaller};
use crate::memory::TryGrow;
use crate::{Point, Result};

const LEAF_EDGES: usize = 4;

#[derive(Clone, Copy, Default)]
struct Strip {
    centre: Point,
    /// A unit vector.
    axis: Point,
    /// Half the size along the axis (x) and across it (y).
    half: Point,
}

impl Strip {
    /// The box round `run`, relative to `origin`, along its chord or its longest edge.
    fn around(run: &[Point], origin: Point) -> Strip {
        let chord = run[run.len() - 1] - run[0];
        let edges = run.windows(2).map(|edge| edge[1] - edge[0]);
        let longest = edges.fold(chord, |a, b| if b.dot(b) > a.dot(a) { b } else { a });
        let axis = longest.unit().unwrap_or(Point::new(1.0, 0.0));
        let mut low = Point::new(f64::INFINITY, f64::INFINITY);
        let mut high = -low;
        for &vertex in run {
            let (along, across) = (axis.dot(vertex - origin), axis.cross(vertex - origin));
            low = Point::new(smaller(low.x, along), smaller(low.y, across));
            high = Point::new(larger(high.x, along), larger(high.y, across));
        }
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

/// A run of edges, and the place of its box.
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
pub(super) struct RunTree {
    strips: Vec<Strip>,
}

impl RunTree {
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
        self.build(ring, all);
        Ok(self.search(all, all, reach, test))
    }

    fn build(&mut self, ring: &[Point], run: Run) {
        self.strips[run.node] = Strip::around(&ring[run.start..=run.end], ring[0]);
        run.halves().into_iter().flatten().for_each(|half| self.build(ring, half));
    }

    /// `a` is the same run as `b`, or wholly before it.
    fn search<T>(
        &self,
        a: Run,
        b: Run,
        reach: f64,
        test: &impl Fn(usize, usize) -> Option<T>,
    ) -> Option<T> {
        let (first, second) = (&self.strips[a.node], &self.strips[b.node]);
        if first.shuts_out(second, reach) || second.shuts_out(first, reach) {
            return None;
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
            _ => a.edges().find_map(|i| (b.start.max(i + 1)..b.end).find_map(|j| test(i, j))),
        }
    }
}
