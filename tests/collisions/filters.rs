//! The filters in single precision, where their error bounds matter.

use gpci::{Batch, Method, Point, Pose, Shape};

use crate::common::gaps::{check_searches, collisions};
use crate::common::grazes::{Grazes, check_batches};
use crate::common::instruments::miradas;
use crate::common::oracle::Body;
use crate::common::random::Random;
use crate::common::records::{agreed, intersect};
use crate::common::rounds;
use crate::common::shapes::{Lattice, scene_of, shuffle_rules};

#[test]
fn grazes_are_judged_as_the_oracle_judges_them() {
    let mut verdicts = [0; 2];
    for seed in rounds(1500) {
        let random = &mut Random(seed);
        let mut grazes = Grazes::new(random);
        grazes.scene.set_tolerance(0.0).unwrap();
        let last = grazes.scene.bodies().len() as u32 - 1;
        (0..=last).for_each(|body| grazes.scene.set_margin(body, 0.0).unwrap());
        grazes.configuration(random);

        let (scene, bodies) = (&mut grazes.scene.clone(), Body::all(&grazes.scene));
        let pairs = collisions(scene);
        for other in 0..last {
            let meets = bodies[other as usize].meets(&bodies[last as usize]);
            assert_eq!(pairs.contains(&(other, last)), meets, "seed {seed}, body {other}");
            verdicts[usize::from(meets)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 500), "{verdicts:?}");
}

#[test]
fn grazes_give_the_same_answers_by_every_search_and_in_batches() {
    for seed in rounds(3000) {
        let random = &mut Random(seed);
        let mut grazes = Grazes::new(random);
        let count = 3 + random.below(15);
        let poses: Vec<Pose> = (0..count).flat_map(|_| grazes.configuration(random)).collect();
        if random.chance(0.3) {
            shuffle_rules(&mut grazes.scene, random);
        }
        agreed(&mut grazes.scene);
        check_searches(&mut grazes.scene, grazes.scale * 1e-6);
        check_batches(&mut grazes.scene, &poses);
    }
}

#[test]
fn a_batch_of_some_bodies_leaves_the_others_where_they_are() {
    for seed in rounds(500) {
        let random = &mut Random(seed);
        let mut grazes = Grazes::new(random);
        let last = grazes.configuration(random).len() as u32 - 1;
        let (before, mut poses, mut expected) = (grazes.scene.clone(), Vec::new(), Vec::new());
        for _ in 0..11 {
            grazes.shift(last, Point::new(grazes.hair(random), grazes.hair(random)));
            poses.push(grazes.scene.poses()[last as usize]);
            expected.push(grazes.scene.collides().unwrap());
        }
        let mut found = [true; 11];
        before.clone().collides_batch(Batch::new(&poses).bodies(last, 1), &mut found).unwrap();
        assert_eq!(found[..], expected, "seed {seed}");
    }
}

#[test]
fn a_batch_refuses_a_tolerance_that_is_too_fine_for_one_configuration() {
    let apart = |x: f64| (0..12).map(move |arm| Pose::new(x, 100.0 * f64::from(arm), 0.0));
    let poses: Vec<Pose> = [0.0, 0.0, 0.0, 0.0, 2e4, 0.0].into_iter().flat_map(apart).collect();
    let error = miradas(1e-10).collides_batch(Batch::new(&poses), &mut [false; 6]).unwrap_err();
    assert!(error.to_string().contains("item 4") && error.to_string().contains("finer"), "{error}");
}

/// So many small polygons, each used once, are intersected without being prepared.
#[test]
fn a_map_of_small_polygons_has_the_records_of_prepared_ones() {
    for seed in rounds(40) {
        let random = &mut Random(seed);
        let lattice = Lattice::random(random);
        let polygon = |index: usize| {
            let corner = Point::new((index % 9) as f64, (index / 9) as f64)
                * (lattice.step * (lattice.size - 1) as f64);
            let count = 3 + random.below(16);
            Shape::polygon(&(0..count).map(|_| lattice.point(random) + corner).collect::<Vec<_>>())
                .unwrap()
        };
        let mut scene = scene_of(0.0, (0..100).map(polygon).collect::<Vec<_>>());
        scene.set_tolerance(random.pick(&[0.0, 1e-4])).unwrap();
        scene.set_self_intersections(random.chance(0.3));
        let bare = intersect(&mut scene, Method::Auto);
        assert!(!bare.is_empty() && bare[..] == agreed(&mut scene)[..], "seed {seed}");
        check_searches(&mut scene, 0.0);
    }
}
