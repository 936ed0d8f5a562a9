//! How deep is an overlap, and which way is out?

mod escape;
mod hull;

use std::f64::consts::TAU;

use super::pair::Pair;
use crate::geometry::simd::{Simd, dispatch};
use crate::geometry::trig::sin_cos;
use crate::geometry::{Tolerance, larger};
use crate::memory::TryGrow;
use crate::shape::{Placed, Windings};
use crate::{Point, Result, RingKind, Scene};
use escape::Escape;
use hull::{hull, overlap_along, shallowest_normal};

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
    hulls: [Vec<Point>; 3],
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
    /// For convex shapes it is the least. For others it is the shortest that a search finds, and no
    /// longer than that of their hulls. Other bodies are not considered.
    pub fn penetration(&mut self, a: u32, b: u32) -> Result<Option<Penetration>> {
        dispatch!(self.settings.backend, |simd| {
            if !self.ready_pair(simd, a, b)? {
                return Ok(None);
            }
            let pair = Pair::new(&self.world, a as usize, b as usize);
            let buffers = self.workspaces.get::<DepthBuffers>()?;
            if !pair.collides(simd, &mut buffers.windings)? {
                return Ok(None);
            }
            Ok(Some(pair.way_out(simd, true, buffers)?.penetration))
        })
    }
}

pub(crate) struct WayOut {
    pub penetration: Penetration,
    /// About how many tests of the pair it took to find.
    pub tests: u64,
}

impl Pair<'_> {
    pub fn is_convex(&self) -> bool {
        is_convex(&self.a) && is_convex(&self.b)
    }

    /// A translation that puts the shapes, without margins or tolerance, more than `padding` apart. They
    /// must be within that now.
    pub fn bare_way_out<S: Simd>(
        &self,
        simd: S,
        padding: f64,
        buffers: &mut DepthBuffers,
    ) -> Result<WayOut> {
        let bare = Pair { margins: [padding, 0.0], tolerance: Tolerance::default(), ..*self };
        bare.way_out(simd, false, buffers)
    }

    /// Unless it `is_thorough`, fixed directions are only tried if the overlap suggests nothing.
    fn way_out<S: Simd>(
        &self,
        simd: S,
        is_thorough: bool,
        buffers: &mut DepthBuffers,
    ) -> Result<WayOut> {
        let DepthBuffers { hulls: [hull_a, hull_b, sorted], windings } = buffers;
        let (is_least, hair) = (self.is_convex(), self.a.slack(&self.b) / 256.0);
        let closest = self.full_gap(simd, windings)?.1;
        hull(&self.a, sorted, hull_a)?;
        hull(&self.b, sorted, hull_b)?;

        // The closest points' direction may be noise, so it is judged by the hulls as a side's normal is.
        let judged = |direction| (direction, overlap_along(direction, hull_a, hull_b));
        let by_sides = judged(shallowest_normal(hull_a, hull_b));
        let by_closest = closest.map(judged).filter(|own| own.1 <= by_sides.1 + hair);
        let (direction, overlap) = by_closest.unwrap_or(by_sides);
        let best = (direction, larger(overlap + self.reach(), 0.0) + hair);
        let tests = 2 + (hull_a.len() + hull_b.len()) as u64 / 64;
        let mut escape = Escape { simd, pair: *self, windings, hair, best, tests };
        let mut more = hair;
        while !escape.is_free_at(direction * escape.best.1)? {
            (escape.best.1, more) = (escape.best.1 + more, 2.0 * more);
        }

        if !is_least && (!escape.by_walls()? || is_thorough) {
            let spokes = (0..DIRECTIONS)
                .map(|spoke| sin_cos(TAU * f64::from(spoke) / f64::from(DIRECTIONS)));
            let spokes = spokes.map(|(sin, cos)| self.a.frame.turn(Point::new(cos, sin)));
            let mut directions = closest.into_iter().chain([direction]).chain(spokes);
            directions.try_for_each(|direction| escape.along(direction))?;
        }
        let (direction, depth) = escape.best;
        Ok(WayOut { penetration: Penetration { depth, direction, is_least }, tests: escape.tests })
    }
}

fn is_convex(placed: &Placed) -> bool {
    let shape = placed.shape;
    let is_segment =
        matches!(shape.rings[..], [ring] if ring.kind != RingKind::Hole) && shape.edge_count <= 1;
    shape.convex_winding.is_some() || is_segment
}
