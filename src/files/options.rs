//! How to read a file, where the file itself does not say.

use encoding_rs::Encoding;

use super::error::{Context, Result, ensure};
use super::message::quoted;
use super::unit::{AngleUnit, Unit};
use crate::limits::MAX_COORDINATE;

/// How to read a file, where the file itself does not say. Start from the default, and set fields.
///
/// A scene file hands these on to the files that it names, but for those that it sets itself.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// How far a polygon may stand outside the curve that it replaces. By default, 1e-5 of the
    /// shape's size.
    pub max_error: Option<f64>,
    /// The unit of length to work in, unless a scene file has its own. By default, millimetres.
    pub unit: Option<Unit>,
    /// The unit of length of a file that states none.
    pub file_unit: Option<Unit>,
    /// The unit of a table's angles, if it states none. By default, the scene file's, or radians.
    pub angle_unit: Option<AngleUnit>,
    /// The code page of text that is not Unicode, such as `shift_jis` or `windows-1251`.
    pub encoding: Option<String>,
    /// Makes an assumption an error, where it would have been a note. So is a check of the
    /// document's scene that has no pair of bodies to test.
    pub strict: bool,
    /// Tables: which column holds what, as a role and a title, such as `("x", "xWok")`.
    pub columns: Vec<(String, String)>,
    /// Tables: reads only the rows that have this value under this title. Several values for one
    /// title are alternatives.
    pub rows: Vec<(String, String)>,
    /// Tables: another will be read for the same document, so a title of `columns` or `rows` that
    /// this file lacks is not yet an error.
    pub more_tables: bool,
    /// DXF: reads only these layers.
    pub layers: Vec<String>,
    /// DXF: leaves out entities of these types.
    pub skip: Vec<String>,
    /// DXF: keeps outlines that do not close as open lines, which have no inside.
    pub open: bool,
    /// DXF: joins ends that are at most this far apart. By default, 1e-5 of the drawing's size.
    pub snap: Option<f64>,
    /// DXF: makes all that the lines enclose solid.
    pub silhouette: bool,
    /// DXF: reads each layer by itself, so that no loop is a hole in one of another layer.
    pub by_layer: bool,
}

impl ReadOptions {
    pub(super) fn check(&self) -> Result<()> {
        for (name, value) in [("max_error", self.max_error), ("snap", self.snap)] {
            let is_sound = value.is_none_or(|value| value > 0.0 && value <= MAX_COORDINATE);
            ensure!(
                is_sound,
                "\"{name}\" is not positive, or is past the limit of {MAX_COORDINATE:e}"
            );
        }
        ensure!(self.file_unit != Some(Unit::File), "\"file\" is no unit for a file to be in");
        self.code_page().map(drop)
    }

    /// The titles that `columns` and `rows` name.
    pub(super) fn titles(&self) -> impl Iterator<Item = &String> {
        self.columns.iter().map(|choice| &choice.1).chain(self.rows.iter().map(|choice| &choice.0))
    }

    pub(super) fn code_page(&self) -> Result<Option<&'static Encoding>> {
        let Some(name) = &self.encoding else { return Ok(None) };
        code_page_named(name).map(Some).with_context(|| {
            format!("{} is not an encoding, such as shift_jis, gbk or windows-1251", quoted(name))
        })
    }
}

pub(super) fn code_page_named(name: &str) -> Option<&'static Encoding> {
    let label = name.trim().to_ascii_lowercase();
    // Windows and DXF name code pages by their numbers.
    let number = label.trim_start_matches(|c: char| !c.is_ascii_digit());
    let by_number = match number {
        "932" => "shift_jis".into(),
        "936" => "gbk".into(),
        "949" => "euc-kr".into(),
        "950" => "big5".into(),
        _ => format!("windows-{number}"),
    };
    let labels = [label.replace('_', "-"), label.replace(['_', '-'], ""), label, by_number];

    labels.iter().find_map(|one| Encoding::for_label_no_replacement(one.as_bytes()))
}
