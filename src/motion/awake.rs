//! Bodies that can be left out of a whole movement.
//!
//! However its root turns, a body stays in a disc round it, whose radius depends only on the links in
//! between. Robots that turn while they are folded have discs that meet no other's.

use super::memory::{Cast, Desk};
use super::plan::Plan;
use super::swept::Sweep;
use crate::geometry::search::Search;
use crate::geometry::simd::{LANES, Simd, kernel};
use crate::interrupt::poll_at;
use crate::memory::TryGrow;
use crate::scene::{Disc, FEW, Purpose, World, lineage};
use crate::{Error, Result};

/// With fewer slices, the search would cost as much as it could save.
const FEWEST_SLICES: usize = 3;

/// The most box tests for each body. Past that, the discs are crowded and few would be left out.
const CREDIT_PER_BODY: i64 = 16;

#[derive(Clone, Copy)]
struct Range {
    /// Holds the body all through the movement.
    disc: Disc,
    /// The radius that would hold it in any turn of its joints.
    widest: f64,
}

impl Range {
    fn in_any_turn(self) -> Disc {
        Disc { radius: self.widest, ..self.disc }
    }
}

#[derive(Default)]
pub(super) struct Awake {
    /// Whether the lists below are of the present movement. If not, every body is awake.
    is_known: bool,
    /// Whether the present movement has been searched, to any end.
    pub has_searched: bool,
    /// One for each body that is on.
    ranges: Vec<Range>,
    /// For each body, whether it or a descendant may meet another.
    is_awake: Vec<bool>,
    order: Vec<u32>,
}

impl Awake {
    pub fn reserve(&mut self, world: &World) -> Result<()> {
        let count = world.bodies.len();
        self.ranges.try_hold(count)?;
        self.is_awake.try_hold(count)?;
        self.order.try_hold(count)
    }

    /// Finds the bodies that may come within the resolution of another, if that is likely to pay.
    pub fn find<S: Simd>(
        &mut self,
        simd: S,
        plan: &Plan,
        cast: &Cast,
        slices: usize,
        desk: &mut Desk,
    ) -> Result<()> {
        let world = plan.paths.world;
        (self.is_known, self.has_searched) = (false, false);
        if cast.on.len() <= FEW {
            return Ok(());
        }
        self.reserve(world)?;
        if slices < FEWEST_SLICES || plan.excursions.iter().any(|own| own.waypoints > 2) {
            return Ok(());
        }
        self.has_searched = true;
        desk.follow(world, cast)?;
        self.measure(simd, plan, cast, desk)?;

        let (Awake { ranges, is_awake, order, .. }, index) = (&mut *self, &mut desk.index);
        for (item, Range { disc, .. }) in ranges.iter().enumerate() {
            index.boxes[item / LANES].set(item, disc.bounds());
            index.territories.follow(item, *disc);
        }
        index.boxes_changed();
        let purpose = Purpose::Pairs(plan.resolution);
        index.settle(simd, purpose, &|item| ranges[item].in_any_turn())?;
        index.prepare(simd, purpose)?;
        is_awake.try_refill(world.bodies.len(), false)?;
        let mut search = Search {
            credit: CREDIT_PER_BODY * ranges.len() as i64,
            ..Search::within(plan.resolution)
        };
        index.pairs(simd, &mut search, &mut |a, b, search| {
            if !ranges[a].disc.avoids(ranges[b].disc, plan.resolution) {
                is_awake[cast.on[a] as usize] = true;
                is_awake[cast.on[b] as usize] = true;
            }
            search.spend(1);
            Ok(())
        })?;
        for &body in cast.order.iter().rev() {
            if let Some(parent) = world.bodies[body as usize].parent() {
                is_awake[parent as usize] |= is_awake[body as usize];
            }
        }
        order.clear();
        order.extend(cast.order.iter().filter(|&&body| is_awake[body as usize]));
        self.is_known = !search.is_stopped();
        Ok(())
    }

    /// Each body's sweep is taken in its root's frame, but a root's in the scene's.
    fn measure<S: Simd>(
        &mut self,
        simd: S,
        plan: &Plan,
        cast: &Cast,
        desk: &mut Desk,
    ) -> Result<()> {
        let (bodies, Desk { sweeps, buffers, .. }) = (&plan.paths.world.bodies, desk);
        let root_of = |body: u32| lineage(bodies, body).last().unwrap_or(body) as usize;
        self.ranges.clear();
        kernel!(simd, {
            let above = |body: u32| {
                bodies[body as usize]
                    .parent()
                    .filter(|&parent| bodies[parent as usize].parent().is_some())
            };
            Sweep::of_all(
                simd,
                (&plan.paths, plan.duration),
                &cast.order,
                above,
                sweeps,
                &mut buffers.cursors,
            )?;
            for (turn, &body) in cast.on.iter().enumerate() {
                poll_at(turn)?;
                let (own, root) = (&bodies[body as usize], root_of(body));
                let shape = own.shape.prepared();
                let [radius, wide] = if root == body as usize {
                    [shape.radius; 2]
                } else {
                    sweeps[body as usize].furthest(simd, shape)
                };
                let disc = sweeps[root].disc(radius, own, &plan.excursions[body as usize]);
                self.ranges.push(Range { disc, widest: disc.radius + (wide - radius) });
            }
            Ok::<(), Error>(())
        })
    }

    /// The bodies that are awake, parents first.
    #[inline(always)]
    pub fn order<'a>(&'a self, cast: &'a Cast) -> &'a [u32] {
        if self.is_known { &self.order } else { &cast.order }
    }

    #[inline(always)]
    pub fn has(&self, body: usize) -> bool {
        !self.is_known || self.is_awake[body]
    }

    /// A disc that one of the bodies that are on stays in, whatever its joints do.
    pub fn range(&self, item: usize) -> Option<Disc> {
        self.is_known.then(|| self.ranges[item].in_any_turn())
    }

    /// Whether two of the bodies that are on are known to stay more than `reach` apart.
    #[inline(always)]
    pub fn parts(&self, [a, b]: [usize; 2], reach: f64) -> bool {
        self.is_known && self.ranges[a].disc.avoids(self.ranges[b].disc, reach)
    }
}
