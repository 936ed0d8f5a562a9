//! Checking the caller's lines and arcs, and gathering them into an outline.

use super::outline::Run;
use super::{ArcVertex, Outline, OutlineRing};
use crate::error::invalid;
use crate::interrupt;
use crate::limits::{check_length, check_number, check_vertex_count};
use crate::{Point, Result, RingKind};

/// Builds an outline of several parts, or with holes. A call that fails leaves it as it was.
///
/// ```
/// use gpci::{ArcVertex, OutlineBuilder, Point, RingKind};
///
/// let link = [(0.0, -2.0, 0.0), (9.0, -2.0, 1.0), (9.0, 2.0, 0.0), (0.0, 2.0, 1.0)];
/// let outline = OutlineBuilder::new()
///     .ring(RingKind::Outer, &link.map(|(x, y, bulge)| ArcVertex::new(x, y, bulge)))?
///     .circle(RingKind::Hole, Point::new(9.0, 0.0), 1.0)?
///     .build()?;
/// assert_eq!(outline.rings().len(), 2);
/// # Ok::<(), gpci::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct OutlineBuilder(Outline);

impl Outline {
    /// A solid of one ring, of either winding.
    pub fn polygon(vertices: &[ArcVertex]) -> Result<Outline> {
        OutlineBuilder::single(RingKind::Outer, vertices)
    }

    /// A path, which has no inside even if it ends at its start. The last bulge is not used.
    pub fn path(vertices: &[ArcVertex]) -> Result<Outline> {
        OutlineBuilder::single(RingKind::Polyline, vertices)
    }
}

impl OutlineBuilder {
    /// A builder with no parts yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a ring of any kind, of either winding, closed or not. A hole cuts the polygon before
    /// it. A solid ring needs three vertices, or two and an arc.
    pub fn ring(&mut self, kind: RingKind, vertices: &[ArcVertex]) -> Result<&mut Self> {
        let index = self.0.rings.len();
        self.add(kind, vertices).map_err(|error| error.at(format_args!("ring {index}")))?;
        Ok(self)
    }

    /// Adds a whole circle as two half circles: a disc, a round hole, or a closed path.
    pub fn circle(&mut self, kind: RingKind, centre: Point, radius: f64) -> Result<&mut Self> {
        let Point { x, y } = centre.checked("the circle's centre")?;
        let radius = check_length(radius, "the circle's radius")?;
        let [east, west] = [x + radius, x - radius].map(|x| ArcVertex::new(x, y, 1.0));
        self.ring(kind, &[east, west, east][..if kind.is_solid() { 2 } else { 3 }])
    }

    /// The outline of all parts so far. With none, it is empty.
    pub fn build(&self) -> Result<Outline> {
        self.0.try_clone()
    }

    /// [`OutlineBuilder::build`] without the copy.
    pub(crate) fn finish(self) -> Outline {
        self.0
    }

    fn single(kind: RingKind, vertices: &[ArcVertex]) -> Result<Outline> {
        let mut builder = OutlineBuilder::new();
        builder.add(kind, vertices)?;
        Ok(builder.finish())
    }

    fn add(&mut self, kind: RingKind, vertices: &[ArcVertex]) -> Result<()> {
        let outline = &mut self.0;
        check_vertex_count(outline.vertices.len() + vertices.len())?;
        check_ring(OutlineRing { kind, vertices })?;
        if kind == RingKind::Hole && !outline.rings.last().is_some_and(|run| run.kind.is_solid()) {
            return Err(invalid!("a hole must follow a polygon or another hole"));
        }
        outline.vertices.try_reserve(vertices.len())?;
        outline.rings.try_reserve(1)?;
        let start = outline.vertices.len() as u32;
        let flushed = |vertex: &ArcVertex| ArcVertex { point: vertex.point.flushed(), ..*vertex };
        outline.vertices.extend(vertices.iter().map(flushed));
        outline.rings.push(Run { kind, start, end: outline.vertices.len() as u32 });
        Ok(())
    }
}

fn check_ring(ring: OutlineRing) -> Result<()> {
    for (index, vertex) in ring.vertices.iter().enumerate() {
        interrupt::poll_at(index)?;
        vertex.point.checked(format_args!("vertex {index}"))?;
        check_number(vertex.bulge, format_args!("the bulge of vertex {index}"))?;
    }
    for (index, (start, end)) in ring.edges().enumerate() {
        interrupt::poll_at(index)?;
        start.midpoint(end).checked(format_args!("the middle of arc {index}"))?;
    }
    let count = ring.vertices.len();
    let least = if ring.vertices.iter().any(|vertex| vertex.bulge != 0.0) { 2 } else { 3 };
    let need = match ring.kind {
        RingKind::Outer | RingKind::Hole if count < least => {
            "a solid ring needs at least 3 vertices, or 2 and an arc"
        }
        RingKind::Polyline if count < 2 => "a path needs at least 2 vertices",
        RingKind::Point if count != 1 => "a point has 1 vertex",
        _ => return Ok(()),
    };
    Err(invalid!("{need}, not {count}"))
}
