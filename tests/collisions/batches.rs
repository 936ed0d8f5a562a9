//! Many configurations in one call.

use std::ops::ControlFlow;

use gpci::{Batch, Error, Grouped, Intersections, Method, Pose};

use crate::common::instruments::{miradas, miradas_configuration};
use crate::common::random::Random;

fn configurations(count: usize) -> Vec<Pose> {
    let mut random = Random(7);
    (0..count).flat_map(|_| miradas_configuration(&mut random, 0.25)).collect()
}

#[test]
fn answers_come_in_order_on_any_number_of_threads() {
    let (mut scene, poses) = (miradas(1e-4), configurations(700));
    let mut single = scene.clone();
    for threads in [0, 1, 2, 5] {
        let batch = || Batch::new(&poses).threads(threads);
        let (mut collides, mut gaps, mut pairs, mut records) =
            ([true; 700], [None; 700], Grouped::new(), Grouped::new());
        scene.collides_batch(batch(), &mut collides).unwrap();
        scene.clearance_batch(batch(), &mut gaps).unwrap();
        scene.collisions_batch(batch(), &mut pairs).unwrap();
        scene.intersect_batch(batch(), Method::Auto, &mut records).unwrap();
        assert_eq!(scene.poses(), [Pose::default(); 12]);
        assert!(collides.contains(&true) && collides.contains(&false));

        let (mut own_pairs, mut own_records) = (Vec::new(), Intersections::new());
        for (index, configuration) in poses.chunks(12).enumerate() {
            single.set_poses(0, configuration).unwrap();
            single.collisions(&mut own_pairs).unwrap();
            single.intersect(Method::Auto, &mut own_records).unwrap();
            assert_eq!(
                (collides[index], gaps[index]),
                (single.collides().unwrap(), single.clearance().unwrap())
            );
            assert_eq!((&pairs[index], &records[index]), (&own_pairs[..], &own_records[..]));
        }
    }
}

#[test]
fn progress_rises_to_the_total_and_can_cancel() {
    let (mut scene, poses, mut collides) = (miradas(0.0), configurations(3000), [false; 3000]);
    for threads in [1, 2] {
        let mut seen = Vec::new();
        let mut watch = |done, total| {
            seen.push((done, total));
            ControlFlow::Continue(())
        };
        scene
            .collides_batch(Batch::new(&poses).threads(threads).progress(&mut watch), &mut collides)
            .unwrap();
        assert!(
            seen.is_sorted()
                && seen.last() == Some(&(3000, 3000))
                && (threads > 1 || seen.len() > 3)
        );

        let mut cancel = |_, _| ControlFlow::Break(());
        let outcome = scene.collides_batch(
            Batch::new(&poses).threads(threads).progress(&mut cancel),
            &mut collides,
        );
        assert_eq!(
            (outcome, collides, scene.poses()),
            (Err(Error::Cancelled), [true; 3000], &[Pose::default(); 12][..])
        );
    }
}

#[test]
fn a_bad_pose_is_named_and_leaves_every_answer_at_collides() {
    let (mut poses, mut collides) = (configurations(3), [false; 3]);
    poses[29].angle = f64::NAN;
    let error = miradas(0.0).collides_batch(Batch::new(&poses), &mut collides).unwrap_err();
    assert_eq!(
        (error.to_string().as_str(), collides),
        ("the angle of the pose of body 5 in configuration 2 is NaN", [true; 3])
    );
}
