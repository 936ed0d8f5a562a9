//! A scene's robots in joint values.

use std::mem::MaybeUninit;

use libc::size_t;

use super::pointers::{array, buffer, fill, preset, required};
use super::robots::{gpci_robots, robots_of};
use super::scene::{change_scene, gpci_scene, scene_of};
use super::status::{gpci_status, guard};
use crate::{Point, Pose};

/// Gives every joint its value. A value outside its limits is refused, with the robot and the joint.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_scene_set_joints(
    scene: Option<&mut gpci_scene>,
    robots: Option<&gpci_robots>,
    values: *const f64,
    count: size_t,
) -> gpci_status {
    guard(|| {
        // SAFETY: the header's rule for arrays.
        let (robots, values) = (robots_of(robots)?, unsafe { array(values, count, "values") }?);
        change_scene(scene, |scene| scene.set_joints(robots, values))
    })
}

/// Gives one robot's joints their values, in a time that does not grow with the scene.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_scene_set_robot_joints(
    scene: Option<&mut gpci_scene>,
    robots: Option<&gpci_robots>,
    robot: u32,
    values: *const f64,
    count: size_t,
) -> gpci_status {
    guard(|| {
        // SAFETY: the header's rule for arrays.
        let (robots, values) = (robots_of(robots)?, unsafe { array(values, count, "values") }?);
        change_scene(scene, |scene| scene.set_robot_joints(robots, robot, values))
    })
}

/// Copies out the configuration. A body that was posed in a way that its joint cannot move is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_scene_get_joints(
    scene: Option<&gpci_scene>,
    robots: Option<&gpci_robots>,
    out: *mut f64,
    capacity: size_t,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    guard(|| {
        let out_count = required(preset(out_count, 0), "out_count")?;
        // SAFETY: the header's rule for buffers.
        let out = unsafe { buffer(out, capacity, "out") }?;
        let (scene, robots) = (scene_of(scene)?, robots_of(robots)?);
        robots.check_scene(scene)?;
        let values = robots.bodies().map(|body| scene.joint_value(robots, body));
        values.clone().try_for_each(|value| value.map(drop))?;
        fill(out, out_count, values.map(Result::unwrap_or_default))
    })
}

/// Copies out the configuration in which every robot is parked.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_robots_get_parked(
    robots: Option<&gpci_robots>,
    out: *mut f64,
    capacity: size_t,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    guard(|| {
        let out_count = required(preset(out_count, 0), "out_count")?;
        // SAFETY: the header's rule for buffers.
        let out = unsafe { buffer(out, capacity, "out") }?;
        fill(
            out,
            out_count,
            required(robots, "robots")?.tables.joints.iter().map(|joint| joint.park),
        )
    })
}

/// Copies out where each robot's tip is, in the scene.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_scene_get_tips(
    scene: Option<&gpci_scene>,
    robots: Option<&gpci_robots>,
    out: *mut Point,
    capacity: size_t,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    guard(|| {
        let out_count = required(preset(out_count, 0), "out_count")?;
        // SAFETY: the header's rule for buffers.
        let out = unsafe { buffer(out, capacity, "out") }?;
        fill(out, out_count, scene_of(scene)?.each_tip(robots_of(robots)?)?)
    })
}

/// For batches in joint values. It checks `count` values, any number of configurations one after
/// another, and gives the pose of a body for each. Pass those to a batch whose `first_body` is that of
/// gpci_robots_get_first_body, and whose `body_count` is the number of joints. For a batch of
/// movements to cover the lag, first give its gpci_movement an empty route for each robot.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_scene_get_joint_poses(
    scene: Option<&gpci_scene>,
    robots: Option<&gpci_robots>,
    values: *const f64,
    count: size_t,
    out: *mut Pose,
    capacity: size_t,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    guard(|| {
        let out_count = required(preset(out_count, 0), "out_count")?;
        // SAFETY: the header's rules for arrays and buffers.
        let (values, out) =
            unsafe { (array(values, count, "values")?, buffer(out, capacity, "out")?) };
        let robots = robots_of(robots)?;
        robots.check_scene(scene_of(scene)?)?;
        fill(out, out_count, robots.poses(values)?)
    })
}
