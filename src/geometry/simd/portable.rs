//! Plain arrays, which the compiler maps to SSE2, NEON or scalar code.

use std::ops::{Add, Div, Mul, Sub};

use super::{LANES, Lanes, Real, Row, Simd, SingleRow, Singles, operators};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Portable;

#[derive(Clone, Copy, Default)]
pub(crate) struct Array<T>(pub [T; LANES]);

/// The array whose lanes have this value.
macro_rules! each {
    ($lane:ident => $value:expr) => {{
        let mut row = [0.0; LANES];
        let mut $lane = 0;
        while $lane < LANES {
            row[$lane] = $value;
            $lane += 1;
        }
        $crate::geometry::simd::portable::Array(row)
    }};
}
pub(crate) use each;

macro_rules! zip {
    ($operation:expr, $a:expr, $b:expr) => {
        each!(lane => $operation($a.0[lane], $b.0[lane]))
    };
}

impl Simd for Portable {
    type Lanes = Array<f64>;
    type Singles = Array<f32>;

    #[inline(always)]
    fn splat(self, value: f64) -> Array<f64> {
        Array([value; LANES])
    }

    #[inline(always)]
    fn load(self, row: &Row) -> Array<f64> {
        Array(*row)
    }

    #[inline(always)]
    fn splat_single(self, value: f32) -> Array<f32> {
        Array([value; LANES])
    }

    #[inline(always)]
    fn load_singles(self, row: &SingleRow) -> Array<f32> {
        Array(*row)
    }

    #[inline(always)]
    fn narrow(self, lanes: Array<f64>) -> Array<f32> {
        each!(lane => lanes.0[lane] as f32)
    }

    #[inline]
    fn enter<R>(self, body: impl FnOnce() -> R) -> R {
        body()
    }
}

#[inline(always)]
fn smaller<T: PartialOrd>(own: T, other: T) -> T {
    if own < other { own } else { other }
}

#[inline(always)]
fn larger<T: PartialOrd>(own: T, other: T) -> T {
    if own > other { own } else { other }
}

/// A bit for each negative lane. The compiler takes thirty instructions for what SSE2 does in two.
#[inline(always)]
fn signs(flags: [i32; LANES]) -> u8 {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::x86_64::{_mm_castsi128_ps, _mm_movemask_ps, _mm_setr_epi32};
        let [a, b, c, d, e, f, g, h] = flags;
        // SAFETY: every x86-64 processor has SSE2, and these touch no memory.
        unsafe {
            let low = _mm_movemask_ps(_mm_castsi128_ps(_mm_setr_epi32(a, b, c, d)));
            (low | _mm_movemask_ps(_mm_castsi128_ps(_mm_setr_epi32(e, f, g, h))) << 4) as u8
        }
    }
    #[cfg(not(target_arch = "x86_64"))]
    (0..LANES).fold(0, |mask, lane| mask | u8::from(flags[lane] < 0) << lane)
}

macro_rules! lanes_of {
    ($real:ty) => {
        operators!(Array<$real>, Add::add, Sub::sub, Mul::mul, Div::div);

        impl Real for Array<$real> {
            #[inline(always)]
            fn like(self, value: f64) -> Self {
                Array([value as $real; LANES])
            }

            #[inline(always)]
            fn abs(self) -> Self {
                each!(lane => self.0[lane].abs())
            }

            #[inline(always)]
            fn if_below(self, limit: Self, then: Self, otherwise: Self) -> Self {
                each!(lane => if self.0[lane] < limit.0[lane] { then.0[lane] } else { otherwise.0[lane] })
            }
        }

        impl Lanes for Array<$real> {
            #[inline(always)]
            fn sqrt(self) -> Self {
                each!(lane => self.0[lane].sqrt())
            }

            #[inline(always)]
            fn min(self, other: Self) -> Self {
                zip!(smaller, self, other)
            }

            #[inline(always)]
            fn max(self, other: Self) -> Self {
                zip!(larger, self, other)
            }

            #[inline(always)]
            fn above(self, other: Self) -> u8 {
                let mut flags = [0; LANES];
                for lane in 0..LANES {
                    flags[lane] = -i32::from(self.0[lane] > other.0[lane]);
                }
                signs(flags)
            }

            #[inline(always)]
            fn in_lanes(self, mask: u8, otherwise: Self) -> Self {
                each!(lane => if mask >> lane & 1 != 0 { self.0[lane] } else { otherwise.0[lane] })
            }

            #[inline(always)]
            fn rough_mul_add(self, factor: Self, term: Self) -> Self {
                self * factor + term
            }

            #[inline(always)]
            fn rough_neg_mul_add(self, factor: Self, term: Self) -> Self {
                term - self * factor
            }

            #[inline(always)]
            fn row(self) -> Row {
                self.0.map(f64::from)
            }

            type Stored = [$real; LANES];

            #[inline(always)]
            fn stored(self) -> [$real; LANES] {
                self.0
            }

            #[inline(always)]
            fn spread(self, stored: &[$real; LANES], lane: usize) -> Self {
                Array([stored[lane % LANES]; LANES])
            }

            #[inline(always)]
            fn least(self) -> f64 {
                let [a, b, c, d, e, f, g, h] = self.0;
                let (even, odd) =
                    (smaller(smaller(a, e), smaller(c, g)), smaller(smaller(b, f), smaller(d, h)));
                smaller(even, odd).into()
            }
        }
    };
}

lanes_of!(f64);
lanes_of!(f32);

impl Singles for Array<f32> {
    #[inline(always)]
    fn transposed(vectors: [Self; LANES]) -> [Self; LANES] {
        let mut columns = vectors;
        for (index, column) in columns.iter_mut().enumerate() {
            *column = each!(lane => vectors[lane].0[index]);
        }
        columns
    }
}
