//! Planning routes, and the plan handle.

use std::mem::MaybeUninit;

use libc::{c_char, c_void, size_t};

use super::callbacks::{self, gpci_progress};
use super::flag::Flag;
use super::list::List;
use super::movement::gpci_movement;
use super::pointers::{array, new_handle, preset, required, sized_or_zeros};
use super::robots::{gpci_robots, robots_of};
use super::scene::{gpci_scene, with_scene};
use super::status::{gpci_status, guard};
use super::text::Texts;
use crate::memory::{TryGrow, try_collect};
use crate::{Plan, PlanOptions, Result, Robots, Stuck, StuckReason};

/// Routes that have been proved clear as one movement. It is a result list: reuse it from call to call.
#[derive(Default)]
pub struct gpci_plan(pub(super) List<Routes>);

/// How to plan. Set it to all 0, then set `size` and whatever else is wanted.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct gpci_plan_options {
    /// sizeof(gpci_plan_options), so that the struct can grow.
    pub size: size_t,
    /// Gives the proof its resolution, and bodies their deviations. It may hold no path but those of the
    /// robots, which are not used. May be NULL.
    pub movement: *const gpci_movement,
    /// The most waypoints in a route, from 2 to 64. 0 means 64.
    pub max_waypoints: size_t,
    /// The most seconds that the plan may last. 0 means no limit.
    pub max_duration: f64,
    /// How much to search before giving up, as a multiple of the usual. It counts work, not time.
    /// 0 means 1.
    pub effort: f64,
    /// Another seed gives another plan.
    pub seed: u64,
    /// The most threads to use, the caller's among them. 0 means 1. The plan does not depend on it.
    pub threads: size_t,
    /// Is told how many robots have a route that meets no other. May be NULL.
    pub progress: gpci_progress,
    /// Passed to `progress`.
    pub user: *mut c_void,
    /// Keeps each robot whose goal is its start from stepping aside and coming back.
    pub holds_still: Flag,
}

/// Why a robot does not arrive: one of the GPCI_STUCK_ values. Later releases may add more.
pub type gpci_stuck_reason = i32;
/// Bodies that cannot move leave it no way, even with every other robot gone: keep-outs, dead robots,
/// and robots that may not step aside.
pub const GPCI_STUCK_WALLED_IN: gpci_stuck_reason = 0;
/// A robot that is stuck itself stands in its way.
pub const GPCI_STUCK_BLOCKED: gpci_stuck_reason = 1;
/// At its speed, it needs more than the greatest duration allowed.
pub const GPCI_STUCK_TOO_SLOW: gpci_stuck_reason = 2;
/// No way past the other robots was found, within the effort, the waypoints and the duration.
pub const GPCI_STUCK_OUT_OF_EFFORT: gpci_stuck_reason = 3;
/// It has more than two joints, so only the straight move of all robots was tried.
pub const GPCI_STUCK_NOT_PLANNED: gpci_stuck_reason = 4;

/// A robot that does not arrive. Its route ends somewhere clear.
#[repr(C)]
pub struct gpci_stuck {
    /// The reason in words, with the names of the bodies.
    pub explanation: *const c_char,
    /// The bodies in its way, in order.
    pub bodies: *const u32,
    /// How many of those there are.
    pub body_count: size_t,
    /// The robot's number.
    pub robot: u32,
    /// Why it does not arrive.
    pub reason: gpci_stuck_reason,
}

/// A plan as C sees it.
#[derive(Default)]
pub(super) struct Routes {
    duration: f64,
    numbers: Vec<f64>,
    lengths: Vec<u32>,
    stuck: Vec<gpci_stuck>,
    /// What `stuck` points to.
    _lent: (Texts, Vec<Stuck>),
}

impl Routes {
    pub fn of(plan: Plan, robots: &Robots) -> Result<Self> {
        let (mut texts, mut stuck) = (Texts::default(), Vec::new());
        for one in &plan.stuck {
            stuck.try_push(gpci_stuck {
                explanation: texts.keep(one.explain(|body| robots.body_name(body)))?,
                bodies: one.bodies.as_ptr(),
                body_count: one.bodies.len(),
                robot: one.robot,
                reason: match one.reason {
                    StuckReason::WalledIn => GPCI_STUCK_WALLED_IN,
                    StuckReason::Blocked => GPCI_STUCK_BLOCKED,
                    StuckReason::TooSlow => GPCI_STUCK_TOO_SLOW,
                    StuckReason::OutOfEffort => GPCI_STUCK_OUT_OF_EFFORT,
                    StuckReason::NotPlanned => GPCI_STUCK_NOT_PLANNED,
                },
            })?;
        }
        let lengths = (plan.routes.iter().zip(robots.iter()))
            .map(|(route, robot)| (route.len() / (1 + robot.joints.len())) as u32);
        Ok(Routes {
            duration: plan.duration,
            numbers: try_collect(plan.routes.iter().flatten().copied())?,
            lengths: try_collect(lengths)?,
            stuck,
            _lent: (texts, plan.stuck),
        })
    }
}

/// An option, for which 0 means the default.
pub(super) fn or_default<T: Default + PartialEq>(given: T, default: T) -> T {
    if given == T::default() { default } else { given }
}

/// Plans routes from one clear configuration to another, each of `count` values, round keep-outs, dead
/// robots and robots that stay. Margins, lag, limits and speeds hold, and the very doubles returned have
/// been proved clear. `options` may be NULL. The scene stays as it is.
///
/// A start or a goal that collides, or is outside the limits, is an error that names the robots. A robot
/// that cannot arrive is no error: look at gpci_plan_view_stuck.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_scene_plan(
    scene: Option<&mut gpci_scene>,
    robots: Option<&gpci_robots>,
    from: *const f64,
    to: *const f64,
    count: size_t,
    options: *const gpci_plan_options,
    out: Option<&mut gpci_plan>,
) -> gpci_status {
    // SAFETY: the header's rules for arrays and handles. Zeros are valid options.
    List::fill(out.map(|out| &mut out.0), |routes| unsafe {
        let (from, to) = (array(from, count, "from")?, array(to, count, "to")?);
        let (robots, given) = (robots_of(robots)?, sized_or_zeros(options, "plan options")?);
        let (usual, mut progress) =
            (PlanOptions::default(), callbacks::progress(given.progress, given.user));
        let options = PlanOptions {
            movement: given.movement.as_ref().map(|movement| &movement.0),
            max_waypoints: or_default(given.max_waypoints, usual.max_waypoints),
            max_duration: or_default(given.max_duration, usual.max_duration),
            step_aside: !bool::from(given.holds_still),
            effort: or_default(given.effort, usual.effort),
            seed: given.seed,
            threads: given.threads.max(1),
            progress: Some(&mut progress),
        };
        *routes =
            Routes::of(with_scene(scene, |scene| scene.plan(robots, from, to, options))?, robots)?;
        Ok(())
    })
}

/// Makes a plan with no result yet.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_plan_new(out: Option<&mut MaybeUninit<*mut gpci_plan>>) -> gpci_status {
    guard(|| new_handle(out, || Ok(gpci_plan::default())))
}

/// Gives the numbers of every route, robot after robot, as gpci_movement_set_routes takes them. Each
/// route begins at the start and, unless its robot is stuck, ends at the goal.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_plan_view(
    plan: Option<&gpci_plan>,
    out_routes: Option<&mut MaybeUninit<*const f64>>,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    List::view(plan.map(|plan| &plan.0), out_routes, out_count, |routes| &routes.numbers)
}

/// Gives, for each robot, how many waypoints its route has.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_plan_view_lengths(
    plan: Option<&gpci_plan>,
    out_lengths: Option<&mut MaybeUninit<*const u32>>,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    List::view(plan.map(|plan| &plan.0), out_lengths, out_count, |routes| &routes.lengths)
}

/// Gives the robots that do not arrive, in order.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_plan_view_stuck(
    plan: Option<&gpci_plan>,
    out_stuck: Option<&mut MaybeUninit<*const gpci_stuck>>,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    List::view(plan.map(|plan| &plan.0), out_stuck, out_count, |routes| &routes.stuck)
}

/// Gives the seconds until the last robot stands still.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_plan_get_duration(
    plan: Option<&gpci_plan>,
    out: Option<&mut MaybeUninit<f64>>,
) -> gpci_status {
    guard(|| {
        let out = required(preset(out, f64::INFINITY), "out")?;
        *out = List::filled(plan.map(|plan| &plan.0))?.duration;
        Ok(())
    })
}

/// Frees the plan.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_plan_free(plan: Option<Box<gpci_plan>>) {
    drop(plan);
}
