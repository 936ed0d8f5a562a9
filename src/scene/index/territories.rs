//! A robot on a fixed base never leaves a disc, its territory. While every body keeps to its own, what
//! can be near what is known beforehand, as in Verlet's lists of neighbours.

use crate::Result;
use crate::geometry::oriented_box::{BoxRows, Boxes, OrientedBox, slack};
use crate::geometry::simd::{LANES, Lanes, Real, Row, Simd, first_lanes, kernel};
use crate::geometry::singles::{PackedBox, narrow_boxes};
use crate::geometry::{Point, PointRows, Points, larger};
use crate::interrupt::poll_at;
use crate::memory::TryGrow;

/// A territory is wider than its body needs by this share, for bases that shift a little.
const SKIN: f64 = 1.0 / 16.0;

#[derive(Clone, Copy)]
pub(crate) struct Disc {
    pub centre: Point,
    pub radius: f64,
}

impl Disc {
    /// Whether the two stay more than `reach` apart, but for rounding. A NaN proves nothing.
    #[inline(always)]
    pub fn avoids(self, other: Disc, reach: f64) -> bool {
        let Point { x, y } = other.centre - self.centre;
        excess(Points { x, y }, self.radius + other.radius + reach) > 0.0
    }

    /// Whether `other` is inside, but for rounding. A NaN proves nothing.
    #[inline(always)]
    fn holds(self, other: Disc) -> bool {
        let Point { x, y } = other.centre - self.centre;
        excess(Points { x, y }, self.radius - other.radius) <= 0.0
    }

    #[inline(always)]
    pub fn bounds(self) -> OrientedBox {
        OrientedBox::level(self.centre, Point::ZERO).grown(self.radius)
    }
}

/// Positive if the vector is longer than `length`, which may be negative.
#[inline(always)]
fn excess<R: Real>(vector: Points<R>, length: R) -> R {
    vector.dot(vector) - length * length.abs()
}

#[derive(Clone, Copy)]
struct DiscRows {
    centres: PointRows,
    radii: Row,
}

#[derive(Default)]
pub(crate) struct Territories {
    /// The number of the present marking, unless a body has left its territory since.
    marking: Option<u64>,
    markings: u64,
    discs: Vec<DiscRows>,
    /// The room for rounding in any test of a territory.
    pub(super) slack: f64,
    /// The bodies' boxes, seen from `reference`, unless they are stale.
    boxes: Vec<[PackedBox; LANES]>,
    reference: Point,
    pub(super) is_packed: bool,
}

impl Territories {
    pub(super) fn reset(&mut self, count: usize) -> Result<()> {
        self.marking = None;
        self.discs.try_hold(count.div_ceil(LANES))?;
        self.boxes.try_hold(count.div_ceil(LANES))
    }

    #[inline(always)]
    pub fn marking(&self) -> Option<u64> {
        self.marking
    }

    /// Marks out territories, unless there are some, for bodies that can be anywhere in their `range`.
    pub(super) fn mark_out(&mut self, count: usize, range: &dyn Fn(usize) -> Disc) -> Result<()> {
        if self.marking.is_some() {
            return Ok(());
        }
        let everywhere = DiscRows { centres: PointRows::default(), radii: [1e100; LANES] };
        self.discs.try_refill(count.div_ceil(LANES), everywhere)?;
        self.boxes.try_refill(count.div_ceil(LANES), Default::default())?;
        let mut extent = 0.0;
        for body in 0..count {
            poll_at(body)?;
            let (Disc { centre, radius }, own) = (range(body), &mut self.discs[body / LANES]);
            own.centres.set(body, centre);
            own.radii[body % LANES] = radius * (1.0 + SKIN) + slack(centre.magnitude());
            extent = larger(extent, centre.magnitude() + 2.0 * radius);
        }
        (self.reference, self.slack) = (self.get(0).centre, slack(extent));
        self.markings += 1;
        (self.marking, self.is_packed) = (Some(self.markings), false);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn get(&self, body: usize) -> Disc {
        let own = &self.discs[body / LANES];
        Disc { centre: own.centres.get(body), radius: own.radii[body % LANES] }
    }

    /// Gives all territories up, unless the body, which is inside `disc`, has kept to its own.
    #[inline(always)]
    pub fn follow(&mut self, body: usize, disc: Disc) {
        if self.marking.is_some() && !self.get(body).holds(disc) {
            self.marking = None;
        }
    }

    /// [`Territories::follow`] for a block of eight.
    #[inline(always)]
    pub fn follow_block<S: Simd>(
        &mut self,
        simd: S,
        block: usize,
        centres: Points<S::Lanes>,
        radii: S::Lanes,
    ) {
        if self.marking.is_some() {
            let own = &self.discs[block];
            let excess =
                excess(centres.minus(own.centres.load(simd)), simd.load(&own.radii) - radii);
            if simd.splat(f64::MIN_POSITIVE).not_above(excess) != 0 {
                self.marking = None;
            }
        }
    }

    /// Follows a change to `rows`, which are the boxes from block `first` on.
    pub(super) fn boxes_changed<S: Simd>(&mut self, simd: S, first: usize, rows: &[BoxRows]) {
        if self.marking.is_some() && self.is_packed {
            kernel!(simd, {
                for (packed, rows) in self.boxes[first..].iter_mut().zip(rows) {
                    PackedBox::scatter(narrow_boxes(simd, rows.load(simd), self.reference), packed);
                }
            });
        }
    }

    #[inline(always)]
    pub(super) fn pack<S: Simd>(&mut self, simd: S, boxes: &[BoxRows]) {
        if !self.is_packed {
            self.is_packed = true;
            self.boxes_changed(simd, 0, boxes);
        }
    }

    #[inline(always)]
    pub(super) fn packed(&self, body: usize) -> &PackedBox {
        &self.boxes.as_flattened()[body]
    }

    #[inline(always)]
    pub(super) fn narrow<S: Simd>(&self, simd: S, boxes: Boxes<S::Lanes>) -> Boxes<S::Singles> {
        narrow_boxes(simd, boxes, self.reference)
    }

    /// Which of the first `count` of `bodies`, up to eight, have boxes within `reach` of `target`. There
    /// must be eight to read.
    #[inline(always)]
    pub(super) fn within<S: Simd>(
        &self,
        simd: S,
        (bodies, count): (&[u32], usize),
        target: Boxes<S::Singles>,
        reach: S::Singles,
    ) -> u8 {
        let chosen = bodies.first_chunk().expect("a list ends in eight spare entries");
        PackedBox::gather(simd, self.boxes.as_flattened(), chosen).within(target, reach)
            & first_lanes(count)
    }
}

/// Decides when to make lists from the territories: once the searches that they would have served have
/// cost as much as making them. Each try that does not pay makes the next wait longer.
#[derive(Default)]
pub(super) struct Lease {
    /// The marking that the lists were made for, and whether they came of it.
    marking: Option<u64>,
    is_made: bool,
    /// In bodies searched for.
    cost: usize,
    searches: usize,
    patience: usize,
}

impl Lease {
    pub fn new(cost: usize) -> Lease {
        Lease { cost, patience: cost, ..Lease::default() }
    }

    #[inline(always)]
    pub fn holds(&self, territories: &Territories) -> bool {
        self.is_made && self.marking == territories.marking
    }

    /// Counts some searches, and says whether to make the lists now.
    #[inline(always)]
    pub fn is_due(&mut self, territories: &Territories, searches: usize) -> bool {
        if self.marking.is_some() && !self.holds(territories) {
            let has_paid = self.searches / 4 > self.cost;
            self.patience = if has_paid { self.cost } else { self.patience.saturating_mul(4) };
            (self.marking, self.is_made, self.searches) = (None, false, 0);
        }
        self.searches = self.searches.saturating_add(searches);
        self.marking.is_none() && self.searches > self.patience
    }

    /// Notes a try for the present territories.
    pub fn begin(&mut self, territories: &Territories, is_made: bool) {
        (self.marking, self.is_made, self.searches) = (territories.marking, is_made, 0);
    }

    pub fn end(&mut self) {
        self.is_made = false;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::simd::portable::Portable;

    const HOME: Disc = Disc { centre: Point::ZERO, radius: 1.0 };

    /// Whether the territories outlast a move of their one body, told alone and told in a block.
    fn outlast(disc: Disc) -> [bool; 2] {
        let [mut alone, mut in_block] = [(); 2].map(|()| {
            let mut territories = Territories::default();
            territories.mark_out(1, &|_| HOME).unwrap();
            territories
        });
        alone.follow(0, disc);
        let centres = Points::splat(Portable, disc.centre);
        in_block.follow_block(Portable, 0, centres, Portable.splat(disc.radius));
        [alone, in_block].map(|territories| territories.marking().is_some())
    }

    #[test]
    fn a_nan_is_neither_apart_nor_inside() {
        let far = Disc { centre: Point::new(3.0, 0.0), ..HOME };
        assert!(HOME.avoids(far, 0.5) && !HOME.avoids(far, 1.0) && !HOME.avoids(far, f64::NAN));
        assert_eq!((outlast(HOME), outlast(far)), ([true; 2], [false; 2]));
        for lost in
            [Disc { centre: Point::new(f64::NAN, 0.0), ..HOME }, Disc { radius: f64::NAN, ..HOME }]
        {
            assert!(!HOME.avoids(lost, 0.0));
            assert_eq!(outlast(lost), [false; 2]);
        }
    }
}
