//! A column's title, as its words and its unit.

use crate::files::names;
use crate::files::unit::{StatedUnit, radians_in, seconds_in};

/// Words that add nothing to a name, as in `polygon id`.
const FILLER: [&str; 12] = [
    "id",
    "no",
    "nr",
    "num",
    "number",
    "name",
    "pos",
    "position",
    "coord",
    "coords",
    "coordinate",
    "value",
];
/// Units that no length or angle can be had from.
const FOREIGN_UNITS: [&str; 11] =
    ["px", "pix", "pixel", "pixels", "pt", "steps", "counts", "ticks", "encoder", "pct", "percent"];

#[derive(Clone, Debug, Default)]
pub struct Title {
    pub text: String,
    /// In lower case, without the unit.
    pub words: Vec<String>,
    /// In lower case, and empty if none is stated. It need not be understood.
    pub unit: String,
}

impl Title {
    /// From a title such as `x`, `X_FP (in)`, `xFocal [cm]`, `x / mm` or `angle_deg`.
    pub fn new(text: &str) -> Title {
        let plain = names::key(text).replace(['°', 'º', '˚'], " deg");
        let (name, bracket) = without_bracket(&plain);
        let mut words = words(name);
        let stated = bracket.split([' ', ',']).filter(|word| !is_filler(&word.to_lowercase()));
        let mut unit = unit_of(&Vec::from_iter(stated).join(" "));
        // A short word is a unit only at the end, since it may stand for much else.
        let is_stated = |(at, word): &(usize, &String)| {
            is_unit(word) && (at + 1 == words.len() || word.len() > 1 && *word != "in")
        };
        let found = words.iter().enumerate().skip(1).rfind(is_stated).map(|(at, _)| at);
        if let Some(at) = found.filter(|_| unit.is_empty()) {
            unit = words.remove(at);
            words.pop_if(|word| word == "in" && at > 1);
        }
        Title { text: text.into(), words, unit }
    }

    /// Whether this is `name`, but for letter case, punctuation, a unit, and words that add nothing.
    pub fn means(&self, name: &[String], also_filler: &str) -> bool {
        let rest = self.words.strip_prefix(name).filter(|_| !name.is_empty());
        rest.is_some_and(|rest| rest.iter().all(|word| is_filler(word) || word == also_filler))
    }

    /// Whether a user who typed `chosen` meant this column.
    pub fn is_called(&self, chosen: &str) -> bool {
        let chosen = Title::new(chosen);
        !chosen.words.is_empty()
            && chosen.words == self.words
            && (chosen.unit.is_empty() || chosen.unit == self.unit)
    }
}

pub fn is_filler(word: &str) -> bool {
    word.is_empty() || FILLER.contains(&word)
}

pub fn is_unit(word: &str) -> bool {
    let is_time = word != "min" && word != "h" && seconds_in(word).is_some();
    StatedUnit::named(word).is_some()
        || radians_in(word).is_some()
        || is_time
        || FOREIGN_UNITS.contains(&word)
}

/// A unit as a cell or a bracket holds it, in lower case. Empty for the ways of saying "none".
pub fn unit_of(text: &str) -> String {
    let text = text.to_lowercase().replace(['°', 'º', '˚'], "deg");
    let text = text.trim_matches(['(', ')', '[', ']', ' ']);
    let text = text.strip_prefix("in ").unwrap_or(text).trim();
    if ["-", "--", "---", "none", "no unit"].contains(&text) { String::new() } else { text.into() }
}

/// The name, and what follows it in brackets or after a stroke.
fn without_bracket(title: &str) -> (&str, &str) {
    let opening = match title.chars().last() {
        Some(')') => '(',
        Some(']') => '[',
        Some('}') => '{',
        _ => '/',
    };
    let parts = title.split_once(opening).filter(|(name, _)| !name.trim().is_empty());
    parts.map_or((title, ""), |(name, rest)| (name, rest.trim_end_matches([')', ']', '}'])))
}

/// Split at punctuation, and where a capital starts a word, as in `xFocal` and `XFocal`.
pub fn words(text: &str) -> Vec<String> {
    let mut words = Vec::new();
    for part in text.split(|c: char| !c.is_alphanumeric()).filter(|part| !part.is_empty()) {
        let (letters, mut word) = (Vec::from_iter(part.chars()), String::new());
        for (at, letter) in letters.iter().enumerate() {
            let is_lower = |at: usize| letters.get(at).is_some_and(|c| c.is_lowercase());
            if at > 0 && letter.is_uppercase() && (is_lower(at - 1) || is_lower(at + 1)) {
                words.push(std::mem::take(&mut word));
            }
            word.extend(letter.to_lowercase());
        }
        words.push(word);
    }
    words
}
