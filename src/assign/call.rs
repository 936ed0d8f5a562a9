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
use crate::limits::check_length;
use crate::memory::try_collect;
use crate::{Error, Movement, Progress, Result, Robots, Scene};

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
        robots.check_scene(self)?;
        if check_length(options.effort, "the effort")? == 0.0 {
            return Err(invalid!("the effort is 0, but must be positive"));
        }
        if let Some(start) = options.start {
            robots.check_configuration(start).map_err(|error| error.at("the start"))?;
        }
        let mut reporter = Reporter { progress: options.progress.take(), done: 0 };
        let demands = Demands::new(robots, targets, &options)?;
        reporter.tell(0.0)?;
        let solutions =
            robots.reach(&try_collect(targets.iter().map(|target| target.position))?)?;
        let (parked, mut scene) = (robots.parked()?, self.try_clone()?);
        scene.set_joints(robots, &parked)?;
        let mut movement = settings(options.movement)?;
        let layout = Layout::new(&scene, robots, &movement)?;
        let from = options.start.unwrap_or(&parked).as_chunks().0;
        let mut task = Task {
            candidates: Candidates::new(&layout, &demands, solutions, from, options.threads)?,
            layout: &layout,
            demands: &demands,
            solver: Solver {
                effort: options.effort,
                seed: options.seed,
                by_travel: options.start.is_some(),
            },
            start: options.start.map(|_| from),
            threads: options.threads,
            bound: f64::INFINITY,
        };
        task.check_demands()?;
        let mut field = task.arrange(None, &mut |share| reporter.tell(0.1 + 0.8 * share))?;
        let assignment = task.assignment(&mut field)?;
        scene.check_clear(robots, &assignment.configuration, &mut movement)?;
        reporter.tell(1.0)?;
        Ok(assignment)
    }

    /// By the collision query, and by the proof of a movement in which nothing moves.
    fn check_clear(
        &mut self,
        robots: &Robots,
        configuration: &[f64],
        movement: &mut Movement,
    ) -> Result<()> {
        self.set_joints(robots, configuration)?;
        let routes = configuration.chunks_exact(2).map(|values| [0.0, values[0], values[1]]);
        movement.set_routes(robots, &try_collect(routes)?)?;
        if let Some(contact) = self.first_contact(movement)? {
            let [a, b] = [contact.a, contact.b].map(|body| robots.body_name(body));
            return Err(invalid!(
                "no assignment is clear, since {a} and {b} are not clear of each other"
            ));
        }
        match self.collides()? {
            true => Err(invalid!("no assignment is clear, since two bodies collide")),
            false => Ok(()),
        }
    }
}

/// The caller's resolution and deviations, without any paths.
fn settings(given: Option<&Movement>) -> Result<Movement> {
    let mut movement = Movement::new();
    if let Some(given) = given {
        movement.set_resolution(given.resolution())?;
        let deviation = |body| (body, given.deviation(body).0, given.deviation(body).1);
        movement.set_deviations(given.bodies().map(deviation))?;
    }
    Ok(movement)
}

impl Task<'_> {
    fn assignment(&self, field: &mut Field) -> Result<Assignment> {
        let weight = total(&self.demands.weights, field.taken())?;
        Ok(Assignment {
            weight,
            bound: larger(self.bound, weight),
            targets: try_collect(field.targets.iter().map(|&own| (own != NONE).then_some(own)))?,
            configuration: try_collect(field.values.as_flattened().iter().copied())?,
            left_out: Review::new(self.demands, &self.candidates, field)?.left_out()?,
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
