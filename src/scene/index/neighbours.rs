//! Lists of neighbours, after Verlet. A robot on a fixed base never leaves a disc, its territory, so
//! it can only ever meet the few whose territories meet its own. While every body keeps to its
//! territory, those lists stand in for the tree.

use crate::Result;
use crate::geometry::oriented_box::{BoxRows, Boxes, OrientedBox, slack};
use crate::geometry::search::{Search, Visit, VisitPair};
use crate::geometry::simd::{LANES, Lanes, Real, Row, Simd, first_lanes, kernel, set_bits};
use crate::geometry::singles::{PackedBox, narrow_boxes, rounded_up};
use crate::geometry::{Point, PointRows, Points, larger};
use crate::interrupt::poll_at;
use crate::memory::TryGrow;
use crate::scene::filter::Filter;

/// With more neighbours than this on average, or more bodies, the tree does as well.
const MOST_NEIGHBOURS: usize = 32;
const MOST_BODIES: usize = 1 << 18;

/// A territory is wider than its body needs by this share, for bases that shift a little.
const SKIN: f64 = 1.0 / 16.0;

/// Making the lists costs about as much as so many searches of the tree for all pairs.
const COST: usize = 4;

#[derive(Clone, Copy)]
pub(crate) struct Disc {
    pub centre: Point,
    pub radius: f64,
}

#[derive(Clone, Copy)]
struct Territories {
    centres: PointRows,
    radii: Row,
}

/// Where a body's list is in `items`: its earlier neighbours, then its later ones.
#[derive(Clone, Copy)]
struct Span {
    start: u32,
    later: u32,
    end: u32,
}

#[derive(Default)]
pub(crate) struct Neighbours {
    /// The reach for which the lists hold, while they do.
    reach: Option<f64>,
    territories: Vec<Territories>,
    spans: Vec<Span>,
    /// It ends in eight spare entries, so that any eight can be read.
    items: Vec<u32>,
    /// What each body's list was made for. One that was off is listed with every body near it.
    filters: Vec<Filter>,
    /// The bodies' boxes, seen from `reference`, unless they are stale.
    boxes: Vec<[PackedBox; LANES]>,
    reference: Point,
    is_packed: bool,
    /// The bodies that have been searched for since the lists were last made or lost, and how many
    /// make it worth trying for lists. It grows with each try that did not pay.
    searches: usize,
    patience: usize,
}

impl Neighbours {
    /// Drops the lists, and reserves all that they can need. Memory that is never used costs nothing.
    pub(super) fn reset(&mut self, count: usize) -> Result<()> {
        (self.reach, self.searches, self.patience) = (None, 0, usize::MAX);
        if count <= MOST_BODIES {
            self.territories.try_hold(count.div_ceil(LANES))?;
            self.spans.try_hold(count)?;
            self.items.try_hold(MOST_NEIGHBOURS * count + LANES)?;
            self.filters.try_hold(count)?;
            self.boxes.try_hold(count.div_ceil(LANES))?;
            self.patience = COST * count;
        }
        Ok(())
    }

    #[inline(always)]
    pub fn exist(&self) -> bool {
        self.reach.is_some()
    }

    #[inline(always)]
    pub fn serve(&self, reach: f64) -> bool {
        self.reach.is_some_and(|own| reach <= own)
    }

    /// Counts the searches for so many bodies, and says whether it is time to make the lists.
    #[inline(always)]
    pub(super) fn are_due(&mut self, searches: usize) -> bool {
        self.searches = self.searches.saturating_add(searches);
        !self.exist() && self.searches > self.patience
    }

    /// Whether a disc is inside the body's territory. The lists must exist.
    #[inline(always)]
    pub fn hold(&self, body: usize, disc: Disc) -> bool {
        let own = &self.territories[body / LANES];
        let Point { x, y } = disc.centre - own.centres.get(body);
        excess(Points { x, y }, own.radii[body % LANES] - disc.radius) <= 0.0
    }

    /// Drops the lists unless the body, which is inside `disc`, has kept to its territory.
    #[inline(always)]
    pub fn follow(&mut self, body: usize, disc: Disc) {
        if self.exist() && !self.hold(body, disc) {
            self.lose();
        }
    }

    /// [`Neighbours::follow`] for a block of eight.
    #[inline(always)]
    pub fn follow_block<S: Simd>(
        &mut self,
        simd: S,
        block: usize,
        centres: Points<S::Lanes>,
        radii: S::Lanes,
    ) {
        if self.exist() {
            let own = &self.territories[block];
            let excess =
                excess(centres.minus(own.centres.load(simd)), simd.load(&own.radii) - radii);
            if excess.above(simd.splat(0.0)) != 0 {
                self.lose();
            }
        }
    }

    pub(super) fn follow_filter(&mut self, body: usize, filter: Filter) {
        if self.exist() && filter.is_on && self.filters[body].is_on && self.filters[body] != filter
        {
            self.lose();
        }
    }

    #[cold]
    fn lose(&mut self) {
        let cost = COST * self.filters.len();
        self.patience =
            if self.searches > 4 * cost { cost } else { self.patience.saturating_mul(4) };
        (self.reach, self.searches) = (None, 0);
    }

    /// Begins new lists, for bodies that can be anywhere in these discs.
    pub(super) fn mark_out(
        &mut self,
        filters: &[Filter],
        range: &dyn Fn(usize) -> Disc,
    ) -> Result<()> {
        let everywhere = Territories { centres: PointRows::default(), radii: [1e100; LANES] };
        self.territories.try_refill(filters.len().div_ceil(LANES), everywhere)?;
        for body in 0..filters.len() {
            poll_at(body)?;
            let (Disc { centre, radius }, own) = (range(body), &mut self.territories[body / LANES]);
            own.centres.set(body, centre);
            own.radii[body % LANES] = radius * (1.0 + SKIN) + slack(centre.magnitude());
        }
        self.filters.clear();
        self.filters.try_extend(filters.iter().copied())?;
        self.reference = self.territories[0].centres.get(0);
        Ok(())
    }

    /// A territory, with room for the rounding of the tests that it takes part in.
    fn territory(&self, body: usize) -> Disc {
        let own = &self.territories[body / LANES];
        let (centre, radius) = (own.centres.get(body), own.radii[body % LANES]);
        Disc { centre, radius: radius + slack(centre.magnitude() + radius) }
    }

    pub(super) fn territory_box(&self, body: usize) -> OrientedBox {
        let Disc { centre, radius } = self.territory(body);
        OrientedBox::level(centre, Point::new(radius, radius))
    }

    /// Lists the neighbours, unless they are too many. `near` searches the territories' boxes.
    pub(super) fn list(
        &mut self,
        reach: f64,
        near: &dyn Fn(OrientedBox, &mut Search, Visit) -> Result<()>,
    ) -> Result<()> {
        let count = self.filters.len();
        let size = |disc: Disc| disc.centre.magnitude() + disc.radius;
        // A search adds the slack of its own coordinates to its reach.
        let extent = (0..count).map(|body| size(self.territory(body))).fold(0.0, larger);
        let reach = larger(reach, 0.0) + slack(4.0 * extent);
        let mut tests = 8 * MOST_NEIGHBOURS * count;
        self.searches = 0;
        self.spans.clear();
        self.items.clear();
        for body in 0..count {
            let (own, filter, start) = (self.territory(body), self.filters[body], self.items.len());
            let mut search = Search::within(reach);
            near(self.territory_box(body), &mut search, &mut |item, search| {
                let (other, other_filter) = (self.territory(item), &self.filters[item]);
                let is_tested = filter.admits(other_filter) || !filter.is_on || !other_filter.is_on;
                let Point { x, y } = other.centre - own.centre;
                if item != body
                    && is_tested
                    && excess(Points { x, y }, own.radius + other.radius + reach) <= 0.0
                {
                    self.items.push(item as u32);
                }
                tests -= 1;
                search.stop_if(tests == 0 || self.items.len() == MOST_NEIGHBOURS * count)
            })?;
            if search.is_stopped() {
                self.lose();
                return Ok(());
            }
            let own = &mut self.items[start..];
            own.sort_unstable();
            let later = start + own.partition_point(|&item| (item as usize) < body);
            self.spans.push(Span {
                start: start as u32,
                later: later as u32,
                end: self.items.len() as u32,
            });
        }
        self.items.extend([0; LANES]);
        self.boxes.try_refill(count.div_ceil(LANES), Default::default())?;
        (self.reach, self.is_packed) = (Some(reach), false);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn boxes_changed(&mut self) {
        self.is_packed = false;
    }

    pub(super) fn block_changed<S: Simd>(&mut self, simd: S, block: usize, rows: &BoxRows) {
        if self.exist() && self.is_packed {
            kernel!(simd, {
                let boxes = narrow_boxes(simd, rows.load(simd), self.reference);
                PackedBox::scatter(boxes, &mut self.boxes[block]);
            });
        }
    }

    /// Readies the lists, which must exist, for a search.
    #[inline(always)]
    pub(super) fn pack<S: Simd>(&mut self, simd: S, boxes: &[BoxRows]) {
        if !self.is_packed {
            self.is_packed = true;
            boxes
                .iter()
                .enumerate()
                .for_each(|(block, rows)| self.block_changed(simd, block, rows));
        }
    }

    /// Visits the listed pairs whose boxes are within reach, the lower body first.
    pub(super) fn pairs<S: Simd>(
        &self,
        simd: S,
        search: &mut Search,
        visit: VisitPair,
    ) -> Result<()> {
        kernel!(simd, {
            let (boxes, reach) =
                (self.boxes.as_flattened(), simd.splat_single(rounded_up(search.reach)));
            // Finds are visited in runs, since a branch after each test would often be mispredicted.
            let (mut finds, mut count) = ([(0, 0, 0); 64], 0);
            for (body, span) in self.spans.iter().enumerate() {
                poll_at(body)?;
                let own = boxes[body].splat(simd);
                let mut first = span.later;
                loop {
                    let lanes = self.within(simd, own, [first, span.end], reach);
                    finds[count % 64] = (body as u32, first, lanes);
                    count += usize::from(lanes != 0);
                    first += LANES as u32;
                    let is_last = first >= span.end;
                    if count == finds.len() || (is_last && body + 1 == self.spans.len()) {
                        for &(body, first, lanes) in &finds[..std::mem::take(&mut count)] {
                            for lane in set_bits(lanes) {
                                visit(
                                    body as usize,
                                    self.items[first as usize + lane] as usize,
                                    search,
                                )?;
                                if search.is_stopped() {
                                    return Ok(());
                                }
                            }
                        }
                    }
                    if is_last {
                        break;
                    }
                }
            }
            Ok(())
        })
    }

    /// Visits the body's neighbours whose boxes are within reach of `target`.
    #[inline(always)]
    pub(super) fn near<S: Simd>(
        &self,
        simd: S,
        body: usize,
        target: OrientedBox,
        search: &mut Search,
        mut visit: impl FnMut(usize, &mut Search) -> Result<()>,
    ) -> Result<()> {
        kernel!(simd, {
            let target = narrow_boxes(simd, target.splat(simd), self.reference);
            let (Span { start, end, .. }, reach) = (self.spans[body], rounded_up(search.reach));
            for first in (start..end).step_by(LANES) {
                for lane in
                    set_bits(self.within(simd, target, [first, end], simd.splat_single(reach)))
                {
                    visit(self.items[first as usize + lane] as usize, search)?;
                    if search.is_stopped() {
                        return Ok(());
                    }
                }
            }
            Ok(())
        })
    }

    /// Which of the eight items from `first`, but none from `end`, are within `reach` of `target`.
    #[inline(always)]
    fn within<S: Simd>(
        &self,
        simd: S,
        target: Boxes<S::Singles>,
        [first, end]: [u32; 2],
        reach: S::Singles,
    ) -> u8 {
        let chosen = self.items[first as usize..].first_chunk().expect("eight spare entries");
        let others = PackedBox::gather(simd, self.boxes.as_flattened(), chosen);
        others.within(target, reach) & first_lanes((end - first) as usize)
    }
}

/// Positive if the vector is longer than `length`, which may be negative.
#[inline(always)]
fn excess<R: Real>(vector: Points<R>, length: R) -> R {
    vector.dot(vector) - length * length.abs()
}
