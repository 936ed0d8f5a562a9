//! A robot that has been read, before it has bodies.

use super::schema::{JointBody, JointEntry};
use crate::files::error::{Context, Result};
use crate::files::message::quoted;
use crate::files::names;
use crate::files::scene_file::links::Links;
use crate::files::unit::AngleUnit;
use crate::{Joint, JointKind, Point, Robot};

#[derive(Clone)]
pub struct Draft {
    pub robot: Robot,
    /// One for each joint.
    pub extras: Vec<Extra>,
}

/// What a file says of a joint that a [`Joint`] does not hold.
#[derive(Clone)]
pub struct Extra {
    pub figure: Option<usize>,
    /// These two as the file gives them.
    pub limits: [f64; 2],
    pub park: f64,
    pub body: Option<Box<JointBody>>,
}

pub struct Model {
    pub joints: Vec<JointEntry>,
    /// A robot of this model at the origin, with the model's own name.
    pub draft: Draft,
}

pub struct Models(pub Vec<Model>);

impl Models {
    pub fn find(&self, name: &str) -> Result<&Model> {
        let key = names::key(name);
        let found = self.0.iter().find(|model| names::key(&model.draft.robot.model) == key);
        found.with_context(|| format!("no model is called {}. {}", quoted(name), self.choices()))
    }

    pub fn choices(&self) -> String {
        let names = self.0.iter().take(8).map(|model| quoted(&model.draft.robot.model));
        match Vec::from_iter(names).join(", ") {
            names if names.is_empty() => "The scene has no \"models\"".into(),
            names => format!("The scene has {names}"),
        }
    }
}

impl Draft {
    pub fn new(
        model: &str,
        entries: Vec<JointEntry>,
        tip: Point,
        links: &Links,
        unit: AngleUnit,
    ) -> Result<Draft> {
        let mut draft = Draft { robot: Robot::new(model, Vec::new(), tip), extras: Vec::new() };
        draft.robot.model = model.into();
        for (index, entry) in entries.into_iter().enumerate() {
            let called = entry.name.as_deref().map_or_else(|| index.to_string(), quoted);
            draft.add(entry, links, unit).with_context(|| format!("joint {called}"))?;
        }
        Ok(draft)
    }

    fn add(&mut self, entry: JointEntry, links: &Links, unit: AngleUnit) -> Result<()> {
        fn needed<T>(value: Option<T>, key: &str) -> Result<T> {
            value.with_context(|| format!("\"{key}\" is missing"))
        }
        let kind = JointKind::from(needed(entry.r#type, "type")?);
        let value = |number| if kind == JointKind::Turn { unit.radians(number) } else { number };
        let (name, limits) = (needed(entry.name, "name")?, needed(entry.limits, "limits")?.0);
        let (speed, park) = (needed(entry.speed, "speed")?, needed(entry.park, "park")?);
        let mut joint = Joint::new(name, kind, limits.map(value), value(speed), value(park));
        joint.lag = entry.lag.map_or(joint.lag, value);
        joint.mount = entry.mount.map_or(joint.mount, |mount| unit.pose(mount.0));
        joint.margin = entry.margin.unwrap_or(joint.margin);
        joint.category = entry.category.map_or(joint.category, |bits| bits.0);
        joint.mask = entry.mask.map_or(joint.mask, |bits| bits.0);
        let figure = entry.shape.flatten().map(|name| links.shape(&name)).transpose()?;
        self.robot.joints.push(joint);
        self.extras.push(Extra { figure, limits, park, body: entry.body });
        Ok(())
    }
}
