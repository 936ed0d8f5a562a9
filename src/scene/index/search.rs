//! Searching the index. Boxes are tested in runs, and what they find is visited afterwards, since a
//! branch after each test would be mispredicted at every find.

use super::{BodyIndex, FEW, Test};
use crate::Result;
use crate::geometry::box_tree::Node;
use crate::geometry::oriented_box::{Boxes, OrientedBox};
use crate::geometry::search::{Guide, PairWalk, Search, Visit, VisitPair};
use crate::geometry::simd::{LANES, Lanes, Real, Simd, SingleRow, first_lanes, kernel, set_bits};
use crate::geometry::singles::rounded_up;
use crate::memory::TryGrow;
use crate::scene::filter::Filter;

impl BodyIndex {
    /// Visits, once each and the lower body first, every pair that counts and is within reach, and
    /// perhaps some that were before the reach shrank.
    #[inline(always)]
    pub fn pairs<S: Simd>(&self, simd: S, search: &mut Search, visit: VisitPair) -> Result<()> {
        let is_listed =
            self.territories.is_packed && self.neighbours.serve(&self.territories, search.reach);
        if is_listed && !search.nearest_first {
            return self.neighbours.pairs(simd, &self.territories, search, &mut |a, b, search| {
                if self.filters[a].admits(&self.filters[b]) { visit(a, b, search) } else { Ok(()) }
            });
        }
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

    #[inline(always)]
    fn boxes_of<S: Simd>(&self, simd: S, test: Test) -> [Boxes<S::Lanes>; 2] {
        [
            self.boxes[usize::from(test.block)].load(simd),
            self.body_box(usize::from(test.body)).splat(simd),
        ]
    }

    #[inline(always)]
    fn singles_of<S: Simd>(&self, simd: S, test: Test) -> [Boxes<S::Singles>; 2] {
        let body = usize::from(test.body);
        let singles: &[_; FEW / LANES] = self.singles.first_chunk().expect("room for a few");
        [
            singles[usize::from(test.block) % singles.len()].load(simd),
            singles[body % FEW / LANES].splat(simd, body),
        ]
    }

    /// [`BodyIndex::pairs`] of a few bodies for a reach that will shrink, in no fixed order. First comes the
    /// pair with the least `bound` on its gap, of those whose boxes overlap or else are nearest.
    #[inline(always)]
    pub fn likeliest_pair_first<S: Simd>(
        &self,
        simd: S,
        gaps: &mut Vec<SingleRow>,
        bound: impl Fn(usize, usize) -> f64,
        search: &mut Search,
        visit: VisitPair,
    ) -> Result<()> {
        gaps.try_refill(self.tests.len(), SingleRow::default())?;
        let within = |gaps: &[SingleRow], reach: f64| {
            let reach = simd.splat_single(rounded_up(reach));
            let lanes = gaps.iter().map(|gaps| simd.load_singles(gaps).not_above(reach));
            lanes.rev().fold(0, |all, lanes| all << LANES | u64::from(lanes))
        };
        let mut likeliest = (f64::INFINITY, None);
        kernel!(simd, {
            let never = simd.splat_single(f32::INFINITY);
            let mut least = never;
            for (test, row) in self.tests.iter().zip(gaps.iter_mut()) {
                let [block, body] = self.singles_of(simd, *test);
                let gaps = block.rough_gap(body).in_lanes(test.partners, never);
                (*row, least) = (gaps.stored(), gaps.min(least));
            }
            let near = least.least().clamp(0.0, f64::from(f32::MAX) / 2.0);
            for (tests, gaps) in self.tests.chunks(8).zip(gaps.chunks_mut(8)) {
                for bit in set_bits(within(gaps, near)) {
                    let (a, b) = tests[bit / LANES].pair(bit % LANES);
                    let at_least = bound(a, b);
                    gaps[bit / LANES][bit % LANES] = -rounded_up(-at_least);
                    likeliest =
                        if at_least < likeliest.0 { (at_least, Some((a, b))) } else { likeliest };
                }
            }
        });
        likeliest.1.map_or(Ok(()), |(a, b)| visit(a, b, search))?;
        for (tests, gaps) in self.tests.chunks(8).zip(gaps.chunks(8)) {
            for bit in set_bits(kernel!(simd, within(gaps, search.reach))) {
                let (test, lane) = (tests[bit / LANES], bit % LANES);
                if test.partners >> lane & 1 != 0 && likeliest.1 != Some(test.pair(lane)) {
                    visit(test.pair(lane).0, test.pair(lane).1, search)?;
                }
            }
        }
        Ok(())
    }

    /// The pair whose boxes are nearest, which makes a good first bound.
    fn nearest_pair<S: Simd>(&self, simd: S) -> Option<(usize, usize)> {
        kernel!(simd, {
            let (mut least, mut places) = (simd.splat(f64::INFINITY), simd.splat(0.0));
            for (index, test) in self.tests.iter().enumerate() {
                let [block, body] = self.boxes_of(simd, *test);
                let gaps = block.gap(body).in_lanes(test.partners, least);
                places = gaps.if_below(least, simd.splat(f64::from(index as i32)), places);
                least = gaps.min(least);
            }
            let gap = least.least();
            let lane = least.not_above(simd.splat(gap)).trailing_zeros() as usize % LANES;
            (gap < f64::INFINITY).then(|| self.tests[places.row()[lane] as usize].pair(lane))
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
            for run in self.tests.chunks(8) {
                let (mut found, reach) = (0, simd.splat_single(rounded_up(search.reach)));
                for (index, test) in run.iter().enumerate() {
                    let [block, body] = self.singles_of(simd, *test);
                    found |=
                        u64::from(block.within(body, reach) & test.partners) << (index * LANES);
                }
                for bit in set_bits(found) {
                    let pair = run[bit / LANES].pair(bit % LANES);
                    if Some(pair) != done {
                        visit(pair.0, pair.1, search)?;
                    }
                    if search.is_stopped() {
                        return Ok(());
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
            let lanes = if own == other {
                first_lanes(LANES - 1)
            } else {
                let bounds = self.tree.children(other.parent()).get(other.index as usize);
                rows.load(simd).within(bounds.splat(simd), reach)
            };
            search.spend(1 + i64::from(lanes.count_ones()));
            for lane in set_bits(lanes) {
                found |=
                    u64::from(others.within(rows.get(lane).splat(simd), reach)) << (lane * LANES);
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
    #[inline(always)]
    pub fn near<S: Simd>(
        &self,
        simd: S,
        target: OrientedBox,
        admits: impl Fn(&Filter) -> bool,
        search: &mut Search,
        visit: Visit,
    ) -> Result<()> {
        if self.cells.serve(&self.territories, target, search.reach) {
            return self.cells.near(simd, &self.territories, target, search, |body, search| {
                if admits(&self.filters[body]) { visit(body, search) } else { Ok(()) }
            });
        }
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
