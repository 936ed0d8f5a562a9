//! Maps of space: an entity's own plane, and the placing of a block.

use crate::Point;

pub type Vector = [f64; 3];

/// The images of the three axes and of the origin.
#[derive(Clone, Copy, Debug)]
pub struct Affine {
    pub axes: [Vector; 3],
    pub origin: Vector,
}

pub fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

pub fn length(vector: Vector) -> f64 {
    libm::hypot(libm::hypot(vector[0], vector[1]), vector[2])
}

/// The unit vector, or straight up if there is none.
pub fn direction(vector: Vector) -> Vector {
    let length = length(vector);
    if length > 0.0 { vector.map(|part| part / length) } else { [0.0, 0.0, 1.0] }
}

/// The unit vector at this angle, exact at whole quarter turns.
pub fn bearing(degrees: f64) -> Point {
    let degrees = degrees % 360.0;
    let quarters = (degrees / 90.0).round();
    let (sin, cos) = libm::sincos((degrees - 90.0 * quarters).to_radians());
    [(cos, sin), (-sin, cos), (-cos, -sin), (sin, -cos)][quarters.rem_euclid(4.0) as usize % 4]
        .into()
}

/// A product in which 0 outweighs NaN, so that a faulty height does no harm where it does not show.
fn times(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 { 0.0 } else { a * b }
}

impl Affine {
    pub(super) const IDENTITY: Affine = Affine::scaling([1.0; 3]);

    pub const fn scaling([x, y, z]: Vector) -> Affine {
        Affine { axes: [[x, 0.0, 0.0], [0.0, y, 0.0], [0.0, 0.0, z]], origin: [0.0; 3] }
    }

    pub fn shift(origin: Vector) -> Affine {
        Affine { origin, ..Affine::IDENTITY }
    }

    pub fn turn(degrees: f64) -> Affine {
        let Point { x, y } = bearing(degrees);
        Affine { axes: [[x, y, 0.0], [-y, x, 0.0], [0.0, 0.0, 1.0]], origin: [0.0; 3] }
    }

    /// The coordinate system of an entity with this extrusion direction, by the "arbitrary axis
    /// algorithm" of the DXF reference. Straight down makes a mirror image.
    pub fn plane(normal: Vector, elevation: f64) -> Affine {
        let z = direction(normal);
        let near_pole = z[0].abs() < 1.0 / 64.0 && z[1].abs() < 1.0 / 64.0;
        let x = direction(cross(if near_pole { [0.0, 1.0, 0.0] } else { [0.0, 0.0, 1.0] }, z));
        Affine {
            axes: [x, direction(cross(z, x)), z],
            origin: z.map(|part| times(part, elevation)),
        }
    }

    pub fn vector(&self, [x, y, z]: Vector) -> Vector {
        let [a, b, c] = self.axes;
        [0, 1, 2].map(|i| times(a[i], x) + times(b[i], y) + times(c[i], z))
    }

    pub fn point(&self, point: Vector) -> Vector {
        let turned = self.vector(point);
        [0, 1, 2].map(|i| turned[i] + self.origin[i])
    }

    /// Where a point is seen from above.
    pub fn project(&self, point: Vector) -> Point {
        let [x, y, _] = self.point(point);
        Point::new(x, y)
    }

    /// The map that applies `inner` first.
    pub fn after(&self, inner: &Affine) -> Affine {
        Affine { axes: inner.axes.map(|axis| self.vector(axis)), origin: self.point(inner.origin) }
    }

    /// If circles of the xy plane are seen as circles: 1, or −1 for a mirror image.
    pub fn handedness(&self) -> Option<f64> {
        let [x, y] = [0, 1].map(|i| Point::new(self.axes[i][0], self.axes[i][1]));
        let sign = x.cross(y).signum();
        let error = (Point::new(-x.y, x.x) * sign - y).length();
        (error < 1e-12 * x.length()).then_some(sign)
    }
}
