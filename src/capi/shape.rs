//! The shape handle.

use std::mem::MaybeUninit;

use libc::size_t;

use super::pointers::{array, buffer, fill, new_handle, preset, required};
use super::status::{Outcome, gpci_status, guard};
use crate::error::invalid;
use crate::limits::check_vertex_count;
use crate::{Point, RingKind, Shape, ShapeBuilder};

/// An immutable outline: polygons with holes, open polylines and points. Threads may share it.
pub struct gpci_shape(pub(super) Shape);

/// What a run of vertices stands for: one of the GPCI_RING_ values.
pub type gpci_ring_kind = i32;
/// The outline of a solid polygon, of at least 3 vertices.
pub const GPCI_RING_OUTER: gpci_ring_kind = 0;
/// A hole in the polygon before it, of at least 3 vertices.
pub const GPCI_RING_HOLE: gpci_ring_kind = 1;
/// A line that bounds nothing, of at least 2 vertices.
pub const GPCI_RING_POLYLINE: gpci_ring_kind = 2;
/// One vertex. Having no edges, it takes no ring number in a record.
pub const GPCI_RING_POINT: gpci_ring_kind = 3;

/// One run in an array of vertices. Each run starts where the one before it ends.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct gpci_ring {
    /// What the vertices stand for.
    pub kind: gpci_ring_kind,
    /// How many there are.
    pub count: u32,
}

impl gpci_ring {
    pub(super) fn new(kind: RingKind, count: usize) -> Self {
        let kind = match kind {
            RingKind::Outer => GPCI_RING_OUTER,
            RingKind::Hole => GPCI_RING_HOLE,
            RingKind::Polyline => GPCI_RING_POLYLINE,
            RingKind::Point => GPCI_RING_POINT,
        };
        gpci_ring { kind, count: count as u32 }
    }
}

/// Cuts an array into its rings, which must use all of it.
pub(super) fn for_each_ring<T>(
    mut vertices: &[T],
    rings: &[gpci_ring],
    mut visit: impl FnMut(RingKind, &[T]) -> crate::Result<()>,
) -> Outcome {
    for (index, ring) in rings.iter().enumerate() {
        let kind = match ring.kind {
            GPCI_RING_OUTER => RingKind::Outer,
            GPCI_RING_HOLE => RingKind::Hole,
            GPCI_RING_POLYLINE => RingKind::Polyline,
            GPCI_RING_POINT => RingKind::Point,
            unknown => return Err(invalid!("ring {index} has the unknown kind {unknown}").into()),
        };
        let Some((own, rest)) = vertices.split_at_checked(ring.count as usize) else {
            return Err(invalid!("ring {index} runs past the end of the vertices").into());
        };
        visit(kind, own)?;
        vertices = rest;
    }
    if !vertices.is_empty() {
        return Err(invalid!("{} vertices belong to no ring", vertices.len()).into());
    }
    Ok(())
}

/// The caller's vertices, refused unread if there are too many.
///
/// # Safety
/// As for [`array`].
pub(super) unsafe fn vertex_array<'a, T>(vertices: *const T, count: size_t) -> Outcome<&'a [T]> {
    check_vertex_count(count)?;
    // SAFETY: the caller's promise.
    unsafe { array(vertices, count, "vertices") }
}

/// Makes a solid polygon from at least 3 vertices: of either winding, closed or not, with repeated
/// points, and free to cross itself.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_shape_new_polygon(
    vertices: *const Point,
    count: size_t,
    out: Option<&mut MaybeUninit<*mut gpci_shape>>,
) -> gpci_status {
    // SAFETY: the header's rule for arrays.
    let vertices = || unsafe { vertex_array(vertices, count) };
    guard(|| new_handle(out, || Ok(gpci_shape(Shape::polygon(vertices()?)?))))
}

/// Makes a line through at least 2 vertices. One that ends at its start is closed, but not solid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_shape_new_polyline(
    vertices: *const Point,
    count: size_t,
    out: Option<&mut MaybeUninit<*mut gpci_shape>>,
) -> gpci_status {
    // SAFETY: the header's rule for arrays.
    let vertices = || unsafe { vertex_array(vertices, count) };
    guard(|| new_handle(out, || Ok(gpci_shape(Shape::polyline(vertices()?)?))))
}

/// Makes a shape of one point, which a body's margin turns into a disc.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_shape_new_point(
    point: Point,
    out: Option<&mut MaybeUninit<*mut gpci_shape>>,
) -> gpci_status {
    guard(|| new_handle(out, || Ok(gpci_shape(Shape::point(point)?))))
}

/// Makes the shape with no points, which meets nothing.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_shape_new_empty(
    out: Option<&mut MaybeUninit<*mut gpci_shape>>,
) -> gpci_status {
    guard(|| new_handle(out, || Ok(gpci_shape(Shape::empty()?))))
}

/// Makes a shape with holes or of several parts. `rings` divides up all of `vertices`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_shape_new(
    vertices: *const Point,
    count: size_t,
    rings: *const gpci_ring,
    ring_count: size_t,
    out: Option<&mut MaybeUninit<*mut gpci_shape>>,
) -> gpci_status {
    guard(|| {
        new_handle(out, || {
            // SAFETY: the header's rule for arrays.
            let (vertices, rings) =
                unsafe { (vertex_array(vertices, count)?, array(rings, ring_count, "rings")?) };
            let (mut builder, mut only) = (ShapeBuilder::new(), None);
            for_each_ring(vertices, rings, |kind, ring| match rings {
                [_] => ShapeBuilder::single(kind, ring).map(|shape| only = Some(shape)),
                _ => builder.ring(kind, ring).map(drop),
            })?;
            if let Some(shape) = only {
                return Ok(gpci_shape(shape));
            }
            Ok(gpci_shape(if rings.is_empty() { builder.build() } else { builder.finish() }?))
        })
    })
}

/// Copies out the vertices as they were given, ring after ring.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_shape_get_vertices(
    shape: Option<&gpci_shape>,
    out: *mut Point,
    capacity: size_t,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    guard(|| {
        let out_count = required(preset(out_count, 0), "out_count")?;
        // SAFETY: the header's rule for buffers.
        let out = unsafe { buffer(out, capacity, "out") }?;
        fill(out, out_count, required(shape, "shape")?.0.vertices().iter().copied())
    })
}

/// Copies out how the vertices divide into rings.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_shape_get_rings(
    shape: Option<&gpci_shape>,
    out: *mut gpci_ring,
    capacity: size_t,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    guard(|| {
        let out_count = required(preset(out_count, 0), "out_count")?;
        let rings = required(shape, "shape")?.0.rings();
        let rings = rings.map(|ring| gpci_ring::new(ring.kind, ring.vertices.len()));
        // SAFETY: the header's rule for buffers.
        fill(unsafe { buffer(out, capacity, "out") }?, out_count, rings)
    })
}

/// Frees the handle. Scenes that use the shape keep it alive.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_shape_free(shape: Option<Box<gpci_shape>>) {
    drop(shape);
}
