//! Every way in which a robot could stand: on a target, or at rest.

use std::f64::consts::TAU;
use std::ops::Range;

use super::demands::Demands;
use super::layout::{Layout, Solid, Values};
use super::lists::{Lists, NONE, filled};
use super::ranges::between;
use crate::interrupt::poll;
use crate::memory::{TryGrow, try_collect};
use crate::{JointKind, Result, Robot, Solution};

#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub values: Values,
    /// From the start, or else from the parked values.
    pub travel: f64,
    pub robot: u32,
    /// `NONE` for a place of rest.
    pub target: u32,
    pub state: State,
    /// Whether it is one of a range of values, most of which are never tried.
    pub is_sample: bool,
    first_solid: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
    Open,
    /// By this body, which never moves or is the robot's own.
    Blocked(u32),
    /// No route to it was found. The body, unless it is `NONE`, was in the way.
    Unrouted(u32),
}

pub(super) struct Candidates {
    /// Those on targets, robot by robot, and then the places of rest.
    pub all: Vec<Candidate>,
    solids: Vec<Solid>,
    pub on_targets: Vec<Range<usize>>,
    /// The robots that have once failed to step aside. Only they have places of rest.
    pub must_stand: Vec<bool>,
    pub rests: Vec<Range<usize>>,
    pub by_target: Lists<u32>,
    /// Whether any robot reaches each target, whatever its fibres.
    pub is_reached: Vec<bool>,
}

/// Values within the limits that read back from degrees as the same doubles.
pub(super) fn snapped(robot: &Robot, values: Values) -> Values {
    [0, 1].map(|index| {
        let (joint, value) = (&robot.joints[index], values[index]);
        let is_kept =
            joint.kind == JointKind::Slide || value == joint.park || joint.limits.contains(&value);
        let value = if is_kept { value } else { value.to_degrees().to_radians() };
        value.clamp(joint.limits[0], joint.limits[1])
    })
}

/// Whether the two differ only by whole turns.
pub(super) fn are_wraps(robot: &Robot, a: Values, b: Values) -> bool {
    (0..2).all(|index| {
        let turns = (a[index] - b[index]).abs() / TAU;
        let is_turn = robot.joints[index].kind == JointKind::Turn;
        turns == 0.0 || (is_turn && (turns - f64::from((turns + 0.5) as u32)).abs() < 1e-13)
    })
}

impl Candidates {
    /// Wraps stand alike, so of each set only the one nearest to `from` is listed.
    pub fn new(
        layout: &Layout,
        demands: &Demands,
        solutions: Vec<Solution>,
        from: &[Values],
        threads: usize,
    ) -> Result<Self> {
        let (count, mut is_reached) = (layout.robots.len(), filled(demands.targets.len(), false)?);
        solutions.iter().for_each(|solution| is_reached[solution.target as usize] = true);
        let by_robot = Lists::grouped(count, solutions.iter().map(|own| (own.robot, *own)))?;
        drop(solutions);
        let mut lists = Lists::build(count, threads, &|robot, out| {
            let mut runs = by_robot[robot].chunk_by(|a, b| a.target == b.target);
            runs.try_for_each(|run| match demands.has_fibre(robot, run[0].target) {
                true => push_nearest_wraps(layout, demands, run, from[robot as usize], out),
                false => Ok(()),
            })
        })?;
        drop(by_robot);
        let solids = Lists::build(count, threads, &|robot, out| {
            lists[robot].iter().try_for_each(|own| {
                poll()?;
                out.try_extend(layout.place(robot, own.values))
            })
        })?;
        for robot in layout.numbers() {
            let (first, width) = (solids.span(robot).start, layout.moving[robot].len());
            for (index, own) in lists.list_mut(robot).iter_mut().enumerate() {
                own.first_solid = first + index * width;
            }
        }
        let on_targets = try_collect(layout.numbers().map(|robot| lists.span(robot)))?;
        let targets = lists.items.iter().map(|own| own.target).zip(0..);
        let mut candidates = Candidates {
            by_target: Lists::grouped(is_reached.len(), targets)?,
            all: lists.items,
            solids: solids.items,
            on_targets,
            must_stand: filled(count, false)?,
            rests: filled(count, 0..0)?,
            is_reached,
        };
        candidates.find_blocked(layout, threads)?;
        Ok(candidates)
    }

    #[inline]
    pub fn solids(&self, layout: &Layout, candidate: &Candidate) -> &[Solid] {
        &self.solids[candidate.first_solid..][..layout.moving[candidate.robot].len()]
    }

    /// Lists those of `places` in which the robot is clear of all that never moves.
    pub fn set_rests(&mut self, layout: &Layout, robot: u32, places: &[Values]) -> Result<()> {
        let first = self.all.len();
        for &values in places {
            let first_solid = self.solids.len();
            self.solids.try_extend(layout.place(robot, values))?;
            if layout.blocker(robot, values, &self.solids[first_solid..])?.is_some() {
                self.solids.truncate(first_solid);
                continue;
            }
            let (travel, state) = (layout.travel(robot, layout.parked(robot), values), State::Open);
            self.all.try_push(Candidate {
                values,
                travel,
                robot,
                target: NONE,
                state,
                is_sample: false,
                first_solid,
            })?;
        }
        self.must_stand[robot as usize] = true;
        self.rests[robot as usize] = first..self.all.len();
        Ok(())
    }

    fn find_blocked(&mut self, layout: &Layout, threads: usize) -> Result<()> {
        let blocked = Lists::build(layout.robots.len(), threads, &|robot, out| {
            self.on_targets[robot as usize].clone().try_for_each(|index| {
                poll()?;
                let own = &self.all[index];
                let blocker = layout.blocker(robot, own.values, self.solids(layout, own))?;
                out.try_extend(blocker.map(|body| (index, body)))
            })
        })?;
        for (index, body) in blocked.items {
            self.all[index].state = State::Blocked(body);
        }
        Ok(())
    }
}

/// `run` is one robot's solutions for one target.
fn push_nearest_wraps(
    layout: &Layout,
    demands: &Demands,
    run: &[Solution],
    from: Values,
    out: &mut Vec<Candidate>,
) -> Result<()> {
    poll()?;
    let (first, Solution { target, robot, .. }) = (out.len(), run[0]);
    let samples = between(layout, run, demands.targets[target as usize].position);
    for (index, values) in run.iter().map(|own| own.values).chain(samples).enumerate() {
        let description = &layout.robots[robot as usize];
        let values = snapped(description, values);
        let (travel, state) = (layout.travel(robot, from, values), State::Open);
        let new = Candidate {
            values,
            travel,
            robot,
            target,
            state,
            is_sample: index >= run.len(),
            first_solid: 0,
        };
        match out[first..].iter_mut().find(|old| are_wraps(description, old.values, values)) {
            Some(old) if travel < old.travel => *old = new,
            Some(_) => {}
            None => out.try_push(new)?,
        }
    }
    Ok(())
}
