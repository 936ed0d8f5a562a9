//! Outlines of lines and circular arcs.

use std::fmt;
use std::sync::atomic::{AtomicU8, Ordering};

use super::ArcVertex;
use crate::geometry::Frame;
use crate::memory::try_collect;
use crate::{Pose, Result, RingKind, Shape};

/// Like a [`Shape`], polygons with holes, open paths and points, but each edge may be a circular
/// arc. It can be [offset](Outline::offset), and [flattened](Outline::flatten) to a shape.
///
/// The default outline is empty.
#[derive(Clone, Default)]
pub struct Outline {
    pub(super) vertices: Vec<ArcVertex>,
    pub(super) rings: Vec<Run>,
    pub(super) validity: Validity,
}

/// Whether an outline's solid rings are valid polygons, once a first use has found out.
#[derive(Default)]
pub(super) struct Validity(AtomicU8);

impl Validity {
    pub fn get(&self) -> Option<bool> {
        self.0.load(Ordering::Relaxed).checked_sub(1).map(|known| known == 1)
    }

    pub fn set(&self, is_valid: bool) {
        self.0.store(1 + u8::from(is_valid), Ordering::Relaxed);
    }
}

impl Clone for Validity {
    fn clone(&self) -> Self {
        Validity(self.0.load(Ordering::Relaxed).into())
    }
}

impl PartialEq for Outline {
    fn eq(&self, other: &Outline) -> bool {
        self.vertices == other.vertices && self.rings == other.rings
    }
}

/// Where a ring lies among its outline's vertices.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Run {
    pub kind: RingKind,
    pub start: u32,
    pub end: u32,
}

/// One ring, path or point of an outline.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct OutlineRing<'a> {
    /// What the vertices stand for.
    pub kind: RingKind,
    /// The vertices as they were given. In a solid ring, the last one's edge leads to the first.
    pub vertices: &'a [ArcVertex],
}

impl<'a> OutlineRing<'a> {
    /// Each edge as its start, which holds the bulge, and its end.
    pub fn edges(self) -> impl ExactSizeIterator<Item = (ArcVertex, crate::Point)> + Clone + 'a {
        let (vertices, count) = (self.vertices, self.vertices.len());
        let edges = if self.kind.is_solid() { count } else { count.saturating_sub(1) };
        (0..edges)
            .map(move |i| (vertices[i], vertices[if i + 1 == count { 0 } else { i + 1 }].point))
    }

    /// Whether any edge is an arc.
    pub fn has_arcs(self) -> bool {
        self.edges().any(|(start, end)| start.bulge != 0.0 && start.point != end)
    }
}

impl Outline {
    /// The outline of a shape: the same rings and vertices, with straight edges.
    pub fn from_shape(shape: &Shape) -> Result<Outline> {
        let runs = shape.stored().rings().iter();
        Ok(Outline {
            vertices: try_collect(shape.vertices().iter().map(|&point| point.into()))?,
            rings: try_collect(runs.map(|r| Run { kind: r.kind, start: r.start, end: r.end }))?,
            validity: Validity::default(),
        })
    }

    /// The outline moved by `pose`. Its vertices are those that a scene would place.
    pub fn placed(&self, pose: Pose) -> Result<Outline> {
        let frame = Frame::from(pose.checked("the pose")?);
        let mut vertices = try_collect(self.vertices.iter().copied())?;
        for (index, vertex) in vertices.iter_mut().enumerate() {
            let point = frame.place(vertex.point);
            vertex.point = point.checked(format_args!("placed vertex {index}"))?;
        }
        let rings = try_collect(self.rings.iter().copied())?;
        Ok(Outline { vertices, rings, validity: Validity::default() })
    }

    /// Every vertex, ring after ring.
    pub fn vertices(&self) -> &[ArcVertex] {
        &self.vertices
    }

    /// The rings, paths and points, in the order given.
    pub fn rings(&self) -> impl ExactSizeIterator<Item = OutlineRing<'_>> + Clone {
        self.rings.iter().map(|run| self.ring(run))
    }

    /// Whether the outline has no points at all.
    pub fn is_empty(&self) -> bool {
        self.vertices.is_empty()
    }

    /// Whether any edge is an arc.
    pub fn has_arcs(&self) -> bool {
        self.rings().any(OutlineRing::has_arcs)
    }

    /// `clone`, with running out of memory as an error.
    pub(crate) fn try_clone(&self) -> Result<Outline> {
        Ok(Outline {
            vertices: try_collect(self.vertices.iter().copied())?,
            rings: try_collect(self.rings.iter().copied())?,
            validity: self.validity.clone(),
        })
    }

    pub(super) fn ring(&self, run: &Run) -> OutlineRing<'_> {
        let vertices = &self.vertices[run.start as usize..run.end as usize];
        OutlineRing { kind: run.kind, vertices }
    }

    pub(super) fn clear(&mut self) {
        self.vertices.clear();
        self.rings.clear();
        self.validity = Validity::default();
    }
}

impl fmt::Debug for Outline {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.rings()).finish()
    }
}
