//! A line or an arc of at most half a turn, in a form that stays accurate as the arc straightens.
//!
//! A centre and a radius lose all their digits on a nearly straight arc. So a curve is held by its
//! middle, its tangent there and its curvature, and a line is just the curve of curvature 0.

use crate::Point;
use crate::geometry::{larger, smaller};

#[derive(Clone, Copy, Debug)]
pub(super) struct Curve {
    pub start: Point,
    pub end: Point,
    pub middle: Point,
    /// The unit tangent at the middle, which is the direction of the chord.
    pub tangent: Point,
    /// Positive for a turn to the left.
    pub curvature: f64,
    pub bulge: f64,
    pub chord: f64,
}

/// The function `value + gradient·q − bend·|q|²/2` of the step q from a curve's middle. Any line
/// or circle is where such a function is 0.
#[derive(Clone, Copy)]
pub(super) struct Field {
    pub value: f64,
    pub gradient: Point,
    pub bend: f64,
}

impl Curve {
    #[inline(always)]
    pub fn new(start: Point, end: Point, bulge: f64) -> Curve {
        let along = end - start;
        let chord = along.length();
        let middle = (start + end) * 0.5;
        let line = |tangent| Curve { start, end, middle, tangent, curvature: 0., bulge: 0., chord };
        if chord == 0.0 {
            return line(Point::new(1.0, 0.0));
        }
        let line = line(Point::new(along.x / chord, along.y / chord));
        if bulge == 0.0 {
            return line;
        }
        let curvature = 4.0 * bulge / (chord * (1.0 + bulge * bulge));
        Curve { middle: middle - along.perp() * (0.5 * bulge), curvature, bulge, ..line }
    }

    #[inline(always)]
    pub fn is_line(&self) -> bool {
        self.bulge == 0.0
    }

    /// How far the middle is from the chord.
    #[inline(always)]
    pub fn sagitta(&self) -> f64 {
        0.5 * self.bulge.abs() * self.chord
    }

    /// The unit tangents at the start and at the end.
    #[inline(always)]
    pub fn end_tangents(&self) -> [Point; 2] {
        if self.is_line() {
            return [self.tangent; 2];
        }
        let square = self.bulge * self.bulge;
        let along = self.tangent * ((1.0 - square) / (1.0 + square));
        let across = self.tangent.perp() * (2.0 * self.bulge / (1.0 + square));
        [along - across, along + across]
    }

    /// The unit tangent at a point of the curve.
    #[inline(always)]
    pub fn tangent_at(&self, point: Point) -> Point {
        self.tangent + (point - self.middle).perp() * self.curvature
    }

    /// The parameter of the end. That of the start is its negative.
    #[inline(always)]
    pub fn last_parameter(&self) -> f64 {
        0.5 * self.chord * (1.0 + self.bulge * self.bulge)
    }

    /// The point whose parameter is 2 tan(φ / 2) / curvature, φ being the turn from the middle.
    /// On a line, that is the distance from the middle.
    #[inline(always)]
    pub fn at(&self, parameter: f64) -> Point {
        if self.is_line() {
            return self.middle + self.tangent * parameter;
        }
        let slope = 0.5 * self.curvature * parameter;
        let step = self.tangent + self.tangent.perp() * slope;
        self.middle + step * (parameter / (1.0 + slope * slope))
    }

    /// 0 on the whole line or circle, and close to it the distance to the left.
    #[inline(always)]
    pub fn level(&self, point: Point) -> f64 {
        let step = point - self.middle;
        self.tangent.cross(step) - 0.5 * self.curvature * step.dot(step)
    }

    /// The field that is 0 at `shift` to the left of this curve, as seen from `other`.
    #[inline(always)]
    pub fn field(&self, shift: f64, other: &Curve) -> Field {
        Field {
            value: self.level(other.middle) - shift * (1.0 - 0.5 * self.curvature * shift),
            gradient: self.tangent_at(other.middle).perp(),
            bend: self.curvature,
        }
    }

    /// The parameters at which `field` is 0. One that does not exist is NaN or infinite.
    #[inline(always)]
    pub fn roots(&self, field: Field) -> [f64; 2] {
        let bend = self.curvature;
        let across = self.tangent.cross(field.gradient);
        let square = 0.5 * (bend * (0.5 * bend * field.value + across) - field.bend);
        let linear = self.tangent.dot(field.gradient);
        let root = (linear * linear - 4.0 * square * field.value).sqrt();
        let stable = -0.5 * (linear + root.copysign(linear));
        [field.value / stable, stable / square]
    }

    /// The bulge of the part between two points of the curve, which are in its own order.
    #[inline]
    pub fn bulge_between(&self, from: Point, to: Point) -> f64 {
        if self.is_line() || (from == self.start && to == self.end) {
            return self.bulge;
        }
        let chord = (to - from).length();
        let sine = (0.5 * self.curvature * chord).clamp(-1.0, 1.0);
        let cosine = if sine.abs() < 0.7 {
            (1.0 - sine * sine).sqrt()
        } else {
            self.tangent_at(from).dot(to - from).abs() / chord
        };
        sine / (1.0 + cosine)
    }

    #[inline(always)]
    pub fn distance(&self, point: Point) -> f64 {
        let ([first, last], from_start, from_end) =
            (self.end_tangents(), point - self.start, point - self.end);
        if from_start.dot(first) <= 0.0 || from_end.dot(last) >= 0.0 {
            return smaller(from_start.dot(from_start), from_end.dot(from_end)).sqrt();
        }
        if self.is_line() {
            return self.level(point).abs();
        }
        2.0 * self.level(point).abs() / (1.0 + self.tangent_at(point).length())
    }

    /// The signed area between the chord and the arc.
    pub fn area_past_chord(&self) -> f64 {
        let bulge = self.bulge;
        if bulge.abs() < 1e-3 {
            return self.chord * self.chord * bulge * (1.0 + 0.2 * bulge * bulge) / 3.0;
        }
        let square = bulge * bulge;
        let half_sine = 2.0 * bulge * (1.0 - square) / ((1.0 + square) * (1.0 + square));
        (2.0 * libm::atan(bulge) - half_sine) / (self.curvature * self.curvature)
    }

    /// For a curve that runs towards +x: its y at `x`, and the cosine of its slope there.
    #[inline(always)]
    pub fn height(&self, x: f64) -> (f64, f64) {
        let (step, Point { x: cosine, y: sine }) = (x - self.middle.x, self.tangent);
        let rise = step * (sine + 0.5 * self.curvature * step);
        let there = if self.is_line() {
            cosine
        } else {
            larger(cosine * cosine - 2.0 * self.curvature * rise, 0.0).sqrt()
        };
        if x <= self.start.x {
            (self.start.y, there)
        } else if x >= self.end.x {
            (self.end.y, there)
        } else {
            (self.middle.y + 2.0 * rise / (cosine + there), there)
        }
    }
}
