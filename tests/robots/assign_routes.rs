//! From a start: the targets reported are those that the routes reach.

use gpci::LeftOutReason::NoRoute;
use gpci::{Assignment, Point, Pose, Robots, Scene, Target};

use crate::assign_judge::{assigned, options, values};
use crate::common::random::Random;
use crate::common::robots::*;
use crate::common::rounds;
use crate::common::targets::*;
use crate::judge::Problem;
use crate::refusals::assert_says;

#[track_caller]
fn from(start: &[f64], scene: &Scene, robots: &Robots, targets: &[Target]) -> Assignment {
    let assignment = assigned(scene, robots, targets, options(|o| o.start = Some(start)));
    let routes = &assignment.plan.as_ref().unwrap().routes;
    assert!(routes.iter().flat_map(|route| &route[1..3]).eq(start));
    assignment
}

#[test]
fn five_thousand_robots_go_from_their_targets_to_proved_routes() {
    let (scene, robots) = scene_with(grid_of(&desi_model(), 5000, 10.4));
    let (targets, start) =
        (targets_round(&mut Random(1), 8000, &robots, 6.0), robots.parked().unwrap());
    let Assignment { weight, bound, configuration, plan, .. } =
        from(&start, &scene, &robots, &targets);
    assert!(weight >= 0.99 * bound, "{weight} of {bound}");
    Problem { scene, robots, from: start, to: configuration }.judge(&plan.unwrap(), 64, 300);
}

#[test]
fn one_field_follows_another_at_no_loss_of_weight() {
    for (list, centre, radius) in [
        (miradas_robots(), Point::default(), 125.0),
        (grid_of(&sdss_model(2.0), 7, 22.4), Point::new(25.0, 15.0), 35.0),
    ] {
        let (scene, robots) = scene_with(list);
        let mut start = robots.parked().unwrap();
        for seed in rounds(3) {
            let targets = targets_in(&mut Random(seed), 20, (centre, radius), &WEIGHTS);
            let assignment = from(&start, &scene, &robots, &targets);
            assert_eq!(
                assignment.weight,
                assigned(&scene, &robots, &targets, options(|_| ())).weight
            );

            // With the robots already there, no move is the shortest.
            start = assignment.configuration;
            let again = from(&start, &scene, &robots, &targets);
            assert_eq!((again.targets, again.plan.unwrap().duration), (assignment.targets, 0.0));
        }
    }
}

#[test]
fn of_equal_choices_the_nearest_target_hand_and_wrap_is_taken() {
    let mut list = grid_of(&sdss_model(2.0), 1, 22.4);
    list[0].joints[0].limits = [-20.0, 20.0];
    let (scene, robots) = scene_with(list);
    for seed in rounds(10) {
        let random = &mut Random(seed);
        let start = random_values(random, &robots[0]);
        let targets = targets_in(random, 70, (Point::default(), 22.0), &[3.0]);
        let distance = |to: [f64; 2]| (to[0] - start[0]).hypot(to[1] - start[1]);
        let ways = targets.iter().flat_map(|target| robots.solve(0, target.position).unwrap());
        let taken = values(&from(&start, &scene, &robots, &targets), 0);
        assert!(
            distance(taken) <= ways.map(distance).fold(f64::MAX, f64::min) + 1e-9,
            "seed {seed}"
        );
    }
}

/// An arm that turns and slides, with a post that it cannot pass on its left, however short it is.
fn walled_in(limits: [f64; 2]) -> (Scene, Robots) {
    let mut arm = miradas_robots().remove(0);
    (arm.mount, arm.joints[0].limits) = (Default::default(), limits.map(f64::to_radians));
    arm.joints[1].shape = Some(crate::common::shapes::shape("LINESTRING (-100 0, 0 0)"));
    arm.joints[1].limits = [110.0, 150.0];
    let (mut scene, robots) = scene_with(vec![arm]);
    add_post(&mut scene, Point::new(80.0, 20.0), 6.0);
    (scene, robots)
}

#[test]
fn a_robot_that_is_walled_in_takes_what_it_can_reach() {
    let (scene, robots) = walled_in([-60.0, 60.0]);
    let mut targets = targets_in(&mut Random(1), 40, (Point::new(100.0, 80.0), 8.0), &[5.0, 9.0]);
    targets.push(target(130.0, -20.0, 1.0));
    let start = robots.parked().unwrap();
    let assignment = from(&start, &scene, &robots, &targets);
    assert_eq!((&assignment.targets[..], assignment.bound), (&[Some(40)][..], 9.0));
    assert!(assignment.left_out.iter().all(|left| left.reason == NoRoute && left.bodies == [2]));

    let refusal = |targets: &[Target], least| {
        scene.assign(&robots, targets, options(|o| (o.start, o.least) = (Some(&start[..]), least)))
    };
    targets[0].class = "sky".into();
    assert_says(
        refusal(&targets, &[("sky", 1)]),
        "of class sky is not met: only 0 could be given a route",
    );
    targets[0].robot = Some(0);
    assert_says(
        refusal(&targets, &[]),
        "pinned to robot A0, but the robot is stuck: walled in by body 2",
    );
}

#[test]
fn a_target_behind_a_post_is_reached_the_long_way_round() {
    let (scene, robots) = walled_in([-350.0, 60.0]);
    let assignment = from(&robots.parked().unwrap(), &scene, &robots, &[target(100.0, 80.0, 1.0)]);
    assert!(assignment.targets == [Some(0)] && values(&assignment, 0)[0] < -5.0);
}

#[test]
fn a_deadline_leaves_out_the_targets_that_are_too_far() {
    let (scene, robots) = scene_with(grid_of(&sdss_model(2.0), 7, 22.4));
    let start = robots.parked().unwrap();
    for seed in rounds(3) {
        let targets = targets_round(&mut Random(seed), 25, &robots, 22.4);
        let assignment = assigned(
            &scene,
            &robots,
            &targets,
            options(|o| (o.start, o.max_duration) = (Some(&start[..]), 6.0)),
        );
        assert!(assignment.weight > 0.0 && assignment.plan.unwrap().duration <= 6.0);
        assert!(assignment.left_out.iter().any(|left| left.reason == NoRoute));
    }
}

#[test]
fn a_large_field_is_mended_only_where_robots_are_stuck() {
    let (model, mut scene) = (walled_in([-60.0, 60.0]).1, Scene::new(0.0).unwrap());
    let (mut list, mut targets) = (Vec::new(), Vec::new());
    for number in 0..40 {
        let x = 400.0 * f64::from(number);
        list.push(model[0].copy_at(&format!("A{number}"), Pose::new(x, 0.0, 0.0)).unwrap());
        targets.extend([target(x + 100.0, 80.0, 2.0), target(x + 130.0, -20.0, 1.0)]);
        if number % 10 == 0 {
            add_post(&mut scene, Point::new(x + 80.0, 20.0), 6.0);
        }
    }
    let robots = scene.add_robots(list).unwrap();
    let assignment = from(&robots.parked().unwrap(), &scene, &robots, &targets);
    let expected = (0..40).map(|number| Some(2 * number + u32::from(number % 10 == 0)));
    assert!(assignment.targets.iter().copied().eq(expected));
    assert_eq!((assignment.weight, assignment.bound), (76.0, 80.0));
}

#[test]
fn a_crowd_with_only_straight_moves_is_mended_until_it_arrives() {
    let (scene, robots) = scene_with(grid_of(&sdss_model(2.0), 7, 22.4));
    let start = robots.parked().unwrap();
    // The last of these has robots that no straight move brings past each other.
    for seed in 5..8 {
        let targets = targets_round(&mut Random(seed), 20, &robots, 22.4);
        let [one, two] = [1, 2].map(|threads| {
            let mut options = options(|o| o.start = Some(&start));
            (options.max_waypoints, options.effort, options.threads) = (2, 0.01, threads);
            assigned(&scene, &robots, &targets, options)
        });
        assert!(one == two && one.weight >= 0.85 * one.bound, "{} of {}", one.weight, one.bound);
    }
}
