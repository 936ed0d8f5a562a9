//! Any file is read or refused, and what is read is a scene or is refused, with no panic.

use std::path::Path;

use crate::read::{self, ReadOptions};

/// Reads `file` as bodies and as a table of poses, from a copy in `folder`. The last byte, if it is
/// not ASCII, chooses the options and the file's name.
pub fn check(file: &[u8], folder: &Path) {
    let (choice, file) = match file.split_last() {
        Some((&last, rest)) if !last.is_ascii() => (usize::from(last), rest),
        _ => (0, file),
    };
    let path = folder.join(["input", "input.dxf", "input.json", "input.wkt"][choice % 4]);
    std::fs::write(&path, confined(file)).unwrap();
    let options = ReadOptions {
        open: choice & 4 != 0,
        snap: (choice & 8 != 0).then_some(0.5),
        ..ReadOptions::default()
    };
    if let Ok(model) = read::model(&path, &options) {
        assert!(!model.bodies.is_empty());
        if let Ok(scene) = model.scene(None) {
            assert_eq!(scene.bodies().len(), model.bodies.len());
        }
    }
    let arm = folder.join("arm.wkt");
    if !arm.exists() {
        std::fs::write(&arm, "LINESTRING (0 0, 1 0)").unwrap();
    }
    _ = read::poses(&path, &mut read::model(&arm, &options).unwrap());
}

/// A scene file can name other files. With no slash and no escape, they are in its own folder.
fn confined(file: &[u8]) -> Vec<u8> {
    let may_be_scene = file.contains(&b'{');
    let safe = |&byte: &u8| if may_be_scene && b"/\\".contains(&byte) { b'_' } else { byte };
    file.iter().map(safe).collect()
}
