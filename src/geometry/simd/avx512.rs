//! One AVX-512 register per vector.
//!
//! An [`Avx512`] is made only by [`Avx512::detect`], and a [`Zmm`] only from one of those, so
//! holding either proves that the processor has the instructions.

use std::arch::x86_64::*;

use super::avx2_singles::Ymm;
use super::{LANES, Lanes, Real, Row, Simd, SingleRow, operators};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx512(());

#[derive(Clone, Copy)]
pub(crate) struct Zmm(__m512d);

impl Avx512 {
    pub fn detect() -> Option<Self> {
        let present = super::avx2::Avx2::detect().is_some()
            && is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vl");
        present.then_some(Avx512(()))
    }
}

macro_rules! avx512 {
    ($instructions:expr) => {
        // SAFETY: the receiver proves that the instructions exist (see the module's comment), and
        // the only memory they touch is a whole row.
        unsafe { $instructions }
    };
}

macro_rules! zip {
    ($operation:expr, $a:expr, $b:expr) => {
        Zmm(avx512!($operation($a.0, $b.0)))
    };
}

operators!(Zmm, _mm512_add_pd, _mm512_sub_pd, _mm512_mul_pd, _mm512_div_pd);

impl Simd for Avx512 {
    type Lanes = Zmm;
    type Singles = Ymm;

    #[inline(always)]
    fn splat(self, value: f64) -> Zmm {
        Zmm(avx512!(_mm512_set1_pd(value)))
    }

    #[inline(always)]
    fn load(self, row: &Row) -> Zmm {
        Zmm(avx512!(_mm512_loadu_pd(row.as_ptr())))
    }

    #[inline(always)]
    fn splat_single(self, value: f32) -> Ymm {
        avx512!(Ymm::new(_mm256_set1_ps(value)))
    }

    #[inline(always)]
    fn load_singles(self, row: &SingleRow) -> Ymm {
        avx512!(Ymm::new(_mm256_loadu_ps(row.as_ptr())))
    }

    #[inline(always)]
    fn narrow(self, lanes: Self::Lanes) -> Ymm {
        avx512!(Ymm::new(_mm512_cvtpd_ps(lanes.0)))
    }

    #[inline(always)]
    fn enter<R>(self, body: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx512f,avx512dq,avx512vl,avx2,fma,bmi1,bmi2,popcnt")]
        #[inline]
        fn compiled<R>(body: impl FnOnce() -> R) -> R {
            body()
        }
        avx512!(compiled(body))
    }
}

impl Real for Zmm {
    #[inline(always)]
    fn like(self, value: f64) -> Self {
        Avx512(()).splat(value)
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Zmm(avx512!(_mm512_abs_pd(self.0)))
    }

    #[inline(always)]
    fn if_below(self, limit: Self, then: Self, otherwise: Self) -> Self {
        Zmm(avx512!(_mm512_mask_blend_pd(limit.above(self), otherwise.0, then.0)))
    }
}

impl Lanes for Zmm {
    #[inline(always)]
    fn sqrt(self) -> Self {
        Zmm(avx512!(_mm512_sqrt_pd(self.0)))
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        zip!(_mm512_min_pd, self, other)
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        zip!(_mm512_max_pd, self, other)
    }

    #[inline(always)]
    fn above(self, other: Self) -> u8 {
        avx512!(_mm512_cmp_pd_mask::<_CMP_GT_OQ>(self.0, other.0))
    }

    #[inline(always)]
    fn in_lanes(self, mask: u8, otherwise: Self) -> Self {
        Zmm(avx512!(_mm512_mask_blend_pd(mask, otherwise.0, self.0)))
    }

    #[inline(always)]
    fn rough_mul_add(self, factor: Self, term: Self) -> Self {
        Zmm(avx512!(_mm512_fmadd_pd(self.0, factor.0, term.0)))
    }

    #[inline(always)]
    fn rough_neg_mul_add(self, factor: Self, term: Self) -> Self {
        Zmm(avx512!(_mm512_fnmadd_pd(self.0, factor.0, term.0)))
    }

    #[inline(always)]
    fn row(self) -> Row {
        let mut row = Row::default();
        avx512!(_mm512_storeu_pd(row.as_mut_ptr(), self.0));
        row
    }

    type Stored = Row;

    #[inline(always)]
    fn stored(self) -> Row {
        self.row()
    }

    #[inline(always)]
    fn spread(self, stored: &Row, lane: usize) -> Self {
        self.like(stored[lane % LANES])
    }

    #[inline(always)]
    fn least(self) -> f64 {
        avx512!(_mm512_reduce_min_pd(self.0))
    }
}
