//! A shape in a frame. Vertices are placed as they are needed, so a pose costs the same whatever
//! the size of the shape.

use super::sketch::Sketches;
use super::{EdgeBlock, Prepared, RingKind};
use crate::Result;
use crate::geometry::edge_lanes::EdgeRows;
use crate::geometry::edge_pair::Edge;
use crate::geometry::oriented_box::{OrientedBox, slack};
use crate::geometry::search::{PairWalk, Search, TwoFrames, Visit, VisitPair};
use crate::geometry::simd::{Lanes, Simd, first_lanes, kernel, set_bits};
use crate::geometry::{Frame, Point, Points, Segment};
use crate::memory::TryGrow;

#[derive(Clone, Copy)]
pub(crate) struct Placed<'a> {
    pub shape: &'a Prepared,
    pub frame: Frame,
}

/// Room for a ring's index and the direction of each edge that a ray crosses.
pub(crate) type Windings = Vec<(u32, i32)>;

impl<'a> Placed<'a> {
    /// At least the size of any coordinate, placed or not.
    #[inline(always)]
    pub fn magnitude(&self) -> f64 {
        self.frame.origin.magnitude() + self.shape.radius
    }

    /// The room that a cull between two shapes must leave for rounding.
    #[inline(always)]
    pub fn slack(&self, other: &Placed) -> f64 {
        slack(self.magnitude() + other.magnitude())
    }

    #[inline(always)]
    pub fn vertex(&self, index: usize) -> Point {
        self.frame.place(self.shape.vertices[index])
    }

    #[inline(always)]
    pub fn block<S: Simd>(&self, simd: S, index: usize) -> (&EdgeBlock, EdgeRows) {
        let block = &self.shape.blocks[index];
        (block, block.rows.placed(simd, self.frame))
    }

    /// The placed edges of a block, one at a time.
    #[inline]
    pub fn edges_of(&self, index: usize) -> impl Iterator<Item = Segment> + use<'a> {
        let (block, frame) = (&self.shape.blocks[index], self.frame);
        let place =
            move |edge: Segment| Segment::new(frame.place(edge.start), frame.place(edge.end));
        (0..block.count).map(move |lane| place(block.rows.get(lane)))
    }

    /// The edge that starts at `vertex`, given its placed `segment`.
    #[inline(always)]
    pub fn edge(&self, ring: u32, vertex: u32, segment: Segment) -> Edge {
        Edge {
            segment,
            holds_end: self.shape.has_polyline && self.ends_polyline(ring, vertex, segment.end),
        }
    }

    /// Placing can merge vertices, so only placed ones tell which edge is an open line's last.
    fn ends_polyline(&self, ring: u32, vertex: u32, end: Point) -> bool {
        let ring = self.shape.rings[ring as usize];
        ring.kind == RingKind::Polyline
            && (vertex as usize + 2..ring.distinct_end as usize)
                .rev()
                .all(|later| self.vertex(later) == end)
            && self.vertex(ring.start as usize) != end
    }

    /// The two sketches as they lie.
    #[inline(always)]
    pub fn sketches<S: Simd>(&self, simd: S, other: &Placed<'a>) -> Sketches<'a, S> {
        let sketches = [&self.shape.sketch, &other.shape.sketch];
        Sketches::new(simd, sketches, [self.frame, other.frame], self.slack(other))
    }

    /// Visits the pairs of blocks within reach. The search must allow for [`Placed::slack`].
    #[inline(always)]
    pub fn block_pairs<S: Simd>(
        &self,
        simd: S,
        other: &Placed,
        search: &mut Search,
        visit: VisitPair,
    ) -> Result<()> {
        if self.shape.blocks.len() == 1 && other.shape.blocks.len() == 1 {
            return visit(0, 0, search);
        }
        let guide = &TwoFrames([self.frame.view(other.frame), other.frame.view(self.frame)]);
        PairWalk { simd, trees: [&self.shape.tree, &other.shape.tree], guide, visit }.across(search)
    }

    /// Visits the blocks within `reach` of a box, which is in the scene's frame.
    pub fn blocks_near<S: Simd>(
        &self,
        simd: S,
        target: OrientedBox,
        reach: f64,
        visit: Visit,
    ) -> Result<()> {
        let reach = reach + slack(self.magnitude() + target.centre.magnitude() + target.size());
        let target = target.moved(self.frame.view(Frame::IDENTITY));
        self.shape.tree.near(simd, target, &|_| true, &mut Search::within(reach), visit)
    }

    /// Whether `point` is in the shape, or within `reach` of its outline. Exact for a reach of 0.
    pub fn covers<S: Simd>(
        &self,
        simd: S,
        point: Point,
        reach: f64,
        windings: &mut Windings,
    ) -> Result<bool> {
        let mut is_near = false;
        self.blocks_near(
            simd,
            OrientedBox::level(point, Point::ZERO),
            reach,
            &mut |index, search| {
                is_near = self.edges_of(index).any(|edge| {
                    (edge.spans(point) && edge.side(point) == 0.0)
                        || (reach > 0.0 && edge.is_near(point, reach))
                });
                search.stop_if(is_near)
            },
        )?;
        Ok(is_near || self.surrounds(simd, point, windings)?)
    }

    /// Whether `point`, which must not be on the outline, is inside a solid. Exact.
    pub fn surrounds<S: Simd>(
        &self,
        simd: S,
        point: Point,
        windings: &mut Windings,
    ) -> Result<bool> {
        let (cover, room) = (&self.shape.cover, slack(self.magnitude() + point.magnitude()));
        let local = self.frame.to_local(point);
        let beyond_cover = kernel!(simd, {
            let heights = cover.normals.load(simd).dot(Points::splat(simd, local));
            (heights - simd.load(&cover.levels)).above(simd.splat(room)) != 0
        });
        if beyond_cover || !self.shape.has_solid {
            return Ok(false);
        }

        windings.clear();
        let (mut total, has_one_ring) = (0, self.shape.rings.len() == 1);
        let half = Point::new(self.shape.diameter() + 8.0 * room, 0.0);
        self.blocks_near(simd, OrientedBox::level(point + half, half), 0.0, &mut |index, _| {
            kernel!(simd, {
                let (block, rows) = self.block(simd, index);
                for lane in set_bits(rows.level_with(simd, point) & first_lanes(block.count)) {
                    let edge = rows.get(lane);
                    let rises = edge.end.y > point.y;
                    if (edge.side(point) > 0.0) != rises {
                        continue;
                    }
                    let turn = if rises { 1 } else { -1 };
                    total += turn;
                    if !has_one_ring {
                        windings.try_push((block.ring[lane], turn))?;
                    }
                }
                Ok(())
            })
        })?;
        Ok(if has_one_ring { total != 0 } else { self.shape.is_solid_under(windings) })
    }
}

impl Prepared {
    /// Whether some outer ring winds round the point while none of its holes does.
    fn is_solid_under(&self, windings: &mut Windings) -> bool {
        windings.sort_unstable();
        let mut wound = windings
            .chunk_by(|a, b| a.0 == b.0)
            .filter(|crossings| crossings.iter().map(|crossing| crossing.1).sum::<i32>() != 0)
            .map(|crossings| self.rings[crossings[0].0 as usize])
            .peekable();
        while let Some(ring) = wound.next() {
            if ring.kind == RingKind::Outer
                && wound.peek().is_none_or(|next| next.outer != ring.outer)
            {
                return true;
            }
        }
        false
    }
}
