//! Leave to part never excuses going deeper, crossing, or hitting again.

use gpci::{Error, Movement, Point, Pose, Scene, Waypoint};

use crate::common::depth::{Couple, fault_of_parting, instants};
use crate::common::random::Random;
use crate::common::rounds;
use crate::common::shapes::{INSTRUCTION_SETS, scene};
use crate::common::touching::{FORK, PEG, PLATE, touching_pair};
use crate::moving;

/// The time of the first contact when body 1 follows these rows and may part.
fn contact(scene: &mut Scene, rows: &[[f64; 4]]) -> Option<f64> {
    let mut movement = moving(1, rows);
    movement.set_may_part(true);
    scene.first_contact(&movement).unwrap().map(|contact| contact.time)
}

/// The same for shifts of body 1, one a second, when both bodies are turned by `angle`.
fn turned(scene: &mut Scene, angle: f64, places: &[(f64, f64)]) -> Option<f64> {
    let frame = Pose::new(0.0, 0.0, angle);
    scene.set_pose(0, frame).unwrap();
    let row = |(time, &place): (u32, &(f64, f64))| {
        let at = frame.place(place.into());
        [f64::from(time), at.x, at.y, angle]
    };
    contact(scene, &(0..).zip(places).map(row).collect::<Vec<_>>())
}

fn angles() -> impl Iterator<Item = f64> {
    (0..100).map(|step| f64::from(step) * 0.0713)
}

#[test]
fn the_oracle_sees_the_gap_between_a_short_edge_and_a_long_one_in_line() {
    // In doubles, each has its ends on either side of the other.
    let short =
        "LINESTRING (1.468035195879747 0.7823039061418461, 0.9000000007312593 0.4333333321430293)";
    let long =
        "LINESTRING (284017593.2039354 174485297.45325306, 1.5430565365799593 0.8283930192184112)";
    let distance = Couple::of(&scene(0.0, &[short, long]), 0, 1).distance();
    assert!((distance - 0.0880477).abs() < 1e-6, "{distance}");
}

#[test]
fn a_peg_leaves_its_slot_by_the_mouth_and_not_through_a_prong() {
    let (mut fork, mut plate) = (scene(0.0, &[FORK, PEG]), scene(0.0, &[PLATE, PEG]));
    for angle in angles() {
        assert_eq!(turned(&mut fork, angle, &[(5.0, 4.0), (15.0, 4.0)]), Some(0.0));
        assert_eq!(turned(&mut fork, angle, &[(5.0, 4.0), (5.0, -4.0)]), Some(0.0));
        assert_eq!(turned(&mut fork, angle, &[(5.0, 4.0), (5.0, 9.0)]), None, "{angle}");
        assert_eq!(turned(&mut plate, angle, &[(0.011, 0.0), (20.0, 0.0)]), Some(0.0));
        assert_eq!(turned(&mut plate, angle, &[(0.011, 0.0), (0.0, 0.0)]), None);
        assert_eq!(turned(&mut plate, angle, &[(0.013, 0.011), (0.0, 0.0)]), None);
        let again = turned(&mut plate, angle, &[(0.011, 0.0), (-0.0105, 0.0), (0.0, 0.0)]).unwrap();
        assert!((0.97..0.021 / 0.0215).contains(&again), "{again}");
    }
}

#[test]
fn what_rests_on_a_turned_wall_is_not_driven_through_it() {
    let tip = "POLYGON ((1.4 0.8, 1.3 1.8, 0.4 0.9, 1.4 0.8))";
    let mut wedge = scene(0.0, &["POLYGON ((0 0, 7 0, 7 4, 0 0))", tip]);
    assert_eq!(contact(&mut wedge, &[[0.0; 4], [1.0, 12.0, -12.0, 0.0]]), Some(0.0));
    assert_eq!(contact(&mut wedge, &[[0.0; 4], [1.0, -12.0, 12.0, 0.0]]), None);

    let walls = [
        "POLYGON ((-9 -3, 9 -3, 9 -1, -9 -1))",
        "LINESTRING (-9 -1, 9 -1)",
        "LINESTRING (-9 5, -9 -1, 9 -1)",
    ];
    for wall in walls {
        for resting in [PEG, "LINESTRING (0 -1, 0.5 1)", "LINESTRING (0 1, 0 -1, 1 0)"] {
            let mut scene = scene(0.0, &[wall, resting]);
            for angle in angles() {
                assert!(turned(&mut scene, angle, &[(0.3, 0.0), (0.3, -9.0)]).unwrap() < 1e-9);
                assert_eq!(turned(&mut scene, angle, &[(0.3, 0.0), (0.3, 9.0)]), None);
                assert_eq!(turned(&mut scene, angle, &[(0.3, 0.0), (19.0, 0.0)]), None);
            }
        }
    }
}

#[test]
fn a_point_a_rounding_error_off_a_line_stays_on_its_side() {
    for line in
        ["LINESTRING (0 0, 7 4)", "LINESTRING (0 0, 7 4, 7 0)", "LINESTRING (0 0, 7 4, 0 4)"]
    {
        for (nudge, side) in [(f64::next_up as fn(f64) -> f64, 1.0), (f64::next_down, -1.0)] {
            let (mut scene, y) = (scene(0.0, &[line, "POINT (0 0)"]), nudge(2.0));
            assert_eq!(contact(&mut scene, &[[0.0, 3.5, y, 0.0], [1.0, 3.5, y + side, 0.0]]), None);
            assert_eq!(
                contact(&mut scene, &[[0.0, 3.5, y, 0.0], [1.0, 3.5, y - side, 0.0]]),
                Some(0.0)
            );
        }
    }
}

#[test]
fn what_lies_exactly_in_a_line_may_leave_to_either_side() {
    for lying in ["POINT (0 0)", "LINESTRING (0 0, 1 0)"] {
        for (margin, side) in [(0.0, 1.0), (0.0, -1.0), (0.2, 1.0), (0.2, -1.0)] {
            let mut scene = scene(0.0, &["LINESTRING (-5 0, 5 0)", lying]);
            scene.set_margin(1, margin).unwrap();
            assert_eq!(turned(&mut scene, 0.0, &[(0.0, 0.0), (0.0, side)]), None);
        }
    }
}

#[test]
fn an_arm_whose_margin_is_in_a_fork_does_not_swing_through_a_tine() {
    let fork = "POLYGON ((0 -1, 30 -1, 30 -2.5, 45 -2.5, 45 -1.5, 32 -1.5, 32 1.5, 45 1.5, 45 2.5, 30 2.5, 30 1, 0 1))";
    let mut scene = scene(0.0, &[fork, "POLYGON ((0 -1, 45 -1, 45 1, 0 1))"]);
    (0..2).for_each(|body| scene.set_margin(body, 0.3).unwrap());
    let start = [0.0, 80.0, 0.0, 180f64.to_radians()];
    assert_eq!(contact(&mut scene, &[start, [1.0, 80.0, 0.0, 150f64.to_radians()]]), Some(0.0));
    assert_eq!(contact(&mut scene, &[start, [1.0, 99.0, 0.0, start[3]]]), None);
}

#[test]
fn a_pair_that_parts_briefly_is_not_excused_again() {
    // The pin slides along the wall, just inside it, and passes a notch that is barely wider than it.
    let notched = "POLYGON ((0 0, 50 0, 50 -1, 50.0206 -1, 50.0206 0, 99 0, 99 -5, 0 -5))";
    let mut pin = scene(0.0, &[notched, "POINT (0 0)"]);
    pin.set_margin(1, 0.01).unwrap();
    let again = contact(&mut pin, &[[0.0, 1.0, 0.001, 0.0], [1.0, 101.0, 0.001, 0.0]]).unwrap();
    assert!((0.4901..0.49011).contains(&again), "{again}");

    let mut boxes = scene(0.0, &[PEG, PEG]);
    let hop =
        turned(&mut boxes, 0.4, &[(1.5, 0.0), (2.0002, 0.0), (1.9, 0.0), (9.0, 0.0)]).unwrap();
    assert!((1.0..1.0 + 0.0002 / 0.1002).contains(&hop), "{hop}");
}

#[test]
fn a_pair_that_starts_near_is_clear_while_it_keeps_half_its_gap() {
    let mut boxes = scene(0.0, &[PEG, PEG]);
    assert_eq!(turned(&mut boxes, 0.0, &[(0.0, 2.00008), (0.0, 2.000041), (0.0, 5.0)]), None);
    let near = turned(&mut boxes, 0.0, &[(0.0, 2.00008), (0.0, 2.000019), (0.0, 5.0)]).unwrap();
    assert!((0.65..1.0).contains(&near), "{near}");
}

#[test]
fn a_pair_that_may_stray_into_a_collision_is_not_excused() {
    let (mut scene, mut movement) =
        (scene(0.0, &[PEG, PEG]), moving(1, &[[0.0, 2.05, 0.0, 0.0], [1.0, 9.0, 0.0, 0.0]]));
    movement.set_may_part(true);
    for (deviation, time) in [(0.04999, None), (0.06, Some(0.0))] {
        movement.set_deviation(1, deviation, 0.0).unwrap();
        assert_eq!(scene.first_contact(&movement).unwrap().map(|contact| contact.time), time);
    }
}

/// One to three legs of any size: outwards, inwards, along, turning, or anyhow.
fn any_way(random: &mut Random, start: Pose, inwards: Point) -> Vec<Waypoint> {
    let mut path = vec![Waypoint::new(0.0, start)];
    let legs = 1 + random.below(3);
    for leg in 1..=legs {
        let size = if leg == legs {
            30f64.powf(random.between(-0.3, 1.0))
        } else {
            1e-4f64.powf(random.between(0.0, 1.0))
        };
        let ways = [
            std::f64::consts::PI,
            std::f64::consts::PI,
            0.0,
            std::f64::consts::FRAC_PI_2,
            random.between(0.0, 6.3),
        ];
        let shift = Pose::new(0.0, 0.0, random.pick(&ways)).place(inwards) * size;
        let turn = random.pick(&[0.0, 0.0, 0.03, 0.3]) * random.between(-size, size);
        let last = path[leg - 1].pose;
        let pose = Pose::new(last.x + shift.x, last.y + shift.y, last.angle + turn);
        path.push(Waypoint::new(leg as f64 / legs as f64, pose));
    }
    path
}

#[test]
fn whatever_is_called_clear_keeps_the_rule() {
    let (mut counts, times) = ([0; 2], instants(1.0, 120));
    for seed in rounds(1500) {
        let random = &mut Random(seed);
        let (mut scene, inwards) = touching_pair(random, 0.3);
        let mut movement = Movement::new();
        movement.set_may_part(true);
        movement.set_resolution(random.pick(&[1e-4, 1e-4, 1e-3, 1e-6])).unwrap();
        movement.set_path(1, &any_way(random, scene.poses()[1], inwards)).unwrap();
        // Slivers that slide across each other are slow to prove.
        movement.set_budget(Some(200_000));
        let answer = scene.first_contact(&movement);
        scene.limit_instruction_set(random.pick(&INSTRUCTION_SETS));
        assert_eq!(scene.first_contact(&movement), answer);
        if answer == Err(Error::BudgetSpent) {
            continue;
        }
        let contact = answer.unwrap();
        counts[usize::from(contact.is_some())] += 1;
        if contact.is_none() {
            let fault = fault_of_parting(&scene, &movement, [0, 1], &times, 1e-11);
            assert_eq!(fault, None, "seed {seed}: {movement:?} in {scene:?}");
        }
    }
    assert!(counts.iter().all(|&count| count > 400), "{counts:?}");
}
