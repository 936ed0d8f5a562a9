//! Clearance, and the list of gaps.

use std::mem::MaybeUninit;

use libc::size_t;

use super::list::{List, hold};
use super::pointers::{new_handle, preset, required};
use super::scene::{GPCI_NO_BODY, gpci_scene, with_scene};
use super::status::{gpci_status, guard};
use crate::{Gap, Point};

/// A list of gaps.
#[derive(Default)]
pub struct gpci_gaps(List<Vec<Gap>>);

/// The answer where there are no two bodies to measure.
pub(super) const NO_GAP: Gap = Gap {
    gap: f64::INFINITY,
    point_a: Point::ZERO,
    point_b: Point::ZERO,
    a: GPCI_NO_BODY,
    b: GPCI_NO_BODY,
    collides: false,
};

/// What a failed call leaves.
pub(super) const FAILED_GAP: Gap = Gap::FAILED;

/// Finds the least gap of any two bodies. If no two are tested against each other, the gap is infinite
/// and both bodies are GPCI_NO_BODY. After a failure, the gap is minus infinity and collides.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_clearance(
    scene: Option<&mut gpci_scene>,
    out: Option<&mut MaybeUninit<Gap>>,
) -> gpci_status {
    guard(|| {
        let out = required(preset(out, FAILED_GAP), "out")?;
        *out = with_scene(scene, |scene| scene.clearance())?.unwrap_or(NO_GAP);
        Ok(())
    })
}

/// As gpci_scene_clearance, for two bodies only. The lower of them is `a` in the answer.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_gap(
    scene: Option<&mut gpci_scene>,
    a: u32,
    b: u32,
    out: Option<&mut MaybeUninit<Gap>>,
) -> gpci_status {
    guard(|| {
        let out = required(preset(out, FAILED_GAP), "out")?;
        *out = with_scene(scene, |scene| scene.gap(a, b))?.unwrap_or(NO_GAP);
        Ok(())
    })
}

/// Finds every pair whose gap is at most `distance`, in the order of the bodies.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_gaps_within(
    scene: Option<&mut gpci_scene>,
    distance: f64,
    out: Option<&mut gpci_gaps>,
) -> gpci_status {
    List::fill(out.map(|out| &mut out.0), |gaps| {
        with_scene(scene, |scene| scene.gaps_within(distance, gaps))
    })
}

/// Makes a list, to be reused from query to query.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_gaps_new(out: Option<&mut MaybeUninit<*mut gpci_gaps>>) -> gpci_status {
    guard(|| new_handle(out, || Ok(gpci_gaps::default())))
}

/// Makes room for `count` gaps from one query.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_gaps_reserve(list: Option<&mut gpci_gaps>, count: size_t) -> gpci_status {
    List::reserve(list.map(|list| &mut list.0), hold(count))
}

/// Gives the gaps of the last query.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_gaps_view(
    list: Option<&gpci_gaps>,
    out_gaps: Option<&mut MaybeUninit<*const Gap>>,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    List::view(list.map(|list| &list.0), out_gaps, out_count, Vec::as_slice)
}

/// Frees the list.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_gaps_free(list: Option<Box<gpci_gaps>>) {
    drop(list);
}
