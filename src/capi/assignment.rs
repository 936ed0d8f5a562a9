//! The assignment handle.

use std::fmt;
use std::mem::MaybeUninit;

use libc::{c_char, size_t};

use super::list::List;
use super::plan::{Routes, gpci_plan};
use super::pointers::{new_handle, preset, required};
use super::status::{gpci_status, guard};
use super::text::Texts;
use crate::interrupt::poll;
use crate::memory::{TryGrow, try_collect};
use crate::{Assignment, LeftOut, LeftOutReason, Result, Robots, Target};

/// Which robot takes which target, and where every robot then is. It is a result list: reuse it from
/// call to call.
#[derive(Default)]
pub struct gpci_assignment(pub(super) List<Choice>);

/// In place of a target's number: the robot is idle.
pub const GPCI_NO_TARGET: u32 = 0xFFFF_FFFF;

/// Why a target was left out: one of the GPCI_LEFT_ values. Later releases may add more.
pub type gpci_left_out_reason = i32;
/// No robot can put its tip there.
pub const GPCI_LEFT_OUT_OF_REACH: gpci_left_out_reason = 0;
/// Only robots without its kind of fibre reach it.
pub const GPCI_LEFT_WRONG_FIBRE: gpci_left_out_reason = 1;
/// A robot that took it would hit a keep-out, a dead robot, or an idle one that cannot make way.
pub const GPCI_LEFT_BLOCKED: gpci_left_out_reason = 2;
/// Other targets were taken in its place.
pub const GPCI_LEFT_GIVEN_UP: gpci_left_out_reason = 3;
/// A robot could stand there, but no route to it was found from the start.
pub const GPCI_LEFT_NO_ROUTE: gpci_left_out_reason = 4;

/// A target that no robot takes, and why.
#[repr(C)]
pub struct gpci_left_out {
    /// The reason in words, with the names of the bodies or the rivals.
    pub explanation: *const c_char,
    /// If it is blocked or has no route, the bodies in the way, in order.
    pub bodies: *const u32,
    /// How many of those there are.
    pub body_count: size_t,
    /// If it was given up, the lightest set of targets that stands in its way, in order.
    pub rivals: *const u32,
    /// How many of those there are.
    pub rival_count: size_t,
    /// Its place in the array given.
    pub target: u32,
    /// Why.
    pub reason: gpci_left_out_reason,
}

/// An assignment as C sees it.
#[derive(Default)]
pub(super) struct Choice {
    weight: f64,
    bound: f64,
    targets: Vec<u32>,
    configuration: Vec<f64>,
    left_out: Vec<gpci_left_out>,
    plan: gpci_plan,
    /// What `left_out` points to.
    _lent: (Texts, Vec<LeftOut>),
}

/// A target's name or, if it has none, its number.
struct TargetName<'a>(&'a [Target], u32);

impl fmt::Display for TargetName<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.0[self.1 as usize].name {
            "" => write!(formatter, "target {}", self.1),
            name => formatter.write_str(name),
        }
    }
}

impl Choice {
    pub fn of(assignment: Assignment, robots: &Robots, targets: &[Target]) -> Result<Self> {
        let (mut texts, mut left_out) = (Texts::default(), Vec::new());
        for one in &assignment.left_out {
            poll()?;
            let words =
                one.explain(|target| TargetName(targets, target), |body| robots.body_name(body));
            left_out.try_push(gpci_left_out {
                explanation: texts.keep(words)?,
                bodies: one.bodies.as_ptr(),
                body_count: one.bodies.len(),
                rivals: one.rivals.as_ptr(),
                rival_count: one.rivals.len(),
                target: one.target,
                reason: match one.reason {
                    LeftOutReason::OutOfReach => GPCI_LEFT_OUT_OF_REACH,
                    LeftOutReason::WrongFibre => GPCI_LEFT_WRONG_FIBRE,
                    LeftOutReason::Blocked => GPCI_LEFT_BLOCKED,
                    LeftOutReason::GivenUp => GPCI_LEFT_GIVEN_UP,
                    LeftOutReason::NoRoute => GPCI_LEFT_NO_ROUTE,
                },
            })?;
        }
        let routes = assignment.plan.map(|plan| Routes::of(plan, robots)).transpose()?;
        Ok(Choice {
            weight: assignment.weight,
            bound: assignment.bound,
            targets: try_collect(
                assignment.targets.iter().map(|own| own.unwrap_or(GPCI_NO_TARGET)),
            )?,
            configuration: assignment.configuration,
            left_out,
            plan: gpci_plan(routes.map(List::holding).unwrap_or_default()),
            _lent: (texts, assignment.left_out),
        })
    }
}

/// Makes an assignment with no result yet.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_assignment_new(
    out: Option<&mut MaybeUninit<*mut gpci_assignment>>,
) -> gpci_status {
    guard(|| new_handle(out, || Ok(gpci_assignment::default())))
}

/// Gives each robot's target, by its place in the array given, or GPCI_NO_TARGET.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_assignment_view(
    assignment: Option<&gpci_assignment>,
    out_targets: Option<&mut MaybeUninit<*const u32>>,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    List::view(assignment.map(|own| &own.0), out_targets, out_count, |choice| &choice.targets)
}

/// Gives the configuration. It is clear by more than the resolution, with every lag covered.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_assignment_view_joints(
    assignment: Option<&gpci_assignment>,
    out_values: Option<&mut MaybeUninit<*const f64>>,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    List::view(assignment.map(|own| &own.0), out_values, out_count, |choice| &choice.configuration)
}

/// Gives every target that no robot takes, in order.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_assignment_view_left_out(
    assignment: Option<&gpci_assignment>,
    out_left_out: Option<&mut MaybeUninit<*const gpci_left_out>>,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    List::view(assignment.map(|own| &own.0), out_left_out, out_count, |choice| &choice.left_out)
}

/// Lends the routes from the start, on which no robot is stuck. It is a view: do not free it. If no start
/// was given, that plan holds no result.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_assignment_view_plan(
    assignment: Option<&gpci_assignment>,
    out: Option<&mut MaybeUninit<*const gpci_plan>>,
) -> gpci_status {
    guard(|| {
        let out = required(preset(out, std::ptr::null()), "out")?;
        *out = &List::filled(assignment.map(|own| &own.0))?.plan;
        Ok(())
    })
}

/// Gives the total weight of the targets taken, and a bound that no assignment which meets the demands
/// can pass. If the two are equal, this one is the best.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_assignment_get_weight(
    assignment: Option<&gpci_assignment>,
    out_weight: Option<&mut MaybeUninit<f64>>,
    out_bound: Option<&mut MaybeUninit<f64>>,
) -> gpci_status {
    guard(|| {
        let (weight, bound) = (preset(out_weight, 0.0), preset(out_bound, f64::INFINITY));
        let (weight, bound) = (required(weight, "out_weight")?, required(bound, "out_bound")?);
        let choice = List::filled(assignment.map(|own| &own.0))?;
        (*weight, *bound) = (choice.weight, choice.bound);
        Ok(())
    })
}

/// Frees the assignment.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_assignment_free(assignment: Option<Box<gpci_assignment>>) {
    drop(assignment);
}
