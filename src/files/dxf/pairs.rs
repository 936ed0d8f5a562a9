//! The pairs of a group code and a value that make up a text or a binary DXF file.

use std::borrow::Cow;

use dxf::ExpectedType;
use encoding_rs::WINDOWS_1252;

use crate::files::error::{Context, Result};
use crate::files::message::quoted;
use crate::files::text::line_number;

pub const BINARY_SIGNATURE: &[u8] = b"AutoCAD Binary DXF\r\n\x1A\0";
const CUT_SHORT: &str = "the file is cut short";

pub struct Pair<'a> {
    pub code: i32,
    pub value: Cow<'a, str>,
    /// The byte at which the pair starts.
    pub at: usize,
}

pub struct Pairs<'a> {
    file: &'a [u8],
    rest: &'a [u8],
    /// For a binary file, the bytes in a group code: 1 up to release 12, then 2.
    code_size: Option<usize>,
}

/// The line, or in a binary file the byte, for a message.
pub fn place(file: &[u8], at: usize) -> String {
    if file.starts_with(BINARY_SIGNATURE) {
        format!("byte {at}")
    } else {
        format!("line {}", line_number(file, at))
    }
}

impl<'a> Pairs<'a> {
    pub fn new(file: &'a [u8]) -> Self {
        match file.strip_prefix(BINARY_SIGNATURE) {
            Some(rest) => {
                Pairs { file, rest, code_size: Some(if rest.get(1) == Some(&0) { 2 } else { 1 }) }
            }
            None => Pairs { file, rest: file, code_size: None },
        }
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

    fn text(&mut self) -> Result<(i32, Cow<'a, str>)> {
        let code = self.string(b'\n').context(CUT_SHORT)?;
        let fault = || format!("expected a DXF group code, but found {}", quoted(&code));
        Ok((code.parse().ok().with_context(fault)?, self.string(b'\n').context(CUT_SHORT)?))
    }

    fn binary(&mut self, code_size: usize) -> Option<(i32, Cow<'a, str>)> {
        let code = match (code_size, self.take::<1>()?) {
            (1, [255]) => i16::from_le_bytes(self.take()?),
            (1, [code]) => code.into(),
            (_, [low]) => i16::from_le_bytes([low, self.take::<1>()?[0]]),
        };
        let value = match ExpectedType::new(code.into())? {
            ExpectedType::Str => return Some((code.into(), self.string(0)?)),
            ExpectedType::Boolean if code_size == 2 => self.take::<1>()?[0].to_string(),
            ExpectedType::Boolean | ExpectedType::Short => {
                i16::from_le_bytes(self.take()?).to_string()
            }
            ExpectedType::Integer => i32::from_le_bytes(self.take()?).to_string(),
            ExpectedType::Long => i64::from_le_bytes(self.take()?).to_string(),
            ExpectedType::Double => format!("{:?}", f64::from_le_bytes(self.take()?)),
            ExpectedType::Binary => {
                let [length] = self.take()?;
                self.rest = self.rest.get(length.into()..)?;
                String::new()
            }
        };
        Some((code.into(), value.into()))
    }

    fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (bytes, rest) = self.rest.split_first_chunk()?;
        self.rest = rest;
        Some(*bytes)
    }

    fn string(&mut self, end: u8) -> Option<Cow<'a, str>> {
        let mut parts = self.rest.splitn(2, |&byte| byte == end);
        let bytes = parts.next().filter(|_| !self.rest.is_empty())?;
        self.rest = parts.next().unwrap_or_default();
        Some(match str::from_utf8(bytes) {
            Ok(text) => text.trim().into(),
            Err(_) => WINDOWS_1252.decode(bytes.trim_ascii()).0,
        })
    }
}
