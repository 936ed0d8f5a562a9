//! DXF drawings, seen from above: one body for each outer loop with its holes, and for each open
//! line.
//!
//! The steps are `record` (the file as entities), `drawing` (blocks, layers and linetypes), `expand`
//! (entities as pieces on a `sheet`), `join` (pieces as loops) and `solids` (loops as bodies).

mod affine;
mod bezier;
mod code_page;
mod conic;
mod content;
mod drawing;
mod entity;
mod expand;
mod hatch;
mod join;
mod linetype;
mod pairs;
mod piece;
mod polyline;
mod record;
mod region;
mod sheet;
mod solids;
mod spline;
mod width;

use drawing::Drawing;
pub use pairs::BINARY_SIGNATURE;

use crate::files::error::{Result, ensure};
use crate::files::source::{Part, Source};
use crate::files::unit::{StatedUnit, Unit};
use crate::{OutlineBuilder, Point, RingKind};

pub fn read(bytes: &[u8], source: Source) -> Result<Vec<Part>> {
    let drawing = Drawing::read(bytes, source)?;
    let sheet = expand::sheet(&drawing, scale(&drawing, source), source)?;
    if sheet.lines().next().is_none() {
        let point = |point: &Point| {
            let outline =
                OutlineBuilder::new().ring(RingKind::Point, &[(*point).into()])?.build()?;
            Ok(Part::new(None, outline))
        };
        ensure!(!sheet.points.is_empty(), "the file has no bodies: nothing is drawn in it");
        return sheet.points.iter().map(point).collect();
    }
    if !sheet.points.is_empty() {
        let count = sheet.points.len();
        source.skipped(format_args!("skipped {count} POINT, as marks beside outlines"));
    }
    solids::parts(sheet, source)
}

/// What to multiply the drawing's lengths by.
fn scale(drawing: &Drawing, source: Source) -> f64 {
    let (stated, given) = (StatedUnit::from_dxf(drawing.unit_code), source.file_unit());
    if let (Some(stated), Some(given)) = (stated, given)
        && stated != given
    {
        let name = stated.name;
        source.skipped(format_args!("--file-unit does not apply: the drawing says {name}"));
    }
    if let Some(unit) = stated.or(given) {
        return source.scale("the drawing", unit);
    }
    if let Some(StatedUnit { name, .. }) = source.options.unit.unwrap_or(Unit::Mm).stated() {
        let hint =
            if drawing.is_imperial { ", though its $MEASUREMENT suggests inches" } else { "" };
        source.assumed(format_args!(
            "the drawing states no known unit: {name} are assumed{hint}. --file-unit gives it one"
        ));
    }
    1.0
}
