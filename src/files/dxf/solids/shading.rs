//! What is hatched is solid. Most hatches only shade a body that is drawn anyway.

use super::body::{Body, outline};
use super::host::Host;
use super::nest::Nesting;
use crate::files::dxf::piece::Piece;
use crate::files::dxf::region::{Rough, holds_point};
use crate::files::dxf::sheet::Shading;
use crate::files::error::Result;
use crate::files::extent::Extent;
use crate::files::source::Source;
use crate::{Point, RingKind};

/// A hatch has a body's outline if their boxes agree to this share of their size.
const SAME_OUTLINE: f64 = 1e-3;

enum Fate {
    Shades,
    /// It has the outline of this body, but covers more.
    Joins(usize),
    StandsAlone,
}

pub fn add(bodies: &mut Vec<Body>, shadings: Vec<Shading>, source: Source) -> Result<()> {
    let mut areas = Vec::new();
    for Shading { loops, is_associative, fills_islands } in shadings {
        for mut area in Nesting::new(loops)?.bodies() {
            area.rings.retain(|ring| !fills_islands || ring.kind != RingKind::Hole);
            areas.push((area, is_associative));
        }
    }
    if areas.is_empty() {
        return Ok(());
    }
    let hosts = Host::all(bodies);
    let near = Host::near(&hosts, areas.iter().map(|(area, _)| area.first()))?;
    let fates = areas
        .iter()
        .zip(near)
        .map(|((area, is_associative), near)| fate(area, *is_associative, &hosts, &near));
    let (fates, mut counts) = (fates.collect::<Result<Vec<_>>>()?, [0; 2]);
    for ((area, _), fate) in areas.into_iter().zip(fates) {
        counts[usize::from(matches!(fate, Fate::Shades))] += 1;
        match fate {
            Fate::Shades => {}
            Fate::Joins(body) => bodies[body].rings.extend(area.rings),
            Fate::StandsAlone => bodies.push(area),
        }
    }
    let [solid, shading] = counts;
    if shading > 0 {
        source.skipped(format_args!("skipped {shading} HATCH, as shading of what is solid anyway"));
    }
    if solid > 0 {
        source.converted(format_args!("read {solid} HATCH as solid, by the boundary"));
    }
    Ok(())
}

fn fate(area: &Body, is_associative: bool, hosts: &[Host], near: &[usize]) -> Result<Fate> {
    let mut fate = Fate::StandsAlone;
    for (index, host) in near.iter().map(|&index| (index, &hosts[index])) {
        // An area of another layer that no edge bounds may be a keep-out under the body.
        let is_its_own =
            is_associative || host.shares_layer_with(area.first()) || touches(area, host)?;
        if is_its_own && is_covered(area, host)? {
            return Ok(Fate::Shades);
        }
        let [own, other] = [area, host.body].map(|body| bounds(body.first()));
        let (own, other) = (own?, other?);
        if is_its_own && host.body.is_solid() && own.mismatch(&other) <= SAME_OUTLINE * own.size() {
            fate = Fate::Joins(index);
        }
    }
    Ok(fate)
}

fn bounds(piece: &Piece) -> Result<Extent> {
    Ok(piece.chords(0.1 * SAME_OUTLINE * piece.extent().size(), &mut 0)?.into_iter().collect())
}

fn touches(area: &Body, host: &Host) -> Result<bool> {
    for &point in area.rings.iter().flat_map(|ring| &ring.piece.points) {
        if host.rim()?.has(point)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// An area is covered if its edges are, and it holds none of the body's holes.
fn is_covered(area: &Body, host: &Host) -> Result<bool> {
    for ring in &area.rings {
        if !host.solid()?.holds(&ring.piece)? {
            return Ok(false);
        }
    }
    if !area.is_solid() || !host.body.is_solid() {
        return Ok(!area.is_solid());
    }
    let extent = bounds(area.first())?;
    let shape = outline(&area.rings, None, &mut 0)?.flatten(extent.default_error())?;
    for hole in host
        .body
        .holes()
        .filter(|hole| extent.distance_to(hole.start()) <= SAME_OUTLINE * extent.size())
    {
        if holds_point(&shape, point_inside(hole)?)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The middle of the longest stretch of a loop's inside, halfway up it.
fn point_inside(ring: &Piece) -> Result<Point> {
    let (extent, mut inside) = (ring.extent(), Vec::new());
    let reach = Point::new(2.0 * extent.size(), 0.0);
    let from = extent.centre() - reach;
    Rough::solid(ring)?.0.clip_segment(from, extent.centre() + reach, &mut inside)?;
    let longest = inside.iter().max_by(|a, b| (a.end - a.start).total_cmp(&(b.end - b.start)));
    Ok(longest.map_or(ring.start(), |part| from + reach * (part.start + part.end)))
}
