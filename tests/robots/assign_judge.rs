//! What must hold of any assignment, by the tests' own kinematics and the static queries.

use gpci::LeftOutReason::{Blocked, GivenUp, OutOfReach};
use gpci::{AssignOptions, Assignment, DEFAULT_RESOLUTION, JointKind, Movement};
use gpci::{Robot, Robots, Scene, Target};

use crate::common::robots::{collisions, tip_of};
use crate::common::targets::{Stance, clashes};

pub fn options<'a>(set: impl FnOnce(&mut AssignOptions<'a>)) -> AssignOptions<'a> {
    let mut options = AssignOptions::default();
    set(&mut options);
    options
}

/// An assignment that has passed [`judge`].
#[track_caller]
pub fn assigned(
    scene: &Scene,
    robots: &Robots,
    targets: &[Target],
    options: AssignOptions,
) -> Assignment {
    let assignment = scene.assign(robots, targets, options).unwrap();
    judge(scene, robots, targets, &assignment);
    assignment
}

pub fn values(assignment: &Assignment, robot: u32) -> [f64; 2] {
    assignment.configuration.as_chunks().0[robot as usize]
}

#[track_caller]
pub fn judge(scene: &Scene, robots: &Robots, targets: &[Target], assignment: &Assignment) {
    let (mut fates, mut weight) = (vec![0; targets.len()], 0.0);
    for ((number, robot), taken) in (0..).zip(robots.iter()).zip(&assignment.targets) {
        let values = values(assignment, number);
        let Some(taken) = taken.map(|taken| taken as usize) else { continue };
        assert!((tip_of(robot, &values) - targets[taken].position).length() < 1e-9);
        assert!(targets[taken].robot.is_none_or(|pin| pin == number));
        (fates[taken], weight) = (fates[taken] + 1, weight + targets[taken].weight);
        for (joint, value) in robot.joints.iter().zip(values) {
            let near =
                [value.to_degrees().next_down(), value.to_degrees(), value.to_degrees().next_up()];
            let is_own = joint.kind == JointKind::Slide
                || joint.limits.contains(&value)
                || value == joint.park;
            assert!(is_own || near.map(f64::to_radians).contains(&value), "{value} in degrees");
        }
    }
    for left in &assignment.left_out {
        assert!(targets[left.target as usize].robot.is_none());
        fates[left.target as usize] += 1;
    }
    assert!(fates.iter().all(|&count| count == 1), "each target is taken or left out, once");
    assert!((assignment.weight - weight).abs() <= 1e-12 * weight);
    assert!(assignment.bound >= assignment.weight);

    let mut posed = scene.clone();
    posed.set_joints(robots, &assignment.configuration).unwrap();
    assert_eq!(collisions(&mut posed), []);
    let standing = assignment.configuration.chunks(2).map(|values| [0.0, values[0], values[1]]);
    let mut movement = Movement::new();
    movement.set_routes(robots, &standing.collect::<Vec<_>>()).unwrap();
    assert_eq!(posed.first_contact(&movement).unwrap(), None);

    if let Some(plan) = &assignment.plan {
        movement.set_routes(robots, &plan.routes).unwrap();
        assert_eq!(posed.first_contact(&movement).unwrap(), None);
        let ends: Vec<f64> =
            plan.routes.iter().flat_map(|route| *route.last_chunk::<2>().unwrap()).collect();
        assert_eq!((&ends, plan.stuck.len()), (&assignment.configuration, 0));
    }
}

/// [`judge`], and that the idle robots and the reasons are right. It is for scenes with no lags, no
/// demands, no start, and no children but the robots' own.
#[track_caller]
pub fn judge_fully(scene: &Scene, robots: &Robots, targets: &[Target], assignment: &Assignment) {
    judge(scene, robots, targets, assignment);
    let stance = |robot: u32| Stance { robot, target: None, values: values(assignment, robot) };
    let standing: Vec<Stance> = (0..robots.len() as u32).map(stance).collect();
    let (clear, pairs) = clashes(scene, robots, &standing, 0.999 * DEFAULT_RESOLUTION);
    assert_eq!((clear.len(), pairs), (robots.len(), vec![]));

    let mut posed = scene.clone();
    for body in 0..scene.bodies().len() as u32 {
        posed
            .set_margin(body, scene.bodies()[body as usize].margin() + DEFAULT_RESOLUTION / 2.0)
            .unwrap();
    }
    posed.set_joints(robots, &assignment.configuration).unwrap();
    // The bodies that a robot would hit, were it alone to move.
    let mut hits = |robot: u32, trial: [f64; 2]| -> Vec<u32> {
        posed.set_robot_joints(robots, robot, &trial).unwrap();
        let is_own = |body: u32| robots.owner(body).is_some_and(|owner| owner.0 == robot);
        let mut own = collisions(&mut posed);
        own.retain(|pair| is_own(pair.a) || is_own(pair.b));
        posed.set_robot_joints(robots, robot, &values(assignment, robot)).unwrap();
        own.iter().map(|pair| if is_own(pair.a) { pair.b } else { pair.a }).collect()
    };
    for (number, robot) in (0..).zip(robots.iter()) {
        let park = [0, 1].map(|joint| robot.joints[joint].park);
        if assignment.targets[number as usize].is_none() && values(assignment, number) != park {
            assert!(!hits(number, park).is_empty(), "robot {number} could have stayed parked");
        }
    }

    let target_of = |body: &u32| assignment.targets[robots.owner(*body)?.0 as usize];
    for left in assignment.left_out.iter().step_by(1 + assignment.left_out.len() / 40) {
        let ways = robots.reach(&[targets[left.target as usize].position]).unwrap();
        let (mut met, mut rival_sets) = (Vec::new(), Vec::new());
        for way in &ways {
            let bodies = hits(way.robot, way.values);
            let mut rivals: Vec<u32> = bodies.iter().filter_map(target_of).collect();
            rivals.extend(assignment.targets[way.robot as usize]);
            rivals.sort_unstable();
            rivals.dedup();
            assert!(!bodies.is_empty() || !rivals.is_empty(), "{left:?} could be taken as it is");
            met.extend(bodies);
            rival_sets.push(rivals);
        }
        // Of a whole range of ways, `reach` gives a few and the assignment tries more.
        let has_more = ways.iter().any(|way| is_singular(&robots[way.robot as usize], way.values));
        match left.reason {
            OutOfReach => assert!(ways.is_empty()),
            Blocked if has_more => assert!(!left.bodies.is_empty()),
            GivenUp if has_more => {
                let is_taken = |&rival: &u32| assignment.targets.contains(&Some(rival));
                assert!(!left.rivals.is_empty() && left.rivals.iter().all(is_taken));
            }
            Blocked => {
                assert!(!left.bodies.is_empty() && left.bodies.iter().all(|b| met.contains(b)))
            }
            GivenUp => assert!(
                !left.rivals.is_empty() && rival_sets.contains(&left.rivals),
                "{left:?}, not one of {rival_sets:?}: {assignment:?} of {targets:?} for {robots:?}"
            ),
            reason => panic!("{reason:?} with no fibres and no start"),
        }
        assert_eq!(ways.is_empty(), left.reason == OutOfReach);
    }
}

/// Whether some change of the joints leaves the tip where it is, to first order.
fn is_singular(robot: &Robot, [first, second]: [f64; 2]) -> bool {
    let change = |a: f64, b: f64| {
        tip_of(robot, &[first + a, second + b]) - tip_of(robot, &[first - a, second - b])
    };
    let (one, other) = (change(1e-4, 0.0), change(0.0, 1e-4));
    let size = one.x.hypot(one.y).max(other.x.hypot(other.y));
    size < 1e-12 || (one.x * other.y - one.y * other.x).abs() <= 1e-7 * size * size
}
