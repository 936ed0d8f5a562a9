//! Files that were once misread or refused.

use gpci::NoteKind;

use crate::reading::{assumes, collides, notes, read, refuses, try_poses, wkt};

const ARM: &str = "POLYGON ((0 -1,6 -1,6 1,0 1,0 -1))";

const DEGREES_ECSV: &str = "\
# %ECSV 1.0
# ---
# datatype:
# - {name: body, datatype: string}
# - {name: x, unit: mm, datatype: float64}
# - {name: y, unit: mm, datatype: float64}
# - {name: angle, unit: deg, datatype: float64}
# meta: !!omap
# - __serialized_columns__:
#     angle:
#       __class__: astropy.units.quantity.Quantity
#       unit: !astropy.units.Unit {unit: deg}
#       value: !astropy.table.SerializedColumn {name: angle}
# schema: astropy-2.0
body x y angle
a 0.0 0.0 0.0
b 3.0 4.0 270.0
";

/// Whether two arms collide at these poses, and what was assumed.
fn posed(table: &str) -> (bool, String) {
    let mut document = read(ARM, "");
    let poses = try_poses(&mut document, table, "").unwrap().poses(0).unwrap();
    let mut scene = document.scene().unwrap();
    scene.set_poses(0, &poses).unwrap();
    (scene.collides().unwrap(), notes(&document, NoteKind::Assumed))
}

#[test]
fn degrees_in_ecsv_are_degrees_and_bare_ones_get_a_note() {
    assert_eq!(posed(DEGREES_ECSV), (true, String::new()));
    let (collides, assumed) = posed("body,x,y,angle\na,0,0,0\nb,3,4,270\n");
    assert!(!collides && assumed.contains("270 looks like degrees"), "{assumed}");
}

#[test]
fn a_header_is_not_dropped_as_a_title() {
    let inches = read("X_FP (in),Y_FP (in)\n0,0\n4,0\n4,1\n0,1\n", "strict");
    assert_eq!(wkt(&inches), ["POLYGON ((0 0, 101.6 0, 101.6 25.4, 0 25.4, 0 0))"]);
    let wrapped = read("polygon,\"x\n(in)\",\"y\n(in)\"\na,0,0\na,4,0\na,4,1\n", "strict");
    assert_eq!(wkt(&wrapped), ["POLYGON ((0 0, 101.6 0, 101.6 25.4, 0 0))"]);
    let spaced = "serial  row  seat  kind  x  y\n1  1  1  pin  0  0\n2  1  2  pin  4  0\n3  1  3  pin  4  3\n";
    assert_eq!(wkt(&read(spaced, "strict")), ["POLYGON ((0 0, 4 0, 4 3, 0 0))"]);
    refuses("r,theta\n10,0\n10,120\n10,240\n", "", &["no column \"x\"", "--column"]);
}

#[test]
fn two_polygons_are_never_one() {
    let geopandas = ",x,y\n0,10.0,0.0\n0,10.0,4.0\n0,0.0,4.0\n0,0.0,0.0\n0,10.0,0.0\n\
                     1,14.0,2.0\n1,14.0,9.0\n1,8.0,9.0\n1,8.0,2.0\n1,14.0,2.0\n";
    let blank_line = "0 0\n10 0\n10 4\n0 4\n0 0\n\n8 2\n14 2\n14 9\n8 9\n8 2\n";
    for table in [geopandas, blank_line] {
        let document = read(table, "strict");
        assert!(document.body_count() == 2 && collides(&document));
    }
    let two_headers = "x,y\n0,0\n10,0\n10,4\n0,4\nx,y\n8,2\n14,2\n14,9\n8,9\n";
    refuses(two_headers, "", &["header comes again"]);
}

#[test]
fn a_hole_outside_its_outline_is_solid() {
    let document =
        read("POLYGON ((0 0,4 0,4 4,0 4,0 0),(10 0,20 0,20 10,10 10,10 0))\nPOINT (15 5)", "");
    assert!(collides(&document));
    assumes(&document, "read as solid: 1, the first from (10, 0)");
}

#[test]
fn what_is_faulty_or_empty_but_not_used_is_read() {
    let property = r#"{"type":"Feature","properties":{"name":"arm","mass":NaN},"geometry":{"type":"Point","coordinates":[0,0]}}"#;
    assert_eq!(read(property, "strict").name(0), Some("arm"));
    assert_eq!(wkt(&read("POINT Z (1 2 NaN)", "strict")), ["POINT (1 2)"]);
    assert_eq!(wkt(&read(r#"{"type":"Point","coordinates":[]}"#, "strict")), ["POLYGON EMPTY"]);
}

#[test]
fn shift_jis_is_read_by_name_and_otherwise_blamed() {
    let file = b"{\"type\":\"Feature\",\"properties\":{\"name\":\"\x95\x5C\"},\"geometry\":{\"type\":\"Point\",\"coordinates\":[0,0]}}";
    refuses(file, "", &["encoding may be the cause", "--encoding"]);
    assert_eq!(read(file, "encoding=shift_jis; strict").name(0), Some("表"));
}
