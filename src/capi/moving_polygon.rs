//! A point and a moving polygon or prism, and the buffered tests that go with them.

use std::mem::MaybeUninit;

use libc::size_t;

use super::pointers::{self, array, fill, preset, required};
use super::status::{Outcome, gpci_status, guard};
use crate::{
    Containment, Interval, MovingPoint, MovingPoint3, MovingPolygon, MovingPrism, Point,
    PolygonDefect, PolygonForm, Winding, polygon_containment, polygon_form, segments_close,
};

/// The vertical part of a question about a prism. Heights are in the same unit as x and y.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct gpci_heights {
    /// The height of the prism's floor at time 0.
    pub floor: f64,
    /// The height of its ceiling at time 0, no less than `floor`.
    pub ceiling: f64,
    /// How far both rise in a unit of time.
    pub prism_speed: f64,
    /// The height of the point at time 0.
    pub point_height: f64,
    /// How far the point rises in a unit of time.
    pub point_speed: f64,
}

/// Where a point is, relative to a polygon: one of the GPCI_CONTAINMENT_ values.
pub type gpci_containment = i32;
/// Certainly outside, and more than the buffer from every edge.
pub const GPCI_CONTAINMENT_OUTSIDE: gpci_containment = 0;
/// Within the buffer of an edge, on either side.
pub const GPCI_CONTAINMENT_NEAR_EDGE: gpci_containment = 1;
/// Certainly inside, and more than the buffer from every edge.
pub const GPCI_CONTAINMENT_INSIDE: gpci_containment = 2;

/// Why a polygon is not well formed: one of the GPCI_DEFECT_ values. Later releases may add more.
pub type gpci_polygon_defect = i32;
/// The polygon is well formed.
pub const GPCI_DEFECT_NONE: gpci_polygon_defect = 0;
/// The call failed, so nothing is known.
pub const GPCI_DEFECT_UNCHECKED: gpci_polygon_defect = 1;
/// Fewer than three edges have a length.
pub const GPCI_DEFECT_TOO_FEW_EDGES: gpci_polygon_defect = 2;
/// Vertices `first` and `second` are within twice the buffer of each other.
pub const GPCI_DEFECT_VERTICES_CLOSE: gpci_polygon_defect = 3;
/// Edges `first` and `second` cross.
pub const GPCI_DEFECT_EDGES_CROSS: gpci_polygon_defect = 4;
/// Edges `first` and `second` are not neighbours, and touch or come within the buffer.
pub const GPCI_DEFECT_EDGES_CLOSE: gpci_polygon_defect = 5;
/// Vertex `first` of a triangle is within the buffer of the opposite edge.
pub const GPCI_DEFECT_FLAT_TRIANGLE: gpci_polygon_defect = 6;
/// The edges at vertex `first` meet at less than the least angle, inside or outside.
pub const GPCI_DEFECT_SHARP_CORNER: gpci_polygon_defect = 7;

/// The verdict of gpci_polygon_check_form().
#[repr(C)]
#[derive(Clone, Copy)]
pub struct gpci_polygon_form {
    /// One defect of the polygon, or GPCI_DEFECT_NONE.
    pub defect: gpci_polygon_defect,
    /// 1 if the polygon is well formed and counter-clockwise, -1 if clockwise, else 0.
    pub winding: i32,
    /// The vertex that the defect names, or the start of the edge; else 0.
    pub first: u32,
    /// The second vertex or edge, where the defect names two; else 0.
    pub second: u32,
}

const UNCHECKED: gpci_polygon_form =
    gpci_polygon_form { defect: GPCI_DEFECT_UNCHECKED, winding: 0, first: 0, second: 0 };

impl From<PolygonForm> for gpci_polygon_form {
    fn from(form: PolygonForm) -> Self {
        let (defect, first, second) = match form {
            PolygonForm::WellFormed(winding) => {
                let winding = if winding == Winding::CounterClockwise { 1 } else { -1 };
                return gpci_polygon_form { defect: GPCI_DEFECT_NONE, winding, ..UNCHECKED };
            }
            PolygonForm::IllFormed(defect) => match defect {
                PolygonDefect::TooFewEdges => (GPCI_DEFECT_TOO_FEW_EDGES, 0, 0),
                PolygonDefect::VerticesClose(a, b) => (GPCI_DEFECT_VERTICES_CLOSE, a, b),
                PolygonDefect::EdgesCross(a, b) => (GPCI_DEFECT_EDGES_CROSS, a, b),
                PolygonDefect::EdgesClose(a, b) => (GPCI_DEFECT_EDGES_CLOSE, a, b),
                PolygonDefect::FlatTriangle(vertex) => (GPCI_DEFECT_FLAT_TRIANGLE, vertex, 0),
                PolygonDefect::SharpCorner(vertex) => (GPCI_DEFECT_SHARP_CORNER, vertex, 0),
            },
        };
        // The limit on vertices keeps both within 32 bits.
        gpci_polygon_form { defect, winding: 0, first: first as u32, second: second as u32 }
    }
}

/// # Safety
/// Each pointer is null or points to `count` values.
unsafe fn warping<'a>(
    vertices: *const Point,
    velocities: *const Point,
    count: size_t,
) -> Outcome<MovingPolygon<'a>> {
    // SAFETY: the caller's promise.
    let (vertices, velocities) =
        unsafe { (array(vertices, count, "vertices")?, array(velocities, count, "velocities")?) };
    Ok(MovingPolygon::warping(vertices, velocities)?)
}

fn in_space(
    section: MovingPolygon<'_>,
    horizontal: MovingPoint,
    heights: gpci_heights,
) -> Outcome<(MovingPrism<'_>, MovingPoint3)> {
    let gpci_heights { floor, ceiling, prism_speed, point_height, point_speed } = heights;
    let point = MovingPoint3 { horizontal, height: point_height, vertical_speed: point_speed };
    Ok((MovingPrism::new(section, floor, ceiling, prism_speed)?, point))
}

/// Checks the caller's outputs, and gives the function that fills them.
///
/// # Safety
/// `out` is null or has room for `capacity` intervals.
unsafe fn writer(
    out: *mut Interval,
    capacity: size_t,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> Outcome<impl FnOnce(&[Interval]) -> Outcome> {
    let out_count = required(preset(out_count, 0), "out_count")?;
    // SAFETY: the caller's promise.
    let out = unsafe { pointers::buffer(out, capacity, "out")? };
    Ok(move |found: &[Interval]| fill(out, out_count, found.iter().copied()))
}

/// Finds the times, from 0 to `lookahead`, at which a point is in a warping polygon.
///
/// At time t the point is at position + t * velocity, and vertex i at vertices[i] + t *
/// velocities[i]; `count` is at least 3. The polygon is solid by non-zero winding, and may cross
/// itself or collapse. The intervals are closed, sorted and disjoint. They cover every time at
/// which the point is inside or within `buffer`, and none at which it is outside by more than twice
/// `buffer`.
///
/// A `buffer` finer than doubles can resolve gives GPCI_ERROR_LIMIT. So does 0, unless `lookahead`
/// is 0 or no vertex moves relative to the point: then the answer is exact. After any failure but
/// GPCI_ERROR_CAPACITY, *out_count is 0, which does not mean "clear".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_moving_polygon_intervals(
    vertices: *const Point,
    velocities: *const Point,
    count: size_t,
    position: Point,
    velocity: Point,
    lookahead: f64,
    buffer: f64,
    out: *mut Interval,
    capacity: size_t,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    guard(|| {
        // SAFETY: the header's conventions.
        let (write, polygon) =
            unsafe { (writer(out, capacity, out_count)?, warping(vertices, velocities, count)?) };
        polygon.with_intervals(MovingPoint { position, velocity }, lookahead, buffer, write)?
    })
}

/// Sets *out to whether gpci_moving_polygon_intervals() would find any, or to true on a failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_moving_polygon_detect(
    vertices: *const Point,
    velocities: *const Point,
    count: size_t,
    position: Point,
    velocity: Point,
    lookahead: f64,
    buffer: f64,
    out: Option<&mut MaybeUninit<bool>>,
) -> gpci_status {
    guard(|| {
        let out = required(preset(out, true), "out")?;
        // SAFETY: the header's conventions.
        let polygon = unsafe { warping(vertices, velocities, count)? };
        *out = polygon.detect(MovingPoint { position, velocity }, lookahead, buffer)?;
        Ok(())
    })
}

/// gpci_moving_polygon_intervals() for a polygon whose vertices all move at `polygon_velocity`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_translating_polygon_intervals(
    vertices: *const Point,
    count: size_t,
    polygon_velocity: Point,
    position: Point,
    velocity: Point,
    lookahead: f64,
    buffer: f64,
    out: *mut Interval,
    capacity: size_t,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    guard(|| {
        // SAFETY: the header's conventions.
        let (write, vertices) =
            unsafe { (writer(out, capacity, out_count)?, array(vertices, count, "vertices")?) };
        let polygon = MovingPolygon::translating(vertices, polygon_velocity)?;
        polygon.with_intervals(MovingPoint { position, velocity }, lookahead, buffer, write)?
    })
}

/// Sets *out to whether gpci_translating_polygon_intervals() would find any, or to true on a
/// failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_translating_polygon_detect(
    vertices: *const Point,
    count: size_t,
    polygon_velocity: Point,
    position: Point,
    velocity: Point,
    lookahead: f64,
    buffer: f64,
    out: Option<&mut MaybeUninit<bool>>,
) -> gpci_status {
    guard(|| {
        let out = required(preset(out, true), "out")?;
        // SAFETY: the header's conventions.
        let vertices = unsafe { array(vertices, count, "vertices")? };
        let polygon = MovingPolygon::translating(vertices, polygon_velocity)?;
        *out = polygon.detect(MovingPoint { position, velocity }, lookahead, buffer)?;
        Ok(())
    })
}

/// gpci_moving_polygon_intervals() in space, for the prism over the polygon between a floor and a
/// ceiling. The same guarantee holds for distances in three dimensions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_moving_prism_intervals(
    vertices: *const Point,
    velocities: *const Point,
    count: size_t,
    position: Point,
    velocity: Point,
    heights: gpci_heights,
    lookahead: f64,
    buffer: f64,
    out: *mut Interval,
    capacity: size_t,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    guard(|| {
        // SAFETY: the header's conventions.
        let (write, section) =
            unsafe { (writer(out, capacity, out_count)?, warping(vertices, velocities, count)?) };
        let (prism, point) = in_space(section, MovingPoint { position, velocity }, heights)?;
        prism.with_intervals(point, lookahead, buffer, write)?
    })
}

/// Sets *out to whether gpci_moving_prism_intervals() would find any, or to true on a failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_moving_prism_detect(
    vertices: *const Point,
    velocities: *const Point,
    count: size_t,
    position: Point,
    velocity: Point,
    heights: gpci_heights,
    lookahead: f64,
    buffer: f64,
    out: Option<&mut MaybeUninit<bool>>,
) -> gpci_status {
    guard(|| {
        let out = required(preset(out, true), "out")?;
        // SAFETY: the header's conventions.
        let section = unsafe { warping(vertices, velocities, count)? };
        let (prism, point) = in_space(section, MovingPoint { position, velocity }, heights)?;
        *out = prism.detect(point, lookahead, buffer)?;
        Ok(())
    })
}

/// Locates a point in a polygon at rest, which is solid by non-zero winding. Rounding only widens
/// `buffer`, by under an eighth; 0 is exact. After a failure, *out is GPCI_CONTAINMENT_INSIDE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_polygon_containment(
    vertices: *const Point,
    count: size_t,
    point: Point,
    buffer: f64,
    out: Option<&mut MaybeUninit<gpci_containment>>,
) -> gpci_status {
    guard(|| {
        let out = required(preset(out, GPCI_CONTAINMENT_INSIDE), "out")?;
        // SAFETY: the header's conventions.
        let vertices = unsafe { array(vertices, count, "vertices")? };
        *out = match polygon_containment(vertices, point, buffer)? {
            Containment::Outside => GPCI_CONTAINMENT_OUTSIDE,
            Containment::NearEdge => GPCI_CONTAINMENT_NEAR_EDGE,
            Containment::Inside => GPCI_CONTAINMENT_INSIDE,
        };
        Ok(())
    })
}

/// Tests whether the closed segments a0-a1 and b0-b1 come within `buffer` of each other. Rounding
/// only widens `buffer`, by under an eighth; 0 is exact. After a failure, *out is true.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_segments_close(
    a0: Point,
    a1: Point,
    b0: Point,
    b1: Point,
    buffer: f64,
    out: Option<&mut MaybeUninit<bool>>,
) -> gpci_status {
    guard(|| {
        let out = required(preset(out, true), "out")?;
        *out = segments_close(a0, a1, b0, b1, buffer)?;
        Ok(())
    })
}

/// Checks that a polygon is simple, with `buffer` to spare and no corner under `min_angle` (0 to
/// pi). Either winding is well formed, and a vertex that repeats its neighbour is passed over.
/// A defect is an answer, so its status is GPCI_OK. No other call needs this check to pass.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_polygon_check_form(
    vertices: *const Point,
    count: size_t,
    buffer: f64,
    min_angle: f64,
    out: Option<&mut MaybeUninit<gpci_polygon_form>>,
) -> gpci_status {
    guard(|| {
        let out = required(preset(out, UNCHECKED), "out")?;
        // SAFETY: the header's conventions.
        let vertices = unsafe { array(vertices, count, "vertices")? };
        *out = polygon_form(vertices, buffer, min_angle)?.into();
        Ok(())
    })
}
