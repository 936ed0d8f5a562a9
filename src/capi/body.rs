//! The properties of a scene's bodies.

use std::mem::MaybeUninit;

use libc::size_t;

use super::flag::Flag;
use super::pointers::{new_handle, required};
use super::scene::{GPCI_NO_BODY, change_bodies, change_scene, gpci_scene, read, scene_of};
use super::shape::{gpci_shape, vertex_array};
use super::status::{gpci_status, guard};
use crate::{BodyProperties, Point, Pose};

/// In place of a group's number: no group.
pub const GPCI_NO_GROUP: u32 = 0xFFFF_FFFF;

/// What the gpci_scene_set_ calls have said about a body. Start from gpci_body_default().
///
/// One that was left as zeros is off, with no category and no mask, and would meet nothing. It can be
/// added and then set up, but until it is given a filter, or is switched off in so many words by
/// gpci_scene_set_enabled, every query of the scene is refused.
#[repr(C)]
pub struct gpci_body {
    /// Where its joint sits on its parent.
    pub mount: Pose,
    /// The radius of its round guard buffer.
    pub margin: f64,
    /// The kinds that it is of, one bit each.
    pub category: u64,
    /// The kinds that it is tested against.
    pub mask: u64,
    /// The caller's own number for it.
    pub tag: u64,
    /// Its parent, or GPCI_NO_BODY.
    pub parent: u32,
    /// Its group, or GPCI_NO_GROUP.
    pub group: u32,
    /// Whether it is never tested against another fixed body.
    pub is_fixed: Flag,
    /// Whether queries see it.
    pub is_enabled: Flag,
}

/// Gives a body's properties.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_get_body(
    scene: Option<&gpci_scene>,
    body: u32,
    out: Option<&mut MaybeUninit<gpci_body>>,
) -> gpci_status {
    read(scene, out, BodyProperties::default().into(), |scene| {
        Ok(scene.body(body)?.properties().into())
    })
}

/// Gives a new handle to a body's shape, which the caller frees.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_get_shape(
    scene: Option<&gpci_scene>,
    body: u32,
    out: Option<&mut MaybeUninit<*mut gpci_shape>>,
) -> gpci_status {
    guard(|| new_handle(out, || Ok(gpci_shape(scene_of(scene)?.body(body)?.shape().clone()))))
}

/// Gives a body another shape.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_set_shape(
    scene: Option<&mut gpci_scene>,
    body: u32,
    shape: Option<&gpci_shape>,
) -> gpci_status {
    guard(|| {
        required(shape, "shape")
            .and_then(|shape| change_scene(scene, |scene| scene.set_shape(body, &shape.0)))
    })
}

/// Replaces a body's vertices, in its own frame, leaving other users of its shape alone. A shape of
/// one ring takes any number; one of several takes as many as it has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_scene_set_vertices(
    scene: Option<&mut gpci_scene>,
    body: u32,
    vertices: *const Point,
    count: size_t,
) -> gpci_status {
    guard(|| {
        // SAFETY: the header's rule for arrays.
        let vertices = unsafe { vertex_array(vertices, count) }?;
        change_scene(scene, |scene| scene.set_vertices(body, vertices))
    })
}

/// Gives a body an exact round guard buffer: a segment becomes a capsule, a point a disc.
/// Intersection records ignore it.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_set_margin(
    scene: Option<&mut gpci_scene>,
    body: u32,
    margin: f64,
) -> gpci_status {
    guard(|| change_scene(scene, |scene| scene.set_margin(body, margin)))
}

/// Makes a body's pose relative to the frame of `parent`, or with GPCI_NO_BODY, to the scene.
/// A child is still tested against its parent, unless they share a group.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_set_parent(
    scene: Option<&mut gpci_scene>,
    body: u32,
    parent: u32,
) -> gpci_status {
    let parent = (parent != GPCI_NO_BODY).then_some(parent);
    guard(|| change_scene(scene, |scene| scene.set_parent(body, parent)))
}

/// Says where a body's joint sits on its parent, or in the scene. Poses are then relative to the
/// mount. So a joint at (x, y) with a calibrated zero offset has the mount (x, y, offset), and the pose
/// (0, 0, joint angle).
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_set_mount(
    scene: Option<&mut gpci_scene>,
    body: u32,
    mount: Pose,
) -> gpci_status {
    guard(|| change_scene(scene, |scene| scene.set_mount(body, mount)))
}

/// Puts a body in a group, whose members are never tested against each other, or in GPCI_NO_GROUP.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_set_group(
    scene: Option<&mut gpci_scene>,
    body: u32,
    group: u32,
) -> gpci_status {
    let group = (group != GPCI_NO_GROUP).then_some(group);
    guard(|| change_scene(scene, |scene| scene.set_group(body, group)))
}

/// Marks a body as fixed. Two fixed bodies are never tested against each other. A fixed body can be
/// posed but has no path, and has only fixed ancestors: so fix parents first.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_set_fixed(
    scene: Option<&mut gpci_scene>,
    body: u32,
    is_fixed: Flag,
) -> gpci_status {
    guard(|| change_scene(scene, |scene| scene.set_fixed(body, is_fixed.into())))
}

/// Switches a body on or off. One that is off is seen by no query, but still carries its children.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_set_enabled(
    scene: Option<&mut gpci_scene>,
    body: u32,
    is_enabled: Flag,
) -> gpci_status {
    let is_enabled = bool::from(is_enabled);
    guard(|| {
        change_bodies(scene, |scene, blanks| {
            scene.set_enabled(body, is_enabled)?;
            // Switched on, a blank body still has no category and no mask.
            if !is_enabled {
                blanks.forget(body);
            }
            Ok(())
        })
    })
}

/// Two bodies are tested only if each one's category shares a bit with the other's mask. At first the
/// category is 1 and the mask has every bit.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_set_filter(
    scene: Option<&mut gpci_scene>,
    body: u32,
    category: u64,
    mask: u64,
) -> gpci_status {
    guard(|| {
        change_bodies(scene, |scene, blanks| {
            scene.set_filter(body, category, mask).map(|()| blanks.forget(body))
        })
    })
}

/// Attaches a number of the caller's own to a body.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_set_tag(
    scene: Option<&mut gpci_scene>,
    body: u32,
    tag: u64,
) -> gpci_status {
    guard(|| change_scene(scene, |scene| scene.set_tag(body, tag)))
}
