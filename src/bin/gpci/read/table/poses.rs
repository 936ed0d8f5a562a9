//! Tables of poses: a row for each body in each configuration.

use std::collections::{HashMap, HashSet};

use anyhow::{Context, Result, bail, ensure};
use gpci::Pose;
use gpci::limits::MAX_COORDINATE;

use super::{Header, Role, for_each_row};
use crate::model::{AngleUnit, Body, Model};
use crate::read::{Source, quoted};

pub struct PoseTable {
    /// In the order in which they first appear.
    pub configurations: Vec<Configuration>,
    /// Whether the rows are the waypoints of paths.
    pub is_timed: bool,
}

pub struct Configuration {
    pub name: String,
    /// By body, and for one body in the table's order.
    pub rows: Vec<PoseRow>,
}

#[derive(Clone, Copy)]
pub struct PoseRow {
    pub body: u32,
    /// 0 if the table has no times.
    pub time: f64,
    pub pose: Pose,
}

/// Numbers names in the order in which they first appear.
#[derive(Default)]
struct Names {
    list: Vec<String>,
    numbers: HashMap<String, usize>,
    last: Option<usize>,
}

impl Names {
    /// An empty name is the one before it, as in merged cells.
    fn number(&mut self, name: &str) -> usize {
        let known = self.last.filter(|_| name.is_empty()).or(self.numbers.get(name).copied());
        *self.last.insert(known.unwrap_or_else(|| {
            self.numbers.insert(name.into(), self.list.len());
            self.list.push(name.into());
            self.list.len() - 1
        }))
    }
}

pub(in crate::read) fn read(text: &str, source: Source, model: &mut Model) -> Result<PoseTable> {
    ensure!(!text.trim().is_empty(), "the table has no poses: it is empty");
    let header = Header::find(text)?;
    let needed = [Role::Body, Role::X, Role::Y, Role::Angle];
    header.check(&needed, &[Role::Configuration, Role::Time], source)?;
    let is_timed = header.column(Role::Time).is_some();
    let angle_unit = match header.column(Role::Angle).map_or("", |c| &header.columns[c].unit) {
        "" => model.angle_unit,
        "deg" | "degree" | "degrees" => AngleUnit::Deg,
        "rad" | "radian" | "radians" => AngleUnit::Rad,
        unit => bail!("{} is not a unit of angle: use rad or deg", quoted(unit)),
    };

    let (mut names, mut bodies) = (Names::default(), Names::default());
    let mut groups: Vec<Vec<PoseRow>> = Vec::new();
    let mut posed = HashSet::new();
    for_each_row(text, &header, source, |row| {
        let (group, name) = (names.number(row.text(Role::Configuration)), row.text(Role::Body));
        ensure!(is_timed || !name.is_empty(), "the row names no body");
        let body = bodies.number(name) as u32;
        ensure!(
            is_timed || posed.insert((group, body)),
            "body {} has two poses in configuration {}",
            quoted(name),
            quoted(&names.list[group])
        );
        let time = if is_timed { row.number(Role::Time)? } else { 0.0 };
        let (x, y, angle) = (row.number(Role::X)?, row.number(Role::Y)?, row.number(Role::Angle)?);
        let largest = [time, x, y, angle].into_iter().map(f64::abs).fold(0.0, f64::max);
        ensure!(largest <= MAX_COORDINATE, "{largest:e} is past the limit of {MAX_COORDINATE:e}");
        groups.resize_with(names.list.len(), Vec::new);
        groups[group].push(PoseRow { body, time, pose: angle_unit.pose([x, y, angle]) });
        Ok(())
    })?;
    ensure!(!groups.is_empty(), "the table has no poses");

    let are_copies = model.bodies.len() == 1 && !model.is_scene;
    if are_copies {
        let copy = |name: &String| Body { name: Some(name.clone()), ..model.bodies[0].clone() };
        model.bodies = bodies.list.iter().map(copy).collect();
    }
    let numbers = resolve(&bodies.list, model)?;
    let mut configurations = Vec::with_capacity(groups.len());
    for (name, mut rows) in names.list.into_iter().zip(groups) {
        rows.iter_mut().for_each(|row| row.body = numbers[row.body as usize]);
        rows.sort_by_key(|row| row.body);
        // A forgotten row would leave a body out of the way, and the answer a false "clear".
        let count = rows.chunk_by(|a, b| a.body == b.body).count();
        if count < numbers.len() && (are_copies || !is_timed) {
            let is_missing = |body: &&u32| rows.binary_search_by_key(*body, |r| r.body).is_err();
            let body = model.label(*numbers.iter().find(is_missing).unwrap_or(&0));
            bail!("configuration {} has no pose for {body}, though others have", quoted(&name));
        }
        configurations.push(Configuration { name, rows });
    }
    Ok(PoseTable { configurations, is_timed })
}

/// The model's number for each of the table's bodies, which goes by its name or else its number.
fn resolve(names: &[String], model: &Model) -> Result<Vec<u32>> {
    let mut by_name = HashMap::new();
    for (body, number) in model.bodies.iter().zip(0..) {
        let entry = by_name.entry(body.name.as_deref());
        entry.and_modify(|only| *only = None).or_insert(Some(number));
    }
    let mut seen = HashSet::new();
    let count = model.bodies.len() as u32;
    let number = |name: &String| {
        let number = match by_name.get(&Some(name)) {
            Some(only) => {
                only.with_context(|| format!("two bodies are called {}", quoted(name)))?
            }
            None => name
                .trim_end_matches(".0")
                .parse()
                .ok()
                .filter(|&number| number < count)
                .with_context(|| {
                    format!(
                        "no body is called {}, and the numbers go from 0 to {}",
                        quoted(name),
                        count - 1
                    )
                })?,
        };
        ensure!(seen.insert(number), "{} goes by two names in the table", model.label(number));
        Ok(number)
    };
    names.iter().map(number).collect()
}
