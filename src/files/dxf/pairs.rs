//! The pairs of a group code and a value that make up a text or a binary DXF file.

use crate::files::error::{Context, Result, check_vertex_count};
use crate::files::message::quoted;
use crate::limits::MAX_VERTICES;

pub const BINARY_SIGNATURE: &[u8] = b"AutoCAD Binary DXF\r\n\x1A\0";
const CUT_SHORT: &str = "the file is cut short";

#[derive(Clone, Copy)]
enum Value<'a> {
    /// In the drawing's code page. In a text file, numbers are so too.
    Text(&'a [u8]),
    Number(f64),
}

pub struct Pair<'a> {
    pub code: i16,
    value: Value<'a>,
    /// The byte at which the pair starts.
    pub at: usize,
}

impl<'a> Pair<'a> {
    pub fn text(&self) -> &'a [u8] {
        if let Value::Text(text) = self.value { text } else { &[] }
    }

    /// The value, if it is a finite number.
    pub fn number(&self) -> Option<f64> {
        let number = match self.value {
            Value::Number(number) => number,
            Value::Text(text) => {
                let text = str::from_utf8(text).ok()?.trim();
                text.parse().or_else(|_| text.replace(',', ".").parse()).ok()?
            }
        };
        number.is_finite().then_some(number)
    }

    /// The value, for a message.
    pub fn shown(&self) -> String {
        match self.value {
            Value::Text(text) => quoted(&String::from_utf8_lossy(text)),
            Value::Number(number) => number.to_string(),
        }
    }
}

pub struct Pairs<'a> {
    file: &'a [u8],
    rest: &'a [u8],
    /// For a binary file, the bytes in a group code: 1 up to release 12, then 2.
    code_size: Option<usize>,
    /// The byte that ends a string.
    end: u8,
}

fn line_end(file: &[u8]) -> u8 {
    if file.contains(&b'\n') { b'\n' } else { b'\r' }
}

/// The line, or in a binary file the byte, for a message.
pub fn place(file: &[u8], at: usize) -> String {
    if file.starts_with(BINARY_SIGNATURE) {
        return format!("byte {at}");
    }
    let end = line_end(file);
    format!("line {}", 1 + file[..at].iter().filter(|&&byte| byte == end).count())
}

/// Counts the x coordinates before any is stored. Faults are left to the reading.
pub fn check_size(file: &[u8]) -> Result<()> {
    if file.len() < 4 * MAX_VERTICES {
        return Ok(());
    }
    let mut pairs = Pairs::new(file);
    let all = std::iter::from_fn(|| pairs.next().ok()?);
    check_vertex_count(all.filter(|pair| pair.code == 10).take(MAX_VERTICES + 1).count())
}

impl<'a> Pairs<'a> {
    pub fn new(file: &'a [u8]) -> Self {
        let Some(rest) = file.strip_prefix(BINARY_SIGNATURE) else {
            let rest = file.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(file);
            return Pairs { file, rest, code_size: None, end: line_end(file) };
        };
        Pairs { file, rest, code_size: Some(if rest.get(1) == Some(&0) { 2 } else { 1 }), end: 0 }
    }

    pub fn next(&mut self) -> Result<Option<Pair<'a>>> {
        if self.code_size.is_none() {
            self.rest = self.rest.trim_ascii_start();
        }
        if self.rest.is_empty() {
            return Ok(None);
        }
        let at = self.file.len() - self.rest.len();
        let pair = match self.code_size {
            Some(size) => self.binary(size).context("the binary file is damaged or cut short"),
            None => self.text(),
        };
        let (code, value) = pair.with_context(|| place(self.file, at))?;
        Ok(Some(Pair { code, value, at }))
    }

    fn text(&mut self) -> Result<(i16, Value<'a>)> {
        let line = self.string().context(CUT_SHORT)?;
        let code = str::from_utf8(line).ok().and_then(|code| code.trim().parse().ok());
        let code = code.with_context(|| {
            let found = quoted(&String::from_utf8_lossy(line));
            format!("expected a DXF group code, but found {found}")
        })?;
        Ok((code, Value::Text(self.string().context(CUT_SHORT)?)))
    }

    /// The type of each range of codes is that of the DXF reference.
    fn binary(&mut self, code_size: usize) -> Option<(i16, Value<'a>)> {
        let code = match (code_size, self.take::<1>()?) {
            (1, [255]) => i16::from_le_bytes(self.take()?),
            (1, [code]) => code.into(),
            (_, [low]) => i16::from_le_bytes([low, self.take::<1>()?[0]]),
        };
        let number = match code {
            310..=319 | 1004 => {
                let [length] = self.take()?;
                self.rest = self.rest.get(length.into()..)?;
                0.0
            }
            0..=9
            | 100..=109
            | 300..=369
            | 390..=399
            | 410..=419
            | 430..=439
            | 470..=481
            | 999..=1009 => return Some((code, Value::Text(self.string()?))),
            10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => {
                f64::from_le_bytes(self.take()?)
            }
            290..=299 if code_size == 2 => self.take::<1>()?[0].into(),
            60..=79 | 170..=179 | 250..=299 | 370..=389 | 400..=409 | 1060..=1070 => {
                i16::from_le_bytes(self.take()?).into()
            }
            90..=99 | 420..=429 | 440..=459 | 1071 => i32::from_le_bytes(self.take()?).into(),
            160..=169 => i64::from_le_bytes(self.take()?) as f64,
            _ => return None,
        };
        Some((code, Value::Number(number)))
    }

    fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (bytes, rest) = self.rest.split_first_chunk()?;
        self.rest = rest;
        Some(*bytes)
    }

    fn string(&mut self) -> Option<&'a [u8]> {
        let end = self.end;
        let mut parts = self.rest.splitn(2, |&byte| byte == end);
        let bytes = parts.next().filter(|_| !self.rest.is_empty())?;
        self.rest = parts.next().unwrap_or_default();
        Some(bytes.trim_ascii())
    }
}
