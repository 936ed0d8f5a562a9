//! Plain arrays, which the compiler maps to SSE2, NEON or scalar code.

use super::{LANES, Lanes, Real, Row, Simd, operators};
use crate::geometry::{larger, smaller};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Portable;

#[derive(Clone, Copy)]
pub(crate) struct Array(Row);

macro_rules! each {
    ($lane:ident => $value:expr) => {{
        let mut row = [0.0; LANES];
        let mut $lane = 0;
        while $lane < LANES {
            row[$lane] = $value;
            $lane += 1;
        }
        Array(row)
    }};
}

macro_rules! zip {
    ($operation:expr, $a:expr, $b:expr) => {
        each!(lane => $operation($a.0[lane], $b.0[lane]))
    };
}

operators!(Array, f64::add, f64::sub, f64::mul, f64::div);

impl Simd for Portable {
    type Lanes = Array;

    #[inline(always)]
    fn splat(self, value: f64) -> Array {
        Array([value; LANES])
    }

    #[inline(always)]
    fn load(self, row: &Row) -> Array {
        Array(*row)
    }

    #[inline]
    fn enter<R>(self, body: impl FnOnce() -> R) -> R {
        body()
    }
}

impl Real for Array {
    #[inline(always)]
    fn like(self, value: f64) -> Self {
        Portable.splat(value)
    }

    #[inline(always)]
    fn abs(self) -> Self {
        each!(lane => self.0[lane].abs())
    }

    #[inline(always)]
    fn if_below(self, limit: Self, then: Self, otherwise: Self) -> Self {
        each!(lane => self.0[lane].if_below(limit.0[lane], then.0[lane], otherwise.0[lane]))
    }
}

impl Lanes for Array {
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
        let mut mask = 0;
        for lane in 0..LANES {
            mask |= u8::from(self.0[lane] > other.0[lane]) << lane;
        }
        mask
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
        self.0
    }

    #[inline(always)]
    fn least(self) -> f64 {
        let [a, b, c, d, e, f, g, h] = self.0;
        let (even, odd) =
            (smaller(smaller(a, e), smaller(c, g)), smaller(smaller(b, f), smaller(d, h)));
        smaller(even, odd)
    }
}
