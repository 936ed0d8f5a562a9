//! A movement read back instant by instant, for a picture of it.

use super::Movement;
use super::paths::Paths;
use crate::geometry::Frame;
use crate::scene::lineage;
use crate::{Interval, Pose, Result, Scene};

#[derive(Clone, Copy)]
pub(crate) struct Replay<'a>(Paths<'a>);

impl<'a> Replay<'a> {
    pub fn new(scene: &'a Scene, movement: &'a Movement) -> Self {
        Replay(Paths::new(&scene.world, movement))
    }

    pub fn duration(&self) -> Result<Interval> {
        self.0.checked_duration()
    }

    /// Whether the body or an ancestor has a path that leads anywhere.
    pub fn has_path(&self, body: u32) -> bool {
        lineage(&self.0.world.bodies, body).any(|link| self.0.movement.path(link).len() > 1)
    }

    pub fn frame(&self, body: u32, time: f64) -> Frame {
        self.0.frame(body, time)
    }

    /// Relative to the body's mount.
    pub fn pose(&self, body: u32, time: f64) -> Pose {
        self.0.pose(body, time)
    }

    /// The body's angle in the scene, not wrapped.
    pub fn angle(&self, body: u32, time: f64) -> f64 {
        let own = |link| self.0.pose(link, time).angle;
        lineage(&self.0.world.bodies, body).map(own).sum()
    }
}

impl Movement {
    pub(crate) fn with_budget_of_at_most(&self, steps: u64) -> Result<Movement> {
        let budget = Some(self.budget.unwrap_or(steps).min(steps));
        Ok(Movement { budget, ..self.try_clone()? })
    }
}
