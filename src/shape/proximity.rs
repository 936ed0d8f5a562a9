//! Two placed shapes: whether they have a point in common, and where they come closest.

use super::{Placed, Windings};
use crate::Result;
use crate::geometry::crossing::crossing_point;
use crate::geometry::oriented_box::{EVERYWHERE, OrientedBox, slack};
use crate::geometry::search::Search;
use crate::geometry::simd::{LANES, Simd, kernel, set_bits};
use crate::geometry::{Point, Segment, SegmentContact, smaller};

/// Bounds the rounding of a distance, relative to it and the sizes of the two shapes.
const DISTANCE_ERROR: f64 = 8.0 * f64::EPSILON;

/// Why two shapes are known to have a point in common.
#[derive(Clone, Copy)]
pub(crate) enum Witness {
    Edges(Segment, Segment),
    /// A vertex of one lies inside the other.
    Vertex(Point),
}

impl Witness {
    pub fn point(self) -> Point {
        match self {
            Witness::Vertex(vertex) => vertex,
            Witness::Edges(a, b) => {
                let ends = [(a.start, b), (a.end, b), (b.start, a), (b.end, a)];
                let on_other = ends
                    .into_iter()
                    .find(|(end, other)| other.spans(*end) && other.side(*end) == 0.0);
                on_other.map_or_else(|| crossing_point(a, b), |(end, _)| end)
            }
        }
    }
}

/// The closest points of two outlines that do not touch.
#[derive(Clone, Copy)]
pub(crate) struct Nearest {
    pub distance: f64,
    vertex: Point,
    edge: Segment,
    is_own_vertex: bool,
}

impl Nearest {
    /// What is closest of the first shape and of the second. One of them has no length.
    pub fn edges(&self) -> [Segment; 2] {
        let vertex = Segment::new(self.vertex, self.vertex);
        if self.is_own_vertex { [vertex, self.edge] } else { [self.edge, vertex] }
    }

    /// The point on the first shape, the point on the second, and the direction from one to the other.
    pub fn points(&self) -> (Point, Point, Point) {
        let offset = self.edge.offset_to(self.vertex);
        let across = self.edge.vector().perp() * self.edge.side(self.vertex).signum();
        // Beside the edge, only the exact side tells which way a very short offset points.
        let is_beside =
            [self.edge.start, self.edge.end].iter().all(|&end| offset != self.vertex - end);
        let outwards = if is_beside { across.unit() } else { offset.unit() };
        let outwards = outwards.or(across.unit()).unwrap_or(Point::new(1.0, 0.0));
        let on_edge = self.vertex - offset;
        if self.is_own_vertex {
            (self.vertex, on_edge, -outwards)
        } else {
            (on_edge, self.vertex, outwards)
        }
    }
}

/// A point of each segment, as close together as any.
pub(crate) fn closest_points(a: Segment, b: Segment) -> [Point; 2] {
    if a.contact(b) != SegmentContact::None {
        return [Witness::Edges(a, b).point(); 2];
    }
    let (from_a, from_b) =
        (|end| [end, end - b.offset_to(end)], |end| [end - a.offset_to(end), end]);
    let pairs = [from_a(a.start), from_a(a.end), from_b(b.start), from_b(b.end)];
    let square = |[p, q]: [Point; 2]| (q - p).dot(q - p);
    pairs
        .into_iter()
        .fold(pairs[0], |best, pair| if square(pair) < square(best) { pair } else { best })
}

impl Placed<'_> {
    /// The edge nearest to `point`. The shape must not be empty.
    pub fn nearest_edge<S: Simd>(&self, simd: S, point: Point) -> Result<Segment> {
        let (mut nearest, room) =
            ((f64::INFINITY, Segment::default()), slack(self.magnitude() + point.magnitude()));
        let target = OrientedBox::level(self.frame.to_local(point), Point::ZERO);
        let mut search = Search::shrinking(EVERYWHERE);
        self.shape.tree.near(simd, target, &|_| true, &mut search, &mut |block, search| {
            for edge in self.edges_of(block) {
                let offset = edge.offset_to(point);
                if offset.dot(offset) < nearest.0 {
                    nearest = (offset.dot(offset), edge);
                }
            }
            search.reach = nearest.0.sqrt() + room;
            Ok(())
        })?;
        Ok(nearest.1)
    }

    /// `reach`, widened so that no distance within it can be rounded out of it.
    #[inline(always)]
    pub fn safe_reach(&self, other_diameter: f64, reach: f64) -> f64 {
        if reach == 0.0 {
            0.0
        } else {
            reach + DISTANCE_ERROR * (reach + self.shape.diameter() + other_diameter)
        }
    }

    /// Whether the shapes are within `reach` of each other, or one is inside the other. Exact for a
    /// reach of 0.
    pub fn is_within<S: Simd>(
        &self,
        simd: S,
        other: &Placed,
        reach: f64,
        windings: &mut Windings,
    ) -> Result<bool> {
        let (gap, overlaps) = kernel!(simd, {
            let sketches = self.sketches(simd, other);
            let gap = sketches.least_distance();
            (gap, gap <= 0.0 && sketches.surely_overlap(gap))
        });
        if gap > reach || overlaps {
            return Ok(overlaps);
        }
        if reach > 0.0 && self.find_nearest(simd, other, reach, true)?.is_some() {
            return Ok(true);
        }
        Ok(gap <= 0.0 && self.common_point(simd, other, windings)?.is_some())
    }

    /// Exact. If the outlines do not touch, each ring is wholly in or out, so one vertex of it tells.
    pub fn common_point<S: Simd>(
        &self,
        simd: S,
        other: &Placed,
        windings: &mut Windings,
    ) -> Result<Option<Witness>> {
        if let Some(witness) = self.touching_edges(simd, other)? {
            return Ok(Some(witness));
        }
        let inside = match self.vertex_inside(simd, other, windings)? {
            None => other.vertex_inside(simd, self, windings)?,
            found => found,
        };
        Ok(inside.map(Witness::Vertex))
    }

    /// The closest points, if the outlines, which must not touch, come within `reach`.
    pub fn nearest<S: Simd>(&self, simd: S, other: &Placed, reach: f64) -> Result<Option<Nearest>> {
        self.find_nearest(simd, other, smaller(reach, EVERYWHERE), false)
    }

    fn touching_edges<S: Simd>(&self, simd: S, other: &Placed) -> Result<Option<Witness>> {
        let (mut found, magnitude) = (None, self.magnitude() + other.magnitude());
        self.block_pairs(
            simd,
            other,
            &mut Search::within(self.slack(other)),
            &mut |a, b, search| {
                kernel!(simd, {
                    let ((block_a, rows_a), (block_b, rows_b)) =
                        (self.block(simd, a), other.block(simd, b));
                    let pairs = rows_a.candidates(
                        simd,
                        &rows_b,
                        [block_a.count, block_b.count],
                        0.0,
                        magnitude,
                    );
                    let edges = |pair: usize| (rows_a.get(pair / LANES), rows_b.get(pair));
                    let touches = |&pair: &usize| {
                        edges(pair).0.contact(edges(pair).1) != SegmentContact::None
                    };
                    let pair = set_bits(pairs.crossing)
                        .next()
                        .or_else(|| set_bits(pairs.possible).find(touches));
                    found = pair.map(|pair| Witness::Edges(edges(pair).0, edges(pair).1));
                    search.stop_if(found.is_some())
                })
            },
        )?;
        Ok(found)
    }

    fn vertex_inside<S: Simd>(
        &self,
        simd: S,
        other: &Placed,
        windings: &mut Windings,
    ) -> Result<Option<Point>> {
        if !other.shape.has_solid {
            return Ok(None);
        }
        if self.shape.rings.len() == 1 {
            let vertex = self.vertex(0);
            return Ok(other.surrounds(simd, vertex, windings)?.then_some(vertex));
        }
        let (mut found, bounds) = (None, other.shape.tree.root_box().moved(other.frame));
        self.blocks_near(simd, bounds, self.slack(other), &mut |index, search| {
            let block = &self.shape.blocks[index];
            for lane in set_bits(block.ring_starts) {
                let vertex = self.frame.place(block.rows.start.get(lane));
                if other.surrounds(simd, vertex, windings)? {
                    found = Some(vertex);
                    break;
                }
            }
            search.stop_if(found.is_some())
        })?;
        Ok(found)
    }

    /// Every vertex starts an edge of some block, so only starts are measured from.
    fn find_nearest<S: Simd>(
        &self,
        simd: S,
        other: &Placed,
        reach: f64,
        any_will_do: bool,
    ) -> Result<Option<Nearest>> {
        let (mut found, slack) = (None::<Nearest>, self.slack(other));
        let mut search = Search::shrinking(reach + slack);
        self.block_pairs(simd, other, &mut search, &mut |a, b, search| {
            kernel!(simd, {
                let ((block_a, rows_a), (block_b, rows_b)) =
                    (self.block(simd, a), other.block(simd, b));
                let own = rows_b.nearest_start(simd, &rows_a, block_a.count);
                let others = rows_a.nearest_start(simd, &rows_b, block_b.count);
                let is_own_vertex = own.square <= others.square;
                let (best, vertices, edges) = if is_own_vertex {
                    (own, &rows_a, &rows_b)
                } else {
                    (others, &rows_b, &rows_a)
                };
                let distance = best.square.sqrt();
                if found.map_or(distance <= reach, |found| distance < found.distance) {
                    let (vertex, edge) = (vertices.start.get(best.vertex), edges.get(best.edge));
                    found = Some(Nearest { distance, vertex, edge, is_own_vertex });
                    search.reach = distance + slack;
                }
                search.stop_if(any_will_do && found.is_some())
            })
        })?;
        Ok(found)
    }
}
