//! Reading text with options, and judging the outcome.

use gpci::{Document, FileError, NoteKind, PoseTable, ReadOptions};

/// Options as the command takes them, such as `file-unit=in; column=x=u`.
pub fn options(flags: &str) -> ReadOptions {
    let mut options = ReadOptions::default();
    let pair = |text: &str| text.split_once('=').map(|(a, b)| (a.into(), b.into())).unwrap();
    for flag in flags.split("; ").filter(|flag| !flag.is_empty()) {
        match flag.split_once('=').unwrap_or((flag, "")) {
            ("strict", _) => options.strict = true,
            ("silhouette", _) => options.silhouette = true,
            ("more-tables", _) => options.more_tables = true,
            ("unit", unit) => options.unit = Some(unit.parse().unwrap()),
            ("file-unit", unit) => options.file_unit = Some(unit.parse().unwrap()),
            ("angle-unit", unit) => options.angle_unit = Some(unit.parse().unwrap()),
            ("encoding", name) => options.encoding = Some(name.into()),
            ("column", choice) => options.columns.push(pair(choice)),
            ("rows", choice) => options.rows.push(pair(choice)),
            other => panic!("{other:?}"),
        }
    }
    options
}

pub fn try_read(file: impl AsRef<[u8]>, flags: &str) -> Result<Document, FileError> {
    Document::read_from(file.as_ref(), "typed", &options(flags))
}

#[track_caller]
pub fn read(file: impl AsRef<[u8]>, flags: &str) -> Document {
    let text = String::from_utf8_lossy(file.as_ref());
    try_read(&file, flags).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

pub fn try_poses(
    document: &mut Document,
    table: &str,
    flags: &str,
) -> Result<PoseTable, FileError> {
    PoseTable::read_from(table.as_bytes(), "poses", document, &options(flags))
}

#[track_caller]
pub fn says(error: &FileError, words: &[&str]) {
    assert!(words.iter().all(|word| error.to_string().contains(word)), "{words:?} in {error}");
}

#[track_caller]
pub fn refuses(file: impl AsRef<[u8]>, flags: &str, words: &[&str]) {
    match try_read(&file, flags) {
        Ok(document) => {
            panic!("{:?} from {}", wkt(&document), String::from_utf8_lossy(file.as_ref()))
        }
        Err(error) => says(&error, words),
    }
}

pub fn wkt(document: &Document) -> Vec<String> {
    let bodies = 0..document.body_count() as u32;
    bodies.map(|body| document.outline(body).unwrap().to_wkt().unwrap()).collect()
}

/// The texts of the notes of one kind, a line each.
pub fn notes(document: &Document, kind: NoteKind) -> String {
    let own = document.notes().iter().filter(|note| note.kind == kind);
    own.map(|note| note.text.as_str()).collect::<Vec<_>>().join("\n")
}

#[track_caller]
pub fn assumes(document: &Document, words: &str) {
    assert!(
        notes(document, NoteKind::Assumed).contains(words),
        "{words:?} in {:?}",
        document.notes()
    );
}

pub fn collides(document: &Document) -> bool {
    document.scene().unwrap().collides().unwrap()
}
