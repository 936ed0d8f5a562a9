//! One pass over JSON before it is parsed. It enforces the limits while that is still cheap,
//! blanks out comments and trailing commas, and tells a scene file from GeoJSON. Every byte keeps
//! its place, so that the parser's lines and columns are the file's.

use super::error::{Context, FileError, Result, bail, check_vertex_count};
use super::text::{comment_length, line_number, place};
use crate::interrupt::poll_at;
use crate::limits::MAX_DEPTH;

pub enum Json {
    Scene(String),
    Geo(String),
}

const GEO_KEYS: [&str; 6] =
    ["type", "features", "geometry", "geometries", "coordinates", "properties"];
const GEO_TYPES: [&str; 9] = [
    "FeatureCollection",
    "Feature",
    "Point",
    "LineString",
    "Polygon",
    "MultiPoint",
    "MultiLineString",
    "MultiPolygon",
    "GeometryCollection",
];

#[derive(Default)]
struct Scan {
    depth: usize,
    /// Whether a key of the top object has told the kind of file yet, and if so "a scene".
    is_scene: Option<bool>,
    /// The last key, if it is one of GeoJSON's.
    key: &'static str,
    vertices: usize,
    /// Where the first word that JSON lacks is, and whether it stands for a number.
    first_word: Option<(usize, bool)>,
    /// Where the last token starts.
    last: usize,
}

pub fn prepare(text: String) -> Result<Json> {
    let mut bytes = text.into_bytes();
    let mut scan = Scan::default();
    let mut at = 0;
    while let Some(&byte) = bytes.get(at) {
        poll_at(at)?;
        let mut length = 1;
        match byte {
            b' ' | b'\t' | b'\n' => {}
            // The separator of a GeoJSON text sequence (RFC 8142).
            0x1E => bytes[at] = b' ',
            b'#' | b'/' => {
                let Some(comment) = comment_length(&bytes[at..]) else { break };
                length = comment;
                bytes[at..at + length].iter_mut().filter(|b| **b != b'\n').for_each(|b| *b = b' ');
            }
            _ => {
                let token = scan.token(&mut bytes, at);
                length = token.with_context(|| format!("line {}", line_number(&bytes, at)))?;
                scan.last = at;
            }
        }
        at += length;
    }
    let text = String::from_utf8(bytes).map_err(FileError::invalid)?;
    let is_scene = scan.is_scene.unwrap_or(text.trim_start().starts_with('{'));
    if let Some((at, is_number)) = scan.first_word.filter(|_| is_scene) {
        let cause = if is_number {
            "a number is NaN or infinite"
        } else {
            "expected a value of JSON, such as true, false or null"
        };
        return Err(FileError::invalid(cause).at(place(&text, at)));
    }
    Ok(if is_scene { Json::Scene(text) } else { Json::Geo(text) })
}

impl Scan {
    /// Takes in the token at `at`, and returns its length.
    fn token(&mut self, bytes: &mut [u8], at: usize) -> Result<usize> {
        match bytes[at] {
            b'"' => return Ok(self.string(&mut bytes[at..])),
            b'[' | b'{' => {
                self.depth += 1;
                if self.depth > MAX_DEPTH {
                    bail!(Limit: "nesting past the limit of {MAX_DEPTH} deep");
                }
            }
            b']' | b'}' => {
                self.depth = self.depth.saturating_sub(1);
                if bytes[self.last] == b',' {
                    bytes[self.last] = b' ';
                }
            }
            first if first.is_ascii_alphabetic() && !bytes[self.last].is_ascii_digit() => {
                return Ok(self.word(bytes, at));
            }
            _ if self.key == "coordinates" && bytes[self.last] == b'[' => {
                self.vertices += 1;
                check_vertex_count(self.vertices)?;
            }
            _ => {}
        }
        Ok(1)
    }

    /// Scripts write `NaN` and the like where JSON has no value. An empty object takes its place, so
    /// that it is a fault only where it is used.
    fn word(&mut self, bytes: &mut [u8], at: usize) -> usize {
        let length = bytes[at..].iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
        let word = &bytes[at..at + length];
        let is =
            |names: &[&str]| names.iter().any(|name| word.eq_ignore_ascii_case(name.as_bytes()));
        let is_number = is(&["nan", "inf", "infinity"]);
        if is_number || is(&["na", "none", "undefined"]) || matches!(word, b"True" | b"False") {
            if self.key != "coordinates" {
                self.first_word.get_or_insert((at, is_number));
            }
            let start = if matches!(bytes[self.last], b'-' | b'+') { self.last } else { at };
            bytes[start..at + length].iter_mut().filter(|b| **b != b'\n').for_each(|b| *b = b' ');
            bytes[at..at + 2].copy_from_slice(b"{}");
        }
        length
    }

    /// Gives GeoJSON's own words their proper case. Returns the length with both quotes.
    fn string(&mut self, bytes: &mut [u8]) -> usize {
        let mut end = 1;
        while end < bytes.len() && bytes[end] != b'"' {
            // A tab or a Windows path in a property is no reason to refuse the geometry.
            let is_escape = |next: &[u8]| match next {
                [b'u', digits @ ..] => {
                    digits.get(..4).is_some_and(|four| four.iter().all(u8::is_ascii_hexdigit))
                }
                other => other.first().is_some_and(|byte| b"\"\\/bfnrt".contains(byte)),
            };
            match bytes[end] {
                b'\t' if self.is_scene == Some(false) => bytes[end] = b' ',
                b'\\' if self.is_scene == Some(false) && !is_escape(&bytes[end + 1..]) => {
                    bytes[end] = b'/'
                }
                b'\\' => end += 1,
                _ => {}
            }
            end += 1;
        }
        if end >= bytes.len() {
            return bytes.len();
        }
        let is_key = bytes[end + 1..].trim_ascii_start().starts_with(b":");
        let word = &mut bytes[1..end];
        let find = |names: &[&'static str]| {
            names.iter().copied().find(|name| name.as_bytes().eq_ignore_ascii_case(word))
        };
        let proper = if is_key {
            self.key = find(&GEO_KEYS).unwrap_or_default();
            if self.depth == 1 && self.is_scene.is_none() {
                let geo = (!self.key.is_empty()).then_some(false);
                self.is_scene =
                    find(&["shapes", "bodies", "models", "robots"]).map(|_| true).or(geo);
            }
            Some(self.key).filter(|key| !key.is_empty())
        } else {
            find(&GEO_TYPES).filter(|_| self.key == "type")
        };
        // In a scene, these words may be the names of shapes.
        if let Some(proper) = proper.filter(|_| self.is_scene != Some(true)) {
            word.copy_from_slice(proper.as_bytes());
        }
        end + 1
    }
}

/// Parses a slice of a file. The parser's own place is dropped, as it counts from the slice.
pub fn parse<'a, T: serde::Deserialize<'a>>(json: &'a str) -> Result<T> {
    serde_json::from_str(json).map_err(|error| without_place(&error))
}

/// An error of the parser in a whole file.
pub fn fault(error: serde_json::Error) -> FileError {
    without_place(&error).at(format_args!("line {}, column {}", error.line(), error.column()))
}

pub fn without_place(error: &serde_json::Error) -> FileError {
    let message = error.to_string();
    FileError::invalid(message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause))
}
