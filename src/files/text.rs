//! Loading a file, and turning its bytes into text.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::error::{Context, FileError, Result, ensure};
use super::foreign;
use super::source::Source;

const MAX_BYTES: u64 = 512_000_000;

/// How far down a header, or the first geometry, is looked for.
pub(crate) const MAX_TITLE_LINES: usize = 200;

pub fn check_size(bytes: u64) -> Result<()> {
    ensure!(bytes <= MAX_BYTES, Limit: "past the limit of 512 MB for an input file");
    Ok(())
}

pub fn load(path: &Path) -> Result<Vec<u8>> {
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    take_all(file, size)
}

/// All of a stream, which has at least `size` bytes.
pub fn take_all(stream: impl Read, size: u64) -> Result<Vec<u8>> {
    check_size(size)?;
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(size as usize)?;
    stream.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    check_size(bytes.len() as u64)?;
    Ok(bytes)
}

/// The text, with no byte-order mark and with every line ending in `\n`.
pub(super) fn decode(bytes: Vec<u8>, source: Source) -> Result<String> {
    foreign::check_bytes(&bytes)?;
    let mut text = match *bytes {
        [0xFF, 0xFE, 0, 0, ..] => utf32(&bytes, u32::from_le_bytes)?,
        [0, 0, 0xFE, 0xFF, ..] => utf32(&bytes, u32::from_be_bytes)?,
        _ => match wide_encoding(&bytes) {
            Some(encoding) => encoding
                .decode_without_bom_handling_and_without_replacement(&bytes)
                .context("the UTF-16 text is damaged or cut short")?
                .into_owned(),
            None => narrow(bytes, source)?,
        },
    };
    // Files joined end to end have a mark at each seam.
    if text.contains('\u{FEFF}') {
        text.retain(|c| c != '\u{FEFF}');
    }
    text.truncate(text.trim_end_matches(['\0', '\x1A']).len());
    if let Some(at) = text.find('\0') {
        return Err(
            FileError::invalid("a zero byte, so this is not a text file").at(place(&text, at))
        );
    }
    if text.contains('\n') && text.contains('\r') {
        text = text.replace("\r\n", "\n");
    }
    let text = unfenced(if text.contains('\r') { text.replace('\r', "\n") } else { text });
    foreign::check_text(&text).map(|()| text)
}

/// UTF-8, or else a legacy code page.
fn narrow(bytes: Vec<u8>, source: Source) -> Result<String> {
    const MARK: &[u8] = b"\xEF\xBB\xBF";
    let chosen = source.options.code_page()?;
    // Text in a code page is hardly ever valid UTF-8, but for the few pages that use only ASCII.
    let is_disguised = chosen.is_some_and(|page| !page.is_ascii_compatible());
    let (bytes, valid) = match String::from_utf8(bytes) {
        Ok(text) if !is_disguised => return Ok(text),
        Ok(text) => (text.into_bytes(), 0),
        Err(error) => {
            let valid = error.utf8_error().valid_up_to();
            (error.into_bytes(), valid)
        }
    };
    let unmarked = bytes.strip_prefix(MARK).unwrap_or(&bytes);
    let Some(page) = chosen else {
        let line = line_number(&bytes, valid);
        source.log.borrow_mut().guessed_encodings.push(source.path.into());
        source.assumed(format_args!(
            "line {line} is not UTF-8: read as Windows-1252. If the encoding is another, name it \
             with --encoding"
        ));
        return Ok(WINDOWS_1252.decode_without_bom_handling(unmarked).0.into_owned());
    };
    let text = page.decode_without_bom_handling_and_without_replacement(unmarked);
    Ok(text.with_context(|| format!("the text is not in the encoding {}", page.name()))?.into())
}

/// Without the fences of a block that was copied out of Markdown.
fn unfenced(mut text: String) -> String {
    if let Some(inside) = text.trim_end().strip_suffix("\n```").filter(|_| text.starts_with("```"))
    {
        text.truncate(inside.len());
        text.drain(..text.find('\n').unwrap_or(text.len()));
    }
    text
}

/// UTF-16, by its mark or else by the zero half of its ASCII characters.
fn wide_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return (encoding != UTF_8).then_some(encoding);
    }
    let pairs = bytes.chunks_exact(2).take(512);
    let mostly_zero = |half: usize| {
        let ascii = pairs.clone().filter(|pair| pair[half] == 0 && pair[1 - half] != 0);
        2 * ascii.count() > pairs.len()
    };
    mostly_zero(1).then_some(UTF_16LE).or(mostly_zero(0).then_some(UTF_16BE))
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String> {
    let characters = bytes.chunks(4).map(|four| char::from_u32(unit(four.try_into().ok()?)));
    characters.collect::<Option<_>>().context("the UTF-32 text is damaged or cut short")
}

/// The number of the line that holds byte `at`.
pub fn line_number(text: &[u8], at: usize) -> usize {
    1 + text[..at.min(text.len())].iter().filter(|&&byte| byte == b'\n').count()
}

/// "line 3, column 14" for byte `at`.
pub fn place(text: &str, at: usize) -> String {
    let before = text.get(..at).unwrap_or(text);
    let column = 1 + before.chars().rev().take_while(|&c| c != '\n').count();
    format!("line {}, column {column}", line_number(text.as_bytes(), at))
}

/// The length in bytes of the comment that `text` starts with, less the end of its line. A `/*`
/// that never ends is no comment, since it would hide the rest of the file.
pub fn comment_length(text: &[u8]) -> Option<usize> {
    match text {
        [b'#' | b'%', ..] | [b'/', b'/', ..] | [b'-', b'-', b' ' | b'-' | b'\n', ..] => {
            Some(text.iter().position(|&byte| byte == b'\n').unwrap_or(text.len()))
        }
        [b'/', b'*', rest @ ..] => Some(rest.windows(2).position(|two| two == b"*/")? + 4),
        _ => None,
    }
}

/// `text` from its first character that is neither blank nor in a comment.
pub fn skip_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        match comment_length(text.as_bytes()) {
            Some(length) => text = &text[length..],
            None => return text,
        }
    }
}
