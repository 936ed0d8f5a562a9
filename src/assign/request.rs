//! What the caller asks of an assignment.

use crate::{Movement, PlanOptions, Point, Progress};

/// A place in the focal plane that wants a robot's tip.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Target {
    /// For messages. It may be empty, and is otherwise unlike those of the other targets.
    pub name: String,
    /// In the scene's frame and unit.
    pub position: Point,
    /// What taking it is worth: 0 or more.
    pub weight: f64,
    /// The kind of fibre that it needs, or empty for any. The robots that may take it are those
    /// under this name in [`AssignOptions::fibres`] or, if it is not there, those of this model.
    pub fibre: String,
    /// Its class for [`AssignOptions::least`], such as "sky", or empty for none.
    pub class: String,
    /// The robot that it is pinned to, which must take it.
    pub robot: Option<u32>,
}

impl Target {
    /// A target of no name or class, which any robot may take.
    pub fn new(position: Point, weight: f64) -> Self {
        let (name, fibre, class) = (String::new(), String::new(), String::new());
        Target { name, position, weight, fibre, class, robot: None }
    }
}

/// The options of [`Scene::assign`](crate::Scene::assign).
#[non_exhaustive]
pub struct AssignOptions<'a> {
    /// Each kind of fibre, with the robots that carry it. A robot may carry several.
    pub fibres: &'a [(&'a str, &'a [u32])],
    /// Classes of target, each with the least number that must be taken.
    pub least: &'a [(&'a str, usize)],
    /// The configuration that the robots are in. With one, the call goes on to plan their routes.
    pub start: Option<&'a [f64]>,
    /// Gives the resolution, and any deviations beyond the joints' lags, as for a plan.
    pub movement: Option<&'a Movement>,
    /// The most waypoints in one route: 64 at first.
    pub max_waypoints: usize,
    /// The time by which every robot must have arrived: infinite at first.
    pub max_duration: f64,
    /// Multiplies the work that may be spent: 1 at first. Work is counted, not timed.
    pub effort: f64,
    /// Another seed may give another assignment.
    pub seed: u64,
    /// The most threads to use, the caller's among them. The answer does not depend on it.
    pub threads: usize,
    /// Is told now and then how far the work is, and may cancel it.
    pub progress: Option<Progress<'a>>,
}

impl Default for AssignOptions<'_> {
    fn default() -> Self {
        let PlanOptions {
            movement,
            max_waypoints,
            max_duration,
            effort,
            seed,
            threads,
            progress,
            ..
        } = PlanOptions::default();
        AssignOptions {
            fibres: &[],
            least: &[],
            start: None,
            movement,
            max_waypoints,
            max_duration,
            effort,
            seed,
            threads,
            progress,
        }
    }
}

impl AssignOptions<'_> {
    pub(super) fn for_plan<'a>(&'a self, progress: Option<Progress<'a>>) -> PlanOptions<'a> {
        let AssignOptions { movement, max_waypoints, max_duration, effort, seed, threads, .. } =
            *self;
        PlanOptions {
            movement,
            max_waypoints,
            max_duration,
            effort,
            seed,
            threads,
            progress,
            ..PlanOptions::default()
        }
    }
}
