//! What a command gives back.

use std::io::{self, Write};

use anyhow::Result;
use gpci::{Document, Drawing};

/// The result of a command.
pub trait Report {
    /// For people. Long lists are cut short unless `all`.
    fn text(&self, out: &mut dyn Write, all: bool) -> io::Result<()>;

    fn json(&self, out: &mut dyn Write) -> io::Result<()>;

    fn document(&self) -> &Document;

    fn draw<'a>(&mut self, drawing: &'a mut Drawing) -> Result<&'a str>;

    /// Which part of the result the picture shows, if not all of it.
    fn subject(&self) -> Option<String> {
        None
    }

    /// Writes the tables that the options ask for.
    fn save(&self) -> Result<()> {
        Ok(())
    }

    /// Whether the exit status is to tell of a collision, or of a robot that is stuck.
    fn falls_short(&self) -> bool {
        false
    }
}
