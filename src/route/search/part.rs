//! A body as the search sees it: between two capsules on one spine.

use super::floats::{Floats, Single, Vectors, single};
use super::linkage::{Leg, Linkage, Stances};
use crate::geometry::simd::{Backend, LANES, dispatch};
use crate::geometry::{Frame, Point, Segment, larger, smaller};
use crate::shape::{Placed, Windings};
use crate::{Result, Shape};

/// The least x and y, and the greatest.
pub(super) type Bounds = [f32; 4];

pub(super) const NOWHERE: Bounds = [f32::MAX, f32::MAX, f32::MIN, f32::MIN];

/// All that a part can ever cover: within a radius of a segment.
pub(super) type Reach = (Segment, f64);

/// A spine at one instant: its start and its direction.
pub(super) type Spine = [f32; 4];

#[derive(Clone)]
pub(super) struct Part {
    pub body: u32,
    /// The robot that carries it, if it moves, and on which link.
    pub agent: Option<u32>,
    pub link: usize,
    /// What its positions in singles are measured from.
    pub origin: Point,
    /// The spine in the link's frame or, for a part that stands, in the scene's.
    pub start: Single,
    pub axis: Single,
    pub length: f32,
    /// The body lies within `outer` of the spine, and holds all that is within `inner`.
    pub outer: f32,
    pub inner: f32,
    /// The shape, and its frame in the link or the scene. Where `outer` is 0, it is the spine.
    pub shape: Shape,
    pub frame: Frame,
    /// The body's margin, with what lag and deviations add.
    pub margin: f64,
    /// How far any of its points moves for a unit of each joint's value, at most.
    pub levers: [f64; 2],
}

/// A part's spine at eight instants of a leg.
#[derive(Clone, Copy, Default)]
pub(super) struct Sweep {
    pub spine: Stances,
    /// Bounds on the speed and the acceleration of its points, with the leg as the unit of time.
    pub speed: f32,
    pub acceleration: f32,
}

impl Part {
    /// A part that stands: a shape in `frame`, measured from `origin`.
    pub fn new(
        body: u32,
        (shape, frame): (Shape, Frame),
        fit: Fit,
        origin: Point,
        margin: f64,
    ) -> Part {
        let spine = Segment::new(frame.apply(fit.spine.start), frame.apply(fit.spine.end));
        Part {
            body,
            agent: None,
            link: 0,
            origin,
            start: single(spine.start - origin),
            axis: single(spine.vector().unit().unwrap_or(Point::new(1.0, 0.0))),
            length: spine.vector().length() as f32,
            outer: fit.outer as f32,
            inner: fit.inner as f32,
            shape,
            frame,
            margin,
            levers: [0.0; 2],
        }
    }

    pub fn standing(&self) -> Sweep {
        let spine = Stances { origin: Vectors::splat(self.start), axis: Vectors::splat(self.axis) };
        Sweep { spine, speed: 0.0, acceleration: 0.0 }
    }

    #[inline(always)]
    pub fn sweep(&self, linkage: &Linkage, leg: Leg, links: &[Stances; 2]) -> Sweep {
        let change = [(leg.to[0] - leg.from[0]).abs(), (leg.to[1] - leg.from[1]).abs()];
        let speed = self.levers[0] * change[0] + self.levers[1] * change[1];
        let spin = linkage.turns[0] * change[0] + linkage.turns[1] * change[1];
        Sweep {
            spine: self.spine(links),
            speed: speed as f32,
            acceleration: (2.0 * spin * speed) as f32,
        }
    }

    #[inline(always)]
    pub fn spine(&self, links: &[Stances; 2]) -> Stances {
        let link = &links[self.link & 1];
        Stances {
            origin: link.origin.plus(link.axis.turn(Vectors::splat(self.start))),
            axis: link.axis.turn(Vectors::splat(self.axis)),
        }
    }

    /// A box round the body and its margin, all through the leg.
    #[inline(always)]
    pub fn bounds(&self, sweep: &Sweep) -> Bounds {
        let start = sweep.spine.origin;
        let end = start.plus(sweep.spine.axis.times(Floats::splat(self.length)));
        let room = self.outer + self.margin as f32 + sweep.acceleration / 8.0;
        let least = |Floats(row): Floats| {
            (if row[0] < row[LANES - 1] { row[0] } else { row[LANES - 1] }) - room
        };
        let most = |Floats(row): Floats| {
            (if row[0] > row[LANES - 1] { row[0] } else { row[LANES - 1] }) + room
        };
        [
            least(start.x.min(end.x)),
            least(start.y.min(end.y)),
            most(start.x.max(end.x)),
            most(start.y.max(end.y)),
        ]
    }
}

/// The two capsules of a shape, in its own frame.
#[derive(Clone, Copy)]
pub(super) struct Fit {
    spine: Segment,
    outer: f64,
    /// Hugely negative if the spine is not inside the shape.
    inner: f64,
}

impl Fit {
    pub fn new(shape: &Shape, windings: &mut Windings) -> Result<Fit> {
        let (prepared, vertices) = (shape.prepared(), shape.vertices());
        if prepared.rings.len() == 1 && prepared.edge_count <= 1 {
            let spine = Segment::new(vertices[0], vertices[vertices.len() - 1]);
            return Ok(Fit { spine, outer: 0.0, inner: 0.0 });
        }
        let bounds = prepared.tree.root_box();
        let along = if bounds.half.x >= bounds.half.y { bounds.axis } else { bounds.axis.perp() };
        let half = along * (bounds.half.x - bounds.half.y).abs();
        let spine = Segment::new(bounds.centre - half, bounds.centre + half);
        let distances = vertices.iter().map(|&vertex| spine.offset_to(vertex).length());
        let outer = distances.fold(f64::from(f32::MIN_POSITIVE), larger);

        let placed = Placed { shape: prepared, frame: Frame::IDENTITY };
        let is_inside =
            dispatch!(Backend::Portable, |simd| placed.surrounds(simd, spine.start, windings))?;
        let edges = (0..prepared.blocks.len()).flat_map(|block| placed.edges_of(block));
        let inner = edges.map(|edge| distance(edge, spine)).fold(outer, smaller);
        Ok(Fit { spine, outer, inner: if is_inside && inner > 0.0 { inner } else { -1e30 } })
    }
}

pub(super) fn distance(a: Segment, b: Segment) -> f64 {
    if a.contact(b) != crate::SegmentContact::None {
        return 0.0;
    }
    let offsets =
        [a.offset_to(b.start), a.offset_to(b.end), b.offset_to(a.start), b.offset_to(a.end)];
    offsets.map(Point::length).into_iter().fold(f64::INFINITY, smaller)
}
