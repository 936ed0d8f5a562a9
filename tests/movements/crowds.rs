//! The limit on pairs of bodies whose boxes overlap.

use gpci::{Error, Movement, Pose, Scene};

use crate::common::shapes::{nested_rings, scene_of};
use crate::{moving, path};

/// Nested rings, of which the innermost slides by `way`. They are 1 apart.
fn rings(count: usize, way: f64) -> (Scene, Movement) {
    (scene_of(0.0, nested_rings(count)), moving(0, &[[0.0; 4], [1.0, way, 0.0, 0.0]]))
}

#[test]
fn too_many_nested_rings_are_refused() {
    let (mut scene, movement) = rings(5000, 0.25);
    for error in [scene.first_contact(&movement).err(), scene.least_clearance(&movement).err()] {
        let message = error.as_ref().map(Error::to_string).unwrap_or_default();
        assert!(matches!(error, Some(Error::LimitExceeded(_))), "{error:?}");
        assert!(message.contains("10 million pairs"), "{message}");
    }
}

#[test]
fn fewer_nested_rings_are_answered() {
    let (mut scene, movement) = rings(150, 0.25);
    assert_eq!(scene.first_contact(&movement), Ok(None));
    let (mut scene, movement) = rings(150, 1.25);
    assert_eq!(
        scene.first_contact(&movement).unwrap().map(|found| [found.a, found.b]),
        Some([0, 1])
    );
}

#[test]
fn a_budget_takes_the_place_of_the_limit() {
    let (mut scene, mut movement) = rings(5000, 0.25);
    // Enough to follow the pairs after which they are counted, and to count them.
    movement.set_budget(Some(14_000_000));
    assert_eq!(scene.first_contact(&movement), Err(Error::BudgetSpent));
}

#[test]
fn a_pile_that_collides_at_once_is_answered() {
    let mut scene = scene_of(0.0, nested_rings(1).into_iter().cycle().take(5000));
    scene.set_pose(1, Pose::new(0.1, 0.0, 0.0)).unwrap();
    let mut movement = Movement::new();
    movement.set_path(0, &path(&[[0.0; 4], [1.0, 0.25, 0.0, 0.0]])).unwrap();
    assert_eq!(scene.first_contact(&movement).unwrap().map(|found| found.time), Some(0.0));
}
