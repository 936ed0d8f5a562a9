//! Seeded small problems, against a search of every choice.

use gpci::JointKind::{Slide, Turn};
use gpci::{Assignment, Error, Point, Pose, Robot, Robots, Scene, Target};

use crate::assign_judge::{judge, judge_fully, options};
use crate::common::random::Random;
use crate::common::robots::*;
use crate::common::rounds;
use crate::common::shapes::shape;
use crate::common::targets::*;
use crate::exhaustive::{CLASSES, Exhaustive};

fn some_weights(random: &mut Random) -> Vec<f64> {
    match random.below(5) {
        0 => vec![1.0],
        1 => vec![0.0, 0.0, 1.0, 3.0],
        2 => (0..50).map(|_| random.between(0.0, 1.0)).collect(),
        3 => vec![1.0, 2.0, 3.0, 1e6, 1e13],
        _ => WEIGHTS.to_vec(),
    }
}

/// A few robots of one instrument, with a keep-out, and targets of which some coincide.
fn small_instrument(random: &mut Random) -> (Scene, Robots, Vec<Target>) {
    let (mut list, centre, radius) = match random.below(3) {
        0 => (
            grid_of(&sdss_model(2.0), 4, 22.4),
            Point::new(17.0, 10.0),
            random.pick(&[6.0, 14.0, 30.0]),
        ),
        1 => (grid_of(&desi_model(), 6, 10.4), Point::new(13.0, 4.5), random.pick(&[5.0, 12.0])),
        _ => (miradas_robots()[..5].to_vec(), Point::new(30.0, 50.0), random.pick(&[20.0, 70.0])),
    };
    list.iter_mut().for_each(|robot| robot.model = random.pick(&["red", "blue"]).into());
    if random.chance(0.3) {
        list[1].joints.iter_mut().for_each(|joint| joint.limits = [joint.park; 2]);
    }
    let (mut scene, robots) = scene_with(list);
    let mut with_post = scene.clone();
    add_post(
        &mut with_post,
        targets_in(random, 1, (centre, radius), &[0.0])[0].position,
        radius / 10.0,
    );
    if collisions(&mut with_post).is_empty() {
        scene = with_post;
    }
    let (weights, count) = (some_weights(random), 3 + random.below(8));
    let mut targets = targets_in(random, count, (centre, radius), &weights);
    if random.chance(0.3) {
        targets[0].position = targets[1].position;
    }
    (scene, robots, targets)
}

/// The weight is at least the best with idle robots parked, and at most the best with them gone. The
/// bound is at least the first, and no more than the second. Says whether the weight is the second.
#[track_caller]
fn is_best(assignment: &Assignment, parked: Option<f64>, gone: f64, seed: u64) -> bool {
    let (Assignment { weight, bound, .. }, room) = (assignment, 1.0 + 1e-14);
    assert!(weight * room >= parked.unwrap_or(0.0), "seed {seed}: {weight} < {parked:?}");
    assert!(*bound <= gone * room, "seed {seed}: the bound {bound} > {gone}");
    weight * room >= gone
}

#[test]
fn small_problems_get_their_optimum() {
    for seed in rounds(120) {
        let (scene, robots, targets) = small_instrument(&mut Random(seed));
        let assignment = scene.assign(&robots, &targets, options(|o| o.seed = seed)).unwrap();
        judge_fully(&scene, &robots, &targets, &assignment);
        let [parked, gone] =
            [false, true].map(|gone| Exhaustive::best(&scene, &robots, &targets, [0; 2], gone));
        assert!(
            is_best(&assignment, parked, gone.unwrap(), seed),
            "seed {seed}: {assignment:?}, {gone:?}"
        );
        assert_eq!(assignment.bound, assignment.weight, "seed {seed}");
    }
}

#[test]
fn demands_are_met_at_the_least_cost_or_refused_only_if_they_cannot_be() {
    let mut outcomes = [0; 2];
    for seed in rounds(150) {
        let random = &mut Random(seed);
        let (scene, robots, mut targets) = small_instrument(random);
        for target in &mut targets {
            target.class = random.pick(&["", "sky", "sky", "standard"]).into();
            if random.chance(0.2) {
                target.fibre = robots[random.below(robots.len())].model.clone();
            }
        }
        for stance in stances(&robots, &targets) {
            if random.chance(0.03) {
                targets[stance.target.unwrap() as usize].robot = Some(stance.robot);
            }
        }
        let counts = [random.below(3), random.below(2)];
        let least = [0, 1].map(|class| (CLASSES[class], counts[class]));
        let best = Exhaustive::best(&scene, &robots, &targets, counts, true);
        outcomes[usize::from(best.is_some())] += 1;
        match (scene.assign(&robots, &targets, options(|o| o.least = &least)), best) {
            (Ok(assignment), Some(best)) => {
                judge(&scene, &robots, &targets, &assignment);
                assert!(
                    is_best(&assignment, None, best, seed),
                    "seed {seed}: {assignment:?}, {best}"
                );
                for (class, count) in least {
                    let taken = assignment.targets.iter().flatten();
                    assert!(
                        taken.filter(|&&own| targets[own as usize].class == class).count() >= count
                    );
                }
            }
            (Err(Error::InvalidInput(why)), None) => {
                assert!(why.contains("pinned") || why.contains("of class"), "seed {seed}: {why}");
            }
            (outcome, best) => panic!("seed {seed}: {outcome:?}, but the best is {best:?}"),
        }
    }
    assert!(outcomes.iter().all(|&count| count > 20), "{outcomes:?}");
}

/// Any kinds of joint, with narrow limits or dead, so that idle robots often cannot get out of the way.
fn odd_robot(random: &mut Random, number: usize) -> Robot {
    let kinds = [0, 1].map(|_| random.pick(&[Turn, Turn, Slide]));
    let mut robot = random_robot(random, &format!("R{number}"), &kinds);
    robot.mount = Pose::new(random.between(-9.0, 9.0), random.between(-9.0, 9.0), 0.0);
    for joint in &mut robot.joints {
        let outlines =
            ["POINT (1 0)", "LINESTRING (0 0, 3 1)", "POLYGON ((0 0, 3 0, 3 1, 1 1, 1 2, 0 2))"];
        (joint.shape, joint.margin) =
            (Some(shape(random.pick(&outlines))), random.pick(&[0.0, 0.7]));
        let play = random.pick(&[0.0, 0.2, 99.0, 99.0]);
        joint.limits =
            [joint.limits[0].max(joint.park - play), joint.limits[1].min(joint.park + play)];
    }
    robot
}

#[test]
fn odd_robots_do_at_least_as_well_as_with_idle_ones_parked() {
    let mut kept_short = 0;
    for seed in rounds(150) {
        let random = &mut Random(seed);
        let (mut scene, robots) =
            scene_with((0..4).map(|number| odd_robot(random, number)).collect());
        let reached = |index: usize| {
            let robot = &robots[index % 4];
            let tip = tip_of(robot, &random_values(random, robot));
            Target::new(tip, random.pick(&WEIGHTS))
        };
        let targets: Vec<Target> = [0, 1, 2, 0, 1, 2].map(reached).into();
        let [parked, gone] =
            [false, true].map(|gone| Exhaustive::best(&scene, &robots, &targets, [0; 2], gone));
        match scene.assign(&robots, &targets, options(|_| ())) {
            Ok(assignment) => {
                judge_fully(&scene, &robots, &targets, &assignment);
                kept_short += usize::from(!is_best(&assignment, parked, gone.unwrap(), seed));
            }
            Err(error) => {
                assert!(parked.is_none() && scene.collides().unwrap(), "seed {seed}: {error}")
            }
        }
    }
    assert!(kept_short > 0, "no idle robot was ever in the way");
}
