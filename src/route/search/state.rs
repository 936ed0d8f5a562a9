//! The routes so far, and the conflicts among them.

use super::clock::Clock;
use super::field::Field;
use super::linkage::{Leg, Stances, Values};
use super::part::{Bounds, NOWHERE, Spine};
use crate::geometry::simd::{LANES, dispatch, kernel};
use crate::memory::{TryGrow, try_collect};
use crate::{Result, StuckReason};

/// What a step of conflict with a robot that stays costs at first. With any other, it costs 1.
pub(super) const STAYER_WEIGHT: u32 = 4;

/// One robot's route, step by step.
#[derive(Default)]
pub(super) struct Track {
    /// At the start, and after each step. A robot that is not placed yet has none.
    pub values: Vec<Values>,
    /// For each step, a box for each of its parts.
    pub bounds: Vec<Bounds>,
    /// For each of `values`, the spine of each part.
    pub spines: Vec<Spine>,
}

impl Track {
    pub fn new(field: &Field, agent: u32, values: Vec<Values>) -> Result<Track> {
        let mut track = Track { values, ..Track::default() };
        track.bound_new_steps(field, agent).map(|()| track)
    }

    pub fn standing(field: &Field, agent: u32, steps: usize) -> Result<Track> {
        let start = field.agents[agent as usize].start;
        Track::new(field, agent, try_collect((0..=steps).map(|_| start))?)
    }

    /// A stand-in for a robot that is still to be planned: it is at its start until the first of
    /// `absence`, at its goal from the second, and nowhere in between.
    pub fn ghost(field: &Field, agent: u32, steps: usize, absence: [usize; 2]) -> Result<Track> {
        let own = &field.agents[agent as usize];
        let values = (0..=steps).map(|step| if step <= absence[0] { own.start } else { own.goal });
        let (mut track, parts) = (Track::new(field, agent, try_collect(values)?)?, own.parts.len());
        track.bounds[absence[0] * parts..absence[1] * parts].fill(NOWHERE);
        track.spines[(absence[0] + 1) * parts..absence[1] * parts].fill([1e18, 1e18, 1.0, 0.0]);
        Ok(track)
    }

    #[inline(always)]
    pub fn leg(&self, step: usize) -> Leg {
        Leg { from: self.values[step], to: self.values[step + 1] }
    }

    /// Lets the robot stand at its end until `steps` are over.
    pub fn extend(&mut self, field: &Field, agent: u32, steps: usize) -> Result<()> {
        let Some(&last) = self.values.last() else { return Ok(()) };
        self.values.try_extend((self.values.len()..=steps).map(|_| last))?;
        self.bound_new_steps(field, agent)
    }

    fn bound_new_steps(&mut self, field: &Field, agent: u32) -> Result<()> {
        let agent = &field.agents[agent as usize];
        let (parts, steps) = (&field.parts[agent.parts.clone()], self.values.len() - 1);
        self.bounds.try_reserve_exact(steps * parts.len() - self.bounds.len())?;
        self.spines.try_reserve_exact((steps + 1) * parts.len() - self.spines.len())?;
        self.spines.resize((steps + 1) * parts.len(), Spine::default());
        let at = |Stances { origin, axis }: &Stances, lane: usize| {
            [origin.x.0[lane], origin.y.0[lane], axis.x.0[lane], axis.y.0[lane]]
        };
        dispatch!(field.backend, |simd| kernel!(simd, {
            for step in self.bounds.len().checked_div(parts.len()).unwrap_or(steps)..steps {
                let leg = self.leg(step);
                let links = agent.linkage.stances(leg);
                for part in parts {
                    let (sweep, place) =
                        (part.sweep(&agent.linkage, leg, &links), self.bounds.len());
                    self.spines[place] = at(&sweep.spine, 0);
                    self.spines[place + parts.len()] = at(&sweep.spine, LANES - 1);
                    self.bounds.push(part.bounds(&sweep));
                }
            }
        }));
        Ok(())
    }
}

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
pub(super) struct Progress {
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
}

impl Progress {
    /// Whether it was given up for a cause that may have passed.
    pub fn may_yet_arrive(&self) -> bool {
        matches!(self.stuck, Some((StuckReason::OutOfEffort | StuckReason::Blocked, _)))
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
    pub agents: Vec<Progress>,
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
            let mut progress = Progress { is_barred: !own.stays(), ..Progress::default() };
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
