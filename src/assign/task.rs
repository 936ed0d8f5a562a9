//! From the candidates to a field in which every robot has a place.

use super::candidates::{Candidates, State};
use super::demands::Demands;
use super::field::Field;
use super::layout::{Layout, Values};
use super::lists::{NONE, filled};
use super::outcome::Names;
use super::reasons::Review;
use super::shortlist::Shortlist;
use super::solver::Solver;
use crate::error::invalid;
use crate::geometry::smaller;
use crate::memory::{TryGrow, try_collect};
use crate::{Error, Result};

/// How many of a robot's candidates are listed at first, at an effort of 1.
const FIRST_WIDTH: f64 = 32.0;

/// While the bound is not met, the list widens until it has so many pairs to test.
const MOST_PAIRS: f64 = 4e6;

/// A problem of so few robots is solved afresh after a change. A larger one is only mended.
const FEW_ROBOTS: usize = 32;

pub(super) struct Task<'a> {
    pub layout: &'a Layout<'a>,
    pub demands: &'a Demands<'a>,
    pub candidates: Candidates,
    pub solver: Solver,
    /// Where the robots start, if that is known.
    pub start: Option<&'a [Values]>,
    pub threads: usize,
    /// The least bound so far on the weight of any assignment.
    pub bound: f64,
}

impl<'a> Task<'a> {
    /// Refuses the demands that no choice could meet.
    pub fn check_demands(&self) -> Result<()> {
        let Task { layout, demands, candidates, .. } = self;
        let own =
            |target: u32| candidates.by_target[target].iter().map(|&n| &candidates.all[n as usize]);
        for (robot, &target) in (0..).zip(&demands.pins).filter(|(_, target)| **target != NONE) {
            let states = || own(target).filter(|own| own.robot == robot).map(|own| own.state);
            match states().next() {
                _ if states().any(|state| state == State::Open) => {}
                None => return Err(self.pin_error(robot, format_args!("it is out of reach"))),
                Some(State::Blocked(body))
                    if states().all(|own| matches!(own, State::Blocked(_))) =>
                {
                    let body = layout.robots.body_name(body);
                    return Err(self.pin_error(robot, format_args!("{body} blocks it")));
                }
                _ => return Err(self.pin_error(robot, format_args!("no route to it was found"))),
            }
        }
        if demands.least.is_empty() {
            return Ok(());
        }
        let all = 0..demands.targets.len() as u32;
        demands.check_counts(&demands.counts(all.clone())?, "in the list")?;
        let asked = demands.least.iter().map(|demand| demand.1).sum::<usize>();
        if asked > layout.robots.len() {
            let (places, count) =
                (try_collect(0..demands.least.len() as u32)?, layout.robots.len());
            let classes = Names(&places, |class| demands.least[class as usize].0);
            return Err(invalid!(
                "the demand for {asked} of class {classes} is not met: there are only {count} robots"
            ));
        }
        let is_open = |&target: &u32| own(target).any(|own| own.state == State::Open);
        demands.check_counts(&demands.counts(all.filter(is_open))?, "can be reached")
    }

    pub fn pin_error(&self, robot: u32, cause: std::fmt::Arguments) -> Error {
        let target = self.demands.name(self.demands.pins[robot as usize]);
        let robot = &self.layout.robots[robot as usize].name;
        invalid!("{target} is pinned to robot {robot}, but {cause}")
    }

    /// The best field that can be found. Given each robot's `earlier` choice, it stays near those.
    /// `tell` is told what share of the work is done.
    pub fn arrange(
        &mut self,
        earlier: Option<&[u32]>,
        tell: &mut dyn FnMut(f64) -> Result<()>,
    ) -> Result<Field<'a>> {
        let mut choices = match earlier {
            Some(earlier) => self.choose_again(earlier, tell)?,
            None => self.choose(true, tell)?,
        };
        loop {
            let mut field = Field::new(self.layout)?;
            for &choice in choices.iter().filter(|&&choice| choice != NONE) {
                field.choose(choice, &self.candidates.all[choice as usize]);
            }
            self.check_pins(&field)?;
            let counts = self.demands.counts(field.taken())?;
            self.demands.check_counts(&counts, "could be given a robot")?;
            let lost = field.place_idle()?;
            if lost.is_empty() {
                let mut review = Review::new(self.demands, &self.candidates, &mut field)?;
                let mut is_stale = review.take_what_fits(self.start.is_some())?;
                for (is_stale, must_stand) in is_stale.iter_mut().zip(&self.candidates.must_stand) {
                    *is_stale |= must_stand;
                }
                field.draw_in(is_stale)?;
                return Ok(field);
            }
            for robot in lost {
                self.require_place(&mut field, robot)?;
            }
            choices = self.choose_again(&choices, tell)?;
        }
    }

    /// The solver lets an idle robot vanish. From now on it must find this one a place.
    fn require_place(&mut self, field: &mut Field, robot: u32) -> Result<()> {
        let layout = self.layout;
        if self.candidates.must_stand[robot as usize] {
            field.rest(robot, layout.parked(robot));
            let (name, blocker) = (&layout.robots[robot as usize].name, field.blocker(robot)?);
            if let Some((other, _)) = blocker.and_then(|body| layout.robots.owner(body))
                && self.demands.pins[other as usize] != NONE
                && other != robot
            {
                return Err(
                    self.pin_error(other, format_args!("robot {name} cannot make way for it"))
                );
            }
            let blocker = Names(blocker.as_slice(), |body| layout.robots.body_name(body));
            return Err(invalid!(
                "no clear place was found for robot {name}: parked, it is not clear of {blocker}"
            ));
        }
        let (mut places, mut alone) = (field.rests(robot)?, Field::new(layout)?);
        places.try_extend(self.start.map(|start| start[robot as usize]))?;
        // Its own best place may be too narrow for the others to find, or be kept by a pin.
        for pinned in
            layout.neighbours[robot].iter().filter(|&&r| self.demands.pins[r as usize] != NONE)
        {
            alone.rest(*pinned, field.values[*pinned as usize]);
        }
        if alone.squeeze_in(robot)? {
            places.try_push(alone.values[robot as usize])?;
        }
        self.candidates.set_rests(layout, robot, &places)
    }

    fn check_pins(&self, field: &Field) -> Result<()> {
        let pins = &self.demands.pins;
        let is_unmet =
            |&robot: &u32| ![NONE, field.targets[robot as usize]].contains(&pins[robot as usize]);
        let Some(robot) = self.layout.numbers().find(is_unmet) else { return Ok(()) };
        let mut bodies = Vec::new();
        for &number in &self.candidates.by_target[pins[robot as usize]] {
            let own = &self.candidates.all[number as usize];
            for &other in self.layout.neighbours[robot].iter().filter(|_| own.robot == robot) {
                bodies.try_extend(field.clash(self.candidates.solids(self.layout, own), other)?)?;
            }
        }
        bodies.sort_unstable();
        bodies.dedup();
        let bodies = Names(&bodies, |body| self.layout.robots.body_name(body));
        Err(self.pin_error(robot, format_args!("{bodies} cannot make way for it")))
    }

    fn shortlist(&self, width: f64) -> Shortlist<'_> {
        let Task { layout, demands, ref candidates, threads, .. } = *self;
        Shortlist { layout, demands, candidates, width: width as usize, threads }
    }

    fn first_width(&self) -> f64 {
        FIRST_WIDTH * self.solver.effort.sqrt().clamp(0.5, 8.0)
    }

    /// Each robot's candidate. The bound holds only if none was struck out, and any robot may vanish.
    fn choose(
        &mut self,
        sets_bound: bool,
        tell: &mut dyn FnMut(f64) -> Result<()>,
    ) -> Result<Vec<u32>> {
        let (mut width, mut choices) =
            (self.first_width(), filled(self.layout.robots.len(), NONE)?);
        loop {
            let problem = self.shortlist(width).problem(&choices)?;
            let answer = self.solver.solve(&problem, &choices, tell)?;
            choices = answer.choices;
            if sets_bound {
                self.bound = smaller(self.bound, answer.bound);
            }
            let is_whole = self.candidates.on_targets.iter().all(|own| own.len() <= width as usize);
            width *= 3.0;
            let size = |robot: u32| {
                smaller(self.candidates.on_targets[robot as usize].len() as f64, width)
            };
            let pairs = |robot| {
                size(robot) * self.layout.neighbours[robot].iter().map(|&r| size(r)).sum::<f64>()
            };
            let pairs = self.layout.numbers().map(pairs).sum::<f64>() / 2.0;
            // A demand is not refused for want of a little more work.
            let most = MOST_PAIRS * self.solver.effort * if answer.is_short { 16.0 } else { 1.0 };
            if is_whole || !answer.wants_more || pairs > most {
                return Ok(choices);
            }
        }
    }

    fn choose_again(
        &mut self,
        earlier: &[u32],
        tell: &mut dyn FnMut(f64) -> Result<()>,
    ) -> Result<Vec<u32>> {
        if earlier.len() > FEW_ROBOTS {
            let problem = self.shortlist(self.first_width()).problem(earlier)?;
            let upset =
                earlier.iter().filter_map(|&choice| self.candidates.all.get(choice as usize));
            let upset = try_collect(
                upset.filter(|own| own.state != State::Open).map(|own| (own.robot, own.target)),
            )?;
            if let Some(choices) = self.solver.mend(&problem, earlier, &upset)? {
                return Ok(choices);
            }
        }
        self.choose(false, tell)
    }
}
