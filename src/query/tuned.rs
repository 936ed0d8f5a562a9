//! The tuned search for intersections: boxes round bodies, then round blocks of edges, then eight
//! edges against eight in vectors, and exact arithmetic only for what that leaves in doubt.
//!
//! It works on credit, which the edges and each pair that meets pay in. Where boxes stop helping the
//! credit runs out, having cost O(n + k), and the caller turns to the sweep.

use crate::geometry::edge_lanes::{Candidates, EdgeRows};
use crate::geometry::edge_pair::{Meeting, meet};
use crate::geometry::search::{Guide, PairWalk, Search};
use crate::geometry::simd::{LANES, Simd, first_lanes, kernel, set_bits};
use crate::interrupt::{poll, poll_at, sort_by, sort_by_key};
use crate::memory::TryGrow;
use crate::scene::{FEW, Settings, World};
use crate::shape::{EdgeBlock, Placed, Prepared};
use crate::{EdgeId, Intersection, Intersections, Result};

/// Credit, in tests of eight boxes. Sweeping an edge costs about as much as its share.
const CREDIT_PER_EDGE: i64 = 32;
const CREDIT_PER_RECORD: i64 = 32;
const BODY_PAIR_COST: i64 = 4;
const BLOCK_PAIR_COST: i64 = 6;

fn credit(world: &World) -> i64 {
    CREDIT_PER_EDGE * (world.edge_count + world.bodies.len() + 64) as i64
}

/// The most pairs of two bodies that are listed. A longer list would outweigh the scene.
fn most_listed(world: &World) -> usize {
    world.edge_count + world.bodies.len() + FEW * FEW / 2
}

/// The most pairs of bodies that a search can list.
pub(super) fn most_body_pairs(world: &World) -> usize {
    let bodies = world.bodies.len();
    bodies + most_listed(world).min(bodies.saturating_mul(bodies) / 2)
}

/// Returns false if the credit ran out.
#[inline(always)]
pub(super) fn intersect<S: Simd>(
    simd: S,
    world: &World,
    (body_pairs, lent): (&mut Vec<[u32; 2]>, &mut [Prepared; 2]),
    settings: &Settings,
    out: &mut Intersections,
) -> Result<bool> {
    let fresh = Search { credit: credit(world), ..Search::within(world.tolerance.step) };
    let mut search = fresh;
    if !world.index.has_tree() && !settings.self_intersections {
        // A table of bits puts the pairs in order without a sort.
        let (mut firsts, mut seconds) = (0u64, [0u64; FEW]);
        world.index.pairs(simd, &mut search, &mut |a, b, _| {
            (firsts, seconds[a]) = (firsts | 1 << a, seconds[a] | 1 << b);
            Ok(())
        })?;
        // Most of them are apart, and a loop that asks nothing else works on several at once.
        kernel!(simd, {
            for a in set_bits(firsts) {
                for b in set_bits(seconds[a]) {
                    let (own, other) = (world.placed(a), world.placed(b));
                    let reach = world.tolerance.step + own.slack(&other);
                    seconds[a] ^=
                        u64::from(own.sketches(simd, &other).least_distance() > reach) << b;
                }
            }
        });
        let pairs = set_bits(firsts).flat_map(|a| set_bits(seconds[a]).map(move |b| [a, b]));
        return intersect_pairs(simd, world, pairs, lent, settings, out);
    }

    let mut finder = Finder { simd, world, settings, out };
    body_pairs.clear();
    let (most, mut count) = (most_listed(world), 0);
    world.index.pairs(simd, &mut search, &mut |a, b, search| {
        search.spend(BODY_PAIR_COST);
        count += 1;
        if count <= most { body_pairs.try_push([a as u32, b as u32]) } else { Ok(()) }
    })?;
    let is_listed = !search.is_stopped() && count <= most;
    if !is_listed {
        // Too many to list, so they are tested as they come. Even past the credit they may pay their way.
        body_pairs.clear();
        search =
            Search { credit: fresh.credit / if search.is_stopped() { 16 } else { 1 }, ..fresh };
        world.index.pairs(simd, &mut search, &mut |a, b, search| {
            search.spend(BODY_PAIR_COST);
            finder.body_pair([a, b], lent, search)
        })?;
    }
    if settings.self_intersections {
        let on = (0..world.bodies.len()).filter(|&body| world.index.filter(body).is_on);
        body_pairs.try_extend(on.map(|body| [body as u32; 2]))?;
    }
    sort_by_key(body_pairs, |&[a, b]| u64::from(a) << 32 | u64::from(b))?;
    for &[a, b] in body_pairs.iter() {
        if search.is_stopped() {
            break;
        }
        poll()?;
        finder.body_pair([a as usize, b as usize], lent, &mut search)?;
    }
    if !is_listed && !search.is_stopped() {
        let bodies =
            |record: &Intersection| u64::from(record.a.body) << 32 | u64::from(record.b.body);
        sort_by(&mut out.records, |x, y| {
            bodies(x).cmp(&bodies(y)).then_with(|| edge_key(x).cmp(&edge_key(y)))
        })?;
    }
    Ok(!search.is_stopped())
}

/// The same for a few pairs, which come in order.
#[inline(always)]
pub(super) fn intersect_pairs<S: Simd>(
    simd: S,
    world: &World,
    mut pairs: impl Iterator<Item = [usize; 2]>,
    lent: &mut [Prepared; 2],
    settings: &Settings,
    out: &mut Intersections,
) -> Result<bool> {
    let mut search = Search { credit: credit(world), ..Search::within(world.tolerance.step) };
    let mut finder = Finder { simd, world, settings, out };
    pairs.try_for_each(|pair| finder.body_pair(pair, lent, &mut search))?;
    Ok(!search.is_stopped())
}

/// Orders the records of one pair of bodies.
#[inline(always)]
fn edge_key(record: &Intersection) -> u128 {
    let key = |id: EdgeId| u128::from(id.ring) << 32 | u128::from(id.edge);
    key(record.a) << 64 | key(record.b)
}

struct Finder<'a, S> {
    simd: S,
    world: &'a World,
    settings: &'a Settings,
    out: &'a mut Intersections,
}

struct Side<'a> {
    body: u32,
    placed: Placed<'a>,
}

impl Side<'_> {
    #[inline(always)]
    fn edge_id(&self, block: &EdgeBlock, lane: usize) -> EdgeId {
        let ring = &self.placed.shape.rings[block.ring[lane] as usize];
        EdgeId { body: self.body, ring: ring.number, edge: block.vertex[lane] - ring.start }
    }
}

struct OwnFrame;

impl Guide for OwnFrame {}

impl<S: Simd> Finder<'_, S> {
    fn body_pair(
        &mut self,
        [a, b]: [usize; 2],
        [room_a, room_b]: &mut [Prepared; 2],
        outer: &mut Search,
    ) -> Result<()> {
        let (simd, world) = (self.simd, self.world);
        let (shape_a, is_bare_a) = world.bodies[a].shape.stored().outline(room_a)?;
        let (shape_b, is_bare_b) = world.bodies[b].shape.stored().outline(room_b)?;
        let a = Side { body: a as u32, placed: Placed { shape: shape_a, frame: world.frame(a) } };
        let b = Side { body: b as u32, placed: Placed { shape: shape_b, frame: world.frame(b) } };
        let reach = world.tolerance.step + a.placed.slack(&b.placed);
        // A bare outline has no sketch.
        if !(is_bare_a || is_bare_b) {
            let is_done = kernel!(simd, {
                let sketches = a.placed.sketches(simd, &b.placed);
                if shape_a.sketch.is_exact && shape_b.sketch.is_exact && a.body != b.body {
                    let pairs = sketches.candidates(world.tolerance.step);
                    if pairs.possible != 0 {
                        self.out.counts.edge_tests +=
                            (shape_a.edge_count * shape_b.edge_count) as u64;
                        let blocks = [a.placed.block(simd, 0), b.placed.block(simd, 0)];
                        self.record([&a, &b], &blocks, pairs, outer)?;
                    }
                    return Result::Ok(true);
                }
                Ok(sketches.least_distance() > reach)
            })?;
            if is_done {
                return Ok(());
            }
        }

        let (first, blocks) = (self.out.records.len(), a.placed.shape.blocks.len());
        let mut search = Search { reach, ..*outer };
        let visit = &mut |i, j, search: &mut Search| self.block_pair([&a, &b], [i, j], search);
        if is_bare_a && is_bare_b && a.body != b.body {
            let others = b.placed.shape.blocks.len();
            (0..blocks * others)
                .try_for_each(|pair| visit(pair / others, pair % others, &mut search))?;
        } else if a.body != b.body {
            a.placed.block_pairs(simd, &b.placed, &mut search, visit)?;
        } else {
            for block in 0..blocks {
                poll_at(block)?;
                visit(block, block, &mut search)?;
            }
            PairWalk { simd, trees: [&a.placed.shape.tree; 2], guide: &OwnFrame, visit }
                .inside(&mut search)?;
        }
        outer.spend(outer.credit - search.credit);
        if blocks > 1 || b.placed.shape.blocks.len() > 1 {
            sort_by_key(&mut self.out.records[first..], edge_key)?;
        }
        outer.stop_if(search.is_stopped())
    }

    fn block_pair(
        &mut self,
        [a, b]: [&Side; 2],
        [i, j]: [usize; 2],
        search: &mut Search,
    ) -> Result<()> {
        let (simd, tolerance) = (self.simd, self.world.tolerance);
        kernel!(simd, {
            let blocks = [a.placed.block(simd, i), b.placed.block(simd, j)];
            let counts = [blocks[0].0.count, blocks[1].0.count];
            let mut pairs =
                blocks[0].1.rough_candidates(simd, &blocks[1].1, counts, tolerance.step);
            self.out.counts.edge_tests += (counts[0] * counts[1]) as u64;
            if a.body == b.body && i == j {
                pairs.possible &=
                    u64::from_le_bytes(std::array::from_fn(|lane| !first_lanes(lane + 1)));
            }
            self.record([a, b], &blocks, pairs, search)
        })
    }

    /// Adds the records of those `pairs` of two placed blocks' edges that meet.
    #[inline(always)]
    fn record(
        &mut self,
        [a, b]: [&Side; 2],
        [(block_a, rows_a), (block_b, rows_b)]: &[(&EdgeBlock, EdgeRows); 2],
        pairs: Candidates,
        search: &mut Search,
    ) -> Result<()> {
        let (before, tolerance) = (self.out.records.len(), self.world.tolerance);
        for pair in set_bits(pairs.possible) {
            let (lane_a, lane_b) = (pair / LANES % LANES, pair % LANES);
            let (segment_a, segment_b) = (rows_a.get(lane_a), rows_b.get(lane_b));
            let (id_a, id_b) = (a.edge_id(block_a, lane_a), b.edge_id(block_b, lane_b));
            if pairs.crossing >> pair & 1 != 0 && a.body != b.body {
                self.out.push(
                    Meeting::crossing(segment_a, segment_b),
                    id_a,
                    id_b,
                    self.settings,
                )?;
            } else if segment_a.start != segment_a.end && segment_b.start != segment_b.end {
                let edge_a =
                    (a.placed.edge(block_a.ring[lane_a], block_a.vertex[lane_a], segment_a), id_a);
                let edge_b =
                    (b.placed.edge(block_b.ring[lane_b], block_b.vertex[lane_b], segment_b), id_b);
                let (first, second) =
                    if id_a < id_b { (&edge_a, &edge_b) } else { (&edge_b, &edge_a) };
                if let Some(meeting) = meet(&first.0, &second.0, tolerance) {
                    self.out.push(meeting, first.1, second.1, self.settings)?;
                }
            }
        }
        search
            .spend(BLOCK_PAIR_COST - CREDIT_PER_RECORD * (self.out.records.len() - before) as i64);
        Ok(())
    }
}
