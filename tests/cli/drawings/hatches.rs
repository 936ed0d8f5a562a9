//! Hatches, which are solid by their boundaries.

use std::f64::consts::PI;

use super::{assert_areas, assert_assumed, assert_certain, block, circle, drawing, solid_at};
use crate::run::gpci;

/// What follows the style is a pattern and a seed point, which must not be taken for a boundary.
fn hatch(codes: &str, style: u8, boundaries: &[&str]) -> String {
    let (count, paths) = (boundaries.len(), boundaries.join(" 97 0 "));
    format!(
        "0 HATCH 10 0 20 0 30 0 {codes} 91 {count} {paths} 97 0 75 {style} 76 1 78 1 43 x 98 1 10 99 20 99 "
    )
}

const SQUARE: &str = "92 3 72 0 73 1 93 4 10 0 20 0 10 10 20 0 10 10 20 10 10 0 20 10";
const DISC: &str = "92 0 93 1 72 2 10 5 20 5 40 2 50 0 51 360 73 1";
const DIAMETER: &str = "72 1 10 -2 20 0 11 2 21 0";

#[test]
fn every_kind_of_edge_bounds_a_hatch() {
    let parabola = "72 4 94 2 73 1 74 0 95 6 96 3 40 0 40 0 40 0 40 1 40 1 40 1 \
                    10 2 20 0 42 1 10 0 20 6 42 1 10 -2 20 0 42 1";
    for (edge, area) in [
        ("72 2 10 0 20 0 40 2 50 0 51 180 73 1", 2.0 * PI),
        ("72 2 10 0 20 0 40 2 50 180 51 360 73 0", 2.0 * PI),
        ("72 3 10 0 20 0 11 2 21 0 40 0.75 50 0 51 180 73 1", 1.5 * PI),
        ("72 3 10 0 20 0 11 0 21 4 40 0.5 50 270 51 450 73 0", 4.0 * PI),
        (parabola, 8.0),
    ] {
        for edges in [[DIAMETER, edge], [edge, DIAMETER]] {
            let drawing = drawing(&hatch("", 0, &[&format!("92 1 93 2 {}", edges.join(" "))]));
            assert_areas("", &drawing, &[area]);
            assert_eq!(solid_at("", &drawing, [(0.0, 1.0), (0.0, -1.0)]), [true, false]);
            assert_certain("", &drawing);
        }
    }
    let bulging = "92 3 72 1 73 1 93 2 10 0 20 0 42 1 10 4 20 0 42 0";
    assert_areas("", &drawing(&hatch("", 0, &[bulging])), &[2.0 * PI]);
    let gapped = "92 1 93 2 72 1 10 0 20 0 11 4 21 0 72 1 10 4 20 4 11 4 21 0";
    assert_areas("", &drawing(&hatch("", 0, &[gapped])), &[8.0]);
    assert_assumed("", &drawing(&hatch("", 0, &[gapped])), &["HATCH", "gaps"]);
    gpci("check -", drawing(&hatch("", 0, &["92 1 93 1 72 7"]))).refuses(&["unknown type 7"]);
}

#[test]
fn islands_are_holes_unless_they_are_ignored_or_only_spare_a_text() {
    assert_areas("", &drawing(&hatch("", 0, &[DISC, SQUARE])), &[100.0 - 4.0 * PI]);
    assert_areas("", &drawing(&hatch("", 2, &[SQUARE, DISC])), &[100.0]);
    assert_areas("", &drawing(&hatch("", 0, &[SQUARE, &DISC.replace("92 0", "92 8")])), &[100.0]);
}

#[test]
fn a_hatch_adds_only_what_is_not_solid_already() {
    let plate = block("", [0.0, 0.0, 10.0, 10.0]);
    let drilled = plate.clone() + &circle("", 5.0, 5.0, 2.0);
    for codes in ["71 0", "71 1", "8 hatching"] {
        let shaded = drawing(&(drilled.clone() + &hatch(codes, 0, &[SQUARE, DISC])));
        assert_areas("", &shaded, &[100.0 - 4.0 * PI]);
        assert_certain("", &shaded);
        assert_areas("", &drawing(&(drilled.clone() + &hatch(codes, 0, &[SQUARE]))), &[100.0]);
        let pin = drawing(&(drilled.clone() + &hatch(codes, 0, &[DISC])));
        assert_areas("", &pin, &[100.0 - 4.0 * PI, 4.0 * PI]);
        assert_areas("--skip hatch", &pin, &[100.0 - 4.0 * PI]);
    }
    // A keep-out that is only hatched, wholly under a part.
    gpci("check -", drawing(&(plate + &hatch("8 zone", 0, &[DISC])))).ends(1);
}
