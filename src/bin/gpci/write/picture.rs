//! The file that `--svg` writes.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result};
use gpci::Drawing;

use crate::args::Common;
use crate::commands::Report;
use crate::read::Unit;

/// Draws the report, if the options ask for that.
pub fn picture(report: &mut dyn Report, options: &Common) -> Result<()> {
    let Some(path) = &options.svg else { return Ok(()) };
    let (mut drawing, model) = (Drawing::new(), report.model());
    for (body, number) in model.bodies.iter().zip(0..) {
        drawing.set_name(number, body.name.as_deref().unwrap_or_default())?;
    }
    if let Some(unit) = model.unit.filter(|&unit| unit != Unit::File) {
        drawing.set_unit(&format!("{unit:?}").to_lowercase())?;
    }
    let title: Vec<_> = options.title.iter().cloned().chain(report.subject()).collect();
    drawing.set_title(&title.join(": "))?;
    drawing.set_repeat(options.repeat);
    let svg = report.draw(&mut drawing).context("the picture")?;
    save(path, svg).with_context(|| path.display().to_string())
}

/// Writes beside the file and then renames, so that a failure leaves the old file, or none.
fn save(path: &Path, text: &str) -> io::Result<()> {
    if path.metadata().is_ok_and(|old| !old.is_file()) {
        // A pipe or a device must be written to, not replaced.
        return fs::write(path, text);
    }
    let path = path.canonicalize().unwrap_or_else(|_| path.into());
    let draft = path.with_file_name(format!(".gpci-{}.svg", std::process::id()));
    let written = File::create_new(&draft)?.write_all(text.as_bytes());
    written.and_then(|()| fs::rename(&draft, &path)).inspect_err(|_| _ = fs::remove_file(&draft))
}
