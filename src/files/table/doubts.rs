//! What a table's other columns, and the size of its angles, suggest about a reading.

use super::assign::listed;
use super::title::Title;
use crate::files::message::quoted;
use crate::files::source::Source;
use crate::files::unit::DOUBTFUL_RADIANS;

/// Columns that would change a body if they were read.
const SIZES: [&str; 9] =
    ["buffer", "diameter", "flip", "margin", "mirror", "mirrored", "radius", "scale", "width"];

/// Names the columns that are not read. To leave out a size, or a second outline, is an assumption.
pub fn note_unread<'a>(titles: impl Iterator<Item = &'a Title>, source: Source) {
    let matters = |title: &&Title| {
        let name = title.words.concat();
        let number = name.strip_prefix(['x', 'y']).and_then(|rest| rest.parse::<u32>().ok());
        SIZES.contains(&name.as_str()) || number.is_some()
    };
    let (weighty, others): (Vec<_>, Vec<_>) =
        titles.filter(|title| !title.text.is_empty()).partition(matters);
    if !others.is_empty() {
        source.skipped(format_args!("columns not read: {}", listed(others.into_iter())));
    }
    if !weighty.is_empty() {
        let titles = listed(weighty.into_iter());
        source.assumed(format_args!("columns not read, so they change no body: {titles}"));
    }
}

/// What the numbers of a column of angles say about their unit.
#[derive(Clone, Copy, Default)]
pub struct Angles {
    largest: f64,
    has_many_decimals: bool,
}

impl Angles {
    pub fn add(&mut self, number: f64) {
        self.largest = self.largest.max(number.abs());
        self.has_many_decimals |= ((number * 1e3).round() - number * 1e3).abs() > 1e-6;
    }

    /// For a column that states no unit, and was multiplied by `scale`.
    pub fn doubt(self, title: &Title, scale: f64, source: Source) {
        let Angles { largest, has_many_decimals } = self;
        let doubt = if scale == 1.0 && largest > DOUBTFUL_RADIANS {
            format!("radians, but {largest} looks like degrees")
        } else if scale * largest > DOUBTFUL_RADIANS {
            format!("degrees, but {largest} is far past a whole turn")
        } else if scale != 1.0 && has_many_decimals && (1.0..6.3).contains(&largest) {
            format!("degrees, but with none past {largest} they look like radians")
        } else {
            return;
        };
        source.assumed(format_args!(
            "column {} states no unit: read as {doubt}. Put the unit in its title, or give --angle-unit",
            quoted(&title.text)
        ));
    }
}
