//! The offset handle.

use std::mem::MaybeUninit;

use libc::size_t;

use super::outline::{gpci_outline, rings_of};
use super::pointers::{new_handle, preset, required};
use super::shape::{gpci_ring, gpci_shape};
use super::status::{Failure, Outcome, gpci_status, guard};
use crate::error::invalid;
use crate::memory::TryGrow;
use crate::{ArcVertex, EdgeSource, Join, Offset, OffsetOptions, Side};

/// The options and the result of an offset. It is a result list: reuse it from call to call.
#[derive(Default)]
pub struct gpci_offset {
    pub(super) options: OffsetOptions,
    result: Offset,
    rings: Vec<gpci_ring>,
    has_result: bool,
}

/// How an offset goes round corners: one of the GPCI_JOIN_ values.
pub type gpci_join = i32;
/// A true arc: the exact offset, and the default.
pub const GPCI_JOIN_ROUND: gpci_join = 0;
/// The corner is cut off by a line that touches the round join at its middle.
pub const GPCI_JOIN_BEVEL: gpci_join = 1;
/// The two edges run on until they meet, up to a limit.
pub const GPCI_JOIN_MITRE: gpci_join = 2;

/// Which side of a path is offset, looking along it: one of the GPCI_SIDE_ values.
pub type gpci_side = i32;
/// All round, the default. The result is a solid.
pub const GPCI_SIDE_BOTH: gpci_side = 0;
/// The result is the curve on the left, as polylines. A negative distance changes sides.
pub const GPCI_SIDE_LEFT: gpci_side = 1;
/// As GPCI_SIDE_LEFT, on the right.
pub const GPCI_SIDE_RIGHT: gpci_side = 2;

fn finished(offset: Option<&gpci_offset>) -> Outcome<&gpci_offset> {
    Some(required(offset, "offset")?).filter(|offset| offset.has_result).ok_or(Failure::NoResult)
}

fn view<'a, T: 'a>(
    offset: Option<&'a gpci_offset>,
    out: Option<&mut MaybeUninit<*const T>>,
    out_count: Option<&mut MaybeUninit<size_t>>,
    part: impl FnOnce(&'a gpci_offset) -> &'a [T],
) -> gpci_status {
    guard(|| {
        let (out, out_count) = (preset(out, std::ptr::null()), preset(out_count, 0));
        let (out, out_count) = (required(out, "out")?, required(out_count, "out_count")?);
        let values = part(finished(offset)?);
        (*out, *out_count) = (values.as_ptr(), values.len());
        Ok(())
    })
}

/// Makes an offset handle with round joins, to both sides, and no result yet.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_offset_new(out: Option<&mut MaybeUninit<*mut gpci_offset>>) -> gpci_status {
    guard(|| new_handle(out, || Ok(gpci_offset::default())))
}

/// Sets the join for later offsets. A mitre's tip is cut off at `mitre_limit` times the distance
/// from its corner. That must be at least 1; the other joins ignore it.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_offset_set_join(
    offset: Option<&mut gpci_offset>,
    join: gpci_join,
    mitre_limit: f64,
) -> gpci_status {
    guard(|| {
        let offset = required(offset, "offset")?;
        offset.options.join = match join {
            GPCI_JOIN_ROUND => Join::Round,
            GPCI_JOIN_BEVEL => Join::Bevel,
            GPCI_JOIN_MITRE => Join::Mitre { limit: mitre_limit }.checked()?,
            unknown => return Err(invalid!("the join {unknown} is unknown").into()),
        };
        Ok(())
    })
}

/// Sets the side for later offsets.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_offset_set_side(
    offset: Option<&mut gpci_offset>,
    side: gpci_side,
) -> gpci_status {
    guard(|| {
        let offset = required(offset, "offset")?;
        offset.options.side = match side {
            GPCI_SIDE_BOTH => Side::Both,
            GPCI_SIDE_LEFT => Side::Left,
            GPCI_SIDE_RIGHT => Side::Right,
            unknown => return Err(invalid!("the side {unknown} is unknown").into()),
        };
        Ok(())
    })
}

/// Finds every point within `distance` of the outline or, if that is negative, every point of it at
/// least that far from its outside. Parts of no area are left out, so the result may be empty.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_outline_offset(
    outline: Option<&gpci_outline>,
    distance: f64,
    out: Option<&mut gpci_offset>,
) -> gpci_status {
    guard(|| {
        let out = required(out, "out")?;
        out.has_result = false;
        required(outline, "outline")?.0.offset_into(distance, out.options, &mut out.result)?;
        out.rings.clear();
        out.rings.try_extend(rings_of(out.result.outline()))?;
        out.has_result = true;
        Ok(())
    })
}

/// Views the result's vertices, ring after ring. No solid ring repeats its first vertex, and no arc
/// is more than half a turn.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_offset_view_vertices(
    offset: Option<&gpci_offset>,
    out: Option<&mut MaybeUninit<*const ArcVertex>>,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    view(offset, out, out_count, |offset| offset.result.outline().vertices())
}

/// Views how the vertices divide into rings: each outer ring counter-clockwise, followed by its
/// holes, clockwise. An offset to one side has polylines instead.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_offset_view_rings(
    offset: Option<&gpci_offset>,
    out: Option<&mut MaybeUninit<*const gpci_ring>>,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    view(offset, out, out_count, |offset| &offset.rings)
}

/// Views, for each of the result's vertices, where the edge that leaves it came from.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_offset_view_sources(
    offset: Option<&gpci_offset>,
    out: Option<&mut MaybeUninit<*const EdgeSource>>,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    view(offset, out, out_count, |offset| offset.result.sources())
}

/// Makes a shape that covers the result, as gpci_outline_flatten does.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_offset_flatten(
    offset: Option<&gpci_offset>,
    max_error: f64,
    out: Option<&mut MaybeUninit<*mut gpci_shape>>,
) -> gpci_status {
    guard(|| {
        new_handle(out, || Ok(gpci_shape(finished(offset)?.result.outline().flatten(max_error)?)))
    })
}

/// Copies the result to an outline of its own, which can be offset in its turn.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_outline_new_from_offset(
    offset: Option<&gpci_offset>,
    out: Option<&mut MaybeUninit<*mut gpci_outline>>,
) -> gpci_status {
    guard(|| new_handle(out, || Ok(gpci_outline(finished(offset)?.result.outline().try_clone()?))))
}

/// Frees the handle.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_offset_free(offset: Option<Box<gpci_offset>>) {
    drop(offset);
}
