//! Posing and solving, judged by the tests' own kinematics, and trial moves, by the static queries.

use gpci::{DEFAULT_RESOLUTION, Error, JointKind, Movement, Point, Pose, Robot, Robots, Scene};

use crate::common::robots::{body_poses, collisions, scene_with, tip_of, values_at};
use crate::draw::Draw;
use crate::instrument::{self, Instrument, values};

pub fn check(bytes: &[u8]) {
    let draw = &mut Draw(bytes);
    if draw.one_in(3) {
        return check_trial_move(&mut Instrument::new(draw, &[2, 2, 1, 3]), draw);
    }
    let unit = draw.pick(&[1.0, 0.1, 1.0 / 3.0, 1e-9, 1e12, 1e27]);
    let mut list = instrument::robots(draw, unit, &[2, 2, 2, 2, 2, 2, 2, 1, 3]);
    let shift = unit * draw.pick(&[0.0, 0.0, 0.7, -400.0]);
    list.iter_mut().for_each(|robot| robot.mount.x += shift);
    let (mut scene, robots) = scene_with(list);
    let each = Vec::from_iter(robots.iter().map(|robot| values(draw, robot)));
    // Angles add up to some 60 radians, whose rounding acts on levers of up to 50 units.
    let rounding = 1e-11 * unit;
    check_posing(&mut scene, &robots, &each, rounding);
    check_refusal(&mut scene, &robots, draw);
    check_solving(&robots, &each, instrument::point(draw, unit), unit);
}

fn check_posing(scene: &mut Scene, robots: &Robots, each: &[Vec<f64>], rounding: f64) {
    let configuration = each.concat();
    scene.set_joints(robots, &configuration).unwrap();
    let (mut read, mut tips) = (vec![0.0; configuration.len()], vec![Point::default(); each.len()]);
    scene.joints(robots, &mut read).unwrap();
    scene.tips(robots, &mut tips).unwrap();
    // A slide's value is a coordinate, and the tiniest of those count as 0.
    assert!(read.iter().zip(&configuration).all(|(a, b)| (a - b).abs() < 1e-30), "{read:?}");
    let mut bodies = robots.bodies();
    for ((robot, values), tip) in robots.iter().zip(each).zip(tips) {
        assert!((tip - tip_of(robot, values)).length() <= rounding, "{values:?} of {robot:?}");
        for (wanted, body) in body_poses(robot, values).into_iter().zip(&mut bodies) {
            let Pose { x, y, angle } = scene.world_pose(body).unwrap();
            let is_turned = ((angle - wanted.angle) / 2.0).sin().abs() > 1e-13;
            let is_moved = (x - wanted.x).hypot(y - wanted.y) > rounding;
            assert!(!is_turned && !is_moved, "body {body} at {values:?} of {robot:?}");
        }
    }
}

/// One value a last bit past a limit.
fn check_refusal(scene: &mut Scene, robots: &Robots, draw: &mut Draw) {
    let (before, mut configuration) = (scene.poses().to_vec(), robots.parked().unwrap());
    let index = draw.below(configuration.len());
    let [low, high] = robots.iter().flat_map(|robot| &robot.joints).nth(index).unwrap().limits;
    configuration[index] = draw.pick(&[low.next_down(), high.next_up(), f64::NAN]);
    assert!(matches!(scene.set_joints(robots, &configuration), Err(Error::InvalidInput(_))));
    assert_eq!(scene.poses(), before);
}

fn check_solving(robots: &Robots, each: &[Vec<f64>], stray: Point, unit: f64) {
    let tips = robots.iter().zip(each).map(|(robot, values)| tip_of(robot, values));
    let (targets, mut all) = (Vec::from_iter(tips.chain([stray])), Vec::new());
    if robots.iter().any(|robot| robot.joints.len() != 2) {
        return assert!(matches!(robots.reach(&targets), Err(Error::InvalidInput(_))));
    }
    for (&target, index) in targets.iter().zip(0..) {
        for (robot, number) in robots.iter().zip(0..) {
            let ways = robots.solve(number, target).unwrap();
            for way in &ways {
                let miss = (tip_of(robot, way) - target).length();
                assert!(miss <= 1e-11 * unit, "{way:?} miss {target:?} by {miss:e}: {robot:?}");
                let mut pairs = robot.joints.iter().zip(way);
                assert!(pairs.all(|(joint, &at)| joint.limits[0] <= at && at <= joint.limits[1]));
            }
            if index == number {
                check_is_found(robot, &each[number as usize], &ways, unit);
            }
            all.extend(ways.into_iter().map(|way| (index, number, way)));
        }
    }
    let reached = robots.reach(&targets).unwrap();
    assert_eq!(Vec::from_iter(reached.iter().map(|one| (one.target, one.robot, one.values))), all);
}

/// The values that made a target are among its solutions, unless a whole range of them would do.
fn check_is_found(robot: &Robot, values: &[f64], ways: &[[f64; 2]], unit: f64) {
    assert!(!ways.is_empty(), "nothing is found for {values:?} of {robot:?}");
    let scales = [0, 1].map(|at| if robot.joints[at].kind == JointKind::Turn { 1.0 } else { unit });
    let (tip, [a, b]) = (tip_of(robot, values), [values[0], values[1]]);
    let slope = |moved: [f64; 2]| (tip_of(robot, &moved) - tip) * (1e6 / unit);
    let area = slope([a + 1e-6 * scales[0], b]).cross(slope([a, b + 1e-6 * scales[1]]));
    let is_same =
        |way: &[f64; 2]| (0..2).all(|at| (way[at] - values[at]).abs() < 1e-4 * scales[at]);
    assert!(area.abs() < 1e-3 || ways.iter().any(is_same), "{values:?} in {ways:?} of {robot:?}");
}

/// Before any contact, no sample collides, however the joints lag. With no lag, the contact is real.
fn check_trial_move(instrument: &mut Instrument, draw: &mut Draw) {
    let from = instrument.configuration(draw, &instrument.robots.parked().unwrap());
    let (has_lag, Instrument { scene, robots, .. }) = (instrument.has_lag(), instrument);
    let number = draw.below(robots.len()) as u32;
    let (robot, own) = (&robots[number as usize], robots.values_of(number).unwrap());
    let (start, to) = (&from[own.clone()], values(draw, robot));
    scene.set_joints(robots, &from).unwrap();
    let contact = scene.trial_move(robots, number, &to, &Movement::new()).unwrap();

    let times = (0..to.len()).map(|at| (to[at] - start[at]).abs() / robot.joints[at].speed);
    let duration = times.fold(0.0, f64::max);
    let route = [&[0.0], start, &[duration], &to].concat();
    let mut pose_at = |scene: &mut Scene, time: f64| {
        let mut all = from.clone();
        all[own.clone()].copy_from_slice(&values_at(&route, own.len(), time));
        let joints = robots.iter().flat_map(|robot| &robot.joints);
        let poses = Vec::from_iter(joints.zip(all).map(|(joint, value)| {
            let value = value + if has_lag { joint.lag * draw.pick(&[1.0, -1.0]) } else { 0.0 };
            match joint.kind {
                JointKind::Turn => Pose::new(0.0, 0.0, value),
                JointKind::Slide => Pose::new(value, 0.0, 0.0),
            }
        }));
        scene.set_poses(robots.bodies().start, &poses).unwrap();
    };
    let is_own = |body| robots.owner(body).is_some_and(|owner| owner.0 == number);
    let end = contact.map_or(duration, |contact| contact.time * (1.0 - 1e-9));
    for step in (0..=60).filter(|_| contact.is_none() || end > 0.0) {
        pose_at(scene, end * f64::from(step) / 60.0);
        let hit = collisions(scene).into_iter().find(|pair| is_own(pair.a) || is_own(pair.b));
        assert_eq!(hit, None, "at step {step} of {route:?}, before {contact:?}: {robot:?}");
    }
    if let Some(contact) = contact.filter(|_| !has_lag) {
        pose_at(scene, contact.time);
        let gap = scene.gap(contact.a, contact.b).unwrap().unwrap().gap;
        assert!(is_own(contact.a) || is_own(contact.b), "{contact:?}");
        assert!(gap <= 1.001 * DEFAULT_RESOLUTION, "{contact:?} has a gap of {gap}");
    }
}
