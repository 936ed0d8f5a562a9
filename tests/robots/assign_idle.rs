//! Idle and dead robots, and what "clear" takes in: lags, children, filters and the resolution.

use gpci::LeftOutReason::Blocked;
use gpci::{Movement, Point, Pose, Robot, Target};

use crate::assign_judge::{assigned, options, values};
use crate::common::random::Random;
use crate::common::robots::*;
use crate::common::rounds;
use crate::common::shapes::shape;
use crate::common::targets::*;
use crate::refusals::assert_says;

/// Two robots, of which only the first reaches [`in_the_way`], and only through the second's park.
fn pair() -> Vec<Robot> {
    grid_of(&sdss_model(2.0), 2, 22.4)
}

fn in_the_way() -> [Target; 1] {
    [target(21.0, -1.0, 1.0)]
}

#[test]
fn no_targets_or_no_robots_leave_all_as_it_is() {
    let (scene, robots) = scene_with(pair());
    let none = assigned(&scene, &robots, &[], options(|_| ()));
    assert_eq!((none.weight, none.bound, none.configuration), (0.0, 0.0, robots.parked().unwrap()));
    let (scene, robots) = scene_with(Vec::new());
    let nobody = assigned(&scene, &robots, &in_the_way(), options(|o| o.start = Some(&[])));
    assert_eq!(nobody.left_out[0].explain(|own| own, |own| own), "out of reach");
}

#[test]
fn an_idle_robot_steps_aside_as_little_as_will_do() {
    let (mut moved, mut list) = (0, pair());
    list[1].model = "other".into();
    list[0].model = "own".into();
    let (scene, robots) = scene_with(list);
    for seed in rounds(8) {
        let mut targets = targets_in(&mut Random(seed), 1, (Point::new(21.0, 0.0), 1.3), &[1.0]);
        targets[0].fibre = "own".into();
        let assignment = assigned(&scene, &robots, &targets, options(|_| ()));
        assert_eq!(assignment.targets, [Some(0), None]);
        let (park, own) = (&robots.parked().unwrap()[2..], values(&assignment, 1));
        let distance = (own[0] - park[0]).hypot(own[1] - park[1]);
        moved += usize::from(distance > 0.0);

        let mut posed = scene.clone();
        posed.set_joints(&robots, &assignment.configuration).unwrap();
        // The search resolves 1/4096 of a turn.
        let within = 0.98 * distance - 0.003;
        for step in (0..600).filter(|_| within > 0.0) {
            let (radius, bearing) =
                (within * f64::from(1 + step / 120) / 5.0, f64::from(step * 3).to_radians());
            let nearer = [park[0] + radius * bearing.cos(), park[1] + radius * bearing.sin()];
            if posed.set_robot_joints(&robots, 1, &nearer).is_ok() {
                assert!(
                    posed.collides().unwrap(),
                    "seed {seed}: {nearer:?} is nearer than {own:?}"
                );
            }
        }
    }
    assert!(moved >= 4);
}

#[test]
fn a_robot_that_cannot_make_way_blocks_the_target() {
    // Dead, and alive but with a degree to turn in.
    for play in [0.0, 1.0_f64.to_radians()] {
        let mut list = pair();
        list[1]
            .joints
            .iter_mut()
            .for_each(|joint| joint.limits = [joint.park - play, joint.park + play]);
        let (scene, robots) = scene_with(list);
        let targets = [in_the_way()[0].clone(), target(-15.0, 0.0, 0.5)];
        let assignment = assigned(&scene, &robots, &targets, options(|_| ()));
        assert_eq!(assignment.targets, [Some(1), None]);
        assert_eq!(assignment.bound, if play == 0.0 { 0.5 } else { 1.0 });
        assert_eq!(values(&assignment, 1), robots.parked().unwrap()[2..]);

        let alone = assigned(&scene, &robots, &in_the_way(), options(|_| ()));
        assert_eq!(
            alone.left_out[0].explain(|own| own, |body| robots.body_name(body)),
            "blocked by R1 beta"
        );
        let mut pinned = in_the_way();
        pinned[0].robot = Some(0);
        assert_says(
            scene.assign(&robots, &pinned, options(|_| ())),
            "target 0 is pinned to robot R0, but",
        );
    }
}

#[test]
fn dead_and_half_dead_robots_take_the_targets_under_their_tips() {
    let mut list = grid_of(&sdss_model(2.0), 2, 60.0);
    for (robot, joint) in [(0, 0), (0, 1), (1, 0)] {
        list[robot].joints[joint].limits = [list[robot].joints[joint].park; 2];
    }
    let tips = [(0, 170.0), (1, 40.0_f64)].map(|(robot, beta)| {
        Target::new(tip_of(&list[robot], &[10.0_f64.to_radians(), beta.to_radians()]), 1.0)
    });
    let (scene, robots) = scene_with(list);
    assert_eq!(assigned(&scene, &robots, &tips, options(|_| ())).targets, [Some(0), Some(1)]);
}

#[test]
fn a_target_on_the_axis_of_equal_links_is_taken_at_whatever_angle_is_clear() {
    let mut model = desi_model();
    model.joints[0].shape = None;
    // The folded arm clears these posts only in the gap about 90°, far from its park and its limits.
    let (mut scene, robots) = scene_with(grid_of(&model, 1, 10.4));
    for bearing in (12..43).map(|step| f64::from(step * 10).to_radians()) {
        add_post(&mut scene, Point::new(bearing.cos(), bearing.sin()) * 4.2, 0.1);
    }
    let assignment = assigned(&scene, &robots, &[target(0.0, 0.0, 1.0)], options(|_| ()));
    assert_eq!((assignment.weight, assignment.bound), (1.0, 1.0));
}

#[test]
fn a_keep_out_on_a_park_is_stepped_round_unless_there_is_no_way() {
    let (mut scene, robots) = scene_with(pair());
    let post = add_post(&mut scene, Point::new(0.0, 5.0), 0.5);
    let assignment = assigned(&scene, &robots, &[], options(|_| ()));
    assert_ne!(values(&assignment, 0), robots.parked().unwrap()[..2]);
    scene.set_margin(post, 13.0).unwrap();
    let words = "no clear place was found for robot R0: parked, it is not clear of body 4";
    assert_says(scene.assign(&robots, &[], options(|_| ())), words);

    let mut list = pair();
    list[0].joints.iter_mut().for_each(|joint| joint.limits = [joint.park; 2]);
    let (mut scene, robots) = scene_with(list);
    add_post(&mut scene, Point::new(0.0, 5.0), 0.5);
    assert_says(
        scene.assign(&robots, &[], options(|_| ())),
        "every assignment collides: R0 beta with body 4",
    );
}

#[test]
fn the_scene_and_the_movement_say_what_is_clear() {
    // At full stretch the arm ends 0.1 short of the post.
    let (far, mut list) = ([target(22.4, 0.0, 1.0)], grid_of(&sdss_model(2.0), 1, 22.4));
    let build = |list: &[Robot]| {
        let (mut scene, robots) = scene_with(list.to_vec());
        add_post(&mut scene, Point::new(25.227625158, 0.0), 1.0);
        (scene, robots)
    };
    let (mut scene, robots) = build(&list);
    let is_taken = |scene: &gpci::Scene, robots: &gpci::Robots, movement: &Movement| {
        let assignment = assigned(scene, robots, &far, options(|o| o.movement = Some(movement)));
        assert!(assignment.left_out.iter().all(|left| left.reason == Blocked));
        assignment.left_out.is_empty()
    };
    for (size, fits) in [(0.099, true), (0.101, false)] {
        let [mut coarse, mut loose] = [Movement::new(), Movement::new()];
        coarse.set_resolution(size).unwrap();
        loose.set_deviation(2, size, 0.0).unwrap();
        assert_eq!([&coarse, &loose].map(|own| is_taken(&scene, &robots, own)), [fits; 2]);

        list[0].joints[0].lag = size / 22.127625158;
        let (lagging, own) = build(&list);
        assert_eq!(is_taken(&lagging, &own, &Movement::new()), fits);

        let (mut wider, mut laden) = (scene.clone(), scene.clone());
        wider.set_margin(1, 2.0 + size).unwrap();
        assert_eq!(is_taken(&wider, &robots, &Movement::new()), fits);
        wider.set_filter(1, 2, 2).unwrap();
        assert!(is_taken(&wider, &robots, &Movement::new()));

        let child = laden.add_body(&shape("POINT (0 0)")).unwrap();
        laden.set_parent(child, Some(1)).unwrap();
        laden.set_pose(child, Pose::new(16.727625158 + size, 0.0, 0.0)).unwrap();
        laden.set_group(child, scene.bodies()[1].group()).unwrap();
        assert_eq!(is_taken(&laden, &robots, &Movement::new()), fits);
    }

    // A child of the first link that is in no group is in the way of the robot's own second link.
    let child = scene.add_body(&shape("POINT (15 0)")).unwrap();
    scene.set_parent(child, Some(0)).unwrap();
    assert!(!is_taken(&scene, &robots, &Movement::new()));
}

#[test]
fn lags_are_covered_in_a_crowd() {
    for (mut list, centre, radius) in [
        (grid_of(&desi_model(), 16, 10.4), Point::new(18.0, 13.0), 20.0),
        (miradas_robots(), Point::default(), 60.0),
    ] {
        list.iter_mut().flat_map(|robot| &mut robot.joints).for_each(|joint| joint.lag = 0.01);
        let (scene, robots) = scene_with(list);
        for seed in rounds(3) {
            let targets = targets_in(&mut Random(seed), 30, (centre, radius), &WEIGHTS);
            assert!(assigned(&scene, &robots, &targets, options(|_| ())).weight > 20.0);
        }
    }
}
