//! The search for intersections, and its lists of records and of distinct points.

use std::mem::{MaybeUninit, offset_of, take};

use libc::{c_char, size_t};

use super::list::{List, OneOrMany};
use super::pointers::{new_handle, preset, required};
use super::scene::{gpci_scene, with_scene};
use super::shape::gpci_shape;
use super::status::{gpci_status, guard};
use crate::error::invalid;
use crate::{
    EdgeId, Intersection, IntersectionKind, Intersections, MeetingPoints, Method, Point,
    ShapeReport, Winding,
};

/// How to search: one of the GPCI_METHOD_ values. All give the same records, bit for bit.
pub type gpci_method = i32;
/// The tuned path: boxes and vectorised edge tests, and the sweep where boxes stop helping.
pub const GPCI_METHOD_AUTO: gpci_method = 0;
/// The GPCI sweep, in O((n + k) log m).
pub const GPCI_METHOD_SWEEP: gpci_method = 1;
/// Every pair of edges.
pub const GPCI_METHOD_NAIVE: gpci_method = 2;

/// How two edges meet: one of the eight values from GPCI_X_INTERSECTION to GPCI_V_OVERLAP.
/// An edge holds its start but not its end, unless it is the last of an open polyline.
pub type gpci_intersection_type = i32;
/// One point, a vertex of neither edge.
pub const GPCI_X_INTERSECTION: gpci_intersection_type = 0;
/// One point, a vertex of b only.
pub const GPCI_T_INTERSECTION_WITH_A: gpci_intersection_type = 1;
/// One point, a vertex of a only.
pub const GPCI_T_INTERSECTION_WITH_B: gpci_intersection_type = 2;
/// One point, a vertex of both.
pub const GPCI_V_INTERSECTION: gpci_intersection_type = 3;
/// A stretch that holds both starts, or neither.
pub const GPCI_X_OVERLAP: gpci_intersection_type = 4;
/// A stretch that holds only b's start.
pub const GPCI_T_OVERLAP_WITH_A: gpci_intersection_type = 5;
/// A stretch that holds only a's start.
pub const GPCI_T_OVERLAP_WITH_B: gpci_intersection_type = 6;
/// A stretch from the point where both edges start.
pub const GPCI_V_OVERLAP: gpci_intersection_type = 7;

/// Two edges that have a point in common. It has no padding, so records can be compared as bytes.
#[repr(C)]
pub struct gpci_intersection {
    /// How they meet.
    pub r#type: gpci_intersection_type,
    /// The earlier edge, in the order (body, ring, edge).
    pub a: EdgeId,
    /// The later edge.
    pub b: EdgeId,
    /// Always 0.
    pub reserved: u32,
    /// The common point, or where an overlap begins in a's direction.
    pub point: Point,
    /// Where an overlap ends. For one point, the same as `point`.
    pub end: Point,
}

const _: () = {
    assert!(GPCI_X_INTERSECTION == IntersectionKind::XIntersection as i32);
    assert!(GPCI_T_INTERSECTION_WITH_A == IntersectionKind::TIntersectionWithA as i32);
    assert!(GPCI_T_INTERSECTION_WITH_B == IntersectionKind::TIntersectionWithB as i32);
    assert!(GPCI_V_INTERSECTION == IntersectionKind::VIntersection as i32);
    assert!(GPCI_X_OVERLAP == IntersectionKind::XOverlap as i32);
    assert!(GPCI_T_OVERLAP_WITH_A == IntersectionKind::TOverlapWithA as i32);
    assert!(GPCI_T_OVERLAP_WITH_B == IntersectionKind::TOverlapWithB as i32);
    assert!(GPCI_V_OVERLAP == IntersectionKind::VOverlap as i32);
    assert!(size_of::<gpci_intersection>() == size_of::<Intersection>());
    assert!(offset_of!(gpci_intersection, a) == offset_of!(Intersection, a));
    assert!(offset_of!(gpci_intersection, b) == offset_of!(Intersection, b));
    assert!(offset_of!(gpci_intersection, point) == offset_of!(Intersection, point));
    assert!(offset_of!(gpci_intersection, end) == offset_of!(Intersection, end));
};

/// The size of a search for intersections, and the work that it took.
#[repr(C)]
#[derive(Default)]
pub struct gpci_counts {
    /// The scene's edges that have a length.
    pub edges: u64,
    /// The monotone chains that were swept: 0 if no sweep ran.
    pub chains: u64,
    /// The pairs of edges that were tested, in whatever way.
    pub edge_tests: u64,
}

/// What gpci_shape_get_report finds.
#[repr(C)]
#[derive(Default)]
pub struct gpci_shape_report {
    /// The area of the outer rings less that of the holes. It is the solid's own area if the shape is
    /// simple, its holes lie inside and its parts apart.
    pub area: f64,
    /// 1 if all outer rings run counter-clockwise, -1 if all run clockwise, and otherwise 0.
    pub winding: i32,
    /// Whether it is one convex polygon with some area.
    pub is_convex: bool,
    /// Whether it has no faults and no repeated point part, and each polygon ring has a length.
    pub is_simple: bool,
}

/// A list of intersection records.
#[derive(Default)]
pub struct gpci_intersections(pub(super) List<OneOrMany<Intersections, Intersection>>);

/// A list of the distinct points where outlines meet.
#[derive(Default)]
pub struct gpci_meeting_points(List<MeetingPoints>);

#[inline(always)]
pub(super) fn method_of(method: gpci_method) -> crate::Result<Method> {
    match method {
        GPCI_METHOD_AUTO => Ok(Method::Auto),
        GPCI_METHOD_SWEEP => Ok(Method::Sweep),
        GPCI_METHOD_NAIVE => Ok(Method::Naive),
        unknown => Err(invalid!("the method {unknown} is unknown")),
    }
}

/// Finds a record for every two edges of different bodies that meet, ordered by a's body, b's body,
/// a's ring and edge, then b's. This is no collision check: it ignores margins, and a body wholly inside
/// another has no record. See gpci_scene_collides.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_intersect(
    scene: Option<&mut gpci_scene>,
    method: gpci_method,
    out: Option<&mut gpci_intersections>,
) -> gpci_status {
    List::fill(out.map(|out| &mut out.0), |list| {
        list.fill_one(|records| {
            with_scene(scene, |scene| scene.intersect(method_of(method)?, records))
        })
    })
}

/// Makes a list, to be reused from query to query.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_intersections_new(
    out: Option<&mut MaybeUninit<*mut gpci_intersections>>,
) -> gpci_status {
    guard(|| new_handle(out, || Ok(gpci_intersections::default())))
}

/// Makes room for `count` records from one query.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_intersections_reserve(
    list: Option<&mut gpci_intersections>,
    count: size_t,
) -> gpci_status {
    List::reserve(list.map(|list| &mut list.0), |list| list.room().reserve(count))
}

/// Gives the records of the last query.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_intersections_view(
    list: Option<&gpci_intersections>,
    out_records: Option<&mut MaybeUninit<*const gpci_intersection>>,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    List::view(list.map(|list| &list.0), out_records, out_count, |list| {
        // SAFETY: the two records have one layout, as asserted above.
        unsafe { std::slice::from_raw_parts(list.items().as_ptr().cast(), list.items().len()) }
    })
}

/// Gives where each configuration's records start, and then their total: one more number than there
/// are configurations. A single query counts as one configuration.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_intersections_view_starts(
    list: Option<&gpci_intersections>,
    out_starts: Option<&mut MaybeUninit<*const size_t>>,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    List::view(list.map(|list| &list.0), out_starts, out_count, OneOrMany::starts)
}

/// Gives the work of the last query. After a batch, the counts are 0.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_intersections_get_counts(
    list: Option<&gpci_intersections>,
    out: Option<&mut MaybeUninit<gpci_counts>>,
) -> gpci_status {
    guard(|| {
        let out = required(preset(out, gpci_counts::default()), "out")?;
        let counts = List::filled(list.map(|list| &list.0))?
            .one()
            .map(Intersections::counts)
            .unwrap_or_default();
        *out = gpci_counts {
            edges: counts.edges,
            chains: counts.chains,
            edge_tests: counts.edge_tests,
        };
        Ok(())
    })
}

/// Frees the list.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_intersections_free(list: Option<Box<gpci_intersections>>) {
    drop(list);
}

/// The name of a type, such as "x_intersection", or "unknown". The text lasts for good.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_intersection_type_name(kind: gpci_intersection_type) -> *const c_char {
    IntersectionKind::ALL.get(kind as usize).map_or(c"unknown", |kind| kind.c_name()).as_ptr()
}

/// Examines a shape, and lists in `out_faults` where it crosses or touches itself, as body 0.
/// Different polygon rings may touch at a point, and open polylines at their ends.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_shape_get_report(
    shape: Option<&gpci_shape>,
    out_report: Option<&mut MaybeUninit<gpci_shape_report>>,
    out_faults: Option<&mut gpci_intersections>,
) -> gpci_status {
    let out_report = preset(out_report, gpci_shape_report::default());
    List::fill(out_faults.map(|out| &mut out.0), |list| {
        list.fill_one(|faults| {
            let (out, shape) = (required(out_report, "out_report")?, required(shape, "shape")?);
            let mut report = ShapeReport { faults: take(faults), ..ShapeReport::default() };
            let examined = shape.0.report_into(&mut report);
            *faults = report.faults;
            examined?;
            let winding = report
                .winding
                .map_or(0, |winding| if winding == Winding::Clockwise { -1 } else { 1 });
            *out = gpci_shape_report {
                area: report.area,
                winding,
                is_convex: report.is_convex,
                is_simple: report.is_simple,
            };
            Ok(())
        })
    })
}

/// Finds the distinct points of the intersections, ordered by x and then y. An overlap gives its two
/// ends. Points within the tolerance t of each other, or linked by such points, are one.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_meeting_points(
    scene: Option<&mut gpci_scene>,
    method: gpci_method,
    out: Option<&mut gpci_meeting_points>,
) -> gpci_status {
    List::fill(out.map(|out| &mut out.0), |points| {
        with_scene(scene, |scene| scene.meeting_points(method_of(method)?, points))
    })
}

/// Makes a list, to be reused from query to query.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_meeting_points_new(
    out: Option<&mut MaybeUninit<*mut gpci_meeting_points>>,
) -> gpci_status {
    guard(|| new_handle(out, || Ok(gpci_meeting_points::default())))
}

/// Makes room for the points of `count` intersection records.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_meeting_points_reserve(
    list: Option<&mut gpci_meeting_points>,
    count: size_t,
) -> gpci_status {
    List::reserve(list.map(|list| &mut list.0), |list| list.reserve(count))
}

/// Gives the points of the last query.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_meeting_points_view(
    list: Option<&gpci_meeting_points>,
    out_points: Option<&mut MaybeUninit<*const Point>>,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    List::view(list.map(|list| &list.0), out_points, out_count, |list| &list.points)
}

/// Gives the bodies that meet at each point, point after point, each point's in order.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_meeting_points_view_bodies(
    list: Option<&gpci_meeting_points>,
    out_bodies: Option<&mut MaybeUninit<*const u32>>,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    List::view(list.map(|list| &list.0), out_bodies, out_count, |list| &list.bodies)
}

/// Gives where each point's bodies start, and then their total: one more number than there are points.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_meeting_points_view_starts(
    list: Option<&gpci_meeting_points>,
    out_starts: Option<&mut MaybeUninit<*const size_t>>,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    List::view(list.map(|list| &list.0), out_starts, out_count, |list| &list.starts)
}

/// Frees the list.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_meeting_points_free(list: Option<Box<gpci_meeting_points>>) {
    drop(list);
}
