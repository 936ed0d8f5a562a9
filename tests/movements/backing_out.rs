//! Leave to part stays useful: how often backing out of a shallow contact is refused.

use std::f64::consts::{PI, TAU};

use gpci::{Movement, Point, Pose, Scene, Shape};

use crate::common::depth::{fault_of_parting, instants};
use crate::common::instruments::{ARM, PHI, THETA};
use crate::common::random::Random;
use crate::common::rounds;
use crate::common::shapes::{scene, scene_of, shape};
use crate::common::touching::FORK;

/// Two neighbouring robots of two joints. Bodies 0 and 1 are the first's, and 2 and 3 the second's.
struct Neighbours {
    scene: Scene,
    /// The poses of one robot's joints, at random.
    joints: fn(&mut Random) -> [Pose; 2],
    /// Bounds how far a point goes for each radian of a joint.
    reach: f64,
}

fn neighbours(shapes: [Shape; 2], margin: f64, mounts: [Pose; 3]) -> Scene {
    let mut scene = scene_of(0.0, shapes.iter().chain(&shapes).cloned());
    for first in [0, 2] {
        scene.set_parent(first + 1, Some(first)).unwrap();
        scene.set_mount(first, mounts[first as usize / 2]).unwrap();
        scene.set_mount(first + 1, mounts[2]).unwrap();
        scene.set_margin(first + 1, margin).unwrap();
        (first..first + 2).for_each(|body| scene.set_group(body, Some(first)).unwrap());
    }
    scene
}

fn turn(random: &mut Random, low: f64, high: f64) -> Pose {
    Pose::new(0.0, 0.0, random.between(low, high))
}

fn instruments() -> [(&'static str, Neighbours); 3] {
    let (none, at) = (Shape::empty().unwrap(), |x| Pose::new(x, 0.0, 0.0));
    let pivot =
        |bearing: f64| Pose::new(260.0 * bearing.cos(), 260.0 * bearing.sin(), bearing + PI);
    let arm = Shape::polygon(&ARM.map(Point::from)).unwrap();
    let miradas = Neighbours {
        scene: neighbours([none.clone(), arm], 0.0, [pivot(0.0), pivot(TAU / 12.0), at(0.0)]),
        joints: |random| {
            [turn(random, -0.43, 0.43), Pose::new(random.between(110.0, 260.0), 0.0, 0.0)]
        },
        reach: 260.0,
    };
    let desi = Neighbours {
        scene: neighbours([shape(THETA), shape(PHI)], 0.0, [at(0.0), at(10.4), at(3.0)]),
        joints: |random| [turn(random, -3.3, 3.3), turn(random, 0.0, PI)],
        reach: 7.0,
    };
    let sdss = Neighbours {
        scene: neighbours(
            [none, shape("LINESTRING (0 0, 14.7276 0)")],
            2.0,
            [at(0.0), at(22.4), at(7.4)],
        ),
        joints: |random| [turn(random, 0.0, TAU), turn(random, 0.0, PI)],
        reach: 22.0,
    };
    [("MIRADAS", miradas), ("DESI", desi), ("SDSS-V", sdss)]
}

fn parting(from: &[Pose], to: &[Pose]) -> Movement {
    let mut movement = Movement::new();
    movement.set_between(0, from, to).unwrap();
    movement.set_may_part(true);
    movement
}

/// A clear configuration, and one that is 0.00001 to 0.1 mm of travel past the first contact on the way
/// from it. The contact's normal comes with them.
fn run_in(robots: &mut Neighbours, random: &mut Random) -> (Vec<Pose>, Vec<Pose>, Point) {
    loop {
        let [from, to] =
            [(); 2].map(|()| [(robots.joints)(random), (robots.joints)(random)].concat());
        let found = robots.scene.first_contact_between(&Movement::new(), 0, &from, &to).unwrap();
        let Some(contact) = found.filter(|contact| contact.time > 0.0) else { continue };
        let way = |(from, to): (&Pose, &Pose)| {
            (to.x - from.x).abs() + (to.angle - from.angle).abs() * robots.reach
        };
        let speed = from.iter().zip(&to).map(way).sum::<f64>() / 4.0;
        let time = contact.time + 0.1 * 1e-4f64.powf(random.between(0.0, 1.0)) / speed;
        let blend = |(from, to): (&Pose, &Pose)| {
            Pose::new(
                from.x + (to.x - from.x) * time,
                0.0,
                from.angle + (to.angle - from.angle) * time,
            )
        };
        let stuck: Vec<_> = from.iter().zip(&to).map(blend).collect();
        robots.scene.set_poses(0, &stuck).unwrap();
        if robots.scene.clearance().unwrap().is_some_and(|least| least.gap <= 1e-4) {
            return (from, stuck, contact.normal);
        }
    }
}

#[test]
fn few_moves_out_of_shallow_contacts_are_refused() {
    let times = instants(1.0, 6);
    for (name, mut robots) in instruments() {
        let (mut refused, count) = ([0; 2], rounds(1000).end);
        for seed in 0..count {
            let (clear, stuck, normal) = run_in(&mut robots, &mut Random(seed));
            // Straight off the face, the second robot is lifted bodily along the contact's normal.
            let mount = robots.scene.body(2).unwrap().mount();
            let (lift, mut lifted) =
                (Pose::new(0.0, 0.0, -mount.angle).place(normal * 0.4), stuck.clone());
            (lifted[2].x, lifted[2].y) = (lift.x, lift.y);
            for (refused, end) in refused.iter_mut().zip([clear, lifted]) {
                let movement = parting(&stuck, &end);
                if robots.scene.first_contact(&movement).unwrap().is_some() {
                    *refused += 1;
                } else if seed % 8 == 0 {
                    for pair in [[0, 3], [1, 2], [1, 3]] {
                        let has_shape =
                            |&body: &u32| !robots.scene.bodies()[body as usize].shape().is_empty();
                        if pair.iter().all(has_shape) {
                            assert_eq!(
                                fault_of_parting(&robots.scene, &movement, pair, &times, 1e-11),
                                None
                            );
                        }
                    }
                }
            }
        }
        println!(
            "{name}: of {count}, {} refused back along the way in, {} straight off",
            refused[0], refused[1]
        );
        assert!(
            refused.iter().all(|&refused| 200 * refused < count),
            "{name}: {refused:?} of {count}"
        );
    }
}

#[test]
fn no_move_out_of_a_slot_with_room_to_spare_is_refused() {
    for seed in rounds(300) {
        let random = &mut Random(seed);
        let pegs = [
            "POLYGON ((-0.9 -1, 0.9 -1, 0.9 1, -0.9 1))",
            "POLYGON ((-0.9 -1, 0.9 -1, 0.9 5, 3 5, 3 6, -0.9 6))",
        ];
        let (mut scene, margin) =
            (scene(0.0, &[FORK, random.pick(&pegs)]), random.pick(&[0.0, 0.0, 0.04]));
        scene.set_margin(1, margin).unwrap();
        let mut depth =
            || [0.0, 0.05 * 1e-6f64.powf(random.between(0.0, 1.0))][random.below(2)] - margin;
        let (x, on_the_floor) = (5.1 + depth(), 3.0 - depth());
        let (y, frame) = (random.pick(&[on_the_floor, 4.0, 6.5]), turn(random, -7.0, 7.0));
        let at = |y: f64| {
            let place = frame.place(Point::new(x, y));
            [frame, Pose::new(place.x, place.y, frame.angle)]
        };
        assert_eq!(scene.first_contact(&parting(&at(y), &at(9.0))), Ok(None), "seed {seed}");
    }
}
