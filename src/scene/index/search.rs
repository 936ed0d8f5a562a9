//! Searching the index. Boxes are tested in runs, and what they find is visited afterwards, since a
//! branch after each test would be mispredicted at every find.

use super::BodyIndex;
use crate::Result;
use crate::geometry::box_tree::Node;
use crate::geometry::oriented_box::OrientedBox;
use crate::geometry::search::{Guide, PairWalk, Search, Visit, VisitPair};
use crate::geometry::simd::{LANES, Lanes, Real, Simd, kernel, set_bits};
use crate::scene::filter::Filter;

impl BodyIndex {
    /// Visits, once each and the lower body first, every pair that counts and is within reach, and
    /// perhaps some that were before the reach shrank. Without a tree, and unless the search asks for
    /// the nearest first, the pairs come in order.
    #[inline(always)]
    pub fn pairs<S: Simd>(&self, simd: S, search: &mut Search, visit: VisitPair) -> Result<()> {
        if self.has_tree() {
            let visit =
                &mut |a, b, search: &mut Search| self.pairs_of_leaves(simd, [a, b], search, visit);
            return PairWalk { simd, trees: [&self.tree; 2], guide: self, visit }.inside(search);
        }
        let nearest = if search.nearest_first { self.nearest_pair(simd) } else { None };
        if let Some((a, b)) = nearest {
            visit(a, b, search)?;
        }
        self.pairs_of_few(simd, nearest, search, visit)
    }

    /// The lanes of a block whose bodies come after `body` and are tested against it.
    #[inline(always)]
    fn later_partners(&self, body: usize, block: usize) -> u8 {
        ((self.partners[body] & (u64::MAX << body)) >> (block * LANES)) as u8
    }

    /// The pair whose boxes are nearest, which makes a good first bound.
    fn nearest_pair<S: Simd>(&self, simd: S) -> Option<(usize, usize)> {
        kernel!(simd, {
            let (mut least, mut places) = (simd.splat(f64::INFINITY), simd.splat(0.0));
            for (block, rows) in self.boxes.iter().enumerate() {
                let boxes = rows.load(simd);
                for a in 0..self.partners.len().min((block + 1) * LANES) - 1 {
                    let gaps = boxes
                        .gap(self.body_box(a).splat(simd))
                        .in_lanes(self.later_partners(a, block), least);
                    places =
                        gaps.if_below(least, simd.splat((a * LANES + block) as i32 as f64), places);
                    least = gaps.min(least);
                }
            }
            let gap = least.least();
            let lane = least.not_above(simd.splat(gap)).trailing_zeros() as usize % LANES;
            let place = places.row()[lane] as usize;
            (gap < f64::INFINITY).then_some((place / LANES, place % LANES * LANES + lane))
        })
    }

    fn pairs_of_few<S: Simd>(
        &self,
        simd: S,
        done: Option<(usize, usize)>,
        search: &mut Search,
        visit: VisitPair,
    ) -> Result<()> {
        kernel!(simd, {
            let (count, blocks) = (self.partners.len(), self.boxes.len());
            let (mut a, mut block) = (0, 0);
            while a + 1 < count && !search.is_stopped() {
                let (mut found, mut tests, reach) = (0, [(0u8, 0u8); 8], simd.splat(search.reach));
                for (index, test) in tests.iter_mut().enumerate() {
                    let near = self.boxes[block]
                        .load(simd)
                        .gap(self.body_box(a).splat(simd))
                        .not_above(reach);
                    found |= u64::from(near & self.later_partners(a, block)) << (index * LANES);
                    *test = (a as u8, block as u8);
                    (a, block) =
                        if block + 1 < blocks { (a, block + 1) } else { (a + 1, (a + 2) / LANES) };
                    if a + 1 == count {
                        break;
                    }
                }
                for bit in set_bits(found) {
                    let (a, block) = tests[bit / LANES % 8];
                    let pair = (usize::from(a), usize::from(block) * LANES + bit % LANES);
                    if Some(pair) != done && !search.is_stopped() {
                        visit(pair.0, pair.1, search)?;
                    }
                }
            }
            Ok(())
        })
    }

    fn pairs_of_leaves<S: Simd>(
        &self,
        simd: S,
        leaves: [usize; 2],
        search: &mut Search,
        visit: VisitPair,
    ) -> Result<()> {
        let [own, other] = leaves.map(|leaf| Node { level: 1, index: leaf as u32 });
        kernel!(simd, {
            let (rows, others) = (self.tree.children(own), self.tree.children(other).load(simd));
            let (mut found, reach) = (0, simd.splat(search.reach));
            let bounds = self.tree.children(other.parent()).get(other.index as usize);
            let lanes = rows.load(simd).gap(bounds.splat(simd)).not_above(reach);
            search.spend(1 + i64::from(lanes.count_ones()));
            for lane in set_bits(lanes) {
                found |= u64::from(others.gap(rows.get(lane).splat(simd)).not_above(reach))
                    << (lane * LANES);
            }
            if own == other {
                found &= self.nodes[self.tree.inner_index(own)].own_pairs;
            }
            for bit in set_bits(found) {
                let (a, b) = (own.child(bit / LANES), other.child(bit % LANES));
                if (own == other || self.admits(a, b)) && !search.is_stopped() {
                    let (a, b) =
                        (self.body_at[a.index as usize].1, self.body_at[b.index as usize].1);
                    visit(a.min(b) as usize, a.max(b) as usize, search)?;
                }
            }
            Ok(())
        })
    }

    /// Visits each body within reach of `target` whose filter `admits` lets through.
    pub fn near<S: Simd>(
        &self,
        simd: S,
        target: OrientedBox,
        admits: impl Fn(&Filter) -> bool,
        search: &mut Search,
        visit: Visit,
    ) -> Result<()> {
        if self.has_tree() {
            let visit = &mut |item: usize, search: &mut Search| {
                visit(self.body_at[item].1 as usize, search)
            };
            return self.tree.near(
                simd,
                target,
                &|node| admits(self.node_filter(node)),
                search,
                visit,
            );
        }
        kernel!(simd, {
            let target = target.splat(simd);
            for (block, rows) in self.boxes.iter().enumerate() {
                let gaps = rows.load(simd).gap(target);
                let (mut lanes, gaps) = (gaps.not_above(simd.splat(search.reach)), gaps.row());
                while let Some(lane) = search.next_lane(&mut lanes, &gaps) {
                    if self.filters.get(block * LANES + lane).is_some_and(&admits) {
                        visit(block * LANES + lane, search)?;
                    }
                }
            }
            Ok(())
        })
    }
}

impl Guide for BodyIndex {
    const FLOOR: u32 = 1;

    #[inline(always)]
    fn admits(&self, a: Node, b: Node) -> bool {
        self.node_filter(a).admits(self.node_filter(b))
    }
}
