//! Any file is read or refused, and what is read is a scene or is refused, with no panic.

use std::path::Path;

use gpci::{Document, PoseTable, ReadOptions};

/// Reads `file` as bodies and as a table of poses, from a copy in `folder`. The last byte, if it is
/// not ASCII, chooses the options and the file's name.
pub fn check(file: &[u8], folder: &Path) {
    let (choice, file) = match file.split_last() {
        Some((&last, rest)) if !last.is_ascii() => (usize::from(last), rest),
        _ => (0, file),
    };
    let path = folder.join(["input", "input.dxf", "input.json", "input.wkt"][choice % 4]);
    std::fs::write(&path, confined(file)).unwrap();
    let mut options = ReadOptions::default();
    options.open = choice & 4 != 0;
    options.snap = (choice & 8 != 0).then_some(0.5);
    options.silhouette = choice & 16 != 0;
    options.by_layer = choice & 32 != 0;
    if let Ok(document) = Document::read(&path, &options) {
        assert!(document.body_count() > 0);
        if let Ok(scene) = document.scene() {
            assert_eq!(scene.bodies().len(), document.body_count());
            let text = document.to_json().unwrap();
            let again = Document::read_from(text.as_bytes(), "", &ReadOptions::default()).unwrap();
            assert_eq!(again.to_json().unwrap(), text);
        }
    }
    let options = ReadOptions::default();
    let mut arm = Document::read_from(&b"LINESTRING (0 0, 1 0)"[..], "", &options).unwrap();
    _ = PoseTable::read(&path, &mut arm, &options);
}

/// A scene file can name other files. With no slash and no escape, they are in its own folder.
fn confined(file: &[u8]) -> Vec<u8> {
    let may_be_scene = file.contains(&b'{');
    let safe = |&byte: &u8| if may_be_scene && b"/\\".contains(&byte) { b'_' } else { byte };
    file.iter().map(safe).collect()
}
