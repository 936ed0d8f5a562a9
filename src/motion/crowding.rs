//! The limit on the pairs that no box can part, as of nested rings. Each must be followed through time,
//! and their number can grow as the square of the bodies'.

use super::meter::Meter;
use super::plan::Plan;
use super::swept::Passage;
use crate::error::over_limit;
use crate::geometry::search::Search;
use crate::geometry::simd::{Simd, kernel};
use crate::scene::BodyIndex;
use crate::{Interval, Result};

/// The most such pairs in one slice of time, and how many more for each body.
const MOST_PAIRS: usize = 10_000_000;
const MOST_PAIRS_PER_BODY: usize = 100;

/// Counting the pairs is far quicker than following them, but still waits until this many are followed.
const USUAL_PAIRS: usize = 4096;
const USUAL_PAIRS_PER_BODY: usize = 8;

/// The bodies during one slice of time.
pub(super) struct Crowd<'a> {
    pub plan: &'a Plan<'a>,
    pub index: &'a BodyIndex,
    pub passages: &'a [Passage],
    pub during: Interval,
}

impl Crowd<'_> {
    /// After how many pairs to [`Crowd::check`].
    #[inline(always)]
    pub fn usual_pairs(&self) -> usize {
        USUAL_PAIRS + USUAL_PAIRS_PER_BODY * self.passages.len()
    }

    /// Whether two items of the index must be followed.
    #[inline(always)]
    pub fn may_come_within<S: Simd>(&self, simd: S, [a, b]: [usize; 2], reach: f64) -> bool {
        let (own, other) = (&self.passages[a], &self.passages[b]);
        // Two that stand still are as an earlier slice left them.
        let is_settled =
            own.is_still && other.is_still && self.during.start != self.plan.duration.start;
        !(is_settled || kernel!(simd, own.is_clear_of(other, reach)))
    }

    /// Fails if there are too many pairs for a search that has come to this reach and horizon.
    #[cold]
    pub fn check<S: Simd>(&self, simd: S, reach: f64, horizon: f64, meter: &Meter) -> Result<()> {
        let (plan, bodies, mut pairs) = (self.plan, self.passages.len(), 0);
        let most = MOST_PAIRS + MOST_PAIRS_PER_BODY * bodies;
        // A contact cuts the other pairs short, and a budget is the caller's own limit.
        let has_contact = horizon < self.during.end || reach < plan.resolution;
        let has_budget = plan.paths.movement.budget.is_some();
        if has_contact || has_budget || bodies.saturating_mul(bodies) / 2 <= most {
            return Ok(());
        }
        self.index.pairs(simd, &mut Search::within(plan.resolution), &mut |a, b, _| {
            pairs += usize::from(self.may_come_within(simd, [a, b], plan.resolution));
            if pairs > most {
                return Err(over_limit!(
                    "the movement is past the limit of 10 million pairs of bodies whose boxes \
                     overlap at one time; set a budget to lift it"
                ));
            }
            // This keeps the reports of progress coming.
            meter.spend(1)
        })
    }
}
