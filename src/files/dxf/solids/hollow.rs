//! Areas that are left hollow, although the drawing shuts them in: by lines that cross or end on
//! others, or by loops that could have been joined in another way.

use std::collections::BTreeSet;
use std::ops::Range;

use super::body::Body;
use crate::files::dxf::piece::{Cover, shown};
use crate::files::error::{Result, bail};
use crate::files::extent::Extent;
use crate::files::source::Source;
use crate::{Offset, OffsetOptions, OutlineBuilder, Point, RingKind};

/// Lines are an outline if they spend this share of their length round hollows. The rest overshoots.
const OUTLINE: f64 = 0.7;
/// A hollow smaller than this many times the snap is only rounding.
const CRACK: f64 = 20.0;
/// The long side of a sheet of paper or of its border, over the short side.
const SHEET: Range<f64> = 1.2..1.7;

pub fn check(bodies: &[Body], snap: f64, source: Source) -> Result<()> {
    if bodies.iter().all(|body| body.is_solid() && !body.first().is_forked) {
        return Ok(());
    }
    let (mut builder, mut spent) = (OutlineBuilder::new(), 0);
    for body in bodies {
        let error = body.first().extent().default_error();
        let vertices = body.first().vertices(Cover::Chords, error, &mut spent)?;
        let is_solid = body.is_solid() && vertices.len() > 2;
        builder.ring(if is_solid { RingKind::Outer } else { RingKind::Polyline }, &vertices)?;
    }
    let mut grown = Offset::new();
    builder.build()?.offset_into(snap, OffsetOptions::default(), &mut grown)?;

    let (mut sources, mut first) = (grown.sources().iter(), None::<Point>);
    let (mut lines, mut length, mut is_forked) = (BTreeSet::new(), 0.0, false);
    for ring in grown.outline().rings() {
        let owners: Vec<usize> =
            sources.by_ref().take(ring.vertices.len()).map(|s| s.ring as usize).collect();
        let extent: Extent =
            ring.edges().flat_map(|(start, end)| [end, start.midpoint(end)]).collect();
        let is_line = |body: usize| !bodies[body].is_solid();
        let is_a_fork = owners.iter().all(|&body| bodies[body].first().is_forked);
        if ring.kind != RingKind::Hole
            || extent.size() < CRACK * snap
            || !(is_a_fork || owners.iter().any(|&body| is_line(body)))
        {
            continue;
        }
        first.get_or_insert(extent.centre());
        is_forked |= is_a_fork;
        for ((start, end), &body) in ring.edges().zip(&owners).filter(|(_, body)| is_line(**body)) {
            let middle = start.midpoint(end);
            length += (middle - start.point).length() + (end - middle).length();
            lines.insert(body);
        }
    }
    let Some(place) = first.map(shown) else { return Ok(()) };
    let total: f64 = lines.iter().map(|&body| bodies[body].first().length()).sum();
    let advice = "--silhouette makes all that the lines enclose solid";
    if is_forked || length >= OUTLINE * total {
        bail!(
            "lines that cross or fork enclose an area about {place}, which would be left hollow. \
             Join their ends, or choose other layers. {advice}"
        );
    }
    source.assumed(format_args!(
        "open lines enclose an area about {place}, which is hollow. {advice}"
    ));
    Ok(())
}

/// A part has its dimensions round it, while a border is a rectangle with all of them inside.
pub fn suspect_border(bodies: &[Body], dimensions: &[Point], source: Source) {
    let extent: Extent = dimensions.iter().copied().collect();
    let is_one = |body: &&Body| {
        let (frame, area) = (body.first().extent(), body.rings[0].area.abs());
        let is_a_sheet = SHEET.contains(&(frame.size() * frame.size() / area));
        let is_square = |edge: &[Point]| edge[0].x == edge[1].x || edge[0].y == edge[1].y;
        let is_a_rectangle =
            body.first().is_straight() && body.first().points.windows(2).all(is_square);
        body.holes().next().is_some() && is_a_sheet && is_a_rectangle && frame.holds(&extent)
    };
    if let Some(body) = bodies.iter().filter(|_| !dimensions.is_empty()).find(is_one) {
        source.assumed(format_args!(
            "the loop at {} was read as a plate with holes, but has all the dimensions inside it. \
             If it is a border, the parts became its holes: leave it out with --layer",
            shown(body.first().start())
        ));
    }
}
