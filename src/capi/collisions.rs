//! Collisions, and the list of pairs.

use std::mem::MaybeUninit;

use libc::size_t;

use super::list::{List, OneOrMany, hold};
use super::pointers::{new_handle, preset, required};
use super::scene::{gpci_scene, with_scene};
use super::status::{gpci_status, guard};
use crate::{BodyPair, Point, Pose};

/// A list of pairs of bodies.
#[derive(Default)]
pub struct gpci_pairs(pub(super) List<OneOrMany<Vec<BodyPair>, BodyPair>>);

/// A translation that frees two bodies.
#[repr(C)]
#[derive(Default)]
pub struct gpci_penetration {
    /// How far to move. It includes the scene's tolerance, and a hair for rounding.
    pub depth: f64,
    /// The unit vector, in the scene's frame, along which to move the second body.
    pub direction: Point,
    /// Whether no shorter translation would do. It is true when both shapes are convex.
    pub is_least: bool,
}

/// Says whether any two bodies collide, stopping at the first pair. Polygons are solid, and margins
/// count. With no margins and no tolerance the answer is exact.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_collides(
    scene: Option<&mut gpci_scene>,
    out: Option<&mut MaybeUninit<bool>>,
) -> gpci_status {
    guard(|| {
        let out = required(preset(out, true), "out")?;
        *out = with_scene(scene, |scene| scene.collides())?;
        Ok(())
    })
}

/// Says whether `body` or any of its descendants would collide if it had `pose`. The scene stays as it
/// is, and collisions among other bodies do not count.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_would_collide(
    scene: Option<&mut gpci_scene>,
    body: u32,
    pose: Pose,
    out: Option<&mut MaybeUninit<bool>>,
) -> gpci_status {
    guard(|| {
        let out = required(preset(out, true), "out")?;
        *out = with_scene(scene, |scene| scene.would_collide(body, pose))?;
        Ok(())
    })
}

/// Says whether bodies a and b collide and, if so, finds a translation of b that frees it from a. For
/// convex shapes it is the least. For others it is the shortest found along some 35 directions, and
/// never longer than that of their hulls. If they do not collide, *out is all 0.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_penetration(
    scene: Option<&mut gpci_scene>,
    a: u32,
    b: u32,
    out_collides: Option<&mut MaybeUninit<bool>>,
    out: Option<&mut MaybeUninit<gpci_penetration>>,
) -> gpci_status {
    guard(|| {
        let (collides, out) =
            (preset(out_collides, true), preset(out, gpci_penetration::default()));
        let (collides, out) = (required(collides, "out_collides")?, required(out, "out")?);
        match with_scene(scene, |scene| scene.penetration(a, b))? {
            Some(found) => {
                *out = gpci_penetration {
                    depth: found.depth,
                    direction: found.direction,
                    is_least: found.is_least,
                }
            }
            None => *collides = false,
        }
        Ok(())
    })
}

/// Finds every pair that collides, in order.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_collisions(
    scene: Option<&mut gpci_scene>,
    out: Option<&mut gpci_pairs>,
) -> gpci_status {
    List::fill(out.map(|out| &mut out.0), |list| {
        list.fill_one(|pairs| with_scene(scene, |scene| scene.collisions(pairs)))
    })
}

/// Makes a list, to be reused from query to query.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_pairs_new(out: Option<&mut MaybeUninit<*mut gpci_pairs>>) -> gpci_status {
    guard(|| new_handle(out, || Ok(gpci_pairs::default())))
}

/// Makes room for `count` pairs from one query.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_pairs_reserve(list: Option<&mut gpci_pairs>, count: size_t) -> gpci_status {
    List::reserve(list.map(|list| &mut list.0), |list| hold(count)(list.room()))
}

/// Gives the pairs of the last query.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_pairs_view(
    list: Option<&gpci_pairs>,
    out_pairs: Option<&mut MaybeUninit<*const BodyPair>>,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    List::view(list.map(|list| &list.0), out_pairs, out_count, OneOrMany::items)
}

/// Frees the list.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_pairs_free(list: Option<Box<gpci_pairs>>) {
    drop(list);
}

/// Gives where each configuration's pairs start, and then their total: one more number than there are
/// configurations. A single query counts as one configuration.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_pairs_view_starts(
    list: Option<&gpci_pairs>,
    out_starts: Option<&mut MaybeUninit<*const size_t>>,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    List::view(list.map(|list| &list.0), out_starts, out_count, OneOrMany::starts)
}
