//! Outlines as well-known text, with the curves of SQL/MM where they have arcs.

use std::fmt::{self, Display, Formatter};

use crate::{ArcVertex, Outline, OutlineRing, Point, RingKind};

/// One line, in which every vertex reads back as the same doubles.
#[derive(Clone, Copy)]
pub struct Wkt<'a> {
    pub outline: &'a Outline,
    /// Whether rings with no arcs keep their vertices as they are, where the standard would have
    /// each end at its start.
    pub is_verbatim: bool,
}

impl Display for Wkt<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let rings: Vec<OutlineRing> = self.outline.rings().collect();
        let parts: Vec<&[OutlineRing]> =
            rings.chunk_by(|_, next| next.kind == RingKind::Hole).collect();
        let Some(first) = rings.first() else { return out.write_str("POLYGON EMPTY") };
        let is_mixed = parts.iter().any(|part| part[0].kind != first.kind);
        let collection = match (first.kind, self.outline.has_arcs()) {
            _ if parts.len() == 1 => return self.part(out, parts[0], true),
            _ if is_mixed => "GEOMETRYCOLLECTION",
            (RingKind::Point, _) => "MULTIPOINT",
            (RingKind::Polyline, false) => "MULTILINESTRING",
            (RingKind::Polyline, true) => "MULTICURVE",
            (_, false) => "MULTIPOLYGON",
            (_, true) => "MULTISURFACE",
        };
        write!(out, "{collection} ")?;
        bracketed(out, parts, |out, rings| self.part(out, rings, is_mixed))
    }
}

impl Wkt<'_> {
    /// A polygon, a path or a point. One with no arcs has its type written only if `tagged`.
    fn part(self, out: &mut Formatter, rings: &[OutlineRing], tagged: bool) -> fmt::Result {
        let (kind, is_curved) = (rings[0].kind, rings.iter().any(|ring| ring.has_arcs()));
        out.write_str(match kind {
            RingKind::Outer if is_curved => "CURVEPOLYGON ",
            _ if is_curved || !tagged => "",
            RingKind::Point => "POINT ",
            RingKind::Polyline => "LINESTRING ",
            _ => "POLYGON ",
        })?;
        if kind.is_solid() {
            bracketed(out, rings, |out, ring| self.curve(out, *ring))
        } else {
            self.curve(out, rings[0])
        }
    }

    fn curve(self, out: &mut Formatter, ring: OutlineRing) -> fmt::Result {
        if !ring.has_arcs() {
            let (count, first) = (ring.vertices.len(), ring.vertices[0].point);
            // The standard's rings have four points at least.
            let closed = (count + usize::from(ring.vertices[count - 1].point != first)).max(4);
            let length = if ring.kind.is_solid() && !self.is_verbatim { closed } else { count };
            let own = ring.vertices.iter().map(|vertex| vertex.point);
            return points(out, own.chain(std::iter::repeat(first)).take(length));
        }
        // An arc that ends at its start would read as a whole circle.
        let edges: Vec<_> = ring.edges().filter(|(start, end)| start.point != *end).collect();
        let runs: Vec<_> =
            edges.chunk_by(|a, b| (a.0.bulge == 0.0) == (b.0.bulge == 0.0)).collect();
        if let [only] = runs[..] {
            return run(out, only);
        }
        out.write_str("COMPOUNDCURVE ")?;
        bracketed(out, runs, run)
    }
}

/// Edges that are all lines or all arcs.
fn run(out: &mut Formatter, edges: &[(ArcVertex, Point)]) -> fmt::Result {
    let are_arcs = edges[0].0.bulge != 0.0;
    out.write_str(if are_arcs { "CIRCULARSTRING " } else { "" })?;
    let rest = edges
        .iter()
        .flat_map(|&(start, end)| are_arcs.then(|| start.midpoint(end)).into_iter().chain([end]));
    points(out, std::iter::once(edges[0].0.point).chain(rest))
}

fn points(out: &mut Formatter, points: impl Iterator<Item = Point>) -> fmt::Result {
    bracketed(out, points, |out, point| write!(out, "{} {}", point.x + 0.0, point.y + 0.0))
}

fn bracketed<T>(
    out: &mut Formatter,
    items: impl IntoIterator<Item = T>,
    write: impl Fn(&mut Formatter, T) -> fmt::Result,
) -> fmt::Result {
    for (index, item) in items.into_iter().enumerate() {
        out.write_str(if index == 0 { "(" } else { ", " })?;
        write(out, item)?;
    }
    out.write_str(")")
}
