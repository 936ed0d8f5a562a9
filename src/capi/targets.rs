//! Targets and demands as plain structs, and the call that assigns them.

use libc::{c_char, c_void, size_t};

use super::assignment::{Choice, gpci_assignment};
use super::callbacks::{self, gpci_progress};
use super::flag::Flag;
use super::list::List;
use super::movement::gpci_movement;
use super::plan::or_default;
use super::pointers::{array, sized_or_zeros};
use super::robots::{GPCI_NO_ROBOT, gpci_robots, robots_of};
use super::scene::{gpci_scene, with_scene};
use super::status::{Outcome, gpci_status};
use super::text::{optional_text, required_text};
use crate::interrupt::poll;
use crate::memory::{TryGrow, try_collect};
use crate::{AssignOptions, Point, Target};

/// A place in the focal plane that wants a robot's tip. All but `position` and `weight` may be left 0.
#[repr(C)]
pub struct gpci_target {
    /// In the scene's frame and unit.
    pub position: Point,
    /// What taking it is worth: 0 or more.
    pub weight: f64,
    /// For messages, and unlike those of the other targets. May be NULL.
    pub name: *const c_char,
    /// The kind of fibre that it needs, or NULL for any. The robots that may take it are those listed
    /// with this name in the options' `fibres` or, if it is not there, those of this model.
    pub fibre: *const c_char,
    /// Its class for the options' `demands`, such as "sky". May be NULL.
    pub class_name: *const c_char,
    /// If it is pinned, the robot that must take it.
    pub robot: u32,
    /// Whether `robot` counts.
    pub is_pinned: Flag,
}

/// Says that a robot carries a kind of fibre. A robot may carry several.
#[repr(C)]
pub struct gpci_fibre {
    /// The kind, as targets name it.
    pub name: *const c_char,
    /// The robot's number, or GPCI_NO_ROBOT to make known a kind that perhaps no robot carries.
    pub robot: u32,
}

/// The least number of targets of a class that must be taken.
#[repr(C)]
pub struct gpci_demand {
    /// The class, as targets name it.
    pub class_name: *const c_char,
    /// How many.
    pub least: size_t,
}

/// How to assign. Set it to all 0, then set `size` and whatever else is wanted.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct gpci_assign_options {
    /// sizeof(gpci_assign_options), so that the struct can grow.
    pub size: size_t,
    /// Which robots carry which fibres.
    pub fibres: *const gpci_fibre,
    /// How many of those there are.
    pub fibre_count: size_t,
    /// What must be taken.
    pub demands: *const gpci_demand,
    /// How many of those there are.
    pub demand_count: size_t,
    /// The configuration that the robots are in. With one, the call goes on to plan their routes, and
    /// assigns only targets that are really reached.
    pub start: *const f64,
    /// How many values that has, or 0 for no start.
    pub start_count: size_t,
    /// As in gpci_plan_options.
    pub movement: *const gpci_movement,
    /// As in gpci_plan_options.
    pub max_waypoints: size_t,
    /// As in gpci_plan_options.
    pub max_duration: f64,
    /// As in gpci_plan_options.
    pub effort: f64,
    /// Another seed may give another assignment.
    pub seed: u64,
    /// As in gpci_plan_options.
    pub threads: size_t,
    /// Is told how far the work is. May be NULL.
    pub progress: gpci_progress,
    /// Passed to `progress`.
    pub user: *mut c_void,
}

/// # Safety
/// The texts are null or end at a NUL.
pub(super) unsafe fn read_targets(rows: &[gpci_target]) -> Outcome<Vec<Target>> {
    let mut targets = Vec::new();
    targets.try_hold(rows.len())?;
    for row in rows {
        poll()?;
        // SAFETY: the caller's promise.
        let [name, fibre, class] =
            [row.name, row.fibre, row.class_name].map(|text| unsafe { optional_text(text) });
        let robot = bool::from(row.is_pinned).then_some(row.robot);
        let gpci_target { position, weight, .. } = *row;
        targets.push(Target { name: name?, position, weight, fibre: fibre?, class: class?, robot });
    }
    Ok(targets)
}

/// Each kind of fibre with its robots, in the order of first mention.
///
/// # Safety
/// As for [`read_targets`].
unsafe fn read_fibres(rows: &[gpci_fibre]) -> Outcome<Vec<(String, Vec<u32>)>> {
    let mut kinds: Vec<(String, Vec<u32>)> = Vec::new();
    for row in rows {
        poll()?;
        // SAFETY: the caller's promise.
        let name = unsafe { required_text(row.name, "a fibre's name") }?;
        let robot = (row.robot != GPCI_NO_ROBOT).then_some(row.robot);
        match kinds.iter_mut().rfind(|kind| kind.0 == name) {
            Some(kind) => kind.1.try_extend(robot)?,
            None => kinds.try_push((name, try_collect(robot)?))?,
        }
    }
    Ok(kinds)
}

/// Gives the robots those of `count` targets that have the greatest total weight that it can find, over
/// both hands and every wrap, with no collision. Idle robots stay parked, or step aside as little as will
/// do. Each robot must have two joints. A demand that cannot be met is an error that names it. `options`
/// may be NULL. The scene stays as it is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_scene_assign(
    scene: Option<&mut gpci_scene>,
    robots: Option<&gpci_robots>,
    targets: *const gpci_target,
    count: size_t,
    options: *const gpci_assign_options,
    out: Option<&mut gpci_assignment>,
) -> gpci_status {
    // SAFETY: the header's rules for arrays, text and handles. Zeros are valid options.
    List::fill(out.map(|out| &mut out.0), |choice| unsafe {
        let (robots, given) = (robots_of(robots)?, sized_or_zeros(options, "assign options")?);
        let targets = read_targets(array(targets, count, "targets")?)?;
        let fibres = read_fibres(array(given.fibres, given.fibre_count, "fibres")?)?;
        let mut demands = Vec::new();
        for demand in array(given.demands, given.demand_count, "demands")? {
            demands
                .try_push((required_text(demand.class_name, "a demand's class")?, demand.least))?;
        }
        // A start whose count was forgotten is refused as too short.
        let has_start = !given.start.is_null() || given.start_count > 0;
        let start = array(given.start, given.start_count, "start")?;
        let (usual, mut progress) =
            (AssignOptions::default(), callbacks::progress(given.progress, given.user));
        let options = AssignOptions {
            fibres: &try_collect(fibres.iter().map(|(name, robots)| (&**name, &**robots)))?,
            least: &try_collect(demands.iter().map(|(class, least)| (&**class, *least)))?,
            start: has_start.then_some(start),
            movement: given.movement.as_ref().map(|movement| &movement.0),
            max_waypoints: or_default(given.max_waypoints, usual.max_waypoints),
            max_duration: or_default(given.max_duration, usual.max_duration),
            effort: or_default(given.effort, usual.effort),
            seed: given.seed,
            threads: given.threads.max(1),
            progress: Some(&mut progress),
        };
        let assignment = with_scene(scene, |scene| scene.assign(robots, &targets, options))?;
        *choice = Choice::of(assignment, robots, &targets)?;
        Ok(())
    })
}
