//! How deep is an overlap, and which way is out?

use std::f64::consts::TAU;

use super::Pair;
use crate::geometry::larger;
use crate::geometry::orientation::orientation;
use crate::geometry::simd::{Simd, dispatch};
use crate::geometry::trig::sin_cos;
use crate::memory::TryGrow;
use crate::shape::{Placed, Windings};
use crate::{Point, Result, RingKind, Scene};

/// The evenly spaced directions that are tried for shapes that are not convex.
const DIRECTIONS: u32 = 32;

/// A translation that frees two bodies.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Penetration {
    /// How far to move. It includes the scene's tolerance, and a hair for rounding.
    pub depth: f64,
    /// The unit vector, in the scene's frame, along which to move the second body.
    pub direction: Point,
    /// Whether no shorter translation would do. It is true when both shapes are convex.
    pub is_least: bool,
}

#[derive(Default)]
pub(crate) struct DepthBuffers {
    pub hulls: [Vec<Point>; 3],
    pub windings: Windings,
}

impl DepthBuffers {
    /// Makes room for shapes of up to so many vertices.
    pub fn reserve(&mut self, vertices: usize) -> Result<()> {
        self.windings.try_hold(vertices)?;
        self.hulls.iter_mut().try_for_each(|hull| hull.try_hold(2 * vertices))
    }
}

impl Scene {
    /// A translation of `b` that frees it from `a`. `None` if they do not collide, or are not tested
    /// against each other.
    ///
    /// For convex shapes it is the least. For others it is the shortest found along some 35
    /// directions, and never longer than that of their hulls. Other bodies are not considered.
    pub fn penetration(&mut self, a: u32, b: u32) -> Result<Option<Penetration>> {
        dispatch!(self.settings.backend, |simd| {
            if !self.ready_pair(simd, a, b)? {
                return Ok(None);
            }
            let pair = Pair::new(&self.world, a as usize, b as usize);
            let DepthBuffers { hulls, windings } = self.workspaces.get()?;
            if !pair.collides(simd, windings)? {
                return Ok(None);
            }
            pair.penetration(simd, hulls, windings).map(Some)
        })
    }
}

impl Pair<'_> {
    /// The bodies must collide.
    pub fn penetration<S: Simd>(
        &self,
        simd: S,
        hulls: &mut [Vec<Point>; 3],
        windings: &mut Windings,
    ) -> Result<Penetration> {
        let [hull_a, hull_b, sorted] = hulls;
        let is_least = is_convex(&self.a) && is_convex(&self.b);
        let (gap, apart) = self.full_gap(simd, windings)?;
        let closest = apart.map(|direction| (direction, gap.gap));
        let (mut direction, mut depth) = match closest.filter(|_| is_least) {
            Some((direction, gap)) => (direction, self.reach() - self.margin() - gap),
            None => {
                hull(&self.a, sorted, hull_a)?;
                hull(&self.b, sorted, hull_b)?;
                let (out_of_a, out_of_b) =
                    (shallowest_side(hull_a, hull_b), shallowest_side(hull_b, hull_a));
                let (direction, overlap) =
                    if out_of_a.1 <= out_of_b.1 { out_of_a } else { (-out_of_b.0, out_of_b.1) };
                (direction, overlap + self.reach())
            }
        };

        let mut hair = self.a.slack(&self.b) / 256.0;
        depth = larger(depth, 0.0) + hair;
        while !self.is_free_at(simd, direction * depth, windings)? {
            (depth, hair) = (depth + hair, 2.0 * hair);
        }
        if !is_least {
            let spokes = (0..DIRECTIONS)
                .map(|spoke| sin_cos(TAU * f64::from(spoke) / f64::from(DIRECTIONS)));
            let spokes = spokes.map(|(sin, cos)| self.a.frame.turn(Point::new(cos, sin)));
            for other in
                closest.map(|closest| closest.0).into_iter().chain([direction]).chain(spokes)
            {
                if let Some(shorter) =
                    self.escape_along(simd, other, [64.0 * hair, depth], windings)?
                {
                    (direction, depth) = (other, shorter);
                }
            }
        }
        Ok(Penetration { depth, direction, is_least })
    }

    fn is_free_at<S: Simd>(&self, simd: S, shift: Point, windings: &mut Windings) -> Result<bool> {
        let mut moved = *self;
        moved.b.frame.origin = moved.b.frame.origin + shift;
        Ok(!moved.collides(simd, windings)?)
    }

    /// A free shift along `direction`, of at least `least` and clearly under `limit`, if a ladder of
    /// trials finds one.
    fn escape_along<S: Simd>(
        &self,
        simd: S,
        direction: Point,
        [least, limit]: [f64; 2],
        windings: &mut Windings,
    ) -> Result<Option<f64>> {
        let (mut blocked, mut free) = (least, larger(limit * 0.99 / 4096.0, least));
        while free < limit && !self.is_free_at(simd, direction * free, windings)? {
            (blocked, free) = (free, free * std::f64::consts::SQRT_2);
        }
        if free >= limit {
            return Ok(None);
        }
        // The last free trial stands off the boundary, so that the caller's rounding cannot undo it.
        let mut last_free = free;
        for _ in 0..20 {
            let middle = (blocked + free) / 2.0;
            if self.is_free_at(simd, direction * middle, windings)? {
                (last_free, free) = (free, middle);
            } else {
                blocked = middle;
            }
        }
        let spare = free + (free - blocked);
        Ok(Some(if self.is_free_at(simd, direction * spare, windings)? {
            spare
        } else {
            last_free
        }))
    }
}

fn is_convex(placed: &Placed) -> bool {
    let shape = placed.shape;
    let is_segment =
        matches!(shape.rings[..], [ring] if ring.kind != RingKind::Hole) && shape.edge_count <= 1;
    shape.convex_winding.is_some() || is_segment
}

/// Andrew's monotone chain: the hull of the placed vertices, counter-clockwise.
fn hull(placed: &Placed, sorted: &mut Vec<Point>, out: &mut Vec<Point>) -> Result<()> {
    sorted.clear();
    sorted.try_extend((0..placed.shape.vertices.len()).map(|index| placed.vertex(index)))?;
    sorted.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    sorted.dedup();
    out.clear();
    out.try_hold(2 * sorted.len())?;
    for _ in 0..2 {
        let floor = out.len();
        for &point in sorted.iter() {
            while matches!(out[floor..], [.., p, q] if orientation(p, q, point) <= 0.0) {
                out.pop();
            }
            out.push(point);
        }
        out.truncate((out.len() - 1).max(1));
        sorted.reverse();
    }
    Ok(())
}

/// The outward normal of the side of `own` that `other` is least deep behind, and that depth.
fn shallowest_side(own: &[Point], other: &[Point]) -> (Point, f64) {
    let mut best = (
        Point::new(1.0, 0.0),
        if own.len() == 1 && other.len() == 1 { 0.0 } else { f64::INFINITY },
    );
    let mut deepest = None;
    for (&start, &end) in own.iter().zip(own[1..].iter().chain(own)) {
        let Some(normal) = (start - end).perp().unit() else { continue };
        let depth = |index: usize| normal.dot(start - other[index % other.len()]);
        // The deepest vertex only moves forwards as the normal turns.
        let mut index = deepest
            .or_else(|| (0..other.len()).max_by(|&i, &j| depth(i).total_cmp(&depth(j))))
            .unwrap_or(0);
        for _ in 1..other.len() {
            let step = other[index % other.len()] - other[(index + 1) % other.len()];
            if normal.dot(step) < -1e-15 * step.length() {
                break;
            }
            index += 1;
        }
        deepest = Some(index);
        if depth(index) < best.1 {
            best = (normal, depth(index));
        }
    }
    best
}
