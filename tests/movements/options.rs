//! Budgets, deviations, parting, and what is refused.

use gpci::{Error, Movement, Pose, Scene};

use crate::common::shapes::scene;
use crate::{moving, path};

const SQUARE: &str = "POLYGON ((0 0, 2 0, 2 2, 0 2))";

#[test]
fn a_spent_budget_is_not_clear() {
    let mut scene = scene(0.0, &["LINESTRING (0 0, 10 0)", "POINT (0 10.001)"]);
    let mut movement = moving(0, &[[0.0, 0.0, 0.0, 0.0], [1.0, 0.0, 0.001, 500.0]]);
    movement.set_budget(Some(20));
    assert_eq!(scene.first_contact(&movement), Err(Error::BudgetSpent));
    assert_eq!(scene.contacts(&movement, &mut Vec::new()), Err(Error::BudgetSpent));
    assert_eq!(scene.least_clearance(&movement), Err(Error::BudgetSpent));
}

#[test]
fn deviations_count_for_a_body_and_its_children() {
    let mut scene = scene(0.0, &["POINT (0 0)", "POINT (4 0)", "LINESTRING (-99 1, 99 1)"]);
    scene.set_parent(1, Some(0)).unwrap();
    scene.set_pose(1, Pose::new(6.0, 0.0, 0.0)).unwrap();
    let mut movement = moving(0, &[[0.0, 0.0, 0.0, 0.0], [1.0, 20.0, 0.0, 0.0]]);
    for (distance, angle, touching) in [
        (0.99, 0.0, None),
        (1.0, 0.0, Some(0)),
        (0.0, 0.09, None),
        (0.0, 0.101, Some(1)),
        (0.5, 0.051, Some(1)),
    ] {
        movement.set_deviation(0, distance, angle).unwrap();
        assert_eq!(scene.first_contact(&movement).unwrap().map(|contact| contact.a), touching);
    }
}

fn parting(scene: &mut Scene, rows: &[[f64; 4]]) -> Option<f64> {
    let mut movement = moving(1, rows);
    assert_eq!(scene.first_contact(&movement).unwrap().unwrap().time, 0.0);
    movement.set_may_part(true);
    scene.first_contact(&movement).unwrap().map(|contact| contact.time)
}

#[test]
fn pairs_that_start_in_contact_may_part_but_not_push_on() {
    for (tolerance, margin) in [(0.0, 0.0), (1e-4, 0.0), (0.0, 0.25)] {
        let mut scene = scene(tolerance, &[SQUARE, SQUARE]);
        scene.set_margin(0, margin).unwrap();
        for depth in [0.5, 0.1, 0.0, -2e-5] {
            let start = [0.0, 2.0 + margin - depth, 0.0, 0.0];
            assert_eq!(parting(&mut scene, &[start, [1.0, 9.0, 0.0, 0.0]]), None);
            assert_eq!(parting(&mut scene, &[start, [1.0, start[1], 9.0, 0.0]]), None);
            assert!(parting(&mut scene, &[start, [1.0, -9.0, 0.0, 0.0]]).unwrap() < 1e-5);
            let back =
                parting(&mut scene, &[start, [1.0, 9.0, 0.0, 0.0], [2.0, -5.0, 0.0, 0.0]]).unwrap();
            assert!((back - (1.0 + (7.0 - margin) / 14.0)).abs() < 1e-5);
            if depth >= 0.0 {
                assert_eq!(parting(&mut scene, &[start, [1.0, start[1], 0.1, 0.0]]), Some(0.0));
            }
        }
    }
}

#[test]
fn bad_paths_are_refused_with_their_cause() {
    let mut movement = moving(0, &[[0.0, 0.0, 0.0, 0.0], [1.0, 1.0, 0.0, 0.0]]);
    for (time, words) in [
        (1.0, "must increase"),
        (0.5, "must increase"),
        (f64::NAN, "NaN"),
        (f64::INFINITY, "infinite"),
    ] {
        let error = movement
            .set_path(0, &path(&[[1.0, 0.0, 0.0, 0.0], [time, 0.0, 0.0, 0.0]]))
            .unwrap_err();
        assert!(
            error.to_string().contains(words) && error.to_string().contains("waypoint 1"),
            "{error}"
        );
        assert_eq!(movement.path(0)[0].time, 0.0);
    }
    assert!(movement.set_resolution(0.0).is_err());

    let mut scene = scene(0.0, &[SQUARE, "POINT (2.5 1)"]);
    assert!(
        scene.first_contact(&moving(2, &[[0.0; 4]])).unwrap_err().to_string().contains("no body 2")
    );
    let mut too_fine = movement.clone();
    too_fine.set_resolution(1e-16).unwrap();
    assert!(matches!(scene.first_contact(&too_fine), Err(Error::LimitExceeded(_))));
    let too_late = moving(0, &[[1e15, 0.0, 0.0, 0.0], [1e15 + 1.0, 1.1, 0.0, 0.0]]);
    assert!(matches!(scene.first_contact(&too_late), Err(Error::LimitExceeded(_))));

    scene.set_fixed(0, true).unwrap();
    assert!(scene.first_contact(&movement).unwrap_err().to_string().contains("fixed"));
    let (still, away) = ([Pose::default(); 2], [Pose::default(), Pose::new(1.0, 0.0, 0.0)]);
    assert_eq!(scene.first_contact_between(&Movement::new(), 0, &still, &away), Ok(None));
}
