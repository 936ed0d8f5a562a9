//! The pairs of bodies that may be within a reach: by their boxes or, where those stop helping, by
//! their outlines.

use super::{Buffers, Pair};
use crate::geometry::search::Search;
use crate::geometry::simd::Simd;
use crate::interrupt::poll;
use crate::scene::Purpose;
use crate::shape::Windings;
use crate::{Result, Scene};

/// Credit, in tests of eight boxes. Indexing an edge costs about as much as its share.
const CREDIT_PER_EDGE: i64 = 64;
const CREDIT_PER_FIND: i64 = 32;
const COST_PER_BLOCK: i64 = 12;

impl Scene {
    /// Gives `test` every pair that may be within the search's reach; it says whether the pair was a
    /// find. Pairs that are not use up credit. If that runs out, `test` is given `None`, to forget its
    /// finds, and then the pairs again.
    #[inline(always)]
    pub(super) fn search_pairs<S: Simd>(
        &mut self,
        simd: S,
        mut search: Search,
        mut test: impl FnMut(Option<&Pair>, &mut Search, &mut Windings) -> Result<bool>,
    ) -> Result<()> {
        self.world.check_has_a_pair()?;
        self.world.refresh(simd, Purpose::Pairs(search.reach))?;
        let (world, buffers, mut reach) =
            (&self.world, self.workspaces.get::<Buffers>()?, search.reach);
        if world.index.has_tree() {
            search.credit = CREDIT_PER_EDGE * (world.edge_count + world.bodies.len()) as i64;
        }
        let visit = &mut |a, b, search: &mut Search| {
            let pair = Pair::new(world, a, b);
            let is_find = test(Some(&pair), search, &mut buffers.windings)?;
            reach = search.reach;
            if world.index.has_tree() {
                let blocks = pair.a.shape.blocks.len().min(pair.b.shape.blocks.len()) as i64;
                search.spend(if is_find { -CREDIT_PER_FIND } else { COST_PER_BLOCK * blocks });
            }
            Ok(())
        };
        if search.nearest_first && !world.index.has_tree() {
            let bound = |a, b| Pair::new(world, a, b).least_gap(simd);
            world.index.likeliest_pair_first(simd, &mut buffers.gaps, bound, &mut search, visit)?;
        } else {
            world.index.pairs(simd, &mut search, visit)?;
        }
        let is_spent = search.credit < 0;
        search = Search { reach, credit: i64::MAX, ..search };
        if !is_spent || search.is_stopped() {
            return Ok(());
        }

        let Buffers { outlines, windings, body_pairs, .. } = buffers;
        outlines.find_pairs(simd, world, reach, windings, body_pairs)?;
        test(None, &mut search, windings)?;
        for &[a, b] in body_pairs.iter() {
            if !search.is_stopped() {
                poll()?;
                test(Some(&Pair::new(world, a as usize, b as usize)), &mut search, windings)?;
            }
        }
        Ok(())
    }
}
