//! What holds for every format.

use gpci::{Document, FileErrorKind, Movement, NoteKind, Outline, Point, Shape};

use crate::reading::{assumes, collides, notes, options, read, refuses, says, try_read, wkt};

/// A polygon as WKT, GeoJSON, a table and a scene's shape, each beside a speck at `probe`.
fn in_each_format(rings: &[&[[f64; 2]]], [x, y]: [f64; 2]) -> [String; 4] {
    let ring =
        |ring: &&[[f64; 2]]| Vec::from_iter(ring.iter().map(|[x, y]| format!("{x} {y}"))).join(",");
    let polygon = format!("POLYGON (({}))", Vec::from_iter(rings.iter().map(ring)).join("),("));
    let rows = rings
        .iter()
        .enumerate()
        .flat_map(|(at, ring)| ring.iter().map(move |[x, y]| format!("a,{at},{x},{y}\n")));
    [
        format!("{polygon} POINT ({x} {y})"),
        format!(
            r#"[{{"type":"Polygon","coordinates":{rings:?}}},{{"type":"Point","coordinates":[{x},{y}]}}]"#
        ),
        format!(
            "name,ring,x,y\n{}{}",
            rows.collect::<String>(),
            format!("b,0,{x},{y}\n").repeat(3)
        ),
        format!(
            r#"{{"shapes":{{"a":"{polygon}","b":"POINT ({x} {y})"}},"bodies":[{{"shape":"a"}},{{"shape":"b"}}]}}"#
        ),
    ]
}

fn square(low: f64, high: f64) -> [[f64; 2]; 4] {
    [[low, low], [high, low], [high, high], [low, high]]
}

#[test]
fn a_hole_that_is_not_inside_is_solid_with_a_note() {
    let [plate, hole] = [square(0.0, 10.0), square(2.0, 8.0)];
    let cup =
        [[0.0, 0.0], [10.0, 0.0], [10.0, 10.0], [7.0, 10.0], [5.0, 3.0], [3.0, 10.0], [0.0, 10.0]];
    let strays: [(&[&[[f64; 2]]], _); 6] = [
        (&[&plate, &square(20.0, 30.0), &hole], [25.0, 25.0]),
        (&[&plate, &square(5.0, 15.0)], [12.0, 12.0]),
        (&[&hole, &plate], [1.0, 1.0]),
        (&[&plate, &plate], [5.0, 5.0]),
        (&[&plate, &hole, &square(4.0, 6.0)], [5.0, 5.0]),
        (&[&cup, &square(1.0, 9.0)], [5.0, 8.0]),
    ];
    for (rings, probe) in strays {
        for file in in_each_format(rings, probe) {
            let document = read(&file, "");
            assert!(collides(&document), "{file}");
            assumes(&document, "read as solid: 1");
            assert_eq!(try_read(file, "strict").unwrap_err().kind(), FileErrorKind::Assumption);
        }
    }
    assert!(!collides(&read(&in_each_format(strays[0].0, [5.0, 5.0])[0], "")));
    let holes: [&[&[[f64; 2]]]; 4] = [
        &[&plate, &square(0.0, 8.0)],
        &[&plate, &square(-1e-9, 8.0)],
        &[&plate, &hole, &hole],
        &[&plate, &square(1.0, 6.0), &square(4.0, 9.0)],
    ];
    for file in holes.iter().flat_map(|rings| in_each_format(rings, [5.0, 5.0])) {
        assert!(!collides(&read(&file, "strict")), "{file}");
    }
    let round = |hole| {
        format!(
            "CURVEPOLYGON (CIRCULARSTRING (5 0, -5 0, 5 0), CIRCULARSTRING ({hole} 0, 1 0, {hole} 0))"
        )
    };
    assert!(read(round(5.0), "").notes().is_empty() && Outline::from_wkt(&round(5.0)).is_ok());
    assumes(&read(round(5.1), ""), "read as solid");
    says(&Shape::from_wkt(&round(5.1)).unwrap_err(), &["ring 1", "not inside"]);
}

#[test]
fn a_fault_counts_only_where_it_is_used() {
    let feature = |property: &str, position: &str| {
        format!(
            r#"{{"type":"Feature","properties":{{"a":{property},"name":"b"}},"geometry":{{"type":"Point","coordinates":[{position}]}}}}"#
        )
    };
    for fault in ["NaN", "-Infinity", "inf", "None", "null", "1e999", "\"C:\\users\"", "\"\t\""] {
        let document = read(feature(fault, &format!("1e0,2,{fault}")), "strict");
        assert_eq!((wkt(&document), document.name(0)), (vec!["POINT (1 2)".into()], Some("b")));
        refuses(feature("0", &format!("1,{fault}")), "", &["not a number"]);
    }
    for height in ["Z (1 2 nan)", "ZM (1 2 NULL -Inf)", "(1 2 1e999)"] {
        assert_eq!(wkt(&read(format!("POINT {height}"), "strict")), ["POINT (1 2)"]);
    }
    assert_eq!(read("x,y,z\n0,0,NaN\n1,0,\n0,1,#N/A", "strict").body_count(), 1);
    refuses(r#"{"tolerance": NaN, "shapes": {}, "bodies": []}"#, "", &["line 1, column 15", "NaN"]);
}

#[test]
fn other_formats_are_recognised() {
    let point = b"\x01\x01\0\0\0\0\0\0\0\0\0\xF0\x3F\0\0\0\0\0\0\0\x40";
    let hex = "0101000000000000000000F03F0000000000000040";
    let files: [(&[u8], &[&str]); 7] = [
        (b"SIMPLE  =                    T / conforms", &["FITS", "ECSV"]),
        (point, &["WKB", "WKT"]),
        (hex.as_bytes(), &["WKB", "WKT"]),
        (b"PK\x03\x04\x14\0", &["xlsx", "CSV"]),
        (b"\xEF\xBB\xBF<?xml version=\"1.0\"?>\n<svg>\n0 0\n1 0\n1 1", &["SVG", "DXF"]),
        (b"ISO-10303-21;\nHEADER;", &["STEP", "DXF"]),
        (b"solid a\nfacet normal 0 0 1", &["STL", "DXF"]),
    ];
    files.iter().for_each(|(file, words)| refuses(file, "", words));
    refuses(format!("name,geom\na,{hex}"), "", &["line 2", "WKB"]);
}

#[test]
fn the_encoding_and_the_unit_of_a_file_can_be_named() {
    let table = b"name,x,y\n\xE0,0,0\n\xE0,1,0\n\xE0,0,1";
    assumes(&read(table, ""), "--encoding");
    for name in ["windows-1251", "CP1251", "ANSI_1251", "1251"] {
        assert_eq!(read(table, &format!("encoding={name}; strict")).name(0), Some("а"));
    }
    refuses(table, "encoding=utf-8", &["not in the encoding"]);
    refuses(table, "encoding=morse", &["\"morse\" is not an encoding"]);

    for file in in_each_format(&[&square(0.0, 1.0)], [3.0, 0.0]).iter().take(3) {
        let document = read(file, "file-unit=in; unit=cm; strict");
        assert_eq!(
            document.scene().unwrap().clearance().unwrap().map(|gap| (gap.gap * 1e9).round()),
            Some(5.08e9)
        );
        assert!(notes(&document, NoteKind::Converted).contains("inches"));
    }
    assumes(&read("# in inches\nPOINT (0 0)", ""), "--file-unit");
    assumes(&read("LINESTRING (0 0, 1 0, 1 1, 0 0)", "silhouette"), "only a drawing");
    let scene = |keys| {
        format!(
            r#"{{{keys} "shapes": {{"a": "POINT (0 0)"}}, "bodies": [{{"shape": "a", "pose": [0, 0, 90]}}]}}"#
        )
    };
    assumes(&read(scene(""), ""), "\"angle_unit\"");
    assumes(&read(scene(""), "file-unit=in"), "\"length_unit\"");
    assumes(&read(scene(r#""length_unit": "m","#), "unit=mm"), "its own unit");
    read(scene(r#""angle_unit": "rad","#), "strict");
}

#[test]
fn a_scene_gives_options_to_its_files_and_a_fault_names_the_file_that_has_it() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("options");
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("a.csv"), b"\xE0,u,v\n1,0,0\n2,1,0\n3,x,5\n2,0,1").unwrap();
    let scene = |rows: &str| {
        let keys = r#""file_unit": "cm", "encoding": "cp1251", "columns": {"x": "u", "y": "v"}"#;
        let text = format!(
            r#"{{"shapes": {{"s": {{"file": "a.csv", {keys}, "rows": {{{rows}}}}}}}, "bodies": [{{"shape": "s"}}]}}"#
        );
        Document::read_from(text.as_bytes(), folder.join("scene.json"), &options("strict"))
    };
    let document = scene(r#""а": [1, "2"]"#).unwrap();
    assert_eq!(wkt(&document), ["POLYGON ((0 0, 10 0, 0 10, 0 0))"]);
    assert!(document.notes()[0].file.ends_with("a.csv"));
    let error = scene("").unwrap_err();
    assert_eq!(
        (error.file(), error.place()),
        (Some(&*folder.join("a.csv")), "line 4: column \"u\"")
    );
    assert_eq!(
        (error.kind(), error.cause()),
        (FileErrorKind::Invalid, "\"x\" is not a finite number")
    );
    says(&error, &["scene.json: line 1, column 18: shape \"s\": ", "a.csv: line 4"]);

    let missing = Document::read(folder.join("none"), &options("")).unwrap_err();
    assert_eq!((missing.kind(), missing.os_error()), (FileErrorKind::Io, Some(2)));
    assert_eq!(try_read("POINT (2e30 0)", "").unwrap_err().kind(), FileErrorKind::Limit);
}

#[test]
fn a_strict_check_needs_a_pair_to_test() {
    let two = |keys| {
        format!(
            r#"{{"shapes": {{"a": "POINT (0 0)"}}, "bodies": [{{"shape": "a", {keys}}}, {{"shape": "a", {keys}}}]}}"#
        )
    };
    let files =
        [r#""group": 1"#, r#""fixed": true"#, r#""enabled": false"#, r#""mask": 2"#].map(two);
    for file in files.iter().map(String::as_str).chain(["POINT (0 0)", "POINT (0 0) POINT EMPTY"]) {
        assert!(!collides(&read(file, "")));
        let mut scene = read(file, "strict").scene().unwrap().clone();
        assert!(scene.collides().unwrap_err().to_string().contains("no pair"));
        assert!(scene.clearance().is_err() && scene.first_contact(&Movement::new()).is_err());
        for x in [5.0, 6.0] {
            scene.add_body(&Shape::point(Point::new(x, 0.0)).unwrap()).unwrap();
        }
        assert_eq!(scene.collides(), Ok(false));
    }
}
