//! Checking the caller's vertices and gathering them into a shape.

use super::stored::{SMALL, Stored};
use super::{RingKind, RingSpan, Shape};
use crate::error::invalid;
use crate::interrupt::{extend, poll_at};
use crate::limits::{MAX_COORDINATE, check_vertex_count};
use crate::memory::try_collect;
use crate::{Point, Result};

/// Builds a shape of several parts, or with holes. A call that fails leaves the builder as it was.
///
/// ```
/// use gpci::{Point, ShapeBuilder};
///
/// let square = |r: f64| [(-r, -r), (r, -r), (r, r), (-r, r)].map(Point::from);
/// let frame = ShapeBuilder::new().polygon(&square(5.0))?.hole(&square(4.0))?.build()?;
/// assert_eq!(frame.rings().len(), 2);
/// # Ok::<(), gpci::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct ShapeBuilder {
    vertices: Vec<Point>,
    rings: Vec<RingSpan>,
}

impl Shape {
    /// A solid polygon of at least three vertices: of either winding, closed or not, and free to
    /// cross itself.
    pub fn polygon(vertices: &[Point]) -> Result<Shape> {
        ShapeBuilder::single(RingKind::Outer, vertices)
    }

    /// A line through at least two vertices. One that ends at its start is closed, but not solid.
    pub fn polyline(vertices: &[Point]) -> Result<Shape> {
        ShapeBuilder::single(RingKind::Polyline, vertices)
    }

    /// A single point, which a margin turns into a disc.
    pub fn point(point: Point) -> Result<Shape> {
        ShapeBuilder::single(RingKind::Point, &[point])
    }
}

impl ShapeBuilder {
    /// A builder with no parts yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a solid polygon of at least three vertices.
    pub fn polygon(&mut self, vertices: &[Point]) -> Result<&mut Self> {
        self.ring(RingKind::Outer, vertices)
    }

    /// Cuts a hole in the polygon just added.
    pub fn hole(&mut self, vertices: &[Point]) -> Result<&mut Self> {
        self.ring(RingKind::Hole, vertices)
    }

    /// Adds a line through at least two vertices.
    pub fn polyline(&mut self, vertices: &[Point]) -> Result<&mut Self> {
        self.ring(RingKind::Polyline, vertices)
    }

    /// Adds a point.
    pub fn point(&mut self, point: Point) -> Result<&mut Self> {
        self.ring(RingKind::Point, &[point])
    }

    /// Adds a ring of any kind.
    pub fn ring(&mut self, kind: RingKind, vertices: &[Point]) -> Result<&mut Self> {
        let index = self.rings.len();
        let added = self.add(kind, vertices);
        added.map_err(
            |error| if index > 0 { error.at(format_args!("ring {index}")) } else { error },
        )?;
        Ok(self)
    }

    /// The shape of all parts so far. There must be one at least; see also [`Shape::empty`].
    pub fn build(&self) -> Result<Shape> {
        if self.rings.is_empty() {
            return Err(invalid!("a shape needs at least one polygon, polyline or point"));
        }
        let vertices = try_collect(self.vertices.iter().copied())?;
        Shape::of_rings(vertices, try_collect(self.rings.iter().copied())?)
    }

    /// [`ShapeBuilder::build`] without the copy, for a builder that has parts.
    pub(crate) fn finish(self) -> Result<Shape> {
        Shape::of_rings(self.vertices, self.rings)
    }

    pub(crate) fn single(kind: RingKind, vertices: &[Point]) -> Result<Shape> {
        if kind == RingKind::Outer && vertices.len() <= SMALL {
            check_count(kind, vertices.len()).and_then(|()| check_vertices(vertices))?;
            return Shape::of(Stored::small(vertices));
        }
        let mut builder = ShapeBuilder::new();
        builder.rings.try_reserve_exact(1)?;
        builder.add(kind, vertices)?;
        builder.finish()
    }

    fn add(&mut self, kind: RingKind, vertices: &[Point]) -> Result<()> {
        check_count(kind, vertices.len())?;
        check_vertex_count(self.vertices.len() + vertices.len())?;
        let last = self.rings.last().copied();
        let outer = match last {
            _ if kind != RingKind::Hole => self.rings.len() as u32,
            Some(last) if last.kind.is_solid() => last.outer,
            _ => return Err(invalid!("a hole must follow a polygon or another hole")),
        };
        check_vertices(vertices)?;
        self.vertices.try_reserve(vertices.len())?;
        self.rings.try_reserve(1)?;

        let start = self.vertices.len() as u32;
        poll_at(self.rings.len())?;
        extend(&mut self.vertices, vertices.iter().map(|vertex| vertex.flushed()))?;
        let number = last.map_or(0, |last| last.number + u32::from(last.kind != RingKind::Point));
        self.rings.push(RingSpan::new(
            kind,
            start,
            &self.vertices[start as usize..],
            number,
            outer,
        ));
        Ok(())
    }
}

#[inline]
fn check_vertices(vertices: &[Point]) -> Result<()> {
    let fits = |p: &Point| (p.x.abs() <= MAX_COORDINATE) & (p.y.abs() <= MAX_COORDINATE);
    let unfit = vertices.iter().position(|vertex| !fits(vertex));
    unfit.map_or(Ok(()), |index| vertices[index].checked(format_args!("vertex {index}")).map(drop))
}

fn check_count(kind: RingKind, count: usize) -> Result<()> {
    let need = match kind {
        RingKind::Outer if count < 3 => "a polygon needs at least 3 vertices",
        RingKind::Hole if count < 3 => "a hole needs at least 3 vertices",
        RingKind::Polyline if count < 2 => "a polyline needs at least 2 vertices",
        RingKind::Point if count != 1 => "a point has 1 vertex",
        _ => return Ok(()),
    };
    Err(invalid!("{need}, not {count}"))
}
