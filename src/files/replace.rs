//! Replacing a file in one step.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::error::FileError;

/// As many links in a row as Linux follows.
const MAX_LINKS: usize = 40;

/// Replaces a file in one step: whatever fails, a reader finds all of the old file or all of the new.
///
/// A link is followed, and the old file's permissions are kept. A pipe or a device is written to.
pub fn replace_file(path: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> Result<(), FileError> {
    let path = path.as_ref();
    replace(path, contents.as_ref()).map_err(|error| FileError::from(error).in_file(path))
}

fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let old = match path.metadata() {
        Ok(old) if !old.is_file() => return fs::write(path, contents),
        Ok(old) => Some(old),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let follow = |link: &PathBuf| Some(link.with_file_name("").join(link.read_link().ok()?));
    let links = std::iter::successors(Some(path.to_owned()), follow);
    let path = links.take(1 + MAX_LINKS).last().unwrap_or_default();
    let (mut file, draft) = draft_beside(&path)?;
    let mut write = || {
        if let Some(old) = &old {
            file.set_permissions(old.permissions())?;
        }
        file.write_all(contents)?;
        file.sync_all()?;
        fs::rename(&draft, &path)
    };
    write().inspect_err(|_| _ = fs::remove_file(&draft))
}

/// A new file that no other thread or process has.
fn draft_beside(path: &Path) -> io::Result<(File, PathBuf)> {
    let mut attempt = 0_u64;
    loop {
        let draft = path.with_file_name(format!(".gpci-{}-{attempt}.part", std::process::id()));
        match File::create_new(&draft) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => attempt += 1,
            file => return Ok((file?, draft)),
        }
    }
}
