//! The robots handle: setting robots up, and reading them back.

use std::mem::MaybeUninit;

use libc::{c_char, size_t};

use super::list::show;
use super::pointers::{new_handle, preset, required};
use super::robot::{Tables, check_filters, gpci_joint, gpci_robot, read_robots};
use super::scene::{GPCI_NO_BODY, change_scene, gpci_scene};
use super::status::{Outcome, gpci_status, guard};
use super::text::required_text;
use crate::error::over_limit;
use crate::limits::MAX_VERTICES;
use crate::{Result, Robots};

/// Chains of joints, whose bodies are in a scene. Robots are numbered from 0. It never changes, threads
/// may share it, and it serves the scene that made it and every clone of that scene.
///
/// A configuration is a value for every joint: robot after robot, and joint after joint. The robots'
/// bodies are in the same order.
pub struct gpci_robots {
    robots: Robots,
    pub(super) tables: Tables,
}

/// In place of a robot's number: no robot.
pub const GPCI_NO_ROBOT: u32 = 0xFFFF_FFFF;

impl gpci_robots {
    pub(super) fn new(robots: Robots) -> Result<Self> {
        Ok(gpci_robots { tables: Tables::of(&robots)?, robots })
    }
}

/// The robots of a handle.
pub(super) fn robots_of(handle: Option<&gpci_robots>) -> Outcome<&Robots> {
    Ok(&required(handle, "robots")?.robots)
}

/// Adds a body for each joint of `count` robots, parked. `joints` holds their joints, robot after robot
/// and from the mount outwards, so each robot has its own calibration. Each robot's bodies are a group.
/// They can be changed like any others, but for their mounts and parents. If one robot is refused, none
/// is added.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_scene_add_robots(
    scene: Option<&mut gpci_scene>,
    robots: *const gpci_robot,
    count: size_t,
    joints: *const gpci_joint,
    joint_count: size_t,
    out: Option<&mut MaybeUninit<*mut gpci_robots>>,
) -> gpci_status {
    guard(|| {
        new_handle(out, || {
            // SAFETY: the header's rules for arrays, text and handles.
            let robots = unsafe { read_robots((robots, count), (joints, joint_count)) }?;
            check_filters(&robots)?;
            // Nothing may fail once the scene has changed.
            let tables = Tables::of(&robots)?;
            Ok(gpci_robots {
                robots: change_scene(scene, |scene| scene.add_robots(robots))?,
                tables,
            })
        })
    })
}

/// As gpci_scene_add_robots, but adds nothing: for kinematics alone, or for robots whose bodies a scene
/// has already, from `first_body` on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_robots_new(
    robots: *const gpci_robot,
    count: size_t,
    joints: *const gpci_joint,
    joint_count: size_t,
    first_body: u32,
    out: Option<&mut MaybeUninit<*mut gpci_robots>>,
) -> gpci_status {
    guard(|| {
        new_handle(out, || {
            // SAFETY: the header's rules for arrays, text and handles.
            let robots = unsafe { read_robots((robots, count), (joints, joint_count)) }?;
            if first_body as usize + joint_count > MAX_VERTICES {
                return Err(over_limit!(
                    "the bodies from {first_body} on are past the limit of 20 million"
                )
                .into());
            }
            Ok(gpci_robots::new(Robots::new(robots, first_body)?)?)
        })
    })
}

/// Gives the robots as they were described. The view and its text last as long as the handle.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_robots_view(
    robots: Option<&gpci_robots>,
    out_robots: Option<&mut MaybeUninit<*const gpci_robot>>,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    show(out_robots, out_count, || Ok(&required(robots, "robots")?.tables.robots))
}

/// Gives every joint, in the order of a configuration. The shapes are lent: do not free them.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_robots_view_joints(
    robots: Option<&gpci_robots>,
    out_joints: Option<&mut MaybeUninit<*const gpci_joint>>,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    show(out_joints, out_count, || Ok(&required(robots, "robots")?.tables.joints))
}

/// Gives the number of the robots' first body.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_robots_get_first_body(
    robots: Option<&gpci_robots>,
    out: Option<&mut MaybeUninit<u32>>,
) -> gpci_status {
    guard(|| {
        let out = required(preset(out, GPCI_NO_BODY), "out")?;
        *out = robots_of(robots)?.bodies().start;
        Ok(())
    })
}

/// Gives the number of the robot with this name, or GPCI_NO_ROBOT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_robots_find(
    robots: Option<&gpci_robots>,
    name: *const c_char,
    out: Option<&mut MaybeUninit<u32>>,
) -> gpci_status {
    guard(|| {
        let out = required(preset(out, GPCI_NO_ROBOT), "out")?;
        // SAFETY: the header's rule for text.
        let name = unsafe { required_text(name, "name") }?;
        *out = robots_of(robots)?.find(&name).unwrap_or(GPCI_NO_ROBOT);
        Ok(())
    })
}

/// Says whose a body is: the robot, or GPCI_NO_ROBOT, and which of that robot's joints carries it.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_robots_get_owner(
    robots: Option<&gpci_robots>,
    body: u32,
    out_robot: Option<&mut MaybeUninit<u32>>,
    out_joint: Option<&mut MaybeUninit<u32>>,
) -> gpci_status {
    guard(|| {
        let (robot, joint) = (preset(out_robot, GPCI_NO_ROBOT), preset(out_joint, 0));
        let (robot, joint) = (required(robot, "out_robot")?, required(joint, "out_joint")?);
        if let Some((owner, index)) = robots_of(robots)?.owner(body) {
            (*robot, *joint) = (owner, index as u32);
        }
        Ok(())
    })
}

/// Frees the handle. The bodies stay in their scene.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_robots_free(robots: Option<Box<gpci_robots>>) {
    drop(robots);
}
