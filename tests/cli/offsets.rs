//! `gpci offset`.

use std::f64::consts::PI;

use serde_json::json;

use crate::common::polygons::Polygons;
use crate::run::{assert_near, file, gpci};

const BOX: &str = "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))\n";

fn areas(options: &str, input: &str) -> Vec<f64> {
    gpci(&format!("offset - {options}"), input).regions().iter().map(Polygons::area).collect()
}

#[test]
fn each_body_is_one_line_that_covers_the_true_offset() {
    let input = format!("{BOX}LINESTRING (0 0, 3 0) MULTIPOINT (0 0, 9 9) POLYGON EMPTY");
    let found = areas("--distance=1 --max-error 1e-3", &input);
    let expected = [32.0 + PI, 6.0 + PI, 2.0 * PI, 0.0];
    assert_eq!(found.len(), 4);
    found.iter().zip(expected).for_each(|(&area, exact)| assert_near(area, exact + 0.007, 0.007));
    let shrunk =
        gpci("offset - --distance -2.5", &input).ends(0).notes(&["no area is left: 3"]).out;
    assert_eq!(shrunk, "POLYGON EMPTY\n".repeat(4));
    assert_near(areas("--distance=1 --join mitre", BOX)[0], 36.0, 1e-9);
}

#[test]
fn bodies_are_placed_and_their_margins_ignored() {
    let scene = json!({"angle_unit": "deg", "shapes": {"box": BOX}, "bodies": [
        {"name": "base", "shape": "box", "pose": [10, 0, 90], "margin": 5},
        {"shape": "box", "parent": "base", "path": [[0, 20, 0, 0], [1, 0, 0, 0]]},
    ]});
    let regions = gpci("offset - --distance=-1", scene.to_string()).regions();
    for (region, y) in regions.iter().zip([1.0, 21.0]) {
        let low = region.bounds()[0];
        assert_near((low.x - 7.0).hypot(low.y - y), 0.0, 1e-9);
        assert_near(region.area(), 4.0, 1e-9);
    }
}

#[test]
fn arcs_are_written_and_read_back() {
    let input = format!("{BOX}MULTIPOINT (0 0, 9 9) LINESTRING (0 0, 9 0, 9 9, 0 0)");
    let curved = gpci("offset - --distance=1 --arcs", &input).ends(0).out;
    let starts = [
        "CURVEPOLYGON (COMPOUNDCURVE (",
        "MULTISURFACE (CURVEPOLYGON (CIRCULARSTRING (",
        "CURVEPOLYGON",
    ];
    assert!(curved.lines().zip(starts).all(|(line, start)| line.starts_with(start)), "{curved}");
    let direct = areas("--distance=1.5 --max-error 1e-6", &input);
    let in_two_steps = areas("--distance=0.5 --max-error 1e-6", &curved);
    assert_eq!(in_two_steps.len(), 3);
    direct.iter().zip(in_two_steps).for_each(|(&a, b)| assert_near(a, b, 1e-4));
}

#[test]
fn a_line_is_offset_to_one_side() {
    let side =
        |side| gpci(&format!("offset - --distance=1 --side {side}"), "LINESTRING (0 0, 3 0)").out;
    assert_eq!(
        [side("left"), side("right")],
        ["LINESTRING (0 1, 3 1)\n", "LINESTRING (0 -1, 3 -1)\n"]
    );
    let line =
        gpci("offset - --distance=5 --side left", "LINESTRING (-9 0, 0 0, 0 -9)").ends(0).out;
    assert!(line.starts_with("COMPOUNDCURVE ((-9 5, 0 5), CIRCULARSTRING (0 5, "), "{line}");
    gpci("check -", format!("{line} POINT (3 4)")).ends(1);
    assert_near(gpci("check - --json", format!("{line} POINT (0 0)")).gap(), 5.0, 0.01);
}

#[test]
fn a_drawing_goes_all_the_way_to_a_check() {
    let grown = gpci("offset examples/bracket.dxf --distance=1.5 --arcs", "").ends(0).out;
    file("way/guard.wkt", grown);
    let check = |x: f64| {
        let scene = json!({"shapes": {"guard": "guard.wkt", "pin": "POINT (0 0)"}, "bodies": [
            {"name": "bracket", "shape": "guard"},
            {"name": "pin", "shape": "pin", "margin": 2, "pose": [x, 10, 0]},
        ]});
        gpci(&format!("check {} --json", file("way/scene.json", scene.to_string())), "")
    };
    // The hole at (50, 10) has a radius of 4.
    assert_near(check(50.0).gap(), 0.4995, 0.0005);
    check(50.5).ends(1);
}
