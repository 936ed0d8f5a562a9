//! DXF. `second_reader.py` compares more drawings with ezdxf.

use std::f64::consts::PI;

use gpci::Point;

use crate::common::polygons::Polygons;
use crate::run::{assert_near, gpci};

/// DXF from codes and values with blanks between them.
pub fn dxf(header: &str, blocks: &str, entities: &str) -> String {
    let sections = [("HEADER", header), ("BLOCKS", blocks), ("ENTITIES", entities)];
    let text = sections.map(|(name, body)| format!("0 SECTION 2 {name} {body} 0 ENDSEC ")).concat();
    text.split_whitespace().chain(["0", "EOF"]).flat_map(|word| [word, "\n"]).collect()
}

fn drawing(entities: &str) -> String {
    dxf("", "", entities)
}

fn lines(points: &[(f64, f64)]) -> String {
    let line = |p: &[(f64, f64)]| {
        format!("0 LINE 10 {} 20 {} 11 {} 21 {} ", p[0].0, p[0].1, p[1].0, p[1].1)
    };
    points.windows(2).map(line).collect()
}

fn square(x: f64, y: f64, side: f64) -> String {
    lines(&[(x, y), (x + side, y), (x + side, y + side), (x, y + side), (x, y)])
}

#[track_caller]
fn regions(options: &str, drawing: &str) -> Vec<Polygons> {
    gpci(&format!("offset - --distance=0 --max-error 1e-4 {options}"), drawing).regions()
}

/// Each body's area, which flattening may add a little to but never take from.
#[track_caller]
fn assert_areas(options: &str, drawing: &str, expected: &[f64]) {
    let areas: Vec<f64> = regions(options, drawing).iter().map(Polygons::area).collect();
    assert_eq!(areas.len(), expected.len(), "{areas:?}");
    for (area, expected) in areas.iter().zip(expected) {
        assert!((expected - 1e-9..expected + 0.02).contains(area), "{area} against {expected}");
    }
}

#[test]
fn loose_pieces_are_joined_in_any_order_and_direction() {
    let arc = "0 ARC 10 4 20 1 40 1 50 270 51 90 ";
    let sides = [[(4.0, 2.0), (0.0, 2.0)], [(4.0, 0.0), (0.0, 0.0)], [(0.0, 2.0), (0.0, 1e-7)]];
    let sides = sides.map(|side| lines(&side)).concat();
    assert_areas("", &drawing(&format!("{sides}{arc}")), &[8.0 + PI / 2.0 - 1e-6]);
    assert_areas("", &drawing(&format!("{arc}{sides}{sides}{arc}")), &[8.0 + PI / 2.0 - 1e-6]);
}

#[test]
fn nested_loops_are_holes_and_islands_but_crossing_loops_are_solid() {
    let nested = [square(3.0, 3.0, 4.0), square(0.0, 0.0, 10.0), square(4.0, 4.0, 1.0)].concat();
    assert_areas("", &drawing(&nested), &[84.0, 1.0]);
    for (x, y) in [(1.0, 1.0), (2.0, 2.0), (2.0, 0.0)] {
        let pair = drawing(&(square(0.0, 0.0, 2.0) + &square(x, y, 2.0)));
        assert_near(regions("", &pair).iter().map(Polygons::area).sum(), 8.0, 1e-9);
    }
    assert_areas("", &drawing(&"0 CIRCLE 10 0 20 0 40 1 ".repeat(2)), &[PI]);
}

#[test]
fn polylines_of_both_kinds_keep_their_bulges_and_widths() {
    let light = "0 LWPOLYLINE 90 2 70 1 10 0 20 0 42 1 10 4 20 0";
    let old = "0 POLYLINE 66 1 70 1 0 VERTEX 10 0 20 0 42 1 0 VERTEX 10 4 20 0 0 SEQEND";
    assert_areas("", &drawing(light), &[2.0 * PI]);
    assert_areas("", &drawing(old), &[2.0 * PI]);
    let wide = "0 LWPOLYLINE 70 1 43 2 10 0 20 0 10 5 20 0 10 5 20 5 10 0 20 5";
    assert_areas("", &drawing(wide), &[49.0]);
    // A vertex that gives no width of its own has the polyline's.
    let tapered = "0 POLYLINE 40 9 41 3 0 VERTEX 10 0 20 0 40 1 0 VERTEX 10 5 20 0 0 SEQEND";
    assert_areas("", &drawing(tapered), &[10.0]);
    assert_areas(
        "",
        &drawing("0 LWPOLYLINE 70 1 43 2 10 -3 20 0 42 1 10 3 20 0 42 1"),
        &[16.0 * PI],
    );
}

#[test]
fn ellipses_and_splines_are_covered_as_outlines_and_as_holes() {
    let ellipse = "0 ELLIPSE 10 0 20 0 11 4 21 0 40 0.5 41 0 42 6.283185307179586 ";
    let on_ellipse = |i| (f64::from(i) * 0.0063).sin_cos();
    for (entities, area) in [
        (ellipse.to_owned(), 8.0 * PI),
        (format!("{ellipse} 210 0 220 0 230 -1"), 8.0 * PI),
        (square(-5.0, -5.0, 10.0) + ellipse, 100.0 - 8.0 * PI),
    ] {
        assert_areas("", &drawing(&entities), &[area]);
        let region = &regions("", &drawing(&entities))[0];
        let inward = if area < 50.0 { 1.0 - 1e-12 } else { 1.0 + 1e-12 };
        let mut points = (0..1000).map(on_ellipse).map(|(y, x)| Point::new(4.0 * x, 2.0 * y));
        assert!(points.all(|point| region.holds(point * inward)));
    }
    // A parabola, whose points have no z, closed by its chord.
    let spline = "0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 10 0 20 0 10 3 20 6 10 6 20 0 ";
    assert_areas("", &drawing(&(lines(&[(0.0, 0.0), (6.0, 0.0)]) + spline)), &[12.0]);
    // Open, its top at (3, 3) is still reached.
    let tip = lines(&[(3.0, 3.0), (3.0, 9.0)]);
    gpci("check -", drawing(&(tip + spline))).ends(1).notes(&["open lines"]);
}

#[test]
fn blocks_are_scaled_turned_mirrored_and_repeated() {
    let blocks = "0 BLOCK 2 Disc 10 1 20 0 0 CIRCLE 10 2 20 0 40 1 0 ENDBLK \
                  0 BLOCK 2 outer 0 INSERT 2 DISC 10 0 20 0 41 2 0 ENDBLK";
    let insert = |rest: &str| dxf("", blocks, &format!("0 INSERT 2 outer 10 10 20 0 {rest}"));
    for (rest, centre) in
        [("", (12.0, 0.0)), ("50 90", (10.0, 2.0)), ("41 -1", (8.0, 0.0)), ("230 -1", (-12.0, 0.0))]
    {
        assert_areas("", &insert(rest), &[2.0 * PI]);
        let [low, high] = regions("", &insert(rest))[0].bounds();
        let found = (low + high) * 0.5;
        assert_near((found.x - centre.0).hypot(found.y - centre.1), 0.0, 1e-3);
    }
    assert_areas("", &insert("70 3 71 2 44 9 45 9"), &[2.0 * PI; 6]);
    let mirrored = lines(&[(-4.0, -1.0), (-4.0, 1.0)]) + "0 ARC 10 4 20 0 40 1 50 270 51 90 230 -1";
    assert_near(regions("", &drawing(&mirrored))[0].bounds()[0].x, -5.0, 1e-3);
}

#[test]
fn the_unit_is_converted_and_layers_can_be_chosen() {
    let inches = dxf("9 $INSUNITS 70 1", "", &square(0.0, 0.0, 1.0));
    assert_areas("", &inches, &[25.4 * 25.4]);
    assert_areas("--unit file", &inches, &[1.0]);
    gpci("check -", &inches).notes(&["in inches: converted to millimetres"]);

    let circles = drawing("0 CIRCLE 8 Arm 10 0 20 0 40 2 0 CIRCLE 8 bore 10 0 20 0 40 1");
    assert_areas("", &circles, &[3.0 * PI]);
    assert_areas("--layer ARM", &circles, &[4.0 * PI]);
    gpci("check - --layer amr", &circles).refuses(&["\"amr\"", "\"Arm\", \"bore\""]);
    let frozen = format!("0\nSECTION\n2\nTABLES\n0\nLAYER\n2\nBORE\n70\n1\n0\nENDSEC\n{circles}");
    assert_areas("", &frozen, &[4.0 * PI]);
    assert_areas("--layer bore", &frozen, &[PI]);

    let block = "0 BLOCK 2 b 0 CIRCLE 10 0 20 0 40 1 0 CIRCLE 8 arm 10 9 20 0 40 2 0 ENDBLK";
    let inserted = dxf("", block, "0 INSERT 8 off 2 b");
    let off = format!("0\nSECTION\n2\nTABLES\n0\nLAYER\n2\noff\n62\n-7\n0\nENDSEC\n{inserted}");
    assert_areas("", &off, &[4.0 * PI]);
    assert_areas("--layer off", &off, &[PI, 4.0 * PI]);
}

#[test]
fn nothing_is_left_out_without_a_word() {
    let with = |extra: &str| drawing(&(square(0.0, 0.0, 1.0) + extra));
    let notes = "0 TEXT 1 a 0 TEXT 1 b 0 DIMENSION 0 POINT 10 0 20 0 0 CIRCLE 67 1 10 0 20 0 40 9";
    let said = ["skipped 2 TEXT", "1 DIMENSION", "1 POINT", "1 CIRCLE in paper space"];
    gpci("check -", with(notes)).ends(0).notes(&said);
    gpci("check -", with("0 REGION 8 solids")).refuses(&[
        "line 57",
        "REGION",
        "\"solids\"",
        "--skip",
    ]);
    gpci("check - --skip region", with("0 REGION")).ends(0).notes(&["skipped 1 REGION"]);
    gpci("check -", with("0 INSERT 2 lost")).refuses(&["no block \"LOST\""]);
    gpci("check -", with("0 CIRCLE 10 0 20 0 40 x")).refuses(&["line 63", "\"x\""]);
    gpci("check -", with("0 CIRCLE 10 0 20 0")).refuses(&["lacks group code 40"]);
    gpci("check -", with("").trim_end_matches("0\nENDSEC\n0\nEOF\n")).refuses(&["cut short"]);
    gpci("check -", with("").repeat(2)).refuses(&["second drawing"]);
}

#[test]
fn an_outline_with_a_gap_is_refused_with_its_place() {
    let loose = lines(&[(0.0, 0.0), (9.0, 0.0), (9.0, 9.0), (0.0, 9.0), (0.0, 0.25)]);
    let unclosed = "0 LWPOLYLINE 10 0 20 0 10 9 20 0 10 9 20 9 10 0 20 9 10 0 20 0.25".into();
    let apart = [[(0.0, 0.0), (9.0, 0.0)], [(9.0, 2.0), (7.0, 9.0)], [(5.0, 9.0), (0.0, 0.25)]];
    for entities in [&loose, &unclosed, &apart.map(|side| lines(&side)).concat()] {
        gpci("check -", drawing(entities)).refuses(&["gap", "(0, 0)", "(0, 0.25)"]);
        gpci("check - --open", drawing(entities)).ends(0).notes(&["open lines"]);
    }
    assert_eq!(regions("--snap 0.3", &drawing(&loose))[0].0[0][0].len(), 4);
    let divided = square(0.0, 0.0, 1.0) + &lines(&[(0.0, 0.0), (1.0, 1.0)]);
    gpci("check -", drawing(&divided)).refuses(&["ambiguous at (0, 0)", "3 pieces"]);
}

#[test]
fn a_drawing_may_be_saved_in_many_ways() {
    let clean = std::fs::read_to_string("examples/bracket.dxf").unwrap();
    let outline = |bytes: &[u8]| gpci("offset - --distance=0 --arcs", bytes).ends(0).out;
    let mut binary = Vec::new();
    ::dxf::Drawing::load(&mut clean.as_bytes()).unwrap().save_binary(&mut binary).unwrap();
    for form in [
        clean.replace('\n', " \r\n").into(),
        clean.to_lowercase().into(),
        clean.replace("0\nLINE\n", "\n\n  0\nLINE\n102\n{APP\n10\n7\n102\n}\n").into(),
        clean.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        binary,
    ] {
        assert_eq!(outline(&form), outline(clean.as_bytes()));
    }
}
