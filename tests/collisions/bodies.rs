//! Parents, mounts, trial poses, and what is refused.

use gpci::{Error, Point, Pose, Result, Shape};

use crate::common::random::Random;
use crate::common::rounds;
use crate::common::shapes::{scene, scene_of};
use crate::{collisions, jumble, random_pose};

#[test]
fn a_trial_pose_gives_what_posing_would_and_changes_nothing() {
    let mut counts = [0; 2];
    for seed in rounds(60) {
        let random = &mut Random(seed);
        let (count, span) = random.pick(&[(8, 12.0), (100, 50.0)]);
        let mut scene = jumble(random, count, span);
        let before = (collisions(&mut scene), scene.poses().to_vec());
        for _ in 0..30 {
            let (body, pose) = (random.below(count) as u32, random_pose(random, span));
            let mut posed = scene.clone();
            posed.set_pose(body, pose).unwrap();
            let moves = |member| {
                std::iter::successors(Some(member), |&m| scene.body(m).unwrap().parent())
                    .any(|m| m == body)
            };
            let expected = collisions(&mut posed).into_iter().any(|(a, b)| moves(a) || moves(b));
            assert_eq!(scene.would_collide(body, pose), Ok(expected), "seed {seed}");
            counts[usize::from(expected)] += 1;
        }
        assert_eq!(before, (collisions(&mut scene), scene.poses().to_vec()));
    }
    assert!(counts.iter().all(|&count| count > 200));
}

#[test]
fn a_child_follows_its_parent_through_its_mount() {
    let mut scene = scene(0.0, &["POINT (1 0)", "POINT (0 0)"]);
    scene.set_parent(0, Some(1)).unwrap();
    scene.set_mount(0, Pose::new(3.0, 0.0, 0.25)).unwrap();
    scene.set_poses(0, &[Pose::new(0.0, 0.0, 0.5), Pose::new(10.0, 20.0, 1.0)]).unwrap();
    let expected = Point::new(
        10.0 + 3.0 * 1f64.cos() + 1.75f64.cos(),
        20.0 + 3.0 * 1f64.sin() + 1.75f64.sin(),
    );
    assert!((scene.placed_vertices(0).unwrap().next().unwrap() - expected).length() < 1e-14);
    assert!((scene.world_pose(0).unwrap().angle - 1.75).abs() < 1e-15);
}

#[test]
fn bad_input_is_refused_with_its_cause_and_changes_nothing() {
    let mut scene = scene(0.0, &["POINT (0 0)", "POINT (1 0)", "POINT (2 0)", "POINT (3 0)"]);
    scene.set_parent(1, Some(0)).unwrap();
    scene.set_fixed(2, true).unwrap();
    scene.set_parent(3, Some(2)).unwrap();
    scene.set_fixed(3, true).unwrap();
    let before = format!("{scene:?}");
    let refusals: [(Result<()>, &str); 11] = [
        (
            scene.set_poses(0, &[Pose::new(1.0, 1.0, 1.0), Pose::new(0.0, f64::NAN, 0.0)]),
            "y of the pose of body 1 is NaN",
        ),
        (scene.set_poses(3, &[Pose::default(); 2]), "the scene has 4"),
        (scene.set_margin(0, -1.0), "negative"),
        (scene.set_tag(4, 1), "no body 4"),
        (scene.set_parent(0, Some(1)), "loop of parents"),
        (scene.set_parent(0, Some(0)), "loop of parents"),
        (scene.set_parent(2, Some(0)), "not fixed"),
        (scene.set_fixed(1, true), "not fixed"),
        (scene.set_fixed(2, false), "carries the fixed body 3"),
        (scene.set_vertices(0, &[Point::new(f64::INFINITY, 0.0)]), "vertex 0 is infinite"),
        (scene.gap(1, 1).map(drop), "twice"),
    ];
    for (outcome, words) in refusals {
        assert!(
            matches!(&outcome, Err(Error::InvalidInput(cause)) if cause.contains(words)),
            "{outcome:?} lacks {words}"
        );
    }
    assert_eq!(format!("{scene:?}"), before);
}

#[test]
fn a_chain_of_parents_may_be_64_deep() {
    let mut scene = scene_of(0.0, vec![Shape::point(Point::default()).unwrap(); 66]);
    scene.set_poses(0, &[Pose::new(1.0, 0.0, 0.0); 66]).unwrap();
    (1..65).for_each(|body| scene.set_parent(body, Some(body - 1)).unwrap());
    assert!(matches!(scene.set_parent(65, Some(64)), Err(Error::LimitExceeded(_))));
    assert!(matches!(scene.set_parent(0, Some(65)), Err(Error::LimitExceeded(_))));
    assert_eq!(scene.gap(0, 64).unwrap().unwrap().gap, 64.0);
}

#[test]
fn a_scene_and_a_movement_keep_their_auto_traits() {
    use std::panic::{RefUnwindSafe, UnwindSafe};
    fn has_all<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
    has_all::<gpci::Scene>();
    has_all::<gpci::Movement>();
}
