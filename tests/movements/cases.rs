//! Cases that sampling gets wrong, and ones that plain advancement is slow on.

use std::f64::consts::{FRAC_PI_2, TAU};

use gpci::{Point, Shape};

use crate::common::shapes::{scene, scene_of, shape};
use crate::{moving, path};

const BLADE: &str = "LINESTRING (0 0, 10 0)";

#[test]
fn a_thin_blade_does_not_pass_through_a_pin() {
    let movement = moving(0, &[[0.0, 0.0, -1000.0, 0.0], [1.0, 0.0, 2000.0, 0.0]]);
    let contact = scene(0.0, &[BLADE, "POINT (5 0)"]).first_contact(&movement).unwrap().unwrap();
    assert!((1.0 / 3.0 - 1e-4 / 3000.0..1.0 / 3.0).contains(&contact.time));
    assert!((contact.point - Point::new(5.0, 0.0)).length() < 1e-4);
    assert_eq!((contact.a, contact.b, contact.normal), (0, 1, Point::new(0.0, 1.0)));
}

#[test]
fn a_whole_turn_is_not_standing_still() {
    for start in [0.0, 80.0 * TAU] {
        let movement = moving(0, &[[0.0, 0.0, 0.0, start], [1.0, 0.0, 0.0, start + TAU]]);
        let contact =
            scene(0.0, &[BLADE, "POINT (0 -9)"]).first_contact(&movement).unwrap().unwrap();
        assert!((0.75 - 2e-6..0.75).contains(&contact.time));
        assert_eq!(scene(0.0, &[BLADE, "POINT (0 -10.00011)"]).first_contact(&movement), Ok(None));
    }
}

#[test]
fn a_graze_of_a_millionth_of_the_move_is_found() {
    // The tip is over the wall's edge for a micro-radian or so.
    let movement = moving(0, &[[0.0, 0.0, 0.0, 1.0], [1.0, 0.0, 0.0, 2.0]]);
    let wall = |y: f64| format!("POLYGON ((-5 {y}, 5 {y}, 0 20))");
    let contact =
        scene(0.0, &[BLADE, &wall(10.0 - 1.25e-12)]).first_contact(&movement).unwrap().unwrap();
    assert!(contact.time < FRAC_PI_2 - 1.0 - 5e-7 && contact.gap <= 1e-4);

    let least = scene(0.0, &[BLADE, &wall(10.5)]).least_clearance(&movement).unwrap().unwrap();
    assert!(
        (least.gap.gap - 0.5).abs() < 5e-5
            && (least.time - (FRAC_PI_2 - 1.0)).abs() < 4e-3
            && !least.gap.collides
    );
}

#[test]
fn five_hundred_radians_of_spiral_end_at_the_pin() {
    let movement = moving(0, &[[0.0, 0.0, 0.0, 0.0], [1.0, 2.0, 0.0, 500.0]]);
    let contact = scene(0.0, &[BLADE, "POINT (11.5 0)"]).first_contact(&movement).unwrap().unwrap();
    assert!((contact.time * 500.0 - 60.0 * TAU).abs() < 1e-4, "{contact:?}");
}

#[test]
fn a_long_slide_at_three_times_the_resolution_takes_a_few_steps() {
    let teeth = |flip: f64| {
        (0..=400).map(move |index| Point::new(f64::from(index), flip * f64::from(index % 2)))
    };
    let comb = |flip: f64| {
        Shape::polygon(&teeth(flip).chain([Point::new(200.0, 9.0 * flip)]).collect::<Vec<_>>())
            .unwrap()
    };
    let (wall, block) = (
        shape("POLYGON ((-5000 0, 5000 0, 5000 9, 5001 9, 5001 -5, -5000 -5))"),
        shape("POLYGON ((0 0, 9 0, 9 9, 0 9))"),
    );
    for (shapes, steps) in
        [([block, wall.clone()], 6), ([comb(1.0), wall], 200), ([comb(1.0), comb(-1.0)], 6)]
    {
        for turn in [0.0, 0.7f64] {
            let at = |time: f64, x: f64| {
                [time, x * turn.cos() - 3e-4 * turn.sin(), x * turn.sin() + 3e-4 * turn.cos(), turn]
            };
            let mut movement = moving(0, &[at(0.0, -4000.0), at(1.0, 4000.0)]);
            movement.set_path(1, &path(&[[0.0, 0.0, 0.0, turn]])).unwrap();
            movement.set_budget(Some(steps));
            assert_eq!(scene_of(1e-4, shapes.clone()).first_contact(&movement), Ok(None));
        }
    }
}

#[test]
fn bodies_that_turn_together_take_a_few_steps() {
    let mut scene = scene(0.0, &[BLADE, "LINESTRING (0 0.0003, 10 0.0003)", "POINT (500 0)"]);
    let spin = path(&[[0.0, 0.0, 0.0, 0.0], [1.0, 90.0, 0.0, 300.0]]);
    let mut movement = moving(2, &[[0.0, 0.0, 0.0, 0.0]]);
    (0..2).for_each(|body| movement.set_path(body, &spin).unwrap());
    movement.set_budget(Some(10));
    assert_eq!(scene.first_contact(&movement), Ok(None));
}

#[test]
fn a_body_that_starts_inside_another_is_reported_at_the_start() {
    let ring: Vec<_> = (0..500)
        .map(|index| f64::from(index) * TAU / 500.0)
        .map(|turn| Point::new(turn.cos(), turn.sin()) * 99.0)
        .collect();
    for outer in [Shape::polygon(&ring).unwrap(), shape("POLYGON ((-50 -50, 50 -50, 0 90))")] {
        let movement = moving(0, &[[7.0, 0.0, 0.0, 0.0], [8.0, 1.0, 0.0, 0.0]]);
        assert_eq!(
            scene_of(0.0, [shape(BLADE), outer]).first_contact(&movement).unwrap().unwrap().time,
            7.0
        );
    }
    assert_eq!(
        scene(0.0, &[BLADE, BLADE]).first_contact(&gpci::Movement::new()).unwrap().unwrap().time,
        0.0
    );
}

#[test]
fn a_long_path_of_many_turns_hides_no_contact() {
    for steps in [10, 1000, 3000, 30_000] {
        let mut scene = scene(0.0, &[BLADE, "POINT (0 50)", "POINT (-40 -40)"]);
        let turn = |step: i32| [f64::from(step), 0.0, 0.0, 0.5 * f64::from(step)];
        let mut rows: Vec<_> = (0..=steps).map(turn).collect();
        rows[steps as usize][2] = 50.0;
        let contact = scene.first_contact(&moving(0, &rows)).unwrap().expect("a contact");
        assert!((contact.a, contact.b) == (0, 1) && contact.time > f64::from(steps - 1));
    }
}
