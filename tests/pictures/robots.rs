//! Pictures of robots, plans and assignments.

use gpci::{
    AssignOptions, Drawing, Moment, PlanOptions, Point, Pose, Robots, Scene, Shape, Target,
};

use crate::common::robots::{scene_with, sdss_model};
use crate::{assert_shows, drawn, overview};

/// R1 has a stiff elbow, and a post is north of it.
fn instrument() -> (Scene, Robots) {
    let at = |name, x| sdss_model(2.0).copy_at(name, Pose::new(x, 0.0, 0.0)).unwrap();
    let mut list = vec![at("R1", 0.0), at("R<2>", 50.0), at("R3", 100.0)];
    (list[0].joints[1].limits, list[0].joints[1].park) = ([0.0; 2], 0.0);
    let (mut scene, robots) = scene_with(list);
    scene.add_body(&Shape::point(Point::new(0.0, 15.0)).unwrap()).unwrap();
    (scene, robots)
}

#[test]
fn each_robot_is_named_once() {
    let svg = drawn("named.svg", "check examples/robots/desi.json", "", 0);
    assert_shows(&svg, &["between F2 and P35 phi", "<title>P07 theta</title>"]);
    assert_eq!(overview(&svg).matches(">P07</text>").count(), 1);

    let ((mut scene, robots), mut drawing) = (instrument(), Drawing::new());
    drawing.set_robots(&robots).unwrap();
    let svg = drawing.check(&mut scene).unwrap();
    assert_shows(svg, &["<title>R&lt;2&gt; beta</title>", ">R&lt;2&gt;</text>"]);
    assert_eq!(overview(svg).matches("class=\"link\"").count(), 3);
    assert!(drawing.check(&mut Scene::new(0.0).unwrap()).is_err());
    drawing.clear_names();
    assert!(!drawing.check(&mut scene).unwrap().contains("R3"));
}

#[test]
fn a_plan_is_played_with_the_stuck_robot_marked() {
    let ((scene, robots), mut drawing) = (instrument(), Drawing::new());
    let goal = [4.5, 0.0, 2.0, 1.0, 3.0, 2.0];
    let plan =
        scene.plan(&robots, &robots.parked().unwrap(), &goal, PlanOptions::default()).unwrap();
    drawing.set_name(6, "post").unwrap();
    let svg = drawing.plan(&scene, &robots, &plan).unwrap();
    assert_shows(svg, &["1 is stuck (R1)", "R1: walled in by post", "<animateTransform", "halt"]);
    assert_shows(svg, &["stuck\"><title>R1 beta", "\"body\"><title>R3 beta"]);

    let mut still = |moment| {
        drawing.set_moment(moment).unwrap();
        overview(drawing.plan(&scene, &robots, &plan).unwrap())
            .split_once("overview")
            .unwrap()
            .1
            .to_owned()
    };
    let end = still(Moment::Contact);
    assert!(!end.contains("<animate") && end == still(Moment::At(plan.duration)));
    assert_ne!(end, still(Moment::At(1.0)));
}

#[test]
fn an_assignment_shows_targets_taken_and_left() {
    let ((scene, robots), mut drawing) = (instrument(), Drawing::new());
    let targets =
        [("a&b", 60.0, 2.0), ("light", 40.0, 1.0), ("far", 150.0, 9.0)].map(|(name, x, weight)| {
            let mut target = Target::new(Point::new(x, 5.0), weight);
            target.name = name.into();
            target
        });
    let (parked, mut options) = (robots.parked().unwrap(), AssignOptions::default());
    let assignment = scene.assign(&robots, &targets, AssignOptions::default()).unwrap();
    let svg = drawing.assignment(&scene, &robots, &targets, &assignment).unwrap();
    assert_shows(svg, &["1 of 3 targets taken", "a&amp;b, of weight 2: taken by R&lt;2&gt;"]);
    assert_shows(svg, &["light, of weight 1: given up for a&amp;b", "idle\"><title>R3 beta"]);
    for class in ["taken", "left", "far"] {
        assert_eq!(overview(svg).matches(&format!("<path class=\"{class}\"")).count(), 1);
    }
    assert!(!svg.contains("<animate"));
    assert!(drawing.assignment(&scene, &robots, &targets[..2], &assignment).is_err());
    assert_eq!(drawing.svg(), None);

    options.start = Some(&parked);
    let planned = scene.assign(&robots, &targets, options).unwrap();
    drawing.set_window_around(&["light"]).unwrap();
    let svg = drawing.assignment(&scene, &robots, &targets, &planned).unwrap();
    assert_shows(svg, &["The routes take", "<animateTransform", "centre (40, 5); x"]);
}
