//! Tables of targets.

use std::collections::HashSet;
use std::io::Read;
use std::path::Path;

use super::joints::Roster;
use super::reader::{Row, Table};
use super::role::{Holds, Role};
use super::sheet::{Sheet, unescaped};
use crate::files::document::Document;
use crate::files::error::{Context, FileError, Result, ensure};
use crate::files::message::quoted;
use crate::files::names;
use crate::files::options::ReadOptions;
use crate::files::source::Source;
use crate::files::text;
use crate::files::unit::radians_in;
use crate::limits::check_number;
use crate::{Point, Target};

const NAME: usize = 0;
const X: usize = 1;
const Y: usize = 2;
const WEIGHT: usize = 3;
const FIBRE: usize = 4;
const CLASS: usize = 5;
const ROBOT: usize = 6;

const NOT_THE_SKY: &str =
    "x and y of a target are lengths in the focal plane, not angles on the sky";

impl Document {
    /// Reads a table of targets. The document gains its notes.
    ///
    /// It has the columns `name`, `x` and `y`, which are in the focal plane. It may have `weight` (or
    /// else each has 1), `fibre`, `class`, and `robot` to pin a target to one of the document's.
    pub fn read_targets(
        &mut self,
        path: impl AsRef<Path>,
        options: &ReadOptions,
    ) -> Result<Vec<Target>, FileError> {
        let targets =
            self.read_table(path.as_ref(), options, || text::load(path.as_ref()), parse)?;
        self.heed_unit_options(options);
        Ok(targets)
    }

    /// [`Document::read_targets`] from bytes, or any other stream, as if from a file called `name`.
    pub fn read_targets_from(
        &mut self,
        bytes: impl Read,
        name: impl AsRef<Path>,
        options: &ReadOptions,
    ) -> Result<Vec<Target>, FileError> {
        let targets =
            self.read_table(name.as_ref(), options, || text::take_all(bytes, 0), parse)?;
        self.heed_unit_options(options);
        Ok(targets)
    }

    /// Writes a table that [reads back](Document::read_targets) the same, but that a target with no
    /// name is called by its number. The old file is replaced in one step.
    pub fn write_targets(
        &self,
        path: impl AsRef<Path>,
        targets: &[Target],
    ) -> Result<(), FileError> {
        let mut targets = targets.to_vec();
        for (number, target) in
            targets.iter_mut().enumerate().filter(|(_, one)| one.name.is_empty())
        {
            target.name = number.to_string();
        }
        let texts = |target: &Target| {
            let robot = target.robot.map(|robot| self.robots.robot(robot)).transpose()?;
            let robot = robot.map(|robot| robot.name.clone()).unwrap_or_default();
            Ok([target.fibre.clone(), target.class.clone(), robot])
        };
        let texts = targets.iter().map(texts).collect::<Result<Vec<_>>>()?;
        let used = Vec::from_iter((0..3).filter(|&at| texts.iter().any(|row| !row[at].is_empty())));

        let mut sheet = Sheet::default();
        sheet.name("name");
        ["x", "y"].into_iter().for_each(|axis| sheet.title(axis, self.stated_length_unit()));
        sheet.name("weight");
        used.iter().for_each(|&at| sheet.name(["fibre", "class", "robot"][at]));
        sheet.end_row()?;
        for (target, texts) in targets.iter().zip(&texts) {
            let Point { x, y } = target.position;
            sheet.name(&target.name);
            [x, y, target.weight].into_iter().for_each(|number| sheet.number(number));
            used.iter().for_each(|&at| sheet.name(&texts[at]));
            sheet.end_row()?;
        }
        sheet.write(path.as_ref(), self, |text, source| Ok(parse(text, source, self)? == targets))
    }
}

fn parse(text: &str, source: Source, document: &Document) -> Result<Vec<Target>> {
    let roles = [
        Role::new(&["name", "target", "id"], Holds::Text),
        Role::new(&["x"], Holds::Length),
        Role::new(&["y"], Holds::Length),
        Role::new(&["weight"], Holds::Number).optional(),
        Role::new(&["fibre", "fiber"], Holds::Text).optional(),
        Role::new(&["class"], Holds::Text).optional(),
        Role::new(&["robot"], Holds::Text).optional(),
    ];
    let table = Table::open(text, source, &roles, document.angle_unit);
    let table = if names_the_sky(text) { table.context(NOT_THE_SKY)? } else { table? };
    let header = table.header();
    for column in [X, Y].iter().filter_map(|&role| header.found[role].column()) {
        let title = &header.titles[column];
        let mut units = header.units.get(column).into_iter().chain([&title.unit]);
        let is_angle = units.any(|unit| radians_in(unit).is_some());
        ensure!(!is_angle, "column {} holds angles, but {NOT_THE_SKY}", quoted(&title.text));
    }

    let (mut roster, mut seen, mut targets) =
        (Roster::new(&document.robots), HashSet::new(), Vec::new());
    table.for_each_row(|row| {
        let name = unescaped(row.text(NAME));
        ensure!(!name.is_empty(), "the row names no target");
        let is_new = seen.insert(names::key(&name).into_owned());
        ensure!(is_new, "target {} is given twice", quoted(&name));
        let target = target(row, table.has(WEIGHT), &mut roster, source);
        let target = target.with_context(|| format!("target {}", quoted(&name)))?;
        targets.push(Target { name, ..target });
        Ok(())
    })?;
    Ok(targets)
}

/// Whether the table may give right ascension and declination.
fn names_the_sky(text: &str) -> bool {
    let words = text.lines().take(100).flat_map(|line| line.split(|c: char| !c.is_alphabetic()));
    words.take(10_000).any(|word| word.eq_ignore_ascii_case("dec"))
}

fn target(row: &mut Row, has_weight: bool, roster: &mut Roster, source: Source) -> Result<Target> {
    let position = Point::new(row.number(X)?, row.number(Y)?);
    position.checked("the position")?;
    let weight = if has_weight { row.number(WEIGHT).context("the weight")? } else { 1.0 };
    check_number(weight, "the weight")?;
    ensure!(weight >= 0.0, "the weight {weight} is negative");
    let robot = Some(row.text(ROBOT)).filter(|cell| !cell.is_empty());
    Ok(Target {
        fibre: unescaped(row.text(FIBRE)),
        class: unescaped(row.text(CLASS)),
        robot: robot.map(|cell| roster.find(cell, source)).transpose()?,
        ..Target::new(position, weight)
    })
}
