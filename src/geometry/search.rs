//! Finding the items of box trees that come within a reach, which may shrink along the way.

use super::Frame;
use super::box_tree::{BoxTree, Node};
use super::oriented_box::{BoxRows, OrientedBox};
use super::simd::{LANES, Lanes, Row, Simd, first_lanes, kernel, set_bits};
use crate::Result;
use crate::interrupt::poll;

/// The state of a search, which its visitor may change.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Search {
    /// Boxes further apart than this are passed over.
    pub reach: f64,
    /// How many more vector tests may be made.
    pub credit: i64,
    /// Whether nearer boxes come first, which pays when the reach will shrink.
    pub nearest_first: bool,
}

impl Search {
    #[inline(always)]
    pub fn within(reach: f64) -> Self {
        Search { reach, credit: i64::MAX, nearest_first: false }
    }

    #[inline(always)]
    pub fn shrinking(reach: f64) -> Self {
        Search { nearest_first: true, ..Search::within(reach) }
    }

    #[inline(always)]
    pub fn stop(&mut self) {
        self.reach = f64::NEG_INFINITY;
    }

    /// Ends a visit, and the search too if `is_done`.
    #[inline(always)]
    pub fn stop_if(&mut self, is_done: bool) -> Result<()> {
        if is_done {
            self.stop();
        }
        Ok(())
    }

    #[inline(always)]
    pub fn is_stopped(&self) -> bool {
        self.reach == f64::NEG_INFINITY
    }

    /// Uses up credit, and stops the search if none is left.
    #[inline(always)]
    pub fn spend(&mut self, tests: i64) {
        self.credit -= tests;
        if self.credit < 0 {
            self.stop();
        }
    }

    /// Takes from `lanes` the next one that is still within reach.
    #[inline(always)]
    pub fn next_lane(&self, lanes: &mut u8, gaps: &Row) -> Option<usize> {
        loop {
            let mut lane = set_bits(*lanes).next()? % LANES;
            if self.nearest_first {
                for other in set_bits(*lanes) {
                    lane = if gaps[other % LANES] < gaps[lane] { other % LANES } else { lane };
                }
            }
            *lanes &= !(1 << lane);
            if gaps[lane] <= self.reach {
                return Some(lane);
            }
        }
    }
}

/// Is given each item found.
pub(crate) type Visit<'a> = &'a mut dyn FnMut(usize, &mut Search) -> Result<()>;

/// Is given each pair of items found.
pub(crate) type VisitPair<'a> = &'a mut dyn FnMut(usize, usize, &mut Search) -> Result<()>;

/// Lets a search pass over nodes for reasons other than their boxes.
pub(crate) trait Guide {
    /// The level whose nodes are visited. Above 0, a node is also visited with itself.
    const FLOOR: u32 = 0;

    /// Whether an item under `a` and one under `b` could make a pair.
    #[inline(always)]
    fn admits(&self, _a: Node, _b: Node) -> bool {
        true
    }

    /// The gaps between the children of a node of tree `side` and a box of the other tree.
    #[inline(always)]
    fn gaps<S: Simd>(
        &self,
        simd: S,
        _side: usize,
        children: &BoxRows,
        other: OrientedBox,
    ) -> S::Lanes {
        children.load(simd).gap(other.splat(simd))
    }
}

/// For each of two trees, the other's frame as it sees it.
pub(crate) struct TwoFrames(pub [Frame; 2]);

impl Guide for TwoFrames {
    #[inline(always)]
    fn gaps<S: Simd>(
        &self,
        simd: S,
        side: usize,
        children: &BoxRows,
        other: OrientedBox,
    ) -> S::Lanes {
        children.load(simd).gap(other.moved(self.0[side]).splat(simd))
    }
}

/// A search for pairs of items, one from each of two trees, which may be the same tree.
pub(crate) struct PairWalk<'a, 'v, S, G> {
    pub simd: S,
    pub trees: [&'a BoxTree; 2],
    pub guide: &'a G,
    pub visit: VisitPair<'v>,
}

impl<S: Simd, G: Guide> PairWalk<'_, '_, S, G> {
    /// Visits the pairs across the two trees. The roots are taken to be within reach.
    pub fn across(&mut self, search: &mut Search) -> Result<()> {
        let [a, b] = self.trees;
        self.descend([a.root(), b.root()], &[a.root_box(), b.root_box()], search)
    }

    /// Visits each pair of different items of the first tree once, the lower item first.
    pub fn inside(&mut self, search: &mut Search) -> Result<()> {
        self.inside_node(self.trees[0].root(), search)
    }

    fn inside_node(&mut self, node: Node, search: &mut Search) -> Result<()> {
        if node.level == 0 || search.is_stopped() || !self.guide.admits(node, node) {
            return Ok(());
        }
        if node.level == G::FLOOR {
            return (self.visit)(node.index as usize, node.index as usize, search);
        }
        let (simd, children) = (self.simd, self.trees[0].children(node));
        kernel!(simd, {
            let present = !simd.splat(0.0).above(simd.load(&children.half.x));
            if node.level > 1 {
                poll()?;
                for lane in set_bits(present) {
                    self.inside_node(node.child(lane), search)?;
                }
            }
            for lane in set_bits(present & first_lanes(LANES - 1)) {
                search.spend(1);
                let own = children.get(lane);
                let gaps = self.guide.gaps(simd, 0, children, own);
                let mut lanes = gaps.not_above(simd.splat(search.reach)) & !first_lanes(lane + 1);
                let gaps = gaps.row();
                while let Some(other) = search.next_lane(&mut lanes, &gaps) {
                    self.meet(
                        [node.child(lane), node.child(other)],
                        [own, children.get(other)],
                        search,
                    )?;
                }
            }
            Ok(())
        })
    }

    #[inline(always)]
    fn meet(
        &mut self,
        nodes: [Node; 2],
        boxes: [OrientedBox; 2],
        search: &mut Search,
    ) -> Result<()> {
        if !self.guide.admits(nodes[0], nodes[1]) {
            Ok(())
        } else if nodes[0].level.max(nodes[1].level) == G::FLOOR {
            (self.visit)(nodes[0].index as usize, nodes[1].index as usize, search)
        } else {
            self.descend(nodes, &boxes, search)
        }
    }

    fn descend(
        &mut self,
        nodes: [Node; 2],
        boxes: &[OrientedBox; 2],
        search: &mut Search,
    ) -> Result<()> {
        let [a, b] = nodes;
        if a.level.max(b.level) == G::FLOOR {
            return (self.visit)(a.index as usize, b.index as usize, search);
        }
        if a.level + b.level > 2 * G::FLOOR + 1 {
            poll()?;
        }
        let simd = self.simd;
        kernel!(simd, {
            search.spend(1);
            let opens_a = (b.level == G::FLOOR)
                | ((a.level > G::FLOOR) & (boxes[0].size() >= boxes[1].size()));
            let side = usize::from(!opens_a);
            let children = self.trees[side].children(nodes[side]);
            let gaps = self.guide.gaps(simd, side, children, boxes[1 - side]);
            let mut lanes = gaps.not_above(simd.splat(search.reach));
            let gaps = gaps.row();
            while let Some(lane) = search.next_lane(&mut lanes, &gaps) {
                let (child, own) = (nodes[side].child(lane), children.get(lane));
                if opens_a {
                    self.meet([child, b], [own, boxes[1]], search)?;
                } else {
                    self.meet([a, child], [boxes[0], own], search)?;
                }
            }
            Ok(())
        })
    }
}

impl BoxTree {
    /// Visits the items within reach of `target`, under the nodes that `admits` lets through.
    /// The root is taken to be within reach.
    pub fn near<S: Simd>(
        &self,
        simd: S,
        target: OrientedBox,
        admits: &dyn Fn(Node) -> bool,
        search: &mut Search,
        visit: Visit,
    ) -> Result<()> {
        if self.root_box().is_empty() {
            return Ok(());
        }
        NearWalk { simd, tree: self, target, admits, visit }.descend(self.root(), search)
    }
}

struct NearWalk<'a, 'v, S> {
    simd: S,
    tree: &'a BoxTree,
    target: OrientedBox,
    admits: &'a dyn Fn(Node) -> bool,
    visit: Visit<'v>,
}

impl<S: Simd> NearWalk<'_, '_, S> {
    fn descend(&mut self, node: Node, search: &mut Search) -> Result<()> {
        if !(self.admits)(node) {
            return Ok(());
        }
        if node.level == 0 {
            return (self.visit)(node.index as usize, search);
        }
        if node.level > 1 {
            poll()?;
        }
        let simd = self.simd;
        kernel!(simd, {
            let gaps = self.tree.children(node).load(simd).gap(self.target.splat(simd));
            let mut lanes = gaps.not_above(simd.splat(search.reach));
            let gaps = gaps.row();
            while let Some(lane) = search.next_lane(&mut lanes, &gaps) {
                self.descend(node.child(lane), search)?;
            }
            Ok(())
        })
    }
}
