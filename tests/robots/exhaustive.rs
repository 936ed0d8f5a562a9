//! The best assignment, by a search of every choice.

use gpci::{DEFAULT_RESOLUTION, Robots, Scene, Target};

use crate::common::targets::{Stance, clashes, neighbours, stances};

pub const CLASSES: [&str; 2] = ["sky", "standard"];

pub struct Exhaustive<'a> {
    targets: &'a [Target],
    stances: Vec<Stance>,
    near: Vec<Vec<usize>>,
    may_vanish: Vec<bool>,
    least: [usize; 2],
}

impl<'a> Exhaustive<'a> {
    /// An idle robot is parked or, if `vanishes` and it is not dead, gone.
    pub fn best(
        scene: &Scene,
        robots: &Robots,
        targets: &'a [Target],
        least: [usize; 2],
        vanishes: bool,
    ) -> Option<f64> {
        let mut all = stances(robots, targets);
        all.retain(|stance| {
            let target = &targets[stance.target.unwrap() as usize];
            target.fibre.is_empty() || target.fibre == robots[stance.robot as usize].model
        });
        let parked = robots.parked().unwrap();
        all.extend((0..).zip(parked.as_chunks().0).map(|(robot, &values)| Stance {
            robot,
            target: None,
            values,
        }));
        let (stances, pairs) = clashes(scene, robots, &all, DEFAULT_RESOLUTION);
        let may_vanish = robots.iter().map(|robot| vanishes && !robot.is_dead()).collect();
        let near = neighbours(stances.len(), &pairs);
        Exhaustive { targets, stances, near, may_vanish, least }.from(0, &mut Vec::new())
    }

    fn from(&self, robot: usize, chosen: &mut Vec<usize>) -> Option<f64> {
        if robot == self.may_vanish.len() {
            return self.weigh(chosen);
        }
        let mut best = self.may_vanish[robot].then(|| self.from(robot + 1, chosen)).flatten();
        for (number, stance) in
            self.stances.iter().enumerate().filter(|(_, own)| own.robot as usize == robot)
        {
            let clashes = |other: &usize| {
                self.near[number].contains(other)
                    || (stance.target.is_some() && self.stances[*other].target == stance.target)
            };
            if !chosen.iter().any(clashes) {
                chosen.push(number);
                best = best.into_iter().chain(self.from(robot + 1, chosen)).reduce(f64::max);
                chosen.pop();
            }
        }
        best
    }

    fn weigh(&self, chosen: &[usize]) -> Option<f64> {
        let taken = || {
            chosen.iter().filter_map(|&own| {
                Some((self.stances[own].robot, &self.targets[self.stances[own].target? as usize]))
            })
        };
        let count = |class: &str| taken().filter(|(_, target)| target.class == class).count();
        let pins = self.targets.iter().filter(|target| target.robot.is_some()).count();
        let is_met = (0..2).all(|class| count(CLASSES[class]) >= self.least[class])
            && taken().filter(|(robot, target)| target.robot == Some(*robot)).count() == pins;
        is_met.then(|| taken().map(|(_, target)| target.weight).sum())
    }
}
