//! Backing out of an overlap.

use std::f64::consts::TAU;

use gpci::{Movement, Point, Pose, RingKind, Scene, Shape};

use crate::common::depth::Couple;
use crate::common::oracle::Body;
use crate::common::random::Random;
use crate::common::rounds;
use crate::common::shapes::{Lattice, scene, scene_of, shape, shape_of, star};
use crate::common::touching::{PEG, touching_pair};
use crate::random_pose;

fn shifted(scene: &Scene, shift: Point) -> Scene {
    let (mut moved, Pose { x, y, angle }) = (scene.clone(), scene.poses()[1]);
    moved.set_pose(1, Pose::new(x + shift.x, y + shift.y, angle)).unwrap();
    moved
}

#[test]
fn the_translation_frees_the_bodies_and_is_least_for_convex_ones() {
    let mut counts = [0; 2];
    for seed in rounds(600) {
        let random = &mut Random(seed);
        let mut any = || match (random.below(6), 3 + random.below(12)) {
            (0, _) => shape("POINT (0.2 0.1)"),
            (1, _) => shape("LINESTRING (-1 0, 1 0.5)"),
            (2, _) => Lattice::random(random).shape(random, 3),
            (3, count) => star(random, count, 0.3, 2.0),
            (_, count) => star(random, count, 1.0, 1.0),
        };
        let mut scene = scene_of(0.0, [any(), any()]);
        for body in 0..2 {
            scene.set_margin(body, random.pick(&[0.0, 0.3])).unwrap();
            scene
                .set_pose(
                    body,
                    if seed % 4 == 0 { Pose::default() } else { random_pose(random, 0.7) },
                )
                .unwrap();
        }
        let Some(found) = scene.penetration(0, 1).unwrap() else {
            assert!(!scene.collides().unwrap());
            continue;
        };
        let freed = Body::all(&shifted(&scene, found.direction * found.depth));
        let margins = scene.bodies()[0].margin() + scene.bodies()[1].margin();
        assert!(freed[0].distance(&freed[1]) > margins, "seed {seed}: {found:?}");
        assert!((found.direction.length() - 1.0).abs() < 1e-14);
        counts[usize::from(found.is_least)] += 1;
        if found.is_least && found.depth > 1e-9 {
            let spokes = (0..200)
                .map(|spoke| Pose::new(0.0, 0.0, f64::from(spoke) * 0.0315).place(found.direction));
            assert!(
                spokes
                    .into_iter()
                    .all(|way| shifted(&scene, way * (found.depth - 1e-9)).collides().unwrap()),
                "seed {seed}"
            );
        }
    }
    assert!(counts.iter().all(|&count| count > 100));
}

#[test]
fn a_concave_body_is_left_by_the_nearest_wall_and_not_by_its_hull() {
    let mut scene = scene(
        0.0,
        &[
            "POLYGON ((0 0, 100 0, 100 100, 90 100, 90 10, 10 10, 10 100, 0 100))",
            "POLYGON ((50 9, 52 9, 52 12, 50 12))",
        ],
    );
    let found = scene.penetration(0, 1).unwrap().unwrap();
    assert!(
        (found.depth - 1.0).abs() < 1e-5 && found.direction.y > 0.999 && !found.is_least,
        "{found:?}"
    );
}

#[test]
fn a_disc_on_a_wall_leaves_it_outwards() {
    let mut scene = scene(0.0, &["POLYGON ((0 0, 7 0, 7 4, 0 0))", "POINT (1.4 0.8)"]);
    scene.set_margin(1, 0.01).unwrap();
    let outwards = Point::new(-4.0, 7.0) * (1.0 / 65f64.sqrt());
    let found = scene.penetration(0, 1).unwrap().unwrap();
    assert!((found.depth - 0.01).abs() < 1e-12 && found.is_least, "{found:?}");
    let contact = scene.first_contact(&Movement::new()).unwrap().unwrap();
    let gap = scene.gap(0, 1).unwrap().unwrap();
    assert!([found.direction, contact.normal].iter().all(|&way| (way - outwards).length() < 1e-9));
    assert!((gap.point_b - gap.point_a).dot(outwards) <= 0.0);
}

#[test]
fn boxes_that_touch_part_along_their_faces_normal_at_any_angle() {
    for step in 0..400 {
        let frame = Pose::new(3.0, -7.0, f64::from(step) * 0.0173);
        let outwards = frame.place(Point::new(1.0, 0.0)) - frame.place(Point::default());
        for (offset, margin) in [(0.0, 0.0), (0.0, 0.1), (0.7, 0.0), (0.7, 0.1)] {
            let (mut scene, at) = (scene(0.0, &[PEG, PEG]), frame.place(Point::new(2.0, offset)));
            scene.set_poses(0, &[frame, Pose::new(at.x, at.y, frame.angle)]).unwrap();
            scene.set_margin(0, margin).unwrap();
            let normal = scene.first_contact(&Movement::new()).unwrap().unwrap().normal;
            assert!((normal - outwards).length() < 1e-9, "{normal:?} at {frame:?}");
            if let Some(found) = scene.penetration(0, 1).unwrap() {
                assert!((found.depth - margin).abs() < 1e-11, "{found:?} at {frame:?}");
                assert!((found.direction - outwards).length() < 1e-9);
            }
        }
    }
}

#[test]
fn a_pin_is_freed_into_the_narrow_room_of_its_hole() {
    for (sides, room) in [(4, 0.01), (4, 1e-4), (6, 1e-3), (64, 0.01), (500, 0.01)] {
        let ring = |inradius: f64| -> Vec<_> {
            let corner = Point::new(inradius / (TAU / f64::from(2 * sides)).cos(), 0.0);
            (0..sides)
                .map(|at| {
                    Pose::new(0.0, 0.0, TAU * (f64::from(at) + 0.5) / f64::from(sides))
                        .place(corner)
                })
                .collect()
        };
        let plate = shape_of(&[(RingKind::Outer, ring(150.0)), (RingKind::Hole, ring(2.0 + room))]);
        let mut scene = scene_of(0.0, [plate, Shape::polygon(&ring(2.0)).unwrap()]);
        for (seed, margin) in (0..12).zip([0.0, 0.0, room / 2.0].into_iter().cycle()) {
            // The first is straight at a side, so that its depth is known.
            let random = &mut Random(seed);
            let (angle, bearing) =
                (random.between(0.0, 7.0), if seed < 3 { 0.0 } else { random.between(0.0, 7.0) });
            let off_centre = if seed < 3 { room + 0.001 } else { 1.5 * room + 0.02 };
            let at = Pose::new(0.0, 0.0, angle + bearing).place(Point::new(off_centre, 0.0));
            scene
                .set_poses(0, &[Pose::new(0.0, 0.0, angle), Pose::new(at.x, at.y, angle)])
                .unwrap();
            scene.set_margin(1, margin).unwrap();
            let found = scene.penetration(0, 1).unwrap().unwrap();
            let most = off_centre - room + margin;
            assert!(found.depth < most * 1.02, "{sides} sides, seed {seed}: {found:?}, not {most}");
            assert!(!shifted(&scene, found.direction * found.depth).collides().unwrap());
        }
    }
}

#[test]
fn shallow_contacts_are_freed_by_no_more_than_the_way_they_came_in() {
    let mut counts = [0; 2];
    for seed in rounds(1500) {
        let (mut scene, inwards) = touching_pair(&mut Random(seed), 0.3);
        let Some(found) = scene.penetration(0, 1).unwrap() else { continue };
        let margins = scene.bodies()[0].margin() + scene.bodies()[1].margin();
        let freed = Body::all(&shifted(&scene, found.direction * found.depth));
        assert!(freed[0].distance(&freed[1]) > margins, "seed {seed}: {found:?}");

        // No translation can be shorter than the depth, and for convex shapes it is the depth.
        let depth = Couple::of(&scene, 0, 1).depth(40) + margins;
        let spare = found.depth - depth;
        assert!(
            spare > -1e-9 && (!found.is_least || spare < 1e-9 + scene.tolerance()),
            "seed {seed}: {found:?}, {depth}"
        );
        let back = (depth + scene.tolerance() + 1e-8) * 1.001;
        if Couple::of(&shifted(&scene, inwards * -back), 0, 1).distance()
            > margins + scene.tolerance() + 1e-9
        {
            counts[usize::from(found.is_least)] += 1;
            assert!(found.depth <= back, "seed {seed}: {found:?}, not {back}: {scene:?}");
        }
    }
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}
