//! Tables of poses.

use serde_json::json;

use crate::run::{Run, file, gpci};

const HEADER: &str = "configuration,body,x,y,angle\n";

/// Runs `command` on two rods and a post, with `table` on standard input.
pub fn with_table(command: &str, table: &str) -> Run {
    let scene = json!({"shapes": {"rod": "LINESTRING (0 0, 4 0)"}, "bodies": [
        {"name": "=left", "shape": "rod"},
        {"name": "right", "shape": "rod", "pose": [0, 9, 0]},
        {"name": "post", "shape": "rod", "pose": [0, -2, 0], "fixed": true},
    ]});
    let name = format!("rods-{:?}.json", std::thread::current().id());
    gpci(&format!("{command} {} --poses -", file(&name, scene.to_string())), table)
}

#[test]
fn check_writes_a_row_for_each_configuration_and_no_formula() {
    let table = format!("{HEADER}@a,=left,0,0,0\n@a,1,0,0.5,0\nb;+c,1,2,0,0\nb;+c,=left,0,0,0\n");
    let run = with_table("check", &table).ends(1);
    let rows = [
        "configuration,result,collisions,gap,a,b",
        "'@a,clear,0,0.5,'=left,right",
        "b;'+c,collision,1,,'=left,right",
    ];
    assert_eq!(run.out.lines().collect::<Vec<_>>(), rows);
    assert_eq!(run.err, "", "no progress bar without a terminal");
    let rows = with_table("check --json", &table).json()["configurations"].take();
    assert_eq!(rows[0]["clearance"]["gap"], 0.5);
    assert_eq!(
        rows[1],
        json!({"configuration": "b;+c", "collisions": [{"a": 0, "b": 1}], "clearance": null})
    );
}

#[test]
fn the_header_may_give_degrees() {
    with_table("check", "body,x,y,angle\nright,1,3,-1.57").ends(1);
    with_table("check", "body,x,y,angle\nright,1,3,-6.3").ends(0);
    with_table("check", "body;x;y;angle (°)\nright;1;3;-56,5").ends(1);
    with_table("check", "body;x;y;angle\nright;1;3;-56,5").ends(0);
}

#[test]
fn one_outline_serves_every_body_of_the_table() {
    let rows = |line: &str| {
        gpci(&format!("check {line} --poses examples/miradas-poses.csv"), "").ends(1).out
    };
    let copies = rows("examples/miradas-arm.wkt --threads 1");
    assert_eq!(copies.matches(",clear,").count(), 3);
    assert_eq!(copies, rows("examples/miradas.json --threads 3").replace("arm ", ""));
}

#[test]
fn a_faulty_table_is_refused() {
    let cases: [(&str, &[&str]); 6] = [
        ("", &["no poses"]),
        ("a,rigth,0,0,0", &["\"rigth\""]),
        ("a,3,0,0,0", &["from 0 to 2"]),
        ("a,1,0,0,0\na,1,5,5,0", &["line 3", "two poses"]),
        ("a,0,0,0,0\na,1,5,5,0\nb,0,0,0,0", &["configuration \"b\"", "no pose for right"]),
        ("a,1,0,0,nan", &["line 2", "\"angle\""]),
    ];
    for (rows, words) in cases {
        with_table("check", &format!("{HEADER}{rows}")).refuses(words);
    }
    with_table("check", "body,x,y\n0,0,0").refuses(&["no column \"angle\""]);
    with_table("check", "body,time,x,y,angle\n0,0,0,0,0").refuses(&["gpci move"]);
}
