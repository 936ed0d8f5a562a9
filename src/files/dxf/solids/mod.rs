//! From the lines of a sheet to its bodies.

mod body;
mod bridge;
mod detail;
mod hollow;
mod host;
mod nest;
mod shading;
mod silhouette;

use std::collections::HashMap;

use body::Built;
use nest::Nesting;

use super::join::{Graph, Joined, Snap, join, refuse_gaps};
use super::linetype::Stroke;
use super::piece::{Piece, shown};
use super::sheet::Sheet;
use crate::files::error::{Result, bail};
use crate::files::source::{Part, Source};

/// In the order of the drawing, and named after their layers.
pub fn parts(mut sheet: Sheet, source: Source) -> Result<Vec<Part>> {
    // With nothing for them to explain, centre lines are what the drawing shows.
    if sheet.lines().all(|piece| piece.origin.stroke == Stroke::Centre) {
        sheet.pieces.iter_mut().for_each(|piece| piece.origin.stroke = Stroke::Broken);
    }
    let snap = Snap::new(sheet.lines(), source.options.snap);
    let (mut built, mut spent) = (Vec::new(), 0);
    for sheet in if source.options.by_layer { sheet.by_layer() } else { vec![sheet] } {
        built.extend(bodies(sheet, snap, &mut spent, source)?);
    }
    built.sort_by_key(|body| body.origin.order);
    let mut counts = HashMap::new();
    let name = |Built { origin, part }| {
        let count =
            *counts.entry(origin.layer.clone()).and_modify(|count| *count += 1).or_insert(1);
        Part { name: (*origin.layer != *"0").then(|| format!("{} {count}", origin.layer)), ..part }
    };
    Ok(built.into_iter().map(name).collect())
}

/// `spent` counts the vertices of all bodies.
fn bodies(sheet: Sheet, snap: Snap, spent: &mut usize, source: Source) -> Result<Vec<Built>> {
    let mut joined = join(sheet.pieces, snap, source)?;
    detail::drop_centre_lines(&mut joined, source);
    if source.options.silhouette {
        joined.closed.extend(joined.loose.into_iter().map(|link| link.piece));
        let hatched: Vec<Piece> =
            sheet.shadings.into_iter().flat_map(|hatch| hatch.loops).collect();
        return silhouette::bodies(&joined.closed, &hatched, snap.reach, source);
    }
    detail::drop_details(&mut joined, source)?;
    let nesting = Nesting::new(chains(joined, source)?)?;
    nesting.report(source);
    let mut bodies = nesting.bodies();
    shading::add(&mut bodies, sheet.shadings, source)?;
    if !source.options.open {
        hollow::check(&bodies, snap.reach, source)?;
    }
    hollow::suspect_border(&bodies, &sheet.dimensions, source);
    bodies.iter().map(|body| body.build(source.options.max_error, spent)).collect()
}

/// The loops and the open lines, in the order of the drawing.
fn chains(Joined { mut closed, loose }: Joined, source: Source) -> Result<Vec<Piece>> {
    let trails = Graph::new(loose, |_| Some(())).trails();
    let open: Vec<Piece> = trails.lines.into_iter().map(|link| link.piece).collect();
    closed.extend(trails.loops);
    if !source.options.open {
        if let Some((point, degree)) = trails.fork {
            bail!(
                "the outline is ambiguous at {}, where {degree} pieces meet. Remove one, choose \
                 other layers, or make all that the lines enclose solid with --silhouette",
                shown(point)
            );
        }
        refuse_gaps(&open, &closed)?;
    }
    if let Some(first) = open.first() {
        let (count, first) = (open.len(), shown(first.start()));
        let text = format!("open lines, which have no inside: {count}, the first from {first}");
        // What --open cuts out of a fork, and any line that bends, may have been meant to close.
        let is_bent = !source.options.open && open.iter().any(|line| line.openness() < 0.99);
        if is_bent || trails.fork.is_some() { source.assumed(text) } else { source.converted(text) }
    }
    closed.extend(open);
    closed.sort_by_key(|chain| chain.origin.order);
    Ok(closed)
}
