//! Any allocation of an assignment may fail.

use gpci::{AssignOptions, Point};

use crate::common::allocator::starved;
use crate::common::robots::{grid_of, scene_with, sdss_model};
use crate::common::targets::{add_post, target};

#[test]
fn an_assignment_survives_the_loss_of_any_allocation() {
    let mut list = grid_of(&sdss_model(2.0), 3, 22.4);
    list[0].model = "red".into();
    let (mut scene, robots) = scene_with(list);
    add_post(&mut scene, Point::new(-10.0, -15.0), 1.0);
    let mut targets =
        [(21.0, -1.0), (20.0, -2.0), (-10.0, -15.0), (11.0, 30.0)].map(|(x, y)| target(x, y, 1.0));
    (targets[0].fibre, targets[0].class, targets[3].robot) = ("red".into(), "sky".into(), Some(2));
    let assign = || {
        let mut options = AssignOptions::default();
        options.least = &[("sky", 1)];
        scene.assign(&robots, &targets, options)
    };
    assert_eq!(starved(assign), assign().unwrap());
}
