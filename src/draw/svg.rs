//! The text of a picture, which grows fallibly.

use std::fmt::{self, Display};

use crate::{Error, Point, Result};

#[derive(Clone, Debug, Default)]
pub(super) struct Svg(String);

impl Svg {
    pub fn text(&self) -> &str {
        &self.0
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn put(&mut self, text: &str) -> Result<()> {
        self.0.try_reserve(text.len())?;
        self.0.push_str(text);
        Ok(())
    }

    /// What `write!` calls.
    pub fn write_fmt(&mut self, text: fmt::Arguments) -> Result<()> {
        fmt::write(self, text).map_err(|_| Error::OutOfMemory)
    }

    /// A line of text, which must already be escaped. `at` is on its baseline.
    pub fn label(&mut self, class: &str, at: Point, text: impl Display) -> Result<()> {
        writeln!(self, r#"<text class="{class}" x="{}" y="{}">{text}</text>"#, Px(at.x), Px(at.y))
    }

    /// A path with the data that `data` writes.
    pub fn path(&mut self, class: &str, data: impl FnOnce(&mut Svg) -> Result<()>) -> Result<()> {
        write!(self, r#"<path class="{class}" d=""#)?;
        data(self)?;
        self.put("\"/>\n")
    }
}

impl fmt::Write for Svg {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.put(text).map_err(|_| fmt::Error)
    }
}

/// Pixels or degrees, to a hundredth.
#[derive(Clone, Copy)]
pub(super) struct Px(pub f64);

impl Display for Px {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        ((self.0 * 100.0).round() / 100.0 + 0.0).fmt(out)
    }
}

/// A point in pixels.
#[derive(Clone, Copy)]
pub(super) struct At(pub Point);

impl Display for At {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} {}", Px(self.0.x), Px(self.0.y))
    }
}
