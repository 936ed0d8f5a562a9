//! The names in a drawing as text: by its code page, and with its escapes undone.

use std::borrow::Cow;

use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, WINDOWS_1252};

use crate::files::options::code_page_named;

#[derive(Default)]
pub struct CodePage {
    /// By the options, which overrule the drawing.
    pub chosen: Option<&'static Encoding>,
    stated: Option<&'static Encoding>,
    /// From AutoCAD 2007 on, a drawing is in UTF-8, whatever code page it states.
    is_unicode: bool,
    /// The first name for which the code page had to be guessed.
    pub guessed: Option<String>,
}

impl CodePage {
    /// Heeds a variable of the header.
    pub fn learn(&mut self, variable: &str, value: &str) {
        match variable {
            "$ACADVER" => self.is_unicode = value.to_ascii_uppercase().as_str() >= "AC1021",
            "$DWGCODEPAGE" => self.stated = code_page_named(value),
            _ => {}
        }
    }

    pub fn decode(&mut self, bytes: &[u8]) -> String {
        let page = self.chosen.or(self.stated);
        // Many programs write UTF-8 into old releases. But one Chinese or Japanese character of a
        // code page can pass for a two-byte letter of UTF-8, where it would have had three.
        let is_wide = page.is_some_and(|page| !page.is_single_byte() && page != UTF_8);
        let is_likely =
            |text: &str| self.is_unicode || !is_wide || text.chars().any(|c| c > '\u{7FF}');
        let text = match str::from_utf8(bytes) {
            Ok(text) if text.is_ascii() || is_likely(text) => Cow::Borrowed(text),
            _ => page.unwrap_or(WINDOWS_1252).decode_without_bom_handling(bytes).0,
        };
        if page.is_none() && text.as_bytes() != bytes {
            self.guessed.get_or_insert_with(|| text.to_string());
        }
        unescaped(text.trim())
    }
}

/// Old releases spell the letters that their code page lacks as `\U+00E9`, `\xe9` or `\M+5C2D6`.
fn unescaped(name: &str) -> String {
    let mut parts = name.split('\\');
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (letter, length) = escape(part).unwrap_or(('\\', 0));
        text.push(letter);
        text += &part[length..];
    }
    text
}

/// The letter that follows a backslash, and how many bytes spell it.
fn escape(text: &str) -> Option<(char, usize)> {
    let hex = |at: usize| u16::from_str_radix(text.get(at..at + 4)?, 16).ok();
    let page = match text.as_bytes() {
        [b'U' | b'u', b'+', ..] => return Some((char::from_u32(hex(2)?.into())?, 6)),
        [b'x', ..] => return Some((u8::from_str_radix(text.get(1..3)?, 16).ok()?.into(), 3)),
        [b'M', b'+', b'1', ..] => SHIFT_JIS,
        [b'M', b'+', b'2', ..] => BIG5,
        [b'M', b'+', b'3', ..] => EUC_KR,
        [b'M', b'+', b'5', ..] => GBK,
        _ => return None,
    };
    Some((page.decode_without_bom_handling(&hex(3)?.to_be_bytes()).0.chars().next()?, 7))
}
