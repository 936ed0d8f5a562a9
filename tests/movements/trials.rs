//! A trial move answers as the whole movement does, whatever has changed since the last one.

use gpci::{Contact, Error, Movement, Pose, Scene};

use crate::common::instruments::{desi, desi_configuration, desi_grid};
use crate::common::random::Random;
use crate::common::rounds;
use crate::common::shapes::scene;
use crate::long::wandering;
use crate::{moving, path};

/// Two or three waypoints, some time from −0.5 to 2.
fn swing(random: &mut Random, scene: &Scene, body: u32) -> Vec<gpci::Waypoint> {
    let (Pose { x, y, mut angle }, mut time) =
        (scene.poses()[body as usize], random.pick(&[0.0, 0.0, 0.3, -0.5]));
    let count = 2 + random.below(2);
    let row = |_| {
        let row = [time, x, y, angle];
        (time, angle) = (time + random.between(0.1, 0.8), angle + random.between(-1.5, 1.5));
        row
    };
    path(&(0..count).map(row).collect::<Vec<_>>())
}

fn change_something(random: &mut Random, scene: &mut Scene, others: &mut Movement) {
    let body = random.below(scene.bodies().len()) as u32;
    let pose = scene.poses()[body as usize];
    match random.below(12) {
        0 => others.set_path(body, &[]).unwrap(),
        1 => {
            others.set_deviation(body, random.pick(&[0.0, 0.3]), random.pick(&[0.0, 0.1])).unwrap()
        }
        2 => scene.set_margin(body, random.pick(&[0.0, 0.6])).unwrap(),
        3 => scene.set_enabled(body, random.chance(0.5)).unwrap(),
        4 => scene.set_mount(body, Pose::new(random.between(-1.0, 1.0), 0.0, 0.0)).unwrap(),
        5 => scene.set_group(body, random.pick(&[None, Some(body & !1)])).unwrap(),
        6 if random.chance(0.1) => others.clear_paths(),
        7 | 8 => others.set_paths([(body, &swing(random, scene, body)[..])]).unwrap(),
        _ => scene
            .set_pose(body, Pose { angle: pose.angle + random.between(-2.0, 2.0), ..pose })
            .unwrap(),
    }
}

/// The first contact that the whole movement has for the bodies on trial.
fn by_the_whole(scene: &mut Scene, trial: &Movement, others: &Movement) -> Option<Contact> {
    let (mut whole, mut contacts) = (others.clone(), Vec::new());
    for body in trial.bodies() {
        if !trial.path(body).is_empty() {
            whole.set_path(body, trial.path(body)).unwrap();
        }
        let (own, other) = (trial.deviation(body), others.deviation(body));
        whole.set_deviation(body, own.0.max(other.0), own.1.max(other.1)).unwrap();
    }
    scene.contacts(&whole, &mut contacts).unwrap();
    let is_on_trial = |body: u32| {
        trial
            .bodies()
            .any(|named| named == body || scene.bodies()[body as usize].parent() == Some(named))
    };
    contacts.into_iter().find(|contact| is_on_trial(contact.a) || is_on_trial(contact.b))
}

#[test]
fn trials_between_changes_agree_with_the_whole_movement() {
    let mut counts = [0; 2];
    for seed in rounds(8) {
        let (random, positioners) = (&mut Random(seed), [9, 49][seed as usize % 2]);
        let (mut scene, start) =
            (desi(positioners), desi_configuration(random, &desi_grid(positioners), 1.5));
        scene.set_poses(0, &start).unwrap();
        let mut others =
            if seed % 4 < 2 { Movement::new() } else { wandering(random, &start, 12, 1.0) };
        let mut trial = Movement::new();
        for _ in 0..80 {
            (0..random.pick(&[0, 1, 1, 3, 3, 3, 40]))
                .for_each(|_| change_something(random, &mut scene, &mut others));
            trial.clear();
            let theta = 2 * random.below(positioners) as u32;
            for body in [theta, theta + 1, (theta + 3) % start.len() as u32] {
                match random.below(4) {
                    0 => trial.set_deviation(body, 0.1, 0.02).unwrap(),
                    1 => {}
                    _ => trial.set_path(body, &swing(random, &scene, body)).unwrap(),
                }
            }
            let found = scene.try_move(&trial, &others).unwrap();
            assert_eq!(found, scene.clone().try_move(&trial, &others).unwrap(), "seed {seed}");
            let expected = by_the_whole(&mut scene, &trial, &others);
            counts[usize::from(found.is_some())] += 1;
            match (found, expected) {
                // A path that the trial replaces still counts for when the movement starts.
                (Some(own), Some(whole)) => assert!(
                    (own.time - whole.time).abs() < 2e-3
                        || (own.time < whole.time && own.gap <= 0.0),
                    "seed {seed}: {own:?}, not {whole:?}"
                ),
                (None, None) => {}
                (own, whole) => {
                    assert!(own.or(whole).unwrap().gap > 0.0, "seed {seed}: {own:?}, not {whole:?}")
                }
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}

#[test]
fn a_trial_holds_before_and_after_its_own_times() {
    let mut scene =
        scene(0.0, &["POINT (0 0)", "LINESTRING (0 -1, 0 1)", "LINESTRING (0 -1, 0 1)"]);
    let others = moving(1, &[[0.0, -10.0, 0.0, 0.0], [20.0, 10.0, 0.0, 0.0]]);
    let mut time_of = |rows: &[[f64; 4]]| {
        scene.try_move(&moving(0, rows), &others).unwrap().map(|contact| contact.time.round())
    };
    assert_eq!(time_of(&[[1.0, 5.0, 9.0, 0.0], [2.0, 5.0, 0.0, 0.0]]), Some(15.0));
    assert_eq!(time_of(&[[18.0, -5.0, 0.0, 0.0], [19.0, -5.0, 9.0, 0.0]]), Some(5.0));
    // That body 1 runs into body 2 is no concern of the trial.
    assert_eq!(time_of(&[[1.0, 5.0, 0.0, 0.0], [2.0, 5.0, 9.0, 0.0]]), None);
}

#[test]
fn a_trial_has_its_own_settings_and_refuses_what_a_movement_does() {
    let mut scene = scene(0.0, &["LINESTRING (0 0, 9 0)", "POINT (5 0)", "POINT (50 50)"]);
    let (mut trial, mut others) = (moving(1, &[[0.0; 4], [1.0, 0.0, 3.0, 0.0]]), Movement::new());
    assert_eq!(scene.try_move(&trial, &others).unwrap().unwrap().time, 0.0);
    trial.set_may_part(true);
    assert_eq!(scene.try_move(&trial, &others), Ok(None));

    others.set_path(2, &path(&[[0.0; 4]])).unwrap();
    scene.set_fixed(2, true).unwrap();
    for _ in 0..2 {
        assert!(
            scene.try_move(&trial, &others).unwrap_err().to_string().contains("body 2 is fixed")
        );
    }
    others.set_path(2, &[]).unwrap();
    assert_eq!(scene.try_move(&trial, &others), Ok(None));
    others.set_deviation(9, 1.0, 0.0).unwrap();
    assert!(scene.try_move(&trial, &others).unwrap_err().to_string().contains("no body 9"));
    assert!(scene.try_move(&others, &trial).unwrap_err().to_string().contains("no body 9"));
    trial.set_budget(Some(0));
    assert_eq!(scene.try_move(&trial, &Movement::new()), Err(Error::BudgetSpent));
}

#[test]
fn a_refused_change_of_properties_does_not_hide_a_move_from_the_next_trial() {
    let original = scene(0.0, &["POINT (0 0)", "LINESTRING (0 -1, 0 1)"]);
    let (trial, others) = (moving(0, &[[0.0; 4], [1.0, 9.0, 0.0, 0.0]]), Movement::new());
    for later_changes in 0..70 {
        let mut scene = original.clone();
        scene.set_pose(1, Pose::new(5.0, 50.0, 0.0)).unwrap();
        assert_eq!(scene.try_move(&trial, &others), Ok(None));

        scene.set_pose(1, Pose::new(5.0, 0.0, 0.0)).unwrap();
        let mut refused = scene.bodies()[0].properties();
        refused.margin = -1.0;
        assert!(scene.set_properties(0, &[refused]).is_err());
        // The first trial came after one change, which the count of later ones must not be taken for.
        (0..=later_changes).for_each(|_| scene.set_pose(0, Pose::default()).unwrap());
        assert!(scene.try_move(&trial, &others).unwrap().is_some(), "{later_changes}");
    }
}
