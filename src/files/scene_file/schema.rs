//! The scene file as it is written. docs/scene.schema.json says the same to other tools.

use std::collections::{BTreeMap, HashSet};
use std::fmt;
use std::path::PathBuf;

use serde::Deserialize;
use serde::de::{Deserializer, Error, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::RingKind;
use crate::files::message::quoted;
use crate::files::names;
use crate::files::options::ReadOptions;
use crate::files::unit::{AngleUnit, Unit};

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a scene")]
pub struct SceneFile<'a> {
    #[serde(rename = "$schema")]
    _schema: Option<String>,
    pub description: Option<String>,
    pub version: Option<f64>,
    #[serde(default)]
    pub tolerance: f64,
    pub resolution: Option<f64>,
    #[serde(default)]
    pub may_part: bool,
    pub budget: Option<Whole>,
    #[serde(default)]
    pub self_intersections: bool,
    pub max_records: Option<Whole>,
    pub max_error: Option<f64>,
    #[serde(default)]
    pub flattened: bool,
    pub angle_unit: Option<AngleUnit>,
    pub table_angle_unit: Option<AngleUnit>,
    pub length_unit: Option<Unit>,
    #[serde(borrow, deserialize_with = "shapes")]
    pub shapes: ByName<'a>,
    /// Each stays text until its turn, so that a fault can name it.
    #[serde(borrow)]
    pub bodies: Option<Vec<&'a RawValue>>,
    #[serde(borrow, default, deserialize_with = "models")]
    pub models: ByName<'a>,
    /// A list of robots and tables of robots, or one table.
    #[serde(borrow)]
    pub robots: Option<&'a RawValue>,
    /// Those that are numbered after the robots'.
    #[serde(borrow, default)]
    pub later_bodies: Vec<&'a RawValue>,
}

fn shapes<'de, D: Deserializer<'de>>(json: D) -> Result<ByName<'de>, D::Error> {
    ByName::of("shapes", json)
}

fn models<'de, D: Deserializer<'de>>(json: D) -> Result<ByName<'de>, D::Error> {
    ByName::of("models", json)
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a body")]
pub struct BodyEntry {
    pub shape: String,
    pub name: Option<String>,
    pub label: Option<String>,
    pub pose: Option<Numbers<3>>,
    pub path: Option<Vec<Numbers<4>>>,
    pub rest: Option<Numbers<3>>,
    pub mount: Option<Numbers<3>>,
    pub parent: Option<Label>,
    pub group: Option<Label>,
    #[serde(default)]
    pub margin: f64,
    pub deviation: Option<Deviation>,
    #[serde(default)]
    pub fixed: bool,
    #[serde(default = "yes")]
    pub enabled: bool,
    pub category: Option<Whole>,
    pub mask: Option<Whole>,
    pub tag: Option<Whole>,
}

fn yes() -> bool {
    true
}

#[derive(Clone, Copy, Deserialize)]
#[serde(untagged, expecting = "a deviation is a distance, or [distance, angle]")]
pub enum Deviation {
    Distance(f64),
    WithAngle([f64; 2]),
}

/// A whole number, which scripts often write as `2.0`.
#[derive(Clone, Copy, Deserialize, PartialEq, Eq, Hash)]
#[serde(try_from = "serde_json::Number")]
pub struct Whole(pub u64);

impl TryFrom<serde_json::Number> for Whole {
    type Error = String;

    fn try_from(number: serde_json::Number) -> Result<Self, String> {
        let is_exact = |value: &f64| value.fract() == 0.0 && (0.0..9e15).contains(value);
        let whole = number.as_u64().or(number.as_f64().filter(is_exact).map(|value| value as u64));
        whole.map(Whole).ok_or_else(|| format!("{number} is not a whole number from 0 to 2^64 - 1"))
    }
}

/// A tip, two limits, a pose or a row of a path.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "Vec<f64>")]
pub struct Numbers<const N: usize>(pub [f64; N]);

impl<const N: usize> TryFrom<Vec<f64>> for Numbers<N> {
    type Error = String;

    fn try_from(numbers: Vec<f64>) -> Result<Self, String> {
        let form = ["a list of two", "[x, y, angle]", "[time, x, y, angle]"][N - 2];
        let fault = |numbers: Vec<f64>| format!("expected {form}, not {} numbers", numbers.len());
        numbers.try_into().map(Numbers).map_err(fault)
    }
}

#[derive(Clone, Deserialize, PartialEq, Eq, Hash)]
#[serde(untagged, expecting = "a parent or a group is a name or a whole number")]
pub enum Label {
    Number(Whole),
    Name(String),
}

/// A shape as an outline holds it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rings {
    pub rings: Vec<Ring>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a ring")]
pub struct Ring {
    #[serde(with = "Kind")]
    pub kind: RingKind,
    pub coordinates: Vec<Vec<f64>>,
}

#[derive(Deserialize)]
#[serde(remote = "RingKind", rename_all = "lowercase")]
enum Kind {
    Outer,
    Hole,
    Polyline,
    Point,
}

/// A shape in another file, and how to read it.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ShapeFile {
    pub file: PathBuf,
    pub layer: Option<Names>,
    pub skip: Option<Names>,
    pub open: Option<bool>,
    pub snap: Option<f64>,
    pub silhouette: Option<bool>,
    pub by_layer: Option<bool>,
    pub file_unit: Option<Unit>,
    pub encoding: Option<String>,
    pub columns: Option<BTreeMap<String, String>>,
    pub rows: Option<BTreeMap<String, Values>>,
}

impl ShapeFile {
    /// The titles that this entry's own keys name.
    pub fn titles(&self) -> Vec<String> {
        let columns = self.columns.iter().flat_map(BTreeMap::values);
        columns.chain(self.rows.iter().flat_map(BTreeMap::keys)).cloned().collect()
    }

    /// The scene's options, with this entry's in their place.
    pub fn options(self, scene: &ReadOptions) -> ReadOptions {
        let scene = scene.clone();
        let choices = |(title, values): (String, Values)| {
            values.texts().into_iter().map(move |value| (title.clone(), value))
        };
        ReadOptions {
            layers: self.layer.map_or(scene.layers, Vec::from),
            skip: self.skip.map_or(scene.skip, Vec::from),
            open: self.open.unwrap_or(scene.open),
            snap: self.snap.or(scene.snap),
            silhouette: self.silhouette.unwrap_or(scene.silhouette),
            by_layer: self.by_layer.unwrap_or(scene.by_layer),
            file_unit: self.file_unit.or(scene.file_unit),
            encoding: self.encoding.or(scene.encoding),
            columns: self.columns.map_or(scene.columns, Vec::from_iter),
            rows: self.rows.map_or(scene.rows, |rows| rows.into_iter().flat_map(choices).collect()),
            ..scene
        }
    }
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "rows are chosen by a text, a number or a list of these")]
pub enum Values {
    Text(String),
    Number(serde_json::Number),
    Many(Vec<Values>),
}

impl Values {
    fn texts(self) -> Vec<String> {
        match self {
            Values::Text(text) => vec![text],
            Values::Number(number) => vec![number.to_string()],
            Values::Many(values) => values.into_iter().flat_map(Values::texts).collect(),
        }
    }
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a layer or a type to skip is a name or a list of names")]
pub enum Names {
    One(String),
    Many(Vec<String>),
}

impl From<Names> for Vec<String> {
    fn from(names: Names) -> Self {
        match names {
            Names::One(name) => vec![name],
            Names::Many(names) => names,
        }
    }
}

/// An object's entries in order. Unlike a map, it refuses a name that comes twice.
#[derive(Default)]
pub struct ByName<'a>(pub Vec<(String, &'a RawValue)>);

impl<'de> ByName<'de> {
    /// `things` is what messages call the entries.
    pub fn of<D: Deserializer<'de>>(things: &'static str, json: D) -> Result<Self, D::Error> {
        json.deserialize_map(Things(things))
    }
}

struct Things(&'static str);

impl<'de> Visitor<'de> for Things {
    type Value = ByName<'de>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "an object of {} by name", self.0)
    }

    fn visit_map<M: MapAccess<'de>>(self, mut map: M) -> Result<ByName<'de>, M::Error> {
        let (mut entries, mut seen) = (Vec::new(), HashSet::new());
        while let Some((name, entry)) = map.next_entry::<String, _>()? {
            if !seen.insert(names::key(&name).into_owned()) {
                let (things, name) = (self.0, quoted(&name));
                return Err(Error::custom(format_args!("two {things} are called {name}")));
            }
            entries.push((name, entry));
        }
        Ok(ByName(entries))
    }
}
