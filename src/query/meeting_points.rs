//! The paper's view of a result: distinct points, each with the bodies that meet there.

use crate::geometry::Segment;
use crate::geometry::crossing::ExactCrossing;
use crate::interrupt::{poll, poll_at, sort_by, sort_by_key};
use crate::memory::TryGrow;
use crate::{EdgeId, IntersectionKind, Intersections, Method, Point, Result, Scene};

/// A place where outlines meet.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MeetingPoint<'a> {
    /// The first, by x and then y, of the points that were merged.
    pub point: Point,
    /// The bodies that meet there, in order.
    pub bodies: &'a [u32],
}

/// The distinct points of a scene's intersections, ordered by x and then y. Reuse it, and queries
/// stop allocating.
#[derive(Clone, Debug, Default)]
pub struct MeetingPoints {
    pub(crate) points: Vec<Point>,
    /// Point `i` has the bodies from `starts[i]` up to `starts[i + 1]`.
    pub(crate) starts: Vec<usize>,
    pub(crate) bodies: Vec<u32>,
    records: Intersections,
    visits: Vec<Visit>,
    /// Each distinct point, with its cell of the grid, and its index in `leaders`.
    cells: Vec<([i64; 2], Point, usize)>,
    /// A forest over the distinct points, in which the earliest of each cluster is the root.
    leaders: Vec<(usize, Point)>,
}

/// A body at a point.
#[derive(Clone, Copy, Debug)]
struct Visit {
    point: Point,
    cluster: usize,
    body: u32,
}

impl MeetingPoints {
    /// An empty list.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes room for the points of this many intersection records.
    pub fn reserve(&mut self, records: usize) -> Result<()> {
        // An overlap has two points, and two bodies visit each.
        let (points, visits) = (records.saturating_mul(2), records.saturating_mul(4));
        self.records.reserve(records)?;
        self.points.try_hold(points)?;
        self.starts.try_hold(points + 1)?;
        self.cells.try_hold(points)?;
        self.leaders.try_hold(points)?;
        self.visits.try_hold(visits)?;
        self.bodies.try_hold(visits)
    }

    /// How many distinct points there are.
    pub fn len(&self) -> usize {
        self.points.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    /// The points, each with its bodies.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = MeetingPoint<'_>> {
        let bodies = self.starts.windows(2).map(|range| &self.bodies[range[0]..range[1]]);
        self.points.iter().zip(bodies).map(|(&point, bodies)| MeetingPoint { point, bodies })
    }

    /// The records from which the points were made.
    pub fn intersections(&self) -> &Intersections {
        &self.records
    }

    fn clear(&mut self) {
        self.points.clear();
        self.starts.clear();
        self.bodies.clear();
        self.visits.clear();
        self.leaders.clear();
        self.cells.clear();
    }

    fn merge(&mut self, step: f64) -> Result<()> {
        sort_by(&mut self.visits, |a, b| {
            a.point.x.total_cmp(&b.point.x).then(a.point.y.total_cmp(&b.point.y))
        })?;
        for (turn, visit) in self.visits.iter_mut().enumerate() {
            poll_at(turn)?;
            if self.leaders.last().is_none_or(|last| last.1 != visit.point) {
                self.leaders.try_push((self.leaders.len(), visit.point))?;
            }
            visit.cluster = self.leaders.len() - 1;
        }
        if step > 0.0 {
            self.link_within(step)?;
        }
        for (turn, visit) in self.visits.iter_mut().enumerate() {
            poll_at(turn)?;
            visit.cluster = leader(&mut self.leaders, visit.cluster);
        }
        sort_by_key(&mut self.visits, |visit| (visit.cluster, visit.body))?;
        self.visits.dedup_by_key(|visit| (visit.cluster, visit.body));
        self.starts.try_push(0)?;
        for cluster in self.visits.chunk_by(|a, b| a.cluster == b.cluster) {
            poll_at(self.points.len())?;
            self.points.try_push(self.leaders[cluster[0].cluster].1)?;
            self.bodies.try_extend(cluster.iter().map(|visit| visit.body))?;
            self.starts.try_push(self.bodies.len())?;
        }
        Ok(())
    }

    /// Joins every two points within `step`. Cells are half that wide, so each is one cluster.
    fn link_within(&mut self, step: f64) -> Result<()> {
        let cell =
            |point: Point| [point.x, point.y].map(|value| (2.0 * value / step).floor() as i64);
        let Self { cells, leaders, .. } = self;
        cells.try_extend(leaders.iter().map(|&(index, point)| (cell(point), point, index)))?;
        sort_by_key(cells, |entry| entry.0)?;
        for own in cells.chunk_by(|a, b| a.0 == b.0) {
            poll()?;
            own.iter().for_each(|entry| join(leaders, own[0].2, entry.2));
            let [x, y] = own[0].0;
            for column in x..=x + 2 {
                let from = cells.partition_point(|entry| {
                    entry.0 < [column, if column == x { y + 1 } else { y - 2 }]
                });
                let near = &cells[from..cells.partition_point(|entry| entry.0 <= [column, y + 2])];
                for others in near.chunk_by(|a, b| a.0 == b.0) {
                    let is_near = |point: Point| {
                        others.iter().any(|other| (other.1 - point).length() <= step)
                    };
                    if leader(leaders, own[0].2) != leader(leaders, others[0].2)
                        && own.iter().any(|entry| is_near(entry.1))
                    {
                        join(leaders, own[0].2, others[0].2);
                    }
                }
            }
        }
        Ok(())
    }
}

fn leader(leaders: &mut [(usize, Point)], mut index: usize) -> usize {
    while leaders[index].0 != index {
        leaders[index].0 = leaders[leaders[index].0].0;
        index = leaders[index].0;
    }
    index
}

fn join(leaders: &mut [(usize, Point)], a: usize, b: usize) {
    let (a, b) = (leader(leaders, a), leader(leaders, b));
    leaders[a.max(b)].0 = a.min(b);
}

impl Scene {
    /// Finds the intersections, and fills `out` with their distinct points. An overlap gives its two
    /// ends. Points within the tolerance t of each other, or linked by such points, are one.
    /// After an error, `out` is empty.
    pub fn meeting_points(&mut self, method: Method, out: &mut MeetingPoints) -> Result<()> {
        out.clear();
        self.intersect(method, &mut out.records)?;
        let merged = self.list_visits(out).and_then(|()| out.merge(self.world.tolerance.step));
        merged.inspect_err(|_| {
            out.clear();
            out.records.clear();
        })
    }

    fn list_visits(&self, out: &mut MeetingPoints) -> Result<()> {
        for record in &out.records {
            poll()?;
            let mut points = [record.point, record.end];
            if record.kind == IntersectionKind::XIntersection && self.world.tolerance.is_exact() {
                // Three edges through one point must give the same doubles, whichever two are asked.
                let exact = ExactCrossing::new(self.segment(record.a), self.segment(record.b));
                points[0] = exact.rounded_down().flushed();
            }
            for &point in &points[..1 + usize::from(record.kind.is_overlap())] {
                let point = point + Point::ZERO;
                out.visits.try_extend([record.a, record.b].map(|id| Visit {
                    point,
                    cluster: 0,
                    body: id.body,
                }))?;
            }
        }
        Ok(())
    }

    /// The shapes of a map are not prepared, and this must not allocate.
    fn segment(&self, id: EdgeId) -> Segment {
        let body = id.body as usize;
        let (shape, frame) = (self.world.bodies[body].shape.stored(), self.world.frame(body));
        let ring = shape.numbered_ring(id.ring);
        let start = ring.start + id.edge;
        let end = if start + 1 == ring.end { ring.start } else { start + 1 };
        let place = |vertex: u32| frame.place(shape.vertices()[vertex as usize]);
        Segment::new(place(start), place(end))
    }
}
