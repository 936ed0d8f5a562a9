//! Recognising well-known binary, which is not read.

pub(crate) const BINARY_ADVICE: &str =
    "this is WKB: convert it to WKT, as shapely.from_wkb(data).wkt or ST_AsText does";

/// Whether these bytes start a geometry, as they are or in hexadecimal.
pub fn is_binary(bytes: &[u8]) -> bool {
    let digits = bytes.strip_prefix(b"\\x").or(bytes.strip_prefix(b"0x")).unwrap_or(bytes);
    let byte = |two: &[u8]| u8::from_str_radix(str::from_utf8(two).ok()?, 16).ok();
    let decoded: Option<Vec<u8>> = digits.chunks_exact(2).take(9).map(byte).collect();
    starts_geometry(bytes) || decoded.is_some_and(|bytes| starts_geometry(&bytes))
}

/// A byte for the order of bytes, a type, and at least a count.
fn starts_geometry(bytes: &[u8]) -> bool {
    let code = match *bytes {
        [0, a, b, c, d, _, _, _, _, ..] => u32::from_be_bytes([a, b, c, d]),
        [1, a, b, c, d, _, _, _, _, ..] => u32::from_le_bytes([a, b, c, d]),
        _ => return false,
    };
    // PostGIS keeps flags in the high bits, and ISO adds thousands for Z and M.
    let code = code & 0x1FFF_FFFF;
    code < 4000 && (1..=17).contains(&(code % 1000))
}
