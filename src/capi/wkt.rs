//! Single shapes and outlines, from and to well-known text.

use std::mem::MaybeUninit;

use libc::{c_char, size_t};

use super::file_call::{copy_text, with_files};
use super::outline::gpci_outline;
use super::pointers::{new_handle, required};
use super::shape::gpci_shape;
use super::status::{gpci_status, guard};
use super::text::required_text;
use crate::{Outline, Shape};

/// Makes one shape of all the geometries in `wkt`. Arcs are flattened outwards, by at most 1e-5 of its
/// size. A hole that is not inside its polygon is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_shape_new_from_wkt(
    wkt: *const c_char,
    out: Option<&mut MaybeUninit<*mut gpci_shape>>,
) -> gpci_status {
    guard(|| {
        new_handle(out, || {
            with_files! {
                // SAFETY: the header's rule for text.
                let wkt = unsafe { required_text(wkt, "wkt") }?;
                Ok(gpci_shape(Shape::from_wkt(&wkt)?))
            }
        })
    })
}

/// The same as an outline, which keeps the arcs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_outline_new_from_wkt(
    wkt: *const c_char,
    out: Option<&mut MaybeUninit<*mut gpci_outline>>,
) -> gpci_status {
    guard(|| {
        new_handle(out, || {
            with_files! {
                // SAFETY: the header's rule for text.
                let wkt = unsafe { required_text(wkt, "wkt") }?;
                Ok(gpci_outline(Outline::from_wkt(&wkt)?))
            }
        })
    })
}

/// Copies out one line of well-known text and a NUL, which *out_count counts. Every vertex reads back as
/// the same doubles, and rings end at their starts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_shape_get_wkt(
    shape: Option<&gpci_shape>,
    out: *mut c_char,
    capacity: size_t,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    let text = || with_files!(Ok(required(shape, "shape")?.0.to_wkt()?));
    // SAFETY: the header's rule for buffers.
    unsafe { copy_text((out, capacity, out_count), text) }
}

/// The same for an outline, such as an offset's. Arcs are written as the curves of SQL/MM.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_outline_get_wkt(
    outline: Option<&gpci_outline>,
    out: *mut c_char,
    capacity: size_t,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    let text = || with_files!(Ok(required(outline, "outline")?.0.to_wkt()?));
    // SAFETY: the header's rule for buffers.
    unsafe { copy_text((out, capacity, out_count), text) }
}
