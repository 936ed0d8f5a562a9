//! Routes in joint values, proved as one movement.

use gpci::{Movement, Robot};

use crate::common::random::Random;
use crate::common::robots::*;
use crate::common::rounds;
use crate::posing::{by_hand, crowd};

/// A few short legs from the park, each at the full speed of one joint or slower.
pub fn random_route(random: &mut Random, robot: &Robot) -> Vec<f64> {
    let mut values: Vec<f64> = robot.joints.iter().map(|joint| joint.park).collect();
    let (mut time, mut route) = (0.0, [&[0.0], &values[..]].concat());
    for _ in 0..random.below(4) {
        let mut span = 0.01f64;
        for (joint, value) in robot.joints.iter().zip(&mut values) {
            let next = (*value + random.between(-1.0, 1.0)).clamp(joint.limits[0], joint.limits[1]);
            (span, *value) = (span.max((next - *value).abs() / joint.speed), next);
        }
        time += span * random.pick(&[1.0, 1.5]);
        route.push(time);
        route.extend(&values);
    }
    route
}

#[test]
fn lag_is_covered_against_sampled_trailing_motion() {
    let (mut clear, mut only_with_lag) = (0, 0);
    for seed in rounds(150) {
        let mut random = Random(seed);
        let mut list = crowd(&mut random, 4, 14.0);
        let (mut exact_scene, exact_robots) = scene_with(list.clone());
        for joint in list.iter_mut().flat_map(|robot| &mut robot.joints) {
            joint.lag = random.pick(&[0.0, 0.05, 0.2]);
        }
        let (mut scene, robots) = scene_with(list);
        let routes: Vec<_> = robots.iter().map(|robot| random_route(&mut random, robot)).collect();
        let (mut movement, mut exact) = (Movement::new(), Movement::new());
        movement.set_routes(&robots, &routes).unwrap();
        exact.set_routes(&exact_robots, &routes).unwrap();
        let contact = scene.first_contact(&movement).unwrap();
        let exact_contact = exact_scene.first_contact(&exact).unwrap();
        clear += usize::from(contact.is_none());
        only_with_lag += usize::from(contact.is_some() && exact_contact.is_none());

        // Each joint is as far behind or ahead as it may be.
        let values = |random: &mut Random, time: f64, share: f64| -> Vec<f64> {
            let own = |(robot, route): (&Robot, &Vec<f64>)| {
                let on_route = values_at(route, robot.joints.len(), time).into_iter();
                let lags = robot.joints.iter().map(|joint| joint.lag * random.pick(&[-1.0, 1.0]));
                on_route.zip(lags).map(|(value, lag)| value + lag * share).collect::<Vec<_>>()
            };
            robots.iter().zip(&routes).flat_map(own).collect()
        };
        let end = contact.map_or(5.0, |contact| contact.time);
        for step in (0..200).filter(|_| end > 0.0) {
            let lagging = values(&mut random, end * f64::from(step) / 200.0, 1.0);
            assert!(!by_hand(&robots, &lagging).collides().unwrap(), "seed {seed}");
        }
        // With no lag there is no deviation: a contact is a true one.
        if let Some(contact) = exact_contact {
            let mut then = by_hand(&robots, &values(&mut random, contact.time, 0.0));
            assert!(then.gap(contact.a, contact.b).unwrap().unwrap().gap <= 1e-4, "seed {seed}");
        }
    }
    assert!(clear > 20 && only_with_lag > 10, "{clear} {only_with_lag}");
}

#[test]
fn a_robot_with_no_route_stands_and_a_greater_deviation_stays() {
    let mut model = sdss_model(2.0);
    model.joints[1].lag = 0.01;
    let (mut scene, robots) = scene_with(grid_of(&model, 2, 22.4));
    let mut movement = Movement::new();
    movement.set_deviation(1, 0.1, 0.02).unwrap();
    let sweep = vec![0.0, 0.0, 0.0, 20.0, 3.0, 0.0];
    movement.set_routes(&robots, &[sweep, vec![]]).unwrap();
    assert_eq!([1, 3].map(|body| movement.deviation(body)), [(0.1, 0.02), (0.0, 0.01)]);
    assert!(scene.first_contact(&movement).unwrap().is_some());
    scene.set_robot_joints(&robots, 1, &[1.57, 0.0]).unwrap();
    assert_eq!(scene.first_contact(&movement).unwrap(), None);
}
