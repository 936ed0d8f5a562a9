//! What one robot has round it at each step, and what a leg of its own would cost there.

use super::clash::{Meeting, Verdict, glance};
use super::field::{Agent, Field, Near};
use super::floats::Floats;
use super::linkage::{Leg, Values};
use super::part::{NOWHERE, Part, Sweep};
use super::state::{Aim, Conflict, State};
use super::track::Track;
use crate::Result;
use crate::geometry::simd::{LANES, dispatch, kernel, set_bits};
use crate::memory::TryGrow;
use crate::shape::Windings;

/// The cost of a leg that meets something that stands. No sum of weights comes near it.
pub(super) const BARRED: u32 = 1 << 20;

/// The boxes of a block of near parts during one step.
#[derive(Clone, Copy, Default)]
struct Boxes {
    sides: [Floats; 4],
    /// The lanes whose sweeps have been worked out.
    swept: u8,
}

/// One thread's memory for [`Surroundings`].
#[derive(Default)]
pub(super) struct Memory {
    boxes: Vec<Boxes>,
    sweeps: Vec<[Sweep; LANES]>,
    windings: Windings,
    /// Counts the tests made.
    pub work: u64,
}

/// The tracks that a robot is planned among.
#[derive(Clone, Copy)]
pub(super) struct Company<'a> {
    pub field: &'a Field<'a>,
    pub state: &'a State,
    /// Tracks that take the place of those in the state. An empty one takes its robot away.
    pub changed: &'a [(u32, Track)],
    /// Whether all other robots that can give way are taken away.
    pub is_alone: bool,
}

impl<'a> Company<'a> {
    /// What a step of conflict with a near part costs, unless that part will never give way.
    #[inline]
    pub fn weight(&self, other: &Part, near: &Near) -> Option<u32> {
        let (pair, owner) = near.pair.zip(other.agent)?;
        (self.state.agents[owner as usize].aim != Aim::Stand)
            .then(|| self.state.weights[pair as usize])
    }

    #[inline(always)]
    pub fn track(&self, agent: u32) -> &'a Track {
        let changed = self.changed.iter().find(|changed| changed.0 == agent);
        changed.map_or(&self.state.agents[agent as usize].track, |changed| &changed.1)
    }
}

pub(super) struct Surroundings<'a> {
    company: Company<'a>,
    number: u32,
    agent: &'a Agent,
    refused: &'a [(usize, Leg)],
    /// The robot's blocks among the field's nears.
    first_block: usize,
    blocks: usize,
    pub memory: &'a mut Memory,
}

impl<'a> Surroundings<'a> {
    pub fn new(company: Company<'a>, number: u32, memory: &'a mut Memory) -> Result<Self> {
        let Company { field, state, is_alone, .. } = company;
        let agent = &field.agents[number as usize];
        let range = field.blocks_of(number);
        let (first_block, blocks) = (range.start, range.len());
        let steps = if is_alone { 1 } else { state.steps };
        let nowhere = Boxes { sides: NOWHERE.map(Floats::splat), swept: 0 };
        memory.boxes.try_refill(steps * blocks, nowhere)?;
        let lacking = (steps * blocks).saturating_sub(memory.sweeps.len());
        memory.sweeps.try_extend((0..lacking).map(|_| Default::default()))?;

        for part in agent.parts.clone() {
            let margin = field.parts[part].margin as f32;
            for block in field.blocks[part].clone() {
                for (lane, near) in field.nears[block].iter().enumerate() {
                    let Some(near) = near else { break };
                    let other = &field.parts[near.part as usize];
                    let room = near.reach - margin - other.margin as f32;
                    let [x, y] = near.shift;
                    let shift = [x - room, y - room, x + room, y + room];
                    let all = memory.boxes[block - first_block..].iter_mut().step_by(blocks);
                    let put = |(boxes, bounds): (&mut Boxes, &[f32; 4])| {
                        (0..4).for_each(|side| {
                            boxes.sides[side].0[lane] = bounds[side] + shift[side]
                        });
                    };
                    match other.agent {
                        None => all
                            .zip(std::iter::repeat(&other.bounds(&other.standing())))
                            .for_each(put),
                        Some(_) if is_alone && company.weight(other, near).is_some() => {}
                        Some(owner) => {
                            let parts = &field.agents[owner as usize].parts;
                            let bounds = company.track(owner).bounds.iter();
                            let bounds =
                                bounds.skip(near.part as usize - parts.start).step_by(parts.len());
                            all.zip(bounds).for_each(put);
                        }
                    }
                }
            }
        }
        memory.work += (steps * blocks) as u64 / 4;
        let refused = if is_alone { &[][..] } else { &state.agents[number as usize].refused };
        Ok(Surroundings { company, number, agent, refused, first_block, blocks, memory })
    }

    /// The weights of a leg's conflicts, or [`BARRED`]. The sum ends once it is past `enough`.
    pub fn cost(&mut self, step: usize, leg: Leg, enough: u32) -> Result<u32> {
        if self.refused.contains(&(step, leg)) {
            return Ok(BARRED);
        }
        let (company, mut cost) = (self.company, 0);
        self.each_conflict(step, leg, &mut |_, other, near| {
            cost += company.weight(other, near).unwrap_or(BARRED);
            cost <= enough && cost < BARRED
        })?;
        Ok(cost.min(BARRED))
    }

    /// The cost of the steps from `first` on, through these values.
    pub fn cost_of(&mut self, first: usize, values: &[Values]) -> Result<u64> {
        let mut total = 0;
        for (step, ends) in (first..).zip(values.windows(2)) {
            total += u64::from(self.cost(step, Leg { from: ends[0], to: ends[1] }, BARRED)?);
        }
        Ok(total)
    }

    /// Adds the conflicts of a whole track to `out`, by pair. Returns whether it is barred.
    pub fn review(&mut self, values: &[Values], out: &mut Vec<(u32, Conflict)>) -> Result<bool> {
        let (earlier, Surroundings { number, company, .. }, mut is_barred) =
            (out.len(), &*self, false);
        let (number, company) = (*number, *company);
        out.try_hold(earlier + self.agent.pairs.len())?;
        for (step, ends) in values.windows(2).enumerate() {
            let leg = Leg { from: ends[0], to: ends[1] };
            is_barred |= self.refused.contains(&(step, leg));
            self.each_conflict(step, leg, &mut |own, other, near| {
                let Some(pair) = near.pair.filter(|_| company.weight(other, near).is_some()) else {
                    is_barred = true;
                    return true;
                };
                let step = step as u8;
                if let Some((_, known)) = out[earlier..].iter_mut().find(|known| known.0 == pair) {
                    (known.count, known.last) = (known.count.saturating_add(1), step);
                } else {
                    let is_lower = Some(number) < other.agent;
                    let bodies =
                        if is_lower { [own.body, other.body] } else { [other.body, own.body] };
                    out.push((pair, Conflict { count: 1, first: step, last: step, bodies }));
                }
                true
            })?;
        }
        Ok(is_barred)
    }

    /// Calls `visit` with the two parts of each conflict of a leg, for as long as it says to go on.
    pub fn each_conflict(
        &mut self,
        step: usize,
        leg: Leg,
        visit: &mut dyn FnMut(&Part, &Part, &Near) -> bool,
    ) -> Result<()> {
        let Surroundings { company, agent, first_block, blocks, ref mut memory, .. } = *self;
        let (field, Memory { boxes, sweeps, windings, work }) = (company.field, &mut **memory);
        *work += 1;
        dispatch!(field.backend, |simd| kernel!(simd, {
            let links = agent.linkage.stances(leg);
            for index in agent.parts.clone() {
                let part = &field.parts[index];
                let own = part.sweep(&agent.linkage, leg, &links);
                let [left, bottom, right, top] = part.bounds(&own).map(Floats::splat);
                for block in field.blocks[index].clone() {
                    let place = step * blocks + block - first_block;
                    let (Boxes { sides, swept }, sweeps) = (&mut boxes[place], &mut sweeps[place]);
                    let apart = (sides[0] - right).max(sides[1] - top);
                    for lane in
                        set_bits(apart.max((left - sides[2]).max(bottom - sides[3])).signs())
                    {
                        let Some(near) = &field.nears[block][lane % LANES] else { continue };
                        let other = &field.parts[near.part as usize];
                        let other_leg = || match other.agent {
                            Some(owner) => company.track(owner).leg(step),
                            None => Leg::default(),
                        };
                        if *swept & 1 << lane == 0 {
                            sweeps[lane % LANES] = field.sweep(other, other_leg());
                            *swept |= 1 << lane;
                        }
                        let conflicts =
                            match glance([part, other], [&own, &sweeps[lane % LANES]], near) {
                                Verdict::Apart => false,
                                Verdict::Conflict => true,
                                Verdict::Doubt(squares, sag) => {
                                    let legs = [leg, other_leg()];
                                    let meeting =
                                        Meeting { field, parts: [part, other], legs, near };
                                    meeting.conflicts((squares, sag), 0, (windings, work))?
                                }
                            };
                        if conflicts && !visit(part, other, near) {
                            return Ok(());
                        }
                    }
                }
            }
            Ok(())
        }))
    }
}
