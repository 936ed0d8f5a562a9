//! Giving robots up, a stage at a time. If all came to stand at the start they would be clear, so the
//! search always ends.

use super::field::Field;
use super::state::{Aim, Conflict, Member, State};
use super::track::Track;
use crate::error::invalid;
use crate::memory::{TryGrow, try_collect};
use crate::{Contact, Result, StuckReason};

/// A robot whose legs the proof has refused this often is given up.
const MOST_REFUSALS: usize = 24;

impl State {
    /// Gives up one robot in each cluster of trouble.
    pub fn concede(&mut self, field: &Field, troubled: &[u32]) -> Result<()> {
        // Those that have somewhere to go are given up first, and the most troubled of them.
        let mut order = try_collect(troubled.iter().map(|&agent| {
            let (own, pairs) = (&self.agents[agent as usize], self.conflicts_of(field, agent));
            let is_going = self.is_going(field, agent);
            (std::cmp::Reverse((is_going, pairs.count(), own.failures)), agent)
        }))?;
        order.sort_unstable();
        let is_untried = |own: &Member| own.track.values.is_empty() && own.failures == 0;
        let mut is_spared = try_collect(self.agents.iter().map(is_untried))?;
        for (_, agent) in order {
            if is_spared[agent as usize] || self.agents[agent as usize].aim == Aim::Stand {
                continue;
            }
            let mut bodies = Vec::new();
            for pair in self.conflicts_of(field, agent) {
                let other = field.other(pair, agent);
                is_spared[other as usize] = true;
                bodies
                    .try_push(self.conflicts[pair as usize].bodies[usize::from(other > agent)])?;
            }
            bodies.sort_unstable();
            self.demote(
                field,
                agent,
                self.reason_for(field, &bodies, StuckReason::OutOfEffort),
                bodies,
            )?;
        }
        Ok(())
    }

    /// Why a robot does not get past these bodies.
    pub fn reason_for(
        &self,
        field: &Field,
        bodies: &[u32],
        if_all_stand: StuckReason,
    ) -> StuckReason {
        let mut agents = bodies.iter().filter_map(|&body| field.agent_of(body)).peekable();
        if agents.peek().is_none() {
            if_all_stand
        } else if agents.any(|agent| self.agents[agent as usize].stuck.is_some()) {
            StuckReason::Blocked
        } else {
            StuckReason::OutOfEffort
        }
    }

    /// A robot that was to arrive now only yields, and one that yielded or stays now stands.
    pub fn demote(
        &mut self,
        field: &Field,
        agent: u32,
        reason: StuckReason,
        bodies: Vec<u32>,
    ) -> Result<()> {
        let is_going = self.is_going(field, agent);
        let own = &mut self.agents[agent as usize];
        if is_going {
            (own.aim, own.stuck) = (Aim::Yield, Some((reason, bodies)));
            own.refused.clear();
            self.unplace(field, agent);
            return Ok(());
        }
        let track = Track::standing(field, agent, self.steps)?;
        (own.aim, own.track, own.is_barred, own.is_unsure) = (Aim::Stand, track, false, false);
        // It was not planned there, so every neighbour must look at its own route again.
        for &pair in &field.agents[agent as usize].pairs {
            self.conflicts[pair as usize] = Conflict::default();
            let other = &mut self.agents[field.other(pair, agent) as usize];
            other.is_unsure = other.aim != Aim::Stand;
        }
        Ok(())
    }

    /// Forbids, for each contact, the leg on which one of its robots ran into it.
    pub fn refuse(&mut self, field: &Field, contacts: &[Contact], tick: f64) -> Result<()> {
        let mut legs = Vec::new();
        for contact in contacts {
            let step = ((contact.time / tick) as usize).min(self.steps - 1);
            let agents = [contact.a, contact.b].into_iter().filter_map(|body| field.agent_of(body));
            // A contact may be found just after the last move, or come of a longer lever for the lag.
            let culprits = agents.filter_map(|agent| {
                let own = &self.agents[agent as usize];
                let moves = |&step: &usize| own.track.leg(step).from != own.track.leg(step).to;
                let blamed = (0..=step).rev().chain(step + 1..self.steps).find(moves)?;
                Some((blamed.abs_diff(step), own.refused.len(), agent, blamed))
            });
            let Some((.., agent, step)) = culprits.min() else {
                let [a, b] = [contact.a, contact.b].map(|body| field.robots.body_name(body));
                return Err(invalid!("{a} and {b} stand too close for any move to be proved"));
            };
            let other =
                if field.agent_of(contact.a) == Some(agent) { contact.b } else { contact.a };
            legs.try_push((
                agent,
                step,
                self.agents[agent as usize].track.leg(step),
                other,
                contact.time == 0.0,
            ))?;
        }
        for (agent, step, leg, other, is_hopeless) in legs {
            let own = &mut self.agents[agent as usize];
            if own.aim == Aim::Stand || own.track.values.is_empty() {
                continue;
            }
            own.refused.try_push((step, leg))?;
            own.is_barred = true;
            if is_hopeless || own.refused.len() > MOST_REFUSALS {
                self.demote(field, agent, StuckReason::OutOfEffort, try_collect([other])?)?;
            }
        }
        Ok(())
    }
}
