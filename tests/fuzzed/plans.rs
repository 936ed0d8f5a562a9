//! Plans, judged by their ends, limits and speeds, and by samples put to the static query.

use gpci::{Error, InstructionSet, PlanOptions, StuckReason};

use crate::draw::Draw;
use crate::instrument::Instrument;
use crate::judge::Problem;

pub fn check(bytes: &[u8]) {
    let draw = &mut Draw(bytes);
    let (waypoints, seconds) = (draw.pick(&[64, 64, 2, 3, 5]), draw.pick(&[0.0, 0.5, 5.0, 50.0]));
    let seconds = if draw.one_in(5) { seconds } else { f64::INFINITY };
    let (step_aside, effort) = (!draw.one_in(4), draw.pick(&[0.02, 0.005, 0.0, 0.05]));
    let (seed, is_repeated) = (draw.below(4) as u64, draw.one_in(4));
    let options = |threads| {
        let mut options = PlanOptions::default();
        (options.max_waypoints, options.max_duration) = (waypoints, seconds);
        (options.step_aside, options.effort, options.seed) = (step_aside, effort, seed);
        options.threads = threads;
        options
    };
    let joint_counts: &[usize] = if draw.one_in(8) { &[2, 1, 3] } else { &[2] };
    let instrument = Instrument::new(draw, joint_counts);
    let from = instrument.configuration(draw, &instrument.robots.parked().unwrap());
    let to = instrument.configuration(draw, &from);
    let plan = match instrument.scene.plan(&instrument.robots, &from, &to, options(1)) {
        Ok(plan) => plan,
        Err(Error::InvalidInput(_))
            if !(instrument.is_roomy(&from) && instrument.is_roomy(&to)) =>
        {
            return;
        }
        Err(error) => panic!("{error}, from {from:?} to {to:?}: {:?}", instrument.robots),
    };
    let mut problem = Problem { scene: instrument.scene, robots: instrument.robots, from, to };
    problem.judge(&plan, waypoints, 100);
    assert!(plan.duration <= seconds);

    let Problem { scene, robots, from, to } = &mut problem;
    for (route, robot) in plan.routes.iter().zip(0..) {
        let own = robots.values_of(robot).unwrap();
        let stands = route.chunks(1 + own.len()).all(|row| row[1..] == from[own.clone()]);
        assert!(stands || step_aside || from[own.clone()] != to[own], "{robot} moves: {route:?}");
    }
    for stuck in &plan.stuck {
        match stuck.reason {
            StuckReason::TooSlow => assert!(seconds.is_finite()),
            StuckReason::NotPlanned => assert!(robots[stuck.robot as usize].joints.len() > 2),
            _ => {}
        }
        let is_another = |&body: &u32| robots.owner(body).is_none_or(|own| own.0 != stuck.robot);
        assert!(stuck.bodies.iter().all(is_another), "{stuck:?}");
    }
    if is_repeated {
        scene.limit_instruction_set(InstructionSet::Portable);
        assert_eq!(scene.plan(robots, from, to, options(2)).unwrap(), plan);
    }
}
