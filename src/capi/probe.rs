//! Points and segments against a shape or a scene.

use std::cell::Cell;
use std::mem::MaybeUninit;

use libc::size_t;

use super::pointers::{buffer, fill, preset, required};
use super::scene::{GPCI_NO_BODY, gpci_scene, with_scene};
use super::shape::gpci_shape;
use super::status::{gpci_status, guard};
use crate::memory::with_scratch;
use crate::{Interval, Point};

/// Where a segment first meets a body.
#[repr(C)]
pub struct gpci_segment_hit {
    /// How far along the segment: 0 at its start, 1 at its end.
    pub parameter: f64,
    /// The point there.
    pub point: Point,
    /// The body. Of two that are met at once, the lower.
    pub body: u32,
}

thread_local! {
    static INTERVALS: Cell<Vec<Interval>> = const { Cell::new(Vec::new()) };
}

/// Finds the parts of a segment that lie in or on the shape, in order, as ranges of the parameter that is
/// 0 at `from` and 1 at `to`. A touch at one point has start == end. A segment of no length gives 0 to 1
/// if its point is in the shape. Whether anything is hit is exact; parameters are within 1e-13.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_shape_clip_segment(
    shape: Option<&gpci_shape>,
    from: Point,
    to: Point,
    out: *mut Interval,
    capacity: size_t,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    guard(|| {
        let out_count = required(preset(out_count, 0), "out_count")?;
        // SAFETY: the header's rule for buffers.
        let out = unsafe { buffer(out, capacity, "out") }?;
        with_scratch(&INTERVALS, |found| {
            required(shape, "shape")?.0.clip_segment(from, to, found)?;
            fill(out, out_count, found.iter().copied())
        })
    })
}

/// Finds, in order, the bodies that cover a point, margins and the tolerance included. Only bodies of a
/// category in `mask` count; UINT64_MAX takes all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_scene_bodies_at(
    scene: Option<&mut gpci_scene>,
    point: Point,
    mask: u64,
    out: *mut u32,
    capacity: size_t,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    guard(|| {
        let out_count = required(preset(out_count, 0), "out_count")?;
        // SAFETY: the header's rule for buffers.
        let out = unsafe { buffer(out, capacity, "out") }?;
        with_scene(scene, |scene| {
            Ok(fill(out, out_count, scene.kept_bodies_at(point, mask)?.iter().copied()))
        })?
    })
}

/// Finds the first body that a segment meets, margins and the tolerance included. A body that covers
/// `from` is met at 0. Only bodies of a category in `mask` count; UINT64_MAX takes all. If there is no
/// hit, the body is GPCI_NO_BODY.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_first_hit(
    scene: Option<&mut gpci_scene>,
    from: Point,
    to: Point,
    mask: u64,
    out_hits: Option<&mut MaybeUninit<bool>>,
    out: Option<&mut MaybeUninit<gpci_segment_hit>>,
) -> gpci_status {
    guard(|| {
        let nothing = gpci_segment_hit { parameter: 0.0, point: Point::ZERO, body: GPCI_NO_BODY };
        let (hits, out) = (preset(out_hits, true), preset(out, nothing));
        let (hits, out) = (required(hits, "out_hits")?, required(out, "out")?);
        match with_scene(scene, |scene| scene.first_hit(from, to, mask))? {
            Some(hit) => {
                *out =
                    gpci_segment_hit { parameter: hit.parameter, point: hit.point, body: hit.body }
            }
            None => *hits = false,
        }
        Ok(())
    })
}
