//! Sine and cosine that give the same bits for a double and for a vector lane.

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
}
