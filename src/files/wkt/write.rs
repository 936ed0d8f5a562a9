//! Outlines as well-known text, with the curves of SQL/MM where they have arcs.

use std::fmt::{self, Display, Formatter};

use crate::{ArcVertex, Outline, OutlineRing, Point, RingKind};

/// One line, in which every vertex reads back as the same doubles. The outline is either all
/// solids or all paths, as an offset is.
struct Wkt<'a>(&'a Outline);

impl Outline {
    /// One line of well-known text, in which every vertex reads back as the same doubles. Arcs are
    /// written as the curves of SQL/MM.
    pub fn to_wkt(&self) -> String {
        Wkt(self).to_string()
    }
}

impl Display for Wkt<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let rings: Vec<OutlineRing> = self.0.rings().collect();
        let parts: Vec<&[OutlineRing]> =
            rings.chunk_by(|_, next| next.kind == RingKind::Hole).collect();
        let solids = parts.iter().filter(|part| part[0].kind.is_solid()).count();
        let collection = match (solids, self.0.has_arcs()) {
            _ if parts.is_empty() => return out.write_str("POLYGON EMPTY"),
            _ if parts.len() == 1 => return part(out, parts[0], true),
            (0, false) => "MULTILINESTRING",
            (0, true) => "MULTICURVE",
            _ if solids < parts.len() => "GEOMETRYCOLLECTION",
            (_, false) => "MULTIPOLYGON",
            (_, true) => "MULTISURFACE",
        };
        write!(out, "{collection} ")?;
        bracketed(out, parts, |out, rings| part(out, rings, collection == "GEOMETRYCOLLECTION"))
    }
}

/// A polygon or a path. One with no arcs has its type written only if `tagged`.
fn part(out: &mut Formatter, rings: &[OutlineRing], tagged: bool) -> fmt::Result {
    let is_curved = rings.iter().any(|ring| ring.edges().any(|(start, _)| start.bulge != 0.0));
    if rings[0].kind.is_solid() {
        out.write_str(if is_curved {
            "CURVEPOLYGON "
        } else if tagged {
            "POLYGON "
        } else {
            ""
        })?;
        bracketed(out, rings, |out, ring| curve(out, *ring))
    } else {
        out.write_str(if tagged && !is_curved { "LINESTRING " } else { "" })?;
        curve(out, rings[0])
    }
}

fn curve(out: &mut Formatter, ring: OutlineRing) -> fmt::Result {
    let mut edges: Vec<(ArcVertex, Point)> = ring.edges().collect();
    // A ring that already repeats its first vertex is not closed twice.
    let is_only = edges.len() == 1;
    edges.pop_if(|(start, end)| start.point == *end && !is_only);
    let runs: Vec<_> = edges.chunk_by(|a, b| (a.0.bulge == 0.0) == (b.0.bulge == 0.0)).collect();
    if let [only] = runs[..] {
        return run(out, only);
    }
    out.write_str("COMPOUNDCURVE ")?;
    bracketed(out, runs, run)
}

/// Edges that are all lines or all arcs.
fn run(out: &mut Formatter, edges: &[(ArcVertex, Point)]) -> fmt::Result {
    let are_arcs = edges[0].0.bulge != 0.0;
    out.write_str(if are_arcs { "CIRCULARSTRING " } else { "" })?;
    let rest = edges
        .iter()
        .flat_map(|&(start, end)| are_arcs.then(|| start.midpoint(end)).into_iter().chain([end]));
    let points = std::iter::once(edges[0].0.point).chain(rest);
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
