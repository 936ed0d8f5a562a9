//! Eight singles at a time, as plain arrays that the compiler maps to the instruction set in use.
//! Every operation is one that IEEE 754 defines to the bit.

use std::ops::{Add, Mul, Sub};

use crate::geometry::Point;
use crate::geometry::simd::{LANES, portable};

#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub(super) struct Floats(pub [f32; LANES]);

macro_rules! each {
    ($lane:ident => $value:expr) => {
        Floats(portable::each!($lane => $value).0)
    };
}

macro_rules! operator {
    ($name:ident, $method:ident, $sign:tt) => {
        impl $name for Floats {
            type Output = Floats;
            #[inline(always)]
            fn $method(self, other: Floats) -> Floats {
                each!(lane => self.0[lane] $sign other.0[lane])
            }
        }

        impl $name<f32> for Floats {
            type Output = Floats;
            #[inline(always)]
            fn $method(self, other: f32) -> Floats {
                each!(lane => self.0[lane] $sign other)
            }
        }
    };
}

operator!(Add, add, +);
operator!(Sub, sub, -);
operator!(Mul, mul, *);

impl Floats {
    #[inline(always)]
    pub fn splat(value: f32) -> Floats {
        Floats([value; LANES])
    }

    /// The first eight.
    #[inline(always)]
    pub fn load(values: &[f32]) -> Floats {
        let values = &values[..LANES];
        each!(lane => values[lane])
    }

    #[inline(always)]
    pub fn least(self) -> f32 {
        self.0.into_iter().fold(f32::INFINITY, |least, own| if own < least { own } else { least })
    }

    #[inline(always)]
    pub fn greatest(self) -> f32 {
        -(self * -1.0).least()
    }

    /// From `first` in the first lane to `first + change` in the last.
    #[inline(always)]
    pub fn ramp(first: f64, change: f64) -> Floats {
        each!(lane => lane as f32 / (LANES - 1) as f32) * change as f32 + first as f32
    }

    #[inline(always)]
    pub fn min(self, other: Floats) -> Floats {
        each!(lane => if self.0[lane] < other.0[lane] { self.0[lane] } else { other.0[lane] })
    }

    #[inline(always)]
    pub fn max(self, other: Floats) -> Floats {
        each!(lane => if self.0[lane] > other.0[lane] { self.0[lane] } else { other.0[lane] })
    }

    /// 0 where `test` is negative.
    #[inline(always)]
    pub fn unless_negative(self, test: Floats) -> Floats {
        each!(lane => if test.0[lane] < 0.0 { 0.0 } else { self.0[lane] })
    }

    /// One bit for each lane whose sign is negative.
    #[inline(always)]
    pub fn signs(self) -> u8 {
        let mut mask = 0;
        for lane in 0..LANES {
            mask |= (self.0[lane].to_bits() >> 31) << lane;
        }
        mask as u8
    }

    /// The unit vectors at angles of a few turns at most, to about 3e-7.
    #[inline(always)]
    pub fn directions(self) -> Vectors {
        const ROUNDER: f32 = 1.5 * (1 << 23) as f32;
        let halves = (self * std::f32::consts::FRAC_1_PI + ROUNDER) - ROUNDER;
        let x = self - halves * 3.140625 - halves * 9.676_536e-4;
        let odd = halves - ((halves * 0.5 + ROUNDER) - ROUNDER) * 2.0;
        let sign = odd * odd * -2.0 + 1.0;
        // Taylor's series, to the eleventh and twelfth powers.
        let (x2, x4) = (x * x, x * x * (x * x));
        let sin = (x2 * (-1.0 / 6.0) + 1.0)
            + x4 * ((x2 * (-1.0 / 5040.0) + 1.0 / 120.0)
                + x4 * (x2 * (-1.0 / 39916800.0) + 1.0 / 362880.0));
        let cos = (x2 * -0.5 + 1.0)
            + x4 * ((x2 * (-1.0 / 720.0) + 1.0 / 24.0)
                + x4 * ((x2 * (-1.0 / 3628800.0) + 1.0 / 40320.0) + x4 * (1.0 / 479001600.0)));
        Vectors { x: cos * sign, y: sin * (x * sign) }
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Vectors {
    pub x: Floats,
    pub y: Floats,
}

/// A vector in singles.
pub(super) type Single = [f32; 2];

pub(super) fn single(point: Point) -> Single {
    [point.x as f32, point.y as f32]
}

impl Vectors {
    #[inline(always)]
    pub fn splat([x, y]: Single) -> Vectors {
        Vectors { x: Floats::splat(x), y: Floats::splat(y) }
    }

    #[inline(always)]
    pub fn plus(self, other: Vectors) -> Vectors {
        Vectors { x: self.x + other.x, y: self.y + other.y }
    }

    #[inline(always)]
    pub fn minus(self, other: Vectors) -> Vectors {
        Vectors { x: self.x - other.x, y: self.y - other.y }
    }

    #[inline(always)]
    pub fn times(self, factor: Floats) -> Vectors {
        Vectors { x: self.x * factor, y: self.y * factor }
    }

    /// `other`, turned by the angles of these unit vectors.
    #[inline(always)]
    pub fn turn(self, other: Vectors) -> Vectors {
        Vectors { x: self.x * other.x - self.y * other.y, y: self.y * other.x + self.x * other.y }
    }

    #[inline(always)]
    pub fn turn_back(self, other: Vectors) -> Vectors {
        Vectors { x: self.x * other.x + self.y * other.y, y: self.x * other.y - self.y * other.x }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn directions_agree_with_the_standard_library() {
        for step in -2000..2000 {
            let angles = Floats::ramp(f64::from(step) * 0.004, 0.0037);
            let Vectors { x, y } = angles.directions();
            for lane in 0..LANES {
                let (sin, cos) = f64::from(angles.0[lane]).sin_cos();
                let errors = [f64::from(x.0[lane]) - cos, f64::from(y.0[lane]) - sin];
                assert!(errors.iter().all(|error| error.abs() < 4e-7), "{step}: {errors:?}");
            }
        }
    }
}
