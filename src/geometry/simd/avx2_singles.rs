//! Eight singles in one register, for AVX2 and AVX-512 alike.

use std::arch::x86_64::*;

use super::{LANES, Lanes, Real, Row, SingleRow, Singles, operators};

/// Holding one proves that the processor has AVX2 and FMA.
#[derive(Clone, Copy)]
pub(crate) struct Ymm(__m256);

impl Ymm {
    /// # Safety
    /// The processor has AVX2 and FMA.
    #[inline(always)]
    pub(super) unsafe fn new(register: __m256) -> Ymm {
        Ymm(register)
    }
}

macro_rules! avx2 {
    ($instructions:expr) => {
        // SAFETY: the receiver proves that the instructions exist, and the only memory they touch is a
        // whole `SingleRow`.
        unsafe { $instructions }
    };
}

macro_rules! zip {
    ($operation:expr, $($vector:expr),+) => {
        Ymm(avx2!($operation($($vector.0),+)))
    };
}

operators!(Ymm, _mm256_add_ps, _mm256_sub_ps, _mm256_mul_ps, _mm256_div_ps);

impl Real for Ymm {
    #[inline(always)]
    fn like(self, value: f64) -> Self {
        Ymm(avx2!(_mm256_set1_ps(value as f32)))
    }

    #[inline(always)]
    fn abs(self) -> Self {
        let sign = self.like(-0.0);
        zip!(_mm256_andnot_ps, sign, self)
    }

    #[inline(always)]
    fn if_below(self, limit: Self, then: Self, otherwise: Self) -> Self {
        let below = zip!(_mm256_cmp_ps::<_CMP_LT_OQ>, self, limit);
        zip!(_mm256_blendv_ps, otherwise, then, below)
    }
}

impl Lanes for Ymm {
    #[inline(always)]
    fn sqrt(self) -> Self {
        zip!(_mm256_sqrt_ps, self)
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        zip!(_mm256_min_ps, self, other)
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        zip!(_mm256_max_ps, self, other)
    }

    #[inline(always)]
    fn above(self, other: Self) -> u8 {
        avx2!(_mm256_movemask_ps(_mm256_cmp_ps::<_CMP_GT_OQ>(self.0, other.0))) as u8
    }

    #[inline(always)]
    fn in_lanes(self, mask: u8, otherwise: Self) -> Self {
        // Each lane's bit of the mask is shifted into its sign.
        let signs = Ymm(avx2!({
            let shifts = _mm256_set_epi32(24, 25, 26, 27, 28, 29, 30, 31);
            _mm256_castsi256_ps(_mm256_sllv_epi32(_mm256_set1_epi32(i32::from(mask)), shifts))
        }));
        zip!(_mm256_blendv_ps, otherwise, self, signs)
    }

    #[inline(always)]
    fn rough_mul_add(self, factor: Self, term: Self) -> Self {
        zip!(_mm256_fmadd_ps, self, factor, term)
    }

    #[inline(always)]
    fn rough_neg_mul_add(self, factor: Self, term: Self) -> Self {
        zip!(_mm256_fnmadd_ps, self, factor, term)
    }

    #[inline(always)]
    fn row(self) -> Row {
        self.stored().map(f64::from)
    }

    type Stored = SingleRow;

    #[inline(always)]
    fn stored(self) -> SingleRow {
        let mut row = SingleRow::default();
        avx2!(_mm256_storeu_ps(row.as_mut_ptr(), self.0));
        row
    }

    #[inline(always)]
    fn spread(self, stored: &SingleRow, lane: usize) -> Self {
        Ymm(avx2!(_mm256_set1_ps(stored[lane % LANES])))
    }

    #[inline(always)]
    fn least(self) -> f64 {
        f64::from(avx2!({
            let four =
                _mm_min_ps(_mm256_castps256_ps128(self.0), _mm256_extractf128_ps::<1>(self.0));
            let two = _mm_min_ps(four, _mm_movehl_ps(four, four));
            _mm_cvtss_f32(_mm_min_ss(two, _mm_movehdup_ps(two)))
        }))
    }
}

impl Singles for Ymm {
    #[inline(always)]
    fn transposed([a, b, c, d, e, f, g, h]: [Self; LANES]) -> [Self; LANES] {
        // Halves first, which can be done as they are loaded, then four by four within each.
        macro_rules! four {
            ($halves:literal) => {{
                let (p, q) = (
                    zip!(_mm256_permute2f128_ps::<$halves>, a, e),
                    zip!(_mm256_permute2f128_ps::<$halves>, b, f),
                );
                let (r, s) = (
                    zip!(_mm256_permute2f128_ps::<$halves>, c, g),
                    zip!(_mm256_permute2f128_ps::<$halves>, d, h),
                );
                let (low, high) = (zip!(_mm256_unpacklo_ps, p, q), zip!(_mm256_unpackhi_ps, p, q));
                let (next, last) = (zip!(_mm256_unpacklo_ps, r, s), zip!(_mm256_unpackhi_ps, r, s));
                [
                    zip!(_mm256_shuffle_ps::<0x44>, low, next),
                    zip!(_mm256_shuffle_ps::<0xee>, low, next),
                    zip!(_mm256_shuffle_ps::<0x44>, high, last),
                    zip!(_mm256_shuffle_ps::<0xee>, high, last),
                ]
            }};
        }
        let ([p, q, r, s], [t, u, v, w]) = (four!(0x20), four!(0x31));
        [p, q, r, s, t, u, v, w]
    }
}
