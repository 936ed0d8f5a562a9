//! Movements that pass within a hair of the resolution, which the filters must leave to the full proof.

use gpci::{Batch, Contact, Movement, Pose, Result, Scene, Shape, Waypoint};

use crate::common::grazes::Grazes;
use crate::common::instruments::{desi, desi_configuration, desi_grid};
use crate::common::random::Random;
use crate::common::rounds;
use crate::common::shapes::INSTRUCTION_SETS;

/// Widens a margin until the least gap of the movement is `goal`. Says whether there was room.
fn close_in(scene: &mut Scene, movement: &Movement, goal: f64) -> bool {
    let Ok(Some(least)) = scene.least_clearance(movement) else { return false };
    let (body, spare) = (least.gap.b, least.gap.gap - goal);
    spare > 0.0 && scene.set_margin(body, scene.body(body).unwrap().margin() + spare).is_ok()
}

fn contacts(scene: &mut Scene, movement: &Movement) -> Result<Vec<Contact>> {
    let mut all = Vec::new();
    scene.contacts(movement, &mut all).map(|()| all)
}

/// Past 64 bodies nothing is sifted, even if the others have no shapes.
fn unsifted(scene: &Scene) -> Scene {
    let (mut padded, nothing) = (scene.clone(), Shape::empty().unwrap());
    for _ in 0..64 {
        padded.add_body(&nothing).unwrap();
    }
    padded
}

#[test]
fn the_sieve_changes_no_contact() {
    let mut verdicts = [0; 2];
    for seed in rounds(4000) {
        let random = &mut Random(seed);
        let mut grazes = Grazes::new(random);
        let (scale, mut settings) = (grazes.scale, Movement::new());
        grazes.scatter(random, 4.0);
        let (from, pace) = (grazes.scene.poses().to_vec(), random.pick(&[0.02, 0.3, 1.0, 3.0]));
        let mut step = |(body, pose): (u32, &Pose)| {
            let lever = grazes.scene.body(body).unwrap().shape().vertices()[0].length() + scale;
            let [x, y, angle] = [scale, scale, scale / lever]
                .map(|unit| random.pick(&[0.0, 1.0, 1.0]) * random.between(-pace, pace) * unit);
            Pose::new(pose.x + 3.0 * x, pose.y + 3.0 * y, pose.angle + 2.0 * angle)
        };
        let to: Vec<Pose> = (0..).zip(&from).map(&mut step).collect();
        settings.set_resolution(random.pick(&[1e-4, 1e-6, 1e-2]) * scale).unwrap();
        settings.set_may_part(random.chance(0.2));
        let mut movement = settings.clone();
        movement.set_between(0, &from, &to).unwrap();
        let is_plain = random.chance(0.6);
        if !is_plain {
            // A bend that strays from the chord, and some play.
            let body = random.below(from.len());
            let bend = Pose { y: from[body].y + 0.3 * pace * scale, ..from[body] };
            let path = [(0.0, from[body]), (random.between(0.1, 0.9), bend), (1.0, to[body])];
            movement
                .set_path(body as u32, &path.map(|(time, pose)| Waypoint::new(time, pose)))
                .unwrap();
            movement
                .set_deviation(0, random.pick(&[0.0, 0.05]) * scale, random.pick(&[0.0, 1e-4]))
                .unwrap();
        }
        let goal = settings.resolution() * random.between(0.0, 1.2)
            + f64::from(random.chance(0.5)) * grazes.hair(random);
        if !close_in(&mut grazes.scene, &movement, goal) && random.chance(0.7) {
            continue;
        }

        let (scene, padded) = (&mut grazes.scene.clone(), &mut unsifted(&grazes.scene));
        scene.limit_instruction_set(random.pick(&INSTRUCTION_SETS));
        let expected = padded.first_contact(&movement);
        assert_eq!(scene.first_contact(&movement), expected, "seed {seed}");
        assert_eq!(contacts(scene, &movement), contacts(padded, &movement), "seed {seed}");
        if is_plain {
            assert_eq!(
                scene.first_contact_between(&settings, 0, &from, &to),
                expected,
                "seed {seed}"
            );
            let mut found = [None];
            let outcome = scene.first_contact_batch(&settings, Batch::new(&from), &to, &mut found);
            assert_eq!(outcome.ok().map(|()| found[0]), expected.clone().ok(), "seed {seed}");
        }
        expected.into_iter().for_each(|contact| verdicts[usize::from(contact.is_some())] += 1);
    }
    assert!(verdicts.iter().all(|&count| count > 300), "{verdicts:?}");
}

/// The least clearance leaves no body out, and uses no lists of neighbours.
#[test]
fn robots_that_turn_while_folded_still_meet_where_the_least_gap_says() {
    let mut verdicts = [0; 2];
    for seed in rounds(40) {
        let random = &mut Random(seed);
        let (mut scene, centres) = (desi(40), desi_grid(40));
        for _ in 0..8 {
            let folded = random.pick(&[1.9, 2.1, 2.6]);
            let (from, mut to) = (
                desi_configuration(random, &centres, folded),
                desi_configuration(random, &centres, folded),
            );
            to[2 * random.below(40) + 1].angle += random.pick(&[0.0, 0.0, 1.5, 6.3]);
            to[2 * random.below(40)].x += random.pick(&[0.0, 0.0, 0.4, 12.0]);
            let mut movement = Movement::new();
            movement.set_between(0, &from, &to).unwrap();
            movement
                .set_deviation(
                    random.below(80) as u32,
                    random.pick(&[0.0, 0.3]),
                    random.pick(&[0.0, 0.1]),
                )
                .unwrap();
            (0..80).for_each(|body| scene.set_margin(body, 0.0).unwrap());
            close_in(&mut scene, &movement, random.pick(&[-1e-4, 3e-4]));

            let least = scene.least_clearance(&movement).unwrap().unwrap().gap;
            let found = contacts(&mut scene, &movement).unwrap();
            assert_eq!(found, contacts(&mut scene.clone(), &movement).unwrap(), "seed {seed}");
            assert_eq!(
                found.first(),
                scene.first_contact(&movement).unwrap().as_ref(),
                "seed {seed}"
            );
            let has_pair = found.iter().any(|contact| (contact.a, contact.b) == (least.a, least.b));
            assert!(
                if least.gap <= 0.0 { has_pair } else { least.gap < 1.5e-4 || found.is_empty() },
                "seed {seed}: {least:?}"
            );
            verdicts[usize::from(has_pair)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 30), "{verdicts:?}");
}
