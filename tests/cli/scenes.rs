//! The scene file.

use serde_json::{Value, json};

use crate::run::{Run, assert_near, file, gpci};

fn scene(bodies: Value) -> String {
    let shapes = json!({"rod": "LINESTRING (0 0, 4 0)", "pin": "POINT (0 0)"});
    json!({"angle_unit": "deg", "shapes": shapes, "bodies": bodies}).to_string()
}

fn check(bodies: Value) -> Run {
    gpci("check - --json", scene(bodies))
}

#[test]
fn poses_parents_mounts_and_margins_place_bodies() {
    let run = check(json!([
        {"shape": "rod", "parent": "base", "group": "arm", "mount": [4, 0, 45], "pose": [0, 0, 45]},
        {"name": "base", "shape": "rod", "group": "arm", "path": [[0, 0, 0, 90], [1, 9, 9, 0]]},
        {"shape": "pin", "pose": [-7, 4, 0], "margin": 0.5, "tag": u64::MAX},
    ]));
    assert_eq!(run.json()["names"], json!([null, "base", null]));
    assert_eq!(run.json()["tags"], json!([null, null, u64::MAX]));
    assert_near(run.gap(), 2.5, 1e-12);
}

#[test]
fn groups_fixed_bodies_filters_and_switches_choose_the_pairs() {
    for (mut first, mut second, status) in [
        (json!({"group": 1}), json!({"group": 1}), 0),
        (json!({"group": 1}), json!({"group": "1"}), 1),
        (json!({"fixed": true, "parent": 1}), json!({"fixed": true}), 0),
        (json!({"fixed": true}), json!({}), 1),
        (json!({"enabled": false}), json!({}), 0),
        (json!({"mask": 2}), json!({}), 0),
        (json!({"mask": 2}), json!({"category": 2.0}), 1),
    ] {
        (first["shape"], second["shape"]) = ("rod".into(), "rod".into());
        check(json!([first, second])).ends(status);
    }
}

#[test]
fn a_shape_may_be_any_file() {
    let inches = crate::drawings::dxf(
        "9 $INSUNITS 70 1",
        "",
        "0 CIRCLE 8 a 10 0 20 0 40 1 0 CIRCLE 10 0 20 0 40 9",
    );
    let geojson = json!({"type": "LineString", "coordinates": [[0, 0], [3, 0]]});
    file("shapes/disc.dxf", inches);
    file("shapes/part (2).csv", "x;y\n0;0\n1,5;0\n0;1");
    file("shapes/Polygon.wkt", "POINT (0 0) POINT (2 0)");
    file("shapes/line.json", geojson.to_string());
    for (shape, unit, reach) in [
        (json!({"file": "disc.dxf", "layer": "a"}), "mm", 25.4),
        (json!({"file": "disc.dxf", "layer": ["a"]}), "cm", 2.54),
        (json!("part (2).csv"), "mm", 1.5),
        (json!("Polygon.wkt"), "mm", 2.0),
        (json!("line.json"), "mm", 3.0),
        (geojson, "mm", 3.0),
    ] {
        let scene = json!({"length_unit": unit, "max_error": 1e-4, "shapes": {"a": shape, "b": "POINT (99 0)"},
            "bodies": [{"shape": "a"}, {"shape": "b"}]});
        let path = file("shapes/scene.json", scene.to_string());
        assert_near(gpci(&format!("check {path} --json"), "").gap(), 99.0 - reach, 1e-4);
    }
}

#[test]
fn a_faulty_scene_is_refused() {
    // Not a closure: Rust 1.95 gives two calls of one with equal arguments the same memory, even if it
    // changes them.
    fn body(mut keys: Value) -> String {
        keys["shape"] = "rod".into();
        scene(json!([{"name": "first", "shape": "pin"}, keys]))
    }
    let whole =
        |shapes: &str| format!(r#"{{"shapes": {{{shapes}}}, "bodies": [{{"shape": "a"}}]}}"#);
    let itself = file("itself.json", whole(r#""a": "itself.json""#));
    gpci(&format!("check {itself}"), "").refuses(&["cannot be a scene"]);
    let chain = (0..66).map(|parent| json!({"shape": "pin", "parent": parent}));
    let cases: [(String, &[&str]); 19] = [
        (body(json!({"marign": 1})), &["line 1", "body 1", "marign"]),
        (body(json!({"margin": -1})), &["body 1", "negative"]),
        (
            body(json!({"margin": 1})).replace("\"margin\":1", "\"margin\":1,\"margin\":0"),
            &["duplicate"],
        ),
        (body(json!({"pose": [1, 2]})), &["[x, y, angle]"]),
        (body(json!({"pose": [0, 0, 0], "path": [[0, 0, 0, 0]]})), &["not both"]),
        (body(json!({"path": [[1, 0, 0, 0], [1, 1, 0, 0]]})), &["do not increase at row 1"]),
        (body(json!({"path": [[0, 0, 0, 0]], "fixed": true})), &["fixed"]),
        (body(json!({"parent": "first", "fixed": true})), &["fixed"]),
        (body(json!({"parent": "frist"})), &["\"frist\""]),
        (body(json!({"parent": 1})), &["body 1", "loop"]),
        (body(json!({"name": "first"})), &["two bodies"]),
        (body(json!({})).replace("angle_unit", "angel_unit"), &["angel_unit"]),
        (body(json!({})).replacen('{', "{\"version\":2,", 1), &["version 2"]),
        (scene(json!([])), &["no bodies"]),
        (scene([json!({"shape": "pin"})].into_iter().chain(chain).collect()), &["64"]),
        (whole(r#""b": "POINT (0 0)""#), &["no shape is called \"a\""]),
        (whole(r#""a": "POINT (0 0)", "a": "POINT (1 1)""#), &["two shapes"]),
        (whole(r#""a": "POINT (0 zero)""#), &["shape \"a\"", "character 8", "\"zero\""]),
        (whole(r#""a": "lost.dxf""#), &["shape \"a\"", "lost.dxf"]),
    ];
    for (text, words) in cases {
        gpci("check -", text).refuses(words);
    }
}

/// The message for an unknown key lists the known ones.
#[test]
fn the_schema_has_the_keys_that_are_read() {
    let schema: Value = serde_json::from_str(include_str!("../../docs/scene.schema.json")).unwrap();
    for (text, object) in [
        (r#"{"?": 0}"#, &schema),
        (r#"{"shapes": {}, "bodies": [{"?": 0}]}"#, &schema["$defs"]["body"]),
        (r#"{"shapes": {"a": {"?": 0}}, "bodies": []}"#, &schema["$defs"]["shape"]["oneOf"][1]),
    ] {
        let message = gpci("check -", text).ends(2).err;
        let mut read: Vec<&str> = message.split('`').skip(3).step_by(2).collect();
        read.sort_unstable();
        let mut described: Vec<&String> =
            object["properties"].as_object().unwrap().keys().collect();
        described.sort_unstable();
        assert_eq!(read, described);
    }
}

#[test]
fn the_examples_say_what_their_descriptions_do() {
    for (line, status) in [
        ("check examples/miradas.wkt", 1),
        ("check examples/miradas.json", 0),
        ("check examples/desi.json", 0),
        ("check examples/sdss.json", 0),
        ("move examples/desi.json", 1),
        ("move examples/sdss.json", 0),
    ] {
        gpci(line, "").ends(status);
    }
}
