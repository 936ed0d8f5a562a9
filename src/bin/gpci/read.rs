//! Asking the library to read, and showing its notes. A file called `-` is standard input.

use std::io::stdin;
use std::path::Path;

use gpci::{Document, FileError, Note, PoseTable, ReadOptions};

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

pub fn poses(
    path: &Path,
    document: &mut Document,
    options: &ReadOptions,
) -> Result<PoseTable, FileError> {
    let shown = document.notes().len();
    let table = if is_standard_input(path) {
        PoseTable::read_from(stdin().lock(), STANDARD_INPUT, document, options)
    } else {
        PoseTable::read(path, document, options)
    };
    show(table.as_ref().map_or_else(FileError::notes, |_| &document.notes()[shown..]));
    table
}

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
