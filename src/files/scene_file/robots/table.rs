//! A table with a row for each robot: its place, and its calibration.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::draft::{Draft, Models};
use crate::files::error::{Context, Result, bail, ensure};
use crate::files::json::parse;
use crate::files::message::quoted;
use crate::files::names;
use crate::files::scene_file::schema::{ShapeFile, Values};
use crate::files::scene_file::shapes::folder;
use crate::files::source::Source;
use crate::files::table::{Holds, Role, Row, Table, unescaped, words};
use crate::files::text::{decode, load};
use crate::files::unit::{AngleUnit, Unit};
use crate::{JointKind, Pose};

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    file: PathBuf,
    model: Option<String>,
    columns: Option<BTreeMap<String, String>>,
    rows: Option<BTreeMap<String, Values>>,
    file_unit: Option<Unit>,
    encoding: Option<String>,
}

const NAME: usize = 0;
const MODEL: usize = 1;
const X: usize = 2;
const Y: usize = 3;
const ANGLE: usize = 4;
const TIP_X: usize = 5;
const TIP_Y: usize = 6;
const FIRST_CALIBRATION: usize = 7;

/// What of a joint a column may replace. Its role is `JOINT_KEY`.
const KEYS: [&str; 9] = ["x", "y", "angle", "min", "max", "speed", "park", "lag", "margin"];

struct Calibration<'a> {
    role: String,
    joint: &'a str,
    /// The kind of the first joint of that name.
    kind: JointKind,
    key: &'static str,
}

/// Adds the robots of the table that `json` names. Its angles are in `unit`, unless it says otherwise.
pub fn read(
    json: &str,
    models: &Models,
    unit: AngleUnit,
    scene: Source,
    drafts: &mut Vec<Draft>,
) -> Result<()> {
    let Entry { file, model, columns, rows, file_unit, encoding } = match json.starts_with('"') {
        true => Entry { file: parse(json)?, ..Entry::default() },
        false => parse(json)?,
    };
    let model = match (model, &models.0[..]) {
        (Some(name), _) => Some(&models.find(&name)?.draft),
        (None, [only]) => Some(&only.draft),
        (None, _) => None,
    };
    let calibrations = calibrations(models);
    let roles = roles(&calibrations);
    for role in columns.iter().flat_map(BTreeMap::keys) {
        ensure!(
            roles.iter().flat_map(|own| &own.names).any(|own| words(own) == words(role)),
            "\"columns\" has the key {}. The keys are name, model, x, y, angle, tip_x, tip_y, and a \
             joint's name followed by _{}",
            quoted(role),
            KEYS.join(", _")
        );
    }

    let path = folder(scene).join(file);
    let entry = ShapeFile { columns, rows, file_unit, encoding, ..ShapeFile::default() };
    let (own_titles, options) = (entry.titles(), entry.options(scene.options));
    let source = Source { path: &path, options: &options, ..scene };
    let read = || {
        options.check()?;
        let text = decode(load_regular(&path)?, source)?;
        let table = Table::open(&text, source, &roles, unit)?;
        Reading { table, models, model, calibrations: &calibrations }.rows(source, drafts)
    };
    source.needing(own_titles, read).map_err(|error| error.in_file(&path))
}

/// A pipe or a device could keep us waiting for ever.
fn load_regular(path: &Path) -> Result<Vec<u8>> {
    ensure!(path.metadata()?.is_file(), "this is not a regular file");
    load(path)
}

fn calibrations(models: &Models) -> Vec<Calibration<'_>> {
    let mut seen = HashSet::new();
    let joints = models.0.iter().flat_map(|model| &model.draft.robot.joints);
    let joints = joints.filter(|joint| seen.insert(names::key(&joint.name)));
    let each = joints.flat_map(|joint| {
        let (joint, kind) = (joint.name.as_str(), joint.kind);
        KEYS.map(|key| Calibration { role: format!("{joint}_{key}"), joint, kind, key })
    });
    each.collect()
}

fn roles<'a>(calibrations: &'a [Calibration]) -> Vec<Role<'a>> {
    let mut roles = vec![
        Role::new(&["name", "robot", "id"], Holds::Text).optional(),
        Role::new(&["model"], Holds::Text).optional(),
        Role::new(&["x"], Holds::Length),
        Role::new(&["y"], Holds::Length),
        Role::new(&["angle"], Holds::Angle).optional(),
        Role::new(&["tip_x"], Holds::Length).optional(),
        Role::new(&["tip_y"], Holds::Length).optional(),
    ];
    roles.extend(calibrations.iter().map(|one| Role {
        is_rate: one.key == "speed",
        ..Role::new(&[&one.role], one.holds(one.kind)).optional()
    }));
    roles
}

impl Calibration<'_> {
    fn holds(&self, kind: JointKind) -> Holds {
        match (self.key, kind) {
            ("angle", _) => Holds::Angle,
            ("x" | "y" | "margin", _) | (_, JointKind::Slide) => Holds::Length,
            (_, JointKind::Turn) => Holds::Angle,
        }
    }

    /// `number` is what the table has for `value`.
    fn apply(&self, draft: &mut Draft, value: f64, number: f64) -> Result<()> {
        let (robot, key) = (&mut draft.robot, names::key(self.joint));
        let Some(index) = robot.joints.iter().position(|own| names::key(&own.name) == key) else {
            bail!("model {} has no joint called {}", quoted(&robot.model), quoted(self.joint));
        };
        let (joint, extra) = (&mut robot.joints[index], &mut draft.extras[index]);
        ensure!(
            self.holds(joint.kind) == self.holds(self.kind),
            "joints called {} turn in one model and slide in another, so they cannot share a column",
            quoted(self.joint)
        );
        match self.key {
            "x" => joint.mount.x = value,
            "y" => joint.mount.y = value,
            "angle" => joint.mount.angle = value,
            "min" => (joint.limits[0], extra.limits[0]) = (value, number),
            "max" => (joint.limits[1], extra.limits[1]) = (value, number),
            "speed" => joint.speed = value,
            "park" => (joint.park, extra.park) = (value, number),
            "lag" => joint.lag = value,
            _ => joint.margin = value,
        }
        Ok(())
    }
}

struct Reading<'a> {
    table: Table<'a>,
    models: &'a Models,
    /// For a row that names none.
    model: Option<&'a Draft>,
    calibrations: &'a [Calibration<'a>],
}

impl Reading<'_> {
    fn rows(&self, source: Source, drafts: &mut Vec<Draft>) -> Result<()> {
        let (before, mut seen) = (drafts.len(), HashSet::new());
        self.table.for_each_row(|row| {
            let draft = self.robot(row, drafts.len())?;
            let name = &draft.robot.name;
            let is_new = seen.insert(names::key(name).into_owned());
            ensure!(is_new, "two robots are named {}", quoted(name));
            drafts.push(draft);
            Ok(())
        })?;
        ensure!(drafts.len() > before, "the table has no robots");
        if !self.table.has(NAME) {
            source
                .converted(format_args!("no column has names: robots are numbered from {before}"));
        }
        Ok(())
    }

    fn robot(&self, row: &mut Row, number: usize) -> Result<Draft> {
        let model = match row.text(MODEL) {
            "" => self.model.with_context(|| {
                format!(
                    "give the table a \"model\", or a column of them. {}",
                    self.models.choices()
                )
            })?,
            name => &self.models.find(name)?.draft,
        };
        let mut draft = model.clone();
        let robot = &mut draft.robot;
        robot.name =
            if self.table.has(NAME) { unescaped(row.text(NAME)) } else { number.to_string() };
        ensure!(!robot.name.is_empty(), "the row names no robot");
        let angle = if self.table.has(ANGLE) { row.number(ANGLE)? } else { 0.0 };
        robot.mount = Pose::new(row.number(X)?, row.number(Y)?, angle);
        for (role, own) in [(TIP_X, &mut robot.tip.x), (TIP_Y, &mut robot.tip.y)] {
            if !row.text(role).is_empty() {
                *own = row.number(role)?;
            }
        }
        for (role, calibration) in (FIRST_CALIBRATION..).zip(self.calibrations) {
            if !row.text(role).is_empty() {
                let number = row.as_written(role)?;
                calibration.apply(&mut draft, number * self.table.scale(role), number)?;
            }
        }
        draft.robot.check()?;
        Ok(draft)
    }
}
