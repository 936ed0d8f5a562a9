//! Files that people bring by mistake, and what to do instead.

use super::error::{Result, bail};
use super::wkb;

/// How each starts.
const BINARY: [(&[u8], &str); 11] = [
    (
        b"SIMPLE  =",
        "this is a FITS file: save its table as ECSV, as astropy.table.Table.read(name).write(\"table.ecsv\") does",
    ),
    (
        b"\xD0\xCF\x11\xE0",
        "this is an Office file or a CAD program's own: save it as CSV, or export it as DXF",
    ),
    (
        b"PK\x03\x04",
        "this is a zip archive, or a spreadsheet such as xlsx: unpack it, or save it as CSV",
    ),
    (b"\x1F\x8B", "this is a gzip archive: unpack it"),
    (b"AC10", "this is a DWG drawing: save it as DXF"),
    (b"%PDF", "this is a PDF document: export the drawing as DXF"),
    (b"\x00\x00\x27\x0A", "this is a shapefile: convert it to GeoJSON"),
    (b"SQLite format 3\0", "this is a database or a GeoPackage: export it as CSV or GeoJSON"),
    (b"PAR1\x15", "this is a Parquet table: save it as CSV"),
    (b"\x89HDF", "this is an HDF5 file: save its table as CSV or ECSV"),
    (b"\x93NUMPY", "this is a NumPy array: save it with numpy.savetxt"),
];

/// Refuses a binary file of a known kind.
pub fn check_bytes(bytes: &[u8]) -> Result<()> {
    if let Some((_, advice)) = BINARY.iter().find(|(start, _)| bytes.starts_with(start)) {
        bail!("{advice}");
    } else if bytes.first().is_some_and(|&byte| byte < 2) && wkb::is_binary(bytes) {
        bail!("{}", wkb::BINARY_ADVICE);
    }
    Ok(())
}

/// Refuses text of a known kind, which could otherwise pass for a title and rows of numbers.
pub fn check_text(text: &str) -> Result<()> {
    let start = text.trim_start();
    let head = &start.as_bytes()[..start.len().min(4096)];
    let has = |word: &str| {
        head.windows(word.len()).any(|part| part.eq_ignore_ascii_case(word.as_bytes()))
    };
    let first = start.lines().next().unwrap_or_default().trim_end();
    let is_markup = start.starts_with('<');
    let advice = if is_markup && has("<svg") {
        "this is an SVG picture: export its paths as DXF, as Inkscape does, and check the unit"
    } else if is_markup && has("<votable") {
        "this is a VOTable: save it as ECSV, as astropy.table.Table.read(name).write(\"table.ecsv\") does"
    } else if is_markup && (has("<?xml") || has("<html")) {
        "this is XML or HTML: save it as CSV, or convert it to GeoJSON"
    } else if start.starts_with("ISO-10303-21") {
        "this is a STEP model: export a view of it from above as DXF, and read that with --silhouette"
    } else if start.starts_with("solid") && has("facet normal") {
        "this is an STL mesh: export a view of it from above as DXF, and read that with --silhouette"
    } else if first.len() >= 18
        && first.bytes().skip(2).all(|byte| byte.is_ascii_hexdigit())
        && wkb::is_binary(head)
    {
        wkb::BINARY_ADVICE
    } else {
        return Ok(());
    };
    bail!("{advice}")
}
