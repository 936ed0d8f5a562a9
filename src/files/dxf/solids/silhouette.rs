//! All that a drawing's lines enclose, as solids.
//!
//! The lines are grown by a hair, the holes of that are dropped, and it is shrunk by a little less.
//! So no crossing, fork or tangent is ever worked out here, and the result covers every line.

use super::body::{Built, curve_error};
use super::bridge;
use crate::files::dxf::piece::{Cover, Origin, Piece, shown};
use crate::files::dxf::region::{Region, Rough, meetings};
use crate::files::error::Result;
use crate::files::extent::Extent;
use crate::files::message::quoted;
use crate::files::source::{Part, Source};
use crate::{Offset, OffsetOptions, Outline, OutlineBuilder, RingKind, Shape};

/// The share of its size by which a silhouette stands outside its lines, at first.
const MARGIN: f64 = 1e-11;

struct Closing {
    /// The lines are grown by this.
    reach: f64,
    /// How far the chords are from the curves.
    curve_error: f64,
    /// What is left of the growth, beyond that.
    margin: f64,
    /// Lines this near to an area belong to it.
    slack: f64,
}

/// `drawn` are the lines, and `hatched` the boundaries of the hatches.
pub fn bodies(drawn: &[Piece], hatched: &[Piece], snap: f64, source: Source) -> Result<Vec<Built>> {
    let all = || drawn.iter().chain(hatched).flat_map(|piece| piece.bands.iter().chain([piece]));
    let closing = Closing::new(all().collect(), snap, source.options.max_error)?;
    let mut grown = closing.grow(all())?;
    let mut loose = closing.loose(drawn, &grown)?;
    if !loose.is_empty() && !source.options.open {
        let bridges =
            bridge::across_gaps(loose.clone(), &all().collect::<Vec<_>>(), closing.slack)?;
        if let Some(widest) = bridges.iter().max_by(|a, b| a.length().total_cmp(&b.length())) {
            source.assumed(format_args!(
                "closed gaps in the silhouette by straight lines: {}, the widest from {} to {}",
                bridges.len(),
                shown(widest.start()),
                shown(widest.end())
            ));
            grown = closing.grow(all().chain(&bridges))?;
            loose = closing.loose(drawn, &grown)?;
        }
    }
    if let Some(first) = loose.first() {
        let text = format!(
            "lines that enclose nothing, and so have no inside: {}, the first from {}",
            loose.len(),
            shown(first.start())
        );
        if source.options.open { source.converted(text) } else { source.assumed(text) }
    }
    let solids = closing.shrink(&grown)?;
    let origins = origins(&solids, drawn, hatched, &closing, source)?;
    let is_flattened = closing.curve_error > 0.0;
    let build =
        |(outline, origin)| Built { origin, part: Part { name: None, outline, is_flattened } };
    Ok(solids.into_iter().zip(origins).map(build).collect())
}

impl Closing {
    fn new(pieces: Vec<&Piece>, snap: f64, max_error: Option<f64>) -> Result<Closing> {
        let extent: Extent = pieces.iter().flat_map(|piece| piece.landmarks()).collect();
        let margin = (MARGIN * extent.size()).max(10.0 * extent.finest_error());
        // Chords stand inside a curve, so the margin has to make up for them. Together they may be
        // out by twice this.
        let largest = pieces
            .iter()
            .filter(|piece| piece.has_curves())
            .max_by(|a, b| a.extent().size().total_cmp(&b.extent().size()));
        let curve_error = largest.map_or(Ok(0.0), |piece| curve_error(piece, max_error))? / 2.0;
        let reach = (0.55 * snap).max(1e4 * margin) + 2.0 * curve_error;
        Ok(Closing { reach, curve_error, margin, slack: 2.0 * reach })
    }

    /// All within the reach of the lines, or enclosed by that.
    fn grow<'a>(&self, pieces: impl Iterator<Item = &'a Piece>) -> Result<Outline> {
        let (mut lines, mut outers, mut spent) = (OutlineBuilder::new(), OutlineBuilder::new(), 0);
        for piece in pieces.filter(|piece| !piece.bends.is_empty()) {
            let vertices = piece.vertices(Cover::Chords, self.curve_error, &mut spent)?;
            lines.ring(RingKind::Polyline, &vertices)?;
        }
        for ring in
            lines.build()?.offset(self.reach)?.rings().filter(|ring| ring.kind == RingKind::Outer)
        {
            outers.ring(RingKind::Outer, ring.vertices)?;
        }
        Ok(outers.build()?)
    }

    /// The stretches of the lines that bound no area and lie in none.
    fn loose(&self, drawn: &[Piece], grown: &Outline) -> Result<Vec<Piece>> {
        let area = Region::round(&grown.offset(-self.reach * 1.001)?, self.slack)?;
        let mut loose = Vec::new();
        for piece in drawn {
            if area.holds(piece)? {
                continue;
            }
            let stretches =
                area.outside(piece)?.into_iter().map(|points| Piece::lines(points, &piece.origin));
            loose.extend(stretches.filter(|stretch| stretch.length() > 10.0 * self.slack));
        }
        Ok(loose)
    }

    /// Each solid by itself.
    fn shrink(&self, grown: &Outline) -> Result<Vec<Outline>> {
        let (mut result, mut margin) = (Offset::new(), self.margin);
        loop {
            let distance = (margin + self.curve_error - self.reach).min(0.0);
            grown.offset_into(distance, OffsetOptions::default(), &mut result)?;
            // An offset that had to go further would lose the lines that bound no area.
            if 2.0 * result.overshoot() < margin || distance == 0.0 {
                break;
            }
            margin *= 30.0;
        }
        let outers = result.outline().rings().filter(|ring| ring.kind == RingKind::Outer);
        Ok(outers.map(|ring| Outline::polygon(ring.vertices)).collect::<Result<_, _>>()?)
    }
}

/// For each solid, the first of its lines, and continuous ones before all others.
fn origins(
    solids: &[Outline],
    drawn: &[Piece],
    hatched: &[Piece],
    closing: &Closing,
    source: Source,
) -> Result<Vec<Origin>> {
    let pieces: Vec<&Piece> = drawn.iter().chain(hatched).collect();
    let shapes = solids.iter().map(|solid| Ok(Rough(solid.flatten(closing.reach)?, 0.0)));
    let starts = pieces.iter().map(|piece| Ok(Rough(Shape::point(piece.start())?, 0.0)));
    let (mut origins, mut shared) = (Vec::new(), None);
    for members in meetings(shapes, starts)? {
        let is_firm =
            |&member: &usize| member < drawn.len() && !pieces[member].origin.stroke.is_broken();
        let first =
            members.iter().min_by_key(|&member| (!is_firm(member), pieces[*member].origin.order));
        let origin = first.map(|&first| pieces[first].origin.clone()).unwrap_or_default();
        let mut layers = members
            .iter()
            .filter(|member| is_firm(member))
            .map(|&member| &pieces[member].origin.layer);
        shared = shared.or_else(|| {
            layers
                .find(|&layer| *layer != origin.layer)
                .map(|layer| [quoted(&origin.layer), quoted(layer)])
        });
        origins.push(origin);
    }
    if let Some([one, other]) = shared {
        source.converted(format_args!(
            "lines of layers {one} and {other} became one body, so they are not tested against each other. \
             --by-layer keeps them apart, and --layer leaves out a border"
        ));
    }
    Ok(origins)
}
