//! The handle of a table of poses.

use std::mem::MaybeUninit;

use libc::{c_char, size_t};

use super::document::gpci_document;
use super::file_call::with_files;
#[cfg(feature = "files")]
use super::file_call::{name_of, path_of};
use super::list::show;
use super::movement::gpci_movement;
use super::pointers::{array, buffer, fill, new_handle, preset, required};
use super::read_options::gpci_read_options;
#[cfg(feature = "files")]
use super::read_options::options_of;
use super::status::{Outcome, gpci_status, guard};
use super::text::Texts;
use crate::Pose;
#[cfg(feature = "files")]
use crate::{Document, FileError, PoseTable};

/// A table of poses for the bodies of a document. Its configurations are numbered from 0, in the order
/// in which they first appear.
pub struct gpci_pose_table {
    #[cfg(feature = "files")]
    table: PoseTable,
    names: Vec<*const c_char>,
    _texts: Texts,
}

#[cfg(feature = "files")]
fn read(
    document: Option<&mut gpci_document>,
    read: impl FnOnce(&mut Document) -> Result<PoseTable, FileError>,
) -> Outcome<gpci_pose_table> {
    let table = required(document, "document")?.change(|document| Ok(read(document)?))?;
    let mut texts = Texts::default();
    let names = table.names().map(|name| texts.keep(name)).collect::<Result<_, _>>()?;
    Ok(gpci_pose_table { table, names, _texts: texts })
}

/// Reads a table for the bodies of `document`, which gains its notes. A document of one body that is no
/// scene file gains a copy of it for each body of the table, so make its scene after. `options` may be
/// NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_pose_table_read(
    path: *const c_char,
    document: Option<&mut gpci_document>,
    options: *const gpci_read_options,
    out: Option<&mut MaybeUninit<*mut gpci_pose_table>>,
) -> gpci_status {
    guard(|| {
        new_handle(out, || {
            with_files! {
                // SAFETY: the header's rules for text and options.
                let (path, options) = unsafe { (path_of(path, "path")?, options_of(options)?) };
                read(document, |document| PoseTable::read(path, document, &options))
            }
        })
    })
}

/// The same from `count` bytes, as if from a file called `name`, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_pose_table_read_bytes(
    bytes: *const c_char,
    count: size_t,
    name: *const c_char,
    document: Option<&mut gpci_document>,
    options: *const gpci_read_options,
    out: Option<&mut MaybeUninit<*mut gpci_pose_table>>,
) -> gpci_status {
    guard(|| {
        new_handle(out, || {
            with_files! {
                // SAFETY: the header's rules for arrays, text and options.
                let (bytes, name, options) = unsafe {
                    (array(bytes.cast::<u8>(), count, "bytes")?, name_of(name)?, options_of(options)?)
                };
                read(document, |document| PoseTable::read_from(bytes, name, document, &options))
            }
        })
    })
}

/// Gives the name of each configuration. The view lasts as long as the table.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_pose_table_view_names(
    table: Option<&gpci_pose_table>,
    out_names: Option<&mut MaybeUninit<*const *const c_char>>,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    show(out_names, out_count, || with_files!(Ok(&required(table, "table")?.names[..])))
}

/// Whether the table has times, so that each configuration is a movement.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_pose_table_is_timed(
    table: Option<&gpci_pose_table>,
    out: Option<&mut MaybeUninit<bool>>,
) -> gpci_status {
    guard(|| {
        let out = required(preset(out, true), "out")?;
        with_files!(required(table, "table").map(|table| *out = table.table.is_timed()))
    })
}

/// Copies out every body's pose in a configuration: the table's first for it, or else the document's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_pose_table_get_poses(
    table: Option<&gpci_pose_table>,
    configuration: u32,
    out: *mut Pose,
    capacity: size_t,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    guard(|| {
        let count = required(preset(out_count, 0), "out_count")?;
        with_files! {
            // SAFETY: the header's rule for buffers.
            let out = unsafe { buffer(out, capacity, "out") }?;
            let poses = required(table, "table")?.table.poses(configuration as usize)?;
            fill(out, count, poses.into_iter())
        }
    })
}

/// Makes a copy of `movement`, in which the paths of a timed configuration replace their bodies' own.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_pose_table_new_movement(
    table: Option<&gpci_pose_table>,
    configuration: u32,
    movement: Option<&gpci_movement>,
    out: Option<&mut MaybeUninit<*mut gpci_movement>>,
) -> gpci_status {
    guard(|| {
        new_handle(out, || {
            with_files! {
                let (table, movement) = (required(table, "table")?, required(movement, "movement")?);
                Ok(gpci_movement(table.table.movement(configuration as usize, &movement.0)?))
            }
        })
    })
}

/// Frees the table.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_pose_table_free(table: Option<Box<gpci_pose_table>>) {
    drop(table);
}
