//! Small drawings that are easily misread.

use std::f64::consts::PI;

use gpci::Point;
use serde_json::json;

use crate::common::polygons::Polygons;
use crate::run::{Run, assert_near, gpci};

fn run(command: &str, name: &str) -> Run {
    gpci(&format!("{command} tests/cli/drawings/cases/{name}.dxf"), "")
}

#[track_caller]
fn only_body(options: &str, name: &str, area: f64) -> Polygons {
    let regions = run(&format!("offset --distance=0 --max-error 1e-6 {options}"), name).regions();
    assert_eq!(regions.len(), 1);
    assert_near(regions[0].area(), area, 1e-3);
    regions[0].clone()
}

#[test]
fn a_unit_that_is_not_stated_is_an_assumption() {
    only_body("", "no-unit", 4.0);
    run("check", "no-unit").notes(&["millimetres are assumed", "inches", "--file-unit"]);
    run("offset --distance=0 --strict", "no-unit").refuses(&["assumed"]);
    let inches = only_body("--file-unit in --strict", "no-unit", 101.6 * 25.4);
    assert_eq!(inches.bounds()[1], Point::new(101.6, 25.4));
    only_body("--unit file --strict", "no-unit", 4.0);
}

#[test]
fn centre_lines_are_neither_bodies_nor_holes() {
    let flange = only_body("", "pitch-circle", PI * (2500.0 - 4.0 * 9.0));
    assert_eq!(flange.0[0].len(), 5);
    only_body("", "centre-lines", 2400.0 - 25.0 * PI);
    run("check", "centre-lines").ends(0).notes(&["centre lines: 2"]);
}

#[test]
fn arms_that_overlap_collide() {
    let pairs = |name| run("check --json", name).ends(1).json()["collisions"].clone();
    let has = |pairs: serde_json::Value, a: u32, b: u32| {
        pairs.as_array().unwrap().iter().any(|pair| pair["a"] == json!(a) && pair["b"] == json!(b))
    };
    assert!(has(pairs("sheet-border"), 1, 2));
    assert!(has(pairs("two-layers"), 0, 1));
    assert!(has(pairs("rounded-ellipse"), 0, 1));
    assert_near(run("offset --distance=0", "rounded-ellipse").regions()[0].area(), 200.0 * PI, 0.1);
}

#[test]
fn a_loop_of_another_layer_is_a_hole_with_a_note() {
    only_body("", "pin-under-arm", 2000.0 - 9.0 * PI);
    run("check", "pin-under-arm").ends(0).notes(&[
        "holes",
        "\"FIDUCIAL\"",
        "\"ARM\"",
        "--by-layer",
    ]);
    run("offset --distance=0 --strict --file-unit mm", "pin-under-arm").refuses(&["FIDUCIAL"]);
    run("check --by-layer --strict --file-unit mm", "pin-under-arm").ends(1);
}

#[test]
fn an_inner_edge_needs_a_silhouette() {
    let refusal = run("check", "inner-edge").ends(2).notes(&["--silhouette"]);
    assert!(!refusal.err.contains("--open"));
    only_body("--silhouette --strict --file-unit mm", "inner-edge", 50.0);
}

#[test]
fn ordinary_drawings_need_no_option() {
    only_body("", "overlapping-lines", 50.0);
    only_body("", "hatch", 50.0);
    only_body("", "paper-space", 25.0 * PI);
    run("check", "paper-space").notes(&["paper space was read"]);
    only_body("--layer 轮廓", "gbk", 50.0);
}
