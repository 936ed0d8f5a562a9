//! A packed tree of oriented boxes, eight to a node. It serves the edges of a shape and the bodies
//! of a scene.
//!
//! Items are level 0. Node `i` of each higher level bounds nodes `8i` to `8i + 7` of the one below,
//! so the tree needs no links, and one vector test covers all of a node's children.

use super::oriented_box::{BoxRows, OrientedBox};
use super::simd::{LANES, Lanes, Simd, kernel};
use super::{Point, larger, smaller};
use crate::Result;
use crate::interrupt::{poll, poll_at, select_by};
use crate::memory::TryGrow;

/// Enough for 2³² items.
const MAX_HEIGHT: usize = 11;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Node {
    pub level: u32,
    pub index: u32,
}

impl Node {
    #[inline(always)]
    pub fn child(self, lane: usize) -> Node {
        Node { level: self.level - 1, index: self.index * LANES as u32 + lane as u32 }
    }

    #[inline(always)]
    pub fn parent(self) -> Node {
        Node { level: self.level + 1, index: self.index / LANES as u32 }
    }
}

#[derive(Debug)]
pub(crate) struct BoxTree {
    /// The children of every inner node, level after level.
    rows: Vec<BoxRows>,
    /// Where each level's boxes start in `rows`.
    starts: [u32; MAX_HEIGHT + 1],
    height: u32,
    root_box: OrientedBox,
}

impl Default for BoxTree {
    fn default() -> Self {
        BoxTree {
            rows: Vec::new(),
            starts: Default::default(),
            height: 0,
            root_box: OrientedBox::EMPTY,
        }
    }
}

impl BoxTree {
    /// Lays the tree out for `items` empty boxes.
    pub fn reset(&mut self, items: usize) -> Result<()> {
        let (mut starts, mut height, mut count) = ([0; MAX_HEIGHT + 1], 0, items);
        while count > 1 {
            count = count.div_ceil(LANES);
            starts[height + 1] = starts[height] + count as u32;
            height += 1;
        }
        self.rows.try_refill(starts[height] as usize, BoxRows::EMPTY)?;
        (self.starts, self.height, self.root_box) = (starts, height as u32, OrientedBox::EMPTY);
        Ok(())
    }

    #[inline(always)]
    pub fn root(&self) -> Node {
        Node { level: self.height, index: 0 }
    }

    #[inline(always)]
    pub fn root_box(&self) -> OrientedBox {
        self.root_box
    }

    pub fn inner_count(&self) -> usize {
        self.rows.len()
    }

    /// A number below [`BoxTree::inner_count`] for each node above the items.
    #[inline(always)]
    pub fn inner_index(&self, node: Node) -> usize {
        (self.starts[node.level as usize - 1] + node.index) as usize
    }

    /// Every node above the items, children before parents.
    pub fn inner_nodes(&self) -> impl Iterator<Item = Node> + use<> {
        let starts = self.starts;
        (1..=self.height).flat_map(move |level| {
            let count = starts[level as usize] - starts[level as usize - 1];
            (0..count).map(move |index| Node { level, index })
        })
    }

    /// The nodes above an item, lowest first.
    pub fn ancestors(&self, item: usize) -> impl Iterator<Item = Node> + use<> {
        (1..=self.height)
            .map(move |level| Node { level, index: (item as u64 >> (3 * level)) as u32 })
    }

    #[inline(always)]
    pub fn children(&self, node: Node) -> &BoxRows {
        &self.rows[self.inner_index(node)]
    }

    #[inline(always)]
    pub fn set(&mut self, node: Node, value: OrientedBox) {
        if node.level == self.height {
            self.root_box = value;
        } else {
            let row = self.inner_index(node.parent());
            self.rows[row].set(node.index as usize, value);
        }
    }

    #[inline(always)]
    pub fn set_item(&mut self, item: usize, value: OrientedBox) {
        self.set(Node { level: 0, index: item as u32 }, value);
    }

    /// As [`BoxTree::refit`], but content with a level box round children that are small beside it.
    pub fn refit_quickly<S: Simd>(&mut self, simd: S, node: Node) -> OrientedBox {
        let (level, has_long_child) = kernel!(simd, {
            let children = self.children(node).load(simd);
            let level = children.enclosure_along(simd, Point::new(1.0, 0.0));
            let limit = simd.splat(0.7 * smaller(level.half.x, level.half.y));
            (level, children.half.x.max(children.half.y).above(limit) != 0)
        });
        if has_long_child || level.is_empty() {
            return self.refit(simd, node);
        }
        self.set(node, level);
        level
    }

    /// Fits a node's box to its children, and returns it.
    pub fn refit<S: Simd>(&mut self, simd: S, node: Node) -> OrientedBox {
        let children = self.children(node);
        let fitted = kernel!(simd, {
            let last = children.half.x.iter().rposition(|&half| half >= 0.0).unwrap_or(0);
            let chord = (children.centre.get(last) - children.centre.get(0)).unit();
            children.load(simd).enclosure(simd, chord)
        });
        self.set(node, fitted);
        fitted
    }
}

/// Orders items by their centres so that each node of a tree over them is a compact cluster.
pub(crate) fn cluster<T>(items: &mut [T], centre: &impl Fn(&T) -> Point) -> Result<()> {
    if items.len() <= LANES {
        return Ok(());
    }
    poll()?;
    let (mut low, mut high) = (centre(&items[0]), centre(&items[0]));
    for (turn, point) in items.iter().map(centre).enumerate() {
        poll_at(turn)?;
        low = Point::new(smaller(low.x, point.x), smaller(low.y, point.y));
        high = Point::new(larger(high.x, point.x), larger(high.y, point.y));
    }
    let per_child = LANES.pow((items.len() - 1).ilog(LANES));
    let middle = items.len().div_ceil(per_child).div_ceil(2) * per_child;
    if high.x - low.x >= high.y - low.y {
        select_by(items, middle, |a, b| centre(a).x.total_cmp(&centre(b).x))?;
    } else {
        select_by(items, middle, |a, b| centre(a).y.total_cmp(&centre(b).y))?;
    }
    let (first, second) = items.split_at_mut(middle);
    cluster(first, centre)?;
    cluster(second, centre)
}
