//! Two AVX2 registers per vector.
//!
//! An [`Avx2`] is made only by [`Avx2::detect`], and a [`YmmPair`] only from one of those, so
//! holding either proves that the processor has the instructions.

use std::arch::x86_64::*;

use super::avx2_singles::Ymm;
use super::{LANES, Lanes, Real, Row, Simd, SingleRow, operators};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx2(());

#[derive(Clone, Copy)]
pub(crate) struct YmmPair(__m256d, __m256d);

impl Avx2 {
    pub fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("fma")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt");
        present.then_some(Avx2(()))
    }
}

macro_rules! avx2 {
    ($instructions:expr) => {
        // SAFETY: the receiver proves that the instructions exist (see the module's comment), and
        // the only memory they touch is a `SingleRow` or one half of a `Row`.
        unsafe { $instructions }
    };
}

macro_rules! zip {
    ($operation:expr, $($vector:expr),+) => {
        avx2!(YmmPair($operation($($vector.0),+), $operation($($vector.1),+)))
    };
}

operators!(YmmPair, _mm256_add_pd, _mm256_sub_pd, _mm256_mul_pd, _mm256_div_pd);

impl Simd for Avx2 {
    type Lanes = YmmPair;
    type Singles = Ymm;

    #[inline(always)]
    fn splat(self, value: f64) -> YmmPair {
        let half = avx2!(_mm256_set1_pd(value));
        YmmPair(half, half)
    }

    #[inline(always)]
    fn load(self, row: &Row) -> YmmPair {
        avx2!(YmmPair(_mm256_loadu_pd(row.as_ptr()), _mm256_loadu_pd(row[4..].as_ptr())))
    }

    #[inline(always)]
    fn splat_single(self, value: f32) -> Ymm {
        avx2!(Ymm::new(_mm256_set1_ps(value)))
    }

    #[inline(always)]
    fn load_singles(self, row: &SingleRow) -> Ymm {
        avx2!(Ymm::new(_mm256_loadu_ps(row.as_ptr())))
    }

    #[inline(always)]
    fn narrow(self, lanes: Self::Lanes) -> Ymm {
        avx2!(Ymm::new(_mm256_set_m128(_mm256_cvtpd_ps(lanes.1), _mm256_cvtpd_ps(lanes.0))))
    }

    #[inline(always)]
    fn enter<R>(self, body: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2,fma,bmi1,bmi2,popcnt")]
        #[inline]
        fn compiled<R>(body: impl FnOnce() -> R) -> R {
            body()
        }
        avx2!(compiled(body))
    }
}

impl Real for YmmPair {
    #[inline(always)]
    fn like(self, value: f64) -> Self {
        Avx2(()).splat(value)
    }

    #[inline(always)]
    fn abs(self) -> Self {
        let sign = self.like(-0.0);
        zip!(_mm256_andnot_pd, sign, self)
    }

    #[inline(always)]
    fn if_below(self, limit: Self, then: Self, otherwise: Self) -> Self {
        let below = zip!(_mm256_cmp_pd::<_CMP_LT_OQ>, self, limit);
        zip!(_mm256_blendv_pd, otherwise, then, below)
    }
}

impl Lanes for YmmPair {
    #[inline(always)]
    fn sqrt(self) -> Self {
        zip!(_mm256_sqrt_pd, self)
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        zip!(_mm256_min_pd, self, other)
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        zip!(_mm256_max_pd, self, other)
    }

    #[inline(always)]
    fn above(self, other: Self) -> u8 {
        let above = zip!(_mm256_cmp_pd::<_CMP_GT_OQ>, self, other);
        avx2!(_mm256_movemask_pd(above.0) | _mm256_movemask_pd(above.1) << 4) as u8
    }

    #[inline(always)]
    fn in_lanes(self, mask: u8, otherwise: Self) -> Self {
        // Each lane's bit of the mask is shifted into its sign.
        let signs = avx2!({
            let bits = _mm256_set1_epi64x(i64::from(mask));
            YmmPair(
                _mm256_castsi256_pd(_mm256_sllv_epi64(bits, _mm256_set_epi64x(60, 61, 62, 63))),
                _mm256_castsi256_pd(_mm256_sllv_epi64(bits, _mm256_set_epi64x(56, 57, 58, 59))),
            )
        });
        zip!(_mm256_blendv_pd, otherwise, self, signs)
    }

    #[inline(always)]
    fn rough_mul_add(self, factor: Self, term: Self) -> Self {
        zip!(_mm256_fmadd_pd, self, factor, term)
    }

    #[inline(always)]
    fn rough_neg_mul_add(self, factor: Self, term: Self) -> Self {
        zip!(_mm256_fnmadd_pd, self, factor, term)
    }

    #[inline(always)]
    fn row(self) -> Row {
        let mut row = Row::default();
        avx2!(_mm256_storeu_pd(row.as_mut_ptr(), self.0));
        avx2!(_mm256_storeu_pd(row[4..].as_mut_ptr(), self.1));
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
        avx2!({
            let four = _mm256_min_pd(self.0, self.1);
            let two = _mm_min_pd(_mm256_castpd256_pd128(four), _mm256_extractf128_pd::<1>(four));
            _mm_cvtsd_f64(_mm_min_sd(two, _mm_unpackhi_pd(two, two)))
        })
    }
}
