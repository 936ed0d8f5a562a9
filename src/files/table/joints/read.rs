//! From a table to a configuration, or to routes.

use std::io::Read;
use std::path::Path;

use super::columns::{Columns, FIRST_JOINT, ROBOT};
use super::roster::Roster;
use crate::JointKind;
use crate::files::document::Document;
use crate::files::error::{Context, FileError, Result, bail, ensure};
use crate::files::message::quoted;
use crate::files::options::ReadOptions;
use crate::files::source::Source;
use crate::files::table::reader::{Row, Table};
use crate::files::text;
use crate::files::unit::AngleUnit;

/// So many of the robots that have no row are named.
const MISSING_NAMED: usize = 5;

impl Document {
    /// Reads a table of joints as a configuration of the [robots](Document::robots). The document
    /// gains its notes.
    ///
    /// It has a column `robot`, one named after each joint, and a row for every robot. Values are in
    /// the unit of their title, or else the document's. One outside its limits is refused.
    pub fn read_joints(
        &mut self,
        path: impl AsRef<Path>,
        options: &ReadOptions,
    ) -> Result<Vec<f64>, FileError> {
        self.load_joints(path.as_ref(), options, || text::load(path.as_ref()))
    }

    /// [`Document::read_joints`] from bytes, or any other stream, as if from a file called `name`.
    pub fn read_joints_from(
        &mut self,
        bytes: impl Read,
        name: impl AsRef<Path>,
        options: &ReadOptions,
    ) -> Result<Vec<f64>, FileError> {
        self.load_joints(name.as_ref(), options, || text::take_all(bytes, 0))
    }

    /// Reads a table of joints that has a column `time` as a route for each robot, for
    /// [`Movement::set_routes`](crate::Movement::set_routes). One past a limit or a speed is refused.
    pub fn read_routes(
        &mut self,
        path: impl AsRef<Path>,
        options: &ReadOptions,
    ) -> Result<Vec<Vec<f64>>, FileError> {
        self.load_routes(path.as_ref(), options, || text::load(path.as_ref()))
    }

    /// [`Document::read_routes`] from bytes, or any other stream, as if from a file called `name`.
    pub fn read_routes_from(
        &mut self,
        bytes: impl Read,
        name: impl AsRef<Path>,
        options: &ReadOptions,
    ) -> Result<Vec<Vec<f64>>, FileError> {
        self.load_routes(name.as_ref(), options, || text::take_all(bytes, 0))
    }

    fn load_joints(
        &mut self,
        path: &Path,
        options: &ReadOptions,
        load: impl FnOnce() -> Result<Vec<u8>>,
    ) -> Result<Vec<f64>> {
        let read = |text: &str, source: Source, own: &Document| parse(text, source, own, false);
        let Rows { values, numbers } = self.read_table(path, options, load, read)?;
        let configuration = values.concat();
        for (body, (&value, number)) in self.robots.bodies().zip(configuration.iter().zip(numbers))
        {
            self.remember_value(body, value, number);
        }
        self.heed_unit_options(options);
        Ok(configuration)
    }

    fn load_routes(
        &mut self,
        path: &Path,
        options: &ReadOptions,
        load: impl FnOnce() -> Result<Vec<u8>>,
    ) -> Result<Vec<Vec<f64>>> {
        let read = |text: &str, source: Source, own: &Document| parse(text, source, own, true);
        let rows = self.read_table(path, options, load, read)?;
        self.heed_unit_options(options);
        Ok(rows.values)
    }
}

pub(super) struct Rows {
    /// For each robot: its rows, one after another.
    pub values: Vec<Vec<f64>>,
    /// For each joint: what the table has in its last row.
    numbers: Vec<f64>,
}

pub(super) fn parse(text: &str, source: Source, document: &Document, timed: bool) -> Result<Rows> {
    let robots = &document.robots;
    let columns = Columns::new(robots)?;
    let roles = columns.roles();
    let table = Table::open(text, source, &roles, document.angle_unit)?;
    match (timed, table.has(columns.time())) {
        (true, false) => bail!(
            "the table has no column \"time\", so it holds no routes. If it has another title, give \
             it with --column time=TITLE"
        ),
        (false, true) => bail!("the table has times, so it holds routes, not one configuration"),
        _ => {}
    }
    let is_shared = columns.list.iter().any(|column| column.has_turns && column.has_slides);
    let given = source.file_unit().filter(|_| is_shared);
    let mut reading = Reading {
        document,
        table: &table,
        columns: &columns,
        shared_scale: given.map_or(1.0, |unit| source.scale("a sliding joint", unit)),
        doubt: Doubt::default(),
        rows: Rows {
            values: vec![Vec::new(); robots.len()],
            numbers: vec![0.0; robots.bodies().len()],
        },
    };
    let (mut roster, mut last) = (Roster::new(robots), None);
    table.for_each_row(|row| {
        let robot = match row.text(ROBOT) {
            // As in merged cells.
            "" => last.filter(|_| timed).context("the row names no robot")?,
            cell => *last.insert(roster.find(cell, source)?),
        };
        let name = || format!("robot {}", quoted(&robots[robot as usize].name));
        reading.add(row, robot, timed).with_context(name)
    })?;
    reading.doubt.note(source);
    check_complete(document, &reading.rows.values)?;
    if timed {
        robots.iter().zip(&reading.rows.values).try_for_each(|(one, all)| one.check_route(all))?;
    }
    Ok(reading.rows)
}

/// A forgotten row would leave a robot parked, and the answer a false "clear".
fn check_complete(document: &Document, values: &[Vec<f64>]) -> Result<()> {
    let mut missing = document.robots.iter().zip(values).filter(|(_, own)| own.is_empty());
    let named = missing.by_ref().take(MISSING_NAMED).map(|(robot, _)| quoted(&robot.name));
    match (Vec::from_iter(named).join(", "), missing.count()) {
        (names, _) if names.is_empty() => Ok(()),
        (names, 0) => bail!("every robot needs a row, but one is missing for {names}"),
        (names, more) => {
            bail!("every robot needs a row, but one is missing for {names} and {more} more")
        }
    }
}

struct Reading<'a> {
    document: &'a Document,
    table: &'a Table<'a>,
    columns: &'a Columns<'a>,
    /// For a joint that slides, in a column whose unit is for those that turn.
    shared_scale: f64,
    doubt: Doubt,
    rows: Rows,
}

impl Reading<'_> {
    fn add(&mut self, row: &mut Row, robot: u32, timed: bool) -> Result<()> {
        let robots = &self.document.robots;
        let (own, joints) = (robots.values_of(robot)?, &robots[robot as usize].joints);
        if timed {
            self.rows.values[robot as usize].push(row.number(self.columns.time())?);
        } else {
            ensure!(self.rows.values[robot as usize].is_empty(), "it has a row already");
        }
        for (slot, joint) in own.clone().zip(joints) {
            let value = self.value(row, slot);
            let value = value.with_context(|| format!("joint {}", quoted(&joint.name)))?;
            self.rows.values[robot as usize].push(value);
        }
        for (place, column) in self.columns.list.iter().enumerate() {
            let cell = row.text(FIRST_JOINT + place);
            let is_blank = ["", "nan", "--"].iter().any(|none| cell.eq_ignore_ascii_case(none));
            ensure!(
                is_blank || self.columns.places[own.clone()].contains(&place),
                "it has no joint called {}, so leave that cell empty",
                quoted(column.name)
            );
        }
        Ok(())
    }

    /// The value of one joint of a configuration.
    fn value(&mut self, row: &mut Row, slot: usize) -> Result<f64> {
        let Reading { document, table, columns, .. } = *self;
        let (body, place) = (document.robots.bodies().start + slot as u32, columns.places[slot]);
        let (joint, role) = (document.joint(body).context("no such joint")?, FIRST_JOINT + place);
        let turns = joint.kind == JointKind::Turn;
        let is_guest = !turns && columns.list[place].has_turns;
        let scale = if is_guest { self.shared_scale } else { table.scale(role) };
        let number = row.as_written(role)?;
        self.rows.numbers[slot] = number;
        if turns && table.is_bare(role) && document.angle_unit == AngleUnit::Deg {
            self.doubt.see(number, joint.limits);
        }
        if scale != if turns { document.angle_unit.radians(1.0) } else { 1.0 } {
            joint.check_value(number * scale, "the value")?;
            return Ok(number * scale);
        }
        let [low, high] = document.limits_in_file_unit(body);
        let unit = if scale == 1.0 { "" } else { " degrees" };
        ensure!(
            (low..=high).contains(&number),
            "the value {number} is outside the limits, {low} to {high}{unit}"
        );
        Ok(document.value_from_file_unit(body, number))
    }
}

/// Whether angles that are read as degrees could all be radians. The other way, limits tell.
#[derive(Default)]
struct Doubt {
    largest: f64,
    has_many_decimals: bool,
    is_dispelled: bool,
}

impl Doubt {
    fn see(&mut self, number: f64, [low, high]: [f64; 2]) {
        self.largest = self.largest.max(number.abs());
        self.has_many_decimals |= ((number * 1e3).round() - number * 1e3).abs() > 1e-6;
        // Radians that were rounded for printing may be just past a limit.
        self.is_dispelled |= !(low - 1e-3..=high + 1e-3).contains(&number);
    }

    fn note(&self, source: Source) {
        if self.has_many_decimals && !self.is_dispelled {
            source.assumed(format_args!(
                "the angles state no unit: read as degrees, but with none past {} they look like \
                 radians. Put the unit in the titles, or give --angle-unit",
                self.largest
            ));
        }
    }
}
