//! What a file says, whatever its format: outlines, and named bodies that place them.

use std::collections::HashMap;
use std::path::PathBuf;

use super::error::{Context, FileError, Result, bail};
use super::extent::Extent;
use super::figure::Figure;
use super::message::{printable, quoted};
use super::names;
use super::note::Note;
use super::source::Log;
use super::spellings::Spellings;
use super::unit::{AngleUnit, Unit};
use crate::limits::DEFAULT_MAX_RECORDS;
use crate::{Outline, Pose, Robots, Waypoint};

/// By default, a polygon stands outside a true offset by at most this share of the distance.
const DISTANCE_SHARE: f64 = 1e-3;

/// What a file says, whatever its format: a scene with its movement, its outlines with their arcs,
/// its names, and the notes on what was skipped, converted or assumed.
///
/// Reading is for set-up. It allocates freely, and the parsers do so in Rust's usual way, which
/// ends the process if memory runs out. The [limits](crate::limits) bound what a file can ask for.
///
/// ```
/// use gpci::{Document, ReadOptions};
///
/// let document = Document::read("examples/miradas.json", &ReadOptions::default())?;
/// assert!(!document.scene()?.collides()?);
/// # Ok::<(), gpci::FileError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Document {
    /// What errors call it.
    pub(super) file: PathBuf,
    pub(super) description: Option<String>,
    pub(super) figures: Vec<Figure>,
    /// Numbered as in the scene.
    pub(super) bodies: Vec<Body>,
    pub(super) group_names: HashMap<u32, String>,
    /// What their joints say of shapes, margins and filters does not count: `bodies` says that.
    pub(super) robots: Robots,
    pub(super) spellings: Spellings,
    /// Whether an option gave bare numbers another unit than the document's, so that a table which
    /// is written must state its own.
    pub(super) states_units: bool,
    pub(super) settings: Settings,
    /// How far a polygon may stand outside the curve that it replaces.
    pub(super) max_error: Option<f64>,
    /// Whether lines already stand in for some curve, which has used up half of `max_error`.
    pub(super) is_flattened: bool,
    /// The units of a table that states none. All in the document is already converted.
    pub(super) unit: Option<Unit>,
    pub(super) angle_unit: AngleUnit,
    pub(super) is_scene: bool,
    pub(super) is_strict: bool,
    pub(super) log: Log,
}

/// Those of the scene, and of the movement.
#[derive(Clone, Copy, Debug)]
pub(super) struct Settings {
    pub tolerance: f64,
    pub self_intersections: bool,
    pub max_records: usize,
    pub resolution: Option<f64>,
    pub may_part: bool,
    pub budget: Option<u64>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Body {
    pub name: Option<String>,
    pub figure: usize,
    /// By default the first of the path's, if it has one.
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

impl Document {
    pub(super) fn new(max_error: Option<f64>, unit: Option<Unit>) -> Document {
        Document {
            file: PathBuf::new(),
            description: None,
            figures: Vec::new(),
            bodies: Vec::new(),
            group_names: HashMap::new(),
            robots: Robots::default(),
            spellings: Spellings::default(),
            states_units: false,
            settings: Settings {
                tolerance: 0.0,
                self_intersections: false,
                max_records: DEFAULT_MAX_RECORDS,
                resolution: None,
                may_part: false,
                budget: None,
            },
            max_error,
            is_flattened: false,
            unit,
            angle_unit: AngleUnit::Rad,
            is_scene: false,
            is_strict: false,
            log: Log::default(),
        }
    }

    /// How many bodies there are. They are numbered from 0, as in the scene.
    pub fn body_count(&self) -> usize {
        self.bodies.len()
    }

    /// A body's name, if there is such a body and it has one.
    pub fn name(&self, body: u32) -> Option<&str> {
        self.bodies.get(body as usize)?.name.as_deref()
    }

    /// Names a body, or with `None` takes its name away.
    pub fn set_name(&mut self, body: u32, name: Option<&str>) -> Result<(), FileError> {
        self.body(body)?;
        self.bodies[body as usize].name = name.map(String::from);
        Ok(())
    }

    /// The one body of this name, whatever its Unicode normalisation or kind of spaces.
    pub fn find(&self, name: &str) -> Result<u32, FileError> {
        let key = names::key(name);
        let is_called = |body: &u32| self.name(*body).is_some_and(|own| names::key(own) == key);
        let mut found = (0..self.bodies.len() as u32).filter(is_called);
        match (found.next(), found.next()) {
            (Some(only), None) => Ok(only),
            (Some(a), Some(b)) => bail!("bodies {a} and {b} are both called {}", quoted(name)),
            (None, _) => bail!("no body is called {}", quoted(name)),
        }
    }

    /// What a message calls a body: its name, made safe to print, or else its number.
    pub fn label(&self, body: u32) -> String {
        match self.name(body) {
            Some(name) if name.parse::<f64>().is_ok() => format!("\"{name}\""),
            Some(name) if !name.trim().is_empty() => printable(name),
            _ => format!("body {body}"),
        }
    }

    /// A body's tag, if the file gives it one.
    pub fn tag(&self, body: u32) -> Option<u64> {
        self.bodies.get(body as usize)?.tag
    }

    /// A body's outline in its own frame, with its arcs.
    pub fn outline(&self, body: u32) -> Result<&Outline, FileError> {
        Ok(&self.figures[self.body(body)?.figure].outline)
    }

    /// What was skipped, converted or assumed, in the file and in any table read for it.
    pub fn notes(&self) -> &[Note] {
        &self.log.notes
    }

    /// The unit of length, if the file or the options chose one.
    pub fn unit(&self) -> Option<Unit> {
        self.unit
    }

    /// The unit of the file's angles. Those that a document gives are always radians.
    pub fn angle_unit(&self) -> AngleUnit {
        self.angle_unit
    }

    /// The `max_error` with which to [flatten](Outline::flatten) an `offset` by `distance` of one of
    /// these outlines: what reading has left of the one that was asked for, or else a default.
    pub fn offset_error(&self, offset: &Outline, distance: f64) -> f64 {
        match self.max_error {
            Some(error) if self.is_flattened => error / 2.0,
            Some(error) => error,
            None => {
                let extent = Extent::of(offset);
                let by_size = extent.default_error();
                // A tiny distance must not ask for millions of vertices on the body's own arcs.
                let floor = if distance == 0.0 { by_size } else { by_size / 100.0 };
                by_size.min(DISTANCE_SHARE * distance.abs()).max(floor).max(extent.finest_error())
            }
        }
    }

    pub(super) fn body(&self, body: u32) -> Result<&Body> {
        let count = self.bodies.len();
        let found = self.bodies.get(body as usize);
        found.with_context(|| format!("there is no body {body}: the document has {count}"))
    }

    /// Before any arc is flattened.
    pub(super) fn vertex_count(&self) -> usize {
        self.bodies.iter().map(|body| self.figures[body.figure].outline.vertices().len()).sum()
    }
}
