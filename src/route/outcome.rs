//! What a plan holds.

use std::fmt::{self, Display};

/// Routes that have been proved clear as one movement.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Plan {
    /// The seconds until the last robot stands still.
    pub duration: f64,
    /// Each robot's route, as [`Movement::set_routes`](crate::Movement::set_routes) takes it. It
    /// begins at the start and, unless the robot is stuck, ends at the goal.
    pub routes: Vec<Vec<f64>>,
    /// The robots that do not arrive, in order.
    pub stuck: Vec<Stuck>,
}

/// A robot that does not arrive. Its route ends somewhere clear.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stuck {
    /// The robot's number.
    pub robot: u32,
    /// Why it does not arrive.
    pub reason: StuckReason,
    /// The bodies in its way, in order.
    pub bodies: Vec<u32>,
}

/// Why a robot does not arrive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StuckReason {
    /// Bodies that cannot move leave it no way, even with every other robot gone: keep-outs, dead
    /// robots, and robots that may not step aside.
    WalledIn,
    /// A robot that is stuck itself stands in its way.
    Blocked,
    /// At its speed, it needs more than the greatest duration allowed.
    TooSlow,
    /// No way past the other robots was found, within the effort, the waypoints and the duration.
    OutOfEffort,
    /// It has more than two joints, so only the straight move of all robots was tried.
    NotPlanned,
}

impl Stuck {
    /// The reason in words, with the bodies called what `name` calls them, such as
    /// [`Robots::body_name`](crate::Robots::body_name).
    pub fn explain<Name: Display>(&self, name: impl Fn(u32) -> Name) -> impl Display {
        Explanation(self, name)
    }
}

struct Explanation<'a, Namer>(&'a Stuck, Namer);

impl<Name: Display, Namer: Fn(u32) -> Name> Display for Explanation<'_, Namer> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Explanation(Stuck { reason, bodies, .. }, name) = self;
        let (words, lead) = match reason {
            StuckReason::WalledIn => ("walled in", " by "),
            StuckReason::Blocked => ("blocked by a stuck robot", ": "),
            StuckReason::TooSlow => ("too slow for the duration allowed", ", going round "),
            StuckReason::OutOfEffort => ("out of effort", ", trying to pass "),
            StuckReason::NotPlanned => ("not planned, since it has more than two joints", ""),
        };
        formatter.write_str(words)?;
        for (index, &body) in bodies.iter().enumerate() {
            let is_last = index + 1 == bodies.len();
            let joiner = if index == 0 { lead } else { [", ", " and "][usize::from(is_last)] };
            write!(formatter, "{joiner}{}", name(body))?;
        }
        Ok(())
    }
}
