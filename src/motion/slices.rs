//! Cutting a movement into slices of time, each of which gets a broad phase of its own.
//!
//! The cuts follow from the movement and the scene alone, so that threads change no answer.

use super::plan::{Excursion, Plan};
use crate::geometry::{larger, smaller};
use crate::scene::{FEW, lineage};
use crate::{Interval, Result};

/// The most slices, unless paths have more waypoints than that.
const MOST_SLICES: f64 = 256.0;

/// How far bodies slide in a slice, and how far their ends swing, relative to their own size. A box
/// stays tight round a slide, but not round a swing.
const SLIDE_PER_SLICE: f64 = 2.0;
const SWING_PER_SLICE: f64 = 0.3;

/// A few bodies on straight paths gain nothing by slices. Past a turn of so many radians they get one
/// for every so many that they would have had, to show progress.
const SHORT_TURN: f64 = 500.0;
const SLICES_PER_REPORT: f64 = 2048.0;

/// The most waypoints of the usual path in a slice, so that an early contact reads little of it.
const WAYPOINTS_PER_SLICE: f64 = 48.0;

#[derive(Clone, Copy)]
pub(super) struct Slices {
    pub count: usize,
    /// The body with the most waypoints. Cuts fall on its waypoints where they can, since paths often
    /// share their times, and a slice that is one leg of each is the cheapest.
    pacer: u32,
}

impl Slices {
    /// Checks that the bodies which are `on` can be resolved, and chooses their slices.
    pub fn new(plan: &Plan, on: &[u32]) -> Result<Slices> {
        on.iter().try_for_each(|&body| plan.check_resolution(body))?;
        let is_short = |own: &Excursion| own.waypoints <= 2 && own.extent.turn <= SHORT_TURN;
        let is_an_instant = plan.duration.start == plan.duration.end;
        if is_an_instant || (on.len() <= FEW && plan.excursions.iter().all(is_short)) {
            return Ok(Slices { count: 1, pacer: 0 });
        }

        let bodies = &plan.paths.world.bodies;
        let (mut wanted, mut legs, mut pacer) = (0.0, 0.0, (0, 0));
        for &body in on {
            let own = &bodies[body as usize];
            let (mut lever, mut way, mut waypoints) = (own.shape.prepared().radius, 0.0, 1);
            for link in lineage(bodies, body) {
                let excursion = &plan.excursions[link as usize];
                let extent = &excursion.extent;
                way += extent.travel / SLIDE_PER_SLICE + extent.turn * lever / SWING_PER_SLICE;
                lever += extent.offset;
                waypoints = waypoints.max(excursion.waypoints);
                pacer = pacer.max((excursion.waypoints, link));
            }
            let size = own.shape.prepared().diameter() + 2.0 * own.margin + plan.resolution;
            let most = larger(MOST_SLICES, waypoints as f64);
            wanted += smaller(way / size, if on.len() > FEW { most } else { f64::MAX });
            legs += (waypoints - 1) as f64;
        }
        let [mut wanted, legs] = [wanted, legs].map(|sum| sum / on.len().max(1) as f64);
        if on.len() <= FEW {
            wanted =
                larger(smaller(wanted, legs), smaller(wanted / SLICES_PER_REPORT, MOST_SLICES));
        }
        let count = larger(wanted, legs / WAYPOINTS_PER_SLICE).ceil() as usize;
        Ok(Slices { count: count.max(1), pacer: pacer.1 })
    }

    pub fn get(&self, plan: &Plan, slice: usize) -> Interval {
        let start = self.cut(plan, slice);
        Interval { start, end: larger(start, self.cut(plan, slice + 1)) }
    }

    fn cut(&self, plan: &Plan, slice: usize) -> f64 {
        let Interval { start, end } = plan.duration;
        if slice == 0 || slice == self.count {
            return if slice == 0 { start } else { end };
        }
        let width = (end - start) / self.count as f64;
        let even = smaller(start + width * slice as f64, end);
        plan.paths.with_path(self.pacer, |path, _| {
            let next = path.partition_point(|waypoint| waypoint.time <= even);
            let near = path[next.max(1) - 1..].iter().take(2).map(|waypoint| waypoint.time);
            near.filter(|time| (time - even).abs() < width / 2.0)
                .min_by(|a, b| (a - even).abs().total_cmp(&(b - even).abs()))
                .unwrap_or(even)
        })
    }
}
