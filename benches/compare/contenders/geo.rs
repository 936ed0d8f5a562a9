//! `geo`: its own sweep, and its edge test behind boxes.

use std::hint::black_box;
use std::ops::Range;

use geo::sweep::{Cross, Intersections};
use geo::{BoundingRect, Coord, Intersects, Line, Rect};

use crate::inputs::{Input, placed};
use crate::row::Work;

#[derive(Clone, Copy)]
pub struct Edge {
    pub line: Line,
    pub body: u32,
}

impl Cross for Edge {
    type Scalar = f64;

    fn line(&self) -> Line {
        self.line
    }
}

/// Replaces `edges` by those of a configuration, in the order of the input's points.
pub fn place(input: &Input, case: usize, edges: &mut Vec<Edge>) {
    fn add(mut points: impl Iterator<Item = gpci::Point>, body: u32, edges: &mut Vec<Edge>) {
        let first = points.next().unwrap();
        let mut start = first;
        edges.extend(points.chain([first]).map(|end| {
            let start = std::mem::replace(&mut start, end);
            Edge { line: Line::new((start.x, start.y), (end.x, end.y)), body }
        }));
    }
    edges.clear();
    let poses = input.configuration(case);
    for &ring in &input.rings {
        match poses {
            Some(poses) => {
                add(placed(input.ring(ring), poses[ring.body as usize]), ring.body, edges)
            }
            None => add(input.ring(ring).iter().copied(), ring.body, edges),
        }
    }
}

pub fn sweep(input: &'static Input) -> Work {
    let mut edges = Vec::with_capacity(input.points.len());
    Box::new(move |case, answer| {
        place(input, case, &mut edges);
        for (a, b, meeting) in Intersections::from_iter(edges.iter().copied()) {
            if a.body != b.body {
                black_box(meeting);
                answer.pairs.push([a.body, b.body]);
            }
        }
    })
}

/// Where two edges cross. A call of `line_intersection` here would keep the compiler from inlining
/// it into the sweep, which would then take more than twice as long.
fn crossing(a: Line, b: Line) -> Option<Coord> {
    (a.bounding_rect().intersects(&b.bounding_rect()) && a.intersects(&b)).then(|| {
        a.start + a.delta() * (cross(b.start - a.start, b.delta()) / cross(a.delta(), b.delta()))
    })
}

fn cross(a: Coord, b: Coord) -> f64 {
    a.x * b.y - a.y * b.x
}

/// For a few bodies of one ring: boxes of bodies, then each edge against the other body's box.
pub fn boxed(input: &'static Input) -> Work {
    let mut edges = Vec::new();
    let mut bodies: Vec<(Rect, Range<usize>)> = Vec::new();
    Box::new(move |case, answer| {
        place(input, case, &mut edges);
        bodies.clear();
        bodies.extend(input.rings.iter().map(|ring| {
            let range = ring.start as usize..(ring.start + ring.count) as usize;
            let first = edges[range.start].line.start;
            let (mut low, mut high) = (first, first);
            for point in edges[range.clone()].iter().map(|edge| edge.line.start) {
                (low.x, low.y) = (low.x.min(point.x), low.y.min(point.y));
                (high.x, high.y) = (high.x.max(point.x), high.y.max(point.y));
            }
            (Rect::new(low, high), range)
        }));
        for (index, (own_box, own)) in bodies.iter().enumerate() {
            for (other_box, other) in bodies[index + 1..].iter().filter(|b| b.0.intersects(own_box))
            {
                let is_near = |edge: &&Edge| edge.line.bounding_rect().intersects(other_box);
                for a in edges[own.clone()].iter().filter(is_near) {
                    for b in &edges[other.clone()] {
                        if let Some(meeting) = crossing(a.line, b.line) {
                            black_box(meeting);
                            answer.pairs.push([a.body, b.body]);
                        }
                    }
                }
            }
        }
    })
}
