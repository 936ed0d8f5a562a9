//! One task: planning a few robots again among the others, or smoothing one.

use super::astar::{Quest, Searcher};
use super::field::Field;
use super::forecast::Outlook;
use super::lattice::{Grain, Span};
use super::linkage::Values;
use super::random::Random;
use super::smoothing::{Smoother, corners};
use super::state::{Aim, Conflict, State, Track};
use super::surroundings::{BARRED, Company, Memory, Surroundings};
use super::survey::{Survey, survey};
use super::task::{Job, LARGEST_GROUP, Task};
use crate::Result;
use crate::memory::{TryGrow, try_collect};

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
        let mut outcome = Outcome::default();
        if task.job == Job::Smooth {
            self.smooth(company, task.group[0], &mut outcome)?;
        } else {
            self.replan(company, task, &mut outcome)?;
        }
        Ok(Outcome { work: self.memory.work, ..outcome })
    }

    fn smooth(&mut self, company: Company, agent: u32, outcome: &mut Outcome) -> Result<()> {
        let old = &company.track(agent).values;
        let mut values = try_collect(old.iter().copied())?;
        let around = &mut Surroundings::new(company, agent, &mut self.memory)?;
        Smoother { around, suspect: 0 }.smooth(&mut values)?;
        if values != *old && corners(&values).count() <= company.state.max_waypoints {
            outcome.tracks.try_push((agent, Track::new(company.field, agent, values)?))?;
        }
        Ok(())
    }

    /// Takes the robots away and puts them back one by one, unless that costs more than before.
    fn replan(&mut self, company: Company, task: &Task, outcome: &mut Outcome) -> Result<()> {
        let (Company { field, state, .. }, mut random) = (company, task.random);
        let first = &state.agents[task.group[0] as usize];
        let is_barred = first.is_barred || first.is_unsure;
        if !first.is_barred && first.is_unsure {
            let (agent, values) = (task.group[0], &first.track.values);
            if !Surroundings::new(company, agent, &mut self.memory)?
                .review(values, &mut Vec::new())?
            {
                return Ok(());
            }
        }
        let ceiling = match task.job {
            Job::Arrive => 0,
            _ if is_barred => u32::MAX,
            _ => cost_of_group(field, state, task.agents()) * 100 / 100,
        };
        let mut tracks = Vec::new();
        for &agent in task.agents() {
            let leaves = random.below(state.steps * 50 / 100 + 1).min(state.steps - 1);
            let returns = (state.steps - random.below(state.steps * 50 / 100 + 1)).max(leaves + 1);
            let ghost = if tracks.is_empty() {
                Track::default()
            } else {
                Track::ghost(field, agent, state.steps, [leaves, returns])?
            };
            tracks.try_push((agent, ghost))?;
        }
        let (mut conflicts, mut cost) = (Vec::new(), 0);
        for (index, &agent) in task.agents().iter().enumerate() {
            let company = Company { changed: &tracks, ..company };
            let aim = if task.job == Job::Arrive {
                Aim::Arrive
            } else {
                state.agents[agent as usize].aim
            };
            let Some(mut values) = self.route(company, agent, aim, &mut random)? else {
                if is_barred && aim == Aim::Arrive && !field.agents[agent as usize].stays() {
                    outcome.survey = Some(self.survey(company, agent, &mut random)?);
                } else if is_barred {
                    outcome.survey = Some(Survey::default());
                }
                return Ok(());
            };
            let around = &mut Surroundings::new(company, agent, &mut self.memory)?;
            if corners(&values).count() > state.max_waypoints {
                let mut smoother = Smoother { around, suspect: 0 };
                smoother.smooth(&mut values)?;
                smoother.thin(&mut values, state.max_waypoints)?;
            }
            let mut own = Vec::new();
            outcome.is_barred[index] = around.review(&values, &mut own)?;
            own.retain(|&(pair, _)| !task.agents()[index..].contains(&field.other(pair, agent)));
            cost += own.iter().map(|&(pair, conflict)| cost_of(state, pair, conflict)).sum::<u32>();
            if !is_barred && (cost > ceiling || outcome.is_barred[index]) {
                return Ok(());
            }
            conflicts.try_extend(own)?;
            tracks[index].1 = Track::new(field, agent, values)?;
        }
        (outcome.tracks, outcome.conflicts) = (tracks, conflicts);
        Ok(())
    }

    fn route(
        &mut self,
        company: Company,
        agent: u32,
        aim: Aim,
        random: &mut Random,
    ) -> Result<Option<Vec<Values>>> {
        let Company { field, state, .. } = company;
        let own = &state.agents[agent as usize];
        let mut spans = spans(field, state, agent, aim);
        let is_backwards = aim == Aim::Arrive && is_crowded_late(field, state, agent, random);
        if is_backwards {
            spans = spans.map(|span| Span {
                from: span.to.unwrap_or(span.from),
                to: Some(span.from),
                ..span
            });
        }
        let grain = Grain {
            cells: if u64::from(own.failures) > 30 && random.below(4) == 0 { 2 } else { 1 },
            near_ends: if u64::from(own.failures) > 3 { random.below(2) as u32 } else { 0 },
        };
        for (axis, span) in self.searcher.axes.iter_mut().zip(spans) {
            axis.lay_out(span, grain, random)?;
        }
        let around = &mut Surroundings::new(company, agent, &mut self.memory)?;
        let stride_cost = 10.0 / 1000.0;
        let quest = Quest {
            steps: state.steps,
            is_backwards,
            ceiling: 0,
            most_work: 150,
            stride_cost,
            haste: stride_cost,
            is_forecast: false,
        };
        if own.is_barred
            && let Some(values) = self.searcher.search(around, quest)?
        {
            return Ok(Some(values));
        }
        let caution = 25.0 / 100.0 * (1.0 + (random.share() as f32 - 0.5) * 100.0 / 100.0);
        let outlook = Outlook { is_backwards, caution, stride_cost };
        around.memory.work +=
            self.searcher.forecast.make(company, agent, &self.searcher.axes, outlook)?;
        let weights = state.conflicts_of(field, agent).map(|pair| state.weights[pair as usize]);
        let haste = weights.max().unwrap_or(1) as f32 * 25.0 / 100.0;
        self.searcher.search(
            around,
            Quest { ceiling: BARRED - 1, most_work: u64::MAX, haste, is_forecast: true, ..quest },
        )
    }

    fn survey(&mut self, company: Company, agent: u32, random: &mut Random) -> Result<Survey> {
        let Company { field, state, .. } = company;
        let alone =
            &mut Surroundings::new(Company { is_alone: true, ..company }, agent, &mut self.memory)?;
        let spans = spans(field, state, agent, Aim::Arrive);
        survey(alone, spans.map(|span| Span { extras: &[], ..span }), random)
    }
}

fn spans<'a>(field: &Field, state: &'a State, agent: u32, aim: Aim) -> [Span<'a>; 2] {
    let own = &field.agents[agent as usize];
    let strides: Values = state.clock.strides(own);
    [0, 1].map(|joint| Span {
        limits: own.linkage.limits[joint],
        stride: strides[joint],
        from: own.start[joint],
        to: (aim == Aim::Arrive).then_some(own.goal[joint]),
        steps: state.steps,
        extras: &state.agents[agent as usize].way[joint],
    })
}

fn cost_of(state: &State, pair: u32, conflict: Conflict) -> u32 {
    (u32::from(conflict.count) * state.weights[pair as usize]).min(BARRED / 64)
}

fn cost_of_group(field: &Field, state: &State, agents: &[u32]) -> u32 {
    let own = |(index, &agent): (usize, &u32)| {
        let pairs = state.conflicts_of(field, agent);
        let new = pairs.filter(move |&pair| !agents[..index].contains(&field.other(pair, agent)));
        new.map(|pair| cost_of(state, pair, state.conflicts[pair as usize]))
    };
    agents.iter().enumerate().flat_map(own).sum()
}

/// A search that starts beside its trouble soon knows what it costs to get past. One from the far
/// end first floods all that is free.
fn is_crowded_late(field: &Field, state: &State, agent: u32, random: &mut Random) -> bool {
    let conflicts = state.conflicts_of(field, agent).map(|pair| state.conflicts[pair as usize]);
    let (first, last) =
        conflicts.fold((u8::MAX, 0), |all, own| (all.0.min(own.first), all.1.max(own.last)));
    if first > last {
        let own = &field.agents[agent as usize];
        let extent = |values| {
            own.linkage.frame(1, values).apply(field.robots[own.robot as usize].tip)
                - own.linkage.origin()
        };
        return extent(own.goal).length() > extent(own.start).length();
    }
    if random.below(100) < 0 {
        return random.below(2) == 0;
    }
    usize::from(first) + usize::from(last) >= state.steps
}
