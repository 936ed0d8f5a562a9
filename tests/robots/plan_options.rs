//! What a plan does when it is limited, hemmed in or misused.

use std::ops::ControlFlow;

use gpci::JointKind::{Slide, Turn};
use gpci::{Error, Joint, Movement, PlanOptions, Point, Pose, Robot, Scene, StuckReason, Waypoint};

use crate::common::random::Random;
use crate::common::robots::*;
use crate::common::shapes::shape;
use crate::judge::Problem;
use crate::plans::{bare, problem, sdss};
use crate::refusals::assert_says;

/// A disc of radius 1 whose two joints are its x and y, each from −10 to 10.
fn puck(name: &str, speed: f64) -> Robot {
    let [x, mut y] = ["x", "y"].map(|name| Joint::new(name, Slide, [-10.0, 10.0], speed, 0.0));
    (y.mount.angle, y.shape, y.margin) = (90f64.to_radians(), Some(shape("POINT (0 0)")), 1.0);
    Robot::new(name, vec![x, y], Point::default())
}

fn pucks(walls: &[&str], list: Vec<Robot>, from: &[f64], to: &[f64]) -> Problem {
    let mut scene = bare();
    for wall in walls {
        let body = scene.add_body(&shape(wall)).unwrap();
        scene.set_fixed(body, true).unwrap();
    }
    let robots = scene.add_robots(list).unwrap();
    Problem { scene, robots, from: from.to_vec(), to: to.to_vec() }
}

fn two_pucks(walls: &[&str], from: [f64; 4], to: [f64; 4]) -> Problem {
    pucks(walls, vec![puck("A", 1.0), puck("B", 1.0)], &from, &to)
}

fn reasons(problem: &Problem, plan: &gpci::Plan) -> Vec<String> {
    let explain = |stuck: &gpci::Stuck| {
        let name = &problem.robots[stuck.robot as usize].name;
        format!("{name}: {}", stuck.explain(|body| problem.robots.body_name(body)))
    };
    plan.stuck.iter().map(explain).collect()
}

#[test]
fn a_walled_in_goal_leaves_that_robot_where_it_is_and_the_rest_arrive() {
    let (mut dead, walls) = (puck("D", 1.0), ["LINESTRING (5 11, 5 5, 7 5)", "POINT (-9 -9)"]);
    for (joint, value) in dead.joints.iter_mut().zip([9.0, 5.0]) {
        (joint.limits, joint.park) = ([value; 2], value);
    }
    let list = vec![puck("A", 1.0), puck("B", 1.0), dead];
    let (from, to) = ([0.0, 0.0, -5.0, -3.0, 9.0, 5.0], [8.0, 8.0, 5.0, -3.0, 9.0, 5.0]);
    let problem = pucks(&walls, list, &from, &to);
    let plan = problem.plan(|_| ());
    assert_eq!(reasons(&problem, &plan), ["A: walled in by body 0 and D y"]);
    assert_eq!(plan.routes[0], [0.0; 3]);
}

#[test]
fn a_stuck_robot_clears_another_s_goal() {
    let problem =
        two_pucks(&["LINESTRING (5 11, 5 5, 11 5)"], [0.0, 0.0, -5.0, 0.0], [8.0, 8.0, 0.0, 0.0]);
    assert_eq!(reasons(&problem, &problem.plan(|_| ())), ["A: walled in by body 0"]);
}

#[test]
fn a_narrow_gate_far_off_the_straight_way_is_found() {
    let walls = ["LINESTRING (0 -11, 0 6.8)", "LINESTRING (0 8.95, 0 11)"];
    let problem = pucks(&walls, vec![puck("A", 1.0)], &[-2.0, -9.0], &[2.0, -9.0]);
    assert_eq!(problem.plan(|_| ()).stuck, []);
    let hurried = problem.plan(|options| options.max_duration = 20.0);
    assert_eq!(
        reasons(&problem, &hurried),
        ["A: too slow for the duration allowed, going round body 0 and body 1"]
    );
}

#[test]
fn a_slow_robot_s_detour_is_found_beside_a_fast_one() {
    let list = vec![puck("slow", 0.1), puck("fast", 50.0)];
    let problem =
        pucks(&["LINESTRING (0 -11, 0 3)"], list, &[-1.1, -9.0, -9.0, 9.0], &[1.1, -9.0, 9.0, 9.0]);
    assert_eq!(problem.plan(|_| ()).stuck, []);
}

#[test]
fn of_two_that_cannot_pass_as_few_are_stuck_as_must_be() {
    let mut list = vec![puck("A", 1.0), puck("B", 1.0), puck("C", 1.0)];
    list[..2].iter_mut().for_each(|robot| robot.joints[1].limits = [-0.5, 0.5]);
    let problem =
        pucks(&[], list, &[-5.0, 0.0, 5.0, 0.0, 0.0, -8.0], &[5.0, 0.0, -5.0, 0.0, 0.0, 8.0]);
    let plan = problem.plan(|_| ());
    assert!(
        matches!(&plan.stuck[..], [stuck] if stuck.robot < 2 && stuck.reason == StuckReason::OutOfEffort)
    );
    assert!(plan.duration < 1.5 * problem.bound());
}

#[test]
fn a_robot_that_stays_steps_aside_only_if_it_must_and_may() {
    let (from, to) = ([-9.0, 0.0, 0.0, 0.0], [9.0, 0.0, 0.0, 0.0]);
    assert_eq!(two_pucks(&[], from, to).plan(|_| ()).routes[1], [0.0; 3]);

    let corridor = [
        "LINESTRING (-11 -1.5, 11 -1.5)",
        "LINESTRING (-11 1.5, -1.5 1.5, -1.5 11)",
        "LINESTRING (11 1.5, 1.5 1.5, 1.5 11)",
    ];
    let problem = two_pucks(&corridor, from, to);
    assert_eq!(problem.plan(|_| ()).stuck, []);
    let held = problem.plan(|options| options.step_aside = false);
    assert_eq!(held.routes[1], [0.0; 3]);
    assert!(held.stuck[0].reason == StuckReason::WalledIn && held.stuck[0].bodies.contains(&6));
}

#[test]
fn a_free_move_is_straight_and_no_move_takes_no_time() {
    let mut problem = two_pucks(&[], [0.0, 0.0, 5.0, 5.0], [-4.0, 2.0, 5.0, 5.0]);
    let plan = problem.plan(|_| ());
    assert!(plan.routes[0].len() == 6 && plan.routes[1].len() == 3 && plan.duration < 4.0 + 1e-8);
    problem.to = problem.from.clone();
    assert_eq!(problem.plan(|_| ()).duration, 0.0);

    // Nor does a robot with a free way bend it because others must.
    let list = vec![puck("A", 1.0), puck("B", 1.0), puck("C", 1.0)];
    let crossing =
        pucks(&[], list, &[-5.0, 0.0, 5.0, 0.0, -9.0, 9.0], &[5.0, 0.0, -5.0, 0.0, 0.0, 6.0]);
    assert_eq!(crossing.plan(|_| ()).routes[2].len(), 6);
}

#[test]
fn caps_on_waypoints_duration_and_effort_still_give_safe_routes() {
    let problem = problem(3, bare(), sdss(25, 2.0), 1e-3);
    assert_eq!(problem.plan(|options| options.max_waypoints = 4).stuck, []);
    problem.plan(|options| (options.max_waypoints, options.effort) = (2, 0.005));

    let bound = problem.bound();
    for cap in [0.0, 1e-300, bound / 2.0, bound * (1.0 + 1e-9)] {
        let plan = problem.plan(|options| (options.max_duration, options.effort) = (cap, 0.01));
        let is_slow = |stuck: &gpci::Stuck| stuck.reason == StuckReason::TooSlow;
        assert_eq!(plan.stuck.iter().any(is_slow), cap < bound);
    }

    let spent = problem.plan(|options| options.effort = 0.0);
    assert!((1..12).contains(&spent.stuck.len()), "{:?}", spent.stuck);
    assert!(spent.stuck.iter().all(|stuck| !stuck.bodies.is_empty()));
}

#[test]
fn ends_that_are_barely_clear_get_a_plan_or_the_reason() {
    for gap in [1.01e-4, 2e-4, 1e-3] {
        let (from, to) = ([0.0, 0.0, 2.0 + gap, 0.0], [2.0 + gap, 0.0, 0.0, 0.0]);
        assert_eq!(two_pucks(&[], from, to).plan(|_| ()).stuck, [], "{gap}");
    }
    let problem = two_pucks(&[], [0.0, 0.0, 2.0 + 1e-5, 0.0], [5.0, 0.0, 0.0, 0.0]);
    let Problem { scene, robots, from, to } = &problem;
    let refusal = scene.plan(robots, from, to, PlanOptions::default());
    assert_says(refusal, "the start is clear by less than the resolution (1e-4)");

    let (mut finer, mut options) = (Movement::new(), PlanOptions::default());
    finer.set_resolution(1e-6).unwrap();
    options.movement = Some(&finer);
    assert_eq!(scene.plan(robots, from, to, options).unwrap().stuck, []);
}

#[test]
fn a_longer_chain_is_only_moved_straight() {
    let mut long = random_robot(&mut Random(1), "long", &[Turn; 3]);
    long.mount.x = 1000.0;
    let (start, goal) =
        (random_values(&mut Random(2), &long), random_values(&mut Random(3), &long));
    for (wall, expected) in
        [("POINT (0 9)", vec![]), ("POINT (0 0)", vec![StuckReason::NotPlanned])]
    {
        let (from, to) = ([&start[..], &[-5.0, 0.0]].concat(), [&goal[..], &[5.0, 0.0]].concat());
        let plan = pucks(&[wall], vec![long.clone(), puck("A", 1.0)], &from, &to).plan(|_| ());
        assert_eq!(plan.stuck.iter().map(|stuck| stuck.reason).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn bad_ends_and_options_are_refused_with_their_cause() {
    let Problem { scene, robots, from, to } =
        two_pucks(&["POINT (9 9)"], [0.0, 0.0, 5.0, 0.0], [5.0, 0.0, 0.0, 0.0]);
    let plan = |from: &[f64], to: &[f64]| scene.plan(&robots, from, to, PlanOptions::default());
    assert_says(plan(&[0.0, 0.0, 1.0, 0.0], &to), "the start collides: A y with B y");
    assert_says(plan(&from, &[0.0, 0.0, 9.0, 9.0]), "the goal collides: body 0 with B y");
    assert_says(plan(&from, &[0.0, 0.0, 11.0, 0.0]), "the goal: robot B, joint x");
    assert_says(plan(&from[1..], &to), "the start: the robots have 4 joints");
    assert_says(
        Scene::new(0.0).unwrap().plan(&robots, &from, &to, PlanOptions::default()),
        "another scene",
    );

    let mut moving = Movement::new();
    moving.set_path(0, &[Waypoint::new(0.0, Pose::default())]).unwrap();
    let mut options: [PlanOptions; 4] = Default::default();
    (options[0].max_waypoints, options[1].max_duration) = (1, f64::NAN);
    (options[2].effort, options[3].movement) = (-1.0, Some(&moving));
    let words = ["2 waypoints", "duration is NaN", "effort is negative", "body 0 has a path"];
    for (options, words) in options.into_iter().zip(words) {
        assert_says(scene.plan(&robots, &from, &to, options), words);
    }
}

#[test]
fn progress_rises_to_the_end_and_can_cancel() {
    let Problem { scene, robots, from, to } = problem(3, bare(), sdss(25, 2.0), 1e-3);
    for last in [3, usize::MAX] {
        let mut reports = Vec::new();
        let mut progress = |done: usize, total: usize| {
            reports.push((done, total));
            if reports.len() == last { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let mut options = PlanOptions::default();
        options.progress = Some(&mut progress);
        let error = scene.plan(&robots, &from, &to, options).err();
        assert_eq!(error, (last == 3).then_some(Error::Cancelled));
        assert!(reports.is_sorted() && reports.len() >= 3);
        assert_eq!(reports.last() == Some(&(25, 25)), last != 3);
    }
}
