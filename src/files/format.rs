//! Telling the formats apart. The content decides, and the name only where it cannot.

use super::error::{Result, bail, ensure};
use super::figure::scaled;
use super::source::{Part, Source};
use super::text::{self, skip_comments};
use super::{dxf, geojson, holes, json, table, wkt};
use crate::RingKind;

pub enum Contents {
    Parts(Vec<Part>),
    /// The text of a scene file.
    Scene(String),
}

/// Hands a file to the reader of its format.
pub fn contents(bytes: Vec<u8>, source: Source) -> Result<Contents> {
    if bytes.starts_with(dxf::BINARY_SIGNATURE) || is_legacy_drawing(&bytes, source) {
        return Ok(Contents::Parts(dxf::read(&bytes, source)?));
    }
    let text = text::decode(bytes, source)?;
    let format = Format::of(&text, source);
    if format != Format::Dxf && format != Format::Json {
        refuse_layers(source)?;
    }
    let mut parts = match format {
        Format::Empty => bail!("the file has no bodies: it is empty"),
        Format::Dxf => return Ok(Contents::Parts(dxf::read(text.as_bytes(), source)?)),
        Format::Wkt => in_file_unit(wkt::read(&text, source)?, source)?,
        Format::Table => table::vertices::read(&text, source)?,
        Format::Json => match json::prepare(text)? {
            json::Json::Scene(text) => return Ok(Contents::Scene(text)),
            json::Json::Geo(text) => {
                refuse_layers(source)?;
                in_file_unit(geojson::read(&text, source)?, source)?
            }
        },
    };
    holes::mend(parts.iter_mut().map(|part| &mut part.outline), source)?;
    let is_hollow = |part: &Part| {
        part.outline.rings().any(|ring| matches!(ring.kind, RingKind::Hole | RingKind::Polyline))
    };
    if source.options.silhouette && parts.iter().any(is_hollow) {
        source.assumed("only a drawing has a silhouette, so holes and lines are read as they are");
    }
    Ok(Contents::Parts(parts))
}

/// For the formats that state no unit.
fn in_file_unit(mut parts: Vec<Part>, source: Source) -> Result<Vec<Part>> {
    let scale = source.file_unit().map_or(1.0, |unit| source.scale("the file", unit));
    for part in &mut parts {
        part.outline = scaled(std::mem::take(&mut part.outline), scale)?;
    }
    Ok(parts)
}

/// A drawing names its own code page, so it is not decoded here.
fn is_legacy_drawing(bytes: &[u8], source: Source) -> bool {
    let start = &bytes[..bytes.len().min(4096)];
    let text = String::from_utf8_lossy(start).replace('\r', "\n").replace('\u{FEFF}', "");
    !start.contains(&0)
        && str::from_utf8(bytes).is_err()
        && Format::of(&text, source) == Format::Dxf
}

fn refuse_layers(source: Source) -> Result<()> {
    ensure!(source.options.layers.is_empty(), "a layer was chosen, but only DXF has layers");
    Ok(())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Format {
    Empty,
    Dxf,
    Json,
    Table,
    Wkt,
}

impl Format {
    fn of(text: &str, source: Source) -> Format {
        let start = skip_comments(text);
        let mut lines = start.lines().map(str::trim).filter(|line| !line.is_empty());
        let is_dxf = match (lines.next(), lines.next()) {
            (Some("999"), _) => true,
            (Some("0"), Some(name)) => name.eq_ignore_ascii_case("SECTION"),
            _ => false,
        };
        let extension =
            source.path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if start.is_empty() {
            Format::Empty
        } else if is_dxf {
            Format::Dxf
        } else if start.starts_with("[[")
            || start.trim_start_matches(['[', '\x1E', ' ', '\t', '\n']).starts_with('{')
        {
            Format::Json
        } else if table::vertices::has_header(text, source.options) {
            Format::Table
        } else if wkt::first_geometry(text).is_some() {
            Format::Wkt
        } else {
            match extension.as_str() {
                "dxf" => Format::Dxf,
                "json" | "geojson" => Format::Json,
                "wkt" => Format::Wkt,
                _ => Format::Table,
            }
        }
    }
}
