//! What stands in the way of each target that is left out. One that nothing does is taken.

use super::candidates::{Candidate, Candidates, State};
use super::demands::Demands;
use super::field::Field;
use super::lists::{NONE, filled};
use super::{LeftOut, LeftOutReason};
use crate::Result;
use crate::interrupt::{poll, sort_by};
use crate::memory::{TryGrow, try_collect};

pub(super) struct Review<'a, 'f> {
    demands: &'a Demands<'a>,
    candidates: &'a Candidates,
    field: &'a mut Field<'f>,
    is_taken: Vec<bool>,
    counts: Vec<usize>,
    /// The robots with targets that the last candidate looked at would displace, its own first.
    displaced: Vec<u32>,
}

impl<'a, 'f> Review<'a, 'f> {
    pub fn new(
        demands: &'a Demands,
        candidates: &'a Candidates,
        field: &'a mut Field<'f>,
    ) -> Result<Self> {
        let mut is_taken = filled(demands.targets.len(), false)?;
        field.taken().for_each(|target| is_taken[target as usize] = true);
        let counts = demands.counts(field.taken())?;
        Ok(Review { demands, candidates, field, is_taken, counts, displaced: Vec::new() })
    }

    /// Takes, heaviest first, each target that outweighs those in its way, or with `by_travel`,
    /// equals the one in its way and is nearer. Says round which robots things have changed.
    pub fn take_what_fits(&mut self, by_travel: bool) -> Result<Vec<bool>> {
        let Review { demands, candidates, .. } = *self;
        let mut has_changed = filled(self.field.values.len(), false)?;
        loop {
            let mut hopes = Vec::new();
            for (number, own) in (0..).zip(&candidates.all) {
                poll()?;
                if self.is_worth_taking(own, by_travel)? {
                    hopes.try_push((demands.weights[own.target as usize], own.travel, number))?;
                }
            }
            sort_by(&mut hopes, |a, b| {
                b.0.total_cmp(&a.0).then(a.1.total_cmp(&b.1)).then(a.2.cmp(&b.2))
            })?;
            let mut has_taken = false;
            for (_, _, number) in hopes {
                let own = &candidates.all[number as usize];
                has_taken |=
                    self.is_worth_taking(own, by_travel)? && self.take(number, &mut has_changed)?;
            }
            if !has_taken {
                return Ok(has_changed);
            }
        }
    }

    pub fn left_out(&mut self) -> Result<Vec<LeftOut>> {
        let mut left_out = Vec::new();
        left_out.try_reserve_exact(self.is_taken.len() - self.field.taken().count())?;
        for target in 0..self.is_taken.len() as u32 {
            if !self.is_taken[target as usize] {
                left_out.push(self.reason(target)?);
            }
        }
        Ok(left_out)
    }

    fn reason(&mut self, target: u32) -> Result<LeftOut> {
        let (candidates, layout) = (self.candidates, self.field.layout);
        let own = || candidates.by_target[target].iter().map(|&own| &candidates.all[own as usize]);
        let (mut bodies, mut rivals, mut least) = (Vec::new(), Vec::new(), f64::INFINITY);
        // `had_room` is whether only the want of a route kept it from being taken.
        let (mut is_unrouted, mut had_room) = (false, false);
        for candidate in own() {
            poll()?;
            if let State::Unrouted(body) = candidate.state {
                let weight = self.demands.weights[target as usize];
                had_room |= self.cost(candidate, weight.next_down())?.is_some();
                is_unrouted = true;
                bodies.try_extend(Some(body).filter(|&body| body != NONE))?;
            } else if candidate.state == State::Open
                && let Some(cost) = self.cost(candidate, least.next_down())?
            {
                if !self.displaced.is_empty() {
                    let lost =
                        self.displaced.iter().map(|&robot| self.field.targets[robot as usize]);
                    rivals.clear();
                    rivals.try_extend(lost)?;
                    least = cost;
                    continue;
                }
                let (solids, before) = (candidates.solids(layout, candidate), bodies.len());
                for &other in &layout.neighbours[candidate.robot] {
                    bodies.try_extend(self.field.clash(solids, other)?)?;
                }
                had_room |= bodies.len() == before;
            }
        }
        let reason = if had_room || (is_unrouted && rivals.is_empty()) {
            rivals.clear();
            LeftOutReason::NoRoute
        } else if !rivals.is_empty() {
            bodies.clear();
            LeftOutReason::GivenUp
        } else if own().next().is_some() {
            bodies.try_extend(own().filter_map(|own| match own.state {
                State::Blocked(body) => Some(body),
                _ => None,
            }))?;
            LeftOutReason::Blocked
        } else if candidates.is_reached[target as usize] {
            LeftOutReason::WrongFibre
        } else {
            LeftOutReason::OutOfReach
        };
        rivals.sort_unstable();
        bodies.sort_unstable();
        bodies.dedup();
        Ok(LeftOut { target, reason, bodies, rivals })
    }

    /// The weight that the candidate would displace, unless that is over `most`.
    fn cost(&mut self, candidate: &Candidate, most: f64) -> Result<Option<f64>> {
        let (field, layout, mut cost) = (&*self.field, self.field.layout, 0.0);
        let solids = self.candidates.solids(layout, candidate);
        self.displaced.clear();
        for &robot in [candidate.robot].iter().chain(&layout.neighbours[candidate.robot]) {
            if !field.is_idle(robot)
                && (robot == candidate.robot || field.clash(solids, robot)?.is_some())
            {
                cost += self.demands.weights[field.targets[robot as usize] as usize];
                if cost > most {
                    return Ok(None);
                }
                self.displaced.try_push(robot)?;
            }
        }
        Ok(Some(cost))
    }

    fn is_worth_taking(&mut self, own: &Candidate, by_travel: bool) -> Result<bool> {
        let Review { demands, candidates, .. } = *self;
        if own.target == NONE || own.state != State::Open || self.is_taken[own.target as usize] {
            return Ok(false);
        }
        let weight = demands.weights[own.target as usize];
        let present = candidates.all.get(self.field.choices[own.robot as usize] as usize);
        let is_nearer = by_travel && present.is_some_and(|present| own.travel < present.travel);
        let most = if is_nearer { weight } else { weight.next_down() };
        let Some(cost) = self.cost(own, most)? else { return Ok(false) };
        let class = |target: u32| demands.classes[target as usize];
        let lost = || self.displaced.iter().map(|&robot| self.field.targets[robot as usize]);
        let keeps_class = |lost_class: u32| {
            let gained = usize::from(class(own.target) == lost_class);
            let losses = lost().filter(|&target| class(target) == lost_class).count();
            lost_class == NONE
                || losses <= gained
                || self.counts[lost_class as usize] + gained - losses
                    >= demands.least[lost_class as usize].1
        };
        Ok((cost < weight || self.displaced.iter().all(|&robot| robot == own.robot))
            && demands.pins_allow(own.robot, own.target)
            && self.displaced.iter().all(|&robot| demands.pins[robot as usize] == NONE)
            && lost().map(class).all(keeps_class))
    }

    /// Takes the candidate, unless a robot in its way finds no other place.
    fn take(&mut self, number: u32, has_changed: &mut [bool]) -> Result<bool> {
        let (candidates, layout) = (self.candidates, self.field.layout);
        let own = &candidates.all[number as usize];
        let mut moved = try_collect([own.robot])?;
        for &other in &layout.neighbours[own.robot] {
            let clash = self.field.clash(candidates.solids(layout, own), other)?;
            moved.try_extend(clash.map(|_| other))?;
        }
        let field = &mut *self.field;
        let state = |&robot: &u32| (field.values[robot as usize], field.choices[robot as usize]);
        let before = try_collect(moved.iter().map(state))?;
        moved.iter().for_each(|&robot| field.is_placed[robot as usize] = false);
        field.choose(number, own);
        let mut has_room = true;
        for &robot in &moved[1..] {
            has_room = has_room && field.make_way(robot)?;
        }
        for (&robot, (values, choice)) in moved.iter().zip(before) {
            match (candidates.all.get(choice as usize), has_room) {
                (Some(old), true) => self.note(old.target, false),
                (Some(old), false) => self.field.choose(choice, old),
                (None, true) => {}
                (None, false) => self.field.rest(robot, values),
            }
            layout.neighbours[robot]
                .iter()
                .for_each(|&other| has_changed[other as usize] |= has_room);
        }
        if has_room {
            self.note(own.target, true);
        }
        Ok(has_room)
    }

    fn note(&mut self, target: u32, is_taken: bool) {
        let Some(&class) = self.demands.classes.get(target as usize) else { return };
        self.is_taken[target as usize] = is_taken;
        if let Some(count) = self.counts.get_mut(class as usize) {
            *count = if is_taken { *count + 1 } else { *count - 1 };
        }
    }
}
