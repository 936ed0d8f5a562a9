//! The exact test of two segments.

use std::mem::MaybeUninit;

use super::pointers::{preset, required};
use super::status::{gpci_status, guard};
use crate::{Point, SegmentContact, segment_contact};

/// How two closed segments meet: one of the GPCI_SEGMENTS_ values.
pub type gpci_segment_contact = i32;
/// They have no point in common.
pub const GPCI_SEGMENTS_NONE: gpci_segment_contact = 0;
/// They cross at one point, which is an end of neither.
pub const GPCI_SEGMENTS_PROPER: gpci_segment_contact = 1;
/// An end of one lies on the other. Overlaps are of this kind.
pub const GPCI_SEGMENTS_END_POINT: gpci_segment_contact = 2;

/// Tests exactly whether the closed segments a0-a1 and b0-b1 meet. Either may have no length.
/// After a failure, *out is GPCI_SEGMENTS_PROPER.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_segments_test(
    a0: Point,
    a1: Point,
    b0: Point,
    b1: Point,
    out: Option<&mut MaybeUninit<gpci_segment_contact>>,
) -> gpci_status {
    guard(|| {
        let out = required(preset(out, GPCI_SEGMENTS_PROPER), "out")?;
        *out = match segment_contact(a0, a1, b0, b1)? {
            SegmentContact::None => GPCI_SEGMENTS_NONE,
            SegmentContact::Proper => GPCI_SEGMENTS_PROPER,
            SegmentContact::EndPoint => GPCI_SEGMENTS_END_POINT,
        };
        Ok(())
    })
}
