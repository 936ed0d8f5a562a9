//! What kind of shape is this?

use std::cell::Cell;

use crate::geometry::orientation::orientation;
use crate::interrupt::sort_by;
use crate::memory::{TryGrow, with_scratch};
use crate::{
    EdgeId, Intersection, IntersectionKind, Intersections, Method, Point, Result, Ring, RingKind,
    Scene, Shape, Winding,
};

/// What [`Shape::report`] finds.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ShapeReport {
    /// Whether it is one convex polygon with some area.
    pub is_convex: bool,
    /// Whether it has no `faults` and no repeated point part, and each polygon ring has a length.
    pub is_simple: bool,
    /// Which way its outer rings run, by the sign of their area. `None` if they differ, or have none.
    pub winding: Option<Winding>,
    /// The area of the outer rings less that of the holes. It is the solid's own area if the shape is
    /// simple, its holes lie inside and its parts apart.
    pub area: f64,
    /// Where it crosses or touches itself, exactly. Different polygon rings may touch at a point, and
    /// open polylines at their ends, as in the OGC's simple features.
    pub faults: Intersections,
}

thread_local! {
    /// A scene to hold the shape alone, and room for its point parts.
    static SCRATCH: Cell<(Option<Scene>, Vec<Point>)> = const { Cell::new((None, Vec::new())) };
}

impl Shape {
    /// Examines the shape. None of what it finds stops a shape from being used.
    pub fn report(&self) -> Result<ShapeReport> {
        let mut report = ShapeReport::default();
        self.report_into(&mut report).map(|()| report)
    }

    /// [`Shape::report`] into one that is reused, so that warm calls allocate nothing. After an error,
    /// `out` is neither simple nor convex, and has no faults.
    pub fn report_into(&self, out: &mut ShapeReport) -> Result<()> {
        *out = ShapeReport { faults: std::mem::take(&mut out.faults), ..ShapeReport::default() };
        out.faults.clear();
        with_scratch(&SCRATCH, |(scene, points)| {
            let has_repeat = self.repeats_a_point(points)?;
            let scene = match scene {
                Some(scene) => scene,
                None => scene.insert(Scene::new(0.0)?),
            };
            scene.set_self_intersections(true);
            let found = scene
                .add_unprepared(self)
                .and_then(|_| scene.intersect(Method::Auto, &mut out.faults));
            scene.world.remove_all();
            found.map(|()| self.describe(has_repeat, out))
        })
    }

    fn repeats_a_point(&self, points: &mut Vec<Point>) -> Result<bool> {
        points.clear();
        let parts = self.rings().filter(|ring| ring.kind == RingKind::Point);
        points.try_extend(parts.map(|ring| ring.vertices[0]))?;
        sort_by(points, |a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)))?;
        Ok(points.windows(2).any(|pair| pair[0] == pair[1]))
    }

    /// Completes a report whose `faults` are as yet all the shape's intersections with itself.
    fn describe(&self, has_repeat: bool, out: &mut ShapeReport) {
        out.faults.records.retain(|record| is_fault(record, self));
        let is_collapsed = |ring: Ring| {
            ring.kind.is_solid() && ring.vertices.iter().all(|&v| v == ring.vertices[0])
        };

        let (mut area, mut is_any_left, mut is_any_right) = (0.0, false, false);
        for ring in self.rings().filter(|ring| ring.kind.is_solid()) {
            let (signed, is_outer) = (signed_area(ring.vertices), ring.kind == RingKind::Outer);
            area += if is_outer { signed.abs() } else { -signed.abs() };
            is_any_left |= is_outer && signed > 0.0;
            is_any_right |= is_outer && signed < 0.0;
        }
        let winding = if is_any_left { Winding::CounterClockwise } else { Winding::Clockwise };
        let winding = (is_any_left != is_any_right).then_some(winding);
        out.is_simple = out.faults.is_empty() && !has_repeat && !self.rings().any(is_collapsed);
        out.is_convex = self.stored().convex_winding().is_some();
        (out.winding, out.area) = (winding, area);
    }
}

fn is_fault(record: &Intersection, shape: &Shape) -> bool {
    if record.a.ring == record.b.ring
        || record.kind.is_overlap()
        || record.kind == IntersectionKind::XIntersection
    {
        return true;
    }
    let may_touch = |id: EdgeId| {
        let ring = shape.stored().numbered_ring(id.ring);
        let (kind, vertices) = (ring.kind, ring.of(shape.vertices()));
        let ends = [vertices[0], vertices[vertices.len() - 1]];
        kind.is_solid() || (ends[0] != ends[1] && ends.contains(&record.point))
    };
    !(may_touch(record.a) && may_touch(record.b))
}

/// Taken about the first vertex, so that the distance from the origin costs no precision.
fn signed_area(ring: &[Point]) -> f64 {
    let fan = |pair: &[Point]| orientation(ring[0], pair[0], pair[1]);
    ring.windows(2).map(fan).sum::<f64>() / 2.0
}
