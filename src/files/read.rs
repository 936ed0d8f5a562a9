//! From a file of any format to a document.

use std::io::Read;
use std::path::Path;

use super::document::{Body, Document};
use super::error::{FileError, Result, check_vertex_count, ensure};
use super::figure::Figure;
use super::format::{Contents, contents};
use super::options::ReadOptions;
use super::source::{Log, Part, Source, with_source};
use super::{scene_file, text};

impl Document {
    /// Reads WKT, GeoJSON, DXF, a table of vertices or a scene file. The content tells which.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Document, FileError> {
        let path = path.as_ref();
        read(path, options, || text::load(path))
    }

    /// Reads from bytes, or any other stream, as if from a file called `name`, which may be empty.
    /// The files that a scene names are relative to it.
    pub fn read_from(
        bytes: impl Read,
        name: impl AsRef<Path>,
        options: &ReadOptions,
    ) -> Result<Document, FileError> {
        read(name.as_ref(), options, || text::take_all(bytes, 0))
    }

    /// Has `read` read a table that goes with this document, and keeps its notes.
    pub(super) fn read_table<T>(
        &mut self,
        path: &Path,
        options: &ReadOptions,
        load: impl FnOnce() -> Result<Vec<u8>>,
        read: impl FnOnce(&str, Source, &Document) -> Result<T>,
    ) -> Result<T> {
        let options = ReadOptions { unit: self.unit, ..options.clone() };
        let mut log = self.log.clone();
        let table = with_source(path, &options, &mut log, |source| {
            read(&text::decode(load()?, source)?, source, self)
        })?;
        self.log = log;
        self.is_strict |= options.strict;
        Ok(table)
    }
}

fn read(
    path: &Path,
    options: &ReadOptions,
    load: impl FnOnce() -> Result<Vec<u8>>,
) -> Result<Document> {
    let mut log = Log::default();
    let document = with_source(path, options, &mut log, |source| parse(load()?, source))?;
    Ok(Document { file: path.into(), log, is_strict: options.strict, ..document })
}

fn parse(bytes: Vec<u8>, source: Source) -> Result<Document> {
    let document = match contents(bytes, source)? {
        Contents::Scene(text) => scene_file::read(&text, source)?,
        Contents::Parts(parts) => of_parts(parts, source.options)?,
    };
    ensure!(!document.bodies.is_empty(), "the file has no bodies");
    check_vertex_count(document.vertex_count())?;
    Ok(document)
}

fn of_parts(parts: Vec<Part>, options: &ReadOptions) -> Result<Document> {
    let mut document = Document::new(options.max_error, options.unit);
    document.bodies.try_reserve_exact(parts.len())?;
    document.figures.try_reserve_exact(parts.len())?;
    for Part { name, outline, is_flattened } in parts {
        document.bodies.push(Body { name, figure: document.figures.len(), ..Body::default() });
        document.figures.push(Figure::new(None, outline));
        document.is_flattened |= is_flattened;
    }
    Ok(document)
}
