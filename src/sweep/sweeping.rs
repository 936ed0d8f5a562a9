//! The sweeping chain list: the chains that the line cuts, from the bottom up.
//!
//! It is a linked list, for neighbours. A new chain's place is looked for from the last one's, and then in
//! a treap; a few chains do without the treap. A crossing swaps the contents of two nodes and leaves the
//! links alone.

use std::hint::select_unpredictable;
use std::ops::{Index, IndexMut};

use super::chains::Way;
use super::treap::{NIL, Treap};
use crate::Result;
use crate::geometry::orientation::DETERMINANT_ERROR;
use crate::geometry::{Point, Segment};
use crate::memory::TryGrow;

/// Up to this many chains, walking the list is faster than keeping the treap.
const FEW: usize = 96;

/// With more, a search walks so far before it turns to the treap.
const SHORT_WALK: usize = 3;

/// A chain's edge on the sweep line.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    /// From left to right.
    pub segment: Segment,
    pub way: Way,
    /// A height of more than this, either way, has its true sign and is outside the window.
    doubt: f64,
}

impl Cut {
    /// That of `NIL`. Its heights are NaN, so it is near no point and crosses nothing.
    const NOWHERE: Cut = Cut {
        segment: Segment { start: Point::new(f64::NAN, 0.0), end: Point::new(f64::NAN, 0.0) },
        way: Way { edge: u32::MAX, to: u32::MAX },
        doubt: 0.0,
    };

    #[inline(always)]
    pub fn new(segment: Segment, way: Way, window: f64) -> Cut {
        let (run, rise) = (segment.vector().x, segment.vector().y.abs());
        // Within the edge's range of x, one product of a height is at most run × rise, and the other
        // differs from it by the height.
        Cut { segment, way, doubt: window * (run + rise) + 4.0 * DETERMINANT_ERROR * run * rise }
    }

    /// Roughly how far a point in the edge's range of x is above it, times the edge's length.
    #[inline(always)]
    fn height(&self, point: Point) -> f64 {
        self.segment.vector().cross(point - self.segment.start)
    }

    /// Whether the edge's line may pass within the window of such a point.
    #[inline(always)]
    pub fn may_be_near(&self, point: Point) -> bool {
        self.height(point).abs() <= self.doubt
    }

    /// Whether such a point is strictly above the edge. Exact.
    #[inline(always)]
    fn is_below(&self, point: Point) -> bool {
        let height = self.height(point);
        if height.abs() <= self.doubt { self.segment.side(point) > 0.0 } else { height > 0.0 }
    }

    /// False if the edge is surely still not above `upper` where the first of the two ends.
    #[inline(always)]
    pub fn may_cross(&self, upper: &Cut) -> bool {
        // This is the height of the end that comes first over the other edge, taken from that one's end.
        let between = self.segment.end - upper.segment.end;
        let longer = select_unpredictable(between.x < 0.0, upper, self);
        (longer.segment.vector().cross(between) + longer.doubt >= 0.0)
            & (self.way.to != upper.way.to)
    }

    /// Neighbours cross if they are the other way round where the first of them ends. Exact.
    #[inline(always)]
    pub fn crosses(&self, upper: &Cut) -> bool {
        let (lower, upper) = (&self.segment, &upper.segment);
        let longer = select_unpredictable(lower.end.precedes(upper.end), upper, lower);
        Segment::new(upper.end, lower.end).side(longer.start) > 0.0
    }
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub cut: Cut,
    pub below: u32,
    pub above: u32,
    /// Changes whenever the crossing with the node above must be looked for again.
    pub stamp: u64,
}

impl Node {
    const UNUSED: Node = Node { cut: Cut::NOWHERE, below: NIL, above: NIL, stamp: 0 };
}

#[derive(Default)]
pub(super) struct SweepingChains {
    /// The links of `NIL` close the list into a ring.
    nodes: Vec<Node>,
    /// The first unused node. They are linked by `above`.
    free: u32,
    /// A node beside the last change, where a search starts.
    finger: u32,
    treap: Treap,
    has_treap: bool,
}

impl SweepingChains {
    /// Empties the list, and makes room for this many chains.
    pub fn reset(&mut self, chains: usize) -> Result<()> {
        self.nodes.clear();
        self.nodes.try_hold(chains + 1)?;
        self.nodes.push(Node::UNUSED);
        (self.free, self.finger, self.has_treap) = (NIL, NIL, chains > FEW);
        if self.has_treap { self.treap.reset(chains) } else { Ok(()) }
    }

    /// The most chains that have been on the line at once.
    pub fn high_water(&self) -> usize {
        self.nodes.len()
    }

    /// The highest node that passes strictly below `point`.
    #[inline(always)]
    pub fn last_below(&self, point: Point) -> u32 {
        let is_below = |node: u32| self[node].cut.is_below(point);
        let (mut node, steps) = (self.finger, if self.has_treap { SHORT_WALK } else { FEW + 1 });
        if node == NIL || is_below(node) {
            for _ in 0..steps {
                if !is_below(self[node].above) {
                    return node;
                }
                node = self[node].above;
            }
        } else {
            for _ in 0..steps {
                node = self[node].below;
                if node == NIL || is_below(node) {
                    return node;
                }
            }
        }
        self.treap.last(is_below)
    }

    /// Adds a node just above `below`.
    #[inline(always)]
    pub fn insert(&mut self, below: u32) -> u32 {
        let mut node = self.free;
        if node == NIL {
            node = self.nodes.len() as u32;
            self.nodes.push(Node::UNUSED);
        } else {
            self.free = self[node].above;
        }
        let above = std::mem::replace(&mut self[below].above, node);
        (self[node].below, self[node].above) = (below, above);
        (self[above].below, self.finger) = (node, node);
        if self.has_treap {
            self.treap.insert(node, [below, above]);
        }
        node
    }

    #[inline(always)]
    pub fn remove(&mut self, node: u32) {
        if self.has_treap {
            self.treap.remove(node);
        }
        let (below, above) = (self[node].below, self[node].above);
        (self[below].above, self[above].below) = (above, below);
        self[node].stamp += 1;
        self[node].above = std::mem::replace(&mut self.free, node);
        self.finger = select_unpredictable(self.finger == node, below, self.finger);
    }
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
