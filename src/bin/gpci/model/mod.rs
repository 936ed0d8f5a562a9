//! What a file says, whatever its format: outlines, and named bodies that place them.

mod extent;
mod scene;

use gpci::{Outline, Pose, Waypoint};

use crate::read::Unit;
use crate::write::printable;
pub use extent::Extent;

#[derive(Default)]
pub struct Model {
    pub outlines: Vec<Outline>,
    /// Numbered as in the library's scene.
    pub bodies: Vec<Body>,
    pub tolerance: f64,
    pub resolution: Option<f64>,
    /// How far a polygon may stand outside the curve that it replaces.
    pub max_error: Option<f64>,
    /// Whether lines already stand in for some curve, which has used up half of `max_error`.
    pub is_flattened: bool,
    /// The units of a table of poses that states none. All in the model is already converted.
    pub unit: Option<Unit>,
    pub angle_unit: AngleUnit,
    pub is_scene: bool,
}

#[derive(Clone, Default)]
pub struct Body {
    pub name: Option<String>,
    pub outline: usize,
    /// The first of the path's, if it has one.
    pub pose: Pose,
    pub path: Vec<Waypoint>,
    pub mount: Option<Pose>,
    pub parent: Option<u32>,
    pub group: Option<u32>,
    pub margin: f64,
    /// In distance and in angle.
    pub deviation: [f64; 2],
    pub is_fixed: bool,
    pub is_off: bool,
    pub category: Option<u64>,
    pub mask: Option<u64>,
    pub tag: Option<u64>,
}

#[derive(Clone, Copy, Default, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum AngleUnit {
    #[default]
    Rad,
    Deg,
}

impl AngleUnit {
    pub fn radians(self, angle: f64) -> f64 {
        match self {
            AngleUnit::Rad => angle,
            AngleUnit::Deg => angle.to_radians(),
        }
    }

    pub fn pose(self, [x, y, angle]: [f64; 3]) -> Pose {
        Pose::new(x, y, self.radians(angle))
    }
}

impl Model {
    pub fn new(max_error: Option<f64>, unit: Option<Unit>) -> Model {
        Model { max_error, unit, ..Model::default() }
    }

    /// Before any arc is flattened.
    pub fn vertex_count(&self) -> usize {
        self.bodies.iter().map(|body| self.outlines[body.outline].vertices().len()).sum()
    }

    /// What a report calls a body: its name, or else its number.
    pub fn label(&self, body: u32) -> String {
        match &self.bodies[body as usize].name {
            Some(name) if name.parse::<f64>().is_ok() => format!("\"{name}\""),
            Some(name) if !name.trim().is_empty() => printable(name).into_owned(),
            _ => format!("body {body}"),
        }
    }

    pub fn pair(&self, a: u32, b: u32) -> String {
        format!("{} and {}", self.label(a), self.label(b))
    }
}
