//! Telling the formats apart. The content decides, and the name only where it cannot.

use std::path::Path;

use super::text::skip_comments;
use super::{table, wkt};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Empty,
    Dxf,
    Json,
    Table,
    Wkt,
}

impl Format {
    pub fn of(text: &str, path: &Path) -> Format {
        let start = skip_comments(text);
        let mut lines = start.lines().map(str::trim).filter(|line| !line.is_empty());
        let is_dxf = match (lines.next(), lines.next()) {
            (Some("999"), _) => true,
            (Some("0"), Some(name)) => name.eq_ignore_ascii_case("SECTION"),
            _ => false,
        };
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if start.is_empty() {
            Format::Empty
        } else if is_dxf {
            Format::Dxf
        } else if start.starts_with("[[")
            || start.trim_start_matches(['[', '\x1E', ' ', '\t', '\n']).starts_with('{')
        {
            Format::Json
        } else if table::has_header(text) {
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
