//! From a configuration, or routes, to a table.

use std::path::Path;

use super::columns::Columns;
use super::read::parse;
use crate::files::document::Document;
use crate::files::error::{FileError, Result, ensure};
use crate::files::table::sheet::Sheet;
use crate::files::unit::AngleUnit;

impl Document {
    /// Writes a configuration as a table that [reads back](Document::read_joints) to the same bits.
    /// `targets` is empty, or has a name, which may be empty, for each robot.
    ///
    /// Values are in the file's units. If some angle is no number of degrees, all are in radians,
    /// and their titles say so. The old file is replaced in one step.
    pub fn write_joints(
        &self,
        path: impl AsRef<Path>,
        configuration: &[f64],
        targets: &[&str],
    ) -> Result<(), FileError> {
        let robots = &self.robots;
        robots.check_configuration(configuration)?;
        let (given, count) = (targets.len(), robots.len());
        ensure!(given == 0 || given == count, "there are {count} robots, but {given} targets");
        let values = (0..count as u32).map(|robot| Ok(&configuration[robots.values_of(robot)?]));
        let values = values.collect::<Result<Vec<_>>>()?;
        Writing { document: self, values: &values, is_timed: false, targets }.write(path.as_ref())
    }

    /// As [`Document::write_joints`], for a route of at least one waypoint for each robot.
    pub fn write_routes(
        &self,
        path: impl AsRef<Path>,
        routes: &[impl AsRef<[f64]>],
    ) -> Result<(), FileError> {
        let values = &Vec::from_iter(routes.iter().map(AsRef::as_ref));
        let (given, count) = (routes.len(), self.robots.len());
        ensure!(given == count, "there are {count} robots, but {given} routes");
        for (robot, route) in self.robots.iter().zip(values) {
            ensure!(!route.is_empty(), "the route of robot {} has no waypoint", robot.name);
            robot.check_route(route)?;
        }
        Writing { document: self, values, is_timed: true, targets: &[] }.write(path.as_ref())
    }
}

struct Writing<'a> {
    document: &'a Document,
    /// For each robot: its rows, one after another.
    values: &'a [&'a [f64]],
    is_timed: bool,
    targets: &'a [&'a str],
}

impl Writing<'_> {
    fn write(&self, path: &Path) -> Result<()> {
        let document = self.document;
        let columns = Columns::new(&document.robots)?;
        ensure!(
            self.targets.is_empty() || !columns.has("target"),
            "a joint is called \"target\", so the targets cannot have a column"
        );
        let (mut sheet, is_exact) = self.sheet(&columns, document.angle_unit)?;
        if !is_exact {
            sheet = self.sheet(&columns, AngleUnit::Rad)?.0;
        }
        sheet.write(path, document, |text, source| {
            let back = parse(text, source, document, self.is_timed)?.values;
            Ok(back.iter().map(Vec::as_slice).eq(self.values.iter().copied()))
        })
    }

    /// With whether every value is exact in `unit`.
    fn sheet(&self, columns: &Columns, unit: AngleUnit) -> Result<(Sheet, bool)> {
        let Writing { document, values, is_timed, targets } = *self;
        let (robots, mut sheet, mut is_exact) =
            (&document.robots, self.header(columns, unit)?, true);
        let times = usize::from(is_timed);
        for (number, (robot, values)) in robots.iter().zip(values).enumerate() {
            let own = robots.values_of(number as u32)?;
            for row in values.chunks(times + own.len()) {
                sheet.name(&robot.name);
                row[..times].iter().for_each(|&time| sheet.number(time));
                for place in 0..columns.list.len() {
                    let Some(slot) = own.clone().find(|&slot| columns.places[slot] == place) else {
                        sheet.name("");
                        continue;
                    };
                    let mut value = row[times + slot - own.start];
                    if unit == document.angle_unit {
                        let body = robots.bodies().start + slot as u32;
                        let number = document.value_in_file_unit(body, value);
                        is_exact &= document.value_from_file_unit(body, number) == value;
                        value = number;
                    }
                    sheet.number(value);
                }
                targets.get(number).into_iter().for_each(|target| sheet.name(target));
                sheet.end_row()?;
            }
        }
        Ok((sheet, is_exact))
    }

    fn header(&self, columns: &Columns, unit: AngleUnit) -> Result<Sheet> {
        let (document, mut sheet) = (self.document, Sheet::default());
        let angle = (document.states_units || unit != document.angle_unit).then_some(unit);
        let length = document.stated_length_unit();
        sheet.name("robot");
        if self.is_timed {
            sheet.name("time");
        }
        for column in &columns.list {
            let unit = match column.has_turns {
                true => angle.map(|unit| unit.to_string()),
                false => length.map(|unit| unit.to_string()),
            };
            sheet.title(column.name, unit);
        }
        if !self.targets.is_empty() {
            sheet.name("target");
        }
        sheet.end_row()?;
        Ok(sheet)
    }
}
