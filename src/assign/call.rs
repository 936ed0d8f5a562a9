//! The call, from its checks to the check of its result.

use std::ops::ControlFlow;

use super::candidates::Candidates;
use super::demands::Demands;
use super::field::Field;
use super::layout::Layout;
use super::lists::NONE;
use super::reasons::Review;
use super::solver::{Solver, total};
use super::task::Task;
use super::{AssignOptions, Assignment, Target};
use crate::error::invalid;
use crate::geometry::larger;
use crate::memory::try_collect;
use crate::route::Judge;
use crate::{Error, Plan, Progress, Result, Robots, Scene};

/// What progress counts up to.
const PARTS: usize = 1000;

impl Scene {
    /// Gives the robots the targets of the greatest total weight that it can find, over both hands
    /// and every wrap. Idle robots stay parked, or step aside as little as will do. With a start
    /// among the options, it also plans the routes. The scene stays as it is.
    ///
    /// A demand that cannot be met is an error that names it. Each robot must have two joints.
    ///
    /// ```
    /// # use gpci::{AssignOptions, Joint, JointKind, Point, Pose, Robot, Scene, Shape, Target};
    /// # let alpha = Joint::new("alpha", JointKind::Turn, [0.0, 6.3], 0.2, 0.2);
    /// # let mut beta = Joint::new("beta", JointKind::Turn, [0.0, 6.3], 0.2, 3.0);
    /// # beta.mount = Pose::new(7.4, 0.0, 0.0);
    /// # beta.shape = Some(Shape::polyline(&[Point::new(0.0, 0.0), Point::new(15.0, 0.0)])?);
    /// # beta.margin = 2.0;
    /// # let left = Robot::new("left", vec![alpha, beta], Point::new(15.0, 0.0));
    /// # let right = left.copy_at("right", Pose::new(22.4, 0.0, 0.0))?;
    /// let mut scene = Scene::new(0.0)?;
    /// let robots = scene.add_robots(vec![left, right])?;
    /// let targets = [(11.0, 9.0, 5.0), (11.0, 10.0, 2.0), (-15.0, 0.0, 1.0)]
    ///     .map(|(x, y, weight)| Target::new(Point::new(x, y), weight));
    ///
    /// let assignment = scene.assign(&robots, &targets, AssignOptions::default())?;
    /// assert_eq!(assignment.targets, [Some(2), Some(0)]);
    /// assert_eq!((assignment.weight, assignment.bound), (6.0, 6.0));
    /// assert_eq!(assignment.left_out[0].rivals, [0]);
    /// # Ok::<(), gpci::Error>(())
    /// ```
    pub fn assign(
        &self,
        robots: &Robots,
        targets: &[Target],
        mut options: AssignOptions,
    ) -> Result<Assignment> {
        let mut reporter = Reporter { progress: options.progress.take(), done: 0 };
        robots.check_scene(self)?;
        self.world.prepare_each_shape()?;
        options.for_plan(None).check()?;
        let demands = Demands::new(robots, targets, &options)?;
        let (parked, mut judge) = (robots.parked()?, Judge::new(self, robots, options.movement)?);
        if let Some(start) = options.start {
            judge.check_end(start, "the start")?;
        }
        reporter.tell(0.0)?;
        let solutions =
            robots.reach(&try_collect(targets.iter().map(|target| target.position))?)?;

        judge.scene.set_joints(robots, &parked)?;
        let layout = Layout::new(&judge.scene, robots, &judge.movement)?;
        let start = options.start.map(|start| start.as_chunks().0);
        let from = start.unwrap_or(parked.as_chunks().0);
        let mut task = Task {
            candidates: Candidates::new(&layout, &demands, solutions, from, options.threads)?,
            layout: &layout,
            demands: &demands,
            solver: Solver {
                effort: options.effort,
                seed: options.seed,
                by_travel: start.is_some(),
            },
            start,
            threads: options.threads,
            bound: f64::INFINITY,
        };
        let assignment = task.run(self, &options, &mut reporter)?;

        // Every body that moves has been placed clear, so only two that cannot will fail this.
        judge.check_end(&assignment.configuration, "every assignment")?;
        if judge.scene.collides()? {
            return Err(invalid!("the assignment that was found collides"));
        }
        reporter.tell(1.0).map(|()| assignment)
    }
}

impl Task<'_> {
    fn run(
        &mut self,
        scene: &Scene,
        options: &AssignOptions,
        reporter: &mut Reporter,
    ) -> Result<Assignment> {
        if let Some(start) = self.start {
            self.strike_too_far(start, options.max_duration);
        }
        self.check_demands()?;
        let span = if self.start.is_some() { 0.1 } else { 0.5 };
        let field = self.arrange(None, &mut |share| reporter.tell(span * (0.8 + share)))?;
        let Some(start) = self.start else { return self.assignment(field, None) };

        // How many plans it takes is not known, so each gets half of what is left.
        let robots = self.layout.robots;
        let (field, plan) = self.reach(field, start, &mut |goal, earlier| {
            let left = 0.8 / f64::from(1 << earlier.min(20));
            let mut progress = |done: usize, all: usize| {
                let told =
                    reporter.tell(0.999 - left * (1.0 - 0.5 * done as f64 / all.max(1) as f64));
                told.map_or(ControlFlow::Break(()), ControlFlow::Continue)
            };
            scene.plan(robots, start.as_flattened(), goal, options.for_plan(Some(&mut progress)))
        })?;
        self.assignment(field, Some(plan))
    }

    fn assignment(&self, mut field: Field, plan: Option<Plan>) -> Result<Assignment> {
        let weight = total(&self.demands.weights, field.taken())?;
        Ok(Assignment {
            weight,
            bound: larger(self.bound, weight),
            targets: try_collect(field.targets.iter().map(|&own| (own != NONE).then_some(own)))?,
            configuration: try_collect(field.values.as_flattened().iter().copied())?,
            left_out: Review::new(self.demands, &self.candidates, &mut field)?.left_out()?,
            plan,
        })
    }
}

struct Reporter<'a> {
    progress: Option<Progress<'a>>,
    done: usize,
}

impl Reporter<'_> {
    /// Work that is done over again does not count backwards.
    fn tell(&mut self, share: f64) -> Result<()> {
        self.done = self.done.max((share * PARTS as f64) as usize);
        match self.progress.as_mut().map(|progress| progress(self.done, PARTS)) {
            Some(ControlFlow::Break(())) => Err(Error::Cancelled),
            _ => Ok(()),
        }
    }
}
