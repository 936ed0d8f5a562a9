//! Sine and cosine that give the same bits for a double and for a vector lane.

use super::Points;
use super::simd::{LANES, Lanes, Real, Simd, set_bits};

/// Up to here a count of quarter turns fits 20 bits, so its products with the first two parts of
/// π/2 are exact (Cody and Waite's reduction).
const REDUCIBLE: f64 = 1e6;
const HALF_PI: [f64; 3] =
    [1.570_796_326_734_125_6, 6.077_100_506_303_966e-11, 2.022_266_248_795_950_6e-21];

/// Adding and subtracting this rounds to the nearest whole number.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// Taylor coefficients ±1/n! for n = first, first + 2, …; the first left out is below 1e-19.
const fn taylor(first: u32) -> [f64; 8] {
    let mut coefficients = [0.0; 8];
    let (mut factorial, mut n) = (1.0, 1);
    while n < first + 15 {
        factorial *= n as f64;
        if n >= first && (n - first).is_multiple_of(2) {
            let sign = if (n / 2) % 2 == 0 { 1.0 } else { -1.0 };
            coefficients[((n - first) / 2) as usize] = sign / factorial;
        }
        n += 1;
    }
    coefficients
}

const SINE: [f64; 8] = taylor(3);
const COSINE: [f64; 8] = taylor(4);

/// The sine and cosine of any finite angle, each within 3e-16. Those of 0 are exact.
#[inline(always)]
pub(crate) fn sin_cos(angle: f64) -> (f64, f64) {
    if angle.abs() > REDUCIBLE { libm::sincos(angle) } else { reduced_sin_cos(angle) }
}

/// [`sin_cos`] of each lane.
#[inline(always)]
pub(crate) fn sin_cos_lanes<S: Simd>(simd: S, angles: S::Lanes) -> (S::Lanes, S::Lanes) {
    let (sin, cos) = reduced_sin_cos(angles);
    let huge = angles.abs().above(simd.splat(REDUCIBLE));
    if huge == 0 {
        return (sin, cos);
    }
    let (angles, mut sin, mut cos) = (angles.row(), sin.row(), cos.row());
    for lane in set_bits(huge) {
        (sin[lane % LANES], cos[lane % LANES]) = libm::sincos(angles[lane % LANES]);
    }
    (simd.load(&sin), simd.load(&cos))
}

/// The most by which [`rough_direction`] is off, as a vector.
pub(crate) const DIRECTION_ERROR: f64 = 1.0 / (1 << 20) as f64;

/// Half of each angle, within a quarter turn of 0, where the series need no quadrants.
#[inline(always)]
pub(crate) fn rough_half_angle<S: Simd>(simd: S, angles: S::Lanes) -> S::Singles {
    let turns = angles * simd.splat(1.0 / std::f64::consts::TAU);
    simd.narrow((turns - nearest_whole(turns)) * simd.splat(std::f64::consts::PI))
}

/// The unit vector at each angle, given its [`rough_half_angle`]. The error is [`DIRECTION_ERROR`], and
/// 2⁻⁵⁰ of the angle.
#[inline(always)]
pub(crate) fn rough_direction<F: Lanes>(half: F) -> Points<F> {
    let (square, one) = (half * half, half.like(1.0));
    let (mut odd, mut even) = (half.like(SINE[4]), half.like(COSINE[4]));
    for term in (0..4).rev() {
        odd = odd.rough_mul_add(square, half.like(SINE[term]));
        even = even.rough_mul_add(square, half.like(COSINE[term]));
    }
    let sin = (odd * square).rough_mul_add(half, half);
    let cos = even.rough_mul_add(square, half.like(-0.5)).rough_mul_add(square, one);
    Points { x: (cos - sin) * (cos + sin), y: (sin + sin) * cos }
}

#[inline(always)]
fn reduced_sin_cos<R: Real>(angle: R) -> (R, R) {
    let (zero, half, one) = (angle.like(0.0), angle.like(0.5), angle.like(1.0));
    let quarters = nearest_whole(angle * angle.like(std::f64::consts::FRAC_2_PI));
    let x = angle
        - quarters * angle.like(HALF_PI[0])
        - quarters * angle.like(HALF_PI[1])
        - quarters * angle.like(HALF_PI[2]);
    let square = x * x;
    let sin = x + x * square * polynomial(square, &SINE);
    let cos = one - (half * square - square * square * polynomial(square, &COSINE));

    // The quadrant is one of −2, −1, 0, 1 and 2; `odd` is its sine and `even` its cosine.
    let quadrant = quarters - angle.like(4.0) * nearest_whole(quarters * angle.like(0.25));
    let even = one - quadrant.abs();
    let odd = even.abs().if_below(half, quadrant, zero);
    (sin * even + cos * odd, cos * even - sin * odd)
}

#[inline(always)]
fn nearest_whole<R: Real>(value: R) -> R {
    (value + value.like(ROUNDER)) - value.like(ROUNDER)
}

/// Estrin's scheme, whose short chains of dependence suit a handful of angles.
#[inline(always)]
fn polynomial<R: Real>(x: R, c: &[f64; 8]) -> R {
    let square = x * x;
    let low = (x.like(c[0]) + x * x.like(c[1])) + square * (x.like(c[2]) + x * x.like(c[3]));
    let high = (x.like(c[4]) + x * x.like(c[5])) + square * (x.like(c[6]) + x * x.like(c[7]));
    low + square * square * high
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::simd::{Backend, dispatch};
    use crate::geometry::{Point, PointRows};

    #[test]
    fn agrees_with_the_standard_library() {
        for step in -200_000..200_000 {
            for scale in [1e-9, 1e-4, 0.013, std::f64::consts::FRAC_PI_4, 4.99, 1e20] {
                let angle = f64::from(step) * scale;
                let ((sin, cos), (true_sin, true_cos)) = (sin_cos(angle), angle.sin_cos());
                assert!((sin - true_sin).abs().max((cos - true_cos).abs()) < 2.3e-16, "{angle}");
            }
        }
        assert_eq!(sin_cos(0.0), (0.0, 1.0));
    }

    #[test]
    fn rough_directions_keep_their_bound() {
        for backend in [Backend::Portable, Backend::best()] {
            for step in -100_000..100_000 {
                let scales = [1e-9, 3.2e-5, 6.3e-5, 0.013, std::f64::consts::PI, 4.99, 1e5, 1e9];
                let angles = scales.map(|scale| f64::from(step) * scale);
                let found = dispatch!(backend, |simd| {
                    PointRows::of(rough_direction(rough_half_angle(simd, simd.load(&angles))))
                });
                for (lane, angle) in angles.into_iter().enumerate() {
                    let error = (found.get(lane) - Point::new(angle.cos(), angle.sin())).length();
                    assert!(error < DIRECTION_ERROR + angle.abs() * 0.5f64.powi(50), "{angle}");
                }
            }
        }
    }
}
