//! What is worked out once per shape: its edges in blocks of eight, and boxes round them.

use super::{Cover, RingKind, RingSpan, Sketch, core};
use crate::Result;
use crate::geometry::box_tree::{BoxTree, cluster};
use crate::geometry::edge_lanes::EdgeRows;
use crate::geometry::oriented_box::OrientedBox;
use crate::geometry::simd::{Backend, LANES, Simd, dispatch, kernel};
use crate::geometry::{Point, Segment, larger};
use crate::interrupt::poll_at;
use crate::memory::TryGrow;

/// A shape's vertices, and what the queries want to know about them.
#[derive(Default)]
pub(crate) struct Prepared {
    /// As the caller gave them, repeats included.
    pub vertices: Vec<Point>,
    pub rings: Vec<RingSpan>,
    /// Every edge that has a length. A vertex that starts none of them, such as the end of a
    /// polyline, is there as an edge of no length.
    pub blocks: Vec<EdgeBlock>,
    /// One item per block.
    pub tree: BoxTree,
    pub cover: Cover,
    pub sketch: Sketch,
    /// How many edges have a length.
    pub edge_count: usize,
    /// The distance of the furthest vertex from the origin.
    pub radius: f64,
    pub has_solid: bool,
    pub has_polyline: bool,
    /// For a convex polygon with some area, 1 if it runs counter-clockwise and −1 if not.
    pub convex_winding: Option<f64>,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct EdgeBlock {
    pub rows: EdgeRows,
    /// Each edge's start among the shape's vertices.
    pub vertex: [u32; LANES],
    /// Each edge's index in the shape's rings.
    pub ring: [u32; LANES],
    pub count: usize,
    /// The lanes that hold the first edge of a ring.
    pub ring_starts: u8,
}

#[derive(Clone, Copy)]
struct Slot {
    segment: Segment,
    vertex: u32,
    ring: u32,
    starts_ring: bool,
}

impl Prepared {
    pub(super) fn new(vertices: Vec<Point>, rings: Vec<RingSpan>) -> Result<Self> {
        let mut prepared = Prepared {
            radius: vertices.iter().fold(0.0, |most, v| larger(v.dot(*v), most)).sqrt(),
            has_solid: rings.iter().any(|ring| ring.kind.is_solid()),
            has_polyline: rings.iter().any(|ring| ring.kind == RingKind::Polyline),
            convex_winding: match rings[..] {
                [ring] if ring.kind == RingKind::Outer => convex_winding(&vertices),
                _ => None,
            },
            vertices,
            rings,
            ..Prepared::default()
        };
        dispatch!(Backend::best(), |simd| prepared.index(simd))?;
        Ok(prepared)
    }

    /// Becomes as much of a small polygon as intersecting or clipping it needs: its edges, and for each
    /// block the box of the whole. Once this has held the largest, it allocates nothing.
    #[inline(always)]
    pub(super) fn outline(
        &mut self,
        vertices: &[Point],
        (ring, edge_count): (RingSpan, usize),
        (bounds, radius): (OrientedBox, f64),
    ) -> Result<()> {
        (self.radius, self.has_solid) = (radius, true);
        self.rings.try_refill(1, ring)?;
        self.blocks.clear();
        self.blocks.try_hold(vertices.len().div_ceil(LANES))?;
        if edge_count < vertices.len() {
            for_each_slot(vertices, &self.rings, |slot| append(&mut self.blocks, slot))?;
        } else {
            self.blocks.extend((0..vertices.len()).step_by(LANES).map(|first| {
                let mut block = EdgeBlock {
                    count: LANES.min(vertices.len() - first),
                    ring_starts: u8::from(first == 0),
                    ..EdgeBlock::default()
                };
                for lane in 0..LANES {
                    let vertex = if lane < block.count { first + lane } else { first };
                    block.rows.start.set(lane, vertices[vertex]);
                    block.rows.end.set(lane, *vertices.get(vertex + 1).unwrap_or(&vertices[0]));
                    block.vertex[lane] = vertex as u32;
                }
                block
            }));
        }
        self.tree.reset(self.blocks.len())?;
        (0..self.blocks.len()).for_each(|block| self.tree.set_item(block, bounds));
        self.tree.set(self.tree.root(), bounds);
        Ok(())
    }

    fn index<S: Simd>(&mut self, simd: S) -> Result<()> {
        let Prepared { vertices, rings, blocks, edge_count, .. } = self;
        blocks.try_reserve_exact(vertices.len().div_ceil(LANES))?;
        for_each_slot(vertices, rings, |slot| {
            *edge_count += usize::from(slot.segment.start != slot.segment.end);
            append(blocks, slot);
        })?;
        let runs = self.fit_boxes(simd)?;

        // Runs of consecutive edges make good blocks, unless they jump about or wind round and
        // round. Then their boxes cover the shape many times over, and nearby edges do better.
        let whole = self.tree.root_box().half;
        if self.blocks.len() > LANES && runs > 2.0 * whole.x * whole.y {
            let mut slots = Vec::new();
            slots.try_hold(self.vertices.len())?;
            for_each_slot(&self.vertices, &self.rings, |slot| slots.push(slot))?;
            cluster(&mut slots, &|slot| slot.segment.start + slot.segment.end)?;
            self.blocks.clear();
            for (turn, slot) in slots.into_iter().enumerate() {
                poll_at(turn)?;
                append(&mut self.blocks, slot);
            }
            self.fit_boxes(simd)?;
        }

        self.cover = match (self.convex_winding, &self.blocks[..]) {
            (_, []) => Cover::default(),
            (Some(winding), [block]) => kernel!(simd, Cover::of_convex(simd, &block.rows, winding)),
            _ => kernel!(simd, Cover::around(simd, &self.vertices, self.tree.root_box())),
        };
        let has_core = self.has_solid && self.rings.len() == 1 && !self.cover.is_exact;
        let core = if has_core {
            kernel!(simd, core::corners(simd, &self.vertices, &self.cover))
        } else {
            None
        };
        let core = core.as_ref().map(|(corners, count)| &corners[..*count]);
        self.sketch = Sketch::new(&self.cover, self.edge_count, self.tree.root_box(), core);
        Ok(())
    }

    /// Builds the tree, and returns the most area that the boxes of one level take, over four.
    fn fit_boxes<S: Simd>(&mut self, simd: S) -> Result<f64> {
        self.tree.reset(self.blocks.len())?;
        let mut areas = [0.0; 2];
        kernel!(simd, {
            for (index, block) in self.blocks.iter().enumerate() {
                poll_at(index)?;
                let chord = block.rows.end.get(block.count - 1) - block.rows.start.get(0);
                let fitted = block.rows.boxes(simd).enclosure(simd, chord.unit());
                areas[0] += fitted.half.x * fitted.half.y;
                self.tree.set_item(index, fitted);
            }
            Result::Ok(())
        })?;
        for node in self.tree.inner_nodes() {
            let fitted = self.tree.refit(simd, node);
            areas[1] += if node.level == 1 { fitted.half.x * fitted.half.y } else { 0.0 };
        }
        Ok(larger(areas[0], areas[1]))
    }

    /// At least the distance between any two vertices.
    #[inline(always)]
    pub fn diameter(&self) -> f64 {
        2.0 * self.tree.root_box().size()
    }
}

/// There are never more slots than vertices.
#[inline(always)]
fn for_each_slot(
    vertices: &[Point],
    rings: &[RingSpan],
    mut visit: impl FnMut(Slot),
) -> Result<()> {
    for (index, ring) in rings.iter().enumerate() {
        let own = ring.of(vertices);
        let mut starts_ring = true;
        for (offset, &start) in own.iter().enumerate() {
            poll_at(ring.start as usize + offset)?;
            let is_last = offset + 1 == own.len();
            let closing = if ring.kind.is_solid() { own[0] } else { start };
            let end = own.get(offset + 1).copied().unwrap_or(closing);
            if start != end || (is_last && (starts_ring || start != own[0])) {
                let (segment, vertex) = (Segment::new(start, end), ring.start + offset as u32);
                visit(Slot { segment, vertex, ring: index as u32, starts_ring });
                starts_ring = false;
            }
        }
    }
    Ok(())
}

/// The blocks must have the capacity.
#[inline(always)]
fn append(blocks: &mut Vec<EdgeBlock>, slot: Slot) {
    let Segment { start, end } = slot.segment;
    match blocks.last_mut() {
        Some(block) if block.count < LANES => {
            let lane = block.count;
            block.rows.start.set(lane, start);
            block.rows.end.set(lane, end);
            (block.vertex[lane], block.ring[lane]) = (slot.vertex, slot.ring);
            block.ring_starts |= u8::from(slot.starts_ring) << lane;
            block.count += 1;
        }
        _ => blocks.push(EdgeBlock {
            rows: EdgeRows { start: start.into(), end: end.into() },
            vertex: [slot.vertex; LANES],
            ring: [slot.ring; LANES],
            count: 1,
            ring_starts: u8::from(slot.starts_ring),
        }),
    }
}

/// A ring is convex if it only ever turns one way, and goes right and left once each.
pub(super) fn convex_winding(ring: &[Point]) -> Option<f64> {
    let before_first = *ring.iter().rev().find(|&&vertex| vertex != ring[0])?;
    let mut last = Segment::new(before_first, ring[0]);
    let (mut winding, mut reversals) = (0.0, 0);
    for &vertex in ring[1..].iter().chain(&ring[..1]) {
        if vertex == last.end {
            continue;
        }
        let turn = last.side(vertex);
        if turn * winding < 0.0 {
            return None;
        }
        winding = if turn == 0.0 { winding } else { turn.signum() };
        reversals += usize::from(last.start.precedes(last.end) != last.end.precedes(vertex));
        last = Segment::new(last.end, vertex);
    }
    (winding != 0.0 && reversals == 2).then_some(winding)
}
