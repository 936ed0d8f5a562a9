//! The routes so far, and the conflicts among them.

use super::clock::Clock;
use super::field::Field;
use super::linkage::Leg;
use super::track::Track;
use crate::memory::{TryGrow, try_collect};
use crate::{Result, StuckReason};

/// What a step of conflict with a robot that stays costs at first. With any other, it costs 1.
pub(super) const STAYER_WEIGHT: u32 = 4;

/// A robot that was given up tries again so often, among the finished routes.
pub(super) const LAST_CHANCES: u32 = 4;

/// What a robot is planned to do.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Aim {
    #[default]
    Arrive,
    /// It has been given up, and only keeps out of the others' way.
    Yield,
    /// It stands at its start, whatever else happens.
    Stand,
}

#[derive(Default)]
pub(super) struct Member {
    pub track: Track,
    pub aim: Aim,
    /// Why it was given up, and the bodies in its way.
    pub stuck: Option<(StuckReason, Vec<u32>)>,
    /// Whether its track meets something that stands, or has a leg that the proof refused.
    pub is_barred: bool,
    /// Whether a neighbour has come to stand since its track was tested.
    pub is_unsure: bool,
    pub is_smooth: bool,
    /// The legs that the proof refused, with their steps.
    pub refused: Vec<(usize, Leg)>,
    /// For each joint, the values of a way past what stands, where the plain lattice has none.
    pub way: [Vec<f64>; 2],
    /// How many times it has been planned and stayed in conflict.
    pub failures: u32,
    pub surveys: u32,
    pub chances: u32,
}

impl Member {
    /// Whether it was given up for a cause that may have passed.
    pub fn may_yet_arrive(&self) -> bool {
        self.chances < LAST_CHANCES
            && matches!(self.stuck, Some((StuckReason::OutOfEffort | StuckReason::Blocked, _)))
    }
}

/// The steps in which two robots conflict.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Conflict {
    pub count: u16,
    pub first: u8,
    pub last: u8,
    /// A body of the lower robot that is in it, and one of the higher.
    pub bodies: [u32; 2],
}

pub(super) struct State {
    pub clock: Clock,
    pub steps: usize,
    pub max_waypoints: usize,
    pub agents: Vec<Member>,
    /// For each pair of robots.
    pub conflicts: Vec<Conflict>,
    /// For each pair of robots, what a step of conflict costs.
    pub weights: Vec<u32>,
}

impl State {
    pub fn new(
        field: &Field,
        clock: Clock,
        max_duration: f64,
        max_waypoints: usize,
    ) -> Result<State> {
        let (steps, mut agents) = ((clock.bound + 1).min(clock.most).max(1), Vec::new());
        agents.try_hold(field.agents.len())?;
        for (agent, own) in (0..).zip(&field.agents) {
            let mut progress = Member { is_barred: !own.stays(), ..Member::default() };
            if own.stays() {
                progress.track = Track::standing(field, agent, steps)?;
            } else if own.bound() > max_duration {
                (progress.aim, progress.stuck) =
                    (Aim::Yield, Some((StuckReason::TooSlow, Vec::new())));
            }
            agents.push(progress);
        }
        let weight = |pair: &[u32; 2]| {
            if pair.iter().any(|&agent| field.agents[agent as usize].stays()) {
                STAYER_WEIGHT
            } else {
                1
            }
        };
        let conflicts = try_collect(field.pairs.iter().map(|_| Conflict::default()))?;
        let weights = try_collect(field.pairs.iter().map(weight))?;
        Ok(State { clock, steps, max_waypoints, agents, conflicts, weights })
    }

    /// The pairs in which a robot conflicts.
    pub fn conflicts_of<'a>(
        &'a self,
        field: &'a Field,
        agent: u32,
    ) -> impl Iterator<Item = u32> + Clone {
        let pairs = field.agents[agent as usize].pairs.iter().copied();
        pairs.filter(|&pair| self.conflicts[pair as usize].count > 0)
    }

    pub fn cost_of(&self, pair: u32, conflict: Conflict) -> u64 {
        u64::from(conflict.count) * u64::from(self.weights[pair as usize])
    }

    /// The cost of every conflict that one of these robots is in.
    pub fn cost_of_group(&self, field: &Field, agents: &[u32]) -> u64 {
        let own = |(index, &agent): (usize, &u32)| {
            let pairs = self.conflicts_of(field, agent);
            let new =
                pairs.filter(move |&pair| !agents[..index].contains(&field.other(pair, agent)));
            new.map(|pair| self.cost_of(pair, self.conflicts[pair as usize]))
        };
        agents.iter().enumerate().flat_map(own).sum()
    }

    /// Whether a robot is still to arrive somewhere else than its start.
    pub fn is_going(&self, field: &Field, agent: u32) -> bool {
        self.agents[agent as usize].aim == Aim::Arrive && !field.agents[agent as usize].stays()
    }

    pub fn is_troubled(&self, field: &Field, agent: u32) -> bool {
        let own = &self.agents[agent as usize];
        own.is_barred || own.is_unsure || self.conflicts_of(field, agent).next().is_some()
    }

    /// Gives the plan at least so many steps.
    pub fn extend(&mut self, field: &Field, steps: usize) -> Result<()> {
        if steps <= self.steps {
            return Ok(());
        }
        self.steps = steps;
        (0..)
            .zip(&mut self.agents)
            .try_for_each(|(agent, own)| own.track.extend(field, agent, steps))
    }

    /// Takes back steps that did not help. Robots that moved in them are to be planned again.
    pub fn shorten(&mut self, field: &Field, steps: usize) {
        self.steps = steps;
        for agent in 0..self.agents.len() {
            let (track, parts) = (&mut self.agents[agent].track, field.agents[agent].parts.len());
            if track.values.iter().skip(steps).any(|values| Some(values) != track.values.last()) {
                self.unplace(field, agent as u32);
                continue;
            }
            track.values.truncate(steps + 1);
            track.bounds.truncate(steps * parts);
            track.spines.truncate((steps + 1) * parts);
        }
    }

    pub fn unplace(&mut self, field: &Field, agent: u32) {
        let own = &mut self.agents[agent as usize];
        (own.track, own.is_barred, own.failures) = (Track::default(), true, 0);
        for &pair in &field.agents[agent as usize].pairs {
            self.conflicts[pair as usize] = Conflict::default();
        }
    }
}
