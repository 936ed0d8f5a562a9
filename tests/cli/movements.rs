//! `gpci move`.

use serde_json::{Value, json};

use crate::batches::with_table;
use crate::run::{Run, assert_near, gpci};

/// A blade of length 10 about the origin, with these keys, and two pins.
fn blade(options: &str, mut keys: Value) -> Run {
    keys["shape"] = "blade".into();
    let pin = |x, y| json!({"shape": "pin", "pose": [x, y, 0], "fixed": true});
    let shapes = json!({"blade": "LINESTRING (0 0, 10 0)", "pin": "POINT (0 0)"});
    let scene =
        json!({"angle_unit": "deg", "shapes": shapes, "bodies": [keys, pin(0, 8), pin(-8, 0)]});
    gpci(&format!("move - --json {options}"), scene.to_string())
}

fn turn(degrees: f64) -> Value {
    json!([[0, 0, 0, 0], [4, 0, 0, degrees]])
}

#[test]
fn a_whole_turn_meets_the_pins_and_never_late() {
    let report = blade("--contacts", json!({"path": turn(360.0)})).ends(1).json();
    assert_eq!(report["clear"], false);
    assert_eq!([&report["a"], &report["b"]], [0, 1]);
    assert_near(report["time"].as_f64().unwrap(), 1.0 - 1e-5, 1e-5);
    assert_near(report["point"][1].as_f64().unwrap(), 8.0, 1e-4);
    assert_near(report["contacts"][1]["time"].as_f64().unwrap(), 2.0 - 1e-5, 1e-5);
}

#[test]
fn a_clear_movement_has_its_least_gap_on_request() {
    assert_eq!(blade("", json!({"path": turn(60.0)})).ends(0).json(), json!({"clear": true}));
    assert_near(blade("--clearance", json!({"path": turn(60.0)})).gap(), 4.0, 1e-4);
    blade("", json!({})).ends(0).notes(&["nothing moves"]);
}

#[test]
fn deviations_parting_and_the_budget_reach_the_proof() {
    for (deviation, status) in
        [(json!(3.9), 0), (json!(4.1), 1), (json!([0, 5]), 0), (json!([0, 31]), 1)]
    {
        blade("", json!({"path": turn(60.0), "deviation": deviation})).ends(status);
    }
    let leaving = json!({"path": [[0, 0, 0, 90], [1, 0, 0, 0]], "margin": 0.1});
    assert_eq!(blade("", leaving.clone()).ends(1).json()["time"], 0.0);
    blade("--may-part", leaving).ends(0);
    blade("--budget 1", json!({"path": turn(89.9)})).refuses(&["--budget"]);
}

#[test]
fn a_table_gives_the_move_into_each_configuration() {
    let heights =
        (0..3000).map(|row| format!("{row},right,0,{},0\n", if row % 2 == 0 { 1 } else { -1 }));
    let table = format!("configuration,body,x,y,angle\n{}", heights.collect::<String>());
    let out = with_table("move --threads 2", &table).ends(1).out;
    let rows: Vec<&str> = out.lines().collect();
    assert_eq!(rows[..2], ["configuration,result,time,a,b,x,y", "0,clear,,,,,"]);
    assert_eq!(rows.len(), 3001);
    for (number, row) in (1..).zip(&rows[2..]) {
        assert!(
            row.starts_with(&format!("{number},collision,0.4999")) && row.contains("'=left,right"),
            "{row}"
        );
    }
}

#[test]
fn a_table_with_times_gives_paths() {
    let header = "configuration,body,time,x,y,angle\n";
    let table =
        format!("{header}a,right,0,0,9,0\na,right,5,0,1,0\nb,right,0,0,9,0\nb,right,10,0,-1,0");
    let rows = with_table("move --json", &table).ends(1).json()["configurations"].take();
    assert_eq!(rows[0], json!({"configuration": "a", "clear": true}));
    assert_near(rows[1]["time"].as_f64().unwrap(), 9.0 - 1e-4, 1e-4);
    with_table("move", &format!("{header}a,1,1,0,9,0\na,1,1,0,8,0")).refuses(&["\"a\"", "time"]);
}
