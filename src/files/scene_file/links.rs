//! The entries of `bodies`, and the names by which the entries of a scene refer to each other.

use std::collections::HashMap;

use super::schema::{BodyEntry, Deviation, Label, Numbers, Whole};
use crate::Waypoint;
use crate::files::document::Body;
use crate::files::error::{Context, Result, bail, ensure};
use crate::files::json::parse;
use crate::files::message::quoted;
use crate::files::names;
use crate::files::unit::AngleUnit;

/// Each name is kept as its [`names::key`].
#[derive(Default)]
pub struct Links {
    pub shapes: HashMap<String, usize>,
    bodies: HashMap<String, usize>,
    /// `None` for a name that several share, as robot "A B" with joint "C" and "A" with "B C" do.
    joint_bodies: HashMap<String, Option<usize>>,
    /// By body. These two are looked up at the end, since later entries bear on them.
    pub groups: Vec<(usize, Label)>,
    pub parents: Vec<(usize, Label)>,
}

/// The keys that say where a body is.
pub struct Track {
    pub pose: Option<Numbers<3>>,
    pub path: Option<Vec<Numbers<4>>>,
    pub rest: Option<Numbers<3>>,
    pub deviation: Option<Deviation>,
}

impl Track {
    pub fn apply(self, body: &mut Body, unit: AngleUnit) -> Result<()> {
        if let Some(path) = &self.path {
            ensure!(self.pose.is_none(), "a body has a \"pose\" or a \"path\", not both");
            ensure!(!body.is_fixed, "a fixed body has no \"path\"");
            ensure!(!path.is_empty(), "the \"path\" has no rows");
            if let Some(row) = path.windows(2).position(|rows| rows[0].0[0] >= rows[1].0[0]) {
                bail!("the times of the \"path\" do not increase at row {}", row + 1);
            }
        } else {
            ensure!(
                self.rest.is_none(),
                "only a body with a \"path\" has a \"rest\": use \"pose\""
            );
        }
        body.deviation = match self.deviation.unwrap_or(Deviation::Distance(0.0)) {
            Deviation::Distance(distance) => [distance, 0.0],
            Deviation::WithAngle([distance, angle]) => [distance, unit.radians(angle)],
        };
        ensure!(body.deviation.iter().all(|&part| part >= 0.0), "the \"deviation\" is negative");
        let rows = self.path.iter().flatten().map(|row| row.0);
        body.path =
            rows.map(|[time, x, y, angle]| Waypoint::new(time, unit.pose([x, y, angle]))).collect();
        let pose = self.pose.or(self.rest).map(|pose| unit.pose(pose.0));
        body.pose = pose.or(body.path.first().map(|row| row.pose)).unwrap_or(body.pose);
        Ok(())
    }
}

impl Links {
    pub fn body(&mut self, json: &str, number: usize, unit: AngleUnit) -> Result<Body> {
        ensure!(json.starts_with('{'), "expected an object, such as {{\"shape\": \"arm\"}}");
        let entry: BodyEntry = parse(json)?;
        let figure = self.shape(&entry.shape)?;
        if let Some(name) = &entry.name {
            ensure!(entry.label.is_none(), "a body has a \"name\" or a \"label\", not both");
            let key = names::key(name).into_owned();
            let is_new =
                !self.joint_bodies.contains_key(&key) && self.bodies.insert(key, number).is_none();
            ensure!(is_new, "two bodies are called {}", quoted(name));
        }
        let mut body = Body {
            name: entry.name.or(entry.label),
            figure,
            mount: entry.mount.map(|mount| unit.pose(mount.0)),
            margin: entry.margin,
            is_fixed: entry.fixed,
            is_off: !entry.enabled,
            category: entry.category.map(|whole| whole.0),
            mask: entry.mask.map(|whole| whole.0),
            tag: entry.tag.map(|whole| whole.0),
            ..Body::default()
        };
        let BodyEntry { pose, path, rest, deviation, .. } = entry;
        Track { pose, path, rest, deviation }.apply(&mut body, unit)?;
        self.parents.extend(entry.parent.map(|parent| (number, parent)));
        self.groups.extend(entry.group.map(|group| (number, group)));
        Ok(body)
    }

    pub fn name_joint_body(&mut self, name: &str, number: usize) -> Result<()> {
        let key = names::key(name).into_owned();
        ensure!(!self.bodies.contains_key(&key), "two bodies are called {}", quoted(name));
        self.joint_bodies.entry(key).and_modify(|only| *only = None).or_insert(Some(number));
        Ok(())
    }

    /// For the body that was read last.
    pub fn has_parent(&self, number: usize) -> bool {
        self.parents.last().is_some_and(|(child, _)| *child == number)
    }

    pub fn shape(&self, name: &str) -> Result<usize> {
        let figure = self.shapes.get(&*names::key(name)).copied();
        figure.with_context(|| format!("no shape is called {}", quoted(name)))
    }

    pub fn parent(&self, parent: &Label, count: usize) -> Result<usize> {
        let name = match parent {
            &Label::Number(Whole(number)) if number < count as u64 => return Ok(number as usize),
            Label::Number(Whole(number)) => bail!("its parent, body {number}, does not exist"),
            Label::Name(name) => name,
        };
        let key = names::key(name);
        match (self.bodies.get(&*key), self.joint_bodies.get(&*key)) {
            (Some(&only), _) | (_, Some(&Some(only))) => Ok(only),
            (_, Some(None)) => bail!("its parent, {}, could be either of two", quoted(name)),
            (None, None) => bail!("its parent, {}, does not exist", quoted(name)),
        }
    }
}
