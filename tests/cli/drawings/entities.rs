//! Each kind of entity, and each way to save a drawing.

use std::f64::consts::PI;

use gpci::Point;

use super::{assert_areas, drawing, dxf, lines, regions, square};
use crate::common::polygons::Polygons;
use crate::run::{assert_near, gpci};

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

/// Each group code takes `code_size` bytes.
fn binary(text: &str, code_size: usize) -> Vec<u8> {
    let mut bytes = b"AutoCAD Binary DXF\r\n\x1A\0".to_vec();
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    for pair in lines.chunks(2).filter(|pair| pair[0] != "999") {
        let code: i16 = pair[0].parse().unwrap();
        bytes.extend(&code.to_le_bytes()[..code_size]);
        match code {
            10..60 => bytes.extend(pair[1].parse::<f64>().unwrap().to_le_bytes()),
            60..80 => bytes.extend(pair[1].parse::<i16>().unwrap().to_le_bytes()),
            90..100 => bytes.extend(pair[1].parse::<i32>().unwrap().to_le_bytes()),
            _ => bytes.extend(pair[1].bytes().chain([0])),
        }
    }
    bytes
}

#[test]
fn a_fault_in_what_is_not_used_does_no_harm() {
    let heights = "0 CIRCLE 10 0 20 0 30 nan 39 x 62 red 40 1 0 LWPOLYLINE 38 inf 70 1 10 5 20 0 10 6 20 0 10 6 20 2";
    assert_areas("", &drawing(heights), &[PI, 1.0]);
    let unseen =
        "0 CIRCLE 8 a 10 0 20 0 40 1 0 CIRCLE 8 b 10 0 20 0 40 x 0 LINE 8 b 10 0 0 TEXT 10 y";
    assert_areas("--layer a", &drawing(unseen), &[PI]);
    let tilted = drawing("0 CIRCLE 10 0 20 0 30 nan 40 1 210 1 220 0 230 1");
    gpci("check -", tilted).refuses(&["CIRCLE"]);
}

#[test]
fn a_whole_turn_may_be_rounded() {
    for end in ["6.28", "6.283", "6.2832", "6.28319", "6.3"] {
        let ellipse = format!("0 ELLIPSE 10 0 20 0 11 4 21 0 40 0.5 41 0 42 {end}");
        assert_areas("", &drawing(&ellipse), &[8.0 * PI]);
    }
    for ends in ["50 0 51 360.0001", "50 90 51 450.01", "50 0 51 359.99999"] {
        assert_areas("", &drawing(&format!("0 ARC 10 0 20 0 40 1 {ends}")), &[PI - 1e-5]);
    }
}

#[test]
fn names_are_read_in_the_code_page_of_the_drawing() {
    let with = |header: &str, name: &[u8]| {
        let text = dxf(header, "", "0 CIRCLE 8 @ 10 0 20 0 40 1 0 CIRCLE 10 5 20 0 40 1");
        let (before, after) = text.split_once('@').unwrap();
        [before.as_bytes(), name, after.as_bytes()].concat()
    };
    for (header, name, layer) in [
        ("9 $DWGCODEPAGE 3 ANSI_1251", &b"\xEE\xF1\xFC"[..], "ОСЬ"),
        ("9 $DWGCODEPAGE 3 ansi_932", b"\x95\x5C", "表"),
        // These two bytes are also a letter of UTF-8.
        ("9 $DWGCODEPAGE 3 ANSI_936", b"\xCD\xBC", "图"),
        ("9 $DWGCODEPAGE 3 ANSI_936", "图".as_bytes(), "图"),
        ("9 $ACADVER 1 AC1027 9 $DWGCODEPAGE 3 ANSI_936", "é".as_bytes(), "e\u{301}"),
        ("", br"\xe9", "é"),
        ("", br"\U+8F6E\M+5C0AA", "轮廓"),
    ] {
        let line = format!("offset - --distance=0 --strict --file-unit mm --layer {layer}");
        assert_eq!(gpci(&line, with(header, name)).regions().len(), 1);
    }
    let unmarked = with("", b"\xEE\xF1\xFC");
    gpci("check - --strict --file-unit mm", &unmarked).refuses(&["îñü", "--encoding"]);
    gpci("check - --encoding windows-1251 --layer ось", &unmarked).ends(0);
}

#[test]
fn a_drawing_may_be_saved_in_many_ways() {
    let clean = std::fs::read_to_string("examples/bracket.dxf").unwrap();
    let outline = |bytes: &[u8]| gpci("offset - --distance=0 --arcs", bytes).ends(0).out;
    for form in [
        clean.replace('\n', " \r\n").into(),
        clean.to_lowercase().into(),
        clean.replace("0\nLINE\n", "\n\n  0\nLINE\n102\n{APP\n10\n7\n102\n}\n").into(),
        clean.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        clean.replace('\n', "\r").bytes().chain(*b"999\r\xE9\r").collect(),
        binary(&clean, 1),
        binary(&clean, 2),
    ] {
        assert_eq!(outline(&form), outline(clean.as_bytes()));
    }
}
