//! Straight polygons with holes: their area, bounds and validity, by brute force.

use gpci::{Point, RingKind, Shape};

/// Each polygon is its outer ring and then its holes. No ring repeats its first vertex.
#[derive(Clone, Debug, Default)]
pub struct Polygons(pub Vec<Vec<Vec<Point>>>);

type Edge = [Point; 2];

fn edges(ring: &[Point]) -> impl Iterator<Item = Edge> {
    (0..ring.len()).map(|index| [ring[index], ring[(index + 1) % ring.len()]])
}

/// Exactly 1 to the left of the edge, -1 to its right, and 0 on its line.
fn side([start, end]: Edge, point: Point) -> i32 {
    let [a, b, c] = [start, end, point].map(|Point { x, y }| robust::Coord { x, y });
    robust::orient2d(a, b, c).partial_cmp(&0.0).unwrap() as i32
}

fn is_on(edge @ [start, end]: Edge, point: Point) -> bool {
    let between = |a: f64, b: f64, at: f64| a.min(b) <= at && at <= a.max(b);
    between(start.x, end.x, point.x) && between(start.y, end.y, point.y) && side(edge, point) == 0
}

fn meet(a: Edge, b: Edge) -> bool {
    let straddles = |a, b: Edge| side(a, b[0]) * side(a, b[1]) < 0;
    let has_an_end = |a, b: Edge| is_on(a, b[0]) || is_on(a, b[1]);
    (straddles(a, b) && straddles(b, a)) || has_an_end(a, b) || has_an_end(b, a)
}

fn encloses(ring: &[Point], point: Point) -> bool {
    let passes_to_the_right = |&edge @ [start, end]: &Edge| {
        let rise = i32::from(end.y > point.y) - i32::from(start.y > point.y);
        rise != 0 && side(edge, point) == rise
    };
    edges(ring).filter(passes_to_the_right).count() % 2 == 1
}

fn fills(polygon: &[Vec<Point>], point: Point) -> bool {
    encloses(&polygon[0], point) && !polygon[1..].iter().any(|hole| encloses(hole, point))
}

fn area(ring: &[Point]) -> f64 {
    edges(ring).map(|[start, end]| (start - ring[0]).cross(end - ring[0])).sum::<f64>().abs() / 2.0
}

impl Polygons {
    /// The solid rings among these.
    pub fn of(rings: impl IntoIterator<Item = (RingKind, Vec<Point>)>) -> Polygons {
        let mut polygons: Vec<Vec<_>> = Vec::new();
        for (kind, mut ring) in rings {
            ring.dedup();
            if ring.len() > 1 && ring.first() == ring.last() {
                ring.pop();
            }
            match kind {
                RingKind::Outer => polygons.push(vec![ring]),
                RingKind::Hole => polygons.last_mut().unwrap().push(ring),
                _ => {}
            }
        }
        Polygons(polygons)
    }

    pub fn of_shape(shape: &Shape) -> Polygons {
        Polygons::of(shape.rings().map(|ring| (ring.kind, ring.vertices.to_vec())))
    }

    pub fn area(&self) -> f64 {
        let holes = |rings: &[Vec<Point>]| rings.iter().map(|ring| area(ring)).sum::<f64>();
        self.0.iter().map(|rings| area(&rings[0]) - holes(&rings[1..])).sum()
    }

    /// The lowest and the highest corner of the box round them.
    pub fn bounds(&self) -> [Point; 2] {
        [f64::min, f64::max].map(|pick| {
            let points = self.0.iter().flatten().flatten().copied();
            points.reduce(|a, b| Point::new(pick(a.x, b.x), pick(a.y, b.y))).unwrap()
        })
    }

    /// Whether the point is in the solid or on its edge.
    pub fn holds(&self, point: Point) -> bool {
        self.0.iter().any(|polygon| fills(polygon, point))
            || self.0.iter().flatten().flat_map(|ring| edges(ring)).any(|edge| is_on(edge, point))
    }

    /// Fails if any ring crosses or touches itself or another, or is not nested as it claims.
    pub fn check(&self) -> Result<(), String> {
        let rings: Vec<&Vec<Point>> = self.0.iter().flatten().collect();
        for (index, ring) in rings.iter().enumerate() {
            if ring.len() < 3 {
                return Err(format!("{ring:?} is too short"));
            }
            let own: Vec<Edge> = edges(ring).collect();
            for (at, &edge) in own.iter().enumerate() {
                let next = own[(at + 1) % own.len()];
                let apart = own[..own.len() - usize::from(at == 0)].iter().skip(at + 2).copied();
                let mut others = apart.chain(rings[..index].iter().flat_map(|ring| edges(ring)));
                let doubles_back = is_on(edge, next[1]) || is_on(next, edge[0]);
                if doubles_back || others.any(|other| meet(edge, other)) {
                    return Err(format!("{edge:?} meets another edge"));
                }
            }
        }
        // Since no rings meet, any one vertex tells where a ring lies.
        for (index, polygon) in self.0.iter().enumerate() {
            let mut others = self.0.iter().enumerate().filter(|other| other.0 != index);
            if others.any(|(_, other)| fills(other, polygon[0][0])) {
                return Err(format!("polygon {index} is inside another"));
            }
            for (at, hole) in polygon.iter().enumerate().skip(1) {
                let is_in = |ring: usize| ring != at && encloses(&polygon[ring], hole[0]);
                if !is_in(0) || (1..polygon.len()).any(is_in) {
                    return Err(format!("hole {at} of polygon {index} is not in its solid"));
                }
            }
        }
        Ok(())
    }
}
