//! What linetypes, layers and blocks say about which lines bound what.

use std::f64::consts::PI;

use super::{
    assert_areas, assert_assumed, assert_certain, block, circle, drawing, dxf, lines, regions,
    solid_at, square, styled,
};
use crate::run::{assert_near, gpci};

const PLATE: [f64; 4] = [0.0, 0.0, 10.0, 10.0];
const BORDER: [f64; 4] = [-50.0, -50.0, 297.0, 210.0];

/// With linetypes whose names say nothing, and a layer that is dashed.
fn with_tables(blocks: &str, entities: &str) -> String {
    let tables = "0 SECTION 2 TABLES 0 LTYPE 2 a 49 2 49 -1 0 LTYPE 2 b 49 9 49 -1 49 1 49 -1 \
                  0 LTYPE 2 dashing 49 5 0 LAYER 2 ghost 6 A 0 ENDSEC ";
    tables.replace(' ', "\n") + &dxf("", blocks, entities)
}

#[test]
fn a_broken_loop_is_no_hole_however_it_gets_its_linetype() {
    let blocks = format!(
        "0 BLOCK 2 heir {} 0 ENDBLK 0 BLOCK 2 plain {} 0 ENDBLK \
         0 BLOCK 2 deep 0 INSERT 6 ByBlock 2 heir 0 ENDBLK",
        circle("6 BYBLOCK", 5.0, 5.0, 1.0),
        circle("", 5.0, 5.0, 1.0)
    );
    let plate_with = |inner: &str| with_tables(&blocks, &(block("", PLATE) + inner));
    for codes in ["6 a", "6 B", "6 HIDDEN2", "6 ACAD_ISO02W100", "8 Ghost", "8 ghost 6 ByLayer"] {
        assert_areas("", &plate_with(&circle(codes, 5.0, 5.0, 1.0)), &[100.0]);
    }
    for insert in ["6 a 2 heir", "8 ghost 2 heir", "8 ghost 2 plain", "6 a 2 deep"] {
        assert_areas("", &plate_with(&format!("0 INSERT {insert}")), &[100.0]);
    }
    for codes in ["6 dashing", "8 ghost 6 Continuous", "8 ghost 6 BYBLOCK"] {
        assert_areas("", &plate_with(&circle(codes, 5.0, 5.0, 1.0)), &[100.0 - PI]);
    }
    for insert in ["2 heir", "6 a 2 plain"] {
        assert_areas("", &plate_with(&format!("0 INSERT {insert}")), &[100.0 - PI]);
    }
    assert_assumed("", &plate_with(&circle("8 ghost", 5.0, 5.0, 1.0)), &["broken loops", "ghost"]);
}

#[test]
fn a_keep_out_in_a_broken_line_is_solid() {
    for linetype in ["6 DASHED", "6 CENTER", "6 PHANTOM"] {
        let keep_out = styled(linetype, &square(0.0, 0.0, 10.0));
        assert_areas("", &drawing(&(keep_out.clone() + &circle("", 20.0, 0.0, 1.0))), &[100.0, PI]);
        // What stands in it, or reaches into it, is no hole in it.
        for x in [5.0, 10.0] {
            let entities = keep_out.clone() + &circle("", x, 3.0, 1.0);
            assert_areas("", &drawing(&entities), &[100.0, PI]);
            gpci("check -", drawing(&entities)).ends(1);
        }
        let in_a_window = circle("", 5.0, 5.0, 30.0) + &circle("", 5.0, 5.0, 20.0) + &keep_out;
        assert_eq!(solid_at("", &drawing(&in_a_window), [(5.0, 5.0), (5.0, 15.0)]), [true, false]);
        let on_a_sheet = block("", BORDER) + &block("", [8.0, 2.0, 50.0, 4.0]) + &keep_out;
        assert_eq!(solid_at("", &drawing(&on_a_sheet), [(9.0, 4.0), (50.0, 4.0)]), [true; 2]);
        let struck = keep_out.clone() + &styled(linetype, &lines(&[(0.0, 0.0), (10.0, 10.0)]));
        let struck = drawing(&(struck + &circle("", 20.0, 0.0, 1.0)));
        gpci("check -", &struck).refuses(&["--silhouette"]);
        assert_eq!(solid_at("--silhouette", &struck, [(1.0, 9.0), (9.0, 1.0)]), [true; 2]);
        let gapped = lines(&[(0.0, 0.0), (9.0, 0.0), (9.0, 9.0), (0.0, 9.0), (0.0, 1.0)]);
        let beside = styled(linetype, &gapped) + &circle("", 9.0, 5.0, 1.0);
        gpci("check -", drawing(&beside)).refuses(&["gap"]);
    }
    let through_a_hole =
        block("", PLATE) + &circle("", 7.0, 5.0, 1.0) + &circle("6 CENTER", 5.0, 5.0, 2.0);
    assert_assumed("", &drawing(&through_a_hole), &["pitch lines", "keep-outs"]);
    let twice = block("8 a 6 DASHED", PLATE) + &block("8 b 6 DASHED", PLATE);
    gpci("check -", drawing(&twice)).ends(1);
}

#[test]
fn hidden_edges_and_axes_add_nothing_to_a_part() {
    let hidden = lines(&[(2.0, 0.0), (2.0, 4.0), (4.0, 4.0), (4.0, 0.0)])
        + &lines(&[(0.0, 0.0), (10.0, 10.0)])
        + &lines(&[(0.0, 0.0), (10.0, 0.0)]);
    let axes = lines(&[(-2.0, 5.0), (5.0, 5.0), (12.0, 5.0)]) + &lines(&[(10.0, 0.0), (0.0, 10.0)]);
    let part = square(0.0, 0.0, 10.0) + &styled("6 HIDDEN", &hidden) + &styled("6 CENTER", &axes);
    assert_areas("", &drawing(&part), &[100.0]);
    assert_certain("", &drawing(&part));
    // Outside a part, a dashed line is something to keep off.
    let fence = styled("6 DASHED", &lines(&[(5.0, 5.0), (5.0, 20.0)]));
    gpci("check -", drawing(&(block("", PLATE) + &fence))).ends(1);
    // With nothing else drawn, so are centre lines.
    gpci(
        "check -",
        drawing(&styled(
            "6 CENTER",
            &(lines(&[(0.0, 0.0), (2.0, 2.0)]) + &lines(&[(0.0, 2.0), (2.0, 0.0)])),
        )),
    )
    .ends(1);
}

#[test]
fn a_part_may_be_dashed_where_it_passes_under_another() {
    let seen = lines(&[(10.0, 4.0), (20.0, 4.0), (20.0, 6.0), (10.0, 6.0)]);
    let under = styled("6 HIDDEN", &lines(&[(10.0, 6.0), (7.0, 6.0), (7.0, 4.0), (10.0, 4.0)]));
    let both = drawing(&(block("", PLATE) + &seen + &under));
    assert_areas("", &both, &[100.0, 26.0]);
    gpci("check -", both).ends(1);
}

#[test]
fn parts_inside_a_border_are_solid_or_get_a_note() {
    let arm = block("8 arm", [0.0, 0.0, 100.0, 20.0]);
    let with_bore = arm.clone() + &circle("8 arm", 10.0, 10.0, 3.0);
    let on_a_sheet = drawing(&(block("8 border", BORDER) + &with_bore));
    assert_areas("", &on_a_sheet, &[297.0 * 210.0, 2000.0 - 9.0 * PI]);
    assert_assumed("", &on_a_sheet, &["border"]);
    assert_certain("--layer arm", &on_a_sheet);

    let one_layer = with_bore.replace("8 arm", "");
    let frame = format!("0 BLOCK 2 frame {} 0 ENDBLK", block("", BORDER));
    let in_a_block = dxf("", &frame, &format!("0 INSERT 2 frame {one_layer}"));
    assert_areas("", &in_a_block, &[297.0 * 210.0, 2000.0 - 9.0 * PI]);
    assert_assumed("", &drawing(&(block("", BORDER) + &one_layer)), &["inside holes", "border"]);
    let measured = block("8 arm", BORDER) + &arm + "0 DIMENSION 11 50 21 30";
    assert_assumed("", &drawing(&measured), &["dimensions", "border"]);
}

#[test]
fn a_hole_belongs_to_the_part_of_its_layer() {
    let (long, short) = (block("8 a", [0.0, 0.0, 20.0, 4.0]), block("8 b", [1.0, -1.0, 4.0, 8.0]));
    for x in [3.0, 5.0] {
        let arms = drawing(&(long.clone() + &short + &circle("8 a", x, 2.0, 1.0)));
        assert_areas("", &arms, &[80.0 - PI, 32.0]);
        assert_certain("", &arms);
    }
}

#[test]
fn each_layer_is_joined_by_itself_first() {
    let [a, b] = ["8 a", "8 b"].map(|layer| styled(layer, &square(0.0, 0.0, 2.0)));
    assert_areas("", &drawing(&(a.clone() + &b)), &[4.0, 4.0]);
    let mixed = styled("8 a", &lines(&[(0.0, 0.0), (2.0, 0.0), (2.0, 2.0)]))
        + &styled("8 b", &lines(&[(2.0, 2.0), (0.0, 2.0), (0.0, 0.0)]));
    assert_areas("", &drawing(&mixed), &[4.0]);
    gpci("check - --by-layer", drawing(&mixed)).refuses(&["gap"]);
    assert_areas("", &drawing(&(a + &b.replace("8 b", "8 A"))), &[4.0]);
}

#[test]
fn what_may_be_a_second_part_is_not_merged_in_silence() {
    let arm = format!("0 BLOCK 2 arm {} 0 ENDBLK", block("", PLATE));
    assert_assumed("", &dxf("", &arm, "0 INSERT 2 arm 0 INSERT 2 arm"), &["two blocks"]);
    let under = "0 INSERT 2 arm 0 INSERT 2 arm 10 2 20 2 41 0.2 42 0.2";
    assert_assumed("", &dxf("", &arm, under), &["another layer or block"]);
    let boss = block("", PLATE) + &circle("30 4", 5.0, 5.0, 1.0);
    assert_assumed("", &drawing(&boss), &["another height"]);
}

#[test]
fn lines_that_run_over_each_other_are_one() {
    let rest = lines(&[(10.0, 0.0), (10.0, 5.0), (0.0, 5.0), (0.0, 0.0)]);
    let along = |stretches: &[[f64; 2]]| -> String {
        stretches.iter().map(|&[from, to]| lines(&[(from, 0.0), (to, 0.0)])).collect()
    };
    for bottom in [
        along(&[[0.0, 4.0], [7.0, 3.0], [6.0, 10.0]]),
        along(&[[0.0, 10.0], [2.0, 3.0]]),
        along(&[[0.0, 10.0], [0.0, 3.0]]),
        along(&[[0.0, 10.0], [0.0, 3.0], [3.0, 10.0]]),
    ] {
        assert_areas("", &drawing(&(bottom + &rest)), &[50.0]);
    }
    let past_its_start =
        "0 LWPOLYLINE 10 3 20 0 10 10 20 0 10 10 20 5 10 0 20 5 10 0 20 0 10 6 20 0";
    assert_areas("", &drawing(past_its_start), &[50.0]);
    // Bars that close no loop are bodies.
    gpci("check -", drawing(&along(&[[0.0, 4.0], [3.0, 7.0]]))).ends(1);
    // Two parts that share some of a side stay two.
    assert_areas("", &drawing(&(square(0.0, 0.0, 2.0) + &square(2.0, 1.0, 2.0))), &[4.0, 4.0]);
}

#[test]
fn what_lines_enclose_is_not_left_hollow() {
    let overshooting: String = [0.0, 10.0]
        .map(|at| lines(&[(-1.0, at), (11.0, at)]) + &lines(&[(at, -1.0), (at, 11.0)]))
        .concat();
    let lug = block("", PLATE) + "0 ARC 10 10 20 5 40 3 50 270 51 90";
    let corners = [(0.0, 0.0), (10.0, 0.0), (10.0, 10.0), (0.0, 10.0), (0.0, 0.0)];
    let middle = |a: (f64, f64), b: (f64, f64)| ((a.0 + b.0) / 2.0, (a.1 + b.1) / 2.0);
    let triangle = |at: usize| {
        let [before, after] =
            [corners[(at + 3) % 4], corners[at + 1]].map(|c| middle(c, corners[at]));
        lines(&[before, corners[at], after, before])
    };
    let diamond: String = (0..4).map(triangle).collect();
    for (entities, inside) in
        [(overshooting, (5.0, 5.0)), (lug, (11.0, 5.0)), (diamond, (5.0, 5.0))]
    {
        let run = gpci("offset - --distance=0", drawing(&entities));
        if run.status == Some(2) {
            assert!(!run.notes(&["--silhouette"]).err.contains("--open"));
        } else {
            assert_eq!(solid_at("", &drawing(&entities), [inside]), [true]);
        }
        assert_eq!(solid_at("--silhouette", &drawing(&entities), [inside]), [true]);
    }
    let bars = [[(-9.0, 0.0), (9.0, 0.0)], [(0.0, -9.0), (0.0, 9.0)], [(-8.0, 9.0), (9.0, -8.0)]];
    assert_assumed("", &drawing(&bars.map(|bar| lines(&bar)).concat()), &["enclose", "hollow"]);
}

#[test]
fn only_a_path_is_advised_to_stay_open() {
    let path = lines(&[(0.0, 0.0), (9.0, 0.0), (9.0, 9.0)]);
    gpci("check -", drawing(&path)).refuses(&["--open"]);
    let gapped = path + &lines(&[(9.0, 9.0), (0.0, 9.0), (0.0, 1.0)]);
    assert!(
        !gpci("check -", drawing(&gapped)).ends(2).notes(&["--silhouette"]).err.contains("--open")
    );
}

#[test]
fn a_silhouette_does_not_leak_through_a_gap() {
    let inner_edge = lines(&[(5.0, 0.0), (5.0, 10.0)]);
    let whole = [(0.0, 4.0), (0.0, 0.0), (10.0, 0.0), (10.0, 10.0), (0.0, 10.0), (0.0, 6.0)];
    for entities in [
        lines(&whole),
        lines(&whole) + &inner_edge,
        lines(&whole[1..5]) + &inner_edge,
        lines(&[(0.0, 0.0), (10.0, 0.0), (10.0, 10.0), (-3.0, 10.0)])
            + &lines(&[(0.0, 0.0), (0.0, 9.9)]),
    ] {
        let drawing = drawing(&entities);
        assert_eq!(solid_at("--silhouette", &drawing, [(2.0, 5.0), (8.0, 5.0)]), [true; 2]);
        assert_assumed("--silhouette", &drawing, &["gaps"]);
    }
    // Bars that stand apart stay apart, and keep their whole length.
    let bars = drawing(&(lines(&[(0.0, 0.0), (10.0, 0.0)]) + &lines(&[(10.0, 3.0), (0.0, 3.0)])));
    assert_near(gpci("check - --silhouette --json", &bars).gap(), 3.0, 1e-3);
}

#[test]
fn a_silhouette_can_be_taken_of_each_layer() {
    let arms = drawing(&(block("8 a", PLATE) + &block("8 b", [5.0, 5.0, 10.0, 10.0])));
    assert_areas("--silhouette", &arms, &[175.0]);
    gpci("check - --silhouette", &arms).notes(&["\"a\" and \"b\"", "--by-layer"]);
    let axis = styled("8 c 6 CENTER", &lines(&[(0.0, 0.0), (30.0, 9.0)]));
    let arms = arms.replace("0\nENDSEC\n0\nEOF", &(axis.replace(' ', "\n") + "0\nENDSEC\n0\nEOF"));
    assert_areas("--silhouette --by-layer", &arms, &[100.0, 100.0]);
}

#[test]
fn a_stray_far_away_does_not_blur_the_parts() {
    let parts = square(0.0, 0.0, 2.0) + &square(1.0, 1.0, 2.0) + &circle("", 1e7, 0.0, 1.0);
    assert_eq!(regions("", &drawing(&parts)).len(), 3);
    let tiny = drawing(&(square(0.0, 0.0, 10.0) + &square(20.0, 0.0, 0.1)));
    assert_assumed("--snap 0.5", &tiny, &["too small", "--snap"]);
}

#[test]
fn paper_space_is_read_only_if_model_space_is_empty() {
    let layout = format!("0 BLOCK 2 *Paper_Space0 {} 0 ENDBLK", block("67 1", PLATE));
    assert_areas("", &dxf("", &layout, "0 TEXT 1 a 0 VIEWPORT 67 1"), &[100.0]);
    assert_assumed("", &dxf("", &layout, ""), &["paper space"]);
    let model = dxf("", &layout, &circle("", 0.0, 0.0, 1.0));
    assert_areas("", &model, &[PI]);
    gpci("check -", &model).notes(&["1 LWPOLYLINE in paper space"]);
    gpci("check - --skip circle", &model).refuses(&["no bodies"]);
}
