//! The contract in exact arithmetic, by parameters along the edges and with no filters. It shares no
//! code with the library, and reads only the placed vertices.

use gpci::{IntersectionKind, Point, RingKind, Scene};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

/// Every coordinate is a whole multiple of 2^-SCALE.
const SCALE: usize = 160;

#[derive(Clone, PartialEq)]
pub struct Exact(BigInt, BigInt);

pub fn exact(point: Point) -> Exact {
    let whole = |value: f64| {
        let ratio = BigRational::from_float(value).unwrap();
        (ratio.numer() << SCALE) / ratio.denom()
    };
    Exact(whole(point.x), whole(point.y))
}

impl Exact {
    fn minus(&self, other: &Exact) -> Exact {
        Exact(&self.0 - &other.0, &self.1 - &other.1)
    }

    fn cross(&self, other: &Exact) -> BigInt {
        &self.0 * &other.1 - &self.1 * &other.0
    }

    fn dot(&self, other: &Exact) -> BigInt {
        &self.0 * &other.0 + &self.1 * &other.1
    }
}

#[derive(Clone)]
pub struct Edge {
    pub id: [u32; 3],
    pub ends: [Point; 2],
    pub exact: [Exact; 2],
    pub holds_end: bool,
}

impl Edge {
    pub fn closed(start: Point, end: Point) -> Edge {
        Edge { id: [0; 3], ends: [start, end], exact: [exact(start), exact(end)], holds_end: true }
    }

    fn vector(&self) -> Exact {
        self.exact[1].minus(&self.exact[0])
    }

    /// Whether the point is on the edge. One of no length holds just its own point.
    pub fn holds(&self, point: &Exact) -> bool {
        let (along, offset) = (self.vector(), point.minus(&self.exact[0]));
        let projection = along.dot(&offset);
        if *point == self.exact[0] || *point == self.exact[1] {
            return *point == self.exact[0] || self.holds_end;
        }
        along.cross(&offset).is_zero() && projection.is_positive() && projection < along.dot(&along)
    }

    fn is_far_from(&self, other: &Edge) -> bool {
        let apart = |of: fn(&Point) -> f64| {
            let ([a, b], [c, d]) = (self.ends.each_ref().map(of), other.ends.each_ref().map(of));
            a.max(b) < c.min(d) || c.max(d) < a.min(b)
        };
        apart(|point| point.x) || apart(|point| point.y)
    }

    /// The parameter along this edge of a crossing that is an end of neither.
    pub fn crossing(&self, other: &Edge) -> Option<BigRational> {
        if self.is_far_from(other) {
            return None;
        }
        let (own, others, between) =
            (self.vector(), other.vector(), other.exact[0].minus(&self.exact[0]));
        let sign = own.cross(&others).signum();
        let denominator = own.cross(&others).abs();
        let (along_own, along_other) =
            (between.cross(&others) * &sign, between.cross(&own) * &sign);
        let is_inside = |numerator: &BigInt| numerator.is_positive() && *numerator < denominator;
        (is_inside(&along_own) && is_inside(&along_other))
            .then(|| BigRational::new_raw(along_own, denominator.clone()))
    }

    pub fn at(&self, parameter: &BigRational) -> Point {
        let (start, along) = (&self.exact[0], self.vector());
        let of = |start: &BigInt, along: &BigInt| {
            let numerator = start * parameter.denom() + along * parameter.numer();
            BigRational::new_raw(numerator, parameter.denom() << SCALE).to_f64().unwrap()
        };
        Point::new(of(&start.0, &along.0), of(&start.1, &along.1))
    }

    pub fn touches(&self, other: &Edge) -> bool {
        let has_end = |own: &Edge, other: &Edge| {
            other.exact.iter().any(|end| own.holds(end) || *end == own.exact[1])
        };
        !self.is_far_from(other)
            && (has_end(self, other) || has_end(other, self) || self.crossing(other).is_some())
    }

    /// Exact but for the last rounding.
    pub fn distance_to(&self, point: &Exact) -> f64 {
        let (along, offset) = (self.vector(), point.minus(&self.exact[0]));
        let (projection, square) = (along.dot(&offset), along.dot(&along));
        let (numerator, denominator) = if !projection.is_positive() {
            (offset.dot(&offset), BigInt::from(1))
        } else if projection >= square {
            (point.minus(&self.exact[1]).dot(&point.minus(&self.exact[1])), BigInt::from(1))
        } else {
            (along.cross(&offset).pow(2), square)
        };
        BigRational::new_raw(numerator, denominator << (2 * SCALE)).to_f64().unwrap().sqrt()
    }

    /// The least distance of an end of either from the other.
    pub fn end_distance(&self, other: &Edge) -> f64 {
        let own = self.exact.iter().map(|end| other.distance_to(end));
        own.chain(other.exact.iter().map(|end| self.distance_to(end))).fold(f64::INFINITY, f64::min)
    }
}

#[derive(Debug, PartialEq)]
pub struct Record {
    pub kind: IntersectionKind,
    pub a: [u32; 3],
    pub b: [u32; 3],
    pub point: Point,
    pub end: Point,
}

/// The record of two edges, from the table of the contract.
pub fn record(a: &Edge, b: &Edge) -> Option<Record> {
    use IntersectionKind::*;
    if a.is_far_from(b) {
        return None;
    }
    let made = |kind, point, end| Some(Record { kind, a: a.id, b: b.id, point, end });
    if let Some(parameter) = a.crossing(b) {
        return made(XIntersection, a.at(&parameter), a.at(&parameter));
    }
    let is_on = |edge: &Edge, point: &Exact| edge.holds(point) || *point == edge.exact[1];
    let ends = a.exact.iter().zip(a.ends).chain(b.exact.iter().zip(b.ends));
    let mut shared: Vec<_> = ends.filter(|(end, _)| is_on(a, end) && is_on(b, end)).collect();
    shared.sort_by_key(|(end, _)| a.vector().dot(end));
    let (first, last) = (shared.first()?, shared.last()?);
    if first.1 != last.1 {
        let kind = match (b.holds(&a.exact[0]), a.holds(&b.exact[0])) {
            _ if a.ends[0] == b.ends[0] => VOverlap,
            (false, true) => TOverlapWithA,
            (true, false) => TOverlapWithB,
            _ => XOverlap,
        };
        return made(kind, first.1, last.1);
    }
    let kind = match (a.ends.contains(&first.1), b.ends.contains(&first.1)) {
        (true, true) => VIntersection,
        (true, false) => TIntersectionWithB,
        _ => TIntersectionWithA,
    };
    made(kind, first.1, first.1).filter(|_| a.holds(first.0) && b.holds(first.0))
}

/// A placed body.
pub struct Body {
    /// Each ring's edges that have a length, or else its one point as an edge of none.
    pub rings: Vec<(RingKind, Vec<Edge>)>,
}

impl Body {
    pub fn of(scene: &Scene, body: u32) -> Body {
        let mut placed = scene.placed_vertices(body).unwrap();
        let mut number = 0;
        let rings = scene.body(body).unwrap().shape().rings().map(|ring| {
            let mut vertices: Vec<Point> = placed.by_ref().take(ring.vertices.len()).collect();
            if ring.kind.is_solid() {
                vertices.push(vertices[0]);
            }
            let pairs = vertices.windows(2).zip(0..).filter(|(pair, _)| pair[0] != pair[1]);
            let edge = |(pair, index): (&[Point], u32)| Edge {
                id: [body, number, index],
                holds_end: false,
                ..Edge::closed(pair[0], pair[1])
            };
            let mut edges: Vec<Edge> = pairs.map(edge).collect();
            match edges.last_mut() {
                Some(last) => last.holds_end = vertices.first() != vertices.last(),
                None => edges.push(Edge::closed(vertices[0], vertices[0])),
            }
            number += u32::from(ring.kind != RingKind::Point);
            (ring.kind, edges)
        });
        Body { rings: rings.collect() }
    }

    pub fn all(scene: &Scene) -> Vec<Body> {
        (0..scene.bodies().len() as u32).map(|body| Body::of(scene, body)).collect()
    }

    pub fn pieces(&self) -> impl Iterator<Item = &Edge> {
        self.rings.iter().flat_map(|ring| &ring.1)
    }

    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.pieces().filter(|edge| edge.ends[0] != edge.ends[1])
    }

    pub fn covers(&self, point: &Exact) -> bool {
        // The ray goes upwards, unlike the library's.
        let winds = |edges: &[Edge]| {
            let turn = |edge: &Edge| {
                let (from, to) = (edge.exact[0].minus(point), edge.exact[1].minus(point));
                let goes_left = i32::from(from.0.is_positive()) - i32::from(to.0.is_positive());
                if (goes_left > 0) == from.cross(&to).is_positive() { goes_left } else { 0 }
            };
            edges.iter().map(turn).sum::<i32>() != 0
        };
        let in_polygon = |(index, (kind, outer)): (usize, &(RingKind, Vec<Edge>))| {
            let mut holes =
                self.rings[index + 1..].iter().take_while(|ring| ring.0 == RingKind::Hole);
            *kind == RingKind::Outer && winds(outer) && !holes.any(|hole| winds(&hole.1))
        };
        self.pieces().any(|edge| edge.holds(point)) || self.rings.iter().enumerate().any(in_polygon)
    }

    pub fn meets(&self, other: &Body) -> bool {
        let has_vertex_in = |own: &Body, other: &Body| {
            own.rings.iter().any(|ring| other.covers(&ring.1[0].exact[0]))
        };
        self.pieces().any(|a| other.pieces().any(|b| a.touches(b)))
            || has_vertex_in(self, other)
            || has_vertex_in(other, self)
    }

    pub fn distance(&self, other: &Body) -> f64 {
        if self.meets(other) {
            return 0.0;
        }
        let distances = self.pieces().flat_map(|a| other.pieces().map(|b| a.end_distance(b)));
        distances.fold(f64::INFINITY, f64::min)
    }

    pub fn distance_to(&self, point: Point) -> f64 {
        let point = exact(point);
        let distances = self.pieces().map(|edge| edge.distance_to(&point));
        if self.covers(&point) { 0.0 } else { distances.fold(f64::INFINITY, f64::min) }
    }
}

/// Whether the contract has two different bodies tested against each other.
pub fn is_tested(scene: &Scene, a: usize, b: usize) -> bool {
    let [a, b] = [a, b].map(|body| &scene.bodies()[body]);
    let sees = |own: &gpci::Body, other: &gpci::Body| {
        own.is_enabled() && !own.shape().is_empty() && own.mask() & other.category() != 0
    };
    sees(a, b)
        && sees(b, a)
        && !(a.is_fixed() && b.is_fixed())
        && (a.group().is_none() || a.group() != b.group())
}

/// Every record at tolerance 0, in the documented order.
pub fn records(scene: &Scene) -> Vec<Record> {
    let (bodies, mut found) = (Body::all(scene), Vec::new());
    for (i, first) in bodies.iter().enumerate() {
        for (j, second) in bodies.iter().enumerate().skip(i) {
            let with_self = scene.self_intersections() && scene.bodies()[i].is_enabled();
            if if i == j { with_self } else { is_tested(scene, i, j) } {
                let pairs = first.edges().flat_map(|a| second.edges().map(move |b| (a, b)));
                found.extend(pairs.filter(|(a, b)| a.id < b.id).filter_map(|(a, b)| record(a, b)));
            }
        }
    }
    found
}
