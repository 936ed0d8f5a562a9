//! The outline handle.

use std::mem::MaybeUninit;

use libc::size_t;

use super::pointers::{array, buffer, fill, new_handle, preset, required};
use super::shape::{for_each_ring, gpci_ring, gpci_shape, vertex_array};
use super::status::{gpci_status, guard};
use crate::error::invalid;
use crate::{ArcVertex, Outline, OutlineBuilder, Point, Pose, RingKind, Turn};

/// Like a shape, but each edge may be a circular arc. It can be offset, and flattened to a shape.
/// It is immutable, and threads may share it.
pub struct gpci_outline(pub(super) Outline);

/// The direction of an arc: one of the GPCI_TURN_ values.
pub type gpci_turn = i32;
/// The centre is on the left, and the bulge positive.
pub const GPCI_TURN_COUNTER_CLOCKWISE: gpci_turn = 0;
/// The centre is on the right, and the bulge negative.
pub const GPCI_TURN_CLOCKWISE: gpci_turn = 1;

/// Gives the vertex that starts the arc from `start` to `end` round `centre`. The next vertex must
/// be `end`. The two must differ, and be equally far from the centre to within a thousandth.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_arc_vertex_around(
    start: Point,
    end: Point,
    centre: Point,
    turn: gpci_turn,
    out: Option<&mut MaybeUninit<ArcVertex>>,
) -> gpci_status {
    guard(|| {
        let out = required(preset(out, ArcVertex::default()), "out")?;
        let turn = match turn {
            GPCI_TURN_COUNTER_CLOCKWISE => Turn::CounterClockwise,
            GPCI_TURN_CLOCKWISE => Turn::Clockwise,
            unknown => return Err(invalid!("the turn {unknown} is unknown").into()),
        };
        *out = ArcVertex::around(start, end, centre, turn)?;
        Ok(())
    })
}

/// Makes a solid from at least 3 vertices, or 2 and an arc: of either winding, closed or not, with
/// repeated points, and free to cross itself.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_outline_new_polygon(
    vertices: *const ArcVertex,
    count: size_t,
    out: Option<&mut MaybeUninit<*mut gpci_outline>>,
) -> gpci_status {
    // SAFETY: the header's rule for arrays.
    let vertices = || unsafe { vertex_array(vertices, count) };
    guard(|| new_handle(out, || Ok(gpci_outline(Outline::polygon(vertices()?)?))))
}

/// Makes a path through at least 2 vertices, which has no inside. The last bulge is not used.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_outline_new_path(
    vertices: *const ArcVertex,
    count: size_t,
    out: Option<&mut MaybeUninit<*mut gpci_outline>>,
) -> gpci_status {
    // SAFETY: the header's rule for arrays.
    let vertices = || unsafe { vertex_array(vertices, count) };
    guard(|| new_handle(out, || Ok(gpci_outline(Outline::path(vertices()?)?))))
}

/// Makes a solid disc. In gpci_outline_new, a circle is two opposite vertices, each of bulge 1.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_outline_new_circle(
    centre: Point,
    radius: f64,
    out: Option<&mut MaybeUninit<*mut gpci_outline>>,
) -> gpci_status {
    guard(|| {
        new_handle(out, || {
            Ok(gpci_outline(
                OutlineBuilder::new().circle(RingKind::Outer, centre, radius)?.build()?,
            ))
        })
    })
}

/// Makes an outline with holes or of several parts. `rings` divides up all of `vertices`. With no
/// rings, the outline is empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_outline_new(
    vertices: *const ArcVertex,
    count: size_t,
    rings: *const gpci_ring,
    ring_count: size_t,
    out: Option<&mut MaybeUninit<*mut gpci_outline>>,
) -> gpci_status {
    guard(|| {
        new_handle(out, || {
            // SAFETY: the header's rule for arrays.
            let (vertices, rings) =
                unsafe { (vertex_array(vertices, count)?, array(rings, ring_count, "rings")?) };
            let mut builder = OutlineBuilder::new();
            for_each_ring(vertices, rings, |kind, ring| builder.ring(kind, ring).map(drop))?;
            Ok(gpci_outline(builder.finish()))
        })
    })
}

/// Makes the outline of a shape: the same rings and vertices, with straight edges.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_outline_new_from_shape(
    shape: Option<&gpci_shape>,
    out: Option<&mut MaybeUninit<*mut gpci_outline>>,
) -> gpci_status {
    guard(|| {
        new_handle(out, || Ok(gpci_outline(Outline::from_shape(&required(shape, "shape")?.0)?)))
    })
}

/// Makes a copy of an outline, moved by `pose`.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_outline_new_placed(
    outline: Option<&gpci_outline>,
    pose: Pose,
    out: Option<&mut MaybeUninit<*mut gpci_outline>>,
) -> gpci_status {
    guard(|| new_handle(out, || Ok(gpci_outline(required(outline, "outline")?.0.placed(pose)?))))
}

/// Makes a shape that covers the outline, and exceeds it by at most `max_error`. Its polygons are
/// valid: no rings cross or touch. A path with arcs becomes a thin solid.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_outline_flatten(
    outline: Option<&gpci_outline>,
    max_error: f64,
    out: Option<&mut MaybeUninit<*mut gpci_shape>>,
) -> gpci_status {
    guard(|| {
        new_handle(out, || Ok(gpci_shape(required(outline, "outline")?.0.flatten(max_error)?)))
    })
}

/// Copies out the vertices as they were given, ring after ring.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_outline_get_vertices(
    outline: Option<&gpci_outline>,
    out: *mut ArcVertex,
    capacity: size_t,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    guard(|| {
        let out_count = required(preset(out_count, 0), "out_count")?;
        let vertices = required(outline, "outline")?.0.vertices().iter().copied();
        // SAFETY: the header's rule for buffers.
        fill(unsafe { buffer(out, capacity, "out") }?, out_count, vertices)
    })
}

/// Copies out how the vertices divide into rings.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_outline_get_rings(
    outline: Option<&gpci_outline>,
    out: *mut gpci_ring,
    capacity: size_t,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    guard(|| {
        let out_count = required(preset(out_count, 0), "out_count")?;
        let rings = rings_of(&required(outline, "outline")?.0);
        // SAFETY: the header's rule for buffers.
        fill(unsafe { buffer(out, capacity, "out") }?, out_count, rings)
    })
}

pub(super) fn rings_of(outline: &Outline) -> impl ExactSizeIterator<Item = gpci_ring> {
    outline.rings().map(|ring| gpci_ring::new(ring.kind, ring.vertices.len()))
}

/// Frees the handle.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_outline_free(outline: Option<Box<gpci_outline>>) {
    drop(outline);
}
