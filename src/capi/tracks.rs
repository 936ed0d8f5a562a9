//! The paths and deviations of many bodies in one call.

use std::mem::MaybeUninit;

use libc::size_t;

use super::movement::gpci_movement;
use super::pointers::{array, buffer, fill, preset, required};
use super::status::{Outcome, gpci_status, guard};
use crate::Waypoint;
use crate::error::invalid;

/// What a movement says about one body.
#[repr(C)]
#[derive(Default)]
pub struct gpci_track {
    /// The body.
    pub body: u32,
    /// How many waypoints its path has.
    pub count: u32,
    /// Its deviation in distance: see gpci_movement_set_deviation.
    pub distance: f64,
    /// Its deviation in angle, in radians.
    pub angle: f64,
}

/// gpci_movement_set_path for each of `count` bodies. `waypoints` holds their paths one after another,
/// and `lengths` divides up all of it. If one path is refused, none changes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_movement_set_paths(
    movement: Option<&mut gpci_movement>,
    bodies: *const u32,
    lengths: *const u32,
    count: size_t,
    waypoints: *const Waypoint,
    waypoint_count: size_t,
) -> gpci_status {
    // SAFETY: the header's rule for arrays.
    guard(|| unsafe {
        let (bodies, lengths) =
            (array(bodies, count, "bodies")?, array(lengths, count, "lengths")?);
        let mut rest = array(waypoints, waypoint_count, "waypoints")?;
        let total: u128 = lengths.iter().map(|&length| u128::from(length)).sum();
        if total != waypoint_count as u128 {
            let cause = invalid!("the paths have {total} waypoints in all, not {waypoint_count}");
            return Err(cause.into());
        }
        let paths = lengths.iter().map_while(|&length| rest.split_off(..length as usize));
        Ok(required(movement, "movement")?.0.set_paths(bodies.iter().copied().zip(paths))?)
    })
}

/// gpci_movement_set_deviation for each of `count` bodies. If one is refused, none changes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_movement_set_deviations(
    movement: Option<&mut gpci_movement>,
    bodies: *const u32,
    distances: *const f64,
    angles: *const f64,
    count: size_t,
) -> gpci_status {
    // SAFETY: the header's rule for arrays.
    guard(|| unsafe {
        let bodies = array(bodies, count, "bodies")?;
        let distances = array(distances, count, "distances")?;
        let angles = array(angles, count, "angles")?;
        let deviations = (0..count).map(|index| (bodies[index], distances[index], angles[index]));
        Ok(required(movement, "movement")?.0.set_deviations(deviations)?)
    })
}

/// # Safety
/// As for [`buffer`].
unsafe fn copy_out<T: Default>(
    (out, capacity, out_count): (*mut T, size_t, Option<&mut MaybeUninit<size_t>>),
    values: Option<impl Iterator<Item = T> + Clone>,
) -> Outcome {
    let out_count = required(preset(out_count, 0), "out_count")?;
    // SAFETY: the caller's promise.
    let out = unsafe { buffer(out, capacity, "out") }?;
    let mut values = required(values, "movement")?;
    let count = values.clone().count();
    fill(out, out_count, (0..count).map(|_| values.next().unwrap_or_default()))
}

/// Copies out a track for each body that has a path or a deviation, in the order of the bodies.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_movement_get_tracks(
    movement: Option<&gpci_movement>,
    out: *mut gpci_track,
    capacity: size_t,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    let tracks = movement.map(|gpci_movement(movement)| {
        movement.bodies().map(|body| {
            let (distance, angle) = movement.deviation(body);
            gpci_track { body, count: movement.path(body).len() as u32, distance, angle }
        })
    });
    // SAFETY: the header's rule for buffers.
    guard(|| unsafe { copy_out((out, capacity, out_count), tracks) })
}

/// Copies out every waypoint, track after track.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_movement_get_waypoints(
    movement: Option<&gpci_movement>,
    out: *mut Waypoint,
    capacity: size_t,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    let waypoints = movement.map(|gpci_movement(movement)| {
        movement.bodies().flat_map(|body| movement.path(body)).copied()
    });
    // SAFETY: the header's rule for buffers.
    guard(|| unsafe { copy_out((out, capacity, out_count), waypoints) })
}

/// Gives the resolution, the budget (UINT64_MAX for none), and whether pairs may part.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_movement_get_settings(
    movement: Option<&gpci_movement>,
    out_resolution: Option<&mut MaybeUninit<f64>>,
    out_budget: Option<&mut MaybeUninit<u64>>,
    out_may_part: Option<&mut MaybeUninit<bool>>,
) -> gpci_status {
    guard(|| {
        let (resolution, budget) = (preset(out_resolution, f64::NAN), preset(out_budget, 0));
        let may_part = required(preset(out_may_part, true), "out_may_part")?;
        let (resolution, budget) =
            (required(resolution, "out_resolution")?, required(budget, "out_budget")?);
        let movement = &required(movement, "movement")?.0;
        (*resolution, *may_part) = (movement.resolution(), movement.may_part());
        *budget = movement.budget().unwrap_or(u64::MAX);
        Ok(())
    })
}
