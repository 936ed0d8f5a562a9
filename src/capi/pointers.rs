//! Checked views of the caller's pointers.
//!
//! A single object crosses as `Option<&T>` or `Option<&mut T>`, an output as
//! `Option<&mut MaybeUninit<T>>`, and a handle to free as `Option<Box<T>>`. cbindgen writes each as
//! a plain pointer. Only arrays need raw pointers.

use std::alloc::{Layout, alloc};
use std::mem::MaybeUninit;

use libc::size_t;

use super::status::{Failure, Outcome};
use crate::Error;
use crate::error::{invalid, over_limit};

/// Refuses a null pointer.
#[inline(always)]
pub(super) fn required<T>(pointer: Option<T>, name: &'static str) -> Outcome<T> {
    pointer.ok_or(Failure::Null(name))
}

/// Sets an output to the value that it keeps if the call fails. Do this before any other check.
#[inline(always)]
pub(super) fn preset<T>(out: Option<&mut MaybeUninit<T>>, on_failure: T) -> Option<&mut T> {
    out.map(|out| out.write(on_failure))
}

#[inline(always)]
fn check_array<T>(is_null: bool, count: size_t, name: &'static str) -> Outcome {
    if is_null {
        return Err(Failure::Null(name));
    }
    if count > isize::MAX as usize / size_of::<T>() {
        return Err(over_limit!("the count of {name}, {count}, is past the limit of memory").into());
    }
    Ok(())
}

/// The caller's array, which may be null if `count` is 0.
///
/// # Safety
/// `values` is null or points to `count` values that nothing changes during the call.
#[inline(always)]
pub(super) unsafe fn array<'a, T>(
    values: *const T,
    count: size_t,
    name: &'static str,
) -> Outcome<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    check_array::<T>(values.is_null(), count, name)?;
    // SAFETY: not null, of a possible size, and valid by the caller's promise.
    Ok(unsafe { std::slice::from_raw_parts(values, count) })
}

/// The caller's buffer, which may be null if `capacity` is 0.
///
/// # Safety
/// `out` is null or has room for `capacity` values, and no other argument overlaps it.
#[inline(always)]
pub(super) unsafe fn buffer<'a, T>(
    out: *mut T,
    capacity: size_t,
    name: &'static str,
) -> Outcome<&'a mut [MaybeUninit<T>]> {
    if capacity == 0 {
        return Ok(&mut []);
    }
    check_array::<T>(out.is_null(), capacity, name)?;
    // SAFETY: not null, of a possible size, and valid by the caller's promise.
    Ok(unsafe { std::slice::from_raw_parts_mut(out.cast(), capacity) })
}

/// A copy of the caller's options, which lead with their own size.
///
/// # Safety
/// `options` is null, or points to as many bytes as its first field says.
pub(super) unsafe fn sized<T: Copy>(options: *const T, name: &str) -> Outcome<T> {
    if options.is_null() {
        return Err(Failure::Null("options"));
    }
    // SAFETY: the size comes first in every version.
    let size = unsafe { options.cast::<size_t>().read() };
    if size != size_of::<T>() {
        return Err(invalid!("the size of the {name} is {size}, not {}", size_of::<T>()).into());
    }
    // SAFETY: the caller's promise, at the size just checked.
    Ok(unsafe { options.read() })
}

/// As [`sized`], where null stands for options that are all 0.
///
/// # Safety
/// As for [`sized`], and zeros are a valid `T`.
pub(super) unsafe fn sized_or_zeros<T: Copy>(options: *const T, name: &str) -> Outcome<T> {
    // SAFETY: the caller's promise.
    unsafe { if options.is_null() { Ok(std::mem::zeroed()) } else { sized(options, name) } }
}

/// Writes as many values as fit, and the number that there are.
pub(super) fn fill<T>(
    out: &mut [MaybeUninit<T>],
    out_count: &mut size_t,
    values: impl ExactSizeIterator<Item = T>,
) -> Outcome {
    let (needed, capacity) = (values.len(), out.len());
    *out_count = needed;
    for (slot, value) in out.iter_mut().zip(values) {
        slot.write(value);
    }
    if needed > capacity { Err(Failure::Capacity { needed, capacity }) } else { Ok(()) }
}

/// Makes a handle with `make` and stores it in `out`, which is null after a failure. Nothing fails
/// once `make` has worked, so that may change a scene.
pub(super) fn new_handle<T>(
    out: Option<&mut MaybeUninit<*mut T>>,
    make: impl FnOnce() -> Outcome<T>,
) -> Outcome {
    const { assert!(size_of::<T>() > 0) };
    let out = required(preset(out, std::ptr::null_mut()), "out")?;
    // SAFETY: the layout is not empty.
    let handle = unsafe { alloc(Layout::new::<T>()) }.cast::<MaybeUninit<T>>();
    if handle.is_null() {
        return Err(Error::OutOfMemory.into());
    }
    // SAFETY: fresh memory of `T`'s layout, as a box would own.
    let room = unsafe { Box::from_raw(handle) };
    *out = Box::into_raw(Box::write(room, make()?));
    Ok(())
}
