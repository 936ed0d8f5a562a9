//! The picture of offsets over their sources.

use super::figure::{Figure, Form, Role};
use super::layer::{Layer, Measure};
use super::legend::{self, Row};
use super::page::{Inset, Page};
use super::settings::Settings;
use super::svg::Svg;
use super::text::{Length, counted};
use crate::geometry::Frame;
use crate::limits::check_number;
use crate::memory::{TryGrow, try_collect};
use crate::{Offset, OffsetOptions, Outline, Result, Side};

pub(super) fn draw(
    svg: &mut Svg,
    settings: &Settings,
    sources: &[&Outline],
    distance: f64,
    options: OffsetOptions,
) -> Result<()> {
    check_number(distance, "the distance")?;
    let (mut offset, mut results, mut measure) = (Offset::new(), Vec::new(), None);
    for (index, source) in sources.iter().enumerate() {
        let made = source.offset_into(distance, options, &mut offset);
        made.map_err(|error| error.at(format_args!("outline {index}")))?;
        results.try_push(offset.outline().try_clone()?)?;
        measure = measure.or_else(|| measured(&offset, distance, options.side));
    }
    let figure = |role| {
        move |(outline, body)| Figure {
            body,
            form: Form::Outline(outline),
            frame: Frame::IDENTITY,
            margin: 0.0,
            role,
            limb: None,
        }
    };
    let under = sources.iter().copied().zip(0..).map(figure(Role::Plain));
    let figures = try_collect(under.chain(results.iter().zip(0..).map(figure(Role::Offset))))?;
    let layer = Layer { figures: &figures, measure, ..Layer::default() };
    let mut legend = legend::rows(&layer, "")?;
    legend.try_extend(measure.map(|_| Row::Measure("distance")))?;

    let edges = || results.iter().flat_map(Outline::rings).flat_map(|ring| ring.edges());
    let arcs = edges().filter(|(start, _)| start.bulge != 0.0).count();
    let (lines, arcs) =
        (counted(edges().count() - arcs, "line", "lines"), counted(arcs, "arc", "arcs"));
    let (of, by) = (counted(sources.len(), "body", "bodies"), Length(distance, &settings.unit));
    let verdict = &format_args!("The offset of {of} by {by}: {lines} and {arcs}");
    let inset = measure.map(|Measure { from, to, length }| Inset {
        layer,
        centre: (from + to) * 0.5,
        span: 6.0 * length,
        caption: &"The distance from the source",
    });
    Page { verdict, layer, film: None, inset, legend }.draw(svg, settings)
}

/// A line square to the offset, back to its source: at a round corner if there is one.
fn measured(offset: &Offset, distance: f64, side: Side) -> Option<Measure> {
    let (mut sources, mut best) = (offset.sources(), None);
    for ring in offset.outline().rings() {
        for ((start, end), source) in ring.edges().zip(sources) {
            let is_arc = start.bulge != 0.0;
            let rank = (source.is_corner, is_arc, (end - start.point).length() > distance.abs());
            // The lines of a mitre or a bevel are further off than the distance.
            if (is_arc || !source.is_corner) && best.is_none_or(|(most, _, _)| rank > most) {
                best = Some((rank, start, end));
            }
        }
        sources = sources.get(ring.vertices.len()..)?;
    }
    let (_, start, end) = best.filter(|_| distance != 0.0)?;
    let leftwards = if side == Side::Left { -distance } else { distance };
    let to = start.midpoint(end);
    let from = to + (end - start.point).unit()?.perp() * leftwards;
    Some(Measure { from, to, length: distance.abs() })
}
