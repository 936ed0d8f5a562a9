//! Which robots are planned again together.

use super::field::Field;
use super::random::Random;
use super::smoothing::corners;
use super::state::{Aim, STAYER_WEIGHT, State};

pub(super) const LARGEST_GROUP: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Job {
    /// The cheapest routes, conflicts or not.
    Replan,
    /// A route to the goal, if there is one with no conflict.
    Arrive,
    Smooth,
}

#[derive(Clone, Copy)]
pub(super) struct Task {
    pub job: Job,
    /// The robots, in the order in which they are planned.
    pub group: [u32; LARGEST_GROUP],
    count: usize,
    pub random: Random,
}

impl Task {
    /// `None` if the robot has no need of the job.
    pub fn new(field: &Field, state: &State, job: Job, agent: u32, random: Random) -> Option<Task> {
        let own = &state.agents[agent as usize];
        let mut task = Task { job, group: [agent; LARGEST_GROUP], count: 1, random };
        let is_needed = match job {
            Job::Arrive => true,
            Job::Smooth => {
                corners(&own.track.values).count() > 1 + usize::from(state.is_going(field, agent))
            }
            Job::Replan if own.is_barred || own.is_unsure => true,
            Job::Replan => {
                let mut pairs = state.conflicts_of(field, agent);
                let is_needed = pairs.any(|pair| gives_way(field, state, agent, pair));
                if is_needed {
                    task.gather(field, state);
                }
                is_needed
            }
        };
        is_needed.then_some(task)
    }

    pub fn agents(&self) -> &[u32] {
        &self.group[..self.count]
    }

    /// The longer a robot has failed, the more join it: first one that it meets, then any that the
    /// group has met before.
    fn gather(&mut self, field: &Field, state: &State) {
        let failures = state.agents[self.group[0] as usize].failures;
        let most = match failures {
            0..2 => 1,
            2..12 => 2,
            _ => LARGEST_GROUP,
        };
        let mut random = Random(self.random.bits());
        for _ in 0..random.below(most) {
            let member = self.group[random.below(self.count)];
            let pairs = field.agents[member as usize].pairs.iter().copied().filter(|&pair| {
                let (other, index) = (field.other(pair, member), pair as usize);
                let own = &state.agents[other as usize];
                let has_met = state.conflicts[index].count > 0
                    || (self.count > 1 && state.weights[index] > 1);
                has_met
                    && !own.is_barred
                    && !own.is_unsure
                    && gives_way(field, state, other, pair)
                    && !self.agents().contains(&other)
            });
            if let Some(pair) = pairs.clone().nth(random.below(pairs.count())) {
                self.group[self.count] = field.other(pair, member);
                self.count += 1;
            }
        }
        if self.count > 2 {
            random.shuffle(&mut self.group[..self.count]);
        }
    }
}

/// A robot that stays is only moved by a conflict that the other has failed to avoid.
fn gives_way(field: &Field, state: &State, agent: u32, pair: u32) -> bool {
    let is_asleep =
        field.agents[agent as usize].stays() && state.weights[pair as usize] < STAYER_WEIGHT + 2;
    state.agents[agent as usize].aim != Aim::Stand && !is_asleep
}
