//! The same two polygons in every form that a file may take, and the forms that are refused.

use serde_json::{Value, json};

use crate::common::random::Random;
use crate::run::{file, gpci};

const WKT: &str = "POLYGON ((0 0, 4.5 0, 4.5 3, 0 0))\nPOLYGON ((2 -1, 3.25 -1, 3 5, 2 -1))\n";
const TABLE: &str = "polygon,x,y\na,0,0\na,4.5,0\na,4.5,3\nb,2,-1\nb,3.25,-1\nb,3,5\n";
const FIRST: &str = r#"{"type":"Polygon","coordinates":[[[0,0],[4.5,0],[4.5,3],[0,0]]]}"#;
const SECOND: &str = r#"{"type":"Polygon","coordinates":[[[2,-1],[3.25,-1],[3,5],[2,-1]]]}"#;

fn features() -> String {
    let feature = |name, geometry| {
        format!(r#"{{"type":"Feature","properties":{{"name":"{name}"}},"geometry":{geometry}}}"#)
    };
    let (first, second) = (feature("é", FIRST), feature("b", SECOND));
    format!("{{\"type\":\"FeatureCollection\",\n\"features\":[\n{first},\n{second}]}}\n")
}

#[track_caller]
fn records(input: impl AsRef<[u8]>) -> Value {
    gpci("intersect - --json", input).ends(0).json()["intersections"].take()
}

#[track_caller]
fn assert_all_same(forms: impl IntoIterator<Item = impl AsRef<[u8]>>) {
    let clean = records(WKT);
    assert_eq!(clean.as_array().unwrap().len(), 4);
    for form in forms {
        assert_eq!(records(&form), clean, "{}", String::from_utf8_lossy(form.as_ref()));
    }
}

#[test]
fn encodings_line_ends_and_letter_case_change_nothing() {
    for text in [format!("# é\n{WKT}"), TABLE.replace("a,", "é,"), features()] {
        let marked = format!("\u{FEFF}{text}");
        let utf16 =
            |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        let forms: [Vec<u8>; 12] = [
            marked.clone().into(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
            utf16(&text, u16::to_be_bytes),
            marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
            text.chars().map(|c| c as u8).collect(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.replace('\n', " \n\n").into(),
            text.to_uppercase().into(),
            text.to_lowercase().into(),
        ];
        assert_all_same(forms);
    }
    let windows: Vec<u8> = features().chars().map(|c| c as u8).collect();
    assert_eq!(gpci("check - --json", windows).json()["names"], json!(["é", "b"]));
}

#[test]
fn wkt_may_be_wrapped_prefixed_and_have_heights() {
    let heights = |z: &str| WKT.replace(',', &format!(" {z},")).replace("))", &format!(" {z}))"));
    assert_all_same([
        WKT.replace(' ', "\n"),
        WKT.replace('\n', ""),
        WKT.replace('\n', ";\n"),
        WKT.replace(", ", ", # a corner, (or two)\n\t"),
        WKT.replace(' ', "\u{A0}").replace('-', "−"),
        WKT.replace("POLYGON", "SRID=4326;POLYGON"),
        WKT.replace("POLYGON", "GEOMETRYCOLLECTION (POLYGON").replace('\n', ", POINT EMPTY)\n"),
        format!("Arms (2 of them)\n-- a comment\n/* and\nanother */{WKT}"),
        format!("WKT\n\"{}\"", WKT.trim().replace('\n', "\"\n\"")),
        format!("WKT,name\n\"{}\",b", WKT.trim().replace('\n', "\",a\n\"")),
        heights("7"),
        heights("7").replace("POLYGON", "POLYGON Z"),
        heights("7").replace("POLYGON", "POLYGONM"),
        heights("7 8").replace("POLYGON", "polygon zm"),
    ]);
}

#[test]
fn geojson_may_be_a_collection_a_list_or_a_sequence() {
    assert_all_same([
        format!("[{FIRST}, {SECOND},]"),
        format!("{FIRST}\n{SECOND}\n"),
        format!("\x1E{FIRST}\n\x1E{SECOND}\n"),
        format!("// two polygons\n{}", features().replace(":[[[", ": /* \" */ [[[")),
        features().replace("0],", "0,9],"),
        features().replace("]}\n", r#",{"type":"Feature","geometry":null}],"crs":{}}"#),
    ]);
}

#[test]
fn tables_may_be_saved_in_many_ways() {
    let by_row = |change: fn(Vec<&str>) -> String| -> String {
        TABLE.lines().map(|line| change(line.split(',').collect()) + "\n").collect()
    };
    assert_all_same([
        TABLE.replace(',', ";").replace('.', ","),
        TABLE.replace(',', "\t").replace('.', ","),
        TABLE.replace(',', "\t\t"),
        TABLE.replace(',', "   "),
        TABLE.replace(',', " , "),
        TABLE.replace('\n', ",,\n,,,,\n"),
        TABLE.replace("\nb,2", "\n# the 2\" arm, b\n// next\nb,2"),
        TABLE.replace("a,4", ",4"),
        TABLE.replace("b,2", "polygon,x,y\nb,2"),
        TABLE.replace("polygon,x,y", "Polygon ID,X (mm),y_mm"),
        TABLE.replace("polygon,x,y", "polygon,x,y\n,mm,mm"),
        format!("Outlines in x and y, 2 arms\n\n{TABLE}"),
        format!("Run 12 2026\n{TABLE}"),
        format!("```csv\n{TABLE}```\n"),
        format!("sep=;\n{}", TABLE.replace(',', ";")),
        format!("# {TABLE}"),
        by_row(|cells| [cells[2], cells[0], "note", cells[1]].join(",")),
        by_row(|cells| format!("\"{}\"", cells.join("\",\"").replace('.', ","))),
    ]);
}

#[test]
fn a_table_may_hold_one_outline_holes_arcs_and_inches() {
    let outline = |table: &str| gpci("offset - --distance=0 --arcs", table).ends(0).out;
    let triangle = outline("POLYGON ((0 0, 25.4 0, 0 25.4))");
    for table in ["x,y\n0,0\n25.4,0\n0,25.4", "0 0\n25.4 0\n0 25.4", "x [in];y [in]\n0;0\n1;0\n0;1"]
    {
        assert_eq!(outline(table), triangle);
    }
    assert_eq!(
        outline("ring,x,y,bulge\n0,-5,0,1\n0,5,0,1\n1,0,0,\n1,0,1,\n1,1,0,"),
        outline("CURVEPOLYGON (CIRCULARSTRING (-5 0, 5 0, -5 0), (0 0, 0 1, 1 0))")
    );
}

#[test]
fn the_content_tells_the_format_whatever_the_name() {
    for (name, text) in [("a.txt", WKT), ("b.wkt", TABLE), ("c.csv", WKT), ("d", &features())] {
        let run = gpci(&format!("intersect {} --json", file(name, text)), "");
        assert_eq!(run.json()["intersections"], records(WKT));
    }
}

#[test]
fn numbers_are_read_and_written_to_the_bit() {
    let mut random = Random(7);
    let xs: Vec<f64> =
        (1..=300).map(|i| random.between(1.0, 1.1) * 1.4_f64.powi(i - 150)).collect();
    let corners = |x: &f64| [[*x, -1.0], [*x, 1.0], [x * 1.1, 0.0]];
    let mut wkt = String::new();
    let (mut geojson, mut table) = (String::new(), String::from("polygon,x,y\n"));
    for (body, ring) in xs.iter().flat_map(|x| [corners(x), corners(x)]).enumerate() {
        wkt += &format!("POLYGON (({}))\n", ring.map(|[x, y]| format!("{x:e} {y}")).join(","));
        geojson += &format!("{{\"type\":\"Polygon\",\"coordinates\":[{ring:?}]}}\n");
        table += &ring.map(|[x, y]| format!("{body},{x:.40e},{y}\n")).concat();
    }
    for text in [wkt, geojson, table] {
        let all = records(text);
        let overlaps = all.as_array().unwrap().iter().filter(|r| r["type"] == "v_overlap");
        let firsts = overlaps.filter(|record| record["a"]["edge"] == 0);
        assert_eq!(firsts.map(|r| r["point"][0].as_f64().unwrap()).collect::<Vec<_>>(), xs);
    }
}

#[test]
fn a_fault_is_refused_with_its_place_and_cause() {
    let cases: [(&str, &[&str]); 36] = [
        ("", &["standard input", "no bodies"]),
        ("# nothing\n", &["no bodies"]),
        ("PK\x03\x04", &["save it as CSV"]),
        ("hello", &["line 1", "\"hello\""]),
        ("POINT (0 0)\nPOLYGON ((0 0, 1 0,\n 1 x))", &["line 3, column 2", "body 1", "\"x\""]),
        ("POINT (0 0) oops", &["column 13", "\"oops\""]),
        ("POLYGN ((0 0, 1 0, 1 1))\nPOINT (0 0)", &["POLYGN"]),
        ("POINT (0 0)\n/* POINT (1 1)", &["line 2"]),
        ("POINT (0 0)\0POINT (1 1)", &["zero byte"]),
        ("POLYGON ((0 0, 1 0, 1 1)", &["the text ends"]),
        ("POLYGON ((0 0, 1 0 1 1, 0 1))", &["\"1 0 1 1\" has 4 numbers, not 2"]),
        ("POLYGON ((0 0, 1 0))", &["at least 3"]),
        ("POLYGON (EMPTY, (0 0, 1 0, 1 1))", &["no outer ring"]),
        ("POINT (NaN 0)", &["\"NaN\""]),
        ("POINT (1e999 0)", &["infinite"]),
        ("POINT (2e30 0)", &["limit of 1e30"]),
        ("COMPOUNDCURVE ((0 0, 1 0), CIRCULARSTRING (2 0, 3 1, 4 0))", &["gap after (1, 0)"]),
        (r#"{"type":"FeatureCollection","features":[]}"#, &["no bodies"]),
        (r#"{"type":"Feature","geometri":{}}"#, &["\"geometry\" is missing"]),
        (r#"{"type":"Feature","geometry":null,"geometry":null}"#, &["duplicate"]),
        ("[\n{\"type\":\"LineString\",\"coordinates\":[[0,0],[1]]}]", &["line 2", "vertex 1"]),
        ("x,y\n0,0\n\n1,\n1,1", &["line 4", "column \"y\"", "empty"]),
        ("x,y\n0,0\n1,5,0\n1,1", &["line 3", "decimal commas"]),
        ("x;y\n0.5;0\n1,5;0\n1;1", &["line 3", "ambiguous"]),
        ("x\ty\n0\t0\n1,500\t0\n1\t1", &["\"1,500\" is ambiguous"]),
        ("1,0,0\n1,1,0\n1,1,1", &["no header", "ambiguous"]),
        ("0,o\n1,0\n1,1\n0,1", &["line 1", "a title or a row"]),
        ("x,y\n#DIV/0!,0\n1,0\n1,1\n0,1", &["line 2", "#DIV/0!"]),
        ("polygon,x,y\n#1,0,0\n#1,1,0\n#1,1,1", &["line 2", "a name or start a comment"]),
        ("polygon,x,y\n\"a,0,0\na,1,0\na,1,1", &["line 2", "quotation mark"]),
        (r#"{"type":"Point","coordinates":[NaN,0]}"#, &["NaN"]),
        (
            "polygon,part,x,y\na,1,0,0\na,1,1,0\na,1,1,1\na,2,5,0\na,2,6,0\na,2,6,1",
            &["\"part\" is ambiguous"],
        ),
        ("x,y,x\n0,0,0", &["two columns"]),
        ("polygon,x,y\na,0,0\na,1,0\na,1,1\nb,0,0\nb,1,0\nb,1,1\na,0,1", &["line 8", "ambiguous"]),
        ("teil,x,y\n1,0,0\n1,1,0\n1,1,1\n2,0,0\n2,1,0\n2,1,1", &["\"teil\" is ambiguous"]),
        ("configuration,arm,x,y,angle\n0,0,0,0,0", &["--poses"]),
    ];
    for (input, words) in cases {
        gpci("check -", input).refuses(words);
    }
    gpci("check no-such-file.wkt", "").refuses(&["no-such-file.wkt"]);
    gpci("check - --layer a", WKT).refuses(&["only DXF has layers"]);
}
