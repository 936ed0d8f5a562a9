//! Making, changing and writing a document.

use std::mem::MaybeUninit;

use libc::{c_char, size_t};

use super::document::gpci_document;
#[cfg(feature = "files")]
use super::file_call::path_of;
use super::file_call::{copy_text, with_files};
use super::movement::gpci_movement;
use super::pointers::{new_handle, required};
use super::scene::{gpci_scene, with_scene};
use super::status::{gpci_status, guard};
use super::text::required_text;
#[cfg(feature = "files")]
use crate::Document;
use crate::Movement;

/// Makes a document of a scene and its movement, which may be NULL. It has no names yet.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_document_new(
    scene: Option<&mut gpci_scene>,
    movement: Option<&gpci_movement>,
    out: Option<&mut MaybeUninit<*mut gpci_document>>,
) -> gpci_status {
    guard(|| {
        new_handle(out, || {
            with_files! {
                let still = Movement::new();
                let movement = movement.map_or(&still, |movement| &movement.0);
                let document = with_scene(scene, |scene| Ok(Document::from_scene(scene, movement)))?;
                Ok(gpci_document::new(document?))
            }
        })
    })
}

/// Takes in a changed scene, and a changed movement unless that is NULL. Bodies keep their names by
/// number, and their arcs if their shapes are as they were.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_document_set_scene(
    document: Option<&mut gpci_document>,
    scene: Option<&mut gpci_scene>,
    movement: Option<&gpci_movement>,
) -> gpci_status {
    guard(|| {
        with_files! {
            required(document, "document")?.change(|document| {
                let own = document.movement()?;
                let movement = movement.map_or(&own, |movement| &movement.0);
                Ok(with_scene(scene, |scene| Ok(document.set_scene(scene, movement)))??)
            })
        }
    })
}

/// Names a body. An empty name takes its name away.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_document_set_name(
    document: Option<&mut gpci_document>,
    body: u32,
    name: *const c_char,
) -> gpci_status {
    guard(|| {
        with_files! {
            // SAFETY: the header's rule for text.
            let name = unsafe { required_text(name, "name") }?;
            let name = Some(name.as_str()).filter(|name| !name.is_empty());
            required(document, "document")?.change(|document| Ok(document.set_name(body, name)?))
        }
    })
}

/// Writes a scene file that names no other file, and reads back to the same bits. The old file is
/// replaced in one step.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_document_write(
    document: Option<&gpci_document>,
    path: *const c_char,
) -> gpci_status {
    guard(|| {
        with_files! {
            // SAFETY: the header's rule for text.
            let path = unsafe { path_of(path, "path") }?;
            Ok(required(document, "document")?.document.write(path)?)
        }
    })
}

/// Copies out the text that gpci_document_write writes, and a NUL, which *out_count counts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_document_get_json(
    document: Option<&gpci_document>,
    out: *mut c_char,
    capacity: size_t,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    let text = || with_files!(Ok(required(document, "document")?.document.to_json()?));
    // SAFETY: the header's rule for buffers.
    unsafe { copy_text((out, capacity, out_count), text) }
}
