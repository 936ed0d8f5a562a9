//! Robots like SDSS-V's, and clear routes for them.

use gpci::{Movement, Point, Pose, Scene, Shape, Waypoint};

use crate::random::Random;

const PITCH: f64 = 22.4;
const MARGIN: f64 = 2.0;
/// Each joint's, in radians a second.
const SPEED: f64 = 12.0 * std::f64::consts::PI / 180.0;
pub const DURATION: f64 = 30.0;
pub const PARKED: Angles = [0.17, 2.97];

/// Of the alpha joint and the beta joint.
pub type Angles = [f64; 2];

/// Body 2r is robot r's alpha link, which has no shape, and body 2r + 1 its beta capsule.
pub fn robots(count: usize, guard: f64) -> Scene {
    let beta = Shape::polyline(&[Point::new(0.0, 0.0), Point::new(14.7276, 0.0)]).unwrap();
    let (mut scene, side) = (Scene::new(0.0).unwrap(), (count as f64).sqrt().ceil() as usize);
    for robot in 0..count {
        let (column, row) = ((robot % side) as f64, robot / side);
        let (x, y) = (column + (row % 2) as f64 / 2.0, row as f64 * 0.75f64.sqrt());
        let alpha = scene.add_body(&Shape::empty().unwrap()).unwrap();
        scene.add_body(&beta).unwrap();
        scene.set_parent(alpha + 1, Some(alpha)).unwrap();
        scene.set_mount(alpha, Pose::new(x * PITCH, y * PITCH, 0.0)).unwrap();
        scene.set_mount(alpha + 1, Pose::new(7.4, 0.0, 0.0)).unwrap();
        scene.set_margin(alpha + 1, MARGIN + guard).unwrap();
        scene.set_poses(alpha, &PARKED.map(turned)).unwrap();
        (alpha..alpha + 2).for_each(|body| scene.set_group(body, Some(alpha)).unwrap());
    }
    scene
}

pub fn turned(angle: f64) -> Pose {
    Pose::new(0.0, 0.0, angle)
}

pub fn set_leg(movement: &mut Movement, robot: usize, from: Angles, to: Angles) {
    movement.set_between(2 * robot as u32, &from.map(turned), &to.map(turned)).unwrap();
}

/// Each robot's angles at even times.
pub struct Routes(pub Vec<Vec<Angles>>);

impl Routes {
    /// Every alpha swings at full speed, while the betas wave but stay too folded to meet.
    pub fn folded(count: usize, waypoints: usize) -> Routes {
        let random = &mut Random(1);
        let route = |_| {
            let (way, phase) = (random.pick(&[-1.0, 1.0]), random.between(0.0, 7.0));
            let at =
                |time: f64| [phase + way * SPEED * time, 2.85 + 0.25 * (phase + time / 2.0).sin()];
            (0..waypoints).map(|step| at(DURATION * step as f64 / (waypoints - 1) as f64)).collect()
        };
        Routes((0..count).map(route).collect())
    }

    /// Each robot makes for one random goal after another, a leg at a time, and takes the best of nine
    /// legs that keeps `guard` round every arm. So arms crowd, wait and jitter, as a greedy planner's do.
    pub fn crowded(count: usize, waypoints: usize, guard: f64) -> Routes {
        let (mut scene, random) = (robots(count, guard), &mut Random(2));
        let step = SPEED * DURATION / (waypoints - 1) as f64;
        let (mut routes, mut goals) = (vec![vec![PARKED]; count], vec![PARKED; count]);
        let (mut legs, mut trial) = (Movement::new(), Movement::new());
        for leg in 0..waypoints - 1 {
            (0..count).for_each(|own| set_leg(&mut legs, own, routes[own][leg], routes[own][leg]));
            for (robot, (route, goal)) in routes.iter_mut().zip(&mut goals).enumerate() {
                let from = route[leg];
                let away = |at: &Angles, goal: Angles| (at[0] - goal[0]).hypot(at[1] - goal[1]);
                if away(&from, *goal) < step {
                    *goal = [random.between(0.0, 6.2), random.between(0.0, 3.1)];
                }
                let mut choices: [Angles; 9] = std::array::from_fn(|way| {
                    [0, 1]
                        .map(|joint| from[joint] + step * ([way / 3, way % 3][joint] as f64 - 1.0))
                });
                choices.sort_by(|x, y| away(x, *goal).total_cmp(&away(y, *goal)));
                let to = choices.into_iter().find(|&to| {
                    trial.clear();
                    set_leg(&mut trial, robot, from, to);
                    scene.try_move(&trial, &legs).unwrap().is_none()
                });
                route.push(to.unwrap_or(from));
                set_leg(&mut legs, robot, from, route[leg + 1]);
            }
        }
        Routes(routes)
    }

    /// With `own_clocks`, each joint's waypoints are moved along its route by up to 0.3 of a leg.
    pub fn movement(&self, own_clocks: bool) -> Movement {
        let (mut movement, random) = (Movement::new(), &mut Random(3));
        for (body, route) in (0..).zip(self.0.iter().flat_map(|route| [route, route])) {
            let (joint, legs) = (body as usize % 2, route.len() - 1);
            let waypoint = |step: usize| {
                let is_moved = own_clocks && step > 0 && step < legs;
                let late = if is_moved { random.between(0.0, 0.3) } else { 0.0 };
                let (from, to) = (route[step][joint], route[legs.min(step + 1)][joint]);
                Waypoint::new(
                    DURATION * (step as f64 + late) / legs as f64,
                    turned(from + (to - from) * late),
                )
            };
            movement.set_path(body, &(0..=legs).map(waypoint).collect::<Vec<_>>()).unwrap();
        }
        movement
    }

    /// The poses at every waypoint, for a batch.
    pub fn samples(&self) -> Vec<Pose> {
        let at = |step: usize| self.0.iter().flat_map(move |route| route[step].map(turned));
        (0..self.0[0].len()).flat_map(at).collect()
    }
}
