//! The parts of a segment that lie in a shape.

use std::cell::Cell;

use super::{Placed, Prepared, RingKind, Shape};
use crate::geometry::crossing::crossing_parameter;
use crate::geometry::oriented_box::{OrientedBox, slack};
use crate::geometry::segment::same_side;
use crate::geometry::simd::{Backend, Simd, dispatch};
use crate::geometry::{Frame, Segment, larger, smaller};
use crate::interrupt::sort_by;
use crate::memory::{TryGrow, with_scratch};
use crate::{Interval, Point, Result};

/// A convex shape of more vertices than this is clipped faster through its tree.
const PLAIN_CONVEX: usize = 64;

/// Parts this close are joined, since their parameters may differ by rounding alone.
const SAME_PARAMETER: f64 = 5e-14;

/// The parameter given to a crossing of the segment's line that lies behind its start.
const BEHIND: f64 = -1.0;

#[derive(Default)]
pub(crate) struct ClipBuffers {
    /// The parameter, ring and direction of each edge that crosses the line.
    crossings: Vec<(f64, u32, i32)>,
    /// For each ring, its winding, and for an outer ring, how many of its holes have one.
    rings: Vec<(i32, u32)>,
    windings: super::Windings,
}

impl ClipBuffers {
    pub fn reserve(&mut self, vertices: usize) -> Result<()> {
        self.crossings.try_hold(vertices)?;
        self.rings.try_hold(vertices)?;
        self.windings.try_hold(vertices)
    }
}

thread_local! {
    /// With room to lay out a small polygon, since preparing it would allocate.
    static BUFFERS: Cell<(ClipBuffers, Prepared)> = Cell::default();
}

impl Shape {
    /// Fills `out` with the parts of the segment that lie in or on the shape, in order, as ranges of
    /// the parameter that is 0 at `from` and 1 at `to`.
    ///
    /// A touch at one point has `start == end`. A segment of no length gives 0 to 1 if its point is
    /// in the shape. Whether anything is hit is exact; parameters are within 1e-13.
    pub fn clip_segment(&self, from: Point, to: Point, out: &mut Vec<Interval>) -> Result<()> {
        out.clear();
        let segment =
            Segment::new(from.checked("the segment's start")?, to.checked("the segment's end")?);
        if let Some(winding) =
            self.stored().convex_winding().filter(|_| self.vertices().len() <= PLAIN_CONVEX)
        {
            return out.try_extend(clip_convex(self.vertices(), winding, segment));
        }
        let clip = |(buffers, room): &mut (ClipBuffers, Prepared)| {
            let placed = Placed { shape: self.stored().outline(room)?.0, frame: Frame::IDENTITY };
            dispatch!(Backend::best(), |simd| placed.clip(simd, segment, buffers, out))
        };
        with_scratch(&BUFFERS, clip).inspect_err(|_| out.clear())
    }
}

/// Cyrus and Beck's clipping, with exact signs, which settle the parallel case without a division.
fn clip_convex(ring: &[Point], winding: f64, segment: Segment) -> Option<Interval> {
    let (mut entry, mut exit) = (0.0, 1.0);
    let (mut left, mut right) = (false, false);
    let (mut on_line, mut is_one_point) = (None, true);
    for (&start, &end) in ring.iter().zip(ring[1..].iter().chain(ring)) {
        let edge = Segment::new(start, end);
        match [segment.start, segment.end].map(|point| edge.side(point) * winding < 0.0) {
            [true, true] => return None,
            [true, false] => entry = larger(entry, crossing_parameter(segment, edge)),
            [false, true] => exit = smaller(exit, crossing_parameter(segment, edge)),
            [false, false] => {}
        }
        let side = segment.side(start);
        (left, right) = (left || side > 0.0, right || side < 0.0);
        is_one_point &= side != 0.0 || *on_line.get_or_insert(start) == start;
    }
    // Rounded parameters cannot tell a graze from a near miss, but the sides of the vertices can.
    if !(left && right) && is_one_point {
        return on_line.map(|corner| at(parameter_of(segment, corner)));
    }
    Some(Interval { start: smaller(entry, exit), end: larger(entry, exit) })
}

fn at(parameter: f64) -> Interval {
    Interval { start: parameter, end: parameter }
}

/// The parameter of a point on the segment's line: in 0 to 1 exactly when it is on the segment.
fn parameter_of(segment: Segment, point: Point) -> f64 {
    let (along, offset) = (segment.vector(), point - segment.start);
    let parameter =
        if along.x.abs() >= along.y.abs() { offset.x / along.x } else { offset.y / along.y };
    if parameter < 0.0 || segment.spans(point) {
        parameter + 0.0
    } else {
        larger(parameter, 1f64.next_up())
    }
}

impl Placed<'_> {
    /// [`Shape::clip_segment`] for any shape. The outline gives the touches, and the windings along
    /// a line just to the left of the segment give what lies between them.
    pub fn clip<S: Simd>(
        &self,
        simd: S,
        segment: Segment,
        buffers: &mut ClipBuffers,
        out: &mut Vec<Interval>,
    ) -> Result<()> {
        out.clear();
        let Some(direction) = segment.vector().unit() else {
            let is_covered = self.covers(simd, segment.start, 0.0, &mut buffers.windings)?;
            return out.try_extend(is_covered.then_some(Interval { start: 0.0, end: 1.0 }));
        };
        // If the segment touches the outline, then a ray from this far back starts outside.
        let behind = 2.0 * self.shape.diameter() + slack(self.magnitude());
        let mut ray = OrientedBox::of_segment(segment);
        (ray.centre, ray.half.x) =
            (ray.centre - direction * (behind / 2.0), ray.half.x + behind / 2.0);

        buffers.crossings.clear();
        self.blocks_near(simd, ray, 0.0, &mut |index, _| {
            let block = &self.shape.blocks[index];
            self.edges_of(index).enumerate().try_for_each(|(lane, edge)| {
                let Some((touch, turn)) = cut(segment, edge) else { return Ok(()) };
                if turn != 0
                    && touch.start <= 1.0
                    && self.shape.rings[block.ring[lane] as usize].kind.is_solid()
                {
                    buffers.crossings.try_push((touch.start, block.ring[lane], turn))?;
                }
                let part =
                    Interval { start: larger(touch.start, 0.0), end: smaller(touch.end, 1.0) };
                out.try_extend((part.start <= part.end).then_some(part))
            })
        })?;
        if !out.is_empty() {
            self.add_solid_parts(buffers, out)?;
        } else if self.surrounds(simd, segment.start, &mut buffers.windings)? {
            out.try_push(Interval { start: 0.0, end: 1.0 })?;
        }

        sort_by(out, |a, b| a.start.total_cmp(&b.start))?;
        out.dedup_by(|later, earlier| {
            let joins = later.start <= earlier.end + SAME_PARAMETER;
            earlier.end = if joins { larger(earlier.end, later.end) } else { earlier.end };
            joins
        });
        Ok(())
    }

    fn add_solid_parts(&self, buffers: &mut ClipBuffers, out: &mut Vec<Interval>) -> Result<()> {
        let ClipBuffers { crossings, rings: states, .. } = buffers;
        if states.len() < self.shape.rings.len() {
            states.try_refill(self.shape.rings.len(), (0, 0))?;
        }
        out.try_reserve(crossings.len())?;
        sort_by(crossings, |a, b| a.0.total_cmp(&b.0))?;
        let mut solid_parts = 0;
        for (index, &(parameter, ring, turn)) in crossings.iter().enumerate() {
            let span = self.shape.rings[ring as usize];
            let is_solid = |(winding, holes): (i32, u32)| i32::from(winding != 0 && holes == 0);
            solid_parts -= is_solid(states[span.outer as usize]);
            let before = states[ring as usize].0;
            states[ring as usize].0 += turn;
            if span.kind == RingKind::Hole {
                let holes = &mut states[span.outer as usize].1;
                *holes = *holes + u32::from(before == 0) - u32::from(before + turn == 0);
            }
            solid_parts += is_solid(states[span.outer as usize]);

            let (start, end) =
                (larger(parameter, 0.0), crossings.get(index + 1).map_or(1.0, |next| next.0));
            if solid_parts > 0 && start < end {
                out.push(Interval { start, end });
            }
        }
        for &(_, ring, _) in crossings.iter() {
            states[ring as usize] = (0, 0);
            states[self.shape.rings[ring as usize].outer as usize] = (0, 0);
        }
        Ok(())
    }
}

/// Where an edge touches the segment's line, and which way it crosses a line just left of that.
fn cut(segment: Segment, edge: Segment) -> Option<(Interval, i32)> {
    let sides = [segment.side(edge.start), segment.side(edge.end)];
    let turn = i32::from(sides[1] > 0.0) - i32::from(sides[0] > 0.0);
    let of = |point| parameter_of(segment, point);
    let touch = match sides.map(|side| side == 0.0) {
        _ if same_side(sides) => return None,
        [true, true] => Interval {
            start: smaller(of(edge.start), of(edge.end)),
            end: larger(of(edge.start), of(edge.end)),
        },
        [true, false] => at(of(edge.start)),
        [false, true] => at(of(edge.end)),
        [false, false] => {
            let heights = [edge.side(segment.start), edge.side(segment.end)];
            if !same_side(heights) {
                at(crossing_parameter(segment, edge))
            } else if (heights[0] > 0.0) == (turn > 0) {
                return None;
            } else {
                at(BEHIND)
            }
        }
    };
    Some((touch, turn))
}
