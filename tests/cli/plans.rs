//! `gpci plan`.

use serde_json::{Value, json};

use crate::common::random::Random;
use crate::common::shared;
use crate::robot_tables::with_table;
use crate::robots::{pair, pair_with};
use crate::run::{file, gpci};

const FIELDS: &str = "examples/robots/sdss.json --from examples/robots/sdss-field-1.csv \
                      --to examples/robots/sdss-field-2.csv";

/// The rows of a table of plain names: each robot, and the numbers after it.
pub fn rows(path: &str) -> Vec<(String, Vec<f64>)> {
    let row = |line: &str| {
        let (name, rest) = line.split_once(',').unwrap();
        (name.into(), rest.split(',').map_while(|cell| cell.parse().ok()).collect())
    };
    std::fs::read_to_string(path).unwrap().lines().skip(1).map(row).collect()
}

pub fn routes(report: &Value) -> Vec<(String, Vec<Vec<f64>>)> {
    let route =
        |one: &Value| serde_json::from_value(json!([one["robot"], one["waypoints"]])).unwrap();
    report["routes"].as_array().unwrap().iter().map(route).collect()
}

/// Plans between two tables. The ends are echoed, and the table that is written passes `move`.
fn plan_and_prove(scene: &str, from: &str, to: &str, out: &str) -> Value {
    let out = file(out, "");
    let report = gpci(&format!("plan {scene} --from {from} --to {to} --out {out} --json"), "");
    let (report, mut written) = (report.ends(0).json(), Vec::new());
    for (((name, route), from), to) in routes(&report).into_iter().zip(rows(from)).zip(rows(to)) {
        assert_eq!((&name, &route[0][1..], route[0][0]), (&from.0, &*from.1, 0.0));
        assert_eq!(route[route.len() - 1][1..], to.1);
        written.extend(route.into_iter().map(|row| (name.clone(), row)));
    }
    assert_eq!(rows(&out), written);
    let last = written.iter().map(|(_, row)| row[0]).fold(0.0, f64::max);
    assert_eq!((&report["stuck"], &report["duration"]), (&json!([]), &json!(last)));
    gpci(&format!("move {scene} --routes {out} --strict"), "").ends(0);
    report
}

#[test]
fn a_change_of_field_is_planned_the_same_on_any_threads() {
    let [scene, _, from, _, to] = Vec::from_iter(FIELDS.split(' '))[..] else { panic!() };
    let report = plan_and_prove(scene, from, to, "plans/field.csv");
    assert!(routes(&report).iter().any(|(_, route)| route.len() > 2));
    for threads in [1, 3] {
        assert_eq!(gpci(&format!("plan {FIELDS} --threads {threads} --json"), "").json(), report);
    }
    assert!(gpci(&format!("plan {FIELDS}"), "").out.starts_with("Planned: every robot arrives"));
}

#[test]
fn starts_goals_and_limits_of_seventeen_digits_are_echoed_exactly() {
    // From 229.2° to 256°, two neighbouring doubles often give the same radians.
    let (mut random, mut scene) = (Random(3), pair());
    let (mut robots, mut tables) = (Vec::new(), ["robot,alpha,beta\n"; 2].map(String::from));
    for number in 0..100 {
        let [low, park, from, to, high] =
            [230.0, 235.0, 240.0, 245.0, 250.0].map(|at| random.between(at, at + 5.0));
        let joint = json!({"limits": [low, high], "park": park});
        robots.push(
            json!({"name": format!("R{number}"), "model": "sdss", "mount": [50 * number, 0, 0],
            "joints": {"alpha": joint, "beta": joint}}),
        );
        tables[0] += &format!("R{number},{low},{from}\n");
        tables[1] += &format!("R{number},{to},{high}\n");
    }
    scene["robots"] = robots.into();
    let path = file("plans/digits.json", scene.to_string());
    let [from, to] = [0, 1].map(|end| file(&format!("plans/digits-{end}.csv"), &tables[end]));
    plan_and_prove(&path, &from, &to, "plans/digits.csv");
    let report = gpci(&format!("plan {path} --from {from} --json"), "").json();
    for ((_, route), robot) in routes(&report).iter().zip(scene["robots"].as_array().unwrap()) {
        assert_eq!(route[route.len() - 1][1], robot["joints"]["alpha"]["park"]);
    }
}

#[test]
fn a_goal_that_no_degrees_give_is_rounded_and_proved_as_it_is_written() {
    let is_odd = |radians: &f64| {
        let near = radians.to_degrees();
        [near.next_down(), near, near.next_up()].iter().all(|one| one.to_radians() != *radians)
    };
    let goal = std::iter::successors(Some(3.0f64), |one| Some(one.next_up()));
    let goal = goal.map(|one| one - 0.5).find(is_odd).unwrap();
    let (table, out) = (
        format!("robot,alpha [rad],beta\nR1,{goal},170\nR2,{goal},170"),
        file("plans/odd.csv", ""),
    );
    with_table("plan", &pair(), &format!("--out {out} --to"), &table).ends(0);
    let written = std::fs::read_to_string(&out).unwrap();
    assert!(written.starts_with("robot,time,alpha,beta\n"), "{written}");
    assert!((rows(&out).pop().unwrap().1[1].to_radians() - goal).abs() < 1e-15);
    with_table("move", &pair(), "--routes", &written).ends(0);
}

/// R1 has a stiff elbow, and a post stands between it and its goal.
pub fn walled_in() -> (Value, &'static str) {
    let mut scene = pair_with(
        "/bodies",
        json!([{"name": "post", "shape": "pin", "pose": [0, 15, 0], "fixed": true}]),
    );
    scene["robots"][0]["joints"] =
        json!({"beta": {"limits": [0, 0], "park": 0}, "alpha": {"park": 140}});
    (scene, "robot,alpha,beta\nR1,250,0\nR2,90,170")
}

#[test]
fn a_stuck_robot_is_named_with_what_walls_it_in() {
    let ((scene, goal), out) = (walled_in(), file("plans/stuck.csv", ""));
    let report =
        with_table("plan", &scene, &format!("--json --out {out} --to"), goal).ends(1).json();
    let stuck =
        json!([{"robot": "R1", "reason": "walled in by post", "kind": "walled_in", "bodies": [0]}]);
    assert_eq!(report["stuck"], stuck);
    assert_eq!(routes(&report)[1].1.last().unwrap()[1..], [90.0, 170.0]);
    with_table("move", &scene, "--routes", &std::fs::read_to_string(out).unwrap()).ends(0);
    assert!(with_table("plan", &scene, "--to", goal).ends(1).out.contains("R1: walled in by post"));
}

#[test]
fn the_limits_on_a_plan_hold() {
    let plan = |options: &str| gpci(&format!("plan {FIELDS} --json {options}"), "").json();
    assert!(
        routes(&plan("--max-waypoints 3 --effort 0.1")).iter().all(|(_, route)| route.len() <= 3)
    );
    let hurried = plan("--max-duration 5 --effort 0.1");
    assert!(hurried["duration"].as_f64().unwrap() <= 5.0 && hurried["stuck"] != json!([]));

    // R1's arm must sweep through R2, which is at its goal already.
    let mut scene = pair_with("/robots/0/joints", json!({"beta": {"limits": [0, 0], "park": 0}}));
    scene["robots"][1]["mount"] = json!([24, 0, 0]);
    scene["robots"][1]["joints"] = json!({"alpha": {"park": 270}, "beta": {"park": 90}});
    let goal = "robot,alpha,beta\nR1,180,0\nR2,270,90";
    with_table("plan", &scene, "--to", goal).ends(0);
    with_table("plan", &scene, "--no-step-aside --to", goal).ends(1);
}

#[test]
fn a_goal_that_collides_is_an_error_and_nothing_is_written() {
    let old = file("plans/old.csv", "old");
    let plan = |options: &str, table| {
        with_table("plan", &walled_in().0, &format!("--out {old} {options} --to"), table)
    };
    plan("", "robot,alpha,beta\nR1,90,0\nR2,10,170").refuses(&[
        "goal collides",
        "R1 beta",
        "R2 beta",
    ]);
    plan("", "robot,alpha,beta\nR1,180,0\nR2,10,170").refuses(&["(post)", "R1 beta"]);
    plan("--resolution 50", walled_in().1).refuses(&["resolution"]);
    plan(&format!("--svg {old} --around nobody"), walled_in().1).refuses(&["nobody"]);
    assert_eq!(std::fs::read_to_string(&old).unwrap(), "old");
    gpci("plan examples/desi.json", "").refuses(&["no robots"]);
}

#[test]
#[ignore = "reads ../shared"]
fn five_hundred_robots_go_from_field_to_field() {
    let path = |name: &str| shared(&format!("instruments/{name}")).display().to_string();
    let [from, to] = [1, 2].map(|field| path(&format!("problems/sdss-2mm-{field}.csv")));
    plan_and_prove(&path("sdss.json"), &from, &to, "plans/sdss.csv");
}
