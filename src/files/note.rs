//! What a reader has to say beside its result.

use std::fmt;
use std::path::PathBuf;

/// Something that a reader skipped, converted or assumed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// Which of the three it was.
    pub kind: NoteKind,
    /// The file that it is about, which may be one that a scene file names.
    pub file: PathBuf,
    /// One line, for people.
    pub text: String,
}

/// What a [`Note`] tells of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NoteKind {
    /// Something that is no part of a body was left out.
    Skipped,
    /// Something was changed as the file or an option says, such as its unit.
    Converted,
    /// The file could be read in another way. A strict reading refuses it.
    Assumed,
}

impl fmt::Display for Note {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if !self.file.as_os_str().is_empty() {
            write!(out, "{}: ", self.file.display())?;
        }
        out.write_str(&self.text)
    }
}
