//! What the commands write, and how they end.

use std::process::{Command, Stdio};

use serde_json::json;

use crate::run::{GPCI, assert_near, file, gpci};

const BOX: &str = "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))\n";

#[test]
fn intersect_gives_records_distinct_points_and_counts() {
    let lines = "LINESTRING (0 0, 4 0)\nLINESTRING (1 -1, 1 1)\nLINESTRING (0 -1, 2 1)\nLINESTRING (3 0, 5 0)";
    let report = gpci("intersect - --method sweep --json", lines).ends(0).json();
    let edge = |body| json!({"body": body, "ring": 0, "edge": 0});
    let crossing =
        |a, b| json!({"type": "x_intersection", "point": [1.0, 0.0], "a": edge(a), "b": edge(b)});
    let overlap = json!({"type": "t_overlap_with_a", "point": [3.0, 0.0], "end": [4.0, 0.0], "a": edge(0), "b": edge(3)});
    assert_eq!(
        report["intersections"],
        json!([crossing(0, 1), crossing(0, 2), overlap, crossing(1, 2)])
    );
    assert_eq!(report["points"][0], json!({"point": [1.0, 0.0], "bodies": [0, 1, 2]}));
    assert_eq!([&report["counts"]["edges"], &report["counts"]["chains"]], [4, 4]);
    for method in ["auto", "NAIVE"] {
        let other = gpci(&format!("intersect - --method {method} --json"), lines).json();
        assert_eq!(other["intersections"], report["intersections"]);
    }
    let text = gpci("intersect -", lines).ends(0).out;
    assert!(
        text.contains("body 0 (edge 0) and body 1 (edge 0): x_intersection at (1, 0)"),
        "{text}"
    );
}

#[test]
fn self_and_tolerance_add_records() {
    let count = |options: &str, input: &str| {
        gpci(&format!("intersect - --json {options}"), input).json()["intersections"]
            .as_array()
            .unwrap()
            .len()
    };
    let bow = "POLYGON ((0 0, 2 2, 2 0, 0 2))";
    assert_eq!([count("", bow), count("--self", bow)], [0, 1]);
    let near = "LINESTRING (0 0, 4 0) LINESTRING (2 1e-5, 2 1)";
    assert_eq!([count("", near), count("--tolerance 1e-4", near)], [0, 1]);
    gpci("intersect - --tolerance -1", near).refuses(&["negative"]);
}

#[test]
fn check_gives_collisions_or_else_the_clearance() {
    let inside = gpci("check - --json", format!("{BOX}POINT (9 9) POINT (1 1)")).ends(1).json();
    assert_eq!(inside, json!({"collisions": [{"a": 0, "b": 2}], "clearance": null}));
    let apart = gpci("check - --json", format!("POLYGON EMPTY {BOX} POINT (7 8)")).ends(0).json();
    let least = json!({"gap": 5.0, "a": 1, "b": 2, "point_a": [4.0, 4.0], "point_b": [7.0, 8.0]});
    assert_eq!(apart, json!({"collisions": [], "clearance": least}));
    assert_eq!(gpci("check - --json", BOX).ends(0).json()["clearance"], json!(null));
}

#[test]
fn arcs_in_a_body_never_hide_a_collision() {
    let disc = "CURVEPOLYGON (CIRCULARSTRING (-5 0, 5 0, -5 0))";
    for curve in [disc, "CIRCULARSTRING (-5 0, 0 5, 5 0)"] {
        gpci("check - --max-error 0.5", format!("{curve} POINT (3 4)")).ends(1);
    }
    let gap = gpci("check - --json --max-error 0.01", format!("{disc} POINT (6 8)")).gap();
    assert_near(gap, 4.995, 0.005);
}

#[test]
fn reports_use_names_and_stay_short() {
    let body = |name: &str| json!({"name": name, "shape": "box"});
    let scene = json!({"shapes": {"box": BOX}, "bodies": [body("left arm"), body("\x1B[2Jright")]});
    let text = gpci("check -", scene.to_string()).ends(1).out;
    assert!(text.contains("left arm and \\u{1b}[2Jright"), "{text}");
    assert_eq!(gpci("check -", BOX.repeat(20)).out.lines().count(), 27);
    assert_eq!(gpci("check - --all", BOX.repeat(20)).out.lines().count(), 191);
}

#[test]
fn every_example_in_the_help_runs() {
    for command in ["", "intersect", "check", "move", "offset", "plan", "assign"] {
        let help = gpci(&format!("{command} --help"), "").ends(0).out;
        let examples: Vec<&str> =
            help.lines().filter_map(|line| line.strip_prefix("  gpci ")).collect();
        assert!(!examples.is_empty() && examples.iter().all(|line| line.starts_with(command)));
        for example in examples {
            // What an example writes goes to a scratch file.
            let is_output = |word: &str| {
                !word.contains('/') && (word.ends_with(".svg") || word.ends_with(".csv"))
            };
            let words = example.split(' ').map(|word| {
                if is_output(word) { file(&format!("help-{word}"), "") } else { word.into() }
            });
            let run = gpci(&words.collect::<Vec<_>>().join(" "), "");
            assert!(
                matches!(run.status, Some(0 | 1)) && !run.out.is_empty(),
                "{example}: {run:#?}"
            );
        }
    }
    gpci("", "").refuses(&["Usage"]);
}

#[test]
fn a_closed_pipe_ends_quietly_with_the_answer_as_its_status() {
    let many = file("pipe.wkt", BOX.repeat(200));
    let rows: String = (0..20_000).map(|row| format!("{},{},0,0,0\n", row / 2, row % 2)).collect();
    let table = file("pipe.csv", format!("configuration,arm,x,y,angle\n{rows}"));
    for (line, status) in [
        (format!("intersect {many} --json"), 0),
        (format!("offset {many} --distance=1"), 0),
        (format!("check {many} --all"), 1),
        (format!("check examples/miradas-arm.wkt --poses {table}"), 1),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = Command::new(GPCI);
        let output =
            command.args(line.split(' ')).stdout(writer).stderr(Stdio::piped()).output().unwrap();
        assert_eq!((output.status.code(), &*output.stderr), (Some(status), &b""[..]), "{line}");
    }
}
