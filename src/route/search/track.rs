//! One robot's route step by step, with what its neighbours need to know of it.

use super::field::Field;
use super::linkage::{Leg, Stances, Values};
use super::part::{Bounds, NOWHERE, Spine};
use crate::Result;
use crate::geometry::simd::{LANES, dispatch, kernel};
use crate::memory::{TryGrow, try_collect};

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
