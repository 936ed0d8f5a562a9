//! A vertex of an outline, with the bend of the edge that leaves it.

use crate::error::invalid;
use crate::{Point, Result};

/// How far the ends of an arc may disagree about its radius, as a share of that radius. It allows
/// for a drawing saved with few digits, and still catches a wrong centre.
const RADIUS_MISMATCH: f64 = 1e-3;

/// A vertex of an outline, and the line or circular arc from it to the next vertex.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ArcVertex {
    /// Where the edge starts.
    pub point: Point,
    /// tan(sweep / 4), as in DXF: 0 for a line, 1 for a half circle counter-clockwise, -1 for a
    /// half circle clockwise.
    pub bulge: f64,
}

/// The direction in which an arc runs round its centre.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Turn {
    /// The centre is on the left, and the bulge positive.
    CounterClockwise,
    /// The centre is on the right, and the bulge negative.
    Clockwise,
}

impl ArcVertex {
    /// The vertex (x, y), left by an edge of this bulge.
    pub const fn new(x: f64, y: f64, bulge: f64) -> Self {
        ArcVertex { point: Point::new(x, y), bulge }
    }

    /// The start of the arc from `start` to `end` round `centre`. The next vertex must be `end`.
    ///
    /// # Errors
    /// The ends are the same point (see [`OutlineBuilder::circle`](crate::OutlineBuilder::circle)),
    /// or their distances from the centre differ by more than a thousandth.
    pub fn around(start: Point, end: Point, centre: Point, turn: Turn) -> Result<Self> {
        let (start, end) = (start.checked("the arc's start")?, end.checked("the arc's end")?);
        let centre = centre.checked("the arc's centre")?;
        if start == end {
            return Err(invalid!("the arc ends at its start: give a whole circle as two arcs"));
        }
        let (first, second) = ((start - centre).length(), (end - centre).length());
        if (first - second).abs() > RADIUS_MISMATCH * first {
            return Err(invalid!("the arc's ends are {first} and {second} from its centre"));
        }
        let sign = if turn == Turn::CounterClockwise { 1.0 } else { -1.0 };
        let chord = end - start;
        let half = chord.length() / 2.0;
        let depth = sign * chord.cross(centre - start) / (2.0 * half);
        let radius = libm::hypot(half, depth);
        // Two forms of one ratio, each free of cancellation on its own side.
        let bulge = if depth > 0.0 { half / (radius + depth) } else { (radius - depth) / half };
        Ok(ArcVertex { point: start, bulge: sign * bulge })
    }

    /// The point halfway along the edge from this vertex to `end`.
    pub fn midpoint(self, end: Point) -> Point {
        (self.point + end) * 0.5 - (end - self.point).perp() * (0.5 * self.bulge)
    }

    /// The centre of the arc from this vertex to `end`, or `None` for a line.
    pub fn centre(self, end: Point) -> Option<Point> {
        let depth = (1.0 / self.bulge - self.bulge) / 4.0;
        depth.is_finite().then(|| (self.point + end) * 0.5 + (end - self.point).perp() * depth)
    }
}

impl From<Point> for ArcVertex {
    /// A vertex left by a straight edge.
    fn from(point: Point) -> Self {
        ArcVertex { point, bulge: 0.0 }
    }
}
