//! What covers this point, and what does this segment meet first?

use super::Buffers;
use super::pair::contact_reach;
use crate::geometry::oriented_box::{OrientedBox, slack};
use crate::geometry::search::Search;
use crate::geometry::simd::{Simd, dispatch};
use crate::geometry::{Segment, larger, smaller};
use crate::memory::TryGrow;
use crate::scene::Purpose;
use crate::shape::Placed;
use crate::{Point, Result, Scene};

/// Where a segment first meets a body.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SegmentHit {
    /// The body. Of two that are met at once, the lower.
    pub body: u32,
    /// How far along the segment: 0 at its start, 1 at its end.
    pub parameter: f64,
    /// The point there.
    pub point: Point,
}

impl Scene {
    /// Fills `out`, in order, with the bodies that cover `point`, margins and the tolerance included.
    /// Only bodies of a category in `mask` count; `u64::MAX` takes all.
    pub fn bodies_at(&mut self, point: Point, mask: u64, out: &mut Vec<u32>) -> Result<()> {
        out.clear();
        let point = point.checked("the point")?;
        let searched =
            dispatch!(self.settings.backend, |simd| self.find_covering(simd, point, mask, out));
        searched.inspect_err(|_| out.clear())?;
        out.sort_unstable();
        Ok(())
    }

    /// [`Scene::bodies_at`] into a list of the scene's own, which [`Scene::reserve`] can grow.
    pub(crate) fn kept_bodies_at(&mut self, point: Point, mask: u64) -> Result<&[u32]> {
        let mut found = std::mem::take(&mut self.workspaces.get::<Buffers>()?.covering);
        let searched = self.bodies_at(point, mask, &mut found);
        let kept = &mut self.workspaces.get::<Buffers>()?.covering;
        *kept = found;
        searched.map(|()| &kept[..])
    }

    /// The first body that the segment meets, margins and the tolerance included. A body that covers
    /// `from` is met at 0. Only bodies of a category in `mask` count; `u64::MAX` takes all.
    pub fn first_hit(&mut self, from: Point, to: Point, mask: u64) -> Result<Option<SegmentHit>> {
        let segment =
            Segment::new(from.checked("the segment's start")?, to.checked("the segment's end")?);
        dispatch!(self.settings.backend, |simd| self.find_first_hit(simd, segment, mask))
    }

    fn find_covering<S: Simd>(
        &mut self,
        simd: S,
        point: Point,
        mask: u64,
        out: &mut Vec<u32>,
    ) -> Result<()> {
        self.world.refresh(simd, Purpose::Small)?;
        let (world, windings) = (&self.world, &mut self.workspaces.get::<Buffers>()?.windings);
        let target = OrientedBox::level(point, Point::ZERO);
        let mut search = Search::within(world.tolerance.step + slack(point.magnitude()));
        world.index.near(
            simd,
            target,
            |filter| filter.is_seen_by(mask),
            &mut search,
            &mut |body, _| {
                let placed = world.placed(body);
                let reach = contact_reach(&placed, 0.0, world.bodies[body].margin, world.tolerance);
                out.try_extend(placed.covers(simd, point, reach, windings)?.then_some(body as u32))
            },
        )
    }

    fn find_first_hit<S: Simd>(
        &mut self,
        simd: S,
        segment: Segment,
        mask: u64,
    ) -> Result<Option<SegmentHit>> {
        self.world.refresh(simd, Purpose::Near)?;
        let (world, buffers) = (&self.world, self.workspaces.get::<Buffers>()?);
        let magnitude = larger(segment.start.magnitude(), segment.end.magnitude());
        world.check_extent(magnitude)?;
        let mut first = None::<(f64, u32)>;
        let target = OrientedBox::of_segment(segment);
        let mut search = Search::within(world.tolerance.step + slack(magnitude));
        world.index.near(
            simd,
            target,
            |filter| filter.is_seen_by(mask),
            &mut search,
            &mut |body, _| {
                let placed = world.placed(body);
                let reach = contact_reach(
                    &placed,
                    2.0 * target.half.x,
                    world.bodies[body].margin,
                    world.tolerance,
                );
                let hit = entry(simd, &placed, reach, segment, buffers)?
                    .map(|entry| (entry, body as u32));
                first = if hit.is_some() && (first.is_none() || hit < first) { hit } else { first };
                Ok(())
            },
        )?;
        let point = |parameter| {
            if parameter == 1.0 {
                segment.end
            } else {
                segment.start + segment.vector() * parameter
            }
        };
        Ok(first.map(|(parameter, body)| SegmentHit { body, parameter, point: point(parameter) }))
    }
}

/// The first parameter at which the segment is in the shape or within `reach` of its outline.
fn entry<S: Simd>(
    simd: S,
    placed: &Placed,
    reach: f64,
    segment: Segment,
    buffers: &mut Buffers,
) -> Result<Option<f64>> {
    placed.clip(simd, segment, &mut buffers.clip, &mut buffers.intervals)?;
    let mut first = buffers.intervals.first().map_or(f64::INFINITY, |part| part.start);
    if reach > 0.0 {
        placed.blocks_near(simd, OrientedBox::of_segment(segment), reach, &mut |block, _| {
            first = placed
                .edges_of(block)
                .map(|edge| capsule_entry(segment, edge, reach))
                .fold(first, smaller);
            Ok(())
        })?;
    }
    Ok((first <= 1.0).then_some(first))
}

/// Infinite for a miss. The disc round the edge's end is that of the next edge's start.
fn capsule_entry(segment: Segment, edge: Segment, radius: f64) -> f64 {
    if edge.is_near(segment.start, radius) {
        return 0.0;
    }
    // The segment's end settles a graze too slight for the formulas below.
    let mut first = if edge.is_near(segment.end, radius) { 1.0 } else { f64::INFINITY };
    let (along, length) = (segment.vector(), segment.vector().length());
    if length > 0.0 && segment.is_near(edge.start, radius) {
        let to_centre = edge.start - segment.start;
        let miss = along.cross(to_centre).abs() / length;
        let half_chord = larger((radius - miss) * (radius + miss), 0.0).sqrt();
        first = ((along.dot(to_centre) / length - half_chord) / length).clamp(0.0, 1.0);
    }
    if let Some(direction) = edge.vector().unit() {
        let [from, to] = [segment.start, segment.end].map(|end| direction.cross(end - edge.start));
        let (height, descent) = (from.abs() - radius, (from - to) * from.signum());
        if height >= 0.0 && descent > 0.0 && height <= descent {
            let foot = direction.dot(segment.start - edge.start + along * (height / descent));
            if (0.0..=edge.vector().length()).contains(&foot) {
                first = smaller(first, height / descent);
            }
        }
    }
    first
}
