//! The steps of time that all robots share.

use std::f64::consts::TAU;

use super::field::{Agent, Field};
use crate::JointKind;
use crate::geometry::{larger, smaller};

/// Routes keep this far under a speed, so that no rounding or change of unit takes them past it.
pub(in crate::route) const SPEED_SHARE: f64 = 1.0 - 1e-10;

/// A joint's range, or a whole turn, has about this many cells. One more step then costs 2.4%.
const CELLS: f64 = 42.0;

/// The longest straight move takes no more steps than this, however many turns it makes.
const MOST_STRAIGHT_STEPS: f64 = 64.0;

const MOST_STEPS: usize = 250;

#[derive(Clone, Copy)]
pub(super) struct Clock {
    /// The seconds in a step.
    pub tick: f64,
    /// The steps that the slowest straight move takes.
    pub bound: usize,
    /// The steps that the plan may take, and those past which more do not help robots past each other.
    pub most: usize,
    pub ample: usize,
}

impl Agent {
    pub fn stays(&self) -> bool {
        self.start == self.goal
    }

    /// The seconds that its straight move takes.
    pub fn bound(&self) -> f64 {
        let time = |joint: usize| {
            (self.goal[joint] - self.start[joint]).abs()
                / (self.linkage.speeds[joint] * SPEED_SHARE)
        };
        larger(time(0), time(1))
    }

    fn cell(&self, joint: usize) -> f64 {
        let [low, high] = self.linkage.limits[joint];
        let most = if self.linkage.kinds[joint] == JointKind::Turn { TAU } else { f64::INFINITY };
        smaller(high - low, most) / CELLS
    }

    /// The seconds in which its slower joint crosses a cell.
    fn tick(&self) -> f64 {
        larger(self.cell(0) / self.linkage.speeds[0], self.cell(1) / self.linkage.speeds[1])
    }
}

impl Clock {
    /// A clock for the robots that are fast enough for `max_duration`. With `is_coarse`, its steps
    /// suit the slowest robot, and otherwise the fastest.
    pub fn new(field: &Field, max_duration: f64, is_coarse: bool) -> Clock {
        let agents = field.agents.iter();
        let bounds = agents.clone().map(Agent::bound).filter(|&bound| bound <= max_duration);
        let bound = bounds.fold(0.0, larger);
        let slowest = agents.clone().map(Agent::tick).fold(f64::MIN_POSITIVE, larger);
        let fastest = agents.map(Agent::tick).filter(|&tick| tick > 0.0).fold(slowest, smaller);
        let natural = if is_coarse { slowest } else { (bound / CELLS).clamp(fastest, slowest) };
        let natural = smaller(natural, larger(max_duration / 8.0, f64::MIN_POSITIVE));
        let steps = (bound / natural).ceil().clamp(1.0, MOST_STRAIGHT_STEPS);
        let tick = larger(bound / steps, if is_coarse { natural } else { natural / 2.0 });
        let most = (max_duration / tick * (1.0 + 1e-13)).min(MOST_STEPS as f64) as usize;
        let ample = ((steps + 2.0 * CELLS * natural / tick) as usize).min(most);
        Clock { tick, bound: ((bound / tick - 1e-9).ceil() as usize).min(most), most, ample }
    }

    /// The most that each of a robot's joints moves in a step.
    pub fn strides(&self, agent: &Agent) -> [f64; 2] {
        [0, 1].map(|joint| {
            let fastest = agent.linkage.speeds[joint] * SPEED_SHARE * self.tick;
            let needed = (agent.goal[joint] - agent.start[joint]).abs() / self.bound.max(1) as f64;
            smaller(fastest, 2.0 * larger(agent.cell(joint), needed))
        })
    }
}
