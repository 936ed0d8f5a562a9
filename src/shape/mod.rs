//! Outlines, their checks, and what is prepared once per shape.

mod builder;
mod clip;
mod core;
mod cover;
mod placed;
mod prepared;
mod proximity;
mod ring;
mod sketch;
mod stored;

use std::fmt;

use triomphe::Arc;

use crate::{Error, Point, Result};
pub use builder::ShapeBuilder;
pub(crate) use clip::ClipBuffers;
pub(crate) use cover::Cover;
pub(crate) use placed::{Placed, Windings};
pub(crate) use prepared::{EdgeBlock, Prepared};
pub(crate) use proximity::{Witness, closest_points};
pub(crate) use ring::RingSpan;
pub use ring::{Ring, RingKind, Winding};
pub(crate) use sketch::{Sketch, views};
use stored::{SMALL, Stored};

/// An immutable outline: polygons with holes, open polylines and points, in any mix.
///
/// Cloning shares the outline, and a shape can be used from many threads at once.
#[derive(Clone)]
pub struct Shape(Arc<Stored>);

impl Shape {
    /// The shape with no points, which meets nothing.
    pub fn empty() -> Result<Shape> {
        Shape::of_rings(Vec::new(), Vec::new())
    }

    /// Every vertex as it was given, ring after ring.
    pub fn vertices(&self) -> &[Point] {
        self.0.vertices()
    }

    /// The rings, polylines and points, in the order given.
    pub fn rings(&self) -> impl ExactSizeIterator<Item = Ring<'_>> + Clone {
        let vertices = self.vertices();
        self.0.rings().iter().map(move |span| Ring { kind: span.kind, vertices: span.of(vertices) })
    }

    /// Whether the shape has no points at all.
    pub fn is_empty(&self) -> bool {
        self.vertices().is_empty()
    }

    #[inline(always)]
    pub(crate) fn stored(&self) -> &Stored {
        &self.0
    }

    /// A query has its shapes prepared first, where running out of memory is an error.
    #[inline(always)]
    pub(crate) fn prepared(&self) -> &Prepared {
        self.0.prepare().expect("memory to prepare a shape")
    }

    fn of_rings(vertices: Vec<Point>, rings: Vec<RingSpan>) -> Result<Shape> {
        match rings[..] {
            [RingSpan { kind: RingKind::Outer, .. }] if vertices.len() <= SMALL => {
                Shape::of(Stored::small(&vertices))
            }
            _ => Shape::of(Stored::of(Prepared::new(vertices, rings)?)?),
        }
    }

    #[inline(always)]
    fn of(stored: Stored) -> Result<Shape> {
        Arc::try_new(stored).map(Shape).map_err(|_| Error::OutOfMemory)
    }
}

impl fmt::Debug for Shape {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.rings()).finish()
    }
}
