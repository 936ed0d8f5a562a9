//! The lines above a table's rows. None is dropped in silence, and no header passes for a title.

use super::cells::{self, without_comment_mark};
use super::header::{Form, Header, Line, splittings};
use super::title::{Title, is_unit};
use crate::files::error::Result;
use crate::files::message::quoted;
use crate::files::remarks::{Unstated, note_units, unit_differs};
use crate::files::source::Source;

/// Words that are the titles of coordinates, as any word of one or two letters may be.
const COORDINATES: [&str; 16] = [
    "alpha",
    "alt",
    "angle",
    "azimuth",
    "beta",
    "col",
    "dec",
    "eta",
    "lat",
    "latitude",
    "lon",
    "longitude",
    "phi",
    "radius",
    "rho",
    "theta",
];

/// Notes the titles, and the units that comments state.
pub fn account_for(
    lines: &[Line],
    header: &Header,
    unstated: Unstated,
    source: Source,
) -> Result<()> {
    let above = Vec::from_iter(lines.iter().take_while(|line| line.start < header.start));
    let mut is_first = true;
    for line in &above {
        let is_bare = header.form == Form::Bare;
        let is_last = above.last().is_some_and(|last| last.start == line.start);
        let text = without_comment_mark(line.text);
        let mut readings = splittings(text)
            .map(|(titles, ..)| titles)
            .filter(|titles| titles.len() == header.titles.len());
        let titles = readings
            .next()
            .map(|titles| Vec::from_iter(titles.iter().map(|title| Title::new(title))));
        match titles {
            Some(titles)
                if titles
                    .iter()
                    .map(|own| &own.text)
                    .eq(header.titles.iter().map(|own| &own.text)) =>
            {
                continue;
            }
            Some(titles) if is_bare && !has_roles_by_number(header) => {
                if titles.iter().all(is_coordinate) && (is_last || !line.is_comment()) {
                    return Err(line.fault(format!(
                        "{} looks like titles, which are not understood. Say which column holds what with --column",
                        quoted(text)
                    )));
                } else if is_last && unit_differs(text, unstated).is_none() {
                    source.assumed(format_args!(
                        "{} is taken as a title, and the columns as x and y",
                        quoted(text)
                    ));
                    is_first = false;
                }
            }
            _ => {}
        }
        let is_noted = note_units(line.text, unstated, source);
        if !is_noted && !line.is_comment() && std::mem::take(&mut is_first) {
            source.skipped(format_args!("skipped as a title: {}", quoted(line.text)));
        }
    }
    // pandas gives columns that have no names the titles 0 and 1.
    if let [first, second, ..] = lines[above.len()..]
        && header.form == Form::Bare
        && cells::of(first.text, header.delimiter) == ["0", "1"]
        && cells::of(second.text, header.delimiter).iter().all(|cell| cell.contains('.'))
    {
        source.assumed(format_args!(
            "line {} is read as a vertex, but may be the titles 0 and 1",
            first.number
        ));
    }
    Ok(())
}

fn has_roles_by_number(header: &Header) -> bool {
    header.titles.iter().all(|title| title.text.is_empty())
}

fn is_coordinate(title: &Title) -> bool {
    let is_usual = |word: &String| {
        word.chars().count() <= 2 && word.starts_with(char::is_alphabetic)
            || COORDINATES.contains(&word.as_str())
    };
    title.words.iter().any(is_usual) && !is_unit(&title.text.to_lowercase())
        || !title.unit.is_empty() && !title.words.is_empty()
}
