//! The file that `--svg` writes.

use anyhow::{Context, Result};
use gpci::{Drawing, Unit, replace_file};

use crate::args::Common;
use crate::report::Report;

/// Draws the report, if the options ask for that.
pub fn write(report: &mut dyn Report, options: &Common) -> Result<()> {
    let Some(path) = &options.svg else { return Ok(()) };
    let (mut drawing, document) = (Drawing::new(), report.document());
    for body in 0..document.body_count() as u32 {
        drawing.set_name(body, document.name(body).unwrap_or_default())?;
    }
    if let Some(unit) = document.unit().filter(|&unit| unit != Unit::File) {
        drawing.set_unit(&unit.to_string())?;
    }
    let title: Vec<_> = options.title.iter().cloned().chain(report.subject()).collect();
    drawing.set_title(&title.join(": "))?;
    drawing.set_repeat(options.repeat);
    let svg = report.draw(&mut drawing).context("the picture")?;
    Ok(replace_file(path, svg)?)
}
