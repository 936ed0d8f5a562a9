//! Distances and winding numbers by centres, radii and angles: nothing that the library uses.

use std::f64::consts::{PI, TAU};

use gpci::{Outline, Point, RingKind};

#[derive(Clone, Copy)]
pub struct Edge {
    pub start: Point,
    pub end: Point,
    /// The centre, the radius and the signed sweep.
    arc: Option<(Point, f64, f64)>,
}

fn turned(vector: Point, angle: f64) -> Point {
    let (sin, cos) = angle.sin_cos();
    Point::new(cos * vector.x - sin * vector.y, sin * vector.x + cos * vector.y)
}

fn angle_between(a: Point, b: Point) -> f64 {
    a.cross(b).atan2(a.dot(b))
}

impl Edge {
    fn new(start: Point, end: Point, bulge: f64) -> Edge {
        let arc = (bulge.abs() > 1e-8 && start != end).then(|| {
            let sweep = 4.0 * bulge.atan();
            let to_centre = turned(end - start, (PI - sweep) / 2.0) * (0.5 / (sweep / 2.0).sin());
            (start + to_centre, to_centre.length(), sweep)
        });
        Edge { start, end, arc }
    }

    pub fn at(&self, share: f64) -> Point {
        match self.arc {
            Some((centre, _, sweep)) => centre + turned(self.start - centre, share * sweep),
            None => self.start + (self.end - self.start) * share,
        }
    }

    /// The unit vector along the edge.
    pub fn heading(&self, share: f64) -> Point {
        let chord = self.end - self.start;
        turned(chord * chord.length().recip(), self.arc.map_or(0.0, |arc| (share - 0.5) * arc.2))
    }

    pub fn length(&self) -> f64 {
        self.arc.map_or((self.end - self.start).length(), |(_, radius, sweep)| radius * sweep.abs())
    }

    /// The share of the edge's length at which its line or circle is nearest to `point`.
    pub fn share_at(&self, point: Point) -> f64 {
        let along = self.end - self.start;
        match self.arc {
            Some((centre, _, sweep)) => {
                let angle = angle_between(self.start - centre, point - centre) * sweep.signum();
                angle.rem_euclid(TAU) / sweep.abs()
            }
            None => (point - self.start).dot(along) / along.dot(along),
        }
    }

    pub fn nearest(&self, point: Point) -> Point {
        let share = self.share_at(point);
        if (0.0..=1.0).contains(&share) {
            self.at(share)
        } else if (point - self.start).length() < (point - self.end).length() {
            self.start
        } else {
            self.end
        }
    }

    pub fn distance(&self, point: Point) -> f64 {
        (self.nearest(point) - point).length()
    }

    /// What the edge adds to the winding number: its chord's share, and that of the area past it.
    fn winding(&self, point: Point) -> i32 {
        // A point on the chord counts as just above it.
        let along = self.end - self.start;
        let sides = [along.cross(point - self.start), along.x, -along.y];
        let side = sides.into_iter().find(|&side| side != 0.0).unwrap_or(0.0);
        let chord = match (self.start.y <= point.y, self.end.y <= point.y) {
            (true, false) if side > 0.0 => 1,
            (false, true) if side < 0.0 => -1,
            _ => 0,
        };
        let past = self.arc.filter(|&(c, r, sweep)| (point - c).length() < r && side * sweep < 0.0);
        chord + past.map_or(0, |(_, _, sweep)| sweep.signum() as i32)
    }
}

/// An outline as a set of points, in coordinates relative to some origin.
pub struct Region {
    pub rings: Vec<(RingKind, Vec<Edge>)>,
}

impl Region {
    pub fn new(outline: &Outline, origin: Point) -> Region {
        let rings = outline.rings().map(|ring| {
            let first = ring.vertices[0].point - origin;
            let edges =
                ring.edges().map(|(v, end)| Edge::new(v.point - origin, end - origin, v.bulge));
            let point = (ring.kind == RingKind::Point).then(|| Edge::new(first, first, 0.0));
            (ring.kind, edges.chain(point).collect())
        });
        Region { rings: rings.collect() }
    }

    pub fn of(outline: &Outline) -> Region {
        Region::new(outline, Point::default())
    }

    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.rings.iter().flat_map(|(_, edges)| edges)
    }

    pub fn is_solid_at(&self, point: Point) -> bool {
        let (mut in_earlier, mut in_this) = (false, false);
        for (kind, edges) in self.rings.iter().filter(|(kind, _)| kind.is_solid()) {
            let winds = edges.iter().map(|edge| edge.winding(point)).sum::<i32>() != 0;
            if *kind == RingKind::Outer {
                (in_earlier, in_this) = (in_earlier || in_this, winds);
            } else {
                in_this &= !winds;
            }
        }
        in_earlier || in_this
    }

    pub fn distance_to_edges(&self, point: Point) -> f64 {
        self.edges().map(|edge| edge.distance(point)).fold(f64::INFINITY, f64::min)
    }

    /// The distance to the nearest edge, negative in the solid.
    pub fn signed_distance(&self, point: Point) -> f64 {
        self.distance_to_edges(point) * if self.is_solid_at(point) { -1.0 } else { 1.0 }
    }

    pub fn length(&self) -> f64 {
        self.edges().map(Edge::length).sum()
    }

    /// Positive where the rings run counter-clockwise.
    pub fn area(&self) -> f64 {
        let area = |edge: &Edge, origin: Point| {
            let past =
                edge.arc.map_or(0.0, |(_, radius, sweep)| radius * radius * (sweep - sweep.sin()));
            ((edge.start - origin).cross(edge.end - origin) + past) / 2.0
        };
        self.rings.iter().flat_map(|(_, all)| all.iter().map(|edge| area(edge, all[0].start))).sum()
    }

    pub fn count(&self, kind: RingKind) -> usize {
        self.rings.iter().filter(|ring| ring.0 == kind).count()
    }
}
