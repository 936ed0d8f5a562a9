//! The scene handle: making one, posing its bodies, and its settings.

use std::mem::MaybeUninit;

use libc::size_t;

use super::blanks::Blanks;
use super::flag::Flag;
use super::pointers::{array, buffer, fill, new_handle, preset, required};
use super::shape::gpci_shape;
use super::status::{Failure, Outcome, gpci_status, guard};
use crate::error::invalid;
use crate::{InstructionSet, Point, Pose, Scene};

/// Shapes placed by poses. Bodies are numbered from 0 in the order added.
pub struct gpci_scene {
    scene: Scene,
    blanks: Blanks,
    /// Set during a call. A panic leaves it set.
    is_busy: bool,
}

/// In place of a body's number: no body.
pub const GPCI_NO_BODY: u32 = 0xFFFF_FFFF;

/// Vector instructions: one of the GPCI_INSTRUCTIONS_ values. All give the same answers.
pub type gpci_instruction_set = i32;
/// Whatever the compiler targets, on any processor.
pub const GPCI_INSTRUCTIONS_PORTABLE: gpci_instruction_set = 0;
/// 256-bit vectors on x86-64.
pub const GPCI_INSTRUCTIONS_AVX2: gpci_instruction_set = 1;
/// 512-bit vectors on x86-64.
pub const GPCI_INSTRUCTIONS_AVX512: gpci_instruction_set = 2;

impl gpci_scene {
    pub(super) fn new(scene: Scene) -> Self {
        gpci_scene { scene, blanks: Blanks::default(), is_busy: false }
    }
}

/// Runs a query.
#[inline(always)]
pub(super) fn with_scene<T>(
    handle: Option<&mut gpci_scene>,
    call: impl FnOnce(&mut Scene) -> crate::Result<T>,
) -> Outcome<T> {
    change_bodies(handle, |scene, blanks| blanks.check().and_then(|()| call(scene)))
}

/// Runs a call that sets the scene up, and answers no question.
#[inline(always)]
pub(super) fn change_scene<T>(
    handle: Option<&mut gpci_scene>,
    call: impl FnOnce(&mut Scene) -> crate::Result<T>,
) -> Outcome<T> {
    change_bodies(handle, |scene, _| call(scene))
}

/// As [`change_scene`], for a call that may leave a body blank, or fill one in.
#[inline(always)]
pub(super) fn change_bodies<T>(
    handle: Option<&mut gpci_scene>,
    call: impl FnOnce(&mut Scene, &mut Blanks) -> crate::Result<T>,
) -> Outcome<T> {
    let handle = required(handle, "scene")?;
    if std::mem::replace(&mut handle.is_busy, true) {
        return Err(Failure::Poisoned);
    }
    let outcome = call(&mut handle.scene, &mut handle.blanks);
    #[cfg(test)]
    super::forced_panic::strike_if_armed();
    handle.is_busy = false;
    Ok(outcome?)
}

/// The scene, to read.
#[inline(always)]
pub(super) fn scene_of(handle: Option<&gpci_scene>) -> Outcome<&Scene> {
    let handle = required(handle, "scene")?;
    if handle.is_busy { Err(Failure::Poisoned) } else { Ok(&handle.scene) }
}

/// The whole body of a function that reads one value from a scene.
pub(super) fn read<T>(
    scene: Option<&gpci_scene>,
    out: Option<&mut MaybeUninit<T>>,
    on_failure: T,
    value: impl FnOnce(&Scene) -> crate::Result<T>,
) -> gpci_status {
    guard(|| {
        let out = required(preset(out, on_failure), "out")?;
        *out = value(scene_of(scene)?)?;
        Ok(())
    })
}

/// Makes an empty scene. A tolerance of 0 is exact. Otherwise t is the largest power of two not above
/// it: things within t/2 always count as touching, and things more than t apart never do.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_new(
    tolerance: f64,
    out: Option<&mut MaybeUninit<*mut gpci_scene>>,
) -> gpci_status {
    guard(|| new_handle(out, || Ok(gpci_scene::new(Scene::new(tolerance)?))))
}

/// Makes a copy that shares the shapes, for another thread to use.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_clone(
    scene: Option<&gpci_scene>,
    out: Option<&mut MaybeUninit<*mut gpci_scene>>,
) -> gpci_status {
    guard(|| {
        new_handle(out, || {
            let blanks = required(scene, "scene")?.blanks.try_clone()?;
            Ok(gpci_scene { blanks, ..gpci_scene::new(scene_of(scene)?.try_clone()?) })
        })
    })
}

/// Frees the scene.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_free(scene: Option<Box<gpci_scene>>) {
    drop(scene);
}

/// Adds a body at the pose (0, 0, 0), and gives its number.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_add_body(
    scene: Option<&mut gpci_scene>,
    shape: Option<&gpci_shape>,
    out_body: Option<&mut MaybeUninit<u32>>,
) -> gpci_status {
    guard(|| {
        let (out, shape) =
            (required(preset(out_body, GPCI_NO_BODY), "out_body")?, required(shape, "shape")?);
        *out = change_scene(scene, |scene| scene.add_body(&shape.0))?;
        Ok(())
    })
}

/// Gives the number of bodies.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_get_body_count(
    scene: Option<&gpci_scene>,
    out: Option<&mut MaybeUninit<u32>>,
) -> gpci_status {
    read(scene, out, 0, |scene| Ok(scene.bodies().len() as u32))
}

/// Poses `count` bodies from `first_body` on, each relative to its parent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_scene_set_poses(
    scene: Option<&mut gpci_scene>,
    first_body: u32,
    poses: *const Pose,
    count: size_t,
) -> gpci_status {
    guard(|| {
        // SAFETY: the header's rule for arrays.
        let poses = unsafe { array(poses, count, "poses") }?;
        change_scene(scene, |scene| scene.set_poses(first_body, poses))
    })
}

/// Copies out every body's pose, as it was set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_scene_get_poses(
    scene: Option<&gpci_scene>,
    out: *mut Pose,
    capacity: size_t,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    guard(|| {
        let out_count = required(preset(out_count, 0), "out_count")?;
        // SAFETY: the header's rule for buffers.
        fill(
            unsafe { buffer(out, capacity, "out") }?,
            out_count,
            scene_of(scene)?.poses().iter().copied(),
        )
    })
}

/// Gives a body's pose in the scene, through its mount and ancestors, with an angle from -pi to pi.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_get_world_pose(
    scene: Option<&gpci_scene>,
    body: u32,
    out: Option<&mut MaybeUninit<Pose>>,
) -> gpci_status {
    read(scene, out, Pose::default(), |scene| scene.world_pose(body))
}

/// Copies out a body's vertices in the scene, in the order given to its shape. These are the very
/// doubles on which answers are exact.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_scene_get_vertices(
    scene: Option<&gpci_scene>,
    body: u32,
    out: *mut Point,
    capacity: size_t,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    guard(|| {
        let out_count = required(preset(out_count, 0), "out_count")?;
        let vertices = scene_of(scene)?.placed_vertices(body)?;
        // SAFETY: the header's rule for buffers.
        fill(unsafe { buffer(out, capacity, "out") }?, out_count, vertices)
    })
}

/// Changes the tolerance: see gpci_scene_new.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_set_tolerance(
    scene: Option<&mut gpci_scene>,
    tolerance: f64,
) -> gpci_status {
    guard(|| change_scene(scene, |scene| scene.set_tolerance(tolerance)))
}

/// Gives the tolerance, as it was set.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_get_tolerance(
    scene: Option<&gpci_scene>,
    out: Option<&mut MaybeUninit<f64>>,
) -> gpci_status {
    read(scene, out, 0.0, |scene| Ok(scene.tolerance()))
}

/// Makes gpci_scene_intersect pair edges of one body too. It is off at first.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_set_self_intersections(
    scene: Option<&mut gpci_scene>,
    on: Flag,
) -> gpci_status {
    guard(|| {
        change_scene(scene, |scene| {
            scene.set_self_intersections(on.into());
            Ok(())
        })
    })
}

/// Says whether gpci_scene_intersect pairs edges of one body too.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_get_self_intersections(
    scene: Option<&gpci_scene>,
    out: Option<&mut MaybeUninit<bool>>,
) -> gpci_status {
    read(scene, out, true, |scene| Ok(scene.self_intersections()))
}

/// Sets the most records that a query may give before it is refused. It is 10 million at first.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_set_max_records(
    scene: Option<&mut gpci_scene>,
    limit: size_t,
) -> gpci_status {
    guard(|| {
        change_scene(scene, |scene| {
            scene.set_max_records(limit);
            Ok(())
        })
    })
}

/// Gives the most records that a query may give.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_get_max_records(
    scene: Option<&gpci_scene>,
    out: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    read(scene, out, 0, |scene| Ok(scene.max_records()))
}

/// Uses the widest instruction set that the processor has, up to `limit`.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_limit_instruction_set(
    scene: Option<&mut gpci_scene>,
    limit: gpci_instruction_set,
) -> gpci_status {
    guard(|| {
        change_scene(scene, |scene| {
            scene.limit_instruction_set(match limit {
                GPCI_INSTRUCTIONS_PORTABLE => InstructionSet::Portable,
                GPCI_INSTRUCTIONS_AVX2 => InstructionSet::Avx2,
                GPCI_INSTRUCTIONS_AVX512 => InstructionSet::Avx512,
                unknown => return Err(invalid!("the instruction set {unknown} is unknown")),
            });
            Ok(())
        })
    })
}

/// Gives the instruction set that queries use.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_get_instruction_set(
    scene: Option<&gpci_scene>,
    out: Option<&mut MaybeUninit<gpci_instruction_set>>,
) -> gpci_status {
    read(scene, out, GPCI_INSTRUCTIONS_PORTABLE, |scene| {
        Ok(match scene.instruction_set() {
            InstructionSet::Portable => GPCI_INSTRUCTIONS_PORTABLE,
            InstructionSet::Avx2 => GPCI_INSTRUCTIONS_AVX2,
            InstructionSet::Avx512 => GPCI_INSTRUCTIONS_AVX512,
        })
    })
}

/// Grows the scene's working memory to what any pose of its present bodies can need, for queries of
/// up to `records` records. Those then allocate nothing, if their lists have been reserved too.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_reserve(
    scene: Option<&mut gpci_scene>,
    records: size_t,
) -> gpci_status {
    guard(|| change_scene(scene, |scene| scene.reserve(records)))
}
