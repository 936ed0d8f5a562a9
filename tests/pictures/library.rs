//! What pictures hold, at any size and place.

use gpci::{Drawing, Point, Pose, Scene, Shape};

use crate::assert_shows;
use crate::common::instruments::{desi, desi_configuration, desi_grid};
use crate::common::random::Random;
use crate::common::shapes::{scene, scene_of};

/// Every number of every path.
fn coordinates(svg: &str) -> Vec<f64> {
    let data = svg.split(" d=\"").skip(1).map(|rest| rest.split('"').next().unwrap());
    let words = data.flat_map(|data| data.split(|c: char| c != '.' && !c.is_ascii_digit()));
    words.filter_map(|word| word.parse().ok()).collect()
}

/// A square, and a disc whose margin misses its corner.
fn near_miss(unit: f64, shift: f64, miss: f64) -> String {
    let at = |x: f64, y: f64| Point::new((x + shift) * unit, (y - shift) * unit);
    let square = Shape::polygon(&[at(0.0, 0.0), at(8.0, 0.0), at(8.0, 8.0), at(0.0, 8.0)]);
    let mut scene = scene_of(0.0, [square.unwrap(), Shape::point(at(11.0, 12.0)).unwrap()]);
    scene.set_margin(1, (5.0 - miss) * unit).unwrap();
    Drawing::new().check(&mut scene).unwrap().to_owned()
}

#[test]
fn the_overview_is_the_same_at_any_unit_and_place() {
    let overview = |svg: String| coordinates(svg.split("</svg>").next().unwrap());
    let expected = overview(near_miss(1.0, 0.0, 0.25));
    for (unit, shift) in [(1e-20, 0.0), (1e20, 0.0), (1.0, 1e9)] {
        let found = overview(near_miss(unit, shift, 0.25));
        assert_eq!(found.len(), expected.len(), "{unit} {shift}");
        assert!(found.iter().zip(&expected).all(|(a, b)| (a - b).abs() < 0.1), "{unit} {shift}");
    }
}

#[test]
fn a_deep_inset_needs_only_single_precision() {
    let svg = near_miss(1.0, 0.0, 1e-8);
    assert_shows(&svg, &["class=\"inset\"", "least gap is 1e-8"]);
    assert!(coordinates(&svg).iter().all(|&number| number < 2000.0));
}

#[test]
fn scenes_of_no_size_are_drawn() {
    for bodies in [&[][..], &["POINT (3 4)"], &["POINT (1e30 0)"; 2], &["POLYGON EMPTY"]] {
        let svg = Drawing::new().check(&mut scene(0.0, bodies)).unwrap().to_owned();
        assert!(svg.ends_with("</svg>\n") && !svg.contains("NaN") && !svg.contains("inf"), "{svg}");
    }
}

#[test]
fn names_stay_text() {
    let (mut drawing, mut scene) = (Drawing::new(), scene(0.0, &["POINT (0 0)", "POINT (1 0)"]));
    drawing.set_name(0, "]]><script>&\"\0\u{ffff}\u{202e}").unwrap();
    let svg = drawing.check(&mut scene).unwrap();
    assert_shows(svg, &[r"]]&gt;&lt;script&gt;&amp;&quot;\u{0}\u{ffff}\u{202e}"]);
    assert!(!svg.contains("<script") && !svg.contains(['\0', '\u{ffff}', '\u{202e}']));
}

#[test]
fn ten_thousand_bodies_are_all_drawn_but_few_are_named() {
    let mut scene: Scene = desi(5000);
    let poses: Vec<Pose> = desi_configuration(&mut Random(1), &desi_grid(5000), 1.6);
    scene.set_poses(0, &poses).unwrap();
    let svg = Drawing::new().check(&mut scene).unwrap().to_owned();
    crate::run::file("plane.svg", &svg);
    assert!(svg.matches("<title>body ").count() >= 10_000 && svg.len() < 4_000_000);
    assert!((2..100).contains(&svg.matches("class=\"name").count()));
}
