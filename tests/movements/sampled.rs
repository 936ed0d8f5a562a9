//! No miss, no late time and no false contact.

use gpci::{Batch, Movement, Pose, Scene, Waypoint};

use crate::common::instruments::{
    desi, desi_configuration, desi_grid, miradas, miradas_configuration, miradas_table,
};
use crate::common::oracle::Body;
use crate::common::random::Random;
use crate::common::rounds;
use crate::common::shapes::{INSTRUCTION_SETS, Lattice, scene_of, star};
use crate::pose_at;

/// Checks all three questions on a movement from time 0 to 1, and says whether it has a contact.
pub fn check(scene: &mut Scene, movement: &Movement, samples: u32) -> bool {
    let (resolution, mut contacts, mut pairs) = (movement.resolution(), Vec::new(), Vec::new());
    scene.contacts(movement, &mut contacts).unwrap();
    let first = scene.first_contact(movement).unwrap();
    assert_eq!(first.is_some(), !contacts.is_empty());
    let least = scene.least_clearance(movement).unwrap().unwrap();
    for set in INSTRUCTION_SETS {
        scene.limit_instruction_set(set);
        assert_eq!(scene.first_contact(movement).unwrap().as_ref(), contacts.first());
    }

    let mut posed = scene.clone();
    let mut true_gap = |time: f64, a: u32, b: u32| {
        pose_at(&mut posed, movement, time);
        let margins = posed.body(a).unwrap().margin() + posed.body(b).unwrap().margin();
        (
            Body::of(&posed, a).distance(&Body::of(&posed, b)) - margins,
            Body::of(&posed, a),
            posed.body(a).unwrap().margin(),
        )
    };
    for contact in contacts.iter().take(3) {
        let (gap, body, margin) = true_gap(contact.time, contact.a, contact.b);
        assert!(
            gap <= resolution && (gap - contact.gap).abs() < 1e-9,
            "false contact {contact:?}: {gap}"
        );
        assert!(
            contact.time == 0.0
                || (gap > 0.0 && body.distance_to(contact.point) < margin + resolution)
        );
        assert!((contact.normal.length() - 1.0).abs() < 1e-12);
    }
    assert!((true_gap(least.time, least.gap.a, least.gap.b).0 - least.gap.gap).abs() < 1e-9);

    for time in (0..=samples).map(|sample| f64::from(sample) / f64::from(samples)) {
        pose_at(&mut posed, movement, time);
        posed.collisions(&mut pairs).unwrap();
        for pair in &pairs {
            let is_foretold = contacts
                .iter()
                .any(|contact| (contact.a, contact.b) == (pair.a, pair.b) && contact.time <= time);
            assert!(is_foretold, "{pair:?} collide at {time}, but the contacts are {contacts:?}");
        }
        assert!(
            posed.clearance().unwrap().unwrap().gap >= least.gap.gap - resolution / 2.0,
            "{least:?} at {time}"
        );
    }
    first.is_some()
}

fn between(from: &[Pose], to: &[Pose]) -> Movement {
    let mut movement = Movement::new();
    movement.set_between(0, from, to).unwrap();
    movement
}

fn check_miradas(poses: &[Pose], samples: u32) -> usize {
    let (mut scene, count) = (miradas(1e-4), poses.len() / 12 - 1);
    let moves: Vec<_> = (0..count)
        .map(|index| between(&poses[12 * index..][..12], &poses[12 * index + 12..][..12]))
        .collect();
    let (mut by_poses, mut by_movements) = (vec![None; count], vec![None; count]);
    let from = Batch::new(&poses[..12 * count]).threads(2);
    scene.first_contact_batch(&Movement::new(), from, &poses[12..], &mut by_poses).unwrap();
    scene.first_contact_of_each(&moves, 2, None, &mut by_movements).unwrap();
    for (index, movement) in moves.iter().enumerate() {
        assert_eq!(check(&mut scene, movement, samples), by_poses[index].is_some());
        assert_eq!(
            [by_poses[index], by_movements[index]],
            [scene.first_contact(movement).unwrap(); 2]
        );
    }
    by_poses.iter().flatten().count()
}

#[test]
fn miradas_moves() {
    let (mut random, mut scene) = (Random(3), miradas(1e-4));
    let mut is_clear =
        |poses: &Vec<Pose>| !scene.set_poses(0, poses).and_then(|()| scene.collides()).unwrap();
    let configurations = std::iter::repeat_with(|| miradas_configuration(&mut random, 0.35));
    let poses: Vec<_> = configurations
        .filter(|poses| is_clear(poses))
        .take(rounds(300).count())
        .flatten()
        .collect();
    assert!(check_miradas(&poses, 500) > 3);
}

#[test]
#[ignore = "reads ../shared"]
fn moves_between_the_clear_miradas_configurations() {
    assert!(check_miradas(&miradas_table("clear"), 2000) >= 30);
}

#[test]
fn desi_moves() {
    for seed in rounds(6) {
        let (random, centres) = (&mut Random(seed), desi_grid(if seed % 2 == 0 { 49 } else { 9 }));
        let (from, to) =
            (desi_configuration(random, &centres, 2.6), desi_configuration(random, &centres, 0.0));
        check(&mut desi(centres.len()), &between(&from, &to), 600);
    }
}

#[test]
fn jointed_bodies_of_every_class_on_their_own_clocks() {
    let mut counts = [0; 2];
    for seed in rounds(500) {
        let random = &mut Random(seed);
        let (count, span) = if seed % 100 == 0 { (70, 90.0) } else { (2 + random.below(4), 12.0) };
        let mut shape = || match (random.below(4), 3 + random.below(6)) {
            (0, _) => Lattice::random(random).shape(random, 3),
            (1, count) => star(random, 12 * count, 0.5, 3.0),
            (_, count) => star(random, count, 1.0, 1.0),
        };
        let (mut scene, mut movement) =
            (scene_of(random_tolerance(seed), (0..count).map(|_| shape())), Movement::new());
        for body in 0..count as u32 {
            let has_parent = body > 0 && random.chance(0.4);
            scene.set_parent(body, has_parent.then(|| random.below(body as usize) as u32)).unwrap();
            scene.set_margin(body, random.pick(&[0.0, 0.0, 0.4])).unwrap();
            let (span, turn) =
                (if has_parent { 7.0 } else { span }, random.pick(&[0.0, 1.0, 15.0]));
            let pose = |random: &mut Random| {
                Pose::new(
                    random.between(-span, span),
                    random.between(-span, span),
                    random.between(-turn, turn),
                )
            };
            scene.set_pose(body, pose(random)).unwrap();
            if random.chance(0.2) {
                scene.set_mount(body, pose(random)).unwrap();
            }
            let mut times: Vec<_> =
                (0..random.below(4)).map(|_| random.between(0.0, 1.0)).collect();
            times.extend(if body == 0 { &[0.0, 1.0][..] } else { &[] });
            times.sort_by(f64::total_cmp);
            let (pivot, only_turns) = (pose(random), random.chance(0.4));
            let waypoint = |&time: &f64| {
                let pose = pose(random);
                Waypoint::new(
                    time,
                    if only_turns { Pose { angle: pose.angle, ..pivot } } else { pose },
                )
            };
            movement.set_path(body, &times.iter().map(waypoint).collect::<Vec<_>>()).unwrap();
        }
        counts[usize::from(check(&mut scene, &movement, 800))] += 1;
    }
    assert!(counts.iter().all(|&count| count > 60), "{counts:?}");
}

fn random_tolerance(seed: u64) -> f64 {
    if seed.is_multiple_of(3) { 1e-4 } else { 0.0 }
}
