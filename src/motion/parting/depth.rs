//! How far the outline of one shape lies inside another, for shapes that are not both convex.
//!
//! A stretch of outline is no deeper than a shift that takes it wholly outside. So each edge is halved
//! until every stretch has a shift of its own, short enough, that keeps it outside for a whole step.

use crate::Result;
use crate::geometry::oriented_box::OrientedBox;
use crate::geometry::simd::Simd;
use crate::geometry::{Frame, Point, Segment, SegmentContact, larger, smaller};
use crate::motion::encounter::Encounter;
use crate::motion::relative::Moving;
use crate::motion::step::Instant;
use crate::shape::{Placed, Windings, closest_points};

/// The steps of budget that a look at one stretch takes.
const COST_OF_A_LOOK: u64 = 3;

pub(super) struct Overlap {
    /// The furthest that a point of one outline is inside the other shape, less up to a quarter of the
    /// resolution.
    pub depth: f64,
    /// Whether two edges cross, with no end within half the resolution of the other edge.
    pub edges_cross: bool,
}

impl Overlap {
    pub fn measure<S: Simd>(
        encounter: &Encounter<S>,
        instant: &Instant,
        windings: &mut Windings,
    ) -> Result<Overlap> {
        let mut overlap = Overlap { depth: 0.0, edges_cross: false };
        for side in 0..2 {
            let host = Host::new(encounter, instant, side);
            host.all_guests(0.0, &mut |edge| {
                overlap.edges_cross |= host.is_crossed_by(edge)?;
                if host.placed.shape.has_solid {
                    host.deepen(edge, &mut overlap.depth, windings)?;
                }
                Ok(true)
            })?;
        }
        Ok(overlap)
    }

    /// Whether no point of either outline is found to go deeper than `limit` in the time `ahead`.
    pub fn stays_within<S: Simd>(
        encounter: &Encounter<S>,
        instant: &Instant,
        limit: f64,
        ahead: f64,
        windings: &mut Windings,
    ) -> Result<bool> {
        for side in (0..2).filter(|&side| instant.shapes[side].has_solid) {
            let host = Host::new(encounter, instant, side);
            let speed =
                host.view.velocity.length() + host.view.spin.abs() * host.guest.shape.radius;
            let travel = (speed + host.acceleration * ahead / 2.0) * ahead;
            if !host.all_guests(travel, &mut |edge| host.holds(edge, limit, ahead, windings))? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// One shape at rest, and in its frame the other, whose edges are its guests.
struct Host<'a, S> {
    encounter: &'a Encounter<'a, S>,
    placed: Placed<'a>,
    guest: Placed<'a>,
    view: Moving,
    /// The most that any point of the other has.
    acceleration: f64,
}

fn halves(stretch: Segment) -> [Segment; 2] {
    let middle = (stretch.start + stretch.end) * 0.5;
    [Segment::new(stretch.start, middle), Segment::new(middle, stretch.end)]
}

impl<'a, S: Simd> Host<'a, S> {
    fn new(encounter: &'a Encounter<'a, S>, instant: &Instant<'a>, side: usize) -> Self {
        let view = instant.views[side];
        Host {
            encounter,
            placed: Placed { shape: instant.shapes[side], frame: Frame::IDENTITY },
            guest: Placed { shape: instant.shapes[1 - side], frame: view.frame },
            view,
            acceleration: instant.acceleration(side),
        }
    }

    /// Whether `test` passes for each edge of `of` that may be within `reach` of `target`.
    fn all_near(
        &self,
        of: &Placed,
        target: OrientedBox,
        reach: f64,
        test: &mut dyn FnMut(Segment) -> Result<bool>,
    ) -> Result<bool> {
        let mut passes = true;
        self.encounter.meter.spend(1)?;
        of.blocks_near(self.encounter.simd, target, reach, &mut |block, search| {
            self.encounter.meter.spend(2)?;
            for edge in of.edges_of(block) {
                passes = passes && test(edge)?;
            }
            search.stop_if(!passes)
        })?;
        Ok(passes)
    }

    fn all_guests(
        &self,
        reach: f64,
        test: &mut dyn FnMut(Segment) -> Result<bool>,
    ) -> Result<bool> {
        self.all_near(&self.guest, self.placed.shape.tree.root_box(), reach, test)
    }

    fn all_edges_at(&self, stretch: Segment, test: impl Fn(Segment) -> bool) -> Result<bool> {
        self.all_near(&self.placed, OrientedBox::of_segment(stretch), 0.0, &mut |edge| {
            Ok(test(edge))
        })
    }

    fn is_crossed_by(&self, guest: Segment) -> Result<bool> {
        let near = self.encounter.plan.resolution / 2.0;
        let has_end_at =
            |a: Segment, b: Segment| a.is_near(b.start, near) || a.is_near(b.end, near);
        let misses = |edge: Segment| {
            edge.contact(guest) != SegmentContact::Proper
                || has_end_at(edge, guest)
                || has_end_at(guest, edge)
        };
        Ok(!self.all_edges_at(guest, misses)?)
    }

    /// The edge nearest to the middle of a stretch, the way from it to there, and whether that is inside.
    fn look_at(&self, stretch: Segment, windings: &mut Windings) -> Result<(Segment, Point, bool)> {
        let (simd, middle) = (self.encounter.simd, halves(stretch)[0].end);
        self.encounter.meter.spend(COST_OF_A_LOOK)?;
        let edge = self.placed.nearest_edge(simd, middle)?;
        Ok((edge, edge.offset_to(middle), self.placed.surrounds(simd, middle, windings)?))
    }

    /// Raises `depth` to that of the stretch. The distance from an edge is convex, so the ends bound it.
    fn deepen(&self, stretch: Segment, depth: &mut f64, windings: &mut Windings) -> Result<()> {
        let (edge, offset, is_inside) = self.look_at(stretch, windings)?;
        if is_inside {
            *depth = larger(*depth, offset.length());
        }
        let enough = *depth + self.encounter.plan.resolution / 4.0;
        if (edge.is_near(stretch.start, enough) && edge.is_near(stretch.end, enough))
            || (!is_inside
                && self
                    .all_edges_at(stretch, |edge| edge.contact(stretch) == SegmentContact::None)?)
        {
            return Ok(());
        }
        halves(stretch).into_iter().try_for_each(|half| self.deepen(half, depth, windings))
    }

    /// Whether the stretch is found to go no deeper than `limit` in the time `ahead`.
    fn holds(
        &self,
        stretch: Segment,
        limit: f64,
        ahead: f64,
        windings: &mut Windings,
    ) -> Result<bool> {
        let (edge, offset, is_inside) = self.look_at(stretch, windings)?;
        let depth = if is_inside { offset.length() } else { 0.0 };
        if depth >= limit {
            return Ok(false);
        }
        if !is_inside && self.stays_outside(stretch, Point::ZERO, ahead, windings)? {
            return Ok(true);
        }
        // On the outline itself, either side may be the way out.
        let ways = match offset.unit().filter(|_| offset.length() > self.encounter.least_room()) {
            Some(way) => [Some(if is_inside { -way } else { way }), None],
            None => [1.0, -1.0].map(|sign| (edge.vector().perp() * sign).unit()),
        };
        // A long shift leaves the most room, unless it ends in another wall.
        for way in ways.into_iter().flatten() {
            for share in [1.0, 0.25] {
                let shift = way * (depth + (limit - depth) * share);
                if self.stays_outside(stretch, shift, ahead, windings)? {
                    return Ok(true);
                }
            }
        }
        let shortest =
            larger(self.encounter.plan.resolution / 8.0, self.travel(stretch, ahead) / 4.0);
        let [first, second] = halves(stretch);
        Ok(stretch.vector().length() > shortest
            && self.holds(first, limit, ahead, windings)?
            && self.holds(second, limit, ahead, windings)?)
    }

    fn velocity_at(&self, point: Point) -> Point {
        self.view.velocity + (point - self.view.frame.origin).perp() * self.view.spin
    }

    fn travel(&self, stretch: Segment, ahead: f64) -> f64 {
        let [first, last] = [stretch.start, stretch.end].map(|end| self.velocity_at(end).length());
        (larger(first, last) + self.acceleration * ahead / 2.0) * ahead
    }

    /// Whether the stretch, shifted, starts outside and has a line between it and each edge throughout.
    /// The least height of an end over such a line is concave in time, so the first and last instants tell.
    fn stays_outside(
        &self,
        stretch: Segment,
        shift: Point,
        ahead: f64,
        windings: &mut Windings,
    ) -> Result<bool> {
        let shifted = Segment::new(stretch.start + shift, stretch.end + shift);
        let (floor, sag) = (2.0 * self.encounter.noise, self.acceleration * ahead * ahead / 2.0);
        let is_parted_from = &mut |edge: Segment| {
            let [on_edge, on_stretch] = closest_points(edge, shifted);
            let Some(normal) = (on_stretch - on_edge).unit() else { return Ok(false) };
            let stays_above = |end: Point| {
                let height = smaller(
                    normal.dot(end + shift - edge.start),
                    normal.dot(end + shift - edge.end),
                );
                smaller(height, height + normal.dot(self.velocity_at(end)) * ahead - sag) > floor
            };
            Ok(stays_above(stretch.start) && stays_above(stretch.end))
        };
        let (target, reach) =
            (OrientedBox::of_segment(shifted), self.travel(stretch, ahead) + floor);
        Ok(self.all_near(&self.placed, target, reach, is_parted_from)?
            && !self.placed.surrounds(self.encounter.simd, shifted.start, windings)?)
    }
}
