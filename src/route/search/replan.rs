//! One task: planning a few robots again among the others, or smoothing one.

use super::astar::{Quest, Searcher};
use super::field::Field;
use super::forecast::Outlook;
use super::lattice::{Grain, STRIDE_COST, Span};
use super::linkage::Values;
use super::random::Random;
use super::smoothing::{Smoother, corners};
use super::state::{Aim, Conflict, State};
use super::surroundings::{BARRED, Company, Memory, Surroundings};
use super::survey::{Survey, survey};
use super::task::{Job, LARGEST_GROUP, Task};
use super::track::Track;
use crate::Result;
use crate::memory::{TryGrow, try_collect};

/// The tests allowed to a dash for the goal, which is all that most robots need.
const DASH_WORK: u64 = 200;

/// Past so many tests the forecast has misled, and the search is flooding its lattice.
const SEARCH_WORK: u64 = 10_000;

/// After so many failures a robot tries values close to its ends, and then finer lattices.
const FAILURES_FOR_NEAR_ENDS: u32 = 3;
const FAILURES_FOR_FINE_GRAIN: u32 = 30;

#[derive(Default)]
pub(super) struct Outcome {
    /// New tracks for all of the task's robots, or for none.
    pub tracks: Vec<(u32, Track)>,
    pub is_barred: [bool; LARGEST_GROUP],
    pub conflicts: Vec<(u32, Conflict)>,
    /// Made where a robot has no route even with conflicts.
    pub survey: Option<Survey>,
    pub work: u64,
}

/// One thread's memory.
#[derive(Default)]
pub(super) struct Worker {
    memory: Memory,
    searcher: Searcher,
}

impl Worker {
    pub fn run(&mut self, field: &Field, state: &State, task: &Task) -> Result<Outcome> {
        self.memory.work = 0;
        let company = Company { field, state, changed: &[], is_alone: false };
        let outcome = match task.job {
            Job::Smooth => self.smooth(company, task.group[0])?,
            Job::Replan if self.is_sound_after_all(company, task.group[0])? => Outcome::default(),
            Job::Replan | Job::Arrive => self.replan(company, task)?,
        };
        Ok(Outcome { work: self.memory.work, ..outcome })
    }

    fn smooth(&mut self, company: Company, agent: u32) -> Result<Outcome> {
        let (old, mut outcome) = (&company.track(agent).values, Outcome::default());
        let around = &mut Surroundings::new(company, agent, &mut self.memory)?;
        // A robot that was given up may have made room for a route that has changed since.
        let mut values = try_collect(old.iter().map(|_| old[0]))?;
        if company.state.is_going(company.field, agent) || around.cost_of(0, &values)? > 0 {
            values.copy_from_slice(old);
            Smoother::new(around).smooth(&mut values)?;
        }
        if values != *old && corners(&values).count() <= company.state.max_waypoints {
            outcome.tracks.try_push((agent, Track::new(company.field, agent, values)?))?;
        }
        Ok(outcome)
    }

    fn is_sound_after_all(&mut self, company: Company, agent: u32) -> Result<bool> {
        let own = &company.state.agents[agent as usize];
        if own.is_barred || !own.is_unsure {
            return Ok(false);
        }
        let mut around = Surroundings::new(company, agent, &mut self.memory)?;
        Ok(!around.review(&own.track.values, &mut Vec::new())?)
    }

    /// Takes the robots away and puts them back one by one, unless that costs more than before.
    fn replan(&mut self, company: Company, task: &Task) -> Result<Outcome> {
        let (Company { field, state, .. }, mut random) = (company, task.random);
        let (group, first) = (task.agents(), &state.agents[task.group[0] as usize]);
        let is_barred = first.is_barred || first.is_unsure;
        let (ceiling, mut cost) = (state.cost_of_group(field, group), 0);
        let mut outcome = Outcome::default();
        outcome.tracks.try_push((group[0], Track::default()))?;
        for &agent in &group[1..] {
            let leaves = random.below(state.steps.div_ceil(2));
            let returns = state.steps - random.below(state.steps.div_ceil(2));
            outcome
                .tracks
                .try_push((agent, Track::ghost(field, agent, state.steps, [leaves, returns])?))?;
        }
        for (index, &agent) in group.iter().enumerate() {
            let company = Company { changed: &outcome.tracks, ..company };
            let aim = if task.job == Job::Arrive {
                Aim::Arrive
            } else {
                state.agents[agent as usize].aim
            };
            // Two robots are often locked until one makes room for a move that the other has yet to try.
            let rival =
                state.conflicts_of(field, agent).next().map(|pair| field.other(pair, agent));
            let shy_of = match group.len() {
                1 if first.failures >= 2 && random.share() < 0.5 => rival.as_slice(),
                2.. if random.share() < 0.7 => &group[index + 1..],
                _ => &[],
            };
            let Some(mut values) = self.route(company, agent, aim, shy_of, &mut random)? else {
                let survey =
                    is_barred.then(|| self.survey(company, agent, &mut random)).transpose()?;
                return Ok(Outcome { survey, ..Outcome::default() });
            };
            let around = &mut Surroundings::new(company, agent, &mut self.memory)?;
            if corners(&values).count() > state.max_waypoints {
                let mut smoother = Smoother::new(around);
                smoother.smooth(&mut values)?;
                smoother.thin(&mut values, state.max_waypoints)?;
            }
            let mut own = Vec::new();
            outcome.is_barred[index] = around.review(&values, &mut own)?;
            own.retain(|&(pair, _)| !group[index..].contains(&field.other(pair, agent)));
            cost += own.iter().map(|&(pair, conflict)| state.cost_of(pair, conflict)).sum::<u64>();
            if !is_barred && (cost > ceiling || outcome.is_barred[index]) {
                return Ok(Outcome::default());
            }
            outcome.conflicts.try_extend(own)?;
            outcome.tracks[index].1 = Track::new(field, agent, values)?;
        }
        Ok(outcome)
    }

    fn route(
        &mut self,
        company: Company,
        agent: u32,
        aim: Aim,
        shy_of: &[u32],
        random: &mut Random,
    ) -> Result<Option<Vec<Values>>> {
        let Company { field, state, .. } = company;
        let own = &state.agents[agent as usize];
        let is_backwards = aim == Aim::Arrive && is_crowded_late(field, state, agent);
        let grain = Grain {
            cells: 1 + u32::from(own.failures > FAILURES_FOR_FINE_GRAIN && random.share() < 0.25),
            near_ends: u32::from(own.failures > FAILURES_FOR_NEAR_ENDS && random.share() < 0.5),
        };
        for (axis, span) in self.searcher.axes.iter_mut().zip(spans(field, state, agent, aim)) {
            let reversed = Span { from: span.to.unwrap_or(span.from), to: Some(span.from), ..span };
            axis.lay_out(if is_backwards { reversed } else { span }, grain, random)?;
        }
        let around = &mut Surroundings::new(company, agent, &mut self.memory)?;
        let dash = Quest {
            steps: state.steps,
            is_backwards,
            ceiling: 0,
            most_work: DASH_WORK,
            haste: STRIDE_COST,
            is_forecast: false,
        };
        if own.is_barred
            && own.failures == 0
            && let Some(values) = self.searcher.search(around, dash)?
        {
            return Ok(Some(values));
        }

        // Each try is a little different, so that what fails is not tried for ever.
        let (caution, shyness) =
            (0.125 + 0.25 * random.share() as f32, 0.3 + 1.5 * random.share() as f32);
        let outlook = Outlook { shy_of, shyness, is_backwards, caution };
        around.memory.work +=
            self.searcher.forecast.make(company, agent, &self.searcher.axes, outlook)?;
        let weights = state.conflicts_of(field, agent).map(|pair| state.weights[pair as usize]);
        let haste = weights.max().unwrap_or(1) as f32 / 4.0;
        let is_last_resort =
            (own.is_barred || own.is_unsure) && (own.surveys > 0 || !state.is_going(field, agent));
        let most_work = if is_last_resort { u64::MAX } else { SEARCH_WORK };
        self.searcher.search(
            around,
            Quest { ceiling: BARRED - 1, most_work, haste, is_forecast: true, ..dash },
        )
    }

    /// A robot with nowhere to go has no way to look for.
    fn survey(&mut self, company: Company, agent: u32, random: &mut Random) -> Result<Survey> {
        let Company { field, state, .. } = company;
        if !state.is_going(field, agent) {
            return Ok(Survey::default());
        }
        let alone =
            &mut Surroundings::new(Company { is_alone: true, ..company }, agent, &mut self.memory)?;
        survey(
            alone,
            spans(field, state, agent, Aim::Arrive).map(|span| Span { extras: &[], ..span }),
            random,
        )
    }
}

fn spans<'a>(field: &Field, state: &'a State, agent: u32, aim: Aim) -> [Span<'a>; 2] {
    let own = &field.agents[agent as usize];
    let strides = state.clock.strides(own);
    [0, 1].map(|joint| Span {
        limits: own.linkage.limits[joint],
        stride: strides[joint],
        from: own.start[joint],
        to: (aim == Aim::Arrive).then_some(own.goal[joint]),
        steps: state.steps,
        extras: &state.agents[agent as usize].way[joint],
    })
}

/// A search that starts beside its trouble soon knows what it costs to get past. With no trouble
/// yet, it is likeliest at the end where the robot reaches further out.
fn is_crowded_late(field: &Field, state: &State, agent: u32) -> bool {
    let conflicts = state.conflicts_of(field, agent).map(|pair| state.conflicts[pair as usize]);
    let spans = conflicts.map(|conflict| (conflict.first, conflict.last));
    if let Some((first, last)) = spans.reduce(|all, own| (all.0.min(own.0), all.1.max(own.1))) {
        return usize::from(first) + usize::from(last) >= state.steps;
    }
    let own = &field.agents[agent as usize];
    let tip = |values| own.linkage.frame(1, values).apply(field.robots[own.robot as usize].tip);
    (tip(own.goal) - own.linkage.origin()).length()
        > (tip(own.start) - own.linkage.origin()).length()
}
