//! Writing a scene file, and single shapes.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};

use gpci::{Document, Movement, Outline, Pose, Scene, Shape, Waypoint};

use crate::common::shared;
use crate::reading::{options, read, says};
use crate::round_trip::bits;

fn folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

#[test]
fn a_reader_never_finds_half_a_file() {
    let folder = folder("replaced");
    let (path, link) = (folder.join("scene.json"), folder.join("link.json"));
    let documents =
        ["0 0,", "1 1,"].map(|vertex| read(format!("LINESTRING ({}2 2)", vertex.repeat(3000)), ""));
    let texts = documents.each_ref().map(|document| document.to_json().unwrap());
    symlink("scene.json", &link).unwrap();
    documents[0].write(&link).unwrap();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    std::thread::scope(|scope| {
        let writers = documents
            .each_ref()
            .map(|one| scope.spawn(|| (0..10).for_each(|_| one.write(&link).unwrap())));
        while !writers.iter().all(|writer| writer.is_finished()) {
            assert!(texts.contains(&fs::read_to_string(&path).unwrap()));
        }
    });
    assert!(link.is_symlink() && folder.read_dir().unwrap().count() == 2);
    assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o640);

    let empty = Document::from_scene(&Scene::new(0.0).unwrap(), &Movement::new()).unwrap();
    says(&empty.write(&path).unwrap_err(), &["scene.json", "no bodies"]);
    assert!(texts.contains(&fs::read_to_string(&path).unwrap()));
}

#[test]
fn a_movement_that_does_not_fit_its_scene_changes_nothing() {
    let mut document = read("POINT (0 0)", "");
    let (before, mut scene) = (bits(&document), document.scene().unwrap());
    scene.set_fixed(0, true).unwrap();
    for (body, words) in [(0, "fixed"), (1, "no body 1")] {
        let mut movement = Movement::new();
        movement.set_path(body, &[Waypoint::new(0.0, Pose::default())]).unwrap();
        says(&document.set_scene(&scene, &movement).unwrap_err(), &[words]);
        assert_eq!(bits(&document), before);
    }
}

#[test]
fn every_kind_of_outline_is_written_as_the_wkt_that_it_was() {
    for text in [
        "POLYGON EMPTY",
        "POINT (0.1 -2)",
        "MULTIPOINT ((0 0), (1 1))",
        "LINESTRING (0 0, 1 0, 1 0)",
        "MULTILINESTRING ((0 0, 1 0), (2 2, 2 2))",
        "MULTIPOLYGON (((0 0, 9 0, 0 9, 0 0), (1 1, 2 1, 1 2, 1 1)), ((20 0, 21 0, 20 1, 20 0)))",
        "COMPOUNDCURVE ((0 0, 2 0), CIRCULARSTRING (2 0, 3 1, 2 2))",
        "GEOMETRYCOLLECTION (POINT (5 5), LINESTRING (0 0, 1 0), CURVEPOLYGON (CIRCULARSTRING (1 0, 0 1, -1 0, 0 -1, 1 0)))",
    ] {
        assert_eq!(Outline::from_wkt(text).unwrap().to_wkt().unwrap(), text);
    }
    let disc = Shape::from_wkt("CURVEPOLYGON (CIRCULARSTRING (1 0, -1 0, 1 0))").unwrap();
    assert!(disc.vertices().iter().all(|vertex| (1.0..1.0 + 2e-5).contains(&vertex.length())));
}

#[test]
#[ignore = "reads ../shared"]
fn the_reference_files_read_back_to_the_same_bits() {
    let mut count = 0;
    for name in [
        "data/desi",
        "data/dxf",
        "data/maps",
        "data/miradas",
        "data/sdss",
        "instruments",
        "released",
    ] {
        for path in shared(name).read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            let Ok(document) = Document::read(&path, &options("")) else { continue };
            assert!(
                bits(&read(document.to_json().unwrap(), "strict")) == bits(&document),
                "{path:?}"
            );
            count += 1;
        }
    }
    assert!(count >= 28, "{count}");
}
