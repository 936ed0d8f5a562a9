//! Pictures of robots, plans and assignments.

use libc::size_t;

use super::assignment::{GPCI_NO_TARGET, gpci_left_out};
use super::drawing::{draw, gpci_drawing};
use super::movement::gpci_movement;
use super::plan::gpci_stuck;
use super::pointers::{array, required};
use super::robots::{gpci_robots, robots_of};
use super::scene::{gpci_scene, with_scene};
use super::status::{Outcome, gpci_status, guard};
use super::targets::{gpci_target, read_targets};
use crate::error::invalid;
use crate::limits::check_number;
use crate::memory::{TryGrow, try_collect};
use crate::{Assignment, LeftOut, LeftOutReason, Stuck, StuckReason};

/// These two are in the order of their numbers in C.
const STUCK_REASONS: [StuckReason; 5] = {
    use StuckReason::*;
    [WalledIn, Blocked, TooSlow, OutOfEffort, NotPlanned]
};
const LEFT_OUT_REASONS: [LeftOutReason; 5] = {
    use LeftOutReason::*;
    [OutOfReach, WrongFibre, Blocked, GivenUp, NoRoute]
};

fn reason<T: Copy>(all: &[T], number: i32) -> Outcome<T> {
    Ok(*all.get(number as usize).ok_or_else(|| invalid!("{number} is no reason"))?)
}

/// # Safety
/// The header's rule for arrays.
unsafe fn copy(numbers: *const u32, count: size_t, name: &'static str) -> Outcome<Vec<u32>> {
    // SAFETY: the caller's promise.
    Ok(try_collect(unsafe { array(numbers, count, name) }?.iter().copied())?)
}

/// Calls these robots' bodies "ROBOT JOINT" unless they have names, writes each robot's name on it
/// once, and draws its tip and any link that has no shape. The drawing keeps a copy of them.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_drawing_set_robots(
    drawing: Option<&mut gpci_drawing>,
    robots: Option<&gpci_robots>,
) -> gpci_status {
    guard(|| Ok(required(drawing, "drawing")?.0.set_robots(robots_of(robots)?)?))
}

/// Plays a plan, and marks the robots that are stuck. `routes` has been given the plan's routes by
/// gpci_movement_set_routes, and `stuck` is as gpci_plan_view_stuck gives it. Nothing is proved again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_drawing_plan(
    drawing: Option<&mut gpci_drawing>,
    scene: Option<&mut gpci_scene>,
    robots: Option<&gpci_robots>,
    routes: Option<&gpci_movement>,
    stuck: *const gpci_stuck,
    count: size_t,
) -> gpci_status {
    // SAFETY: the header's rule for arrays.
    draw(drawing, |drawing| unsafe {
        let (robots, routes, mut all) =
            (robots_of(robots)?, required(routes, "routes")?, Vec::new());
        for one in array(stuck, count, "stuck")? {
            let bodies = copy(one.bodies, one.body_count, "a stuck robot's bodies")?;
            all.try_push(Stuck {
                robot: one.robot,
                reason: reason(&STUCK_REASONS, one.reason)?,
                bodies,
            })?;
        }
        with_scene(scene, |scene| drawing.plan_along(scene, robots, &routes.0, &all).map(drop))
    })
}

/// Draws an assignment of `count` targets: which are taken, which are left, and which robots are idle.
///
/// The arguments from `taken` on are as gpci_assignment_view, gpci_assignment_view_left_out and
/// gpci_assignment_get_weight give them. `routes` is played as in gpci_drawing_plan. With no plan,
/// pass an empty movement, and pose the scene by gpci_scene_set_joints.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_drawing_assignment(
    drawing: Option<&mut gpci_drawing>,
    scene: Option<&mut gpci_scene>,
    robots: Option<&gpci_robots>,
    routes: Option<&gpci_movement>,
    targets: *const gpci_target,
    count: size_t,
    taken: *const u32,
    taken_count: size_t,
    left_out: *const gpci_left_out,
    left_out_count: size_t,
    weight: f64,
    bound: f64,
) -> gpci_status {
    // SAFETY: the header's rules for arrays and text.
    draw(drawing, |drawing| unsafe {
        let (robots, routes) = (robots_of(robots)?, &required(routes, "routes")?.0);
        let targets = read_targets(array(targets, count, "targets")?)?;
        let taken = array(taken, taken_count, "taken")?.iter();
        let mut assignment = Assignment {
            weight: check_number(weight, "the weight")?,
            bound: check_number(bound, "the bound")?,
            targets: try_collect(taken.map(|&own| (own != GPCI_NO_TARGET).then_some(own)))?,
            configuration: Vec::new(),
            left_out: Vec::new(),
            plan: None,
        };
        for one in array(left_out, left_out_count, "left_out")? {
            assignment.left_out.try_push(LeftOut {
                target: one.target,
                reason: reason(&LEFT_OUT_REASONS, one.reason)?,
                bodies: copy(one.bodies, one.body_count, "a target's bodies")?,
                rivals: copy(one.rivals, one.rival_count, "a target's rivals")?,
            })?;
        }
        with_scene(scene, |scene| {
            drawing.assignment_along(scene, robots, routes, &targets, &assignment).map(drop)
        })
    })
}
