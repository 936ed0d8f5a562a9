//! What every reader is given, and what most give back.

use std::cell::RefCell;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use super::error::{FileError, FileErrorKind, Result, bail};
use super::message::quoted;
use super::note::{Note, NoteKind};
use super::options::ReadOptions;
use super::unit::StatedUnit;
use crate::Outline;

/// The file being read.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub path: &'a Path,
    pub options: &'a ReadOptions,
    pub log: &'a RefCell<Log>,
}

/// What the readers of one document have found beside its bodies.
#[derive(Clone, Debug, Default)]
pub struct Log {
    pub notes: Vec<Note>,
    /// The titles of the options `columns` and `rows` that some table had.
    pub found_titles: Vec<String>,
    /// The files that are in some code page, which the options do not name.
    pub guessed_encodings: Vec<PathBuf>,
    /// The last unit from which lengths were converted.
    pub converted_from: Option<StatedUnit>,
}

impl Log {
    /// An option that nothing took up must not pass in silence.
    fn check_titles<'a>(
        &self,
        mut titles: impl Iterator<Item = &'a String>,
        from: usize,
    ) -> Result<()> {
        match titles.find(|title| !self.found_titles[from..].contains(title)) {
            Some(title) => bail!("a column {} was chosen, but no table has it", quoted(title)),
            None => Ok(()),
        }
    }
}

/// An outline that a file holds, which becomes a body or a part of a scene's shape.
pub struct Part {
    pub name: Option<String>,
    pub outline: Outline,
    /// Whether lines already stand in for some curve, which has used up half of `max_error`.
    pub is_flattened: bool,
}

impl Part {
    pub fn new(name: Option<String>, outline: Outline) -> Part {
        Part { name, outline, is_flattened: false }
    }
}

impl Source<'_> {
    /// Notes that something which is no part of a body was left out.
    pub fn skipped(self, text: impl Display) {
        self.note(NoteKind::Skipped, text);
    }

    /// Notes a change that the file or an option asks for.
    pub fn converted(self, text: impl Display) {
        self.note(NoteKind::Converted, text);
    }

    /// Notes a choice between two readings, which a strict reading refuses in the end.
    pub fn assumed(self, text: impl Display) {
        self.note(NoteKind::Assumed, text);
    }

    pub fn note(self, kind: NoteKind, text: impl Display) {
        let note = Note { kind, file: self.path.into(), text: text.to_string() };
        self.log.borrow_mut().notes.push(note);
    }

    /// Runs `read`, which must find each of these titles in some table.
    pub fn needing<T>(self, titles: Vec<String>, read: impl FnOnce() -> Result<T>) -> Result<T> {
        let before = self.log.borrow().found_titles.len();
        let value = read()?;
        self.log.borrow().check_titles(titles.iter(), before).map(|()| value)
    }

    /// The unit of a file that states none, if the options give one.
    pub fn file_unit(self) -> Option<StatedUnit> {
        self.options.file_unit?.stated()
    }

    /// What to multiply lengths in `stated` by. A conversion is noted.
    pub fn scale(self, what: &str, stated: StatedUnit) -> f64 {
        let Some(target) = self.options.unit.unwrap_or_default().stated() else { return 1.0 };
        if target != stated {
            let (from, to) = (stated.name, target.name);
            self.converted(format_args!("{what} is in {from}: converted to {to}"));
            self.log.borrow_mut().converted_from = Some(stated);
        }
        stated.in_units_of(target)
    }
}

/// Runs a reader on one file. The log gains its notes, unless it fails: then the error has them.
pub fn with_source<T>(
    path: &Path,
    options: &ReadOptions,
    log: &mut Log,
    read: impl FnOnce(Source) -> Result<T>,
) -> Result<T> {
    options.check()?;
    let own = RefCell::new(Log { notes: Vec::new(), ..log.clone() });
    let result = read(Source { path, options, log: &own });
    let mut own = own.into_inner();
    let titles = options.titles().filter(|_| !options.more_tables);
    let value = match result.and_then(|value| own.check_titles(titles, 0).map(|()| value)) {
        Ok(value) => value,
        Err(error) => {
            let mut error = error.in_file(path);
            let is_guessed = |file: &PathBuf| error.file().unwrap_or(path) == file;
            if error.kind() == FileErrorKind::Invalid
                && own.guessed_encodings.iter().any(is_guessed)
            {
                error = error.advising("The text is not UTF-8, so its encoding may be the cause: name it with --encoding");
            }
            return Err(error.with_notes(own.notes));
        }
    };
    let assumption = own.notes.iter().position(|note| note.kind == NoteKind::Assumed);
    if let Some(index) = assumption.filter(|_| options.strict) {
        let Note { file, text, .. } = own.notes.remove(index);
        let cause = format_args!("a strict reading assumes nothing: {text}");
        let error = FileError::new(FileErrorKind::Assumption, cause);
        return Err(error.in_file(&file).with_notes(own.notes));
    }
    log.notes.append(&mut own.notes);
    *log = Log { notes: std::mem::take(&mut log.notes), ..own };
    Ok(value)
}
