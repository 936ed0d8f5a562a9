//! Tables of poses: a row for each body in each configuration.

use std::collections::{HashMap, HashSet};
use std::io::Read;
use std::path::Path;

use super::{Header, Role, for_each_row};
use crate::files::document::{Body, Document};
use crate::files::error::{Context, FileError, Result, bail, check_vertex_count, ensure};
use crate::files::message::quoted;
use crate::files::options::ReadOptions;
use crate::files::source::{Source, with_source};
use crate::files::text;
use crate::files::unit::AngleUnit;
use crate::limits::MAX_COORDINATE;
use crate::memory::try_collect;
use crate::{Movement, Pose, Waypoint};

/// A table of poses for the bodies of a document: its configurations, in the order in which they
/// first appear.
#[derive(Clone, Debug)]
pub struct PoseTable {
    configurations: Vec<Configuration>,
    is_timed: bool,
    /// Each body's pose in the document.
    resting: Vec<Pose>,
}

#[derive(Clone, Debug)]
struct Configuration {
    name: String,
    /// By body, and for one body in the table's order.
    rows: Vec<PoseRow>,
}

#[derive(Clone, Copy, Debug)]
struct PoseRow {
    body: u32,
    /// 0 if the table has no times.
    time: f64,
    pose: Pose,
}

impl PoseTable {
    /// Reads a table for the bodies of `document`, which gains its notes. A document of one body
    /// that is no scene file gains a copy of it for each body of the table, so make its scene after.
    pub fn read(
        path: impl AsRef<Path>,
        document: &mut Document,
        options: &ReadOptions,
    ) -> Result<PoseTable, FileError> {
        let path = path.as_ref();
        PoseTable::load(path, document, options, || text::load(path))
    }

    /// [`PoseTable::read`] from bytes, or any other stream, as if from a file called `name`.
    pub fn read_from(
        bytes: impl Read,
        name: impl AsRef<Path>,
        document: &mut Document,
        options: &ReadOptions,
    ) -> Result<PoseTable, FileError> {
        PoseTable::load(name.as_ref(), document, options, || text::take_all(bytes, 0))
    }

    fn load(
        path: &Path,
        document: &mut Document,
        options: &ReadOptions,
        load: impl FnOnce() -> Result<Vec<u8>>,
    ) -> Result<PoseTable> {
        let options = ReadOptions { unit: document.unit, ..options.clone() };
        let mut posed = document.clone();
        let table = with_source(path, &options, &mut document.log, |source| {
            let table = read(&text::decode(load()?, source)?, source, &mut posed)?;
            check_vertex_count(posed.vertex_count())?;
            Ok(table)
        })?;
        document.bodies = posed.bodies;
        Ok(table)
    }

    /// The name of each configuration.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.configurations.iter().map(|one| one.name.as_str())
    }

    /// Whether the table has times, so that each configuration is a movement.
    pub fn is_timed(&self) -> bool {
        self.is_timed
    }

    /// Every body's pose in a configuration: the table's first for it, or else the document's.
    pub fn poses(&self, configuration: usize) -> Result<Vec<Pose>, FileError> {
        let mut poses = try_collect(self.resting.iter().copied())?;
        let rows = &self.configuration(configuration)?.rows;
        rows.iter().rev().for_each(|row| poses[row.body as usize] = row.pose);
        Ok(poses)
    }

    /// A copy of `movement`, in which the paths of a timed configuration replace their bodies' own.
    pub fn movement(
        &self,
        configuration: usize,
        movement: &Movement,
    ) -> Result<Movement, FileError> {
        ensure!(self.is_timed, "the table has no times, so it holds no paths");
        let Configuration { name, rows } = self.configuration(configuration)?;
        let mut movement = movement.clone();
        for rows in rows.chunk_by(|a, b| a.body == b.body) {
            let path = try_collect(rows.iter().map(|row| Waypoint::new(row.time, row.pose)))?;
            let place = || format!("configuration {}", quoted(name));
            movement.set_path(rows[0].body, &path).with_context(place)?;
        }
        Ok(movement)
    }

    fn configuration(&self, index: usize) -> Result<&Configuration> {
        let (found, count) = (self.configurations.get(index), self.configurations.len());
        found.with_context(|| format!("there is no configuration {index}: the table has {count}"))
    }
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

fn read(text: &str, source: Source, document: &mut Document) -> Result<PoseTable> {
    ensure!(!text.trim().is_empty(), "the table has no poses: it is empty");
    let header = Header::find(text)?;
    let needed = [Role::Body, Role::X, Role::Y, Role::Angle];
    header.check(&needed, &[Role::Configuration, Role::Time], source)?;
    let is_timed = header.column(Role::Time).is_some();
    let angle_unit = match header.column(Role::Angle).map_or("", |c| &header.columns[c].unit) {
        "" => source.options.angle_unit.unwrap_or(document.angle_unit),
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

    let are_copies = document.bodies.len() == 1 && !document.is_scene;
    if are_copies {
        let copy = |name: &String| Body { name: Some(name.clone()), ..document.bodies[0].clone() };
        document.bodies = bodies.list.iter().map(copy).collect();
    }
    let numbers = resolve(&bodies.list, document)?;
    let mut configurations = Vec::with_capacity(groups.len());
    for (name, mut rows) in names.list.into_iter().zip(groups) {
        rows.iter_mut().for_each(|row| row.body = numbers[row.body as usize]);
        rows.sort_by_key(|row| row.body);
        // A forgotten row would leave a body out of the way, and the answer a false "clear".
        let count = rows.chunk_by(|a, b| a.body == b.body).count();
        if count < numbers.len() && (are_copies || !is_timed) {
            let is_missing = |body: &&u32| rows.binary_search_by_key(*body, |r| r.body).is_err();
            let body = document.label(*numbers.iter().find(is_missing).unwrap_or(&0));
            bail!("configuration {} has no pose for {body}, though others have", quoted(&name));
        }
        configurations.push(Configuration { name, rows });
    }
    let resting = document.bodies.iter().map(|body| body.pose).collect();
    Ok(PoseTable { configurations, is_timed, resting })
}

/// The document's number for each of the table's bodies, which goes by its name or else its number.
fn resolve(names: &[String], document: &Document) -> Result<Vec<u32>> {
    let mut by_name = HashMap::new();
    for (body, number) in document.bodies.iter().zip(0..) {
        let entry = by_name.entry(body.name.as_deref());
        entry.and_modify(|only| *only = None).or_insert(Some(number));
    }
    let mut seen = HashSet::new();
    let count = document.bodies.len() as u32;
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
        ensure!(seen.insert(number), "{} goes by two names in the table", document.label(number));
        Ok(number)
    };
    names.iter().map(number).collect()
}
