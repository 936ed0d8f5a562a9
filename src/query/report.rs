//! What kind of shape is this?

use crate::geometry::orientation::orientation;
use crate::memory::try_collect;
use crate::{
    EdgeId, Intersection, IntersectionKind, Intersections, Method, Point, Result, Ring, RingKind,
    Scene, Shape, Winding,
};

/// What [`Shape::report`] finds.
#[derive(Clone, Debug)]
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

impl Shape {
    /// Examines the shape. None of what it finds stops a shape from being used.
    pub fn report(&self) -> Result<ShapeReport> {
        let mut scene = Scene::new(0.0)?;
        scene.add_body(self)?;
        scene.set_self_intersections(true);
        let mut faults = Intersections::new();
        scene.intersect(Method::Auto, &mut faults)?;
        let rings = try_collect(self.rings().filter(|ring| ring.kind != RingKind::Point))?;
        faults.records.retain(|record| is_fault(record, &rings));

        let mut points = try_collect(
            self.rings().filter(|ring| ring.kind == RingKind::Point).map(|ring| ring.vertices[0]),
        )?;
        points.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        let has_repeat = points.windows(2).any(|pair| pair[0] == pair[1]);
        let is_collapsed = |ring: &Ring| {
            ring.kind.is_solid() && ring.vertices.iter().all(|&v| v == ring.vertices[0])
        };

        let (mut area, mut is_any_left, mut is_any_right) = (0.0, false, false);
        for ring in rings.iter().filter(|ring| ring.kind.is_solid()) {
            let (signed, is_outer) = (signed_area(ring.vertices), ring.kind == RingKind::Outer);
            area += if is_outer { signed.abs() } else { -signed.abs() };
            is_any_left |= is_outer && signed > 0.0;
            is_any_right |= is_outer && signed < 0.0;
        }
        let winding = if is_any_left { Winding::CounterClockwise } else { Winding::Clockwise };
        let winding = (is_any_left != is_any_right).then_some(winding);
        let is_simple = faults.is_empty() && !has_repeat && !rings.iter().any(is_collapsed);
        Ok(ShapeReport {
            is_convex: self.prepared().convex_winding.is_some(),
            is_simple,
            winding,
            area,
            faults,
        })
    }
}

fn is_fault(record: &Intersection, rings: &[Ring]) -> bool {
    if record.a.ring == record.b.ring
        || record.kind.is_overlap()
        || record.kind == IntersectionKind::XIntersection
    {
        return true;
    }
    let may_touch = |id: EdgeId| {
        let Ring { kind, vertices } = rings[id.ring as usize];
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
