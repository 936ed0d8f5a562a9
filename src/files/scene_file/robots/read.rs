//! From models and robots to a document's robots and their bodies.

use std::collections::HashSet;

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::value::RawValue;

use super::draft::{Draft, Extra, Model, Models};
use super::schema::{JointBody, JointEntry, ModelEntry, RobotEntry};
use super::table;
use crate::files::document::{Body, Document};
use crate::files::error::{Context, FileError, Result, ensure};
use crate::files::figure::Figure;
use crate::files::json::{parse, without_place};
use crate::files::message::quoted;
use crate::files::names;
use crate::files::robots::{check_names, fit, plain_body, plain_groups};
use crate::files::scene_file::links::{Links, Track};
use crate::files::scene_file::schema::{ByName, SceneFile};
use crate::files::source::Source;
use crate::files::unit::AngleUnit;
use crate::interrupt::poll;
use crate::{JointKind, OutlineBuilder, Point, Robots};

/// Every robot of the file, checked. `place_of` says where a piece of the file is.
pub fn drafts(
    file: &SceneFile,
    links: &Links,
    source: Source,
    place_of: &dyn Fn(&RawValue) -> String,
) -> Result<Vec<Draft>> {
    let unit = file.angle_unit.unwrap_or_default();
    let model_place = |name: &str, json| format!("{}: model {}", place_of(json), quoted(name));
    let models = file.models.0.iter().map(|(name, json)| {
        model(name, json.get(), links, unit, source).with_context(|| model_place(name, json))
    });
    let models = Models(models.collect::<Result<_>>()?);
    let entries = match file.robots {
        Some(list) if list.get().starts_with('[') => parse(list.get())?,
        one => Vec::from_iter(one),
    };

    let (mut drafts, table_unit) = (Vec::new(), file.table_angle_unit.unwrap_or(unit));
    for json in entries {
        poll()?;
        if names_a_table(json.get()) {
            let read = table::read(json.get(), &models, table_unit, source, &mut drafts);
            read.with_context(|| format!("{}: robots", place_of(json)))?;
        } else {
            let draft = robot(json.get(), &models, links, unit, drafts.len());
            drafts.push(draft.with_context(|| place_of(json))?);
        }
    }
    // The others have been checked in their robots, with the calibration that may complete them.
    let used: HashSet<_> = drafts.iter().map(|draft| &draft.robot.model).collect();
    for (model, (name, json)) in models.0.iter().zip(&file.models.0) {
        if !used.contains(name) {
            let mut robot = model.draft.robot.clone();
            robot.name = "of this model".into();
            robot.check().with_context(|| model_place(name, json))?;
        }
    }
    Ok(drafts)
}

fn names_a_table(json: &str) -> bool {
    #[derive(Deserialize)]
    struct Keys {
        file: Option<IgnoredAny>,
    }
    json.starts_with('"')
        || json.starts_with('{') && parse(json).is_ok_and(|keys: Keys| keys.file.is_some())
}

/// Serde would also take a list of the values alone.
fn object<'a, T: Deserialize<'a>>(json: &'a str, example: &str) -> Result<T> {
    ensure!(json.starts_with('{'), "expected an object, such as {example}");
    parse(json)
}

fn joint_list(list: &[&RawValue]) -> Result<Vec<JointEntry>> {
    let joint = |(index, json): (usize, &&RawValue)| {
        object(json.get(), "{\"name\": \"alpha\", \"type\": \"turn\", ...}")
            .with_context(|| format!("joint {index}"))
    };
    list.iter().enumerate().map(joint).collect()
}

fn model(name: &str, json: &str, links: &Links, unit: AngleUnit, source: Source) -> Result<Model> {
    let entry: ModelEntry = object(json, "{\"joints\": [...], \"tip\": [15, 0]}")?;
    let joints = joint_list(&entry.joints)?;
    let [x, y] = entry.tip.map(|tip| tip.0).unwrap_or_default();
    let draft = Draft::new(name, joints.clone(), Point::new(x, y), links, unit)?;
    let turns = draft.robot.joints.last().is_some_and(|joint| joint.kind == JointKind::Turn);
    if entry.tip.is_none() && turns {
        let name = quoted(name);
        source.assumed(format_args!("model {name} has no \"tip\": it is put on the last axis"));
    }
    Ok(Model { joints, draft })
}

fn robot(
    json: &str,
    models: &Models,
    links: &Links,
    unit: AngleUnit,
    number: usize,
) -> Result<Draft> {
    let example = "{\"name\": \"R1\", \"model\": \"arm\", \"mount\": [0, 0, 0]}";
    let entry: RobotEntry = object(json, example).with_context(|| format!("robot {number}"))?;
    let calibrated = || {
        let Model { joints, draft } = models.find(&entry.model)?;
        let Some(own) = entry.joints else { return Ok(draft.clone()) };
        Draft::new(&draft.robot.model, own_joints(own.get(), joints)?, draft.robot.tip, links, unit)
    };
    let mut draft = calibrated().with_context(|| format!("robot {}", quoted(&entry.name)))?;
    let robot = &mut draft.robot;
    robot.name = entry.name;
    robot.mount = entry.mount.map_or(robot.mount, |mount| unit.pose(mount.0));
    robot.tip = entry.tip.map_or(robot.tip, |tip| Point::new(tip.0[0], tip.0[1]));
    robot.check()?;
    Ok(draft)
}

fn own_joints(json: &str, model: &[JointEntry]) -> Result<Vec<JointEntry>> {
    if json.starts_with('[') {
        return joint_list(&parse::<Vec<_>>(json)?);
    }
    let mut joints = model.to_vec();
    let name_of = |joint: &JointEntry| joint.name.clone().unwrap_or_default();
    let changes = ByName::of("joints", &mut serde_json::Deserializer::from_str(json));
    for (name, change) in changes.map_err(|error| without_place(&error))?.0 {
        let is_it = |joint| names::key(&name_of(joint)) == names::key(&name);
        let index = model.iter().position(is_it).with_context(|| {
            let known = Vec::from_iter(model.iter().map(|joint| quoted(&name_of(joint))));
            format!("its model has no joint called {}, only {}", quoted(&name), known.join(", "))
        })?;
        let change: Result<JointEntry> = object(change.get(), "{\"limits\": [0, 180]}");
        let change = change.with_context(|| format!("joint {}", quoted(&name)))?;
        joints[index] = change.or(model[index].clone());
    }
    Ok(joints)
}

/// Gives the document the robots, and their bodies after those that it has. Returns the bodies that
/// are to be in their robots' own groups.
pub fn add_bodies(
    drafts: Vec<Draft>,
    document: &mut Document,
    links: &mut Links,
    unit: AngleUnit,
) -> Result<Vec<u32>> {
    let (robots, extras): (Vec<_>, Vec<_>) =
        drafts.into_iter().map(|draft| (draft.robot, draft.extras)).unzip();
    check_names(&robots)?;
    let robots = Robots::new(robots, document.bodies.len() as u32)?;
    document.bodies.try_reserve_exact(robots.bodies().len())?;
    let (mut shapeless, mut grouped) = (None, Vec::new());
    for (robot, extras) in robots.iter().zip(&extras) {
        poll()?;
        for (index, extra) in extras.iter().enumerate() {
            let number = document.bodies.len() as u32;
            let mut body = plain_body(robot, index, number);
            body.figure = extra.figure.unwrap_or_else(|| {
                *shapeless.get_or_insert_with(|| {
                    document.figures.push(Figure::new(None, OutlineBuilder::new().finish()));
                    document.figures.len() - 1
                })
            });
            if extra.body.as_ref().is_none_or(|own| own.group.is_none()) {
                grouped.push(number);
            }
            if let Some(own) = extra.body.clone() {
                let changed = change_body(&mut body, *own, number, links, unit);
                changed.with_context(|| quoted(&robots.body_name(number).to_string()))?;
            }
            body.name.iter().try_for_each(|name| links.name_joint_body(name, number as usize))?;
            document.bodies.push(body);
        }
    }
    document.robots = robots;
    for (extra, body) in extras.iter().flatten().zip(document.robots.bodies()) {
        remember(document, body, extra);
    }
    Ok(grouped)
}

fn remember(document: &mut Document, body: u32, extra: &Extra) {
    let Some((limits, park)) = document.joint(body).map(|joint| (joint.limits, joint.park)) else {
        return;
    };
    (0..2).for_each(|end| document.remember_limit(body, limits[end], extra.limits[end]));
    document.remember_value(body, park, extra.park);
}

fn change_body(
    body: &mut Body,
    own: JointBody,
    number: u32,
    links: &mut Links,
    unit: AngleUnit,
) -> Result<(), FileError> {
    let JointBody { label, pose, path, rest, group, deviation, enabled, tag } = own;
    Track { pose, path, rest, deviation }.apply(body, unit)?;
    body.name = label.unwrap_or(body.name.take());
    body.is_off = enabled == Some(false);
    body.tag = tag.map(|tag| tag.0);
    links.groups.extend(group.flatten().map(|group| (number as usize, group)));
    Ok(())
}

/// Finishes the robots' bodies, once every other body has its group.
pub fn settle(document: &mut Document, grouped: &[u32]) -> Result<()> {
    let Document { robots, bodies, .. } = document;
    let groups = Vec::from_iter(plain_groups(bodies, robots.bodies()).take(robots.len()));
    for &body in grouped {
        bodies[body as usize].group = robots.owner(body).map(|(robot, _)| groups[robot as usize]);
    }
    fit(robots, bodies)
}
