//! A shape in single precision, between two convex polygons. It settles most pairs, and leaves the rest
//! to the edges.

use super::Cover;
use crate::geometry::oriented_box::OrientedBox;
use crate::geometry::simd::{LANES, Lanes, Real, Simd, SingleRow};
use crate::geometry::singles::{SINGLE_ERROR, SinglePoints, rounded_up, single, splat_singles};
use crate::geometry::{Frame, Frames, Point, Points, Segment};

/// Positions are measured from the centre of the shape's box.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sketch {
    pub centre: Point,
    /// No corner is further from the centre.
    pub size: f64,
    pub cover: Convex,
    /// Whether the cover is the shape itself.
    pub is_exact: bool,
    /// A polygon inside the shape, where one is known.
    pub core: Option<Convex>,
}

/// At most eight corners and as many sides, the longest first. Spare lanes repeat the first.
#[derive(Clone, Copy, Default)]
pub(crate) struct Convex {
    corners: SinglePoints,
    /// Outward unit normals, and how far the polygon reaches along each.
    normals: SinglePoints,
    levels: SingleRow,
    pub count: usize,
}

impl Sketch {
    /// An exact cover has `edges` sides. `convex` is the shape's ring, if it is one convex polygon.
    pub(super) fn new(
        cover: &Cover,
        edges: usize,
        bounds: OrientedBox,
        convex: Option<&[Point]>,
    ) -> Sketch {
        let (centre, count) = (bounds.centre, if cover.is_exact { edges } else { LANES });
        let corners: [Point; LANES] = std::array::from_fn(|lane| cover.corners.get(lane));
        let outer = Convex::new(&corners[..count], centre, |side| {
            let normal = cover.normals.get(side);
            // A side of an inexact cover ends at its corner, and one of an exact cover starts there.
            let other = if cover.is_exact { side + 1 } else { side + count - 1 } % count;
            (normal, cover.levels[side], corners[other] - corners[side])
        });
        let core = if cover.is_exact {
            Some(outer)
        } else {
            convex.and_then(|ring| Convex::inside(ring, cover, centre))
        };
        Sketch { centre, size: bounds.size(), cover: outer, is_exact: cover.is_exact, core }
    }
}

impl Convex {
    /// `side` gives each side's normal, its level and its vector.
    fn new(
        corners: &[Point],
        centre: Point,
        side: impl Fn(usize) -> (Point, f64, Point),
    ) -> Convex {
        let (mut sides, count) = ([(Point::ZERO, 0.0, 0.0); LANES], corners.len());
        for (index, own) in sides[..count].iter_mut().enumerate() {
            let (normal, level, vector) = side(index);
            *own = (normal, level - normal.dot(centre), vector.dot(vector));
        }
        sides[..count].sort_unstable_by(|a, b| b.2.total_cmp(&a.2));
        let mut convex = Convex { count, ..Convex::default() };
        for lane in 0..LANES {
            let index = if lane < count { lane } else { 0 };
            convex.corners.set(lane, corners[index] - centre);
            convex.normals.set(lane, sides[index].0);
            convex.levels[lane] = sides[index].1 as f32;
        }
        convex
    }

    /// The polygon of the vertices at which a convex ring touches its cover.
    fn inside(ring: &[Point], cover: &Cover, centre: Point) -> Option<Convex> {
        let (mut corners, mut count) = ([Point::ZERO; LANES], 0);
        for side in 0..LANES {
            let normal = cover.normals.get(side);
            let further = |a: Point, &b: &Point| if normal.dot(b - a) > 0.0 { b } else { a };
            corners[count] = ring.iter().fold(ring[0], further);
            count += usize::from(!corners[..count].contains(&corners[count]));
        }
        let edge = |side: usize| Segment::new(corners[side], corners[(side + 1) % count]);
        // Rounding may have taken two near vertices out of their order.
        let is_convex = (0..count)
            .all(|side| corners[..count].iter().all(|&corner| edge(side).side(corner) >= 0.0));
        (count > 2 && is_convex).then(|| {
            Convex::new(&corners[..count], centre, |side| {
                let vector = edge(side).vector();
                let normal = -vector.perp() * (1.0 / vector.length());
                (normal, normal.dot(corners[side]), vector)
            })
        })
    }

    /// How far all of `other` lies beyond one side, where each lane has its own `view` of it.
    #[inline(always)]
    pub fn beyond_side<S: Simd>(
        &self,
        simd: S,
        side: usize,
        other: &Convex,
        view: Frames<S::Singles>,
    ) -> S::Singles {
        let level = simd.splat_single(self.levels[side % LANES]);
        other.beyond(simd, self.normals.splat(simd, side), level, view)
    }

    /// How far all of `other` lies beyond each side.
    #[inline(always)]
    fn beyond_sides<S: Simd>(
        &self,
        simd: S,
        other: &Convex,
        view: Frames<S::Singles>,
    ) -> S::Singles {
        other.beyond(simd, self.normals.load(simd), simd.load_singles(&self.levels), view)
    }

    /// How far the polygon, placed by `view`, lies beyond a line.
    #[inline(always)]
    fn beyond<S: Simd>(
        &self,
        simd: S,
        normal: Points<S::Singles>,
        level: S::Singles,
        view: Frames<S::Singles>,
    ) -> S::Singles {
        let own = view.axis.rough_turn_back(normal);
        macro_rules! nearer {
            ($first:expr) => {
                own.rough_dot(self.corners.splat(simd, $first))
                    .min(own.rough_dot(self.corners.splat(simd, $first + 1)))
            };
        }
        let mut nearest = nearer!(0).min(nearer!(2));
        if self.count > 4 {
            nearest = nearest.min(nearer!(4));
        }
        if self.count > 6 {
            nearest = nearest.min(nearer!(6));
        }
        nearest + (normal.rough_dot(view.origin) - level)
    }
}

/// Two sketches as they lie.
pub(crate) struct Sketches<'a, S: Simd> {
    simd: S,
    sketches: [&'a Sketch; 2],
    /// Each one's view of the other.
    views: [Frames<S::Singles>; 2],
    /// The most by which a gap along a side is off: [`SINGLE_ERROR`] of the sizes and the distance of the
    /// two, and the slack of their doubles.
    error: f64,
}

impl<'a, S: Simd> Sketches<'a, S> {
    #[inline(always)]
    pub(super) fn new(simd: S, sketches: [&'a Sketch; 2], [a, b]: [Frame; 2], slack: f64) -> Self {
        let between = b.apply(sketches[1].centre) - a.apply(sketches[0].centre);
        let lengths = between.x.abs() + between.y.abs() + sketches[0].size + sketches[1].size;
        let between = splat_singles(simd, single(between));
        let axes = [splat_singles(simd, single(a.axis)), splat_singles(simd, single(b.axis))];
        let views = views(axes, between);
        Sketches { simd, sketches, views, error: SINGLE_ERROR * lengths + slack }
    }

    /// At most the distance of the shapes.
    #[inline(always)]
    pub fn least_distance(&self) -> f64 {
        self.widest_gap([&self.sketches[0].cover, &self.sketches[1].cover]) - self.error
    }

    /// Whether the shapes are proved to overlap, given their [`Sketches::least_distance`].
    #[inline(always)]
    pub fn surely_overlap(&self, least_distance: f64) -> bool {
        match self.sketches {
            [a, b] if a.is_exact && b.is_exact => least_distance < -2.0 * self.error,
            [Sketch { core: Some(a), .. }, Sketch { core: Some(b), .. }] => {
                self.widest_gap([a, b]) < -self.error
            }
            _ => false,
        }
    }

    #[inline(always)]
    fn widest_gap(&self, [a, b]: [&Convex; 2]) -> f64 {
        let own = a.beyond_sides(self.simd, b, self.views[0]);
        own.max(b.beyond_sides(self.simd, a, self.views[1])).greatest()
    }
}

/// Each of two frames as the other sees it, given their axes and the vector from the first to the second.
#[inline(always)]
pub(crate) fn views<F: Lanes>([a, b]: [Points<F>; 2], between: Points<F>) -> [Frames<F>; 2] {
    let (turn, zero) = (a.rough_turn_back(b), between.x.like(0.0));
    let back = Points { x: zero, y: zero }.minus(between);
    [
        Frames { origin: a.rough_turn_back(between), axis: turn },
        Frames { origin: b.rough_turn_back(back), axis: Points { x: turn.x, y: zero - turn.y } },
    ]
}
