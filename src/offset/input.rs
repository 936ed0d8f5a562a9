//! Reading an outline into loops near the origin, and the scale of its rounding.

use super::loops::{Edge, Loops, Tag, is_near, signed_area};
use super::outline::Run;
use super::{ArcVertex, Outline};
use crate::geometry::{larger, smaller};
use crate::limits::MIN_COORDINATE;
use crate::{Point, Result, RingKind};

/// The share of an outline's size below which two points are taken as one: 256 roundings.
const RESOLUTION: f64 = 256.0 * f64::EPSILON;

/// Where an outline is, and how large.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Scale {
    /// Subtracting this from a vertex is exact, and leaves a number of the outline's own size.
    pub origin: Point,
    /// Bounds the coordinates, less the origin.
    pub magnitude: f64,
    /// Bounds the smaller of the width and the height.
    pub breadth: f64,
}

impl Scale {
    pub fn of(outline: &Outline) -> Scale {
        let Some(first) = outline.vertices.first() else { return Scale::default() };
        let (mut low, mut high, mut overhang) = (first.point, first.point, 0.0);
        for &ArcVertex { point, .. } in &outline.vertices {
            low = Point::new(smaller(low.x, point.x), smaller(low.y, point.y));
            high = Point::new(larger(high.x, point.x), larger(high.y, point.y));
        }
        for (start, end) in outline.rings().flat_map(|ring| ring.edges()) {
            if start.bulge != 0.0 {
                overhang = larger(overhang, 0.5 * start.bulge.abs() * (end - start.point).length());
            }
        }
        let (size, centre) = (high - low, (low + high) * 0.5);
        let far = |at: f64| if at.abs() > 4.0 * (size.magnitude() + overhang) { at } else { 0.0 };
        let origin = Point::new(far(centre.x), far(centre.y));
        Scale {
            origin,
            magnitude: larger((low - origin).magnitude(), (high - origin).magnitude()) + overhang,
            breadth: smaller(size.x, size.y) + 2.0 * overhang,
        }
    }

    /// The least length that counts, in a result that reaches this far past the outline.
    pub fn tolerance(&self, reach: f64) -> f64 {
        let stored = 2.0 * f64::EPSILON * self.origin.magnitude() + 4.0 * MIN_COORDINATE;
        RESOLUTION * (self.magnitude + reach) + stored
    }

    /// The point as it will be once it is back in the caller's coordinates.
    pub fn rounded(&self, point: Point) -> Point {
        self.restored(point) - self.origin
    }

    pub fn restored(&self, point: Point) -> Point {
        (point + self.origin).flushed()
    }
}

/// An outline, ready to be read.
#[derive(Clone, Copy)]
pub(super) struct Input<'a> {
    pub outline: &'a Outline,
    pub scale: Scale,
}

impl<'a> Input<'a> {
    pub fn new(outline: &'a Outline) -> Self {
        Input { outline, scale: Scale::of(outline) }
    }

    pub fn solid_runs(&self) -> impl Iterator<Item = &'a Run> + use<'a> {
        self.outline.rings.iter().filter(|run| run.kind.is_solid())
    }

    /// Writes one loop for each solid ring: outer rings counter-clockwise, holes clockwise.
    pub fn read_solids(&self, out: &mut Loops) -> Result<()> {
        out.clear();
        for run in self.solid_runs() {
            self.read_edges(run, out)?;
            out.close_merging(self.scale.tolerance(0.0))?;
            let last = out.len() - 1;
            if (signed_area(out.get(last), 0.0) < 0.0) != (run.kind == RingKind::Hole) {
                out.reverse(last);
            }
        }
        Ok(())
    }

    /// Adds loops of no area that run along both sides of a ring, path or point.
    pub fn read_both_sides(&self, run: &Run, out: &mut Loops) -> Result<()> {
        let (start, tolerance) = (out.edges.len(), self.scale.tolerance(0.0));
        self.read_edges(run, out)?;
        let last = out.edges.len() - 1;
        let meets = is_near(out.edges[start].start, out.edges[last].start, tolerance);
        if last > start && (meets || run.kind.is_solid()) {
            out.close_merging(tolerance)?;
            let range = out.range(out.len() - 1);
            out.edges.try_reserve(range.len())?;
            out.edges.extend_from_within(range);
            out.close()?;
            out.reverse(out.len() - 1);
            return Ok(());
        }
        out.edges.try_reserve(last - start)?;
        for end in [start, last] {
            out.edges[end].corner = out.edges[end].corner.with(Tag::CAP);
        }
        if last > start {
            out.edges[last] = out.edges[last - 1].reversed(&out.edges[last]);
            for index in (start + 1..last).rev() {
                out.edges.push(out.edges[index - 1].reversed(&out.edges[index]));
            }
        }
        out.close()
    }

    /// Writes an edge for each vertex, and two for an arc of more than half a turn.
    fn read_edges(&self, run: &Run, out: &mut Loops) -> Result<()> {
        let tolerance = self.scale.tolerance(0.0);
        let vertices = &self.outline.vertices[run.start as usize..run.end as usize];
        for (index, vertex) in vertices.iter().enumerate() {
            let source = Tag(run.start + index as u32);
            let (start, corner) = (vertex.point - self.scale.origin, source.with(Tag::CORNER));
            let mut edge = Edge { start, bulge: vertex.bulge, source, corner, ..Edge::default() };
            if edge.bulge.abs() > 1.0
                && let Some(end) =
                    vertices.get(index + 1).or(run.kind.is_solid().then(|| &vertices[0]))
            {
                let bulge = edge.bulge;
                edge.bulge = bulge / (1.0 + libm::hypot(bulge, 1.0));
                out.push_merging(edge, tolerance)?;
                edge.start =
                    ArcVertex { point: start, bulge }.midpoint(end.point - self.scale.origin);
                edge.corner = source;
            }
            out.push_merging(edge, tolerance)?;
        }
        Ok(())
    }
}
