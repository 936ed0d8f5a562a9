//! Text that crosses the boundary, where it ends at a NUL.

use std::ffi::CStr;
use std::fmt::Display;

use libc::c_char;

use super::status::{Failure, Outcome};
use crate::error::text;
use crate::memory::TryGrow;
use crate::{Error, Result};

/// A copy of the caller's text, with U+FFFD for bytes that are not UTF-8. Null is empty.
///
/// # Safety
/// `text` is null or ends at a NUL.
pub(super) unsafe fn optional_text(text: *const c_char) -> Result<String> {
    let mut copy = String::new();
    // SAFETY: not null, and ended by the caller's promise.
    let bytes = if text.is_null() { &[] } else { unsafe { CStr::from_ptr(text) }.to_bytes() };
    for chunk in bytes.utf8_chunks() {
        let fault = if chunk.invalid().is_empty() { "" } else { "\u{fffd}" };
        copy.try_reserve(chunk.valid().len() + fault.len())?;
        copy.extend([chunk.valid(), fault]);
    }
    Ok(copy)
}

/// As [`optional_text`], but null is refused.
///
/// # Safety
/// As for [`optional_text`].
pub(super) unsafe fn required_text(text: *const c_char, name: &'static str) -> Outcome<String> {
    if text.is_null() {
        return Err(Failure::Null(name));
    }
    // SAFETY: the caller's promise.
    Ok(unsafe { optional_text(text) }?)
}

/// `to_string`, for what is never empty, with running out of memory as an error.
pub(super) fn formatted(words: impl Display) -> Result<String> {
    Some(text!("{words}")).filter(|text| !text.is_empty()).ok_or(Error::OutOfMemory)
}

/// Texts that a handle lends out. Each stays where it is for as long as this lives.
#[derive(Default)]
pub(super) struct Texts(Vec<String>);

impl Texts {
    pub fn keep(&mut self, words: impl Display) -> Result<*const c_char> {
        self.0.try_push(formatted(format_args!("{words}\0"))?)?;
        Ok(self.0[self.0.len() - 1].as_ptr().cast())
    }
}
