//! A document as a scene file that stands alone, and reads back to the same bits.

use std::cell::Cell;
use std::collections::{HashMap, HashSet};
use std::path::Path;

use super::groups::Groups;
use super::object::{Object, list, numbers, tall_list};
use super::schema::{Label, Whole};
use crate::files::document::{Body, Document};
use crate::files::error::{FileError, Result, ensure};
use crate::files::replace::replace_file;
use crate::files::text::check_size;
use crate::files::unit::AngleUnit;
use crate::files::wkt::Wkt;
use crate::files::{holes, names};
use crate::interrupt::poll;
use crate::limits::DEFAULT_MAX_RECORDS;
use crate::{ArcVertex, Outline, Pose, RingKind};

impl Document {
    /// Writes a scene file that names no other file, and reads back to the same bits. The old file
    /// is replaced in one step.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        let path = path.as_ref();
        replace_file(path, self.to_json().map_err(|error| error.in_file(path))?)
    }

    /// The text that [`Document::write`] writes.
    pub fn to_json(&self) -> Result<String, FileError> {
        ensure!(!self.bodies.is_empty(), "the document has no bodies");
        let mut writer = Writer::new(self, self.angle_unit);
        let mut text = writer.text()?;
        if !writer.is_exact.get() {
            writer.angle_unit = AngleUnit::Rad;
            text = writer.text()?;
        }
        check_size(text.len() as u64)?;
        Ok(text)
    }
}

struct Writer<'a> {
    document: &'a Document,
    angle_unit: AngleUnit,
    /// False once an angle has been met that no number of degrees gives.
    is_exact: Cell<bool>,
    /// For each figure.
    shape_names: Vec<String>,
    /// For each body: whether no other has its name.
    is_unique: Vec<bool>,
    /// Whether the groups' names would give them the same numbers again.
    names_groups: bool,
}

impl<'a> Writer<'a> {
    fn new(document: &'a Document, angle_unit: AngleUnit) -> Self {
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

    fn text(&self) -> Result<String> {
        let Writer { document, angle_unit, .. } = *self;
        let (settings, mut file) = (document.settings, Object::default());
        file.set("version", 1);
        file.set_some("description", document.description.as_deref());
        file.set_some("tolerance", unless_zero(settings.tolerance));
        file.set_some("resolution", settings.resolution);
        file.set_some("may_part", settings.may_part.then_some(true));
        file.set_some("budget", settings.budget);
        file.set_some("self_intersections", settings.self_intersections.then_some(true));
        file.set_some(
            "max_records",
            Some(settings.max_records).filter(|&max| max != DEFAULT_MAX_RECORDS),
        );
        file.set_some("max_error", document.max_error);
        file.set_some(
            "flattened",
            document.max_error.filter(|_| document.is_flattened).map(|_| true),
        );
        file.set_some("length_unit", document.unit.map(|unit| unit.to_string()));
        file.set("angle_unit", angle_unit.to_string());
        if angle_unit != document.angle_unit {
            file.set("table_angle_unit", document.angle_unit.to_string());
        }

        let mut shapes = Object::default();
        for (figure, name) in document.figures.iter().zip(&self.shape_names) {
            poll()?;
            set_shape(&mut shapes, name, &figure.outline)?;
        }
        file.set_json("shapes", shapes.tall(1));
        let bodies = document.bodies.iter().enumerate().map(|(number, body)| {
            poll()?;
            Ok(self.body(number, body).to_string())
        });
        file.set_json("bodies", tall_list(&bodies.collect::<Result<Vec<_>>>()?, 1));
        Ok(file.tall(0) + "\n")
    }

    fn body(&self, number: usize, body: &Body) -> Object {
        let mut entry = Object::default();
        entry.set_some(if self.is_unique[number] { "name" } else { "label" }, body.name.as_deref());
        entry.set("shape", self.shape_names[body.figure].as_str());
        if let Some(parent) = body.parent {
            match self.document.name(parent).filter(|_| self.is_unique[parent as usize]) {
                Some(name) => entry.set("parent", name),
                None => entry.set("parent", parent),
            }
        }
        if let Some(group) = body.group {
            match self.document.group_names.get(&group).filter(|_| self.names_groups) {
                Some(name) => entry.set("group", name.as_str()),
                None => entry.set("group", group),
            }
        }
        if let Some(mount) = body.mount {
            entry.set_json("mount", numbers(&self.pose(mount)));
        }
        let implied = body.path.first().map(|first| first.pose).unwrap_or_default();
        if bits(body.pose) != bits(implied) {
            let key = if body.path.is_empty() { "pose" } else { "rest" };
            entry.set_json(key, numbers(&self.pose(body.pose)));
        }
        entry.set_some("margin", unless_zero(body.margin));
        if body.deviation != [0.0; 2] {
            entry.set_json(
                "deviation",
                numbers(&[body.deviation[0], self.angle(body.deviation[1])]),
            );
        }
        entry.set_some("fixed", body.is_fixed.then_some(true));
        entry.set_some("enabled", body.is_off.then_some(false));
        entry.set_some("category", body.category);
        entry.set_some("mask", body.mask);
        entry.set_some("tag", body.tag);
        if !body.path.is_empty() {
            let rows = body.path.iter().map(|row| {
                let [x, y, angle] = self.pose(row.pose);
                numbers(&[row.time, x, y, angle])
            });
            entry.set_json("path", list(rows));
        }
        entry
    }

    fn pose(&self, pose: Pose) -> [f64; 3] {
        [pose.x, pose.y, self.angle(pose.angle)]
    }

    fn angle(&self, radians: f64) -> f64 {
        let exact = self.angle_unit.exactly(radians);
        self.is_exact.set(self.is_exact.get() && exact.is_some());
        exact.unwrap_or(radians)
    }
}

/// The key that a figure was read by, or else its first body's name, or else a number.
fn shape_names(document: &Document) -> Vec<String> {
    let mut wanted = Vec::from_iter(document.figures.iter().map(|figure| figure.name.as_deref()));
    for body in &document.bodies {
        wanted[body.figure] = wanted[body.figure].or(body.name.as_deref());
    }
    let mut taken = HashSet::new();
    let free = |(number, wanted): (usize, Option<&str>)| {
        let mut name = wanted.map_or_else(|| format!("shape {number}"), String::from);
        while !taken.insert(names::key(&name).into_owned()) {
            name = format!("{name} {number}");
        }
        name
    };
    wanted.into_iter().enumerate().map(free).collect()
}

/// As WKT, unless that would change a bit: it has no bulges, and its reader mends stray holes.
fn set_shape(shapes: &mut Object, name: &str, outline: &Outline) -> Result<()> {
    let is_straight = |vertex: &ArcVertex| vertex.bulge.to_bits() == 0;
    if outline.vertices().iter().all(is_straight) && holes::strays(outline)?.is_empty() {
        shapes.set(name, Wkt { outline, is_verbatim: true }.to_string());
        return Ok(());
    }
    let vertex = |vertex: &ArcVertex| {
        let all = [vertex.point.x, vertex.point.y, vertex.bulge];
        numbers(&all[..if is_straight(vertex) { 2 } else { 3 }])
    };
    let rings = outline.rings().map(|ring| {
        let mut entry = Object::default();
        entry.set(
            "kind",
            match ring.kind {
                RingKind::Outer => "outer",
                RingKind::Hole => "hole",
                RingKind::Polyline => "polyline",
                RingKind::Point => "point",
            },
        );
        entry.set_json("coordinates", list(ring.vertices.iter().map(vertex)));
        entry.to_string()
    });
    shapes.set_json(name, format!("{{\"rings\": {}}}", tall_list(&Vec::from_iter(rings), 2)));
    Ok(())
}

fn unless_zero(number: f64) -> Option<f64> {
    (number.to_bits() != 0).then_some(number)
}

fn bits(pose: Pose) -> [u64; 3] {
    [pose.x, pose.y, pose.angle].map(f64::to_bits)
}
