//! The movement handle.

use std::mem::MaybeUninit;

use libc::size_t;

use super::flag::Flag;
use super::pointers::{array, new_handle, required};
use super::status::{gpci_status, guard};
use crate::{Movement, Pose, Waypoint};

/// The paths of a scene's bodies, and how closely to check them. Queries only read it, so threads may
/// share one that none of them changes.
///
/// Between two waypoints x, y and angle change linearly. Before the first and after the last the body
/// stands still, and a body with no path keeps its pose in the scene. The movement lasts from the
/// earliest waypoint of any body to the latest.
pub struct gpci_movement(pub(super) Movement);

fn change(movement: Option<&mut gpci_movement>, change: impl FnOnce(&mut Movement)) -> gpci_status {
    guard(|| required(movement, "movement").map(|movement| change(&mut movement.0)))
}

/// Makes a movement in which nothing moves yet, with a resolution of 1e-4 and no budget.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_movement_new(
    out: Option<&mut MaybeUninit<*mut gpci_movement>>,
) -> gpci_status {
    guard(|| new_handle(out, || Ok(gpci_movement(Movement::new()))))
}

/// Gives a body a path, whose times must strictly increase. A count of 0 takes its path away.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_movement_set_path(
    movement: Option<&mut gpci_movement>,
    body: u32,
    path: *const Waypoint,
    count: size_t,
) -> gpci_status {
    guard(|| {
        // SAFETY: the header's rule for arrays.
        let path = unsafe { array(path, count, "path") }?;
        Ok(required(movement, "movement")?.0.set_path(body, path)?)
    })
}

/// Gives `count` bodies from `first_body` on the paths from one configuration at time 0 to another at
/// time 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_movement_set_between(
    movement: Option<&mut gpci_movement>,
    first_body: u32,
    from: *const Pose,
    to: *const Pose,
    count: size_t,
) -> gpci_status {
    guard(|| {
        // SAFETY: the header's rule for arrays.
        let (from, to) = unsafe { (array(from, count, "from")?, array(to, count, "to")?) };
        Ok(required(movement, "movement")?.0.set_between(first_body, from, to)?)
    })
}

/// Takes every path away. Deviations and settings stay.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_movement_clear_paths(movement: Option<&mut gpci_movement>) -> gpci_status {
    change(movement, Movement::clear_paths)
}

/// Takes every path and deviation away. The settings stay, and so does the memory.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_movement_clear(movement: Option<&mut gpci_movement>) -> gpci_status {
    change(movement, Movement::clear)
}

/// States that a body's true origin is never further than `distance` from its path, nor its true angle
/// more than `angle` radians off. The proof then covers every such motion, of its children too, and gaps
/// are lessened by what the deviations could take from them.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_movement_set_deviation(
    movement: Option<&mut gpci_movement>,
    body: u32,
    distance: f64,
    angle: f64,
) -> gpci_status {
    guard(|| Ok(required(movement, "movement")?.0.set_deviation(body, distance, angle)?))
}

/// Sets the largest gap that may be reported as a contact; a movement whose gaps all stay above it is
/// clear. A scene's tolerance t takes its place where it is larger.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_movement_set_resolution(
    movement: Option<&mut gpci_movement>,
    resolution: f64,
) -> gpci_status {
    guard(|| Ok(required(movement, "movement")?.0.set_resolution(resolution)?))
}

/// Limits the work of one query, in steps of about 0.1 microseconds, past which it gives
/// GPCI_ERROR_BUDGET_SPENT. All work counts but one pass over the input. UINT64_MAX, as at first, is no
/// budget. Without one, a movement in which some 10 million pairs are near at once is refused.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_movement_set_budget(
    movement: Option<&mut gpci_movement>,
    steps: u64,
) -> gpci_status {
    change(movement, |movement| movement.set_budget(Some(steps)))
}

/// Lets pairs that start in contact move apart. Such a pair must end apart, and until it has parted go
/// no deeper than it began; otherwise it is reported at the start. Once parted, it may not collide again.
/// A pair that has a deviation is not excused.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_movement_set_may_part(
    movement: Option<&mut gpci_movement>,
    may_part: Flag,
) -> gpci_status {
    change(movement, |movement| movement.set_may_part(may_part.into()))
}

/// Frees the movement.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_movement_free(movement: Option<Box<gpci_movement>>) {
    drop(movement);
}
