//! Boxes, and the map from the scene to a panel's pixels.

use crate::Point;

/// A level box. It is empty at first.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    pub low: Point,
    pub high: Point,
}

impl Extent {
    pub(super) const EMPTY: Extent = Extent {
        low: Point::new(f64::INFINITY, f64::INFINITY),
        high: Point::new(f64::NEG_INFINITY, f64::NEG_INFINITY),
    };

    pub fn of(points: impl IntoIterator<Item = Point>) -> Extent {
        points.into_iter().fold(Extent::EMPTY, |all, point| all.with(Extent::at(point)))
    }

    pub fn at(point: Point) -> Extent {
        Extent { low: point, high: point }
    }

    pub fn with(self, other: Extent) -> Extent {
        Extent {
            low: Point::new(self.low.x.min(other.low.x), self.low.y.min(other.low.y)),
            high: Point::new(self.high.x.max(other.high.x), self.high.y.max(other.high.y)),
        }
    }

    pub fn grown(self, x: f64, y: f64) -> Extent {
        Extent { low: self.low - Point::new(x, y), high: self.high + Point::new(x, y) }
    }

    pub fn is_empty(self) -> bool {
        self.low.x > self.high.x
    }

    pub fn centre(self) -> Point {
        if self.is_empty() { Point::ZERO } else { (self.low + self.high) * 0.5 }
    }

    pub fn sides(self) -> Point {
        if self.is_empty() { Point::ZERO } else { self.high - self.low }
    }

    /// The longer side.
    pub fn size(self) -> f64 {
        self.sides().magnitude()
    }

    pub fn corners(self) -> [Point; 4] {
        let Extent { low, high } = self;
        [low, Point::new(high.x, low.y), high, Point::new(low.x, high.y)]
    }

    pub fn meets(self, other: Extent) -> bool {
        let (ahead, behind) = (other.low - self.high, self.low - other.high);
        ahead.x <= 0.0 && ahead.y <= 0.0 && behind.x <= 0.0 && behind.y <= 0.0
    }

    pub fn holds(self, point: Point) -> bool {
        self.meets(Extent::at(point))
    }

    /// The nearest point of the box.
    pub fn clamp(self, point: Point) -> Point {
        let Extent { low, high } = self;
        Point::new(point.x.max(low.x).min(high.x), point.y.max(low.y).min(high.y))
    }

    /// The points at which a segment crosses the lines of the box's sides, in order, then its end.
    pub fn cuts(self, from: Point, to: Point) -> impl Iterator<Item = Point> {
        let along = to - from;
        let (low, high) = (self.low - from, self.high - from);
        let mut shares = [low.x / along.x, high.x / along.x, low.y / along.y, high.y / along.y];
        shares.sort_unstable_by(f64::total_cmp);
        let within = shares.into_iter().filter(|&share| share > 0.0 && share < 1.0);
        within.map(move |share| from + along * share).chain([to])
    }
}

/// The narrowest view, as a share of the coordinates in it: a pixel is then some ten doubles wide.
const FINEST_SPAN: f64 = 1e-12;
/// The pixels left free round the bodies.
pub(super) const PADDING: f64 = 26.0;

/// A panel's pixels run right and down from its corner; the scene's y runs up.
#[derive(Clone, Copy)]
pub(super) struct View {
    pub centre: Point,
    /// Pixels for each unit of length.
    pub scale: f64,
    pub sides: Point,
    pub is_inset: bool,
    /// The pixels round the panel that are drawn too, since they will be moved into it.
    pub beyond: f64,
}

impl View {
    /// The closest view of all of `extent`.
    pub fn fitting(extent: Extent, sides: Point) -> View {
        let centre = extent.centre();
        let least = match extent.size() {
            0.0 => (centre.magnitude() * 1e-6).max(1.0),
            _ => centre.magnitude() * FINEST_SPAN,
        };
        let scale = |pixels: f64, length: f64| (pixels - 2.0 * PADDING) / length.max(least);
        let scale = scale(sides.x, extent.sides().x).min(scale(sides.y, extent.sides().y));
        View { centre, scale, sides, is_inset: false, beyond: 0.0 }
    }

    /// A square view of about `span` round a point of this one.
    pub fn magnified(self, centre: Point, span: f64, side: f64) -> View {
        let least = (self.centre.magnitude() + self.span()) * FINEST_SPAN;
        View {
            centre,
            scale: side / span.max(least),
            sides: Point::new(side, side),
            is_inset: true,
            beyond: 0.0,
        }
    }

    /// The width, in the scene's unit.
    pub fn span(self) -> f64 {
        self.sides.x / self.scale
    }

    pub fn pixel(self, point: Point) -> Point {
        let offset = (point - self.centre) * self.scale;
        Point::new(offset.x, -offset.y) + self.sides * 0.5
    }

    pub fn point(self, pixel: Point) -> Point {
        let offset = (pixel - self.sides * 0.5) * self.scale.recip();
        self.centre + Point::new(offset.x, -offset.y)
    }

    pub fn pixels(self, extent: Extent) -> Extent {
        if extent.is_empty() {
            return extent;
        }
        Extent::of([extent.low, extent.high].map(|corner| self.pixel(corner)))
    }

    /// The panel, and `beyond` pixels round it.
    pub fn panel(self, beyond: f64) -> Extent {
        Extent { low: Point::ZERO, high: self.sides }.grown(beyond, beyond)
    }

    /// The part of a line between two pixels that is in the panel.
    pub fn seen_part(self, [from, to]: [Point; 2]) -> Option<[Point; 2]> {
        let points = [from].into_iter().chain(self.panel(0.0).cuts(from, to));
        let mut seen = points.filter(|&at| self.panel(1e-3).holds(at));
        seen.next().map(|first| [first, seen.last().unwrap_or(first)])
    }
}
