//! What the caller may ask of a plan.

use crate::error::invalid;
use crate::limits::check_length;
use crate::{Movement, Progress, Result};

/// The most waypoints that a planned route has.
pub(super) const MOST_WAYPOINTS: usize = 64;

/// The settings of [`Scene::plan`](crate::Scene::plan). Start from the default.
#[non_exhaustive]
pub struct PlanOptions<'a> {
    /// Gives the proof its resolution, and bodies their deviations. It may hold no path but those of
    /// the robots, which are replaced. With none, the resolution is the default.
    pub movement: Option<&'a Movement>,
    /// The most waypoints in a route, from 2 to the default of 64.
    pub max_waypoints: usize,
    /// The most seconds that the plan may last. The default is infinite.
    pub max_duration: f64,
    /// Whether a robot whose goal is its start may step aside and come back, where others need the
    /// room. It may by default.
    pub step_aside: bool,
    /// How much to search before giving up, as a multiple of the default, 1. It counts work, not time.
    pub effort: f64,
    /// Another seed gives another plan.
    pub seed: u64,
    /// The most threads to use, the caller's among them. The plan does not depend on it.
    pub threads: usize,
    /// Is told how many robots have a route that meets no other, and may cancel.
    pub progress: Option<Progress<'a>>,
}

impl Default for PlanOptions<'_> {
    fn default() -> Self {
        PlanOptions {
            movement: None,
            max_waypoints: MOST_WAYPOINTS,
            max_duration: f64::INFINITY,
            step_aside: true,
            effort: 1.0,
            seed: 0,
            threads: 1,
            progress: None,
        }
    }
}

impl PlanOptions<'_> {
    pub(crate) fn check(&self) -> Result<()> {
        let waypoints = self.max_waypoints;
        if waypoints < 2 {
            return Err(invalid!("a route needs 2 waypoints, but at most {waypoints} are allowed"));
        }
        if self.max_duration != f64::INFINITY {
            check_length(self.max_duration, "the greatest duration")?;
        }
        check_length(self.effort, "the effort").map(drop)
    }
}
