//! Reading a table of poses: a row for each body in each configuration.

use std::collections::{HashMap, HashSet};

use super::reader::Table;
use super::role::{Holds, Role};
use crate::Pose;
use crate::files::document::{Body, Document};
use crate::files::error::{Context, Result, bail, check_vertex_count, ensure};
use crate::files::message::quoted;
use crate::files::names;
use crate::files::source::Source;
use crate::limits::MAX_COORDINATE;
use crate::memory::TryGrow;

const BODY: usize = 0;
const X: usize = 1;
const Y: usize = 2;
const ANGLE: usize = 3;
const CONFIGURATION: usize = 4;
const TIME: usize = 5;

fn roles() -> [Role<'static>; 6] {
    let bodies =
        ["body", "polygon", "arm", "outline", "shape", "part", "name", "id", "robot", "positioner"];
    [
        Role::new(&bodies, Holds::Text).unless_waived(),
        Role::new(&["x"], Holds::Length),
        Role::new(&["y"], Holds::Length),
        Role::new(&["angle", "theta", "rotation", "rot", "θ"], Holds::Angle).unless_waived(),
        Role::new(&["configuration", "config"], Holds::Text).optional(),
        Role::new(&["time", "t"], Holds::Time).optional(),
    ]
}

pub struct Poses {
    /// In the order in which they first appear.
    pub configurations: Vec<Configuration>,
    pub is_timed: bool,
    /// The bodies that take the place of the document's only one.
    pub copies: Option<Vec<Body>>,
}

#[derive(Clone, Debug)]
pub struct Configuration {
    pub name: String,
    /// By body, and for one body in the table's order.
    pub rows: Vec<PoseRow>,
}

#[derive(Clone, Copy, Debug)]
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
        let key = names::key(name);
        let known = self.last.filter(|_| key.is_empty()).or(self.numbers.get(&*key).copied());
        *self.last.insert(known.unwrap_or_else(|| {
            self.numbers.insert(key.into(), self.list.len());
            self.list.push(name.into());
            self.list.len() - 1
        }))
    }
}

pub fn read(text: &str, source: Source, document: &Document) -> Result<Poses> {
    ensure!(!text.trim().is_empty(), "the table has no poses: it is empty");
    let (roles, earlier) = (roles(), source.log.borrow().converted_from);
    let table = Table::open(text, source, &roles, document.angle_unit)?;
    let is_timed = table.has(TIME);
    ensure!(table.has(BODY) || !is_timed, "a table with times needs a column \"body\"");
    if let Some(unit) = earlier.filter(|_| table.is_bare(X) && !document.is_scene) {
        let own = source.options.unit.unwrap_or_default();
        source.assumed(format_args!(
            "the table states no unit: read as {own}, though the shapes were in {}. Give --file-unit",
            unit.name
        ));
    }

    let (mut names, mut bodies) = (Names::default(), Names::default());
    let mut groups: Vec<Vec<PoseRow>> = Vec::new();
    let mut posed = HashSet::new();
    table.for_each_row(|row| {
        let group = names.number(row.text(CONFIGURATION));
        groups.resize_with(names.list.len(), Vec::new);
        let counted = (!table.has(BODY)).then(|| groups[group].len().to_string());
        let name = counted.as_deref().unwrap_or(row.text(BODY));
        ensure!(is_timed || !name.is_empty(), "the row names no body");
        let body = bodies.number(name) as u32;
        posed.try_reserve(1)?;
        ensure!(
            is_timed || posed.insert((group, body)),
            "body {} has two poses in configuration {}. If another column tells bodies or \
             configurations apart, choose it with --column",
            quoted(name),
            quoted(&names.list[group])
        );
        let mut number = |role| if table.has(role) { row.number(role) } else { Ok(0.0) };
        let (time, x, y, angle) = (number(TIME)?, number(X)?, number(Y)?, number(ANGLE)?);
        let largest = [time, x, y, angle].into_iter().map(f64::abs).fold(0.0, f64::max);
        ensure!(largest <= MAX_COORDINATE, Limit: "{largest:e} is past the limit of {MAX_COORDINATE:e}");
        Ok(groups[group].try_push(PoseRow { body, time, pose: Pose::new(x, y, angle) })?)
    })?;
    ensure!(!groups.is_empty(), "the table has no poses");

    let are_copies = document.bodies.len() == 1 && !document.is_scene;
    let numbers = if are_copies {
        check_vertex_count(document.vertex_count().saturating_mul(bodies.list.len()))?;
        (0..bodies.list.len() as u32).collect()
    } else {
        resolve(&bodies.list, document, source)?
    };
    let mut configurations = Vec::with_capacity(groups.len());
    for (name, mut rows) in names.list.into_iter().zip(groups) {
        rows.iter_mut().for_each(|row| row.body = numbers[row.body as usize]);
        rows.sort_by_key(|row| row.body);
        // A forgotten row would leave a body out of the way, and the answer a false "clear".
        let count = rows.chunk_by(|a, b| a.body == b.body).count();
        if count < numbers.len() && (are_copies || !is_timed) {
            let is_missing = |body: &u32| rows.binary_search_by_key(body, |row| row.body).is_err();
            let missing = numbers.iter().position(is_missing).unwrap_or(0);
            let body = if are_copies {
                quoted(&bodies.list[missing])
            } else {
                document.label(numbers[missing])
            };
            bail!("configuration {} has no pose for {body}, though others have", quoted(&name));
        }
        configurations.push(Configuration { name, rows });
    }
    let copy = |name| Body { name: Some(name), ..document.bodies[0].clone() };
    let copies = are_copies.then(|| bodies.list.into_iter().map(copy).collect());
    Ok(Poses { configurations, is_timed, copies })
}

/// The document's number for each of the table's bodies, which goes by its name or else its number.
fn resolve(names: &[String], document: &Document, source: Source) -> Result<Vec<u32>> {
    let mut by_name = HashMap::new();
    for (body, number) in document.bodies.iter().zip(0..) {
        let entry = by_name.entry(body.name.as_deref().map(names::key));
        entry.and_modify(|only| *only = None).or_insert(Some(number));
    }
    let (mut seen, mut counted) = (HashSet::new(), Vec::new());
    let count = document.bodies.len() as u32;
    let number = |name: &String| {
        let whole =
            name.strip_suffix(".0").filter(|whole| whole.parse::<u32>().is_ok()).unwrap_or(name);
        let named = [name, whole].into_iter().find_map(|name| by_name.get(&Some(names::key(name))));
        let number = match named {
            Some(only) => {
                only.with_context(|| format!("two bodies are called {}", quoted(name)))?
            }
            None => {
                let number = whole.parse().ok().filter(|&number| number < count);
                counted.extend(number);
                number.with_context(|| {
                    format!(
                        "no body is called {}, and the numbers go from 0 to {}",
                        quoted(name),
                        count - 1
                    )
                })?
            }
        };
        ensure!(seen.insert(number), "{} goes by two names in the table", document.label(number));
        Ok(number)
    };
    let numbers = names.iter().map(number).collect::<Result<Vec<u32>>>()?;
    // Counted from 1, each pose would go to the next body, and the first would stay where it is.
    if counted.len() > 1
        && counted.iter().min() == Some(&1)
        && !seen.contains(&0)
        && counted.iter().max() == Some(&(counted.len() as u32))
        && !document.bodies[0].is_fixed
    {
        source.assumed(format_args!(
            "bodies are numbered from 0, but the table starts at 1: {} keeps its pose",
            document.label(0)
        ));
    }
    Ok(numbers)
}
