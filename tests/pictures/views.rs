//! Windows, stills, and marks that suit the size of the bodies.

use gpci::{Drawing, Moment, Movement, Point, Pose, Scene, Waypoint};

use crate::common::instruments::{desi, desi_configuration, desi_grid};
use crate::common::random::Random;
use crate::common::shapes::scene;
use crate::run::gpci;
use crate::{assert_shows, drawn, overview};

/// A rod that goes from x = 0 to 100 in 10 s, and at y = 0 meets a wall at time 4.
fn flight(y: f64) -> (Scene, Movement) {
    let (rod, mut movement) = ("LINESTRING (0 0, 10 0)", Movement::new());
    let path = [0.0, 10.0].map(|time| Waypoint::new(time, Pose::new(10.0 * time, y, 0.0)));
    movement.set_path(0, &path).unwrap();
    (scene(0.0, &[rod, "POLYGON ((50 -5, 55 0, 50 5))"]), movement)
}

#[test]
fn a_window_is_chosen_by_place_or_by_names() {
    let line = "check examples/robots/desi.json";
    let bodies = |svg: &str| overview(svg).matches(" phi</title>").count();
    assert_eq!(
        bodies(overview(&drawn("all.svg", line, "", 0)).split_once("overview").unwrap().1),
        35
    );
    let placed = drawn("placed.svg", &format!("{line} --window -4,4,-16,-4"), "", 0);
    assert_shows(&placed, &["centre (-10, 0); x", "<title>P17 phi", "between F2 and P35 phi"]);
    let named = drawn("around.svg", &format!("{line} --around P01 --around F1"), "", 0);
    assert_shows(overview(&named), &["<title>P01 phi", "<title>F1"]);
    assert!(bodies(&placed) < 10 && bodies(&named) < 20);
    gpci(&format!("{line} --svg nowhere.svg --around P99"), "").refuses(&["\"P99\""]);
    gpci(&format!("{line} --svg nowhere.svg --window 0,0,0,1"), "").refuses(&["corners"]);
    assert!(Drawing::new().set_window(Point::default(), Point::new(f64::NAN, 1.0)).is_err());
}

#[test]
fn a_gap_has_its_length_written_only_where_it_is_in_view() {
    let mut scene = scene(0.0, &["POINT (0 0)", "POINT (10 0)"]);
    for (left, bottom, is_in_view) in [(-1.0, -2.0, true), (3.0, -2.0, true), (3.0, 1.0, false)] {
        let (mut drawing, corner) = (Drawing::new(), Point::new(left, bottom));
        drawing.set_window(corner, corner + Point::new(4.0, 4.0)).unwrap();
        let svg = drawing.check(&mut scene).unwrap();
        assert_eq!(overview(svg).contains(r#"class="length""#), is_in_view, "{corner:?}");
    }
}

#[test]
fn a_body_that_only_passes_through_the_window_is_played_whole() {
    let ((mut scene, movement), mut drawing) = (flight(7.0), Drawing::new());
    drawing.set_window(Point::new(20.0, 0.0), Point::new(30.0, 10.0)).unwrap();
    let svg = drawing.movement(&mut scene, &movement).unwrap();
    // Ten units are 568 pixels, and the rod ends at x = 100.
    assert_shows(overview(svg), &["<animateTransform", "M4570 196.4L5138 196.4"]);
}

#[test]
fn a_still_is_of_the_contact_or_of_any_time() {
    let still = |y, moment| {
        let ((mut scene, movement), mut drawing) = (flight(y), Drawing::new());
        drawing.set_moment(moment).unwrap();
        let svg = drawing.movement(&mut scene, &movement).unwrap().to_owned();
        assert!(!svg.contains("<animate"));
        svg
    };
    let hit = "<g class=\"hit\"><title>body 0";
    assert_shows(
        overview(&still(0.0, Moment::Contact)),
        &["Collision: first", hit, "\"contact contact\""],
    );
    assert_shows(overview(&still(7.0, Moment::Contact)), &["least gap is 2,", "class=\"measure\""]);
    let early = still(0.0, Moment::At(1.5));
    assert_shows(&early, &["<title>Time 1.5 of a movement that collides", "least gap is 25,"]);
    assert!(!early.contains(hit) && still(0.0, Moment::At(4.5)).contains(hit));
    assert!(Drawing::new().set_moment(Moment::At(f64::NAN)).is_err());
    for option in ["--still", "--at 0.1"] {
        assert!(
            !drawn("still.svg", &format!("move examples/desi.json {option}"), "", 1)
                .contains("<animate")
        );
    }
}

#[test]
fn marks_do_not_hide_a_petal() {
    let mut scene = desi(500);
    scene.set_poses(0, &desi_configuration(&mut Random(1), &desi_grid(500), 0.0)).unwrap();
    // A petal is a wedge of this length.
    let mut drawing = Drawing::new();
    drawing.set_window(Point::new(-100.0, -20.0), Point::new(320.0, 230.0)).unwrap();
    let svg = drawing.check(&mut scene).unwrap();
    let (whole, inset) = svg.split_once("class=\"inset\"").unwrap();
    let (_, speck) = whole.split_once("class=\"speck\" stroke-width=\"").unwrap();
    assert!(speck.split('"').next().unwrap().parse::<f64>().unwrap() <= 3.0);
    assert!(!whole.contains("class=\"sign") && inset.contains("transform=\"scale(1)\""));
}
