//! Units that a comment or a title states in words. They are never acted on, so they are noted.

use super::message::quoted;
use super::note::NoteKind;
use super::source::Source;
use super::unit::{StatedUnit, radians_in};

/// The sizes of the units in which a file's numbers were read, where it stated none.
#[derive(Clone, Copy, Default)]
pub struct Unstated {
    pub length: Option<StatedUnit>,
    /// In radians.
    pub angle: Option<f64>,
}

/// Notes a line that states a unit, as an assumption if the numbers were read in another.
/// Returns whether it did.
pub fn note_units(line: &str, read_as: Unstated, source: Source) -> bool {
    let Some(differs) = unit_differs(line, read_as) else { return false };
    let (kind, advice) = match differs {
        true => (NoteKind::Assumed, ". Give it with --file-unit or --angle-unit"),
        false => (NoteKind::Skipped, ""),
    };
    let line = quoted(line.trim());
    source.note(kind, format_args!("a unit in a comment or a title is not read: {line}{advice}"));
    true
}

/// If the line states a unit: whether the numbers were read in another.
pub fn unit_differs(line: &str, read_as: Unstated) -> Option<bool> {
    let lower = line.to_lowercase().replace('°', " deg ");
    let (mut states, mut differs, mut before) = (false, false, "");
    let mut end = 0;
    for piece in lower.split_inclusive(|c: char| !c.is_alphabetic()) {
        let (start, word) = (end, piece.trim_end_matches(|c: char| !c.is_alphabetic()));
        end += piece.len();
        if word.is_empty() {
            continue;
        }
        // These are other words too, unless something marks them as units.
        let is_doubtful = ["in", "m", "mil", "foot", "mas", "rev", "turn", "turns"].contains(&word);
        let (left, right) = (&lower[..start], lower[start + word.len()..].trim_start());
        let is_last = !right.starts_with(char::is_alphanumeric);
        let is_marked = is_last
            && (left.trim_end().ends_with(['(', '[', ':', '=', '_', '/'])
                || ["in", "unit", "units", "are", "x", "y"].contains(&before));
        if !is_doubtful || is_marked {
            let (length, angle) = (StatedUnit::named(word), radians_in(word));
            states |= length.is_some() || angle.is_some();
            differs |= length.zip(read_as.length).is_some_and(|(stated, read)| stated != read);
            differs |= angle.zip(read_as.angle).is_some_and(|(stated, read)| stated != read);
        }
        before = word;
    }
    states.then_some(differs)
}
