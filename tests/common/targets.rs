//! Seeded targets, and the ways to take them, worked out with the static queries alone.

use std::collections::HashSet;
use std::f64::consts::TAU;

use gpci::{BodyProperties, Point, Robots, Scene, Shape, Target};

use super::random::Random;
use super::robots::{body_poses, collisions};

/// Targets spread evenly over a disc, each of one of these weights.
pub fn targets_in(
    random: &mut Random,
    count: usize,
    (centre, radius): (Point, f64),
    weights: &[f64],
) -> Vec<Target> {
    let target = |_| {
        let (distance, bearing) =
            (radius * random.between(0.0, 1.0).sqrt(), random.between(0.0, TAU));
        let offset = Point::new(bearing.cos(), bearing.sin()) * distance;
        Target::new(centre + offset, random.pick(weights))
    };
    (0..count).map(target).collect()
}

pub const WEIGHTS: [f64; 4] = [1.0, 2.0, 4.0, 8.0];

pub fn target(x: f64, y: f64, weight: f64) -> Target {
    Target::new(Point::new(x, y), weight)
}

/// Targets spread evenly over the ground within `range` of the robots' mounts.
pub fn targets_round(
    random: &mut Random,
    count: usize,
    robots: &Robots,
    range: f64,
) -> Vec<Target> {
    let mounts: Vec<Point> =
        robots.iter().map(|robot| Point::new(robot.mount.x, robot.mount.y)).collect();
    let mut targets = Vec::new();
    while targets.len() < count {
        let centre = random.pick(&mounts);
        let new = targets_in(random, 1, (centre, range), &WEIGHTS).remove(0);
        let covers =
            |mount: &&Point| (**mount - new.position).dot(**mount - new.position) <= range * range;
        if random.below(mounts.iter().filter(covers).count().max(1)) == 0 {
            targets.push(new);
        }
    }
    targets
}

/// The weight of taking each stance in turn, heaviest first, if it fits. Idle robots vanish.
pub fn greedy_weight(targets: &[Target], stances: &[Stance], pairs: &[[usize; 2]]) -> f64 {
    let weight = |stance: usize| targets[stances[stance].target.unwrap() as usize].weight;
    let (near, mut order) = (neighbours(stances.len(), pairs), Vec::from_iter(0..stances.len()));
    order.sort_by(|&a, &b| weight(b).total_cmp(&weight(a)));
    let (mut robots, mut taken, mut total) = (HashSet::new(), HashSet::new(), 0.0);
    let mut is_chosen = vec![false; stances.len()];
    for stance in order {
        let Stance { robot, target, .. } = stances[stance];
        let collides = near[stance].iter().any(|&other| is_chosen[other]);
        if !collides && !robots.contains(&robot) && taken.insert(target) {
            is_chosen[stance] = robots.insert(robot);
            total += weight(stance);
        }
    }
    total
}

pub fn neighbours(count: usize, pairs: &[[usize; 2]]) -> Vec<Vec<usize>> {
    let mut near = vec![Vec::new(); count];
    for &[a, b] in pairs {
        near[a].push(b);
        near[b].push(a);
    }
    near
}

/// A fixed disc.
pub fn add_post(scene: &mut Scene, centre: Point, radius: f64) -> u32 {
    let body = scene.add_body(&Shape::point(centre).unwrap()).unwrap();
    scene.set_margin(body, radius).unwrap();
    scene.set_fixed(body, true).unwrap();
    body
}

/// One way for a robot to stand.
#[derive(Clone, Copy, Debug)]
pub struct Stance {
    pub robot: u32,
    pub target: Option<u32>,
    pub values: [f64; 2],
}

/// Every solution for every target, but only one of each set of wraps.
pub fn stances(robots: &Robots, targets: &[Target]) -> Vec<Stance> {
    let points: Vec<Point> = targets.iter().map(|target| target.position).collect();
    let mut stances: Vec<Stance> = Vec::new();
    for own in robots.reach(&points).unwrap() {
        let new = Stance { robot: own.robot, target: Some(own.target), values: own.values };
        let poses = |stance: &Stance| body_poses(&robots[own.robot as usize], &stance.values);
        let is_alike = |old: &Stance| {
            poses(old).iter().zip(poses(&new)).all(|(a, b)| {
                (a.x - b.x).abs() + (a.y - b.y).abs() + ((a.angle - b.angle) / 2.0).sin().abs()
                    < 1e-9
            })
        };
        let same = |old: &&Stance| (old.robot, old.target) == (new.robot, new.target);
        if !stances.iter().rev().take_while(same).any(is_alike) {
            stances.push(new);
        }
    }
    stances
}

/// The stances that hit no keep-out, and the pairs of them, of two robots, that collide. A gap of
/// `room` or less counts. The bodies that are not the robots' own must have no parents.
pub fn clashes(
    scene: &Scene,
    robots: &Robots,
    stances: &[Stance],
    room: f64,
) -> (Vec<Stance>, Vec<[usize; 2]>) {
    let (mut all, mut owners) = (Scene::new(0.0).unwrap(), Vec::new());
    let mut add = |body: u32, pose, owner: Option<usize>| {
        let own = &scene.bodies()[body as usize];
        let mut properties: BodyProperties = own.properties();
        (properties.parent, properties.mount) = (None, Default::default());
        (properties.margin, properties.is_fixed) = (own.margin() + room / 2.0, owner.is_none());
        all.add_bodies(&[own.shape()], &[pose], &[properties]).unwrap();
        owners.push(owner);
    };
    for body in (0..scene.bodies().len() as u32).filter(|&body| robots.owner(body).is_none()) {
        add(body, scene.world_pose(body).unwrap(), None);
    }
    for (number, stance) in stances.iter().enumerate() {
        let poses = body_poses(&robots[stance.robot as usize], &stance.values);
        for (body, pose) in (robots.bodies().start + 2 * stance.robot..).zip(poses) {
            add(body, pose, Some(number));
        }
    }
    let (mut is_clear, mut pairs) = (vec![true; stances.len()], Vec::new());
    for pair in collisions(&mut all) {
        match [pair.a, pair.b].map(|body| owners[body as usize]) {
            [Some(a), Some(b)] => pairs.push([a, b]),
            [a, b] => is_clear[a.or(b).unwrap()] = false,
        }
    }
    let kept: Vec<usize> = (0..stances.len()).filter(|&number| is_clear[number]).collect();
    let renumbered =
        |[a, b]: [usize; 2]| Some([kept.binary_search(&a).ok()?, kept.binary_search(&b).ok()?]);
    let mut pairs: Vec<[usize; 2]> = pairs.into_iter().filter_map(renumbered).collect();
    pairs.sort_unstable();
    pairs.dedup();
    (kept.iter().map(|&number| stances[number]).collect(), pairs)
}
