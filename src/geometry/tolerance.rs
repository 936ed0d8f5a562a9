//! The paper's tolerance, rounded to a power of two.

use crate::Result;
use crate::error::over_limit;
use crate::limits::check_length;

/// The finest length that is honoured, relative to the coordinates in use. A distance is then off
/// by less than a seventh of it.
pub(crate) const FINEST_RELATIVE: f64 = 1.0 / (1u64 << 45) as f64;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Tolerance {
    /// The caller's ε.
    pub asked: f64,
    /// t = 2^−ceil(−log2 ε): the largest power of two not above ε.
    pub step: f64,
}

impl Tolerance {
    pub fn new(asked: f64) -> Result<Self> {
        let asked = check_length(asked, "the tolerance")?;
        let step = f64::from_bits(asked.to_bits() & f64::INFINITY.to_bits());
        if asked > 0.0 && asked < 1e-45 {
            return Err(over_limit!("the tolerance {asked:e} is finer than doubles can resolve"));
        }
        Ok(Tolerance { asked, step })
    }

    #[inline(always)]
    pub fn is_exact(self) -> bool {
        self.step == 0.0
    }

    /// Things this close are in contact. It lies midway between t/2, which must count, and t, which
    /// must not, so that rounding can break neither rule.
    #[inline(always)]
    pub fn reach(self) -> f64 {
        0.75 * self.step
    }

    #[inline(always)]
    pub fn resolves(self, extent: f64) -> bool {
        self.is_exact() || self.step >= FINEST_RELATIVE * extent
    }
}
