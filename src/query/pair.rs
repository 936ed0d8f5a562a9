//! Two bodies with their margins: do they collide, and what is their gap?

use crate::Result;
use crate::error::invalid;
use crate::geometry::oriented_box::EVERYWHERE;
use crate::geometry::simd::{Simd, kernel};
use crate::geometry::{Point, Tolerance, larger, smaller};
use crate::scene::World;
use crate::shape::{Placed, Windings};

/// How far apart two bodies are.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Gap {
    /// The distance between the shapes, less both margins. Shapes that overlap are at distance 0.
    pub gap: f64,
    /// The closest point of `a`, on its margin. For shapes that overlap, a point that they share.
    pub point_a: Point,
    /// The closest point of `b`, likewise.
    pub point_b: Point,
    /// The lower body.
    pub a: u32,
    /// The higher body.
    pub b: u32,
    /// Whether they collide: the gap is 0 or less, or within the scene's tolerance.
    pub collides: bool,
}

impl Gap {
    /// What a failed call leaves in place of an answer, so that it cannot be taken for "clear".
    pub(crate) const FAILED: Gap = Gap {
        gap: f64::NEG_INFINITY,
        point_a: Point::ZERO,
        point_b: Point::ZERO,
        a: u32::MAX,
        b: u32::MAX,
        collides: true,
    };
}

#[derive(Clone, Copy)]
pub(crate) struct Pair<'a> {
    pub bodies: [u32; 2],
    pub a: Placed<'a>,
    pub b: Placed<'a>,
    pub margins: [f64; 2],
    pub tolerance: Tolerance,
}

impl<'a> Pair<'a> {
    #[inline(always)]
    pub fn new(world: &'a World, a: usize, b: usize) -> Self {
        Pair {
            bodies: [a as u32, b as u32],
            a: world.placed(a),
            b: world.placed(b),
            margins: [world.margin(a), world.margin(b)],
            tolerance: world.tolerance,
        }
    }

    #[inline(always)]
    pub fn margin(&self) -> f64 {
        self.margins[0] + self.margins[1]
    }

    /// The distance of the shapes at which the bodies collide.
    #[inline(always)]
    pub fn reach(&self) -> f64 {
        contact_reach(&self.a, self.b.shape.diameter(), self.margin(), self.tolerance)
    }

    #[inline(always)]
    pub fn collides<S: Simd>(&self, simd: S, windings: &mut Windings) -> Result<bool> {
        self.a.is_within(simd, &self.b, self.reach(), windings)
    }

    /// At most the gap.
    #[inline(always)]
    pub fn least_gap<S: Simd>(&self, simd: S) -> f64 {
        let distance = kernel!(simd, self.a.sketches(simd, &self.b).least_distance());
        larger(distance, 0.0) - self.margin() * (1.0 + 4.0 * f64::EPSILON)
    }

    /// [`Pair::gap`] however far apart the bodies are. Neither shape may be empty.
    pub fn full_gap<S: Simd>(
        &self,
        simd: S,
        windings: &mut Windings,
    ) -> Result<(Gap, Option<Point>)> {
        let ([a, b], found) = (self.bodies, self.gap(simd, EVERYWHERE, windings)?);
        found.ok_or_else(|| invalid!("bodies {a} and {b} have no gap, since one of them is empty"))
    }

    /// The gap, and the direction from `a` to `b` if the shapes are apart. `None` if the gap is
    /// over `limit`.
    pub fn gap<S: Simd>(
        &self,
        simd: S,
        limit: f64,
        windings: &mut Windings,
    ) -> Result<Option<(Gap, Option<Point>)>> {
        let (margin, slack) = (self.margin(), self.a.slack(&self.b));
        let reach = larger(limit + margin, 0.0) * (1.0 + 4.0 * f64::EPSILON)
            + 4.0 * f64::EPSILON * margin
            + slack;
        let at_least = kernel!(simd, self.a.sketches(simd, &self.b).least_distance());
        if at_least > reach {
            return Ok(None);
        }
        let [a, b] = self.bodies;
        if at_least <= 0.0
            && let Some(witness) = self.a.common_point(simd, &self.b, windings)?
        {
            let (point, gap) = (witness.point(), 0.0 - margin);
            let found = Gap { gap, point_a: point, point_b: point, a, b, collides: true };
            return Ok((gap <= limit).then_some((found, None)));
        }
        let Some(nearest) = self.a.nearest(simd, &self.b, reach)? else { return Ok(None) };

        // The sign of the gap agrees with the collision test, whatever the rounding.
        let collides = self.reach() > 0.0 && nearest.distance <= self.reach();
        let gap = match nearest.distance - margin {
            gap if !collides => larger(gap, f64::MIN_POSITIVE),
            gap if self.tolerance.is_exact() => smaller(gap, 0.0),
            gap => gap,
        };
        if gap > limit {
            return Ok(None);
        }
        let (on_a, on_b, direction) = nearest.points();
        let (point_a, point_b) =
            (on_a + direction * self.margins[0], on_b - direction * self.margins[1]);
        Ok(Some((Gap { gap, point_a, point_b, a, b, collides }, Some(direction))))
    }
}

/// How near a thing of some `diameter` must come to a shape to touch it. A tolerance leaves room for
/// rounding by itself.
#[inline(always)]
pub(super) fn contact_reach(
    placed: &Placed,
    diameter: f64,
    margin: f64,
    tolerance: Tolerance,
) -> f64 {
    if tolerance.is_exact() {
        placed.safe_reach(diameter, margin)
    } else {
        margin + tolerance.reach()
    }
}
