//! Planning robots again and again, until their routes have no conflict.

use super::clock::Clock;
use super::field::Field;
use super::proposal::{proposal, tick_of};
use super::random::Random;
use super::replan::Outcome;
use super::state::{Aim, Conflict, LAST_CHANCES, State};
use super::survey::Survey;
use super::task::{Job, Task};
use super::waves::Crew;
use crate::memory::{TryGrow, try_collect};
use crate::route::options::{MOST_WAYPOINTS, PlanOptions};
use crate::{Contact, Plan, Result, StuckReason};

/// The tests that an effort of 1 allows for each robot, as if there were at least so many robots.
const WORK_PER_ROBOT: f64 = 1e5;
const FEWEST_ROBOTS: usize = 200;

/// The rounds with no gain after which an effort of 1 gives a robot up.
const PATIENCE: f64 = 240.0;

/// The rounds with no gain after which the plan may take longer.
const ROUNDS_PER_DELAY: u32 = 16;

/// The greatest weight of a conflict.
const HEAVIEST: u32 = 1000;

pub(in crate::route) struct Negotiation<'a> {
    field: &'a Field<'a>,
    state: State,
    crew: Crew,
    random: Random,
    max_duration: f64,
    patience: u32,
    work_left: u64,
    /// The steps that the plan is known to need.
    needed_steps: usize,
    /// The most robots that have been reported done.
    done: usize,
}

type Report<'a> = &'a mut dyn FnMut(usize) -> Result<()>;

impl<'a> Negotiation<'a> {
    pub fn new(field: &'a Field, options: &PlanOptions) -> Result<Self> {
        let clock = Clock::new(field, options.max_duration, false);
        let state = State::new(
            field,
            clock,
            options.max_duration,
            options.max_waypoints.min(MOST_WAYPOINTS),
        )?;
        let robots = field.agents.len().max(FEWEST_ROBOTS) as f64;
        Ok(Negotiation {
            field,
            needed_steps: state.steps,
            state,
            crew: Crew::new(field, options.threads)?,
            random: Random(options.seed),
            max_duration: options.max_duration,
            patience: (PATIENCE * options.effort.max(1.0)) as u32,
            work_left: (options.effort * WORK_PER_ROBOT * robots) as u64,
            done: 0,
        })
    }

    /// Routes in which the search sees no conflict.
    pub fn propose(&mut self, report: Report) -> Result<Plan> {
        self.settle(report)?;
        let all = 0..self.field.agents.len() as u32;
        for _ in 0..LAST_CHANCES {
            let may_arrive = |&agent: &u32| self.state.agents[agent as usize].may_yet_arrive();
            self.sweep(try_collect(all.clone().filter(may_arrive))?, Job::Arrive, report)?;
        }
        let is_rough = |&agent: &u32| !self.state.agents[agent as usize].is_smooth;
        self.sweep(try_collect(all.filter(is_rough))?, Job::Smooth, report)?;
        proposal(self.field, &self.state, self.max_duration)
    }

    /// Takes in the contacts that the proof found in the last proposal.
    pub fn learn(&mut self, contacts: &[Contact]) -> Result<()> {
        let tick = tick_of(self.field, &self.state);
        self.state.refuse(self.field, contacts, tick)
    }

    fn settle(&mut self, report: Report) -> Result<()> {
        let (field, mut fewest, mut stalls) = (self.field, usize::MAX, 0);
        loop {
            let all = 0..field.agents.len() as u32;
            let mut troubled =
                try_collect(all.filter(|&agent| self.state.is_troubled(field, agent)))?;
            if troubled.is_empty() {
                return Ok(());
            }
            stalls += 1;
            if troubled.len() < fewest - fewest / 20 {
                (fewest, stalls, self.needed_steps) = (troubled.len(), 0, self.state.steps);
            }
            if stalls >= self.patience || self.work_left == 0 {
                if self.work_left == 0 || !self.coarsen()? {
                    self.state.concede(field, &troubled)?;
                }
                if self.work_left > 0 {
                    self.state.shorten(field, self.needed_steps.min(self.state.steps));
                }
                (fewest, stalls) = (usize::MAX, 0);
                troubled = try_collect(0..field.agents.len() as u32)?;
            } else if stalls > 0 && stalls % ROUNDS_PER_DELAY == 0 {
                let delay = 1 + self.state.steps.saturating_sub(self.state.clock.bound + 1) / 4;
                self.state.extend(field, (self.state.steps + delay).min(self.state.clock.ample))?;
            }
            self.random.shuffle(&mut troubled);
            self.sweep(troubled, Job::Replan, report)?;
            for (weight, conflict) in self.state.weights.iter_mut().zip(&self.state.conflicts) {
                *weight = (*weight + u32::from(conflict.count > 0)).min(HEAVIEST);
            }
        }
    }

    /// Starts again with longer steps, if the present ones are too short for a slow robot's detour.
    fn coarsen(&mut self) -> Result<bool> {
        let (clock, coarse) = (self.state.clock, Clock::new(self.field, self.max_duration, true));
        let is_longer = coarse.tick * coarse.ample as f64 > 1.5 * clock.tick * clock.ample as f64;
        if is_longer {
            self.state =
                State::new(self.field, coarse, self.max_duration, self.state.max_waypoints)?;
            self.needed_steps = self.state.steps;
        }
        Ok(is_longer)
    }

    /// Gives each robot in turn the job, if it has need of it by then.
    fn sweep(&mut self, mut waiting: Vec<u32>, job: Job, report: Report) -> Result<()> {
        let (field, mut tasks, mut left_in_trouble) = (self.field, Vec::new(), 0);
        tasks.try_hold(waiting.len())?;
        while !waiting.is_empty() {
            let Negotiation { crew, state, random, .. } = self;
            crew.begin_wave();
            tasks.clear();
            waiting.retain(|&agent| {
                if crew.is_taken(agent) {
                    return true;
                }
                let Some(task) = Task::new(field, state, job, agent, Random(random.bits())) else {
                    return false;
                };
                let is_admitted = crew.admit(field, task.agents());
                tasks.extend(is_admitted.then_some(task));
                !is_admitted
            });
            let mut surveys = Vec::new();
            for (task, mut outcome) in tasks.iter().zip(crew.run(field, state, &tasks)?) {
                surveys.try_extend(outcome.survey.take().map(|survey| (task.group[0], survey)))?;
                self.take(task, outcome);
                left_in_trouble += usize::from(self.state.is_troubled(field, task.group[0]));
            }
            for (agent, survey) in surveys {
                if !self.take_survey(agent, survey)? {
                    return Ok(());
                }
            }
            if job == Job::Replan {
                let open = (waiting.len() + left_in_trouble).max(1);
                self.done = self.done.max(field.robots.len().saturating_sub(open));
            }
            report(self.done)?;
        }
        Ok(())
    }

    fn take(&mut self, task: &Task, outcome: Outcome) {
        let (field, state) = (self.field, &mut self.state);
        self.work_left = self.work_left.saturating_sub(outcome.work);
        for ((agent, track), is_barred) in outcome.tracks.into_iter().zip(outcome.is_barred) {
            let own = &mut state.agents[agent as usize];
            (own.track, own.is_barred) = (track, is_barred);
            if task.job == Job::Arrive {
                (own.aim, own.stuck) = (Aim::Arrive, None);
            }
            for &pair in &field.agents[agent as usize].pairs {
                state.conflicts[pair as usize] = Conflict::default();
            }
        }
        for (pair, conflict) in outcome.conflicts {
            state.conflicts[pair as usize] = conflict;
        }
        for &agent in task.agents() {
            state.agents[agent as usize].is_unsure = false;
            let is_troubled = state.is_troubled(field, agent);
            let own = &mut state.agents[agent as usize];
            own.failures += u32::from(is_troubled);
            own.chances += u32::from(task.job == Job::Arrive);
            own.is_smooth = task.job == Job::Smooth;
        }
    }

    /// Follows up a robot that had no route at all. Returns false if the plan starts again.
    fn take_survey(&mut self, agent: u32, survey: Survey) -> Result<bool> {
        let (field, clock) = (self.field, self.state.clock);
        self.state.agents[agent as usize].is_barred = true;
        let Survey { way, steps, bodies } = survey;
        if way.is_empty() {
            let reason = self.state.reason_for(field, &bodies, StuckReason::WalledIn);
            return self.state.demote(field, agent, reason, bodies).map(|()| true);
        }
        if steps > clock.most && self.coarsen()? {
            return Ok(false);
        }
        let own = &mut self.state.agents[agent as usize];
        own.surveys += 1;
        if steps > clock.most || own.surveys > 6 {
            let is_late = steps as f64 * clock.tick > self.max_duration;
            let reason = if is_late { StuckReason::TooSlow } else { StuckReason::OutOfEffort };
            return self.state.demote(field, agent, reason, bodies).map(|()| true);
        }
        for (joint, values) in own.way.iter_mut().enumerate() {
            *values = try_collect(way.iter().map(|values| values[joint]))?;
        }
        // A way that was not followed last time gets time to spare.
        let steps = (steps + steps / 8 * (own.surveys as usize - 1)).min(clock.most);
        self.needed_steps = self.needed_steps.max(steps);
        self.state.extend(field, steps).map(|()| true)
    }
}
