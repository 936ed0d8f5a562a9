//! Assignments, judged by the tests' own kinematics and by a search of every choice.

use gpci::{Assignment, Error, InstructionSet, Point, Target};

use crate::assign_judge::{judge, judge_fully, options};
use crate::common::robots::tip_of;
use crate::draw::Draw;
use crate::exhaustive::{CLASSES, Exhaustive};
use crate::instrument::{self, Instrument, values};
use crate::judge::Problem;

pub fn check(bytes: &[u8]) {
    let draw = &mut Draw(bytes);
    let (has_demands, has_start, is_repeated) = (draw.one_in(3), draw.one_in(6), draw.one_in(4));
    let counts = if has_demands { [draw.below(3), draw.below(2)] } else { [0; 2] };
    let (least, seed) = ([0, 1].map(|class| (CLASSES[class], counts[class])), draw.below(4) as u64);
    let instrument = Instrument::new(draw, &[2]);
    let Instrument { scene, robots, .. } = &instrument;
    let (targets, parked) = (targets(draw, &instrument, has_demands), robots.parked().unwrap());
    let start = has_start.then(|| instrument.configuration(draw, &parked));
    let options = |threads| {
        options(|options| {
            (options.least, options.start) = (&least, start.as_deref());
            (options.seed, options.threads) = (seed, threads);
            options.effort = if has_start { 0.005 } else { 1.0 };
        })
    };
    // The search knows no lags, and parks every idle robot. So what it finds can be done.
    let feasible = (!instrument.has_lag())
        .then(|| Exhaustive::best(scene, robots, &targets, counts, false))
        .flatten();
    let assignment = match scene.assign(robots, &targets, options(1)) {
        Ok(assignment) => assignment,
        Err(Error::InvalidInput(why)) => {
            let is_roomy = instrument.is_roomy(start.as_ref().unwrap_or(&parked));
            assert!(has_demands || !is_roomy, "{why}: {targets:?} for {robots:?}");
            return assert!(has_start || feasible.is_none(), "{why}, but {feasible:?} can be had");
        }
        Err(error) => panic!("{error}: {targets:?} for {robots:?}"),
    };
    if has_demands || has_start || instrument.has_lag() {
        judge(scene, robots, &targets, &assignment);
    } else {
        judge_fully(scene, robots, &targets, &assignment);
    }
    check_demands(&instrument, &targets, &assignment, least);
    let Assignment { weight, bound, .. } = assignment;
    let reached = (1.0 + 1e-14) * if has_start { bound } else { weight };
    assert!(reached >= feasible.unwrap_or(0.0), "{assignment:?}, but {feasible:?} can be had");

    assert_eq!(assignment.plan.is_some(), has_start);
    if let (Some(from), Some(plan)) = (start.clone(), &assignment.plan) {
        let to = assignment.configuration.clone();
        Problem { scene: scene.clone(), robots: robots.clone(), from, to }.judge(plan, 64, 100);
    }
    if is_repeated {
        let mut portable = scene.clone();
        portable.limit_instruction_set(InstructionSet::Portable);
        assert_eq!(portable.assign(robots, &targets, options(2)).unwrap(), assignment);
    }
}

/// Most are where some robot's tip can be, and some coincide.
fn targets(draw: &mut Draw, instrument: &Instrument, has_demands: bool) -> Vec<Target> {
    let (Instrument { robots, unit, .. }, mut targets) = (instrument, Vec::<Target>::new());
    for _ in 0..draw.pick(&[4, 3, 6, 2, 8, 0]) {
        let number = draw.below(robots.len());
        let robot = &robots[number];
        let position = match draw.below(8) {
            6 if !targets.is_empty() => targets[draw.below(targets.len())].position,
            7 => Point::new(robot.mount.x, robot.mount.y) + instrument::point(draw, *unit),
            _ => tip_of(robot, &values(draw, robot)),
        };
        let mut target = Target::new(position, draw.pick(&[1.0, 2.0, 1.0, 0.0, 0.1, 7.0, 1e9]));
        if has_demands {
            target.class = draw.pick(&["", CLASSES[0], CLASSES[0], CLASSES[1]]).into();
            target.fibre = draw.pick(&["", "", &robot.model, &robots[0].model]).into();
            target.robot = draw.one_in(8).then_some(number as u32);
        }
        targets.push(target);
    }
    targets
}

fn check_demands(
    instrument: &Instrument,
    targets: &[Target],
    assignment: &Assignment,
    least: [(&str, usize); 2],
) {
    let pairs = instrument.robots.iter().zip(&assignment.targets);
    let taken = pairs.filter_map(|(robot, &target)| Some((robot, &targets[target? as usize])));
    assert!(taken.clone().all(|(robot, one)| one.fibre.is_empty() || one.fibre == robot.model));
    for (class, count) in least {
        assert!(taken.clone().filter(|(_, target)| target.class == class).count() >= count);
    }
}
