//! The vector kernels of the narrow phase: eight edges against eight edges.

use super::oriented_box::Boxes;
use super::simd::{LANES, Lanes, Real, Simd, first_lanes};
use super::singles::{SINGLE_ERROR, narrow, rounded_up};
use super::{Frame, Point, PointRows, Points, Segment};

/// Bounds the rounding of a height over a line, relative to the coordinates and the edge's length.
const FILTER_ERROR: f64 = 1.0 / (1u64 << 47) as f64;

/// Up to this size, no height overflows a single. One that underflows proves nothing.
const LARGEST_SINGLE: f64 = 1e18;

/// Less than the square of any edge that has a length.
const TINY_SQUARE: f64 = 1e-200;

/// Up to eight edges. Spare lanes repeat an edge, and an edge of no length is a point.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct EdgeRows {
    pub start: PointRows,
    pub end: PointRows,
}

/// Bit `8i + j` stands for edge `i` of the first set and edge `j` of the second.
#[derive(Clone, Copy)]
pub(crate) struct Candidates {
    /// The pairs that may come within reach.
    pub possible: u64,
    /// Those that surely cross, with every end out of reach of the other edge.
    pub crossing: u64,
}

impl Candidates {
    /// Every pair of the first `counts` edges is possible.
    #[inline(always)]
    pub fn all(counts: [usize; 2]) -> Candidates {
        Candidates {
            possible: with_first(counts[1])
                .unbounded_shr((LANES * LANES.saturating_sub(counts[0])) as u32),
            crossing: 0,
        }
    }
}

/// The pairs of any edge with one of the first `count` of the second set.
#[inline(always)]
fn with_first(count: usize) -> u64 {
    u64::from_le_bytes([first_lanes(count); LANES])
}

/// A start vertex and the edge nearest to it.
#[derive(Clone, Copy)]
pub(crate) struct NearestStart {
    pub square: f64,
    pub vertex: usize,
    pub edge: usize,
}

impl EdgeRows {
    #[inline(always)]
    pub fn get(&self, lane: usize) -> Segment {
        Segment::new(self.start.get(lane), self.end.get(lane))
    }

    #[inline(always)]
    pub fn placed<S: Simd>(&self, simd: S, frame: Frame) -> EdgeRows {
        let frames = frame.splat(simd);
        EdgeRows {
            start: PointRows::of(frames.place(self.start.load(simd))),
            end: PointRows::of(frames.place(self.end.load(simd))),
        }
    }

    #[inline(always)]
    pub fn boxes<S: Simd>(&self, simd: S) -> Boxes<S::Lanes> {
        let (start, zero, one) = (self.start.load(simd), simd.splat(0.0), simd.splat(1.0));
        let half = self.end.load(simd).minus(start).times(simd.splat(0.5));
        let (length, tiny) = (half.dot(half).sqrt(), simd.splat(TINY_SQUARE));
        let axis = half.times(one / length.max(tiny));
        let axis = Points { x: length.if_below(tiny, one, axis.x), y: axis.y };
        Boxes { centre: start.plus(half), axis, half: Points { x: length, y: zero } }
    }

    #[inline(always)]
    pub fn lines<S: Simd>(&self, simd: S) -> Lines<S::Lanes> {
        let start = self.start.load(simd);
        let along = self.end.load(simd).minus(start);
        let inverse_square = simd.splat(1.0) / along.dot(along).max(simd.splat(TINY_SQUARE));
        Lines { start, along, inverse_square }
    }

    /// Filters the first `counts` edges of each set. `magnitude` bounds their coordinates.
    #[inline(always)]
    pub fn candidates<S: Simd>(
        &self,
        simd: S,
        other: &EdgeRows,
        counts: [usize; 2],
        reach: f64,
        magnitude: f64,
    ) -> Candidates {
        let reach = simd.splat(reach + FILTER_ERROR * magnitude);
        candidates(
            [self.start.load(simd), self.end.load(simd)],
            [other.start.load(simd), other.end.load(simd)],
            counts,
            reach,
        )
    }

    /// [`EdgeRows::candidates`] in singles, which leave a few more pairs possible and fewer sure. Rounding
    /// to them moves each end by less than [`SINGLE_ERROR`] of the size of the two sets together, and what
    /// holds for the moved edges with that much to spare holds for the true ones.
    #[inline(always)]
    pub fn rough_candidates<S: Simd>(
        &self,
        simd: S,
        other: &EdgeRows,
        counts: [usize; 2],
        reach: f64,
    ) -> Candidates {
        let origin = Points::splat(simd, self.start.get(0));
        macro_rules! ends {
            ($rows:expr) => {
                [
                    narrow(simd, $rows.start.load(simd).minus(origin)),
                    narrow(simd, $rows.end.load(simd).minus(origin)),
                ]
            };
        }
        let (own, others) = (ends!(self), ends!(other));
        let mut size = simd.splat_single(0.0);
        for point in [own[0], own[1], others[0], others[1]] {
            size = size.max(point.x.abs().max(point.y.abs()));
        }
        let size = size.greatest();
        if size + reach > LARGEST_SINGLE {
            return Candidates::all(counts);
        }
        candidates(
            own,
            others,
            counts,
            simd.splat_single(rounded_up(reach + 2.0 * SINGLE_ERROR * size)),
        )
    }

    /// Of the first `count` start vertices of `other`, the one nearest to any of these edges.
    #[inline(always)]
    pub fn nearest_start<S: Simd>(&self, simd: S, other: &EdgeRows, count: usize) -> NearestStart {
        let lines = self.lines(simd);
        let (mut squares, mut vertices) = (simd.splat(f64::INFINITY), simd.splat(0.0));
        for vertex in 0..count.min(LANES) {
            let offset = lines.offset_to(Points::splat(simd, other.start.get(vertex)));
            let square = offset.dot(offset);
            vertices = square.if_below(squares, simd.splat(vertex as f64), vertices);
            squares = square.min(squares);
        }
        let square = squares.least();
        let edge = squares.not_above(simd.splat(square)).trailing_zeros() as usize % LANES;
        NearestStart { square, vertex: vertices.row()[edge] as usize, edge }
    }

    /// The edges with one end above `point` and the other not.
    #[inline(always)]
    pub fn level_with<S: Simd>(&self, simd: S, point: Point) -> u8 {
        let y = simd.splat(point.y);
        simd.load(&self.start.y).above(y) ^ simd.load(&self.end.y).above(y)
    }
}

/// Each set is its edges' starts and their ends.
#[inline(always)]
fn candidates<L: Lanes>(
    own: [Points<L>; 2],
    [start, end]: [Points<L>; 2],
    counts: [usize; 2],
    reach: L,
) -> Candidates {
    let own_along = own[1].minus(own[0]);
    let (own_levels, own_limits) =
        (own_along.cross(own[0]), (own_along.x.abs() + own_along.y.abs()) * reach);
    let along = end.minus(start);
    let (level, limit) = (along.cross(start), (along.x.abs() + along.y.abs()) * reach);

    let (mut possible, mut crossing, zero) = (0, 0, reach.like(0.0));
    let (starts, ends) =
        ([own[0].x.stored(), own[0].y.stored()], [own[1].x.stored(), own[1].y.stored()]);
    let (vectors, own_levels, own_limits) =
        ([own_along.x.stored(), own_along.y.stored()], own_levels.stored(), own_limits.stored());
    for lane in (0..counts[0].min(LANES)).rev() {
        macro_rules! point {
            ($rows:expr) => {
                Points { x: zero.spread(&$rows[0], lane), y: zero.spread(&$rows[1], lane) }
            };
        }
        let (vector, own_level) = (point!(vectors), zero.spread(&own_levels, lane));
        let heights = [vector.cross(start) - own_level, vector.cross(end) - own_level];
        let own_heights = [along.cross(point!(starts)) - level, along.cross(point!(ends)) - level];
        let (clear, product) = straddle(heights, zero.spread(&own_limits, lane));
        let (own_clear, own_product) = straddle(own_heights, limit);
        let apart = clear.min(product).max(own_clear.min(own_product));
        possible = possible << LANES | u64::from(apart.not_above(zero));
        crossing = crossing << LANES
            | u64::from(clear.min(own_clear).min(zero - product.max(own_product)).above(zero));
    }
    let valid = with_first(counts[1]);
    Candidates { possible: possible & valid, crossing: crossing & valid }
}

/// By how much both heights are clear of the line, and a number that is positive if they are on one
/// side of it.
#[inline(always)]
fn straddle<L: Lanes>([first, second]: [L; 2], limit: L) -> (L, L) {
    (first.abs().min(second.abs()) - limit, first * second)
}

/// Edges in the form that suits distances.
#[derive(Clone, Copy)]
pub(crate) struct Lines<L> {
    start: Points<L>,
    along: Points<L>,
    inverse_square: L,
}

impl<L: Lanes> Lines<L> {
    /// The vector to `point` from the nearest point of each edge.
    #[inline(always)]
    pub fn offset_to(self, point: Points<L>) -> Points<L> {
        let from_start = point.minus(self.start);
        let parameter = from_start.dot(self.along) * self.inverse_square;
        let parameter = parameter.max(parameter.like(0.0)).min(parameter.like(1.0));
        from_start.minus(self.along.times(parameter))
    }
}
