//! May this robot go there, while the others stand or follow their routes?

use std::mem::take;

use super::robots::Robots;
use crate::geometry::larger;
use crate::interrupt::poll;
use crate::motion::Version;
use crate::{Contact, Movement, Result, Scene, Waypoint};

#[derive(Default)]
struct Memory {
    trial: Movement,
    /// The caller's movement, with the lag of every joint among its deviations.
    lagging: Movement,
    /// The robots and the state of the caller's movement, for which `lagging` holds.
    seen: Option<(u64, Version)>,
}

impl Scene {
    /// The first contact of one robot as it goes from its present values to `to`, while the other
    /// bodies follow `others` or stand. `None` is a proof for every instant, also after it has arrived.
    ///
    /// It sets out at time 0, and its joints arrive together, as soon as their speeds allow. Every
    /// robot's lag is covered. `others` gives the resolution, the budget and leave to part; a route
    /// that it has for this robot is not used. Contacts among the others do not count, and the scene
    /// stays as it is. Robots far away cost next to nothing, as in [`Scene::try_move`], which also takes
    /// a whole route.
    pub fn trial_move(
        &mut self,
        robots: &Robots,
        robot: u32,
        to: &[f64],
        others: &Movement,
    ) -> Result<Option<Contact>> {
        let mut memory = take(self.workspaces.get::<Memory>()?);
        let found = memory.set_trial(self, robots, (robot, to), others).and_then(|()| {
            if !robots.has_lag {
                return self.try_move(&memory.trial, others);
            }
            memory.follow(robots, others)?;
            self.try_move(&memory.trial, &memory.lagging)
        });
        *self.workspaces.get::<Memory>()? = memory;
        found
    }
}

impl Memory {
    fn set_trial(
        &mut self,
        scene: &Scene,
        robots: &Robots,
        (robot, to): (u32, &[f64]),
        others: &Movement,
    ) -> Result<()> {
        let own = robots.values_of(robot)?;
        robots.check_bodies(scene, own.clone())?;
        robots.check_values(robot, to)?;
        let (description, first) =
            (&robots[robot as usize], robots.bodies().start + own.start as u32);
        let legs = || (first..).zip(description.joints.iter().zip(to));

        let mut duration = 0.0;
        for (index, (body, (joint, to))) in legs().enumerate() {
            let from = scene.joint_value(robots, body)?;
            joint
                .check_value(from, "the present value")
                .map_err(|error| description.blame(index, error))?;
            duration = larger(duration, (to - from).abs() / joint.speed);
        }
        self.trial.clear();
        self.trial.set_resolution(others.resolution())?;
        self.trial.set_budget(others.budget());
        self.trial.set_may_part(others.may_part());
        legs().try_for_each(|(body, (joint, &to))| {
            let start = Waypoint::new(0.0, scene.poses()[body as usize]);
            let end = Waypoint::new(duration, joint.kind.pose(to));
            self.trial.set_path(body, &[start, end][..1 + usize::from(duration > 0.0)])
        })
    }

    /// Catches up with `others`: body by body if it can, so that the scene's index can do so too.
    fn follow(&mut self, robots: &Robots, others: &Movement) -> Result<()> {
        let seen = self.seen.take().filter(|&(identity, _)| identity == robots.identity);
        let changes = seen.and_then(|(_, version)| others.changes_since(version));
        if changes.is_none() {
            self.lagging.clear();
        }
        let mut copy = |body| {
            poll()?;
            let (given, joint) = (others.deviation(body), robots.owner(body));
            let joint = joint.map(|(robot, joint)| &robots[robot as usize].joints[joint]);
            let (distance, angle) = joint.map_or(given, |joint| joint.deviation(given));
            if self.lagging.deviation(body) != (distance, angle) {
                self.lagging.set_deviation(body, distance, angle)?;
            }
            if self.lagging.path(body) != others.path(body) {
                self.lagging.set_path(body, others.path(body))?;
            }
            Result::Ok(())
        };
        match changes {
            Some(changes) => changes.flatten().try_for_each(&mut copy),
            None => others.bodies().chain(robots.bodies()).try_for_each(&mut copy),
        }?;
        self.seen = Some((robots.identity, others.version()));
        Ok(())
    }
}
