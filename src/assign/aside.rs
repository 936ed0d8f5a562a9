//! Places for idle robots: parked if that is clear, and else as near to it as can be found.

use std::f64::consts::PI;

use super::candidates::snapped;
use super::field::Field;
use super::layout::Values;
use crate::geometry::{larger, smaller};
use crate::interrupt::poll;
use crate::memory::{TryGrow, try_collect};
use crate::{JointKind, Result, Robot};

/// The steps across a joint's range in a search for a place, and in the last one before giving up.
const STEPS: i32 = 32;
const FINE_STEPS: i32 = 128;

/// The steps across a joint's range among the places that the solver chooses from.
const REST_STEPS: i32 = 16;

/// A place is refined until the steps are this many times halved.
const HALVINGS: usize = 7;

/// A robot that moves nearer to its park may let a neighbour do so, but little comes of many rounds.
const MOST_ROUNDS: usize = 4;

/// The values that are worth trying for a robot at rest: more than a turn brings nothing new.
struct Window<'a> {
    robot: &'a Robot,
    ends: [[f64; 2]; 2],
}

impl<'a> Window<'a> {
    fn new(robot: &'a Robot) -> Self {
        let ends = [0, 1].map(|index| {
            let joint = &robot.joints[index];
            let [low, high] = joint.limits;
            if joint.kind == JointKind::Slide {
                return [low, high];
            }
            let start = larger(low, smaller(joint.park - PI, high - 2.0 * PI));
            [start, smaller(high, start + 2.0 * PI)]
        });
        Window { robot, ends }
    }

    fn steps(&self, count: i32) -> Values {
        self.ends.map(|[low, high]| (high - low) / f64::from(count))
    }

    /// The values so many steps from `centre`. The first step past an end stops on it.
    fn at(&self, centre: Values, steps: Values, counts: [i32; 2]) -> Option<Values> {
        let value = |joint: usize| {
            let ([low, high], step) = (self.ends[joint], steps[joint]);
            let value = centre[joint] + step * f64::from(counts[joint]);
            let is_new = counts[joint] == 0 || (low - step < value && value < high + step);
            is_new.then(|| value.clamp(low, high))
        };
        Some(snapped(self.robot, [value(0)?, value(1)?]))
    }
}

/// The pairs of counts of which the larger is `size`.
fn ring(size: i32) -> impl Iterator<Item = [i32; 2]> {
    (-size..size)
        .flat_map(move |along| [[along, -size], [size, along], [-along, size], [-size, -along]])
}

impl Field<'_> {
    /// Gives a place to each robot that has none, and lists those for which none was found.
    pub fn place_idle(&mut self) -> Result<Vec<u32>> {
        let layout = self.layout;
        let mut displaced = try_collect(layout.numbers().filter(|&r| !self.is_placed[r as usize]))?;
        let mut lost = Vec::new();
        for &robot in &displaced {
            self.is_placed[robot as usize] = self.fits(robot, layout.parked(robot))?;
        }
        displaced.retain(|&robot| !self.is_placed[robot as usize]);
        for robot in displaced {
            if !self.squeeze_in(robot)? {
                lost.try_push(robot)?;
            }
        }
        Ok(lost)
    }

    /// Finds a place for a robot that has none, if it can.
    pub fn make_way(&mut self, robot: u32) -> Result<bool> {
        self.step_aside(robot, STEPS)
    }

    /// [`Field::make_way`], looking harder before it gives up.
    pub fn squeeze_in(&mut self, robot: u32) -> Result<bool> {
        Ok(self.make_way(robot)? || self.step_aside(robot, FINE_STEPS)?)
    }

    /// Brings idle robots as near to their parks as those round them now allow.
    pub fn draw_in(&mut self, mut is_stale: Vec<bool>) -> Result<()> {
        let layout = self.layout;
        for robot in (0..MOST_ROUNDS).flat_map(|_| layout.numbers()) {
            let (before, park) = (self.values[robot as usize], layout.parked(robot));
            if !std::mem::take(&mut is_stale[robot as usize])
                || !self.is_idle(robot)
                || before == park
            {
                continue;
            }
            self.settle(robot, Some(before), STEPS)?;
            if self.values[robot as usize] != before {
                layout.neighbours[robot].iter().for_each(|&other| is_stale[other as usize] = true);
            }
        }
        Ok(())
    }

    /// Places all over a robot's range, for the solver to choose from.
    pub fn rests(&self, robot: u32) -> Result<Vec<Values>> {
        let (window, park) =
            (Window::new(&self.layout.robots[robot as usize]), self.layout.parked(robot));
        let counts = [[0, 0]].into_iter().chain((1..=REST_STEPS).flat_map(ring));
        try_collect(counts.filter_map(|counts| window.at(park, window.steps(REST_STEPS), counts)))
    }

    /// Puts the robot there, and says whether it is clear.
    fn fits(&mut self, robot: u32, values: Values) -> Result<bool> {
        poll()?;
        self.rest(robot, values);
        Ok(self.blocker(robot)?.is_none())
    }

    fn step_aside(&mut self, robot: u32, step_count: i32) -> Result<bool> {
        self.settle(robot, None, step_count)?;
        Ok(self.is_placed[robot as usize])
    }

    /// Leaves the robot in the nearest clear place found, `known` being one, or with no place.
    fn settle(&mut self, robot: u32, known: Option<Values>, step_count: i32) -> Result<()> {
        let (layout, park) = (self.layout, self.layout.parked(robot));
        if self.fits(robot, park)? {
            return Ok(());
        }
        let window = Window::new(&layout.robots[robot as usize]);
        let distance = |values| layout.travel(robot, park, values);
        let (mut best, mut steps) = (known, window.steps(step_count));
        for size in 1..=step_count {
            let places = ring(size).filter_map(|counts| window.at(park, steps, counts));
            if !self.try_nearer(robot, places, &mut best)? {
                break;
            }
        }
        let Some(mut found) = best else {
            self.is_placed[robot as usize] = false;
            return Ok(());
        };
        // A step may take longer than the whole move, if the other joint is much the faster.
        let joints = &layout.robots[robot as usize].joints;
        steps = [0, 1].map(|joint| smaller(steps[joint], distance(found) * joints[joint].speed));
        for _ in 0..HALVINGS {
            steps = steps.map(|step| step / 2.0);
            for _ in 0..MOST_ROUNDS {
                let places =
                    ring(2).chain(ring(1)).filter_map(|counts| window.at(found, steps, counts));
                self.try_nearer(robot, places, &mut best)?;
                match best.filter(|&best| best != found) {
                    Some(nearer) => found = nearer,
                    None => break,
                }
            }
        }
        self.rest(robot, found);
        Ok(())
    }

    /// Keeps the clear place that is nearest to the park. Says whether any was near enough to try.
    fn try_nearer(
        &mut self,
        robot: u32,
        places: impl Iterator<Item = Values>,
        best: &mut Option<Values>,
    ) -> Result<bool> {
        let (layout, park, mut has_tried) = (self.layout, self.layout.parked(robot), false);
        let mut least = best.map_or(f64::INFINITY, |best| layout.travel(robot, park, best));
        for values in places {
            let distance = layout.travel(robot, park, values);
            if distance < least {
                has_tried = true;
                if self.fits(robot, values)? {
                    (*best, least) = (Some(values), distance);
                }
            }
        }
        Ok(has_tried)
    }
}
