//! DXF drawings, seen from above: one body for each outer loop with its holes, and for each open
//! line.
//!
//! The steps are `records` (the file as entities), `drawing` (blocks and layers), `expand`
//! (entities as pieces in the plane), `join` (pieces as loops) and `nest` (loops as bodies).

mod affine;
mod bezier;
mod drawing;
mod entity;
mod expand;
mod join;
mod nest;
mod pairs;
mod piece;
mod records;
mod spline;
mod width;

use drawing::Drawing;

use crate::files::error::{Result, ensure};
use crate::files::source::{Part, Source};
use crate::{OutlineBuilder, RingKind};

pub use pairs::BINARY_SIGNATURE;

pub fn read(bytes: &[u8], source: Source) -> Result<Vec<Part>> {
    let drawing = Drawing::read(bytes)?;
    let found = expand::pieces(&drawing, source)?;
    if found.pieces.is_empty() {
        let point = |point: &crate::Point| {
            let outline =
                OutlineBuilder::new().ring(RingKind::Point, &[(*point).into()])?.build()?;
            Ok(Part::new(None, outline))
        };
        ensure!(!found.points.is_empty(), "the file has no bodies: nothing is drawn in it");
        return found.points.iter().map(point).collect();
    }
    if !found.points.is_empty() {
        source.skipped(format_args!(
            "skipped {} POINT, as marks beside outlines",
            found.points.len()
        ));
    }
    nest::bodies(join::chains(found.pieces, source)?, source)
}
