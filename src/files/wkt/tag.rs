//! The words before a geometry's brackets: `SRID=4326;POLYGON Z`.

use crate::files::text::skip_comments;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Point,
    Line,
    Arcs,
    Compound,
    Polygon,
    /// A collection, and the kind of a member that has no tag.
    Many(Option<&'static Kind>),
}

const KINDS: [(&str, Kind); 16] = [
    ("POINT", Kind::Point),
    ("LINESTRING", Kind::Line),
    ("LINEARRING", Kind::Line),
    ("CIRCULARSTRING", Kind::Arcs),
    ("COMPOUNDCURVE", Kind::Compound),
    ("POLYGON", Kind::Polygon),
    ("CURVEPOLYGON", Kind::Polygon),
    ("TRIANGLE", Kind::Polygon),
    ("MULTIPOINT", Kind::Many(Some(&Kind::Point))),
    ("MULTILINESTRING", Kind::Many(Some(&Kind::Line))),
    ("MULTICURVE", Kind::Many(Some(&Kind::Line))),
    ("MULTIPOLYGON", Kind::Many(Some(&Kind::Polygon))),
    ("MULTISURFACE", Kind::Many(Some(&Kind::Polygon))),
    ("POLYHEDRALSURFACE", Kind::Many(Some(&Kind::Polygon))),
    ("TIN", Kind::Many(Some(&Kind::Polygon))),
    ("GEOMETRYCOLLECTION", Kind::Many(None)),
];

#[derive(Clone, Copy, Debug)]
pub struct Tag {
    pub kind: Kind,
    /// How many numbers make a coordinate, if `Z`, `M` or `ZM` says so.
    pub numbers: Option<usize>,
}

impl Tag {
    /// Takes a tag, and the blanks after it, from the start of `text`.
    pub fn take(text: &mut &str) -> Option<Tag> {
        let mut rest = *text;
        if keyword(&mut rest, "SRID") {
            let code = rest.trim_start().strip_prefix('=')?.trim_start();
            let after = code.trim_start_matches(|c: char| c.is_ascii_digit() || c == '-');
            rest = after.trim_start().strip_prefix(';')?.trim_start();
        }
        let (kind, after) =
            KINDS.iter().find_map(|(name, kind)| Some((*kind, strip_word(rest, name)?)))?;
        rest = after;
        let mut dimensions = [("ZM", 4), ("Z", 3), ("M", 3)].into_iter();
        let numbers = dimensions.find(|(word, _)| keyword(&mut rest, word)).map(|(_, count)| count);
        if rest.starts_with(char::is_alphanumeric) {
            return None;
        }
        *text = skip_comments(rest);
        Some(Tag { kind, numbers })
    }
}

/// Takes `word`, in any case, if it comes next as a whole word.
pub fn keyword(text: &mut &str, word: &str) -> bool {
    let rest = strip_word(skip_comments(text), word);
    rest.filter(|rest| !rest.starts_with(char::is_alphanumeric))
        .inspect(|rest| *text = rest)
        .is_some()
}

fn strip_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(word.len())?;
    start.eq_ignore_ascii_case(word).then_some(rest)
}
