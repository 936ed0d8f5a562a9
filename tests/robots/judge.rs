//! Judges a plan with nothing of the planner or the movement proof: its ends, limits and speeds, and
//! dense samples of it put to the static query.

use gpci::{JointKind, Plan, Pose, Robots, Scene};

use crate::common::random::Random;
use crate::common::robots::{collisions, values_at};

#[derive(Clone)]
pub struct Problem {
    pub scene: Scene,
    pub robots: Robots,
    pub from: Vec<f64>,
    pub to: Vec<f64>,
}

impl Problem {
    /// The longest straight move of any joint, which nothing can beat.
    pub fn bound(&self) -> f64 {
        let speeds = self.robots.iter().flat_map(|robot| &robot.joints).map(|joint| joint.speed);
        let changes = self.from.iter().zip(&self.to).map(|(from, to)| (to - from).abs());
        changes.zip(speeds).map(|(change, speed)| change / speed).fold(0.0, f64::max)
    }

    pub fn plan(&self, set: impl FnOnce(&mut gpci::PlanOptions)) -> Plan {
        let mut options = gpci::PlanOptions::default();
        set(&mut options);
        let (waypoints, duration) = (options.max_waypoints, options.max_duration);
        let plan = self.scene.plan(&self.robots, &self.from, &self.to, options).unwrap();
        assert!(plan.duration <= duration);
        self.judge(&plan, waypoints, 1000);
        plan
    }

    pub fn judge(&self, plan: &Plan, most_waypoints: usize, samples: u32) {
        self.check_routes(plan, most_waypoints);
        self.sample(plan, samples);
    }

    fn check_routes(&self, plan: &Plan, most_waypoints: usize) {
        let (mut stuck, mut latest, mut first) = (Vec::new(), 0.0f64, 0);
        assert_eq!(plan.routes.len(), self.robots.len());
        for ((number, robot), route) in (0..).zip(self.robots.iter()).zip(&plan.routes) {
            let own = first..first + robot.joints.len();
            let rows: Vec<&[f64]> = route.chunks(1 + own.len()).collect();
            assert!(rows.len() <= most_waypoints);
            assert_eq!((rows[0][0], &rows[0][1..]), (0.0, &self.from[own.clone()]));
            for pair in rows.windows(2) {
                let span = pair[1][0] - pair[0][0];
                assert!(span > 0.0);
                for (joint, index) in robot.joints.iter().zip(1..) {
                    let (from, to) = (pair[0][index], pair[1][index]);
                    assert!(joint.limits[0] <= to && to <= joint.limits[1]);
                    assert!((to - from).abs() <= joint.speed * span, "{}: {pair:?}", robot.name);
                }
            }
            let last = rows[rows.len() - 1];
            stuck.extend((last[1..] != self.to[own.clone()]).then_some(number));
            (latest, first) = (latest.max(last[0]), own.end);
        }
        assert_eq!(plan.duration, latest);
        assert_eq!(plan.stuck.iter().map(|stuck| stuck.robot).collect::<Vec<_>>(), stuck);
    }

    /// At each sample, every joint is as far behind or ahead as its lag allows.
    fn sample(&self, plan: &Plan, samples: u32) {
        let (mut scene, mut random) = (self.scene.clone(), Random(1));
        for step in 0..=samples {
            let (time, mut poses) =
                (plan.duration * f64::from(step) / f64::from(samples), Vec::new());
            for (robot, route) in self.robots.iter().zip(&plan.routes) {
                let values = values_at(route, robot.joints.len(), time);
                poses.extend(robot.joints.iter().zip(values).map(|(joint, value)| {
                    let value = value + joint.lag * random.pick(&[-1.0, 1.0]);
                    match joint.kind {
                        JointKind::Turn => Pose::new(0.0, 0.0, value),
                        JointKind::Slide => Pose::new(value, 0.0, 0.0),
                    }
                }));
            }
            scene.set_poses(self.robots.bodies().start, &poses).unwrap();
            assert_eq!(collisions(&mut scene), [], "at {time}");
        }
    }
}
