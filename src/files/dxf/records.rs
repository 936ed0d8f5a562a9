//! Splits a file into records, and has the `dxf` crate read those that hold geometry.
//!
//! The crate never sees the file itself. It would pass over unknown entities without a word, take a
//! blank line for the end, lose the points of a spline that have no z, and recurse on nested groups.

use std::fmt::Write;

use dxf::entities::{Entity, EntityType};

use super::pairs::{BINARY_SIGNATURE, Pair, Pairs, place};
use crate::files::error::{Context, Result, check_vertex_count, ensure};
use crate::files::message::quoted;
use crate::limits::MAX_VERTICES;

/// The entities that the crate reads for us, and the group codes that each must have.
const READABLE: [(&str, &[usize]); 13] = [
    ("LINE", &[10, 11]),
    ("ARC", &[10, 40]),
    ("CIRCLE", &[10, 40]),
    ("ELLIPSE", &[10, 11, 40]),
    ("LWPOLYLINE", &[]),
    ("POLYLINE", &[]),
    ("VERTEX", &[10]),
    ("SPLINE", &[]),
    ("INSERT", &[]),
    ("POINT", &[10]),
    ("SOLID", &[10, 11, 12]),
    ("TRACE", &[10, 11, 12]),
    ("3DFACE", &[10, 11, 12]),
];
/// Records go to the crate in batches, since each call costs as much as many entities.
const BATCH: usize = 256;
/// The group codes below this are counted, and the last value of each is kept.
const KEPT_CODES: usize = 72;

/// All from one group code 0 to the next.
pub struct Record {
    /// In upper case.
    pub kind: String,
    pub at: usize,
    /// Group code 2: the name of a section, a block or a layer.
    pub name: String,
    pub layer: String,
    /// In the header, the value of `$INSUNITS`.
    pub unit_code: Option<usize>,
    pub entity: Option<Entity>,
    counts: [u32; KEPT_CODES],
    values: [f64; KEPT_CODES],
    /// The checked numbers of a readable entity, as DXF.
    clean: String,
}

impl Record {
    fn new(start: &Pair) -> Record {
        let kind = start.value.to_ascii_uppercase();
        let is_readable = READABLE.iter().any(|(name, _)| *name == kind);
        Record {
            clean: if is_readable { format!("0\n{kind}\n") } else { String::new() },
            kind,
            at: start.at,
            name: String::new(),
            layer: "0".into(),
            unit_code: None,
            entity: None,
            counts: [0; KEPT_CODES],
            values: [0.0; KEPT_CODES],
        }
    }

    pub fn has(&self, code: usize) -> bool {
        self.counts[code] > 0
    }

    /// The last number with this group code, or 0.
    pub fn number(&self, code: usize) -> f64 {
        self.values[code]
    }

    fn add(&mut self, pair: &Pair) -> Result<()> {
        let code = pair.code;
        match code {
            2 if self.name.is_empty() => self.name = unescaped(&pair.value),
            8 => self.layer = unescaped(&pair.value),
            10..=71 | 210 | 220 | 230 => {
                let number = pair.value.parse().or_else(|_| pair.value.replace(',', ".").parse());
                let number = number.ok().filter(|number: &f64| number.is_finite());
                let is_used = !self.clean.is_empty() || self.kind == "BLOCK";
                ensure!(
                    number.is_some() || !is_used,
                    "{} is not a finite number",
                    quoted(&pair.value)
                );
                let number = number.unwrap_or_default();
                if let Some(count) = self.counts.get_mut(code as usize) {
                    *count += 1;
                    self.values[code as usize] = number;
                }
                // Each record is handed over alone, so none may announce followers (code 66).
                if !self.clean.is_empty() && !(60..70).contains(&code) {
                    self.complete_spline_point(code);
                    writeln!(self.clean, "{code}\n{number:?}")
                        .map_err(crate::FileError::invalid)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Gives a spline's last point its z, if `code` starts another or the record ends.
    fn complete_spline_point(&mut self, code: i32) {
        for x in [10, 11] {
            let started = self.counts[x] - u32::from(code == x as i32);
            if self.kind == "SPLINE"
                && [0, x as i32].contains(&code)
                && self.counts[x + 20] < started
            {
                self.clean += if x == 10 { "30\n0\n" } else { "31\n0\n" };
                self.counts[x + 20] += 1;
            }
        }
    }

    fn finish(&mut self) -> Result<()> {
        let Some((kind, needed)) = READABLE.iter().find(|(name, _)| *name == self.kind) else {
            return Ok(());
        };
        for &code in *needed {
            ensure!(self.has(code), "a {kind} lacks group code {code}");
        }
        let paired = (10..14).all(|x| self.counts[x] == self.counts[x + 10]);
        ensure!(paired, "a {kind} has not as many x as y coordinates");
        self.complete_spline_point(0);
        Ok(())
    }
}

/// Old files spell other letters as `\U+00E9`.
fn unescaped(name: &str) -> String {
    let mut parts = name.split("\\U+");
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let letter =
            part.get(..4).and_then(|hex| char::from_u32(u32::from_str_radix(hex, 16).ok()?));
        text.extend(letter);
        text += &part[if letter.is_some() { 4 } else { 0 }..];
    }
    text
}

/// Calls `visit` with each record up to `EOF`.
pub fn for_each(file: &[u8], mut visit: impl FnMut(Record) -> Result<()>) -> Result<()> {
    check_size(file)?;
    let mut pairs = Pairs::new(file);
    let mut batch: Vec<Record> = Vec::new();
    let (mut in_group, mut in_unit, mut at_end) = (false, false, false);
    while let Some(pair) = pairs.next()? {
        if pair.code == 0 {
            if batch.len() == BATCH {
                hand_over(&mut batch, file, &mut visit)?;
            }
            batch.push(Record::new(&pair));
            (in_group, at_end) = (false, pair.value.eq_ignore_ascii_case("EOF"));
        }
        let Some(record) = batch.last_mut() else { continue };
        match pair.code {
            _ if at_end => {
                let second = (0..2).filter_map(|_| pairs.next().ok()?).any(|next| next.code == 0);
                ensure!(!second, "{}: a second drawing follows the first", place(file, pair.at));
                break;
            }
            9 => in_unit = pair.value.eq_ignore_ascii_case("$INSUNITS"),
            70 if std::mem::take(&mut in_unit) => record.unit_code = pair.value.parse().ok(),
            // An application's own data, which reuses the codes of coordinates.
            102 => in_group = pair.value.starts_with('{'),
            _ if in_group => {}
            _ => record.add(&pair).with_context(|| place(file, pair.at))?,
        }
    }
    hand_over(&mut batch, file, &mut visit)
}

/// Counts the x coordinates before any is stored. Faults are left to the reading.
fn check_size(file: &[u8]) -> Result<()> {
    if file.len() < 4 * MAX_VERTICES {
        return Ok(());
    }
    let count = if file.starts_with(BINARY_SIGNATURE) {
        let mut pairs = Pairs::new(file);
        std::iter::from_fn(|| pairs.next().ok()?).filter(|pair| pair.code == 10).count()
    } else {
        let mut lines = file.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
        let codes = std::iter::from_fn(|| {
            lines.find(|line| !line.is_empty()).inspect(|_| _ = lines.next())
        });
        codes.filter(|code| code == b"10").count()
    };
    check_vertex_count(count)
}

fn hand_over(
    batch: &mut Vec<Record>,
    file: &[u8],
    visit: &mut impl FnMut(Record) -> Result<()>,
) -> Result<()> {
    for record in batch.iter_mut() {
        record.finish().with_context(|| place(file, record.at))?;
    }
    let mut entities = parse(batch).map(Vec::into_iter);
    for mut record in batch.drain(..) {
        let at = record.at;
        if !record.clean.is_empty() {
            let alone = || parse(std::slice::from_ref(&record))?.pop();
            let entity = entities.as_mut().map_or_else(alone, Iterator::next);
            let fault = || format!("{}: a {} is damaged", place(file, at), record.kind);
            record.entity = Some(entity.with_context(fault)?);
        }
        visit(record).with_context(|| place(file, at))?;
    }
    Ok(())
}

/// One entity for each readable record, or nothing.
fn parse(records: &[Record]) -> Option<Vec<Entity>> {
    let readable = records.iter().filter(|record| !record.clean.is_empty());
    let mut text = String::from("0\nSECTION\n2\nENTITIES\n");
    for record in readable.clone() {
        text.extend([&record.clean, "0\nSEQEND\n"]);
    }
    text += "0\nENDSEC\n0\nEOF\n";
    let drawing = dxf::Drawing::load(&mut text.as_bytes()).ok()?;
    let entities = drawing.entities().filter(|e| !matches!(e.specific, EntityType::Seqend(_)));
    Some(entities.cloned().collect::<Vec<_>>()).filter(|all| all.len() == readable.count())
}
