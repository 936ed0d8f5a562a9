//! A scene of many robots that is asked again and again makes lists of neighbours. Whatever then changes,
//! it must answer as a fresh copy does, which has only its tree.

use gpci::{Method, Point, Pose, Scene};

use crate::common::gaps::collisions;
use crate::common::instruments::{desi, desi_configuration, desi_grid};
use crate::common::random::Random;
use crate::common::records::intersect;
use crate::common::rounds;
use crate::common::shapes::{INSTRUCTION_SETS, star};

const ROBOTS: usize = 60;

fn change(scene: &mut Scene, random: &mut Random) {
    let body = random.below(2 * ROBOTS) as u32;
    let (pose, shift) = (scene.poses()[body as usize], random.pick(&[0.05, 0.3, 0.5, 4.0, 30.0]));
    match random.below(9) {
        0 | 1 => scene.set_pose(body, Pose::new(pose.x + shift, pose.y, pose.angle)),
        2 => scene.set_margin(body, shift),
        3 => scene.set_shape(body, &star(random, 5, 3.0, 3.0 + shift)),
        4 => scene.set_filter(body, 3, 3),
        5 => scene.set_group(body, None),
        6 => scene.set_tolerance(random.pick(&[0.0, 1e-4, 2.0])),
        _ => scene.set_enabled(body, !scene.body(body).unwrap().is_enabled()),
    }
    .unwrap();
}

fn check(scene: &mut Scene, random: &mut Random, origin: Point) {
    let (mut near, mut expected) = (Vec::new(), Vec::new());
    assert_eq!(collisions(scene), collisions(&mut scene.clone()));
    assert!(intersect(scene, Method::Auto)[..] == intersect(&mut scene.clone(), Method::Auto)[..]);
    let distance = random.pick(&[-0.1, 0.0, 1e-4, 3.0]);
    scene.gaps_within(distance, &mut near).unwrap();
    scene.clone().gaps_within(distance, &mut expected).unwrap();
    assert_eq!(near, expected);

    // A copy that is asked this little makes no grid.
    let (mut fresh, mut covering, mut expected) = (scene.clone(), Vec::new(), Vec::new());
    for _ in 0..40 {
        let body = random.below(2 * ROBOTS) as u32;
        let point = origin + Point::new(random.between(-15.0, 95.0), random.between(-15.0, 80.0));
        let mut pose = Pose { angle: random.between(-4.0, 4.0), ..scene.poses()[body as usize] };
        if body.is_multiple_of(2) && random.chance(0.7) {
            (pose.x, pose.y) = (point.x, point.y);
        }
        assert_eq!(scene.would_collide(body, pose), fresh.would_collide(body, pose));
        scene.bodies_at(point, u64::MAX, &mut covering).unwrap();
        fresh.bodies_at(point, u64::MAX, &mut expected).unwrap();
        assert_eq!(covering, expected);
        let end = point + Point::new(random.between(-9.0, 9.0), 1.0);
        assert_eq!(scene.first_hit(point, end, u64::MAX), fresh.first_hit(point, end, u64::MAX));
    }
}

#[test]
fn a_settled_scene_answers_as_a_fresh_one() {
    for seed in rounds(60) {
        let random = &mut Random(seed);
        let origin = Point::new(1.0, -3.0) * random.pick(&[0.0, 1e4, 1e8]);
        let mut centres: Vec<Point> =
            desi_grid(ROBOTS).into_iter().map(|centre| centre + origin).collect();
        // One far away makes the grid wrap, and blurs the singles.
        centres[random.below(3)].x += random.pick(&[0.0, 0.0, -700.0, 1e7]);
        let mut scene = desi(ROBOTS);
        scene.limit_instruction_set(random.pick(&INSTRUCTION_SETS));
        (0..20).for_each(|_| scene.set_enabled(random.below(2 * ROBOTS) as u32, false).unwrap());
        for round in 0..25 {
            if round == 0 || random.chance(0.3) {
                let turned = desi_configuration(random, &centres, 0.0);
                let kept = |(old, new): (&Pose, Pose)| {
                    if round == 0 { new } else { Pose { angle: new.angle, ..*old } }
                };
                let poses: Vec<Pose> = scene.poses().iter().zip(turned).map(kept).collect();
                scene.set_poses(0, &poses).unwrap();
            }
            if round > 3 && random.chance(0.4) {
                change(&mut scene, random);
            }
            check(&mut scene, random, origin);
        }
    }
}
