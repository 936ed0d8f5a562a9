//! The broad phase: which bodies' boxes come within a reach.
//!
//! A few bodies are tested all against all, eight at a time. More go in a [`BoxTree`], which is
//! refitted as they move and rebuilt once its looseness has cost about as much as rebuilding would.
//! While they keep to their [`Territories`], lists made from those take its place.

mod cells;
mod neighbours;
mod search;
mod territories;

use super::filter::Filter;
use crate::Result;
use crate::geometry::Point;
use crate::geometry::box_tree::{BoxTree, Node, cluster};
use crate::geometry::oriented_box::{BoxRows, EVERYWHERE, OrientedBox};
use crate::geometry::search::{Search, Visit};
use crate::geometry::simd::{LANES, Simd, kernel};
use crate::geometry::singles::{SingleBoxes, narrow_boxes};
use crate::interrupt::{poll, poll_at};
use crate::memory::TryGrow;
use cells::Cells;
use neighbours::Neighbours;
pub(crate) use territories::Disc;
use territories::Territories;

/// The most bodies that go without a tree.
pub(crate) const FEW: usize = 64;

/// The most bodies that get territories.
const MOST_SETTLED: usize = 1 << 18;

/// A node that has grown or shrunk by this factor no longer holds what it was built for.
const LOOSE: f64 = 2.5;

/// Roughly the vector tests that rebuilding costs, per body.
const REBUILD_COST: usize = 8;

/// The search that an index is made ready for.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    /// For none: only the bodies' frames are wanted.
    Frames,
    /// For the bodies near one box.
    Near,
    /// The same, where the box is likely to be no larger than a body's.
    Small,
    /// For all pairs within this reach.
    Pairs(f64),
}

#[derive(Default)]
pub(crate) struct BodyIndex {
    /// Each body's box, with its margin and the slack for rounding.
    pub boxes: Vec<BoxRows>,
    filters: Vec<Filter>,
    /// For a few bodies: each against the blocks of those before it.
    tests: Vec<Test>,
    singles: Vec<SingleBoxes>,
    pub territories: Territories,
    neighbours: Neighbours,
    cells: Cells,
    tree: BoxTree,
    /// The body at each item of the tree, and the reverse.
    body_at: Vec<(Point, u32)>,
    item_of: Vec<u32>,
    nodes: Vec<NodeState>,
    loose_nodes: usize,
    /// The vector tests that loose nodes may have cost since the last build.
    waste: usize,
    is_built: bool,
    /// Whether the tree has the present boxes.
    is_fitted: bool,
}

/// One body against a block of eight.
#[derive(Clone, Copy)]
struct Test {
    body: u8,
    block: u8,
    /// The lanes of earlier bodies that it is tested against.
    partners: u8,
}

impl Test {
    #[inline(always)]
    fn pair(self, lane: usize) -> (usize, usize) {
        (usize::from(self.block) * LANES + lane, usize::from(self.body))
    }
}

#[derive(Clone, Copy)]
struct NodeState {
    filter: Filter,
    /// For a leaf, bit `8i + j` says that its bodies `i` and `j`, a later one, are tested.
    own_pairs: u64,
    built_size: f64,
    is_loose: bool,
}

impl BodyIndex {
    /// Starts again with these bodies, all with empty boxes.
    pub fn reset(&mut self, filters: impl ExactSizeIterator<Item = Filter>) -> Result<()> {
        let count = filters.len();
        (self.is_built, self.is_fitted) = (false, false);
        let settled = if (FEW + 1..=MOST_SETTLED).contains(&count) { count } else { 0 };
        self.territories.reset(settled)?;
        self.neighbours.reset(settled)?;
        self.cells.reset(settled)?;
        self.filters.clear();
        self.filters.try_extend(filters)?;
        self.boxes.try_refill(count.div_ceil(LANES), BoxRows::EMPTY)?;
        if count <= FEW {
            self.singles.try_refill(FEW / LANES, SingleBoxes::default())?;
            self.tests.clear();
            for body in 0..count as u8 {
                let blocks = 0..body.div_ceil(LANES as u8);
                self.tests.try_extend(blocks.map(|block| Test { body, block, partners: 0 }))?;
            }
            self.find_partners(|_| true);
            return Ok(());
        }
        self.tree.reset(count)?;
        let state =
            NodeState { filter: Filter::OFF, own_pairs: 0, built_size: 0.0, is_loose: false };
        self.nodes.try_refill(self.tree.inner_count(), state)?;
        self.body_at.try_refill(count, (Point::ZERO, 0))?;
        self.item_of.try_refill(count, 0)
    }

    #[inline(always)]
    pub fn has_tree(&self) -> bool {
        self.filters.len() > FEW
    }

    #[inline(always)]
    pub fn filter(&self, body: usize) -> &Filter {
        &self.filters[body]
    }

    #[inline(always)]
    pub fn body_box(&self, body: usize) -> OrientedBox {
        self.boxes[body / LANES].get(body)
    }

    pub fn set_filter(&mut self, body: usize, filter: Filter) {
        if std::mem::replace(&mut self.filters[body], filter) == filter {
            return;
        }
        self.neighbours.follow_filter(body, filter);
        if !self.has_tree() {
            self.find_partners(|test| {
                usize::from(test.body) == body || usize::from(test.block) == body / LANES
            });
        } else if self.is_built {
            self.tree.ancestors(self.item_of[body] as usize).for_each(|node| self.summarise(node));
        }
    }

    /// Moves one body's box.
    pub fn set_box<S: Simd>(&mut self, simd: S, body: usize, value: OrientedBox) {
        self.boxes[body / LANES].set(body, value);
        self.territories.boxes_changed(simd, body / LANES, &self.boxes[body / LANES..][..1]);
        if self.is_fitted {
            let item = self.item_of[body] as usize;
            self.tree.set_item(item, value);
            self.tree.ancestors(item).for_each(|node| self.refit(simd, node));
        }
    }

    /// Follows a change to any number of `boxes`.
    #[inline(always)]
    pub fn boxes_changed(&mut self) {
        self.is_fitted = false;
        self.territories.is_packed = false;
    }

    /// Makes lists from the territories, once so many searches of this kind have come that they would have
    /// paid. `range` gives a disc that a body is in, and is likely to stay in. Whoever calls this must
    /// from then on have [`BodyIndex::territories`] follow each body that moves.
    #[inline(always)]
    pub fn settle<S: Simd>(
        &mut self,
        simd: S,
        purpose: Purpose,
        range: &dyn Fn(usize) -> Disc,
    ) -> Result<()> {
        let count = self.filters.len();
        match purpose {
            _ if !self.has_tree() => Ok(()),
            Purpose::Small if self.cells.lease.is_due(&self.territories, 1) => {
                self.list_cells(range)
            }
            Purpose::Pairs(reach)
                if reach < EVERYWHERE && self.neighbours.lease.is_due(&self.territories, count) =>
            {
                self.list_neighbours(simd, reach, range)
            }
            _ => Ok(()),
        }
    }

    #[cold]
    fn list_cells(&mut self, range: &dyn Fn(usize) -> Disc) -> Result<()> {
        let BodyIndex { territories, cells, boxes, filters, .. } = self;
        territories.mark_out(filters.len(), range)?;
        cells.list(territories, filters.len(), &|body| boxes[body / LANES].get(body))
    }

    /// The tree holds the territories meanwhile.
    #[cold]
    #[inline(never)]
    fn list_neighbours<S: Simd>(
        &mut self,
        simd: S,
        reach: f64,
        range: &dyn Fn(usize) -> Disc,
    ) -> Result<()> {
        self.territories.mark_out(self.filters.len(), range)?;
        let built = self.rebuild(simd, &|index, body| index.territories.get(body).bounds());
        (self.is_built, self.is_fitted) = (false, false);
        built?;
        let BodyIndex { tree, body_at, neighbours, territories, filters, .. } = self;
        neighbours.list(territories, filters, reach, &|target, search, visit: Visit| {
            let visit =
                &mut |item: usize, search: &mut Search| visit(body_at[item].1 as usize, search);
            tree.near(simd, target, &|_| true, search, visit)
        })
    }

    #[inline(always)]
    pub fn prepare<S: Simd>(&mut self, simd: S, purpose: Purpose) -> Result<()> {
        match purpose {
            Purpose::Pairs(_) if !self.has_tree() => self.narrow(simd),
            Purpose::Frames => {}
            _ if !self.has_tree() => {}
            Purpose::Pairs(reach) if self.neighbours.serve(&self.territories, reach) => {
                self.territories.pack(simd, &self.boxes);
            }
            Purpose::Pairs(_) => self.prepare_tree(simd, self.filters.len() / LANES)?,
            Purpose::Near | Purpose::Small => {
                if self.cells.lease.holds(&self.territories) {
                    self.territories.pack(simd, &self.boxes);
                }
                self.prepare_tree(simd, 1)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn narrow<S: Simd>(&mut self, simd: S) {
        kernel!(simd, {
            let reference = self.boxes.first().map_or(Point::ZERO, |rows| rows.centre.get(0));
            for (singles, rows) in self.singles.iter_mut().zip(&self.boxes) {
                *singles = SingleBoxes::of(narrow_boxes(simd, rows.load(simd), reference));
            }
        });
    }

    /// A loose node will cost the search about `waste` tests.
    #[inline(always)]
    fn prepare_tree<S: Simd>(&mut self, simd: S, waste: usize) -> Result<()> {
        if self.is_built && !self.is_fitted {
            self.refit_all(simd);
        }
        self.waste += self.loose_nodes * waste;
        if !self.is_built || self.waste > REBUILD_COST * self.filters.len() {
            self.rebuild(simd, &BodyIndex::body_box)?;
        }
        Ok(())
    }

    fn find_partners(&mut self, is_stale: impl Fn(&Test) -> bool) {
        for test in self.tests.iter_mut().filter(|test| is_stale(test)) {
            let (first, body) = test.pair(0);
            let earlier = self.filters[first..body].iter().take(LANES).enumerate();
            test.partners = earlier
                .map(|(lane, other)| u8::from(self.filters[body].admits(other)) << lane)
                .sum();
        }
    }

    #[inline(always)]
    fn node_filter(&self, node: Node) -> &Filter {
        match node.level {
            0 => self
                .body_at
                .get(node.index as usize)
                .map_or(&Filter::OFF, |item| &self.filters[item.1 as usize]),
            _ => &self.nodes[self.tree.inner_index(node)].filter,
        }
    }

    fn summarise(&mut self, node: Node) {
        let children = self.filters.len().div_ceil(LANES.pow(node.level - 1));
        let present = (0..LANES)
            .map(|lane| node.child(lane))
            .filter(|child| (child.index as usize) < children);
        let filter = present.fold(Filter::OFF, |all, child| all.merged(*self.node_filter(child)));
        let index = self.tree.inner_index(node);
        self.nodes[index].filter = filter;
        if node.level == 1 {
            let filters: [_; LANES] =
                std::array::from_fn(|lane| self.node_filter(node.child(lane)));
            let pairs = (0..LANES).flat_map(|i| (i + 1..LANES).map(move |j| (i, j)));
            self.nodes[index].own_pairs = pairs
                .map(|(i, j)| u64::from(filters[i].admits(filters[j])) << (LANES * i + j))
                .sum();
        }
    }

    fn refit<S: Simd>(&mut self, simd: S, node: Node) {
        let size = self.tree.refit_quickly(simd, node).size().abs();
        let state = &mut self.nodes[self.tree.inner_index(node)];
        if !self.is_built {
            (state.built_size, state.is_loose) = (size, false);
        }
        let is_loose = size > LOOSE * state.built_size || state.built_size > LOOSE * size;
        self.loose_nodes = self.loose_nodes + usize::from(is_loose) - usize::from(state.is_loose);
        state.is_loose = is_loose;
    }

    #[inline(never)]
    fn refit_all<S: Simd>(&mut self, simd: S) {
        for item in 0..self.body_at.len() {
            let value = self.body_box(self.body_at[item].1 as usize);
            self.tree.set_item(item, value);
        }
        self.tree.inner_nodes().for_each(|node| self.refit(simd, node));
        self.is_fitted = true;
    }

    #[inline(never)]
    fn rebuild<S: Simd>(
        &mut self,
        simd: S,
        box_of: &dyn Fn(&BodyIndex, usize) -> OrientedBox,
    ) -> Result<()> {
        (self.is_built, self.is_fitted, self.loose_nodes, self.waste) = (false, false, 0, 0);
        for body in 0..self.body_at.len() {
            self.body_at[body] = (box_of(self, body).centre, body as u32);
        }
        cluster(&mut self.body_at, &|item| item.0)?;
        for (item, &(_, body)) in self.body_at.iter().enumerate() {
            self.item_of[body as usize] = item as u32;
        }
        for item in 0..self.body_at.len() {
            poll_at(item)?;
            self.tree.set_item(item, box_of(self, self.body_at[item].1 as usize));
        }
        for node in self.tree.inner_nodes() {
            poll()?;
            self.refit(simd, node);
            self.summarise(node);
        }
        (self.is_built, self.is_fitted) = (true, true);
        Ok(())
    }
}
