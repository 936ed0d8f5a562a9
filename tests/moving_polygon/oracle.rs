//! Exact answers at one instant, in rationals whose denominators are powers of two.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};

use gpci::Point;
use num_bigint::BigInt;
use num_traits::Float;

/// `digits * 2^power`.
#[derive(Clone, Debug)]
pub struct Exact {
    digits: BigInt,
    power: i32,
}

pub fn exact(value: f64) -> Exact {
    let (digits, power, sign) = value.integer_decode();
    let power = if value == 0.0 { 0 } else { power.into() };
    Exact { digits: BigInt::from(digits) * sign, power }
}

impl Exact {
    fn aligned(&self, other: &Exact) -> (BigInt, BigInt, i32) {
        let power = self.power.min(other.power);
        (&self.digits << (self.power - power), &other.digits << (other.power - power), power)
    }

    pub fn sign(&self) -> Ordering {
        self.digits.cmp(&BigInt::ZERO)
    }
}

impl Add for &Exact {
    type Output = Exact;
    fn add(self, other: &Exact) -> Exact {
        let (a, b, power) = self.aligned(other);
        Exact { digits: a + b, power }
    }
}

impl Sub for &Exact {
    type Output = Exact;
    fn sub(self, other: &Exact) -> Exact {
        let (a, b, power) = self.aligned(other);
        Exact { digits: a - b, power }
    }
}

impl Mul for &Exact {
    type Output = Exact;
    fn mul(self, other: &Exact) -> Exact {
        Exact { digits: &self.digits * &other.digits, power: self.power + other.power }
    }
}

pub fn square(value: f64) -> Exact {
    &exact(value) * &exact(value)
}

pub fn advanced(start: f64, speed: f64, time: f64) -> Exact {
    &exact(start) + &(&exact(speed) * &exact(time))
}

pub struct Vector(Exact, Exact);

impl Vector {
    pub fn at(start: Point, velocity: Point, time: f64) -> Vector {
        Vector(advanced(start.x, velocity.x, time), advanced(start.y, velocity.y, time))
    }

    pub fn of(point: Point) -> Vector {
        Vector(exact(point.x), exact(point.y))
    }

    fn minus(&self, other: &Vector) -> Vector {
        Vector(&self.0 - &other.0, &self.1 - &other.1)
    }

    fn dot(&self, other: &Vector) -> Exact {
        &(&self.0 * &other.0) + &(&self.1 * &other.1)
    }

    fn cross(&self, other: &Vector) -> Exact {
        &(&self.0 * &other.1) - &(&self.1 * &other.0)
    }
}

/// Whether the square of the distance from `point` to the segment is at most `limit`.
pub fn near_segment(a: &Vector, b: &Vector, point: &Vector, limit: &Exact) -> bool {
    let (a, b) = (a.minus(point), b.minus(point));
    let along = b.minus(&a);
    if [&a, &b].iter().any(|end| (&end.dot(end) - limit).sign().is_le()) {
        return true;
    }
    let area = a.cross(&b);
    a.dot(&along).sign().is_lt()
        && b.dot(&along).sign().is_gt()
        && (&(&area * &area) - &(limit * &along.dot(&along))).sign().is_le()
}

pub fn near_segments(ends: [Point; 4], distance: f64) -> bool {
    let [a, b, c, d] = &ends.map(Vector::of);
    let splits = |a: &Vector, b: &Vector, c: &Vector, d: &Vector| {
        (&b.minus(a).cross(&c.minus(a)) * &b.minus(a).cross(&d.minus(a))).sign().is_lt()
    };
    let pairs = [(a, b, c), (a, b, d), (c, d, a), (c, d, b)];
    (splits(a, b, c, d) && splits(c, d, a, b))
        || pairs.iter().any(|(a, b, point)| near_segment(a, b, point, &square(distance)))
}

fn edges(ring: &[Vector]) -> impl Iterator<Item = (&Vector, &Vector)> {
    ring.iter().zip(ring.iter().cycle().skip(1))
}

pub fn near_outline(ring: &[Vector], point: &Vector, limit: &Exact) -> bool {
    edges(ring).any(|(a, b)| near_segment(a, b, point, limit))
}

/// For a point off the outline, by the crossings of an upward ray.
pub fn winds_round(ring: &[Vector], point: &Vector) -> bool {
    let crossings = edges(ring).map(|(a, b)| {
        let (a, b) = (a.minus(point), b.minus(point));
        match (a.0.sign().is_lt(), b.0.sign().is_lt(), a.cross(&b).sign()) {
            (false, true, Ordering::Greater) => 1,
            (true, false, Ordering::Less) => -1,
            _ => 0,
        }
    });
    crossings.sum::<i32>() != 0
}
