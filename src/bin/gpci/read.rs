//! Asking the library to read, and showing its notes. A file called `-` is standard input.

use std::io::stdin;
use std::path::Path;

use gpci::{Document, FileError, Note, PoseTable, ReadOptions, Target};

use crate::write::{note, printable};

const STANDARD_INPUT: &str = "standard input";

pub fn document(path: &Path, options: &ReadOptions) -> Result<Document, FileError> {
    let document = if is_standard_input(path) {
        Document::read_from(stdin().lock(), STANDARD_INPUT, options)
    } else {
        Document::read(path, options)
    };
    show(document.as_ref().map_or_else(FileError::notes, Document::notes));
    document
}

/// A function for each kind of table, from the library's two that read it.
macro_rules! table {
    ($name:ident, $table:ty, $from_path:expr, $from_stream:expr) => {
        pub fn $name(
            path: &Path,
            document: &mut Document,
            options: &ReadOptions,
        ) -> Result<$table, FileError> {
            let shown = document.notes().len();
            let table = if is_standard_input(path) {
                $from_stream(document, stdin().lock(), STANDARD_INPUT, options)
            } else {
                $from_path(document, path, options)
            };
            show(table.as_ref().map_or_else(FileError::notes, |_| &document.notes()[shown..]));
            table
        }
    };
}

table!(joints, Vec<f64>, Document::read_joints, Document::read_joints_from);
table!(routes, Vec<Vec<f64>>, Document::read_routes, Document::read_routes_from);
table!(targets, Vec<Target>, Document::read_targets, Document::read_targets_from);
table!(
    poses,
    PoseTable,
    |document, path, options| PoseTable::read(path, document, options),
    |document, bytes, name, options| PoseTable::read_from(bytes, name, document, options)
);

/// What messages call a file.
pub fn file_name(path: &Path) -> String {
    if is_standard_input(path) { STANDARD_INPUT.into() } else { path.display().to_string() }
}

fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

fn show(notes: &[Note]) {
    notes.iter().for_each(|one| note(printable(&one.to_string())));
}
