//! What a [`Shape`](super::Shape) points to. A small polygon takes one allocation, and is prepared when
//! that is first needed, which for a map that is only intersected is never.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::prepared::convex_winding;
use super::{Prepared, RingKind, RingSpan};
use crate::Result;
use crate::geometry::oriented_box::{OrientedBox, slack};
use crate::geometry::simd::LANES;
use crate::geometry::{Frame, Point, larger, smaller};
use crate::memory::{try_box, try_collect};

/// The most vertices of a small polygon.
pub(super) const SMALL: usize = 2 * LANES;

pub(crate) struct Stored {
    prepared: OnceLock<Box<[Prepared; 1]>>,
    small: Option<Small>,
}

struct Small {
    vertices: [Point; SMALL],
    ring: [RingSpan; 1],
    bounds: OrientedBox,
    radius: f64,
    edge_count: usize,
    convex_winding: OnceLock<Option<f64>>,
    is_in_a_scene: AtomicBool,
}

impl Small {
    #[inline(always)]
    fn vertices(&self) -> &[Point] {
        self.ring[0].of(&self.vertices)
    }
}

impl Stored {
    pub(super) fn of(prepared: Prepared) -> Result<Stored> {
        Ok(Stored { prepared: OnceLock::from(try_box(prepared)?), small: None })
    }

    /// A polygon of at most [`SMALL`] vertices, which have been checked.
    #[inline(always)]
    pub(super) fn small(given: &[Point]) -> Stored {
        let mut vertices = [Point::ZERO; SMALL];
        vertices.iter_mut().zip(given).for_each(|(own, given)| *own = given.flushed());
        let own = &vertices[..given.len()];
        let (mut last, mut longest, mut square, mut edge_count) =
            (own[own.len() - 1], Point::ZERO, 0.0, 0);
        for &vertex in own {
            let edge = vertex - last;
            longest = if edge.dot(edge) > longest.dot(longest) { edge } else { longest };
            edge_count += usize::from(vertex != last);
            (last, square) = (vertex, larger(square, vertex.dot(vertex)));
        }
        let small = Small {
            ring: [RingSpan::new(RingKind::Outer, 0, own, 0, 0)],
            bounds: box_along(longest.unit().unwrap_or(Point::new(1.0, 0.0)), own),
            radius: square.sqrt(),
            edge_count,
            convex_winding: OnceLock::new(),
            is_in_a_scene: AtomicBool::new(false),
            vertices,
        };
        Stored { prepared: OnceLock::new(), small: Some(small) }
    }

    /// Prepares the shape, unless that has been done.
    #[inline(always)]
    pub fn prepare(&self) -> Result<&Prepared> {
        self.prepared.get().map_or_else(|| self.prepare_small(), |own| Ok(&own[0]))
    }

    #[cold]
    fn prepare_small(&self) -> Result<&Prepared> {
        let vertices = try_collect(self.vertices().iter().copied())?;
        let prepared =
            try_box(Prepared::new(vertices, try_collect(self.rings().iter().copied())?)?)?;
        Ok(&self.prepared.get_or_init(|| prepared)[0])
    }

    /// The small form, if that is all there is so far.
    #[inline(always)]
    fn unprepared(&self) -> Option<&Small> {
        self.small.as_ref().filter(|_| self.prepared.get().is_none())
    }

    /// The prepared shape or, with `true`, `room` made into [`Prepared::outline`] of the small form.
    #[inline(always)]
    pub fn outline<'a>(&'a self, room: &'a mut Prepared) -> Result<(&'a Prepared, bool)> {
        let Some(small) = self.unprepared() else { return Ok((self.prepare()?, false)) };
        room.outline(
            small.vertices(),
            (small.ring[0], small.edge_count),
            (small.bounds, small.radius),
        )?;
        Ok((room, true))
    }

    pub fn is_prepared(&self) -> bool {
        self.prepared.get().is_some()
    }

    /// Notes that the shape is given to a body, and says whether it has been before.
    pub fn is_shared(&self) -> bool {
        self.small.as_ref().is_some_and(|small| small.is_in_a_scene.swap(true, Relaxed))
    }

    #[inline(always)]
    fn either<'a, T>(
        &'a self,
        of_small: impl FnOnce(&'a Small) -> T,
        of_prepared: impl FnOnce(&'a Prepared) -> T,
    ) -> T {
        match (self.prepared.get(), &self.small) {
            (Some(prepared), _) => of_prepared(&prepared[0]),
            (None, Some(small)) => of_small(small),
            (None, None) => unreachable!("a shape is small or prepared"),
        }
    }

    /// The same slice, whether or not the shape is prepared meanwhile.
    #[inline(always)]
    pub fn vertices(&self) -> &[Point] {
        self.small
            .as_ref()
            .map_or_else(|| self.either(Small::vertices, |own| &own.vertices), Small::vertices)
    }

    #[inline(always)]
    pub fn rings(&self) -> &[RingSpan] {
        self.either(|small| &small.ring[..], |own| &own.rings)
    }

    /// The ring that records call `number`. Points take no number.
    pub fn numbered_ring(&self, number: u32) -> RingSpan {
        let is_before =
            |ring: &RingSpan| (ring.number, ring.kind != RingKind::Point) < (number, true);
        let rings = self.rings();
        rings[rings.partition_point(is_before)]
    }

    #[inline(always)]
    pub fn edge_count(&self) -> usize {
        self.either(|small| small.edge_count, |own| own.edge_count)
    }

    /// [`Prepared::convex_winding`], without preparing.
    #[inline(always)]
    pub fn convex_winding(&self) -> Option<f64> {
        self.either(
            |small| *small.convex_winding.get_or_init(|| convex_winding(small.vertices())),
            |own| own.convex_winding,
        )
    }

    /// A box round the shape, and the distance of its furthest vertex from the origin.
    #[inline(always)]
    pub fn extent(&self) -> (OrientedBox, f64) {
        self.either(|small| (small.bounds, small.radius), |own| (own.tree.root_box(), own.radius))
    }
}

#[inline(always)]
fn box_along(axis: Point, vertices: &[Point]) -> OrientedBox {
    let frame = Frame { origin: Point::ZERO, axis };
    let (mut low, mut high) = (frame.turn_back(vertices[0]), frame.turn_back(vertices[0]));
    for own in vertices.iter().map(|&vertex| frame.turn_back(vertex)) {
        low = Point::new(smaller(low.x, own.x), smaller(low.y, own.y));
        high = Point::new(larger(high.x, own.x), larger(high.y, own.y));
    }
    let tight =
        OrientedBox { centre: frame.turn((low + high) * 0.5), axis, half: (high - low) * 0.5 };
    tight.grown(slack(low.magnitude() + high.magnitude()))
}
