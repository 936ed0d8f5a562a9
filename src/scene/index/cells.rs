//! A grid that lists, for each cell, the bodies whose territories come near it. It stands in for the tree
//! in a search round a box of the usual size. It wraps round, so bodies far away do not stretch it.

use super::territories::{Lease, Territories};
use crate::Result;
use crate::geometry::oriented_box::OrientedBox;
use crate::geometry::search::Search;
use crate::geometry::simd::{LANES, Simd, kernel, set_bits};
use crate::geometry::singles::rounded_up;
use crate::geometry::{Point, larger, smaller};
use crate::interrupt::poll_at;
use crate::memory::TryGrow;

/// With more entries than this for each body, the tree does as well.
const MOST_ENTRIES: usize = 64;

/// Making the grid costs about as much as so many searches of the tree for each body.
const COST: usize = 2;

#[derive(Default)]
pub(super) struct Cells {
    pub lease: Lease,
    /// A cell lists the territories within this distance of it.
    radius: f64,
    corner: Point,
    cells_per_unit: f64,
    /// The cells along a side: a power of two.
    side: usize,
    /// Where each cell's list starts, and the last one ends.
    starts: Vec<u32>,
    entries: Vec<u32>,
}

impl Cells {
    /// Drops the grid, and reserves all that it can need. Memory that is never used costs nothing.
    pub fn reset(&mut self, count: usize) -> Result<()> {
        self.lease = Lease::new(if count > 0 { COST * count } else { usize::MAX });
        if count > 0 {
            self.side = (4 * count).isqrt().next_power_of_two();
            self.starts.try_hold(self.side * self.side + 1)?;
            self.entries.try_hold(MOST_ENTRIES * count + LANES)?;
        }
        Ok(())
    }

    /// Fills the grid, unless that takes too many entries.
    pub fn list(
        &mut self,
        territories: &Territories,
        count: usize,
        box_of: &dyn Fn(usize) -> OrientedBox,
    ) -> Result<()> {
        self.lease.begin(territories, false);
        // Nine boxes in ten are to be served, with a little to spare for the reach.
        self.radius = 1.02
            * self.ninth_decile(count, |body| {
                Some(box_of(body))
                    .filter(|own| !own.is_empty())
                    .map_or(0.0, |own| own.half.length())
            });
        let size = larger(
            self.radius,
            0.6 * self.ninth_decile(count, |body| territories.get(body).radius),
        );
        if size < 1024.0 * territories.slack {
            return Ok(());
        }
        let lows = (0..count).map(|body| self.reach_of(territories, body)[0]);
        self.corner = lows
            .reduce(|a, b| Point::new(smaller(a.x, b.x), smaller(a.y, b.y)))
            .unwrap_or_default();
        self.cells_per_unit = 1.0 / size;

        // A counting sort. Each start is counted down from its list's end as the list is filled.
        let (mut starts, mut entries) =
            (std::mem::take(&mut self.starts), std::mem::take(&mut self.entries));
        let mut fill = || {
            starts.try_refill(self.side * self.side + 1, 0)?;
            let mut total = 0;
            for body in 0..count {
                poll_at(body)?;
                self.each_cell(territories, body, |cell| {
                    (starts[cell], total) = (starts[cell] + 1, total + 1)
                });
                if total > MOST_ENTRIES * count {
                    return Ok(false);
                }
            }
            (1..starts.len()).for_each(|cell| starts[cell] += starts[cell - 1]);
            entries.try_refill(total + LANES, 0)?;
            for body in 0..count {
                poll_at(body)?;
                self.each_cell(territories, body, |cell| {
                    starts[cell] -= 1;
                    entries[starts[cell] as usize] = body as u32;
                });
            }
            Result::Ok(true)
        };
        let is_made = fill();
        (self.starts, self.entries) = (starts, entries);
        is_made.map(|is_made| self.lease.begin(territories, is_made))
    }

    fn ninth_decile(&mut self, count: usize, length: impl Fn(usize) -> f64) -> f64 {
        // Positive singles are in the order of their bits.
        self.entries.clear();
        self.entries.extend((0..count).map(|body| (length(body) as f32).to_bits()));
        f32::from_bits(*self.entries.select_nth_unstable(count * 9 / 10).1).into()
    }

    /// The corners of the square in which a search's centre may be near the body.
    fn reach_of(&self, territories: &Territories, body: usize) -> [Point; 2] {
        let disc = territories.get(body);
        let reach = disc.radius + self.radius + 8.0 * territories.slack;
        [disc.centre - Point::new(reach, reach), disc.centre + Point::new(reach, reach)]
    }

    /// Visits each cell near the body once, even if the body wraps right round.
    #[inline(always)]
    fn each_cell(&self, territories: &Territories, body: usize, mut visit: impl FnMut(usize)) {
        let [low, high] = self.reach_of(territories, body).map(|corner| self.in_cells(corner));
        let (centre, reach) = ((low + high) * 0.5, (high.x - low.x) / 2.0);
        let ([first_x, first_y], [last_x, last_y]) = (whole(low), whole(high));
        if (last_x - first_x).max(last_y - first_y) >= self.side {
            return (0..self.side * self.side).for_each(visit);
        }
        let beside =
            |cell: usize, centre: f64| larger((cell as f64 + 0.5 - centre).abs() - 0.5, 0.0);
        for y in first_y..=last_y {
            for x in first_x..=last_x {
                let offset = Point::new(beside(x, centre.x), beside(y, centre.y));
                if offset.dot(offset) <= reach * reach {
                    visit(self.cell([x, y]));
                }
            }
        }
    }

    #[inline(always)]
    fn in_cells(&self, point: Point) -> Point {
        (point - self.corner) * self.cells_per_unit
    }

    #[inline(always)]
    fn cell(&self, [x, y]: [usize; 2]) -> usize {
        (y & (self.side - 1)) * self.side + (x & (self.side - 1))
    }

    #[inline(always)]
    pub fn serve(&self, territories: &Territories, target: OrientedBox, reach: f64) -> bool {
        let room = self.radius - larger(reach, 0.0);
        self.lease.holds(territories)
            && territories.is_packed
            && target.half.dot(target.half) <= room * room.abs()
    }

    /// Visits the bodies within reach of `target`, which the grid must serve.
    #[inline(always)]
    pub fn near<S: Simd>(
        &self,
        simd: S,
        territories: &Territories,
        target: OrientedBox,
        search: &mut Search,
        mut visit: impl FnMut(usize, &mut Search) -> Result<()>,
    ) -> Result<()> {
        kernel!(simd, {
            let cell = self.cell(whole(self.in_cells(target.centre)));
            let (mut first, end) = (self.starts[cell] as usize, self.starts[cell + 1] as usize);
            let target = territories.narrow(simd, target.splat(simd));
            while first < end {
                let (bodies, reach) =
                    (&self.entries[first..], simd.splat_single(rounded_up(search.reach)));
                for lane in set_bits(territories.within(simd, (bodies, end - first), target, reach))
                {
                    visit(bodies[lane] as usize, search)?;
                    if search.is_stopped() {
                        return Ok(());
                    }
                }
                first += LANES;
            }
            Ok(())
        })
    }
}

/// Rounded down. A point off the grid is near no body, so any cell will do for it.
#[inline(always)]
fn whole(point: Point) -> [usize; 2] {
    [point.x as i64 as usize, point.y as i64 as usize]
}
