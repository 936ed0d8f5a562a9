//! Planning the routes to an assignment, and mending it while a robot on a target is stuck.

use super::candidates::{State, are_wraps, snapped};
use super::field::Field;
use super::layout::Values;
use super::lists::NONE;
use super::passage::Passage;
use super::solver::total;
use super::task::Task;
use crate::geometry::larger;
use crate::memory::try_collect;
use crate::{Error, Plan, Result, Stuck, StuckReason};

/// The most plans that are made, at an effort of 1.
const MOST_PLANS: f64 = 16.0;

/// Plans from the start to a configuration, and is told how many plans came before.
pub(super) type Planner<'a> = &'a mut dyn FnMut(&[f64], usize) -> Result<Plan>;

impl<'a> Task<'a> {
    /// Strikes out the candidates that are too far even for a straight move.
    pub fn strike_too_far(&mut self, start: &[Values], max_duration: f64) {
        for own in self.candidates.all.iter_mut().filter(|own| own.state == State::Open) {
            let (joints, from) =
                (&self.layout.robots[own.robot as usize].joints, start[own.robot as usize]);
            let time = |joint: usize| (own.values[joint] - from[joint]).abs() / joints[joint].speed;
            if larger(time(0), time(1)) > max_duration {
                own.state = State::Unrouted(NONE);
            }
        }
    }

    /// The heaviest field that a plan has really reached, with that plan.
    pub fn reach(
        &mut self,
        mut field: Field<'a>,
        start: &[Values],
        planner: Planner,
    ) -> Result<(Field<'a>, Plan)> {
        let (weights, mut best) = (&self.demands.weights, None);
        let outweighs = |field: &Field, best: &Option<(f64, Field, Plan)>| {
            let weight = total(weights, field.taken())?;
            Ok::<_, Error>(best.as_ref().is_none_or(|best| weight > best.0).then_some(weight))
        };
        let most_plans = (MOST_PLANS * self.solver.effort).clamp(4.0, 1e6) as usize;
        let mut plans = 0;
        let refusal = loop {
            let mut plan = planner(field.values.as_flattened(), plans)?;
            let (choices, stuck) =
                (try_collect(field.choices.iter().copied())?, std::mem::take(&mut plan.stuck));
            let failed = try_collect(stuck.iter().filter(|stuck| !field.is_idle(stuck.robot)))?;
            for &Stuck { robot, .. } in &stuck {
                let end = plan.routes[robot as usize].last_chunk().copied();
                field.rest(robot, end.unwrap_or(start[robot as usize]));
            }
            let met = self.check_arrivals(&field, &failed);
            if met.is_ok()
                && let Some(weight) = outweighs(&field, &best)?
            {
                best = Some((weight, field, plan));
            }
            plans += 1;
            if failed.is_empty() || plans == most_plans || !self.strike(&failed, &choices, start)? {
                break met.err();
            }
            field = match self.arrange(Some(&choices), &mut |_| Ok(())) {
                Ok(mended) if outweighs(&mended, &best)?.is_some() => mended,
                Ok(_) => break None,
                Err(error @ Error::InvalidInput(_)) => break met.err().or(Some(error)),
                Err(error) => return Err(error),
            };
        };
        match (best, refusal) {
            (_, Some(Error::OutOfMemory)) => Err(Error::OutOfMemory),
            (Some((_, field, plan)), _) => Ok((field, plan)),
            (None, refusal) => Err(refusal.unwrap_or(Error::BudgetSpent)),
        }
    }

    fn check_arrivals(&self, field: &Field, failed: &[&Stuck]) -> Result<()> {
        if let Some(stuck) = failed.iter().find(|stuck| self.is_pinned(stuck.robot)) {
            let why = stuck.explain(|body| self.layout.robots.body_name(body));
            return Err(self.pin_error(stuck.robot, format_args!("the robot is stuck: {why}")));
        }
        self.demands.check_counts(&self.demands.counts(field.taken())?, "could be given a route")
    }

    fn is_pinned(&self, robot: u32) -> bool {
        self.demands.pins[robot as usize] != NONE
    }

    /// Takes from the solver the choices that failed. Says whether there was any that it could take.
    fn strike(&mut self, failed: &[&Stuck], choices: &[u32], start: &[Values]) -> Result<bool> {
        let robots = self.layout.robots;
        let owner = |body: &u32| Some(robots.owner(*body)?.0);
        // One that only waits for another stuck robot may get through once that has been mended.
        let waits = |stuck: &Stuck| {
            let is_cause = |robot: u32| {
                failed.iter().any(|own| own.robot == robot && own.reason != StuckReason::Blocked)
            };
            stuck.reason == StuckReason::Blocked
                && stuck.bodies.iter().filter_map(owner).any(is_cause)
        };
        let mut has_struck = false;
        for stuck in failed.iter().filter(|stuck| !waits(stuck)) {
            let (robot, blocker) = (stuck.robot, stuck.bodies.first().copied().unwrap_or(NONE));
            let (own, from) = (choices[robot as usize] as usize, start[robot as usize]);
            let before = self.candidates.all[own];
            if before.state == State::Open {
                self.pass_over(own, from, blocker)?;
            }
            if stuck.reason == StuckReason::WalledIn {
                self.strike_walled_off(robot, from, before.values, blocker)?;
            }
            let ways = self.candidates.by_target[before.target]
                .iter()
                .map(|&n| self.candidates.all[n as usize]);
            if !self.is_pinned(robot)
                || ways.clone().any(|own| own.robot == robot && own.state == State::Open)
            {
                has_struck = true;
                continue;
            }
            // The pin stays, so those in its way must go elsewhere.
            self.candidates.all[own] = before;
            for other in stuck.bodies.iter().filter_map(owner).filter(|&other| other != robot) {
                let is_free = !self.is_pinned(other);
                if let Some(theirs) = self
                    .candidates
                    .all
                    .get_mut(choices[other as usize] as usize)
                    .filter(|_| is_free)
                {
                    theirs.state = State::Unrouted(robots.bodies().start + 2 * robot + 1);
                    has_struck = true;
                }
            }
        }
        Ok(has_struck)
    }

    /// Moves a candidate on to its next wrap, or if there is none, strikes it out.
    fn pass_over(&mut self, candidate: usize, from: Values, blocker: u32) -> Result<()> {
        let (layout, own) = (self.layout, &mut self.candidates.all[candidate]);
        let (robot, position) = (
            &layout.robots[own.robot as usize],
            self.demands.targets[own.target as usize].position,
        );
        let wraps = layout
            .robots
            .solve(own.robot, position)?
            .into_iter()
            .map(|values| snapped(robot, values));
        let wraps = wraps.filter(|&values| are_wraps(robot, values, own.values));
        let later = wraps.map(|values| (layout.travel(own.robot, from, values), values));
        let later = later.filter(|&wrap| wrap > (own.travel, own.values));
        match later.reduce(|nearest, wrap| if wrap < nearest { wrap } else { nearest }) {
            Some(wrap) => (own.travel, own.values) = wrap,
            None => own.state = State::Unrouted(blocker),
        }
        Ok(())
    }

    /// Finding each of a robot's walled-off candidates by a plan of its own would take too long.
    fn strike_walled_off(
        &mut self,
        robot: u32,
        from: Values,
        failed: Values,
        blocker: u32,
    ) -> Result<()> {
        let passage = Passage::new(self.layout, robot, from)?;
        if passage.leads_to(failed) {
            return Ok(());
        }
        for own in self.candidates.on_targets[robot as usize].clone() {
            while self.candidates.all[own].state == State::Open
                && !passage.leads_to(self.candidates.all[own].values)
            {
                crate::interrupt::poll()?;
                self.pass_over(own, from, blocker)?;
            }
        }
        Ok(())
    }
}
