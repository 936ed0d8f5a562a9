//! Splits a file into records: entities, entries of tables, and variables of the header.

use super::affine::Vector;
use super::code_page::CodePage;
use super::pairs::{Pair, Pairs, check_size, place};
use crate::files::error::{Context, Result, ensure};
use crate::interrupt;
use crate::memory::TryGrow;

/// All from one group code 0 to the next.
#[derive(Default)]
pub struct Record {
    /// In upper case. That of a variable is its name, such as `$INSUNITS`.
    pub kind: String,
    pub at: usize,
    /// The name of a section, a block, a layer or a linetype.
    pub name: String,
    pub layer: String,
    pub linetype: String,
    /// The first value that shapes an entity and is no finite number: its byte, and how it shows.
    pub fault: Option<(usize, String)>,
    numbers: Vec<(i16, f64)>,
}

/// Numbers with their group codes, in the order of the file. A faulty one is NaN.
#[derive(Clone, Copy)]
pub struct Fields<'a>(pub &'a [(i16, f64)]);

impl<'a> Fields<'a> {
    pub fn all(self, code: i16) -> impl DoubleEndedIterator<Item = f64> + 'a {
        self.0.iter().filter(move |field| field.0 == code).map(|field| field.1)
    }

    /// The last number with this code.
    pub fn get(self, code: i16) -> Option<f64> {
        self.all(code).next_back()
    }

    /// The same, or 0.
    pub fn number(self, code: i16) -> f64 {
        self.get(code).unwrap_or_default()
    }

    /// Whether the flags under this code have any of `bits` set.
    pub fn has_flag(self, code: i16, bits: i32) -> bool {
        self.number(code) as i32 & bits != 0
    }

    /// The point whose x has this code.
    pub fn vector(self, code: i16) -> Vector {
        [code, code + 10, code + 20].map(|code| self.number(code))
    }

    /// The fields from each with this code up to the next.
    pub fn runs(self, code: i16) -> impl Iterator<Item = Fields<'a>> {
        let runs = self.0.chunk_by(move |_, next| next.0 != code);
        runs.filter(move |run| run[0].0 == code).map(Fields)
    }

    /// Those before the first with one of these codes.
    pub fn until(self, codes: &[i16]) -> Fields<'a> {
        Fields(self.0.split(|field| codes.contains(&field.0)).next().unwrap_or_default())
    }

    /// Fails unless these codes are there, and each x has its y.
    pub fn need(self, codes: &[i16]) -> Result<()> {
        for &code in codes {
            ensure!(self.get(code).is_some(), "it lacks group code {code}");
        }
        let is_paired = (10..14).all(|x| self.all(x).count() == self.all(x + 10).count());
        ensure!(is_paired, "it has not as many x as y coordinates");
        Ok(())
    }
}

impl Record {
    pub fn fields(&self) -> Fields<'_> {
        Fields(&self.numbers)
    }

    fn is_variable(&self) -> bool {
        self.kind.starts_with('$')
    }

    fn add(&mut self, pair: &Pair, code_page: &mut CodePage) -> Result<()> {
        match pair.code {
            1 | 3 if self.kind == "$ACADVER" || self.kind == "$DWGCODEPAGE" => {
                code_page.learn(&self.kind, &String::from_utf8_lossy(pair.text()));
            }
            2 if self.name.is_empty() => self.name = code_page.decode(pair.text()),
            6 => self.linetype = code_page.decode(pair.text()),
            8 => self.layer = code_page.decode(pair.text()),
            // A hatch's style is the last that matters of it. Its pattern follows.
            _ if self.kind == "HATCH" && self.numbers.last().is_some_and(|last| last.0 == 75) => {}
            code @ (10..=99 | 210 | 220 | 230) => {
                let number = pair.number();
                if number.is_none() && self.fault.is_none() && self.is_shaped_by(code) {
                    self.fault = Some((pair.at, pair.shown()));
                }
                self.numbers.try_push((code, number.unwrap_or(f64::NAN)))?;
            }
            _ => {}
        }
        Ok(())
    }

    /// Heights, colours and a spline's tolerances do not show from above.
    fn is_shaped_by(&self, code: i16) -> bool {
        match (self.kind.as_str(), code) {
            ("SPLINE", 42..=44) => false,
            _ => matches!(code, 10..=29 | 40..=45 | 50 | 51 | 70..=73 | 92 | 94 | 210..),
        }
    }
}

/// Calls `visit` with each record up to `EOF`.
pub fn for_each(
    file: &[u8],
    code_page: &mut CodePage,
    mut visit: impl FnMut(Record) -> Result<()>,
) -> Result<()> {
    check_size(file)?;
    let mut finish = |record: Option<Record>| {
        let Some(record) = record else { return Ok(()) };
        let at = record.at;
        visit(record).with_context(|| place(file, at))
    };
    let (mut pairs, mut current, mut in_group) = (Pairs::new(file), None::<Record>, false);
    while let Some(pair) = pairs.next()? {
        interrupt::poll()?;
        let in_header = |record: &Record| record.kind == "SECTION" || record.is_variable();
        if pair.code == 0 || (pair.code == 9 && current.as_ref().is_some_and(in_header)) {
            let kind = String::from_utf8_lossy(pair.text()).trim().to_ascii_uppercase();
            if kind.trim_end_matches(['\0', '\x1A']) == "EOF" {
                let second = (0..2).filter_map(|_| pairs.next().ok()?).any(|next| next.code == 0);
                ensure!(!second, "{}: a second drawing follows the first", place(file, pair.at));
                break;
            }
            finish(current.replace(Record { kind, at: pair.at, ..Record::default() }))?;
            in_group = false;
        } else if pair.code == 102 {
            // An application's own data, which reuses the codes of coordinates.
            in_group = pair.text().starts_with(b"{");
        } else if let Some(record) = current.as_mut().filter(|_| !in_group) {
            record.add(&pair, code_page)?;
        }
    }
    finish(current)
}
