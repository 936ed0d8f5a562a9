//! What an assignment gives back.

use std::fmt::{self, Display};

use crate::Plan;
use crate::error::text;

/// Which robot takes which target, and where every robot then is.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Assignment {
    /// The sum of the weights of the targets taken.
    pub weight: f64,
    /// No assignment that meets the demands weighs more. If it equals `weight`, this one is the best.
    pub bound: f64,
    /// Each robot's target, by its place in the list given, or `None` for an idle robot.
    pub targets: Vec<Option<u32>>,
    /// A value for every joint. It is clear by more than the resolution, with every lag covered.
    pub configuration: Vec<f64>,
    /// Every target that no robot takes, in order.
    pub left_out: Vec<LeftOut>,
    /// If a start was given, proved routes that end at `configuration`. No robot in it is stuck.
    pub plan: Option<Plan>,
}

/// A target that no robot takes, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LeftOut {
    /// Its place in the list given.
    pub target: u32,
    /// Why.
    pub reason: LeftOutReason,
    /// If it is blocked or has no route, the bodies in the way, in order.
    pub bodies: Vec<u32>,
    /// If it was given up, the lightest set of targets that stands in its way, in order.
    pub rivals: Vec<u32>,
}

/// Why a target was left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LeftOutReason {
    /// No robot can put its tip there.
    OutOfReach,
    /// Only robots without its kind of fibre reach it.
    WrongFibre,
    /// A robot that took it would hit a keep-out, a dead robot, or an idle one that cannot make way.
    Blocked,
    /// Other targets were taken in its place.
    GivenUp,
    /// A robot could stand there, but no route to it was found from the start.
    NoRoute,
}

impl LeftOut {
    /// The reason in words, such as "given up for T4 and T9", with the caller's names for targets
    /// and bodies.
    pub fn explain<T: Display, B: Display>(
        &self,
        target_name: impl Fn(u32) -> T,
        body_name: impl Fn(u32) -> B,
    ) -> String {
        let bodies = Names(&self.bodies, body_name);
        match self.reason {
            LeftOutReason::OutOfReach => text!("out of reach"),
            LeftOutReason::WrongFibre => text!("out of reach of its kind of fibre"),
            LeftOutReason::Blocked => text!("blocked by {bodies}"),
            LeftOutReason::GivenUp => text!("given up for {}", Names(&self.rivals, target_name)),
            LeftOutReason::NoRoute if self.bodies.is_empty() => text!("no route to it was found"),
            LeftOutReason::NoRoute => text!("no route to it was found past {bodies}"),
        }
    }
}

/// Numbers, shown by their names as "a, b and c".
pub(super) struct Names<'a, F>(pub &'a [u32], pub F);

impl<N: Display, F: Fn(u32) -> N> Display for Names<'_, F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().enumerate().try_for_each(|(index, &number)| {
            let before = match index {
                0 => "",
                _ if index + 1 == self.0.len() => " and ",
                _ => ", ",
            };
            write!(formatter, "{before}{}", (self.1)(number))
        })
    }
}
