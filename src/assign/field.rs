//! Where the robots stand, while an assignment is put together.

use super::candidates::Candidate;
use super::layout::{Layout, Solid, Values};
use super::lists::{NONE, filled};
use crate::Result;
use crate::memory::try_collect;

pub(super) struct Field<'a> {
    pub layout: &'a Layout<'a>,
    pub values: Vec<Values>,
    /// The candidate that each robot stands as, or `NONE` if it stands as no candidate does.
    pub choices: Vec<u32>,
    /// Each robot's target.
    pub targets: Vec<u32>,
    /// A robot that has no place yet is in nobody's way.
    pub is_placed: Vec<bool>,
    solids: Vec<Solid>,
}

impl<'a> Field<'a> {
    /// No robot has a place.
    pub fn new(layout: &'a Layout<'a>) -> Result<Self> {
        let count = layout.robots.len();
        let parked = |robot| layout.place(robot, layout.parked(robot));
        Ok(Field {
            layout,
            values: try_collect(layout.numbers().map(|robot| layout.parked(robot)))?,
            choices: filled(count, NONE)?,
            targets: filled(count, NONE)?,
            is_placed: filled(count, false)?,
            solids: try_collect(layout.numbers().flat_map(parked))?,
        })
    }

    pub fn choose(&mut self, number: u32, candidate: &Candidate) {
        let robot = candidate.robot;
        self.rest(robot, candidate.values);
        (self.choices[robot as usize], self.targets[robot as usize]) = (number, candidate.target);
    }

    /// Makes the robot idle, at these values.
    pub fn rest(&mut self, robot: u32, values: Values) {
        let (layout, own) = (self.layout, robot as usize);
        if self.values[own] != values {
            let slots = self.solids[layout.moving.span(robot)].iter_mut();
            slots.zip(layout.place(robot, values)).for_each(|(slot, solid)| *slot = solid);
        }
        (self.values[own], self.is_placed[own]) = (values, true);
        (self.choices[own], self.targets[own]) = (NONE, NONE);
    }

    pub fn is_idle(&self, robot: u32) -> bool {
        self.targets[robot as usize] == NONE
    }

    pub fn taken(&self) -> impl Iterator<Item = u32> + Clone {
        self.targets.iter().copied().filter(|&target| target != NONE)
    }

    pub fn solids(&self, robot: u32) -> &[Solid] {
        &self.solids[self.layout.moving.span(robot)]
    }

    /// The first of a robot's bodies that `solids` are not clear of.
    #[inline]
    pub fn clash(&self, solids: &[Solid], other: u32) -> Result<Option<u32>> {
        if !self.is_placed[other as usize] {
            return Ok(None);
        }
        self.layout.clash(solids, self.solids(other))
    }

    /// A body that keeps the robot from standing as it does.
    pub fn blocker(&self, robot: u32) -> Result<Option<u32>> {
        let solids = self.solids(robot);
        for &other in &self.layout.neighbours[robot] {
            if let Some(body) = self.clash(solids, other)? {
                return Ok(Some(body));
            }
        }
        self.layout.blocker(robot, self.values[robot as usize], solids)
    }
}
