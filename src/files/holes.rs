//! "Holes" that are not inside their outline. Taken at their word they would bound nothing, and
//! whatever lies in them would be called clear.

use super::error::Result;
use super::extent::Extent;
use super::source::Source;
use crate::interrupt::poll;
use crate::{Interval, Outline, OutlineBuilder, OutlineRing, RingKind, Scene, Shape};

/// A hole may stand this far out, as a share of its outline's size: rounded digits do that.
const SLACK: f64 = 1e-6;

/// Makes each stray hole a solid of its own, with a note.
pub fn mend<'a>(outlines: impl Iterator<Item = &'a mut Outline>, source: Source) -> Result<()> {
    let (mut count, mut first) = (0, None);
    for outline in outlines {
        let strays = strays(outline)?;
        let Some(&stray) = strays.first() else { continue };
        count += strays.len();
        first = first.or(outline.rings().nth(stray).map(|ring| ring.vertices[0].point));
        *outline = with_solids(outline, &strays)?;
    }
    if let Some(first) = first {
        source.assumed(format_args!(
            "holes that are not inside their outline, read as solid: {count}, the first from ({}, {})",
            first.x, first.y
        ));
    }
    Ok(())
}

/// The numbers of the holes that cut nothing out of their polygon, or that reach out of it, in order.
pub fn strays(outline: &Outline) -> Result<Vec<usize>> {
    let mut strays = Vec::new();
    if outline.rings().all(|ring| ring.kind != RingKind::Hole) {
        return Ok(strays);
    }
    let (rings, mut first) = (Vec::from_iter(outline.rings()), 0);
    for polygon in rings.chunk_by(|_, next| next.kind == RingKind::Hole) {
        if let [outer, holes @ ..] = polygon
            && !holes.is_empty()
        {
            let are_stray = are_stray(*outer, holes)?.into_iter().zip(first + 1..);
            strays.extend(are_stray.filter(|hole| hole.0).map(|hole| hole.1));
        }
        first += polygon.len();
    }
    Ok(strays)
}

fn are_stray(outer: OutlineRing, holes: &[OutlineRing]) -> Result<Vec<bool>> {
    let mut outer = Disc::new(outer)?;
    let mut holes = holes.iter().map(|&hole| Disc::new(hole)).collect::<Result<Vec<_>>>()?;
    let (mut are_stray, mut scene) = (Vec::new(), Scene::new(0.0)?);
    for hole in &mut holes {
        are_stray.push(!outer.holds_with_room(hole)?);
        let body = scene.add_body(&hole.shape)?;
        scene.set_enabled(body, !are_stray[body as usize])?;
    }
    // A hole within a hole is an island.
    let mut pairs = Vec::new();
    scene.collisions(&mut pairs)?;
    for pair in pairs {
        let (a, b) = (pair.a as usize, pair.b as usize);
        let (low, high) = holes.split_at_mut(b);
        are_stray[b] |= low[a].holds_with_room(&mut high[0])?;
        are_stray[a] |= high[0].holds_with_room(&mut low[a])?;
    }
    Ok(are_stray)
}

/// Each stray comes after its polygon's true holes.
fn with_solids(outline: &Outline, strays: &[usize]) -> Result<Outline> {
    let (rings, mut builder) = (Vec::from_iter(outline.rings().enumerate()), OutlineBuilder::new());
    for polygon in rings.chunk_by(|_, next| next.1.kind == RingKind::Hole) {
        let (solids, kept): (Vec<&(usize, OutlineRing)>, Vec<_>) =
            polygon.iter().partition(|(number, _)| strays.binary_search(number).is_ok());
        for (_, ring) in kept {
            builder.ring(ring.kind, ring.vertices)?;
        }
        for (_, ring) in solids {
            builder.ring(RingKind::Outer, ring.vertices)?;
        }
    }
    Ok(builder.finish())
}

/// All that one ring encloses.
struct Disc {
    shape: Shape,
    /// How far the shape may stand outside the ring.
    error: f64,
    slack: f64,
    /// The shape alone, once a point near its edge has been asked about.
    scene: Option<Box<Scene>>,
}

impl Disc {
    fn new(ring: OutlineRing) -> Result<Disc> {
        let outline = Outline::polygon(ring.vertices)?;
        let extent = Extent::of(&outline);
        let (shape, error) = if outline.has_arcs() {
            (outline.flatten(extent.default_error())?, extent.default_error())
        } else {
            let mut points = Vec::from_iter(ring.vertices.iter().map(|vertex| vertex.point));
            points.resize(points.len().max(3), points[0]);
            (Shape::polygon(&points)?, 0.0)
        };
        let slack = (SLACK * extent.size()).max(extent.finest_error());
        Ok(Disc { shape, error, slack, scene: None })
    }

    /// Whether `other` is inside, and is not the same.
    fn holds_with_room(&mut self, other: &mut Disc) -> Result<bool> {
        Ok(self.holds(other)? && !other.holds(self)?)
    }

    fn holds(&mut self, other: &Disc) -> Result<bool> {
        let mut inside = Vec::new();
        for ring in other.shape.rings() {
            let next = ring.vertices.iter().cycle().skip(1);
            for (&from, &to) in ring.vertices.iter().zip(next) {
                poll()?;
                self.shape.clip_segment(from, to, &mut inside)?;
                let mut reached = 0.0;
                for &Interval { start, end } in
                    inside.iter().chain(&[Interval { start: 1.0, end: 1.0 }])
                {
                    let shares = [reached, (reached + start) / 2.0, start];
                    for share in shares.into_iter().filter(|_| reached < start) {
                        if !self.is_near(from + (to - from) * share, other.error)? {
                            return Ok(false);
                        }
                    }
                    reached = end;
                }
            }
        }
        Ok(true)
    }

    fn is_near(&mut self, point: crate::Point, error: f64) -> Result<bool> {
        let scene = match &mut self.scene {
            Some(scene) => scene,
            unmade => {
                let scene = unmade.insert(Box::new(Scene::new(0.0)?));
                scene.add_body(&self.shape)?;
                scene
            }
        };
        scene.set_margin(0, self.slack + error)?;
        let mut bodies = Vec::new();
        scene.bodies_at(point, u64::MAX, &mut bodies)?;
        Ok(!bodies.is_empty())
    }
}
