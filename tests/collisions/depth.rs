//! Backing out of an overlap.

use gpci::{Point, Pose, Scene};

use crate::common::oracle::Body;
use crate::common::random::Random;
use crate::common::rounds;
use crate::common::shapes::{Lattice, scene, scene_of, shape, star};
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
