//! What the entries of a scene file share as they are written: names, and the unit of angles.

use std::cell::Cell;
use std::collections::{HashMap, HashSet};

use serde_json::Value;

use super::groups::Groups;
use super::object::{Object, list, numbers};
use super::schema::{Label, Whole};
use crate::Pose;
use crate::files::document::{Body, Document};
use crate::files::names;
use crate::files::unit::AngleUnit;

pub struct Writer<'a> {
    pub document: &'a Document,
    pub angle_unit: AngleUnit,
    /// False once an angle has been met that no number of degrees gives.
    pub is_exact: Cell<bool>,
    /// For each figure, unless it only stands for the shape that some joints do not have.
    pub shape_names: Vec<Option<String>>,
    /// For each body: whether no other has its name.
    pub is_unique: Vec<bool>,
    /// Whether the groups' names would give them the same numbers again.
    names_groups: bool,
}

impl<'a> Writer<'a> {
    pub fn new(document: &'a Document, angle_unit: AngleUnit) -> Self {
        let keys = || document.bodies.iter().map(|body| body.name.as_deref().map(names::key));
        let mut counts = HashMap::new();
        keys().flatten().for_each(|key| *counts.entry(key).or_insert(0) += 1);
        let used = || document.bodies.iter().filter_map(|body| body.group);
        let labels = Vec::from_iter(used().map(|group| match document.group_names.get(&group) {
            Some(name) => Label::Name(name.clone()),
            None => Label::Number(Whole(group.into())),
        }));
        let mut groups = Groups::new(labels.iter());
        Writer {
            document,
            angle_unit,
            is_exact: Cell::new(true),
            shape_names: shape_names(document),
            is_unique: keys().map(|key| key.is_some_and(|key| counts[&key] == 1)).collect(),
            names_groups: labels.iter().map(|label| groups.number(label)).eq(used()),
        }
    }

    pub fn group(&self, group: u32) -> Value {
        let name = self.document.group_names.get(&group).filter(|_| self.names_groups);
        name.map_or(group.into(), |name| name.as_str().into())
    }

    /// `unsaid` is the pose of a body that has neither a pose nor a path.
    pub fn set_pose(&self, entry: &mut Object, body: &Body, unsaid: Pose) {
        if bits(body.pose) != bits(body.path.first().map_or(unsaid, |first| first.pose)) {
            let key = if body.path.is_empty() { "pose" } else { "rest" };
            entry.set_json(key, numbers(&self.pose(body.pose)));
        }
    }

    pub fn set_deviation(&self, entry: &mut Object, body: &Body) {
        entry.set_json("deviation", numbers(&[body.deviation[0], self.angle(body.deviation[1])]));
    }

    pub fn set_path(&self, entry: &mut Object, body: &Body) {
        if !body.path.is_empty() {
            let rows = body.path.iter().map(|row| {
                let [x, y, angle] = self.pose(row.pose);
                numbers(&[row.time, x, y, angle])
            });
            entry.set_json("path", list(rows));
        }
    }

    pub fn pose(&self, pose: Pose) -> [f64; 3] {
        [pose.x, pose.y, self.angle(pose.angle)]
    }

    pub fn angle(&self, radians: f64) -> f64 {
        let exact = self.angle_unit.exactly(radians);
        self.is_exact.set(self.is_exact.get() && exact.is_some());
        exact.unwrap_or(radians)
    }
}

/// The key that a figure was read by, or else the name of its first body or joint, or else a number.
fn shape_names(document: &Document) -> Vec<Option<String>> {
    let figures = &document.figures;
    let mut wanted = Vec::from_iter(figures.iter().map(|figure| figure.name.as_deref()));
    let mut is_needed =
        Vec::from_iter(figures.iter().map(|one| one.name.is_some() || !one.outline.is_empty()));
    for (body, number) in document.bodies.iter().zip(0..) {
        let joint = document.joint(number).map(|joint| joint.name.as_str());
        wanted[body.figure] = wanted[body.figure].or(joint).or(body.name.as_deref());
        is_needed[body.figure] |= joint.is_none();
    }
    let mut taken = HashSet::new();
    let free = |(number, wanted): (usize, Option<&str>)| {
        let mut name = wanted.map_or_else(|| format!("shape {number}"), String::from);
        while is_needed[number] && !taken.insert(names::key(&name).into_owned()) {
            name = format!("{name} {number}");
        }
        is_needed[number].then_some(name)
    };
    wanted.into_iter().enumerate().map(free).collect()
}

fn bits(pose: Pose) -> [u64; 3] {
    [pose.x, pose.y, pose.angle].map(f64::to_bits)
}
