//! The one test of two half-open edges. Every method only finds candidates for it.

use super::crossing::crossing_point;
use super::segment::same_side;
use super::{Point, Segment, SegmentContact, Tolerance};

/// How two edges `a` and `b` meet, as in Fig. 6 of the GPCI paper.
#[repr(i32)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum IntersectionKind {
    /// One point, a vertex of neither edge.
    XIntersection = 0,
    /// One point, a vertex of `b` only.
    TIntersectionWithA = 1,
    /// One point, a vertex of `a` only.
    TIntersectionWithB = 2,
    /// One point, a vertex of both.
    VIntersection = 3,
    /// A stretch that holds both starts, or neither.
    XOverlap = 4,
    /// A stretch that holds only `b`'s start.
    TOverlapWithA = 5,
    /// A stretch that holds only `a`'s start.
    TOverlapWithB = 6,
    /// A stretch from the point where both edges start.
    VOverlap = 7,
}

impl IntersectionKind {
    /// All eight, in the order of their numbers.
    pub const ALL: [IntersectionKind; 8] = [
        Self::XIntersection,
        Self::TIntersectionWithA,
        Self::TIntersectionWithB,
        Self::VIntersection,
        Self::XOverlap,
        Self::TOverlapWithA,
        Self::TOverlapWithB,
        Self::VOverlap,
    ];

    /// The name in JSON output, such as `x_intersection`.
    pub fn name(self) -> &'static str {
        self.c_name().to_str().unwrap_or_default()
    }

    /// Whether the edges share a stretch rather than one point.
    pub fn is_overlap(self) -> bool {
        self >= Self::XOverlap
    }

    pub(crate) fn c_name(self) -> &'static std::ffi::CStr {
        match self {
            Self::XIntersection => c"x_intersection",
            Self::TIntersectionWithA => c"t_intersection_with_a",
            Self::TIntersectionWithB => c"t_intersection_with_b",
            Self::VIntersection => c"v_intersection",
            Self::XOverlap => c"x_overlap",
            Self::TOverlapWithA => c"t_overlap_with_a",
            Self::TOverlapWithB => c"t_overlap_with_b",
            Self::VOverlap => c"v_overlap",
        }
    }
}

/// A placed edge, which has some length and holds its start.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub segment: Segment,
    /// True for the last edge of an open polyline.
    pub holds_end: bool,
}

/// What two edges have in common. For one point, `end` is `point`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Meeting {
    pub kind: IntersectionKind,
    pub point: Point,
    pub end: Point,
}

impl Meeting {
    #[inline(always)]
    fn at(kind: IntersectionKind, point: Point) -> Self {
        Meeting { kind, point, end: point }
    }

    #[inline(always)]
    pub fn crossing(a: Segment, b: Segment) -> Self {
        Meeting::at(IntersectionKind::XIntersection, crossing_point(a, b))
    }
}

pub(crate) fn meet(a: &Edge, b: &Edge, tolerance: Tolerance) -> Option<Meeting> {
    if a.segment.boxes_apart(b.segment, tolerance.step) {
        None
    } else if tolerance.is_exact() {
        meet_exactly(a, b)
    } else {
        meet_within(a, b, tolerance.reach())
    }
}

fn meet_exactly(a: &Edge, b: &Edge) -> Option<Meeting> {
    let b_sides = [a.segment.side(b.segment.start), a.segment.side(b.segment.end)];
    if same_side(b_sides) {
        return None;
    }
    let touches = if b_sides == [0.0; 2] {
        Touches {
            a: a.ends().map(|end| b.segment.spans(end)),
            b: b.ends().map(|end| a.segment.spans(end)),
        }
    } else {
        let a_sides = [b.segment.side(a.segment.start), b.segment.side(a.segment.end)];
        if same_side(a_sides) {
            return None;
        }
        Touches { a: a_sides.map(|side| side == 0.0), b: b_sides.map(|side| side == 0.0) }
    };
    if touches.is_empty() {
        return Some(Meeting::crossing(a.segment, b.segment));
    }
    touches.classify(a, b, 0.0)
}

fn meet_within(a: &Edge, b: &Edge, reach: f64) -> Option<Meeting> {
    if a.segment.is_beside(b.segment, reach) || b.segment.is_beside(a.segment, reach) {
        return None;
    }
    // No end can touch, and the sides are sure.
    if a.segment.parts(b.segment, reach) & b.segment.parts(a.segment, reach) {
        return Some(Meeting::crossing(a.segment, b.segment));
    }
    let touches = Touches {
        a: a.ends().map(|end| b.segment.is_near(end, reach)),
        b: b.ends().map(|end| a.segment.is_near(end, reach)),
    };
    if touches.is_empty() {
        let crosses = a.segment.contact(b.segment) == SegmentContact::Proper;
        return crosses.then(|| Meeting::crossing(a.segment, b.segment));
    }
    touches.classify(a, b, reach)
}

impl Edge {
    #[inline(always)]
    fn ends(&self) -> [Point; 2] {
        [self.segment.start, self.segment.end]
    }

    /// Where on this edge a point that touches it lies.
    #[inline(always)]
    fn place_of(&self, point: Point, reach: f64) -> Place {
        if within(point, self.segment.start, reach) {
            Place::Vertex
        } else if !within(point, self.segment.end, reach) {
            Place::Middle
        } else if self.holds_end {
            Place::Vertex
        } else {
            Place::NextEdge
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Vertex,
    Middle,
    /// At the end, which belongs to the next edge. That edge gets the record.
    NextEdge,
}

/// No square underflows, so with a reach of 0 this is equality.
#[inline(always)]
fn within(p: Point, q: Point, reach: f64) -> bool {
    (p - q).dot(p - q) <= reach * reach
}

/// Which ends, start first, of each edge touch the other edge.
struct Touches {
    a: [bool; 2],
    b: [bool; 2],
}

impl Touches {
    #[inline(always)]
    fn is_empty(&self) -> bool {
        !(self.a[0] | self.a[1] | self.b[0] | self.b[1])
    }

    #[inline(always)]
    fn classify(&self, a: &Edge, b: &Edge, reach: f64) -> Option<Meeting> {
        use IntersectionKind::*;
        let held = |touches: [bool; 2], own: &Edge, other: &Edge, index: usize| {
            let end = own.ends()[index];
            let counts = touches[index] && (index == 0 || own.holds_end);
            counts
                .then(|| (other.place_of(end, reach), end))
                .filter(|held| held.0 != Place::NextEdge)
        };
        let (a_start, b_start) = (held(self.a, a, b, 0), held(self.b, b, a, 0));

        if let Some((point, end)) = self.stretch(a, b, reach) {
            let kind = match (a_start, b_start) {
                _ if within(a.segment.start, b.segment.start, reach) => VOverlap,
                (None, Some(_)) => TOverlapWithA,
                (Some(_), None) => TOverlapWithB,
                _ => XOverlap,
            };
            return Some(Meeting { kind, point, end });
        }

        let of_a = a_start.or_else(|| held(self.a, a, b, 1));
        let of_b = b_start.or_else(|| held(self.b, b, a, 1));
        match (of_a, of_b) {
            (Some((Place::Middle, point)), None) => Some(Meeting::at(TIntersectionWithB, point)),
            (None, Some((Place::Middle, point))) => Some(Meeting::at(TIntersectionWithA, point)),
            (Some((_, point)), _) | (_, Some((_, point))) => {
                Some(Meeting::at(VIntersection, point))
            }
            (None, None) => None,
        }
    }

    /// The two touching ends that are furthest apart, in `a`'s direction, if they are far enough
    /// apart to be two places.
    #[inline(always)]
    fn stretch(&self, a: &Edge, b: &Edge, reach: f64) -> Option<(Point, Point)> {
        let along = a.segment.vector();
        let [b_first, b_last] = if along.dot(b.segment.vector()) < 0.0 { [1, 0] } else { [0, 1] };
        if reach == 0.0 {
            // Comparing rounded lengths could not tell ends that differ in their last bit.
            let first = if self.a[0] { a.segment.start } else { b.ends()[b_first] };
            let last = if self.a[1] { a.segment.end } else { b.ends()[b_last] };
            let both = (self.a[0] | self.b[b_first]) & (self.a[1] | self.b[b_last]);
            return (both && first != last).then_some((first, last));
        }
        let ends = [a.segment.start, b.ends()[b_first], b.ends()[b_last], a.segment.end];
        let touching = [self.a[0], self.b[b_first], self.b[b_last], self.a[1]];
        let (mut longest, mut found) = (4.0 * reach * reach, None);
        for (i, j) in [(0, 3), (0, 2), (1, 3), (1, 2), (0, 1), (2, 3)] {
            let span = ends[j] - ends[i];
            if touching[i] && touching[j] && span.dot(span) > longest {
                longest = span.dot(span);
                found = Some(if span.dot(along) < 0.0 {
                    (ends[j], ends[i])
                } else {
                    (ends[i], ends[j])
                });
            }
        }
        found
    }
}
