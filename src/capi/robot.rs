//! A robot and its joints as plain structs, and the ways there and back.

use std::collections::HashMap;
use std::ptr;

use libc::{c_char, size_t};

use super::pointers::array;
use super::shape::gpci_shape;
use super::status::Outcome;
use super::text::{Texts, formatted, optional_text, required_text};
use crate::error::invalid;
use crate::interrupt::poll;
use crate::memory::TryGrow;
use crate::{Joint, JointKind, Point, Pose, Result, Robot};

/// How a joint moves the body that it carries: one of the GPCI_JOINT_ values.
pub type gpci_joint_kind = i32;
/// About its mount's origin, counter-clockwise. Its values are radians, and are not wrapped.
pub const GPCI_JOINT_TURN: gpci_joint_kind = 0;
/// Along its mount's x axis. Its values are lengths.
pub const GPCI_JOINT_SLIDE: gpci_joint_kind = 1;

/// One joint of one robot, and the body that it carries. Start from gpci_joint_default().
#[repr(C)]
pub struct gpci_joint {
    /// Not empty, and unlike those of the robot's other joints.
    pub name: *const c_char,
    /// The body's outline, or NULL for one that collides with nothing.
    pub shape: *const gpci_shape,
    /// Where it sits on the body before it or, for the first joint, on the robot's mount. The angle is
    /// the joint's zero.
    pub mount: Pose,
    /// The least value.
    pub low: f64,
    /// The greatest value. A joint whose limits are equal is dead.
    pub high: f64,
    /// The greatest change of value in a second: more than 0.
    pub speed: f64,
    /// The value at rest, within the limits.
    pub park: f64,
    /// How far the true value may trail or lead its route. Every proof and plan covers it.
    pub lag: f64,
    /// See gpci_scene_set_margin.
    pub margin: f64,
    /// See gpci_scene_set_filter. With a shape, neither this nor the mask may be 0.
    pub category: u64,
    /// See gpci_scene_set_filter.
    pub mask: u64,
    /// Whether it turns or slides.
    pub kind: gpci_joint_kind,
}

/// One robot, but for its joints.
#[repr(C)]
pub struct gpci_robot {
    /// Unlike those of the other robots. NULL names it by its number.
    pub name: *const c_char,
    /// The name of its model, or NULL. Assignments can tell kinds of robot by it.
    pub model: *const c_char,
    /// Where it stands in the scene.
    pub mount: Pose,
    /// The point of its last body that goes on a target, in that body's frame.
    pub tip: Point,
    /// How many joints it has: at least 1.
    pub joint_count: u32,
}

impl gpci_joint {
    fn of(joint: &Joint, name: *const c_char, shape: *const gpci_shape) -> Self {
        let Joint { mount, limits: [low, high], speed, park, lag, margin, category, mask, .. } =
            *joint;
        let kind = match joint.kind {
            JointKind::Turn => GPCI_JOINT_TURN,
            JointKind::Slide => GPCI_JOINT_SLIDE,
        };
        gpci_joint { name, shape, mount, low, high, speed, park, lag, margin, category, mask, kind }
    }

    /// # Safety
    /// Its pointers are null or valid.
    unsafe fn read(&self, robot: &str) -> Outcome<Joint> {
        let gpci_joint { mount, low, high, speed, park, lag, margin, category, mask, .. } = *self;
        // SAFETY: the caller's promise.
        let (name, shape) =
            unsafe { (required_text(self.name, "a joint's name")?, self.shape.as_ref()) };
        let kind = match self.kind {
            GPCI_JOINT_TURN => JointKind::Turn,
            GPCI_JOINT_SLIDE => JointKind::Slide,
            kind => {
                return Err(
                    invalid!("robot {robot}, joint {name}: the kind {kind} is unknown").into()
                );
            }
        };
        let (limits, shape) = ([low, high], shape.map(|shape| shape.0.clone()));
        Ok(Joint { name, kind, limits, speed, park, lag, mount, shape, margin, category, mask })
    }
}

/// # Safety
/// Both arrays are as for [`array`], and the pointers in them are null or valid.
pub(super) unsafe fn read_robots(
    (robots, count): (*const gpci_robot, size_t),
    (joints, joint_count): (*const gpci_joint, size_t),
) -> Outcome<Vec<Robot>> {
    // SAFETY: the caller's promise.
    let (rows, mut rest) =
        unsafe { (array(robots, count, "robots")?, array(joints, joint_count, "joints")?) };
    let total: u128 = rows.iter().map(|row| u128::from(row.joint_count)).sum();
    if total != joint_count as u128 {
        return Err(invalid!("the robots have {total} joints in all, not {joint_count}").into());
    }
    let mut robots = Vec::new();
    robots.try_hold(count)?;
    for (number, row) in rows.iter().enumerate() {
        poll()?;
        // SAFETY: the caller's promise.
        let (mut name, model) = unsafe { (optional_text(row.name)?, optional_text(row.model)?) };
        if row.name.is_null() {
            name = formatted(number)?;
        }
        let mut joints = Vec::new();
        for joint in rest.split_off(..row.joint_count as usize).unwrap_or_default() {
            // SAFETY: the caller's promise.
            joints.try_push(unsafe { joint.read(&name) }?)?;
        }
        robots.push(Robot { name, model, mount: row.mount, joints, tip: row.tip });
    }
    Ok(robots)
}

/// A struct that was started from zeros would otherwise be clear of everything.
pub(super) fn check_filters(robots: &[Robot]) -> Result<()> {
    let is_blind =
        |joint: &Joint| joint.shape.is_some() && (joint.category == 0 || joint.mask == 0);
    robots.iter().try_for_each(|robot| match robot.joints.iter().position(is_blind) {
        None => Ok(()),
        Some(joint) => Err(robot.blame(
            joint,
            invalid!("its category or mask is 0, so its shape would meet nothing: start from gpci_joint_default(), or give it no shape"),
        )),
    })
}

/// The robots as C sees them.
#[derive(Default)]
pub(super) struct Tables {
    pub robots: Vec<gpci_robot>,
    pub joints: Vec<gpci_joint>,
    texts: Texts,
    /// Each distinct shape once. There is room for all from the start, so that none moves.
    shapes: Vec<gpci_shape>,
}

impl Tables {
    pub fn of(robots: &[Robot]) -> Result<Self> {
        let (mut tables, mut lent) = (Tables::default(), HashMap::new());
        let Tables { robots: rows, joints, texts, shapes } = &mut tables;
        let count = robots.iter().map(|robot| robot.joints.len()).sum();
        shapes.try_hold(count)?;
        joints.try_hold(count)?;
        for robot in robots {
            poll()?;
            let Robot { mount, tip, .. } = *robot;
            let (name, model) = (texts.keep(&robot.name)?, texts.keep(&robot.model)?);
            let joint_count = robot.joints.len() as u32;
            rows.try_push(gpci_robot { name, model, mount, tip, joint_count })?;
            for joint in &robot.joints {
                lent.try_reserve(1)?;
                let shape = joint.shape.as_ref().map_or(ptr::null(), |shape| {
                    *lent.entry(ptr::from_ref(shape.stored())).or_insert_with(|| {
                        shapes.push(gpci_shape(shape.clone()));
                        shapes.as_ptr().wrapping_add(shapes.len() - 1)
                    })
                });
                joints.push(gpci_joint::of(joint, texts.keep(&joint.name)?, shape));
            }
        }
        Ok(tables)
    }
}

/// A joint that turns, with no name, shape, limits or speed yet, and the filter of a new body.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_joint_default() -> gpci_joint {
    let joint = Joint::new(String::new(), JointKind::Turn, [0.0; 2], 0.0, 0.0);
    gpci_joint::of(&joint, ptr::null(), ptr::null())
}
