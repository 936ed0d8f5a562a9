//! When two names are the same name.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

/// Equal for names that differ only in Unicode normalisation, in the kind or number of spaces, or in
/// characters that do not show.
pub fn key(name: &str) -> Cow<'_, str> {
    if name.bytes().all(|byte| byte.is_ascii_graphic()) {
        return name.into();
    }
    let is_unseen = |c: &char| {
        matches!(c, '\u{AD}' | '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{2060}' | '\u{FEFF}')
    };
    let composed: String = name.chars().filter(|c| !is_unseen(c)).nfc().collect();
    composed.split_whitespace().collect::<Vec<_>>().join(" ").into()
}
