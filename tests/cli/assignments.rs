//! `gpci assign`.

use std::collections::HashMap;

use serde_json::{Value, json};

use crate::plans::{routes, rows};
use crate::robot_tables::with_table;
use crate::robots::{pair, pair_with};
use crate::run::{file, gpci};

const ARMS: &str = "examples/robots/miradas.json";
const STARS: &str = "examples/robots/miradas-targets.csv";

/// Only R1 reaches "west" and "star", only R2 "east", both "between", and neither "far".
const TARGETS: &str = "name,x,y,weight,class,fibre\nwest,-15,0,5,,\nstar,-12,9,1,standard,\n\
                       east,38,0,2,,\nbetween,11,12,3,,\nfar,99,0,9,,\n";

fn taken(report: &Value) -> Value {
    report["robots"].as_array().unwrap().iter().map(|robot| robot["target"].clone()).collect()
}

#[test]
fn the_shipped_targets_go_all_the_way_to_proved_routes() {
    let [joints, moves] = ["joints", "routes"].map(|name| file(&format!("assign/{name}.csv"), ""));
    let line =
        format!("assign {ARMS} {STARS} --plan --out {joints} --out-routes {moves} --json --strict");
    let report = gpci(&line, "").ends(0).json();
    assert_eq!(gpci(&format!("{line} --threads 1"), "").json(), report);

    let text = std::fs::read_to_string(STARS).unwrap();
    let cells = text.lines().skip(2).map(|line| Vec::from_iter(line.split(',')));
    let stars: HashMap<_, _> =
        cells.map(|row| (row[0], [1, 2, 3].map(|at| row[at].parse::<f64>().unwrap()))).collect();
    let (mut weight, robots) = (0.0, report["robots"].as_array().unwrap());
    for (((number, robot), row), (_, route)) in
        (0..).zip(robots).zip(rows(&joints)).zip(routes(&report))
    {
        assert_eq!((&robot["robot"], &robot["joints"]), (&json!(row.0), &json!(row.1)));
        assert_eq!((&route[0][1..], &route[route.len() - 1][1..]), (&[0.0, 110.0][..], &*row.1));
        let [x, y, own] = stars[robot["target"].as_str().unwrap()];
        let bearing = f64::from(30 * number).to_radians();
        let (angle, slide) = (bearing + row.1[0].to_radians(), row.1[1]);
        let tip = [
            260.0 * bearing.cos() - slide * angle.cos(),
            260.0 * bearing.sin() - slide * angle.sin(),
        ];
        assert!((tip[0] - x).hypot(tip[1] - y) < 1e-4, "{robot}");
        weight += own;
    }
    assert_eq!([&report["weight"], &report["bound"]], [weight; 2]);
    assert_eq!(report["left_out"].as_array().unwrap().len(), stars.len() - 12);
    for rest in [
        format!("check --joints {joints}"),
        format!("plan --to {joints}"),
        format!("move --routes {moves}"),
    ] {
        assert_eq!(gpci(&format!("{rest} {ARMS} --strict"), "").ends(0).err, "");
    }
}

#[test]
fn demands_change_the_choice() {
    let assign = |options: &str, table: &str| {
        with_table("assign", &pair(), &format!("--json {options}"), table)
    };
    let infrared = &TARGETS.replace("3,,", "3,,infrared");
    for (options, table, expected, weight) in [
        ("", TARGETS, ["west", "between"], 8.0),
        ("--least standard=1", TARGETS, ["star", "between"], 4.0),
        ("--pin between=R1", TARGETS, ["between", "east"], 5.0),
        ("", "name,x,y,robot\nwest,-15,0,\nbetween,11,12,R1\neast,38,0,", ["between", "east"], 2.0),
        ("--fibre infrared=R1", infrared, ["west", "east"], 7.0),
        ("--fibre infrared=R1,R2", infrared, ["west", "between"], 8.0),
        ("--fibre infrared=sdss", infrared, ["west", "between"], 8.0),
        (
            "--column name=id --column weight=w",
            "id;X_FP [cm];Y_FP [cm];w\na;-1,5;0;2\nb;3,8;0;0,5",
            ["a", "b"],
            2.5,
        ),
    ] {
        let report = assign(options, table).ends(0).json();
        assert_eq!(
            (taken(&report), &report["weight"]),
            (json!(expected), &json!(weight)),
            "{options}"
        );
    }
    for (options, word) in [
        ("--least standard=2", "standard"),
        ("--pin far=R1", "far"),
        ("--pin none=R1", "no target is called \"none\""),
        ("--pin west=R9", "no robot is called \"R9\""),
        ("--pin between=R1 --pin between=R2", "already"),
        ("--fibre infrared=R9", "R9"),
        ("--out-routes nowhere.csv", "--from"),
    ] {
        assign(options, TARGETS).refuses(&[word]);
    }
}

#[test]
fn the_report_gives_the_bound_and_each_reason() {
    let post = json!([{"name": "post", "shape": "pin", "pose": [38, 0, 0], "fixed": true}]);
    let scene = pair_with("/bodies", post);
    let text = with_table("assign", &scene, "", TARGETS).ends(0).out;
    for words in [
        "2 of 5 targets",
        "focal plane",
        "The weight is 8, and the upper bound is 8",
        "R1 takes west",
        "far, of weight 9: out of reach",
        "east, of weight 2: blocked by post",
        "star, of weight 1: given up for west",
    ] {
        assert!(text.contains(words), "no {words:?} in {text}");
    }
    let left = &with_table("assign", &scene, "--json", TARGETS).json()["left_out"];
    let first = json!({"target": "star", "reason": "given up for west", "kind": "given_up", "bodies": [], "rivals": ["west"]});
    assert_eq!(left[0], first);
}

#[test]
fn an_idle_robot_stays_parked_and_names_stay_text() {
    let out = file("assign/names.csv", "");
    let report =
        with_table("assign", &pair(), &format!("--json --out {out}"), "name,x,y\n=cmd(),-15,0");
    let report = report.ends(0).json();
    assert_eq!(report["robots"][0]["target"], "=cmd()");
    assert_eq!(
        report["robots"][1],
        json!({"robot": "R2", "target": null, "joints": [10.0, 170.0]})
    );
    assert!(std::fs::read_to_string(out).unwrap().ends_with(",\"'=cmd()\"\nR2,10,170,\n"));
    assert_eq!(
        taken(&with_table("assign", &pair(), "--json", "name,x,y\n").ends(0).json()),
        json!([null, null])
    );
}

#[test]
fn a_target_that_cannot_be_reached_from_the_start_is_given_up() {
    let (scene, _) = crate::plans::walled_in();
    let table = "name,x,y,weight\nbeyond,-22.4,0,5\nnear,13.44,17.92,1";
    let start = file("assign/start.csv", "robot,alpha,beta\nR1,141.5,0\nR2,90,170");
    assert_eq!(taken(&with_table("assign", &scene, "--json", table).json())[0], "beyond");
    let report =
        with_table("assign", &scene, &format!("--json --from {start}"), table).ends(0).json();
    assert_eq!(
        (&report["left_out"][0]["target"], &report["left_out"][0]["kind"]),
        (&json!("beyond"), &json!("no_route"))
    );
    assert_eq!(routes(&report)[0].1[0], [0.0, 141.5, 0.0]);
}
