//! A document's robots, and their tables of joints, routes and targets.

use std::mem::MaybeUninit;

use libc::{c_char, size_t};

use super::document::gpci_document;
use super::file_call::with_files;
#[cfg(feature = "files")]
use super::file_call::{name_of, path_of};
use super::list::show;
use super::pointers::{array, new_handle, required};
use super::read_options::gpci_read_options;
#[cfg(feature = "files")]
use super::read_options::options_of;
use super::robots::{GPCI_NO_ROBOT, gpci_robots, robots_of};
use super::routes::split_routes;
use super::status::{Outcome, gpci_status, guard};
use super::targets::{gpci_target, read_targets};
use super::text::{Texts, required_text};
use crate::error::invalid;
use crate::memory::{TryGrow, try_collect};
#[cfg(feature = "files")]
use crate::{Document, ReadOptions};
use crate::{Result, Robots, Target};

/// Makes the robots that serve every scene of the document. There may be none.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_document_new_robots(
    document: Option<&gpci_document>,
    out: Option<&mut MaybeUninit<*mut gpci_robots>>,
) -> gpci_status {
    guard(|| {
        new_handle(out, || {
            with_files!(Ok(gpci_robots::new(required(document, "document")?.document.robots()?)?))
        })
    })
}

/// Says which robots the bodies of a document that was made from a scene belong to, so that they are
/// written as robots. Shapes, margins and filters stay the scene's.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_document_set_robots(
    document: Option<&mut gpci_document>,
    robots: Option<&gpci_robots>,
) -> gpci_status {
    guard(|| {
        with_files! {
            let robots = robots_of(robots)?;
            required(document, "document")?.change(|document| Ok(document.set_robots(robots)?))
        }
    })
}

/// A table of joints, routes or targets for the robots of a document. Its views last as long as it does,
/// and those that its kind has no use for are empty.
#[derive(Default)]
pub struct gpci_robot_table {
    numbers: Vec<f64>,
    lengths: Vec<u32>,
    targets: Vec<gpci_target>,
    texts: Texts,
}

/// What a table holds: one of the GPCI_TABLE_ values.
pub type gpci_table_kind = i32;
/// A configuration: a column `robot`, one named after each joint, and a row for every robot.
pub const GPCI_TABLE_JOINTS: gpci_table_kind = 0;
/// The same with a column `time`, and a row for every waypoint.
pub const GPCI_TABLE_ROUTES: gpci_table_kind = 1;
/// The columns `name`, `x` and `y`, and perhaps `weight`, `fibre`, `class` and `robot`.
pub const GPCI_TABLE_TARGETS: gpci_table_kind = 2;

impl gpci_robot_table {
    fn hold_routes(&mut self, routes: &[Vec<f64>], robots: &Robots) -> Result<()> {
        for (route, robot) in routes.iter().zip(robots.iter()) {
            self.numbers.try_extend(route.iter().copied())?;
            self.lengths.try_push((route.len() / (1 + robot.joints.len())) as u32)?;
        }
        Ok(())
    }

    fn hold_targets(&mut self, targets: &[Target]) -> Result<()> {
        targets.iter().try_for_each(|target| {
            self.targets.try_push(gpci_target {
                position: target.position,
                weight: target.weight,
                name: self.texts.keep(&target.name)?,
                fibre: self.texts.keep(&target.fibre)?,
                class_name: self.texts.keep(&target.class)?,
                robot: target.robot.unwrap_or(GPCI_NO_ROBOT),
                is_pinned: target.robot.is_some().into(),
            })
        })
    }

    /// With no `bytes`, it reads the file called `name`.
    #[cfg(feature = "files")]
    fn read(
        document: &mut Document,
        kind: gpci_table_kind,
        (name, bytes): (&std::path::Path, Option<&[u8]>),
        options: &ReadOptions,
    ) -> Outcome<Self> {
        let mut table = Self::default();
        match (kind, bytes) {
            (GPCI_TABLE_JOINTS, None) => table.numbers = document.read_joints(name, options)?,
            (GPCI_TABLE_JOINTS, Some(bytes)) => {
                table.numbers = document.read_joints_from(bytes, name, options)?
            }
            (GPCI_TABLE_ROUTES, None) => {
                table.hold_routes(&document.read_routes(name, options)?, &document.robots()?)?
            }
            (GPCI_TABLE_ROUTES, Some(bytes)) => table.hold_routes(
                &document.read_routes_from(bytes, name, options)?,
                &document.robots()?,
            )?,
            (GPCI_TABLE_TARGETS, None) => {
                table.hold_targets(&document.read_targets(name, options)?)?
            }
            (GPCI_TABLE_TARGETS, Some(bytes)) => {
                table.hold_targets(&document.read_targets_from(bytes, name, options)?)?
            }
            (unknown, _) => return Err(invalid!("the kind of table {unknown} is unknown").into()),
        }
        Ok(table)
    }
}

/// Reads a table for the robots of `document`, which gains its notes. A value past a limit or a speed is
/// refused. `options` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_robot_table_read(
    path: *const c_char,
    kind: gpci_table_kind,
    document: Option<&mut gpci_document>,
    options: *const gpci_read_options,
    out: Option<&mut MaybeUninit<*mut gpci_robot_table>>,
) -> gpci_status {
    guard(|| {
        new_handle(out, || {
            with_files! {
                // SAFETY: the header's rules for text and options.
                let (path, options) = unsafe { (path_of(path, "path")?, options_of(options)?) };
                let read = |own: &mut _| gpci_robot_table::read(own, kind, (path, None), &options);
                required(document, "document")?.change(read)
            }
        })
    })
}

/// The same from `count` bytes, as if from a file called `name`, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_robot_table_read_bytes(
    bytes: *const c_char,
    count: size_t,
    name: *const c_char,
    kind: gpci_table_kind,
    document: Option<&mut gpci_document>,
    options: *const gpci_read_options,
    out: Option<&mut MaybeUninit<*mut gpci_robot_table>>,
) -> gpci_status {
    guard(|| {
        new_handle(out, || {
            with_files! {
                // SAFETY: the header's rules for arrays, text and options.
                let (bytes, name, options) = unsafe {
                    (array(bytes.cast::<u8>(), count, "bytes")?, name_of(name)?, options_of(options)?)
                };
                let source = (name, Some(bytes));
                let read = |own: &mut _| gpci_robot_table::read(own, kind, source, &options);
                required(document, "document")?.change(read)
            }
        })
    })
}

/// Gives the configuration, or the numbers of the routes as gpci_movement_set_routes takes them.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_robot_table_view(
    table: Option<&gpci_robot_table>,
    out_numbers: Option<&mut MaybeUninit<*const f64>>,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    show(out_numbers, out_count, || with_files!(Ok(&required(table, "table")?.numbers[..])))
}

/// Gives, for each robot, how many waypoints its route has.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_robot_table_view_lengths(
    table: Option<&gpci_robot_table>,
    out_lengths: Option<&mut MaybeUninit<*const u32>>,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    show(out_lengths, out_count, || with_files!(Ok(&required(table, "table")?.lengths[..])))
}

/// Gives the targets, as gpci_scene_assign takes them. No text is null.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_robot_table_view_targets(
    table: Option<&gpci_robot_table>,
    out_targets: Option<&mut MaybeUninit<*const gpci_target>>,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    show(out_targets, out_count, || with_files!(Ok(&required(table, "table")?.targets[..])))
}

/// Frees the table.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_robot_table_free(table: Option<Box<gpci_robot_table>>) {
    drop(table);
}

/// Writes a configuration of `count` values as a table that reads back to the same bits, in the units of
/// the document's file. `targets` has a name, which may be empty, for each robot, unless `target_count` is 0. The old
/// file is replaced in one step.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_document_write_joints(
    document: Option<&gpci_document>,
    path: *const c_char,
    values: *const f64,
    count: size_t,
    targets: *const *const c_char,
    target_count: size_t,
) -> gpci_status {
    // SAFETY: the header's rules for arrays and text.
    guard(|| unsafe {
        with_files! {
            let (path, values) = (path_of(path, "path")?, array(values, count, "values")?);
            let mut names = Vec::new();
            for &name in array(targets, target_count, "targets")? {
                names.try_push(required_text(name, "one of the targets")?)?;
            }
            let names = try_collect(names.iter().map(String::as_str))?;
            Ok(required(document, "document")?.document.write_joints(path, values, &names)?)
        }
    })
}

/// As gpci_document_write_joints, for routes as gpci_movement_set_routes takes them. None may be empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_document_write_routes(
    document: Option<&gpci_document>,
    path: *const c_char,
    lengths: *const u32,
    count: size_t,
    routes: *const f64,
    number_count: size_t,
) -> gpci_status {
    // SAFETY: the header's rules for arrays and text.
    guard(|| unsafe {
        with_files! {
            let (path, lengths) = (path_of(path, "path")?, array(lengths, count, "lengths")?);
            let numbers = array(routes, number_count, "routes")?;
            let document = &required(document, "document")?.document;
            Ok(document.write_routes(path, &split_routes(&document.robots()?, lengths, numbers)?)?)
        }
    })
}

/// As gpci_document_write_joints, for `count` targets. One with no name is called by its number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_document_write_targets(
    document: Option<&gpci_document>,
    path: *const c_char,
    targets: *const gpci_target,
    count: size_t,
) -> gpci_status {
    // SAFETY: the header's rules for arrays and text.
    guard(|| unsafe {
        with_files! {
            let targets = read_targets(array(targets, count, "targets")?)?;
            let document = &required(document, "document")?.document;
            Ok(document.write_targets(path_of(path, "path")?, &targets)?)
        }
    })
}
