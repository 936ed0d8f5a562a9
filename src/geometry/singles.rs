//! Points and boxes in single precision, for filters.

use super::oriented_box::Boxes;
use super::simd::{LANES, Lanes, Real, Simd, SingleRow, Singles};
use super::{Point, Points};

/// Bounds the rounding of a test in singles, relative to the lengths that enter it. Rounding the
/// inputs and the dozen operations of any such test come to less than half of it.
pub(crate) const SINGLE_ERROR: f64 = 1.0 / (1 << 19) as f64;

/// A single that is no less than `value`.
#[inline(always)]
pub(crate) fn rounded_up(value: f64) -> f32 {
    (value + value.abs() * SINGLE_ERROR) as f32 + f32::MIN_POSITIVE
}

/// Eight points in memory.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SinglePoints {
    pub x: SingleRow,
    pub y: SingleRow,
}

impl SinglePoints {
    #[inline(always)]
    pub fn of<F: Singles>(points: Points<F>) -> Self {
        SinglePoints { x: points.x.stored(), y: points.y.stored() }
    }

    #[inline(always)]
    pub fn set(&mut self, lane: usize, point: Point) {
        (self.x[lane % LANES], self.y[lane % LANES]) = (point.x as f32, point.y as f32);
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> Points<S::Singles> {
        Points { x: simd.load_singles(&self.x), y: simd.load_singles(&self.y) }
    }

    /// One of them in every lane.
    #[inline(always)]
    pub fn splat<S: Simd>(&self, simd: S, lane: usize) -> Points<S::Singles> {
        splat_singles(simd, [self.x[lane % LANES], self.y[lane % LANES]])
    }
}

#[inline(always)]
pub(crate) fn splat_singles<S: Simd>(simd: S, [x, y]: [f32; 2]) -> Points<S::Singles> {
    Points { x: simd.splat_single(x), y: simd.splat_single(y) }
}

#[inline(always)]
pub(crate) fn single(point: Point) -> [f32; 2] {
    [point.x as f32, point.y as f32]
}

#[inline(always)]
pub(crate) fn narrow<S: Simd>(simd: S, points: Points<S::Lanes>) -> Points<S::Singles> {
    Points { x: simd.narrow(points.x), y: simd.narrow(points.y) }
}

/// The boxes as seen from `reference`, each grown by its share of the rounding of a test with another.
/// One that overflows becomes infinite or NaN, which no test culls.
#[inline(always)]
pub(crate) fn narrow_boxes<S: Simd>(
    simd: S,
    boxes: Boxes<S::Lanes>,
    reference: Point,
) -> Boxes<S::Singles> {
    let centre = narrow(simd, boxes.centre.minus(Points::splat(simd, reference)));
    let half = narrow(simd, boxes.half);
    let size = (centre.x.abs() + centre.y.abs()) + (half.x + half.y);
    let room = size * size.like(SINGLE_ERROR);
    Boxes { centre, axis: narrow(simd, boxes.axis), half: half.plus(Points { x: room, y: room }) }
}

/// Eight boxes in memory.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub(crate) struct SingleBoxes {
    centre: SinglePoints,
    axis: SinglePoints,
    half: SinglePoints,
}

impl SingleBoxes {
    #[inline(always)]
    pub fn of<F: Singles>(Boxes { centre, axis, half }: Boxes<F>) -> Self {
        SingleBoxes {
            centre: SinglePoints::of(centre),
            axis: SinglePoints::of(axis),
            half: SinglePoints::of(half),
        }
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> Boxes<S::Singles> {
        let SingleBoxes { centre, axis, half } = self;
        Boxes { centre: centre.load(simd), axis: axis.load(simd), half: half.load(simd) }
    }

    /// One of them in every lane.
    #[inline(always)]
    pub fn splat<S: Simd>(&self, simd: S, lane: usize) -> Boxes<S::Singles> {
        Boxes {
            centre: self.centre.splat(simd, lane),
            axis: self.axis.splat(simd, lane),
            half: self.half.splat(simd, lane),
        }
    }
}

/// One box in one row, for where any eight must be gathered.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub(crate) struct PackedBox(SingleRow);

impl PackedBox {
    #[inline(always)]
    pub fn scatter<F: Singles>(Boxes { centre, axis, half }: Boxes<F>, out: &mut [Self; LANES]) {
        let rows =
            F::transposed([centre.x, centre.y, axis.x, axis.y, half.x, half.y, half.x, half.y]);
        for (packed, row) in out.iter_mut().zip(rows) {
            packed.0 = row.stored();
        }
    }

    #[inline(always)]
    pub fn gather<S: Simd>(simd: S, all: &[Self], chosen: &[u32; LANES]) -> Boxes<S::Singles> {
        let mut rows = [simd.splat_single(0.0); LANES];
        for (row, &index) in rows.iter_mut().zip(chosen) {
            *row = simd.load_singles(&all[index as usize].0);
        }
        Self::unpack(S::Singles::transposed(rows))
    }

    #[inline(always)]
    pub fn splat<S: Simd>(&self, simd: S) -> Boxes<S::Singles> {
        let mut rows = [simd.splat_single(0.0); LANES];
        for (row, &value) in rows.iter_mut().zip(&self.0) {
            *row = simd.splat_single(value);
        }
        Self::unpack(rows)
    }

    #[inline(always)]
    fn unpack<F: Lanes>(rows: [F; LANES]) -> Boxes<F> {
        Boxes {
            centre: Points { x: rows[0], y: rows[1] },
            axis: Points { x: rows[2], y: rows[3] },
            half: Points { x: rows[4], y: rows[5] },
        }
    }
}
