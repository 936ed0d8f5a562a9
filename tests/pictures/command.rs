//! `--svg`.

use crate::run::{file, gpci};
use crate::{assert_shows, drawn};

#[test]
fn a_drawing_goes_all_the_way_from_dxf_to_a_picture() {
    let guard = gpci("offset examples/bracket.dxf --distance=1.5 --arcs", "").ends(0).out;
    file("guard.wkt", guard);
    let scene = |x: f64| {
        let bodies = format!(
            r#"[{{"name": "left", "shape": "guard"}}, {{"name": "right", "shape": "guard", "pose": [{x}, 0, 0]}}]"#
        );
        file(
            "guards.json",
            format!(r#"{{"shapes": {{"guard": "guard.wkt"}}, "bodies": {bodies}}}"#),
        )
    };
    let gap = gpci(&format!("check {} --json", scene(500.0)), "").gap();
    let apart = drawn("way.svg", &format!("check {}", scene(502.25 - gap)), "", 0);
    assert_shows(&apart, &["Clear: the least gap is 2.25, between left and right", "measure"]);
    let touching = drawn("way.svg", &format!("check {}", scene(499.5 - gap)), "", 1);
    assert_shows(
        &touching,
        &["Collision: 1 pair among 2 bodies, left and right", "class=\"inset\""],
    );
}

#[test]
fn a_batch_draws_its_first_collision() {
    for (command, verdict) in [("check", "Collision: "), ("move", "Collision: first")] {
        let line = format!("{command} examples/miradas.json --poses examples/miradas-poses.csv");
        let rows = gpci(&line, "").ends(1).out;
        let first = rows.lines().find_map(|row| row.split_once(",collision,")).unwrap().0;
        assert_shows(
            &drawn("batch.svg", &line, "", 1),
            &[verdict, &format!("&quot;{first}&quot;")],
        );
    }
}

#[test]
fn intersections_are_counted_as_in_the_report() {
    let found = gpci("intersect examples/miradas.wkt --json", "").json();
    let count = found["intersections"].as_array().unwrap().len();
    let svg = drawn("meet.svg", "intersect examples/miradas.wkt", "", 0);
    assert_shows(&svg, &[&format!("{count} intersections among 12 bodies")]);
}

#[test]
fn a_failed_run_leaves_the_old_file_and_gives_no_report() {
    let old = file("old.svg", "old");
    gpci(&format!("check - --svg {old}"), "POLYGON ((0 0, 1").refuses(&[]);
    assert_eq!(std::fs::read_to_string(&old).unwrap(), "old");
    gpci(&format!("check examples/desi.json --svg {old}/in.svg"), "").refuses(&["in.svg"]);
}
