//! The size of a figure, which default errors are shares of.

use crate::{Outline, Point};

/// By default, a polygon stands this far outside a curve, as a share of the figure's size.
const RELATIVE_ERROR: f64 = 1e-5;

/// The box round some points.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    low: Point,
    high: Point,
}

impl FromIterator<Point> for Extent {
    fn from_iter<I: IntoIterator<Item = Point>>(points: I) -> Extent {
        let each = points.into_iter().map(|point| Extent { low: point, high: point });
        let all = each.reduce(|a, b| Extent {
            low: Point::new(a.low.x.min(b.low.x), a.low.y.min(b.low.y)),
            high: Point::new(a.high.x.max(b.high.x), a.high.y.max(b.high.y)),
        });
        all.unwrap_or(Extent { low: Point::default(), high: Point::default() })
    }
}

impl Extent {
    /// Round the vertices and the middles of the arcs.
    pub fn of(outline: &Outline) -> Extent {
        let edges = outline.rings().flat_map(|ring| ring.edges());
        let middles = edges.map(|(start, end)| start.midpoint(end));
        outline.vertices().iter().map(|vertex| vertex.point).chain(middles).collect()
    }

    pub fn centre(&self) -> Point {
        (self.low + self.high) * 0.5
    }

    /// How far each of its sides is from the other's, at most.
    pub fn mismatch(&self, other: &Extent) -> f64 {
        (self.low - other.low).magnitude().max((self.high - other.high).magnitude())
    }

    /// How far a point is from the box.
    pub fn distance_to(&self, point: Point) -> f64 {
        let (below, above) = (self.low - point, point - self.high);
        libm::hypot(below.x.max(above.x).max(0.0), below.y.max(above.y).max(0.0))
    }

    /// The longer side.
    pub fn size(&self) -> f64 {
        (self.high.x - self.low.x).max(self.high.y - self.low.y)
    }

    pub fn holds(&self, other: &Extent) -> bool {
        let below = |a: Point, b: Point| a.x <= b.x && a.y <= b.y;
        below(self.low, other.low) && below(other.high, self.high)
    }

    /// An error that doubles resolve with room to spare, here.
    pub fn finest_error(&self) -> f64 {
        (1e-12 * self.low.length().max(self.high.length())).max(1e-28)
    }

    pub fn default_error(&self) -> f64 {
        (RELATIVE_ERROR * self.size()).max(self.finest_error())
    }
}
