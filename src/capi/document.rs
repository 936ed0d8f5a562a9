//! The document handle.

use std::mem::MaybeUninit;
#[cfg(feature = "files")]
use std::sync::OnceLock;

use libc::{c_char, size_t};

use super::file_call::{Lent, gpci_note, with_files};
#[cfg(feature = "files")]
use super::file_call::{name_of, path_of};
use super::flag::Flag;
use super::list::show;
use super::movement::gpci_movement;
use super::outline::gpci_outline;
use super::pointers::{array, new_handle, preset, required};
use super::read_options::gpci_read_options;
#[cfg(feature = "files")]
use super::read_options::options_of;
use super::scene::{GPCI_NO_BODY, gpci_scene};
use super::status::{Outcome, gpci_status, guard};
use super::text::required_text;
#[cfg(feature = "files")]
use crate::Document;
use crate::Outline;
use crate::memory::TryGrow;

/// What a file says, whatever its format: a scene with its movement, its outlines with their arcs, its
/// names, and the notes on what was skipped, converted or assumed. Its views last until it is changed
/// or freed.
///
/// This section is for set-up, and is the one exception to the rule on memory. A file's bytes and its
/// vertices are reserved fallibly, but its parsers and names are not: if memory runs out there, the
/// process ends. A file may have 512 MB and 20 million vertices.
///
/// In a library built without the cargo feature "files", these calls give GPCI_ERROR_UNSUPPORTED.
pub struct gpci_document {
    #[cfg(feature = "files")]
    pub(super) document: Document,
    #[cfg(feature = "files")]
    views: Views,
    /// A handle has a size.
    #[cfg(not(feature = "files"))]
    never_made: u8,
}

/// Each is made when first asked for.
#[cfg(feature = "files")]
#[derive(Default)]
struct Views {
    texts: OnceLock<Texts>,
    placed: OnceLock<Vec<Outline>>,
}

struct Texts {
    lent: Lent,
    names: Vec<*const c_char>,
    units: [*const c_char; 2],
}

#[cfg(feature = "files")]
impl gpci_document {
    pub(super) fn new(document: Document) -> Self {
        gpci_document { document, views: Views::default() }
    }

    /// Changes the document. Its views end only if that works.
    pub(super) fn change<T>(
        &mut self,
        change: impl FnOnce(&mut Document) -> Outcome<T>,
    ) -> Outcome<T> {
        change(&mut self.document).inspect(|_| self.views = Views::default())
    }

    fn texts(&self) -> Outcome<&Texts> {
        made(&self.views.texts, || {
            let (document, mut names) = (&self.document, Vec::new());
            let mut lent = Lent::of(document.notes())?;
            for body in 0..document.body_count() as u32 {
                let name = document.name(body).map(|name| lent.texts.keep(name)).transpose()?;
                names.try_push(name.unwrap_or(std::ptr::null()))?;
            }
            let length = document.unit().map(|unit| unit.to_string()).unwrap_or_default();
            let units = [lent.texts.keep(length)?, lent.texts.keep(document.angle_unit())?];
            Ok(Texts { lent, names, units })
        })
    }
}

#[cfg(feature = "files")]
fn made<T>(cell: &OnceLock<T>, make: impl FnOnce() -> Outcome<T>) -> Outcome<&T> {
    cell.get().map_or_else(|| make().map(|value| cell.get_or_init(|| value)), Ok)
}

/// Reads WKT, GeoJSON, DXF, a table of vertices or a scene file. The content tells which. `options` may
/// be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_document_read(
    path: *const c_char,
    options: *const gpci_read_options,
    out: Option<&mut MaybeUninit<*mut gpci_document>>,
) -> gpci_status {
    guard(|| {
        new_handle(out, || {
            with_files! {
                // SAFETY: the header's rules for text and options.
                let (path, options) = unsafe { (path_of(path, "path")?, options_of(options)?) };
                Ok(gpci_document::new(Document::read(path, &options)?))
            }
        })
    })
}

/// Reads `count` bytes as if from a file called `name`, which may be NULL. The files that a scene names
/// are relative to it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_document_read_bytes(
    bytes: *const c_char,
    count: size_t,
    name: *const c_char,
    options: *const gpci_read_options,
    out: Option<&mut MaybeUninit<*mut gpci_document>>,
) -> gpci_status {
    guard(|| {
        new_handle(out, || {
            with_files! {
                // SAFETY: the header's rules for arrays, text and options.
                let (bytes, name, options) = unsafe {
                    (array(bytes.cast::<u8>(), count, "bytes")?, name_of(name)?, options_of(options)?)
                };
                Ok(gpci_document::new(Document::read_from(bytes, name, &options)?))
            }
        })
    })
}

/// Makes a scene, with each body at its pose or at the start of its path. Arcs are flattened outwards.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_document_new_scene(
    document: Option<&gpci_document>,
    out: Option<&mut MaybeUninit<*mut gpci_scene>>,
) -> gpci_status {
    guard(|| {
        new_handle(out, || {
            with_files!(Ok(gpci_scene::new(required(document, "document")?.document.scene()?)))
        })
    })
}

/// Makes a movement, with the bodies' paths and deviations and the file's settings.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_document_new_movement(
    document: Option<&gpci_document>,
    out: Option<&mut MaybeUninit<*mut gpci_movement>>,
) -> gpci_status {
    guard(|| {
        new_handle(out, || {
            with_files!(Ok(gpci_movement(required(document, "document")?.document.movement()?)))
        })
    })
}

/// Makes a body's outline, with its arcs: in its own frame or, if `is_placed`, where the scene puts it.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_document_new_outline(
    document: Option<&gpci_document>,
    body: u32,
    is_placed: Flag,
    out: Option<&mut MaybeUninit<*mut gpci_outline>>,
) -> gpci_status {
    guard(|| {
        new_handle(out, || {
            with_files! {
                let gpci_document { document, views } = required(document, "document")?;
                let mut outline = document.outline(body)?;
                if is_placed.into() {
                    let placed = made(&views.placed, || Ok(document.placed_outlines()?))?;
                    outline = &placed[body as usize];
                }
                Ok(gpci_outline(outline.try_clone()?))
            }
        })
    })
}

/// Gives each body's name in UTF-8, or NULL for one that has none. *out_count is the number of bodies.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_document_view_names(
    document: Option<&gpci_document>,
    out_names: Option<&mut MaybeUninit<*const *const c_char>>,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    show(out_names, out_count, || {
        with_files!(Ok(&required(document, "document")?.texts()?.names[..]))
    })
}

/// Finds the one body of this name, whatever its Unicode normalisation or kind of spaces.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_document_find(
    document: Option<&gpci_document>,
    name: *const c_char,
    out_body: Option<&mut MaybeUninit<u32>>,
) -> gpci_status {
    guard(|| {
        let out = required(preset(out_body, GPCI_NO_BODY), "out_body")?;
        with_files! {
            // SAFETY: the header's rule for text.
            let name = unsafe { required_text(name, "name") }?;
            *out = required(document, "document")?.document.find(&name)?;
            Ok(())
        }
    })
}

/// Gives what was skipped, converted or assumed, in the file and in any table read for it.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_document_view_notes(
    document: Option<&gpci_document>,
    out_notes: Option<&mut MaybeUninit<*const gpci_note>>,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    show(out_notes, out_count, || {
        with_files!(Ok(&required(document, "document")?.texts()?.lent.notes[..]))
    })
}

/// Gives the unit of length, which is empty unless the file or the options chose one, and the unit of
/// the file's angles, "rad" or "deg". The angles that a document gives are always radians.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_document_view_units(
    document: Option<&gpci_document>,
    out_length: Option<&mut MaybeUninit<*const c_char>>,
    out_angle: Option<&mut MaybeUninit<*const c_char>>,
) -> gpci_status {
    guard(|| {
        let [length, angle] = [out_length, out_angle].map(|out| preset(out, std::ptr::null()));
        let (length, angle) = (required(length, "out_length")?, required(angle, "out_angle")?);
        with_files! {
            [*length, *angle] = required(document, "document")?.texts()?.units;
            Ok(())
        }
    })
}

/// Gives the max_error with which to flatten an `offset` by `distance` of one of these outlines: what
/// reading has left of the one that was asked for, or else the command's default.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_document_get_offset_error(
    document: Option<&gpci_document>,
    offset: Option<&gpci_outline>,
    distance: f64,
    out: Option<&mut MaybeUninit<f64>>,
) -> gpci_status {
    guard(|| {
        let out = required(preset(out, f64::NAN), "out")?;
        with_files! {
            let document = &required(document, "document")?.document;
            let distance = crate::limits::check_number(distance, "the distance")?;
            *out = document.offset_error(&required(offset, "offset")?.0, distance);
            Ok(())
        }
    })
}

/// Frees the document. What was made from it lives on.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_document_free(document: Option<Box<gpci_document>>) {
    drop(document);
}
