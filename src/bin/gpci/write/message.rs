//! Messages to the user.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, Write};

/// Tells the user something beside the result.
pub fn note(message: impl Display) {
    // Nobody is left to tell if standard error is closed.
    _ = writeln!(io::stderr(), "gpci: {message}");
}

/// Text from a file, with the characters that could steer a terminal or break a line spelt out.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(char::is_control) {
        return text.into();
    }
    let spell =
        |c: char| if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
    text.chars().map(spell).collect::<String>().into()
}
