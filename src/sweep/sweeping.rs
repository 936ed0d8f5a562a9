//! The sweeping chain list: the chains that the line cuts, from the bottom up.
//!
//! It is a linked list, for neighbours, threaded through a treap, for finding where a new chain
//! goes; a few chains do without the treap. A crossing swaps the contents of two nodes and leaves the links alone.

use std::ops::{Index, IndexMut};

use crate::Result;
use crate::geometry::orientation::DETERMINANT_ERROR;
use crate::geometry::{Point, Segment};
use crate::memory::TryGrow;

/// Stands above the top and below the bottom. Its own links close the list into a ring, and every
/// point is clear of it.
pub(super) const NIL: u32 = 0;

/// Up to this many chains, walking the list is faster than keeping the treap.
const FEW: usize = 96;

/// A chain's edge on the sweep line.
#[derive(Clone, Copy, Default)]
pub(super) struct Cut {
    /// From left to right.
    pub segment: Segment,
    pub chain: u32,
    /// The stop at the segment's left end.
    pub stop: u32,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Node {
    pub cut: Cut,
    along: Point,
    /// A height of more than this, either way, has its true sign and is outside the window.
    pub doubt: f64,
    pub below: u32,
    pub above: u32,
    /// Changes whenever the crossing with the node above must be looked for again.
    pub stamp: u64,
    parent: u32,
    children: [u32; 2],
    priority: u32,
}

impl Node {
    #[inline(always)]
    pub fn put(&mut self, cut: Cut, window: f64) {
        let along = cut.segment.vector();
        // Within the edge's range of x, one product of a height is at most |dx dy|, and the other
        // differs from it by the height.
        let doubt =
            window * (along.x + along.y.abs()) + 4.0 * DETERMINANT_ERROR * along.x * along.y.abs();
        (self.cut, self.along, self.doubt) = (cut, along, doubt);
        self.stamp += 1;
    }

    /// Roughly how far a point in the edge's range of x is above it, times the edge's length.
    #[inline(always)]
    pub fn height(&self, point: Point) -> f64 {
        self.along.cross(point - self.cut.segment.start)
    }

    /// Whether such a point is strictly above the edge. Exact.
    #[inline(always)]
    fn is_below(&self, point: Point) -> bool {
        let height = self.height(point);
        if height.abs() > self.doubt { height > 0.0 } else { self.cut.segment.side(point) > 0.0 }
    }
}

#[derive(Default)]
pub(super) struct SweepingChains {
    /// The treap's root is the first child of `NIL`.
    nodes: Vec<Node>,
    /// The first unused node. They are linked by `above`.
    free: u32,
    has_treap: bool,
}

impl SweepingChains {
    pub fn reserve(&mut self, chains: usize) -> Result<()> {
        self.nodes.try_hold(chains + 1)
    }

    pub fn reset(&mut self, chains: usize) -> Result<()> {
        self.reserve(chains)?;
        self.nodes.clear();
        self.nodes.push(Node { priority: u32::MAX, doubt: -1.0, ..Node::default() });
        (self.free, self.has_treap) = (NIL, chains > FEW);
        Ok(())
    }

    /// The most chains that have been on the line at once.
    pub fn high_water(&self) -> usize {
        self.nodes.len()
    }

    /// The highest node that passes strictly below `point`.
    #[inline(always)]
    pub fn last_below(&self, point: Point) -> u32 {
        if !self.has_treap {
            let mut node = self[NIL].above;
            while node != NIL && self[node].is_below(point) {
                node = self[node].above;
            }
            return self[node].below;
        }
        let (mut node, mut found) = (self[NIL].children[0], NIL);
        while node != NIL {
            let is_below = self[node].is_below(point);
            found = if is_below { node } else { found };
            node = self[node].children[usize::from(is_below)];
        }
        found
    }

    /// Adds a node just above `below`.
    #[inline(always)]
    pub fn insert(&mut self, below: u32) -> u32 {
        let mut node = self.free;
        if node == NIL {
            node = self.nodes.len() as u32;
            self.nodes.push(Node { priority: scramble(node), ..Node::default() });
        } else {
            self.free = self[node].above;
        }
        let above = self[below].above;
        (self[node].below, self[node].above) = (below, above);
        (self[below].above, self[above].below) = (node, node);
        if self.has_treap {
            self.hang(node);
        }
        node
    }

    #[inline(always)]
    pub fn remove(&mut self, node: u32) {
        if self.has_treap {
            self.unhang(node);
        }
        let (below, above) = (self[node].below, self[node].above);
        (self[below].above, self[above].below) = (above, below);
        self[node].stamp += 1;
        self[node].above = std::mem::replace(&mut self.free, node);
    }

    fn hang(&mut self, node: u32) {
        let (below, above) = (self[node].below, self[node].above);
        let hangs_right = below != NIL && self[below].children[1] == NIL;
        let parent = if hangs_right { below } else { above };
        self[parent].children[usize::from(hangs_right)] = node;
        (self[node].parent, self[node].children) = (parent, [NIL; 2]);
        while self[self[node].parent].priority < self[node].priority {
            self.rotate_up(node);
        }
    }

    fn unhang(&mut self, node: u32) {
        let heir = loop {
            match self[node].children {
                [NIL, only] | [only, NIL] => break only,
                [left, right] if self[left].priority > self[right].priority => self.rotate_up(left),
                [_, right] => self.rotate_up(right),
            }
        };
        self.replace_child(self[node].parent, node, heir);
    }

    #[inline(always)]
    fn rotate_up(&mut self, node: u32) {
        let parent = self[node].parent;
        let side = usize::from(self[parent].children[1] == node);
        let inner = self[node].children[1 - side];
        self.replace_child(self[parent].parent, parent, node);
        (self[parent].children[side], self[inner].parent) = (inner, parent);
        (self[node].children[1 - side], self[parent].parent) = (parent, node);
    }

    #[inline(always)]
    fn replace_child(&mut self, parent: u32, old: u32, new: u32) {
        let side = usize::from(self[parent].children[1] == old);
        self[parent].children[side] = new;
        self[new].parent = parent;
    }
}

/// A priority that looks random, so that the treap stays shallow.
fn scramble(node: u32) -> u32 {
    let mixed = u64::from(node).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93) >> 33) as u32
}

impl Index<u32> for SweepingChains {
    type Output = Node;

    #[inline(always)]
    fn index(&self, node: u32) -> &Node {
        &self.nodes[node as usize]
    }
}

impl IndexMut<u32> for SweepingChains {
    #[inline(always)]
    fn index_mut(&mut self, node: u32) -> &mut Node {
        &mut self.nodes[node as usize]
    }
}
