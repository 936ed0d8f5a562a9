//! Fibres, pins and classes, the reasons in words, and bad input.

use gpci::{AssignOptions, Point, Robots, Scene, Target};

use crate::assign_judge::{assigned, options};
use crate::common::robots::*;
use crate::common::targets::{add_post, target};
use crate::refusals::assert_says;

/// Both robots reach A and B, which are too close to take together. Only R0 reaches C, and D is on a
/// post.
fn problem() -> (Scene, Robots, Vec<Target>) {
    let mut list = grid_of(&sdss_model(2.0), 2, 22.4);
    (list[0].model, list[1].model) = ("red".into(), "blue".into());
    let (mut scene, robots) = scene_with(list);
    add_post(&mut scene, Point::new(-10.0, -15.0), 1.0);
    let rows = [
        ("A", 11.0, 15.0, 5.0),
        ("B", 11.0, 16.0, 2.0),
        ("C", -15.0, 0.0, 1.0),
        ("D", -10.0, -15.0, 9.0),
        ("E", 99.0, 0.0, 9.0),
    ];
    let named = |(name, x, y, weight): (&str, _, _, _)| {
        let mut target = target(x, y, weight);
        target.name = name.into();
        target
    };
    (scene, robots, rows.map(named).into())
}

#[test]
fn each_reason_is_given_in_words() {
    let (scene, robots, mut targets) = problem();
    targets[2].fibre = "blue".into();
    let assignment = assigned(&scene, &robots, &targets, options(|_| ()));
    let words: Vec<String> = (assignment.left_out.iter())
        .map(|left| left.explain(|own| &targets[own as usize].name, |body| robots.body_name(body)))
        .collect();
    assert_eq!(
        words,
        [
            "given up for A",
            "out of reach of its kind of fibre",
            "blocked by body 4",
            "out of reach"
        ]
    );
}

#[test]
fn fibres_pins_and_classes_change_the_choice() {
    let (scene, robots, targets) = problem();
    let taken = |change: fn(&mut [Target]), options| {
        let mut targets = targets.clone();
        change(&mut targets);
        let assignment = assigned(&scene, &robots, &targets, options);
        assert_eq!(assignment.bound, assignment.weight);
        assignment.targets
    };
    assert_eq!(taken(|_| (), options(|_| ())), [Some(2), Some(0)]);
    assert_eq!(taken(|all| all[0].fibre = "red".into(), options(|_| ())), [Some(0), None]);
    let listed = options(|o| o.fibres = &[("red", &[1]), ("none", &[])]);
    assert_eq!(taken(|all| all[0].fibre = "red".into(), listed), [Some(2), Some(0)]);
    assert_eq!(taken(|all| all[1].robot = Some(0), options(|_| ())), [Some(1), None]);
    let sky = options(|o| o.least = &[("sky", 1), ("unheard of", 0)]);
    assert_eq!(taken(|all| all[1].class = "sky".into(), sky), [Some(2), Some(1)]);
}

#[test]
fn bad_input_and_unmet_demands_are_named() {
    fn sky(all: &mut [Target], which: &[usize], options: &mut AssignOptions) {
        which.iter().for_each(|&own| all[own].class = "sky".into());
        options.least = &[("sky", 2)];
    }
    type Fault = fn(&mut [Target], &mut AssignOptions);
    let faults: [(Fault, &str); 23] = [
        (|all, _| all[1].weight = -1.0, "the weight of target B is negative"),
        (|all, _| all[1].weight = f64::NAN, "the weight of target B is NaN"),
        (|all, _| all[1].position.y = f64::INFINITY, "target B is infinite"),
        (|all, _| all[3].name = "B".into(), "targets 1 and 3 are both named B"),
        (|all, _| all[0].fibre = "green".into(), "target A needs the fibre green"),
        (|_, o| o.fibres = &[("red", &[2])], "fibre red: there is no robot 2"),
        (|_, o| o.fibres = &[("red", &[0]), ("red", &[1])], "the fibre red is listed twice"),
        (|all, _| all[0].robot = Some(7), "target A: there is no robot 7"),
        (
            |all, _| (all[0].robot, all[2].robot) = (Some(0), Some(0)),
            "target A and target C are both pinned to robot R0",
        ),
        (
            |all, _| (all[0].robot, all[0].fibre) = (Some(0), "blue".into()),
            "R0, which has no fibre blue",
        ),
        (|all, _| all[2].robot = Some(1), "target C is pinned to robot R1, but it is out of reach"),
        (|all, _| all[3].robot = Some(0), "target D is pinned to robot R0, but body 4 blocks it"),
        (|all, _| (all[0].robot, all[1].robot) = (Some(0), Some(1)), "beta cannot make way for it"),
        (|all, o| sky(all, &[0], o), "at least 2 of class sky is not met: only 1 in the list"),
        (|all, o| sky(all, &[0, 3, 4], o), "class sky is not met: only 1 can be reached"),
        (|all, o| sky(all, &[0, 1], o), "class sky is not met: only 1 could be given a robot"),
        (
            |all, o| {
                sky(all, &[0, 1, 2], o);
                o.least = &[("sky", 3)];
            },
            "3 of class sky is not met: there are only 2 robots",
        ),
        (|_, o| o.least = &[("sky", 1), ("sky", 2)], "the class sky is listed twice"),
        (|_, o| o.least = &[("", 1)], "a class with no name"),
        (|_, o| o.effort = f64::NAN, "the effort is NaN"),
        (|_, o| o.max_waypoints = 1, "a route needs 2 waypoints"),
        (|_, o| o.start = Some(&[0.0; 3]), "the start: the robots have 4 joints"),
        (
            |_, o| o.start = Some(&[1.57, 0.0, 0.17, 2.97]),
            "the start collides: R0 beta with R1 beta",
        ),
    ];
    for (fault, words) in faults {
        let ((scene, robots, mut targets), mut options) = (problem(), AssignOptions::default());
        fault(&mut targets, &mut options);
        assert_says(scene.assign(&robots, &targets, options), words);
    }

    let (_, robots, targets) = problem();
    assert_says(
        Scene::new(0.0).unwrap().assign(&robots, &targets, options(|_| ())),
        "another scene",
    );
    let mut list = grid_of(&sdss_model(2.0), 2, 22.4);
    list[1].joints.pop();
    let (scene, robots) = scene_with(list);
    assert_says(scene.assign(&robots, &targets, options(|_| ())), "robot R1 has 1");
}
