//! The robots of a document. Their bodies are among its own, and hold their shapes, margins and filters.

use std::collections::HashMap;
use std::ops::Range;

use super::document::{Body, Document};
use super::error::{Context, FileError, Result, bail, ensure};
use super::message::{printable, quoted};
use super::names;
use super::spellings::Spellings;
use crate::{Joint, Robot, Robots};

impl Document {
    /// The robots, which serve every scene that the document makes. There may be none.
    pub fn robots(&self) -> Result<Robots, FileError> {
        let mut robots = self.robots.to_vec();
        let joints = robots.iter_mut().flat_map(|robot| &mut robot.joints);
        for (joint, number) in joints.zip(self.robots.bodies()) {
            let body = &self.bodies[number as usize];
            let figure = &self.figures[body.figure];
            let shape = figure.shape(self.max_error).with_context(|| self.label(number));
            joint.shape = Some(shape?.clone()).filter(|_| !figure.outline.is_empty());
            joint.margin = body.margin;
            joint.category = body.category.unwrap_or(1);
            joint.mask = body.mask.unwrap_or(u64::MAX);
        }
        Ok(Robots::new(robots, self.robots.bodies().start)?)
    }

    /// Says which robots the bodies of a document [made from a scene](Document::from_scene) belong
    /// to, in place of any before. Shapes, margins and filters stay the scene's. A body with no name
    /// is called "ROBOT JOINT".
    pub fn set_robots(&mut self, robots: &Robots) -> Result<(), FileError> {
        check_names(robots)?;
        let robots = robots.try_clone()?;
        fit(&robots, &mut self.bodies)?;
        for number in self.robots.bodies() {
            let name = self.robots.body_name(number).to_string();
            self.bodies[number as usize].name.take_if(|own| *own == name);
        }
        for number in robots.bodies() {
            let name = &mut self.bodies[number as usize].name;
            name.get_or_insert_with(|| robots.body_name(number).to_string());
        }
        (self.robots, self.spellings) = (robots, Spellings::default());
        Ok(())
    }

    /// The joint that carries a body.
    pub(super) fn joint(&self, body: u32) -> Option<&Joint> {
        self.robots.owner(body).map(|(robot, joint)| &self.robots[robot as usize].joints[joint])
    }
}

/// A joint's body as it is until something else is said: parked, with no group and no figure yet.
pub(super) fn plain_body(robot: &Robot, index: usize, number: u32) -> Body {
    let joint = &robot.joints[index];
    Body {
        name: Some(format!("{} {}", robot.name, joint.name)),
        pose: joint.kind.pose(joint.park),
        mount: Some(robot.body_mount(index)).filter(|&mount| mount != Default::default()),
        parent: (index > 0).then(|| number - 1),
        margin: joint.margin,
        deviation: joint.deviation((0.0, 0.0)).into(),
        category: Some(joint.category).filter(|&category| category != 1),
        mask: Some(joint.mask).filter(|&mask| mask != u64::MAX),
        ..Body::default()
    }
}

/// The group of each robot in turn: as in a scene, from the top down, but for those of other bodies.
pub(super) fn plain_groups(bodies: &[Body], own: Range<u32>) -> impl Iterator<Item = u32> + use<> {
    let others = bodies.iter().zip(0..).filter(|(_, number)| !own.contains(number));
    let mut used = Vec::from_iter(others.filter_map(|(body, _)| body.group));
    used.sort_unstable();
    (0..u32::MAX).rev().filter(move |group| used.binary_search(group).is_err())
}

/// Refuses bodies that the robots would not move as they say. Otherwise each covers its joint's lag.
pub(super) fn fit(robots: &Robots, bodies: &mut [Body]) -> Result<()> {
    let joints = robots.iter().flat_map(|robot| (0..robot.joints.len()).map(move |at| (robot, at)));
    for ((robot, index), number) in joints.zip(robots.bodies()) {
        let plain = plain_body(robot, index, number);
        let fits = |own: &Body| {
            (own.mount.unwrap_or_default(), own.parent, own.is_fixed)
                == (plain.mount.unwrap_or_default(), plain.parent, false)
        };
        ensure!(
            bodies.get(number as usize).is_some_and(fits),
            "body {number} is not {}: the robots are of another scene, or the body was fixed or \
             given another mount or parent",
            printable(&robots.body_name(number).to_string())
        );
    }
    for (joint, number) in robots.joints().zip(robots.bodies()) {
        let deviation = &mut bodies[number as usize].deviation;
        *deviation = joint.deviation((*deviation).into()).into();
    }
    Ok(())
}

/// Files know things by name, so names must differ in more than what does not show.
pub(super) fn check_names(robots: &[Robot]) -> Result<()> {
    let (mut numbers, mut models) = (HashMap::new(), HashMap::new());
    for (number, robot) in robots.iter().enumerate() {
        let (key, name) = (names::key(&robot.name), || quoted(&robot.name));
        ensure!(!key.is_empty(), "robot {number} has no name");
        if let Some(first) = numbers.insert(key, number) {
            bail!("robots {first} and {number} are both named {}", name());
        }
        let model = *models.entry(names::key(&robot.model)).or_insert(&robot.model);
        ensure!(*model == robot.model, "two models are named {}", quoted(model));
        let keys = Vec::from_iter(robot.joints.iter().map(|joint| names::key(&joint.name)));
        for (index, key) in keys.iter().enumerate() {
            ensure!(!key.is_empty(), "joint {index} of robot {} has no name", name());
            let is_new = !keys[..index].contains(key);
            ensure!(is_new, "robot {} has two joints named {}", name(), quoted(key));
        }
    }
    Ok(())
}
