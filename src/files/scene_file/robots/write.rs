//! Robots as models, and what each robot changes of its own.

use std::collections::HashMap;

use serde_json::Value;

use crate::files::document::Body;
use crate::files::error::Result;
use crate::files::robots::{plain_body, plain_groups};
use crate::files::scene_file::object::{Object, list, numbers, tall_list};
use crate::files::scene_file::writer::Writer;
use crate::interrupt::poll;
use crate::{Joint, JointKind, Robot};

/// Each key of a joint, with its JSON and, if it may be left out, the JSON that it then has.
type Keys = [(&'static str, String, Option<&'static str>); 11];

/// A robot's parts as JSON.
struct Spelt<'a> {
    robot: &'a Robot,
    joints: Vec<Keys>,
    bodies: Vec<Object>,
    tip: String,
}

/// What most robots of a model have.
struct Model<'a> {
    names: Vec<&'a str>,
    joints: Vec<&'a Keys>,
    tip: &'a String,
}

/// The JSON of `models`, and of `robots`.
pub fn entries(writer: &Writer) -> Result<[String; 2]> {
    let document = writer.document;
    let (mut spelt, mut next) = (Vec::new(), document.robots.bodies().start);
    for (robot, group) in
        document.robots.iter().zip(plain_groups(&document.bodies, document.robots.bodies()))
    {
        poll()?;
        let mut own = Spelt {
            robot,
            joints: Vec::new(),
            bodies: Vec::new(),
            tip: numbers(&[robot.tip.x, robot.tip.y]),
        };
        for (index, joint) in robot.joints.iter().enumerate() {
            let body = &document.bodies[next as usize];
            let plain = Body { group: Some(group), ..plain_body(robot, index, next) };
            own.joints.push(keys(writer, joint, body));
            own.bodies.push(changes_of_body(writer, body, &plain));
            next += 1;
        }
        spelt.push(own);
    }

    let (mut order, mut members) = (Vec::new(), HashMap::<_, Vec<_>>::new());
    for own in &spelt {
        let others = members.entry(&own.robot.model).or_default();
        order.extend(others.is_empty().then_some(&own.robot.model));
        others.push(own);
    }
    let models: HashMap<_, _> = members.iter().map(|(&name, all)| (name, Model::of(all))).collect();
    let mut listed = Object::default();
    order.iter().for_each(|name| listed.set_json(name, models[name].entry().tall(2)));
    let robots = spelt.iter().map(|own| own.entry(writer, &models[&own.robot.model]).to_string());
    Ok([listed.tall(1), tall_list(&Vec::from_iter(robots), 1)])
}

fn keys(writer: &Writer, joint: &Joint, body: &Body) -> Keys {
    let turns = joint.kind == JointKind::Turn;
    let number = |value| if turns { writer.angle(value) } else { value };
    let json = |value: Value| value.to_string();
    [
        ("name", json(joint.name.as_str().into()), None),
        ("type", json(if turns { "turn" } else { "slide" }.into()), None),
        ("limits", numbers(&joint.limits.map(number)), None),
        ("speed", json(number(joint.speed).into()), None),
        ("park", json(number(joint.park).into()), None),
        ("lag", json(number(joint.lag).into()), Some("0.0")),
        ("mount", numbers(&writer.pose(joint.mount)), Some("[0.0, 0.0, 0.0]")),
        ("shape", json(writer.shape_names[body.figure].as_deref().into()), Some("null")),
        ("margin", json(body.margin.into()), Some("0.0")),
        ("category", body.category.unwrap_or(1).to_string(), Some("1")),
        ("mask", body.mask.unwrap_or(u64::MAX).to_string(), Some("18446744073709551615")),
    ]
}

fn changes_of_body(writer: &Writer, body: &Body, plain: &Body) -> Object {
    let mut entry = Object::default();
    if body.name != plain.name {
        entry.set("label", body.name.as_deref());
    }
    if body.group != plain.group {
        entry.set("group", body.group.map(|group| writer.group(group)));
    }
    writer.set_pose(&mut entry, body, plain.pose);
    if body.deviation != plain.deviation {
        writer.set_deviation(&mut entry, body);
    }
    entry.set_some("enabled", body.is_off.then_some(false));
    entry.set_some("tag", body.tag);
    writer.set_path(&mut entry, body);
    entry
}

/// The keys that differ from the model's or, with none, from what goes without saying.
fn joint_entry(keys: &Keys, model: Option<&Keys>) -> Object {
    let mut entry = Object::default();
    for (index, (key, json, implied)) in keys.iter().enumerate() {
        if Some(json.as_str()) != model.map_or(*implied, |model| Some(&model[index].1)) {
            entry.set_json(key, json);
        }
    }
    entry
}

/// The first of the most frequent.
fn commonest<T: Clone + Eq + std::hash::Hash>(items: impl Iterator<Item = T>) -> Option<T> {
    let mut counts = HashMap::new();
    for (index, item) in items.enumerate() {
        counts.entry(item).or_insert((0, std::cmp::Reverse(index))).0 += 1;
    }
    counts.into_iter().max_by_key(|&(_, rank)| rank).map(|(item, _)| item)
}

impl<'a> Model<'a> {
    /// There is at least one robot.
    fn of(robots: &[&'a Spelt]) -> Model<'a> {
        let names = commonest(robots.iter().map(|own| own.names())).unwrap_or_default();
        let alike = Vec::from_iter(robots.iter().filter(|own| own.names() == names));
        let joint = |index| commonest(alike.iter().map(|own| &own.joints[index]));
        let tip = commonest(robots.iter().map(|own| &own.tip)).unwrap_or(&robots[0].tip);
        Model { joints: (0..names.len()).filter_map(joint).collect(), names, tip }
    }

    fn entry(&self) -> Object {
        let joints = self.joints.iter().map(|keys| joint_entry(keys, None).to_string());
        let mut entry = Object::default();
        entry.set_json("joints", tall_list(&Vec::from_iter(joints), 3));
        entry.set_json("tip", self.tip);
        entry
    }
}

impl Spelt<'_> {
    fn names(&self) -> Vec<&str> {
        self.robot.joints.iter().map(|joint| joint.name.as_str()).collect()
    }

    fn entry(&self, writer: &Writer, model: &Model) -> Object {
        let mut entry = Object::default();
        entry.set("name", self.robot.name.as_str());
        entry.set("model", self.robot.model.as_str());
        entry.set_json("mount", numbers(&writer.pose(self.robot.mount)));
        if self.tip != *model.tip {
            entry.set_json("tip", &self.tip);
        }
        let is_alike = self.names() == model.names;
        let joints = self.joints.iter().zip(&self.bodies).enumerate().map(|(at, (keys, body))| {
            let mut joint = joint_entry(keys, is_alike.then(|| model.joints[at]));
            if !body.is_empty() {
                joint.set_json("body", body);
            }
            joint
        });
        if !is_alike {
            entry.set_json("joints", list(joints.map(|joint| joint.to_string())));
            return entry;
        }
        let mut changes = Object::default();
        for (name, joint) in model.names.iter().zip(joints).filter(|(_, own)| !own.is_empty()) {
            changes.set_json(name, joint);
        }
        if !changes.is_empty() {
            entry.set_json("joints", changes);
        }
        entry
    }
}
