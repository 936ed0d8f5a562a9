//! Finding a table's header and delimiter, and what each column holds.

use super::line::{DELIMITERS, Line, MAX_HEADER_BYTES, numeric_row, split};
use super::number;
use crate::files::error::{Context, Result, bail, ensure};
use crate::files::message::quoted;
use crate::files::source::Source;
use crate::files::unit::StatedUnit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    X,
    Y,
    Body,
    Ring,
    Bulge,
    Wkt,
    Configuration,
    Time,
    Angle,
    /// Known to change nothing.
    Unused,
}

/// Where several columns could have one role, the name that comes first here wins.
const NAMES: [(Role, &[&str]); 10] = [
    (Role::X, &["x"]),
    (Role::Y, &["y"]),
    (Role::Body, &["polygon", "body", "arm", "outline", "shape", "part", "name", "id"]),
    (Role::Ring, &["ring"]),
    (Role::Bulge, &["bulge"]),
    (Role::Wkt, &["wkt", "geometry", "geom"]),
    (Role::Configuration, &["configuration", "config"]),
    (Role::Time, &["time", "t"]),
    (Role::Angle, &["angle", "theta", "rotation"]),
    (Role::Unused, &["z", "vertex", "index", ""]),
];

pub struct Column {
    pub title: String,
    /// The role, and how far down its list of names this one is.
    role: Option<(Role, usize)>,
    /// In lower case, and empty if none is stated.
    pub unit: String,
}

pub struct Header {
    pub columns: Vec<Column>,
    pub delimiter: u8,
    /// The byte at which the rows start.
    pub end: usize,
    /// False for a table of bare numbers.
    pub is_written: bool,
}

impl Column {
    pub fn could_name_bodies(&self) -> bool {
        matches!(self.role, Some((Role::Body, _)))
    }

    /// From a title such as `x`, `X [mm]`, `angle_deg` or `polygon id`.
    fn new(title: &str) -> Column {
        let lower = title.to_lowercase().replace('°', " deg");
        let mut words = lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        let name = words.next().unwrap_or_default();
        let filler = ["id", "no", "number", "name", "pos", "position", "coord", "coordinate"];
        let rest: Vec<&str> = words.filter(|word| !filler.contains(word)).collect();
        let unit = match rest[..] {
            [] => Some(""),
            [unit] | ["in", unit] => Some(unit).filter(|unit| is_unit(unit)),
            _ => None,
        };
        let rank = |names: &[&str]| names.iter().position(|known| *known == name);
        let role = NAMES.iter().find_map(|(role, names)| Some((*role, rank(names)?)));
        Column { title: title.into(), role: unit.and(role), unit: unit.unwrap_or_default().into() }
    }
}

fn is_unit(word: &str) -> bool {
    let others = ["deg", "degree", "degrees", "rad", "radian", "radians", "s", "sec", "seconds"];
    others.contains(&word) || StatedUnit::named(word).is_some()
}

impl Header {
    /// Looks below any title. A header in a comment counts if numbers follow it, as NumPy writes.
    pub fn find(text: &str) -> Result<Header> {
        let lines = Line::first_of(text);
        let written = lines.iter().enumerate().filter(|(_, line)| !line.is_comment());
        let mut headers =
            written.filter_map(|(i, line)| Some((i, Header::parse(line.text, line.end)?)));
        let (above, header) = match headers.next() {
            Some((index, header)) => (index, header.with_units_row(text)),
            None => Header::above_numbers(text, &lines)?,
        };
        for line in lines[..above].iter().filter(|line| !line.is_comment()) {
            let cells = split(line.text, header.delimiter);
            let numbers = cells.iter().filter(|cell| number::value(cell).is_some()).count();
            ensure!(
                cells.len() != header.columns.len() || numbers <= usize::from(header.is_written),
                "line {}: {} is ambiguous: it may be a title or a row. Correct it, or start it with \"# \"",
                line.number,
                quoted(line.text)
            );
        }
        Ok(header)
    }

    /// For a table with no header of its own: the index of its first row, and its columns.
    fn above_numbers(text: &str, lines: &[Line]) -> Result<(usize, Header)> {
        let rows = lines.iter().enumerate().filter(|(_, line)| !line.is_comment());
        let mut rows = rows.filter_map(|(index, line)| Some((index, numeric_row(line.text)?)));
        let Some((index, (delimiter, cells))) = rows.next() else {
            bail!(
                "line 1: {} does not start WKT, GeoJSON, DXF, a scene or a table with columns x and y",
                quoted(text.trim_start().lines().next().unwrap_or_default())
            )
        };
        let end = lines[index].start;
        let comments = lines[..index]
            .iter()
            .rev()
            .map(|l| l.text.trim_start_matches(['#', '%', '/', '-', ' ']));
        let mut commented = comments.filter_map(|titles| Header::parse(titles, end));
        if let Some(header) = commented.find(|header| header.columns.len() == cells.len()) {
            return Ok((index, Header { delimiter, ..header }));
        }
        ensure!(
            cells.len() == 2,
            "line {}: with no header above them, {} columns are ambiguous. Name them, such as \
             polygon,x,y",
            lines[index].number,
            cells.len()
        );
        let columns = ["x", "y"].map(Column::new).into();
        Ok((index, Header { columns, delimiter, end, is_written: false }))
    }

    fn parse(line: &str, end: usize) -> Option<Header> {
        DELIMITERS.into_iter().find_map(|delimiter| {
            let mut titles: Vec<String> = Vec::new();
            for cell in split(line, delimiter) {
                match titles.last_mut() {
                    Some(title) if delimiter == b' ' && cell.starts_with(['(', '[']) => {
                        *title = format!("{title} {cell}");
                    }
                    _ => titles.push(cell),
                }
            }
            let columns = titles.iter().map(|title| Column::new(title)).collect();
            let header = Header { columns, delimiter, end, is_written: true };
            let has = |role| header.column(role).is_some();
            // Words with spaces between them are more often a title than a header.
            let known = header.columns.iter().filter(|column| column.role.is_some()).count();
            let is_prose =
                delimiter == b' ' && 3 * known <= 2 * titles.len() - usize::from(known > 0);
            let has_wkt = has(Role::Wkt) && titles.len() > 1 && delimiter != b' ';
            (has(Role::X) && has(Role::Y) && !is_prose || has_wkt).then_some(header)
        })
    }

    /// Takes in a second line of header that holds the units.
    fn with_units_row(mut self, text: &str) -> Header {
        let line = text[self.end..].split_inclusive('\n').next().unwrap_or_default();
        if line.len() > MAX_HEADER_BYTES {
            return self;
        }
        let cells = split(&line.to_lowercase().replace('°', "deg"), self.delimiter);
        let units: Vec<&str> = cells.iter().map(|c| c.trim_matches(['(', ')', '[', ']'])).collect();
        let is_unit = |role| {
            let cell = self.column(role).and_then(|column| units.get(column));
            cell.is_some_and(|cell| *cell == "-" || StatedUnit::named(cell).is_some())
        };
        if is_unit(Role::X) && is_unit(Role::Y) {
            let pairs = self.columns.iter_mut().zip(units);
            for (column, unit) in pairs.filter(|(_, unit)| !["", "-"].contains(unit)) {
                column.unit = unit.into();
            }
            self.end += line.len();
        }
        self
    }

    pub fn column(&self, role: Role) -> Option<usize> {
        let ranked = self.columns.iter().enumerate().filter_map(|(index, column)| {
            column.role.filter(|found| found.0 == role).map(|(_, rank)| (rank, index))
        });
        ranked.min().map(|(_, index)| index)
    }

    /// Checks that the `needed` columns are there, and that none of those `used` is there twice.
    /// Returns the columns that will not be read.
    pub fn check(&self, needed: &[Role], used: &[Role], source: Source) -> Result<Vec<usize>> {
        for role in needed {
            let name = format!("{role:?}").to_lowercase();
            self.column(*role).with_context(|| format!("the table has no column \"{name}\""))?;
        }
        let chosen: Vec<usize> =
            needed.iter().chain(used).filter_map(|&r| self.column(r)).collect();
        let mut others = Vec::new();
        for (index, column) in self.columns.iter().enumerate().filter(|c| !chosen.contains(&c.0)) {
            ensure!(
                chosen.iter().all(|&other| self.columns[other].role != column.role),
                "the table is ambiguous: it has two columns {}",
                quoted(&column.title)
            );
            if !matches!(column.role, Some((Role::Unused, _))) {
                others.push(index);
            }
        }
        if !others.is_empty() {
            let titles: Vec<_> = others.iter().map(|&c| quoted(&self.columns[c].title)).collect();
            source.skipped(format_args!("columns not read: {}", titles.join(", ")));
        }
        Ok(others)
    }

    /// What to multiply the numbers of each column by.
    pub fn scales(&self, source: Source) -> Vec<f64> {
        let scale = |column: &Column| match (column.role, StatedUnit::named(&column.unit)) {
            (Some((Role::X | Role::Y, _)), Some(unit)) => {
                source.scale(&format!("column {}", quoted(&column.title)), unit)
            }
            _ => 1.0,
        };
        self.columns.iter().map(scale).collect()
    }

    /// Whether a row has the look of this table's data.
    pub fn fits(&self, cells: &[&str]) -> bool {
        cells.len() == self.columns.len() && cells.iter().any(|cell| number::value(cell).is_some())
    }

    pub fn is_repeated_by(&self, cells: &[&str]) -> bool {
        cells.len() == self.columns.len()
            && cells.iter().zip(&self.columns).all(|(cell, c)| cell.eq_ignore_ascii_case(&c.title))
    }
}
