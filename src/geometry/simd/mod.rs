//! Eight doubles, or eight singles, at a time, on an instruction set chosen at run time.
//!
//! But for the two that are called rough, every operation is one that IEEE 754 defines to the bit,
//! so a kernel gives the same bits on every instruction set.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
pub(crate) mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx2_singles;
#[cfg(target_arch = "x86_64")]
pub(crate) mod avx512;
mod choice;
pub(crate) mod portable;

use std::ops::{Add, Div, Mul, Sub};

pub use choice::InstructionSet;
pub(crate) use choice::{Backend, dispatch};

pub(crate) const LANES: usize = 8;

/// One value per lane, in memory.
pub(crate) type Row = [f64; LANES];

pub(crate) type SingleRow = [f32; LANES];

/// Proof that an instruction set is present, and the way to make its vectors.
pub(crate) trait Simd: Copy {
    type Lanes: Lanes;
    type Singles: Singles;

    fn splat(self, value: f64) -> Self::Lanes;

    fn load(self, row: &Row) -> Self::Lanes;

    fn splat_single(self, value: f32) -> Self::Singles;

    fn load_singles(self, row: &SingleRow) -> Self::Singles;

    /// Each lane, rounded to the nearest single.
    fn narrow(self, lanes: Self::Lanes) -> Self::Singles;

    /// Runs `body` in a function compiled for this instruction set. Call it through [`kernel`].
    fn enter<R>(self, body: impl FnOnce() -> R) -> R;
}

/// Arithmetic that is written once for a double and for a vector of them.
pub(crate) trait Real:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    /// `value` in the form of `self`.
    fn like(self, value: f64) -> Self;

    fn abs(self) -> Self;

    /// `then` where `self < limit`, and `otherwise` elsewhere.
    fn if_below(self, limit: Self, then: Self, otherwise: Self) -> Self;
}

/// Eight numbers in registers. A comparison gives one bit per lane.
pub(crate) trait Lanes: Real {
    fn sqrt(self) -> Self;

    /// `other` where either is NaN.
    fn min(self, other: Self) -> Self;

    /// `other` where either is NaN.
    fn max(self, other: Self) -> Self;

    fn above(self, other: Self) -> u8;

    /// `self` in the lanes of `mask`, and `otherwise` in the rest.
    fn in_lanes(self, mask: u8, otherwise: Self) -> Self;

    /// `self × factor + term` and `term − self × factor`, fused where the processor can. They round
    /// differently from set to set, so they may only cull, and by bounds that have slack.
    fn rough_mul_add(self, factor: Self, term: Self) -> Self;

    fn rough_neg_mul_add(self, factor: Self, term: Self) -> Self;

    fn row(self) -> Row;

    /// The lanes in memory, in their own precision.
    type Stored;

    fn stored(self) -> Self::Stored;

    /// One stored lane in every lane, in the form of `self`.
    fn spread(self, stored: &Self::Stored, lane: usize) -> Self;

    /// The smallest lane. No lane may be NaN.
    fn least(self) -> f64;

    /// The largest lane. No lane may be NaN.
    #[inline(always)]
    fn greatest(self) -> f64 {
        -(self * self.like(-1.0)).least()
    }

    /// The complement of [`Lanes::above`], so that a NaN is never culled.
    #[inline(always)]
    fn not_above(self, other: Self) -> u8 {
        !self.above(other)
    }
}

/// Eight singles. They only ever filter: what they cannot prove is left to doubles.
pub(crate) trait Singles: Lanes<Stored = SingleRow> {
    /// Lane `j` of vector `i` becomes lane `i` of vector `j`.
    fn transposed(vectors: [Self; LANES]) -> [Self; LANES];
}

impl Real for f64 {
    #[inline(always)]
    fn like(self, value: f64) -> f64 {
        value
    }

    #[inline(always)]
    fn abs(self) -> f64 {
        f64::abs(self)
    }

    #[inline(always)]
    fn if_below(self, limit: f64, then: f64, otherwise: f64) -> f64 {
        if self < limit { then } else { otherwise }
    }
}

/// Compiles a block for the instruction set of `$simd`. Vector operations are single instructions
/// only inside such a block or an `#[inline(always)]` function that it calls.
macro_rules! kernel {
    ($simd:expr, $body:expr) => {
        $crate::geometry::simd::Simd::enter(
            $simd,
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use kernel;

/// The mask of the first `count` lanes.
#[inline(always)]
pub(crate) fn first_lanes(count: usize) -> u8 {
    ((1u32 << count.min(LANES)) - 1) as u8
}

/// The positions of the set bits, lowest first.
#[inline(always)]
pub(crate) fn set_bits(mask: impl Into<u64>) -> SetBits {
    SetBits(mask.into())
}

pub(crate) struct SetBits(u64);

impl Iterator for SetBits {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        if self.0 == 0 {
            return None;
        }
        let position = self.0.trailing_zeros() as usize;
        self.0 &= self.0 - 1;
        Some(position)
    }
}

/// Implements the four arithmetic operators of a vector type through its `zip!` macro.
macro_rules! operators {
    ($lanes:ty, $add:expr, $sub:expr, $mul:expr, $div:expr) => {
        operators!(@one $lanes, Add, add, $add);
        operators!(@one $lanes, Sub, sub, $sub);
        operators!(@one $lanes, Mul, mul, $mul);
        operators!(@one $lanes, Div, div, $div);
    };
    (@one $lanes:ty, $operator:ident, $method:ident, $operation:expr) => {
        impl std::ops::$operator for $lanes {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                zip!($operation, self, other)
            }
        }
    };
}
use operators;
