//! A shape in single precision, between two convex polygons. It settles most pairs, and leaves the rest
//! to the edges.

use super::Cover;
use crate::geometry::edge_lanes::Candidates;
use crate::geometry::oriented_box::OrientedBox;
use crate::geometry::simd::{LANES, Lanes, Simd, SingleRow};
use crate::geometry::singles::{SINGLE_ERROR, SinglePoints, rounded_up, single, splat_singles};
use crate::geometry::{Frame, Frames, Point, Points};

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

/// At most eight corners and as many sides. Spare lanes repeat the first.
#[derive(Clone, Copy, Default)]
pub(crate) struct Convex {
    corners: SinglePoints,
    /// Outward unit normals, and how far the polygon reaches along each.
    normals: SinglePoints,
    levels: SingleRow,
    pub count: usize,
}

impl Sketch {
    /// An exact cover has `edges` sides. `core` has the corners of a polygon inside a shape that is not its own cover.
    pub(super) fn new(
        cover: &Cover,
        edges: usize,
        bounds: OrientedBox,
        core: Option<&[Point]>,
    ) -> Sketch {
        let (centre, count) = (bounds.centre, if cover.is_exact { edges } else { LANES });
        let corners: [Point; LANES] = std::array::from_fn(|lane| cover.corners.get(lane));
        let outer = Convex::new(&corners[..count], centre, |side| {
            (cover.normals.get(side), cover.levels[side])
        });
        let core = if cover.is_exact {
            Some(outer)
        } else {
            core.map(|corners| Convex::through(corners, centre))
        };
        Sketch { centre, size: bounds.size(), cover: outer, is_exact: cover.is_exact, core }
    }
}

impl Convex {
    /// `side` gives each side's normal and its level.
    fn new(corners: &[Point], centre: Point, side: impl Fn(usize) -> (Point, f64)) -> Convex {
        let mut convex = Convex { count: corners.len(), ..Convex::default() };
        for lane in 0..LANES {
            let index = if lane < corners.len() { lane } else { 0 };
            let (normal, level) = side(index);
            convex.corners.set(lane, corners[index] - centre);
            convex.normals.set(lane, normal);
            convex.levels[lane] = (level - normal.dot(centre)) as f32;
        }
        convex
    }

    /// Its corners run counter-clockwise.
    fn through(corners: &[Point], centre: Point) -> Convex {
        Convex::new(corners, centre, |side| {
            let vector = corners[(side + 1) % corners.len()] - corners[side];
            let normal = -vector.unit().unwrap_or(Point::new(1.0, 0.0)).perp();
            (normal, normal.dot(corners[side]))
        })
    }

    #[inline(always)]
    fn sides<S: Simd>(&self, simd: S) -> Lines<S::Singles> {
        Lines { normal: self.normals.load(simd), level: simd.load_singles(&self.levels) }
    }

    /// One side in every lane.
    #[inline(always)]
    pub fn side<S: Simd>(&self, simd: S, side: usize) -> Lines<S::Singles> {
        Lines {
            normal: self.normals.splat(simd, side),
            level: simd.splat_single(self.levels[side % LANES]),
        }
    }

    /// One corner in every lane.
    #[inline(always)]
    pub fn corner<S: Simd>(&self, simd: S, corner: usize) -> Points<S::Singles> {
        self.corners.splat(simd, corner)
    }

    /// How far the polygon lies beyond each of some lines of its own frame.
    #[inline(always)]
    pub fn beyond<S: Simd>(&self, simd: S, lines: Lines<S::Singles>) -> S::Singles {
        lines.nearest(
            self.count,
            #[inline(always)]
            |corner| self.corner(simd, corner),
        )
    }

    /// For each side of the polygon, which of `lines` have both its ends on one side of them, and which
    /// have one on each. The ends must be more than `limit` away. Side `i` is byte `i`.
    #[inline(always)]
    fn straddled<S: Simd>(&self, simd: S, lines: Lines<S::Singles>, limit: f32) -> [u64; 2] {
        let (high, low) =
            (lines.level + simd.splat_single(limit), lines.level - simd.splat_single(limit));
        let (mut above, mut below) = (0, 0);
        for corner in (0..self.count.min(LANES)).rev() {
            let height = lines.normal.rough_dot(self.corner(simd, corner));
            above = above << LANES | u64::from(height.above(high));
            below = below << LANES | u64::from(low.above(height));
        }
        let next = |bits: u64| bits >> LANES | (bits & 0xff) << (LANES * (self.count - 1) % 64);
        [above & next(above) | below & next(below), above & next(below) | below & next(above)]
    }
}

/// A line in each lane: the points that reach `level` along a unit normal.
#[derive(Clone, Copy)]
pub(crate) struct Lines<F> {
    normal: Points<F>,
    level: F,
}

impl<F: Lanes> Lines<F> {
    /// The lines in a frame that their own sees as `view`.
    #[inline(always)]
    pub fn in_frame(self, view: Frames<F>) -> Lines<F> {
        Lines {
            normal: view.axis.rough_turn_back(self.normal),
            level: self.level - self.normal.rough_dot(view.origin),
        }
    }

    /// The least height of `count` corners. Spare ones may be asked for, up to eight.
    #[inline(always)]
    pub fn nearest(self, count: usize, corner: impl Fn(usize) -> Points<F>) -> F {
        macro_rules! nearer {
            ($first:expr) => {
                self.normal.rough_dot(corner($first)).min(self.normal.rough_dot(corner($first + 1)))
            };
        }
        let mut nearest = nearer!(0).min(nearer!(2));
        if count > 4 {
            nearest = nearest.min(nearer!(4));
        }
        if count > 6 {
            nearest = nearest.min(nearer!(6));
        }
        nearest - self.level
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
        let own = b.beyond(self.simd, a.sides(self.simd).in_frame(self.views[0]));
        own.max(a.beyond(self.simd, b.sides(self.simd).in_frame(self.views[1]))).greatest()
    }

    /// Of two shapes that are their own covers, the pairs of edges that may come within `reach`.
    #[inline(always)]
    pub fn candidates(&self, reach: f64) -> Candidates {
        let (simd, [a, b]) = (self.simd, [&self.sketches[0].cover, &self.sketches[1].cover]);
        // Two edges that cross, with this much to spare at each end, still cross if each is off by the error.
        let limit = rounded_up(reach + 2.0 * self.error);
        let own = a.straddled(simd, b.sides(simd).in_frame(self.views[1]), limit);
        let others = b.straddled(simd, a.sides(simd).in_frame(self.views[0]), limit);
        let possible =
            Candidates::all([a.count, b.count]).possible & !(own[0] | transposed(others[0]));
        Candidates { possible, crossing: possible & own[1] & transposed(others[1]) }
    }
}

/// Bit `8i + j` becomes bit `8j + i`, by swapping ever larger blocks.
#[inline(always)]
fn transposed(mut bits: u64) -> u64 {
    for (shift, mask) in
        [(7, 0x00aa_00aa_00aa_00aa), (14, 0x0000_cccc_0000_cccc), (28, 0xf0f0_f0f0)]
    {
        let differ = (bits ^ bits >> shift) & mask;
        bits ^= differ ^ differ << shift;
    }
    bits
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
