//! Routes in joint values, checked and turned into the paths of a movement.

use super::description::{Joint, JointKind, Robot};
use super::robots::Robots;
use crate::error::invalid;
use crate::geometry::larger;
use crate::limits::check_number;
use crate::memory::TryGrow;
use crate::{Movement, Result, Waypoint};

/// A route at full speed must survive a change of unit, or being printed to twelve digits.
const SPEED_ROOM: f64 = 1e-9;

impl Movement {
    /// Gives each robot its route, so that the scene's movement queries prove them as one. If one is
    /// refused, none changes.
    ///
    /// A **route** is a robot's waypoints one after another, each a time and a value for every
    /// joint. It starts at time 0, and is refused if it passes a limit or a speed. A robot with an
    /// empty route stands as the scene has it. Each joint's lag becomes its body's deviation, unless
    /// that is greater already.
    pub fn set_routes(&mut self, robots: &Robots, routes: &[impl AsRef<[f64]>]) -> Result<()> {
        if routes.len() != robots.len() {
            let (robots, routes) = (robots.len(), routes.len());
            return Err(invalid!("there are {robots} robots, but {routes} routes"));
        }
        self.take_routes(robots, (0..).zip(routes.iter().map(AsRef::as_ref)))
    }

    /// [`Movement::set_routes`] for one robot. The others keep their paths and deviations.
    pub fn set_route(&mut self, robots: &Robots, robot: u32, route: &[f64]) -> Result<()> {
        self.take_routes(robots, [(robot, route)].into_iter())
    }

    fn take_routes<'a>(
        &mut self,
        robots: &Robots,
        routes: impl Iterator<Item = (u32, &'a [f64])>,
    ) -> Result<()> {
        let (mut waypoints, mut bodies) = (Vec::new(), Vec::new());
        for (number, route) in routes {
            let robot = robots.robot(number)?;
            robot.check_route(route)?;
            let first_body = robots.bodies().start + robots.values_of(number)?.start as u32;
            for (body, (index, joint)) in (first_body..).zip(robot.joints.iter().enumerate()) {
                let start = waypoints.len();
                waypoints.try_extend(robot.path(index, route))?;
                let before = self.deviation(body);
                bodies.try_push((body, start..waypoints.len(), before, joint.deviation(before)))?;
            }
        }
        let lagging = || bodies.iter().filter(|(_, _, before, after)| before != after);
        self.set_deviations(lagging().map(|&(body, _, _, after)| (body, after.0, after.1)))?;
        let paths = bodies.iter().map(|(body, path, ..)| (*body, &waypoints[path.clone()]));
        self.set_paths(paths).or_else(|error| {
            // These bodies have their places in the movement now, so this needs no memory.
            lagging().try_for_each(|&(body, _, before, _)| {
                self.set_deviation(body, before.0, before.1)
            })?;
            Err(error)
        })
    }
}

impl Joint {
    /// A body's deviation in distance and in angle, raised to cover the lag.
    pub(crate) fn deviation(&self, (distance, angle): (f64, f64)) -> (f64, f64) {
        match self.kind {
            JointKind::Turn => (distance, larger(angle, self.lag)),
            JointKind::Slide => (larger(distance, self.lag), angle),
        }
    }
}

impl Robot {
    /// One joint's part of a checked route.
    pub(crate) fn path(&self, joint: usize, route: &[f64]) -> impl Iterator<Item = Waypoint> {
        let kind = self.joints[joint].kind;
        (route.chunks_exact(1 + self.joints.len()))
            .map(move |row| Waypoint::new(row[0], kind.pose(row[1 + joint])))
    }

    pub(crate) fn check_route(&self, route: &[f64]) -> Result<()> {
        let (name, width) = (&self.name, 1 + self.joints.len());
        if !route.len().is_multiple_of(width) {
            return Err(invalid!(
                "the route of robot {name} has {} numbers, but a waypoint is a time and {} values",
                route.len(),
                width - 1
            ));
        }
        let mut before = None;
        for (index, row) in route.chunks_exact(width).enumerate() {
            self.check_waypoint(before, row)
                .map_err(|error| error.at(format_args!("robot {name}, waypoint {index}")))?;
            before = Some(row);
        }
        Ok(())
    }

    #[inline]
    fn check_waypoint(&self, before: Option<&[f64]>, row: &[f64]) -> Result<()> {
        let time = check_number(row[0], "the time")?;
        match before {
            None if time != 0.0 => {
                return Err(invalid!("a route starts at time 0, but this one starts at {time}"));
            }
            Some(&[earlier, ..]) if earlier >= time => {
                return Err(invalid!("times must increase, but {time} comes after {earlier}"));
            }
            _ => {}
        }
        for (index, joint) in self.joints.iter().enumerate() {
            let value = row[1 + index];
            let leg = before.map(|before| ([before[0], time], [before[1 + index], value]));
            joint
                .check_value(value, "the value")
                .and_then(|()| leg.map_or(Ok(()), |(times, values)| joint.check_leg(times, values)))
                .map_err(|error| error.at(format_args!("joint {}", joint.name)))?;
        }
        Ok(())
    }
}

impl Joint {
    #[inline]
    fn check_leg(&self, times: [f64; 2], [from, to]: [f64; 2]) -> Result<()> {
        let (span, change) = (times[1] - times[0], (to - from).abs());
        let rounding = 4.0 * f64::EPSILON * (from.abs() + to.abs() + self.speed * times[1]);
        if change <= self.speed * span * (1.0 + SPEED_ROOM) + rounding {
            return Ok(());
        }
        let (needed, speed) = (self.kind.show(change / span), self.kind.show(self.speed));
        Err(invalid!("it takes {needed} a second to get there, past the speed of {speed}"))
    }
}
