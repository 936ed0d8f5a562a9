//! The search proposes and the proof decides, until a proposal passes.

use std::ops::ControlFlow;

use super::options::PlanOptions;
use super::outcome::Plan;
use super::proof::Judge;
use super::search::{Field, Negotiation, SPEED_SHARE};
use crate::geometry::larger;
use crate::memory::{TryGrow, try_collect};
use crate::{Error, Result, Robots, Scene};

impl Scene {
    /// Routes that take the robots from one configuration to another, round each other and round the
    /// scene's other bodies. The scene stays as it is.
    ///
    /// What is returned is always safe: the routes keep every limit and speed, and have been proved
    /// clear with every lag. A robot that cannot arrive is [stuck](Plan::stuck). A start or a goal
    /// that collides, or that is clear by less than the resolution, is an error.
    ///
    /// One input and seed give the same bits on any number of threads and any instruction set.
    pub fn plan(
        &self,
        robots: &Robots,
        from: &[f64],
        to: &[f64],
        mut options: PlanOptions,
    ) -> Result<Plan> {
        options.check()?;
        robots.check_scene(self)?;
        self.world.prepare_each_shape()?;
        let mut progress = options.progress.take();
        let mut report =
            |done: usize| match progress.as_mut().map(|progress| progress(done, robots.len())) {
                Some(ControlFlow::Break(())) => Err(Error::Cancelled),
                _ => Ok(()),
            };
        let mut judge = Judge::new(self, robots, options.movement)?;
        judge.check_end(from, "the start")?;
        judge.check_end(to, "the goal")?;

        let mut plan = straight(robots, from, to)?;
        if plan.duration > options.max_duration || !judge.passes(&plan.routes, options.threads)? {
            let field =
                Field::new(&mut judge.scene, robots, &judge.movement, [from, to], &options)?;
            let mut negotiation = Negotiation::new(&field, &options)?;
            loop {
                plan = negotiation.propose(&mut report)?;
                let contacts = judge.objections(&plan.routes, options.threads)?;
                if contacts.is_empty() {
                    break;
                }
                negotiation.learn(&contacts)?;
            }
        }
        report(robots.len()).map(|()| plan)
    }
}

/// Every joint at a steady speed, for as long as the slowest needs.
fn straight(robots: &Robots, from: &[f64], to: &[f64]) -> Result<Plan> {
    let times = robots.joints().zip(from.iter().zip(to));
    let times = times.map(|(joint, (from, to))| (to - from).abs() / (joint.speed * SPEED_SHARE));
    let duration = times.fold(if from == to { 0.0 } else { f64::MIN_POSITIVE }, larger);
    let mut routes = Vec::new();
    for robot in 0..robots.len() as u32 {
        let own = robots.values_of(robot)?;
        let (from, to) = (&from[own.clone()], &to[own]);
        let mut route = try_collect([0.0].iter().chain(from).copied())?;
        if from != to {
            route.try_extend([duration].iter().chain(to).copied())?;
        }
        routes.try_push(route)?;
    }
    Ok(Plan { duration, routes, stuck: Vec::new() })
}
