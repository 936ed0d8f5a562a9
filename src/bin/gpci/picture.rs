//! The file that `--svg` writes.

use anyhow::{Context, Result};
use gpci::{Drawing, Moment, Point, Unit};

use crate::args::Common;
use crate::report::Report;

/// The picture of the report, if the options ask for one.
pub fn draw(report: &mut dyn Report, common: &Common) -> Result<Option<String>> {
    let options = &common.picture;
    if options.svg.is_none() {
        return Ok(None);
    }
    let (mut drawing, document) = (Drawing::new(), report.document());
    drawing.set_robots(&document.robots()?)?;
    for body in 0..document.body_count() as u32 {
        drawing.set_name(body, document.name(body).unwrap_or_default())?;
    }
    if let Some(unit) = document.unit().filter(|&unit| unit != Unit::File) {
        drawing.set_unit(&unit.to_string())?;
    }
    let title: Vec<_> = options.title.iter().cloned().chain(report.subject()).collect();
    drawing.set_title(&title.join(": "))?;
    drawing.set_repeat(options.repeat);
    drawing.set_moment(match options.at {
        Some(time) => Moment::At(time),
        None if options.still => Moment::Contact,
        None => Moment::Whole,
    })?;
    match options.window {
        Some([x0, y0, x1, y1]) => drawing.set_window(Point::new(x0, y0), Point::new(x1, y1))?,
        None => drawing.set_window_around(&options.around)?,
    }
    Ok(Some(report.draw(&mut drawing).context("the picture")?.into()))
}
