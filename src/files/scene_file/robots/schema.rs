//! Models and robots as they are written.

use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use crate::JointKind;
use crate::files::scene_file::schema::{Deviation, Label, Numbers, Whole};

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a model, such as {\"joints\": [...], \"tip\": [15, 0]}")]
pub struct ModelEntry<'a> {
    #[serde(borrow)]
    pub joints: Vec<&'a RawValue>,
    pub tip: Option<Numbers<2>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a robot")]
pub struct RobotEntry<'a> {
    pub name: String,
    pub model: String,
    pub mount: Option<Numbers<3>>,
    pub tip: Option<Numbers<2>>,
    /// An object of changes to the model's joints, or a list in their place.
    #[serde(borrow)]
    pub joints: Option<&'a RawValue>,
}

/// A model's joint, or the keys of it that one robot replaces.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a joint")]
pub struct JointEntry {
    pub name: Option<String>,
    pub r#type: Option<Kind>,
    pub limits: Option<Numbers<2>>,
    pub speed: Option<f64>,
    pub park: Option<f64>,
    pub lag: Option<f64>,
    pub mount: Option<Numbers<3>>,
    #[serde(default, deserialize_with = "nullable")]
    pub shape: Option<Option<String>>,
    pub margin: Option<f64>,
    pub category: Option<Whole>,
    pub mask: Option<Whole>,
    pub body: Option<Box<JointBody>>,
}

impl JointEntry {
    pub fn or(self, model: JointEntry) -> JointEntry {
        JointEntry {
            name: self.name.or(model.name),
            r#type: self.r#type.or(model.r#type),
            limits: self.limits.or(model.limits),
            speed: self.speed.or(model.speed),
            park: self.park.or(model.park),
            lag: self.lag.or(model.lag),
            mount: self.mount.or(model.mount),
            shape: self.shape.or(model.shape),
            margin: self.margin.or(model.margin),
            category: self.category.or(model.category),
            mask: self.mask.or(model.mask),
            body: self.body.or(model.body),
        }
    }
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Turn,
    Slide,
}

impl From<Kind> for JointKind {
    fn from(kind: Kind) -> Self {
        match kind {
            Kind::Turn => JointKind::Turn,
            Kind::Slide => JointKind::Slide,
        }
    }
}

/// What else a scene may have done to a joint's body.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields, expecting = "the keys of a joint's body")]
pub struct JointBody {
    #[serde(default, deserialize_with = "nullable")]
    pub label: Option<Option<String>>,
    pub pose: Option<Numbers<3>>,
    pub path: Option<Vec<Numbers<4>>>,
    pub rest: Option<Numbers<3>>,
    #[serde(default, deserialize_with = "nullable")]
    pub group: Option<Option<Label>>,
    pub deviation: Option<Deviation>,
    pub enabled: Option<bool>,
    pub tag: Option<Whole>,
}

/// Tells `null`, which takes something away, from a key that is not there.
fn nullable<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    json: D,
) -> Result<Option<Option<T>>, D::Error> {
    Option::deserialize(json).map(Some)
}
