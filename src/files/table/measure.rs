//! The unit of each column, and what to multiply its numbers by.

use super::assign::Found;
use super::header::Header;
use super::role::{Holds, Role};
use crate::files::error::{Result, bail, ensure};
use crate::files::message::quoted;
use crate::files::remarks::Unstated;
use crate::files::source::Source;
use crate::files::unit::{AngleUnit, StatedUnit, Unit, radians_in, seconds_in};

pub struct Measures {
    /// For each role.
    pub scales: Vec<f64>,
    /// For each role: whether neither the table nor the options give its unit.
    pub are_bare: Vec<bool>,
    pub unstated: Unstated,
}

/// One column that is read.
struct Column<'a> {
    title: String,
    unit: &'a str,
    role: &'a Role<'a>,
    is_chosen: bool,
}

pub fn measure(
    header: &Header,
    roles: &[Role],
    angle_unit: AngleUnit,
    source: Source,
) -> Result<Measures> {
    let mut columns = Vec::new();
    for (found, role) in header.found.iter().zip(roles) {
        columns.push(found.column().map(|column| Column::new(header, column, role)).transpose()?);
    }
    let stated = |holds| columns.iter().flatten().filter(move |column| column.role.holds == holds);
    let lengths =
        Vec::from_iter(stated(Holds::Length).filter_map(|column| StatedUnit::named(column.unit)));
    ensure!(
        source.options.unit != Some(Unit::File) || lengths.windows(2).all(|two| two[0] == two[1]),
        "the columns are in different units, so they must be converted: choose a --unit"
    );
    let mut measures =
        Measures { scales: Vec::new(), are_bare: Vec::new(), unstated: Unstated::default() };
    for column in &columns {
        let (scale, is_bare) = match column {
            None => (1.0, false),
            Some(column) => match column.role.holds {
                Holds::Length | Holds::Geometry => {
                    column.length(lengths.first().copied(), &mut measures.unstated, source)?
                }
                Holds::Angle => column.angle(angle_unit, &mut measures.unstated, source)?,
                Holds::Time => (column.time(source)?, false),
                Holds::Text | Holds::Number => (1.0, false),
            },
        };
        measures.scales.push(scale);
        measures.are_bare.push(is_bare);
    }
    Ok(measures)
}

impl<'a> Column<'a> {
    fn new(header: &'a Header, column: usize, role: &'a Role<'a>) -> Result<Column<'a>> {
        let title = &header.titles[column];
        let apart = header.units.get(column).map_or("", String::as_str);
        // The end of a role's own name is no unit, as for a joint called `arm_m`.
        let own = if title.text == role.name() { "" } else { title.unit.as_str() };
        let sizes = |unit| (StatedUnit::named(unit), radians_in(unit), seconds_in(unit));
        let name =
            if title.text.is_empty() { (column + 1).to_string() } else { quoted(&title.text) };
        ensure!(
            own.is_empty()
                || apart.is_empty()
                || role.holds == Holds::Text
                || sizes(own) == sizes(apart),
            "column {name} is ambiguous: its unit is also given as {}",
            quoted(apart)
        );
        let mut unit = if apart.is_empty() { own } else { apart };
        if role.is_rate {
            let ends = ["/s", "/ s", "/sec", " s-1", " s^-1"];
            unit = ends.iter().find_map(|end| unit.strip_suffix(end)).unwrap_or(unit).trim();
        }
        let is_chosen = header.found.contains(&Found::Chosen(column));
        Ok(Column { title: format!("column {name}"), unit, role, is_chosen })
    }

    /// `sibling` is the unit of another column of lengths.
    fn length(
        &self,
        sibling: Option<StatedUnit>,
        unstated: &mut Unstated,
        source: Source,
    ) -> Result<(f64, bool)> {
        let title = &self.title;
        if let Some(stated) = StatedUnit::named(self.unit) {
            if let Some(given) = source.file_unit().filter(|&given| given != stated) {
                source.skipped(format_args!(
                    "{title} states its unit, so it is not in {}",
                    given.name
                ));
            }
            return Ok((source.scale(title, stated), false));
        } else if !self.unit.is_empty() {
            // Maps are drawn in degrees.
            self.pass_over_unit(
                "length",
                self.unit.parse::<AngleUnit>().is_ok(),
                source.file_unit().is_some(),
                source,
            )?;
        }
        let sibling = sibling.filter(|_| self.unit.is_empty() && source.file_unit().is_none());
        let working = source.options.unit.unwrap_or_default().stated();
        let taken = source.file_unit().or(sibling);
        if let Some(sibling) = sibling.filter(|&sibling| Some(sibling) != working) {
            source.assumed(format_args!(
                "{title} states no unit: read in {}, as the others are",
                sibling.name
            ));
        }
        unstated.length = taken.or(working);
        Ok((taken.map_or(1.0, |unit| source.scale(title, unit)), taken.is_none()))
    }

    fn angle(
        &self,
        scene: AngleUnit,
        unstated: &mut Unstated,
        source: Source,
    ) -> Result<(f64, bool)> {
        let given = source.options.angle_unit;
        if let Some(radians) = radians_in(self.unit) {
            return Ok((radians, false));
        } else if !self.unit.is_empty() {
            self.pass_over_unit("angle", false, given.is_some(), source)?;
        }
        Ok((*unstated.angle.insert(given.unwrap_or(scene).radians(1.0)), given.is_none()))
    }

    fn time(&self, source: Source) -> Result<f64> {
        let seconds = seconds_in(self.unit);
        if seconds.is_some_and(|seconds| seconds != 1.0) {
            source.converted(format_args!(
                "{} is in {}: converted to seconds",
                self.title, self.unit
            ));
        } else if seconds.is_none() && !self.unit.is_empty() {
            self.pass_over_unit("time", false, false, source)?;
        }
        Ok(seconds.unwrap_or(1.0))
    }

    /// A unit that is not understood is refused, unless the options speak for the column.
    fn pass_over_unit(
        &self,
        kind: &str,
        is_usual: bool,
        is_replaced: bool,
        source: Source,
    ) -> Result<()> {
        let fault = format!(
            "{}: {} is not a unit of {kind} that is understood",
            self.title,
            quoted(self.unit)
        );
        if self.is_chosen && is_replaced {
            source.skipped(format_args!("{fault}, so the options give it"));
        } else if is_usual {
            source.assumed(format_args!("{fault}, so its numbers are taken as they stand"));
        } else {
            let option = match kind {
                "length" => "--file-unit",
                "angle" => "--angle-unit",
                _ if self.is_chosen => {
                    source.assumed(format_args!("{fault}: read as seconds"));
                    return Ok(());
                }
                _ => bail!("{fault}. Correct it, or choose the column with --column"),
            };
            bail!(
                "{fault}. Correct it, or choose the column with --column {}=TITLE and give {option}",
                self.role.name()
            );
        }
        Ok(())
    }
}
