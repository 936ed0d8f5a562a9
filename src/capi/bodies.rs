//! Many bodies in one call.

use std::mem::MaybeUninit;

use libc::size_t;

use super::body::{GPCI_NO_GROUP, gpci_body};
use super::pointers::{array, buffer, fill, preset, required};
use super::scene::{GPCI_NO_BODY, change_bodies, gpci_scene, scene_of};
use super::shape::gpci_shape;
use super::status::{Outcome, gpci_status, guard};
use crate::memory::{TryGrow, try_collect};
use crate::{BodyProperties, Pose};

impl From<BodyProperties> for gpci_body {
    fn from(body: BodyProperties) -> Self {
        gpci_body {
            mount: body.mount,
            margin: body.margin,
            category: body.category,
            mask: body.mask,
            tag: body.tag,
            parent: body.parent.unwrap_or(GPCI_NO_BODY),
            group: body.group.unwrap_or(GPCI_NO_GROUP),
            is_fixed: body.is_fixed.into(),
            is_enabled: body.is_enabled.into(),
        }
    }
}

/// # Safety
/// As for [`array`].
unsafe fn properties_of(bodies: *const gpci_body, count: size_t) -> Outcome<Vec<BodyProperties>> {
    // SAFETY: the caller's promise.
    let bodies = unsafe { array(bodies, count, "bodies") }?;
    Ok(try_collect(bodies.iter().map(|body| BodyProperties {
        mount: body.mount,
        margin: body.margin,
        category: body.category,
        mask: body.mask,
        tag: body.tag,
        parent: (body.parent != GPCI_NO_BODY).then_some(body.parent),
        group: (body.group != GPCI_NO_GROUP).then_some(body.group),
        is_fixed: body.is_fixed.into(),
        is_enabled: body.is_enabled.into(),
    }))?)
}

/// The properties of a new body. Start from these, never from zeros: see gpci_body.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_body_default() -> gpci_body {
    BodyProperties::default().into()
}

/// Adds `count` bodies, each with its shape, pose and properties, and gives the number of the first.
/// A parent may be any body, old or new. If one is refused, none is added.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_scene_add_bodies(
    scene: Option<&mut gpci_scene>,
    shapes: *const *const gpci_shape,
    poses: *const Pose,
    bodies: *const gpci_body,
    count: size_t,
    out_first_body: Option<&mut MaybeUninit<u32>>,
) -> gpci_status {
    // SAFETY: the header's rules for arrays and handles.
    guard(|| unsafe {
        let out = required(preset(out_first_body, GPCI_NO_BODY), "out_first_body")?;
        let (poses, properties) = (array(poses, count, "poses")?, properties_of(bodies, count)?);
        let mut list = Vec::new();
        for shape in array(shapes, count, "shapes")? {
            list.try_push(&required(shape.as_ref(), "one of the shapes")?.0)?;
        }
        *out = change_bodies(scene, |scene, blanks| {
            let first = scene.bodies().len();
            let found = blanks.after(scene, first, &properties)?;
            scene.add_bodies(&list, poses, &properties).inspect(|_| *blanks = found)
        })?;
        Ok(())
    })
}

/// Replaces the properties of `count` bodies from `first_body` on. If one is refused, none changes.
/// It takes time in proportion to the whole scene.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_scene_set_bodies(
    scene: Option<&mut gpci_scene>,
    first_body: u32,
    bodies: *const gpci_body,
    count: size_t,
) -> gpci_status {
    guard(|| {
        // SAFETY: the header's rule for arrays.
        let properties = unsafe { properties_of(bodies, count) }?;
        change_bodies(scene, |scene, blanks| {
            let found = blanks.after(scene, first_body as usize, &properties)?;
            scene.set_properties(first_body, &properties).map(|()| *blanks = found)
        })
    })
}

/// Copies out every body's properties.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_scene_get_bodies(
    scene: Option<&gpci_scene>,
    out: *mut gpci_body,
    capacity: size_t,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    guard(|| {
        let out_count = required(preset(out_count, 0), "out_count")?;
        // SAFETY: the header's rule for buffers.
        let out = unsafe { buffer(out, capacity, "out") }?;
        fill(out, out_count, scene_of(scene)?.bodies().iter().map(|body| body.properties().into()))
    })
}
