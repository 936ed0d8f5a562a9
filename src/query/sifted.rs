//! The configurations of a batch, eight at a time: what the [`Sieve`](super::sieve::Sieve) leaves of each.

use super::job::Configurations;
use super::sieve::{Doubt, Poses};
use super::{Buffers, Pair, tuned};
use crate::geometry::simd::{LANES, Simd, dispatch, first_lanes, kernel};
use crate::geometry::{PointRows, Points};
use crate::scene::Purpose;
use crate::{Intersections, Method, Result, Scene};

/// Fewer configurations are answered sooner one by one.
const FEWEST: usize = 3;

/// What is known of up to eight configurations.
#[derive(Clone, Copy)]
pub(super) struct Sifted {
    /// The lanes in which some pair surely collides, and those in which some pair is in doubt.
    pub colliding: u8,
    pub doubtful: u8,
    /// How many pairs the sieve lists.
    pub count: usize,
}

impl Scene {
    /// Sifts `count` configurations from `first` on, if that can be done. With `any_will_do`, a lane
    /// is done with once a pair surely collides in it.
    pub(super) fn sift(
        &mut self,
        configurations: Configurations,
        (first, count): (usize, usize),
        any_will_do: bool,
    ) -> Result<Option<Sifted>> {
        let Scene { world, workspaces, settings } = self;
        let Buffers { sieve, .. } = workspaces.get()?;
        if count < FEWEST || !sieve.follow(world)? {
            return Ok(None);
        }
        // Whichever configuration first needs it must find the memory there.
        world.follow_layout()?;
        dispatch!(settings.backend, |simd| kernel!(simd, {
            let all = &configurations.poses[first * configurations.width..];
            let mut rows = [&all[..configurations.width]; LANES];
            rows.iter_mut()
                .zip(all.chunks_exact(configurations.width).take(count))
                .for_each(|(row, own)| *row = own);
            let is_placed = sieve.place(
                simd,
                #[inline(always)]
                |body| {
                    let offset = body.wrapping_sub(configurations.first as usize);
                    let (mut positions, mut angles) = (PointRows::default(), [0.0; LANES]);
                    if offset < configurations.width {
                        for (lane, row) in rows.iter().enumerate() {
                            positions.set(lane, row[offset].position());
                            angles[lane] = row[offset].angle;
                        }
                    } else {
                        (positions, angles) =
                            (world.poses[body].position().into(), [world.poses[body].angle; LANES]);
                    }
                    let (mut positions, mut angles): (Points<_>, _) =
                        (positions.load(simd), simd.load(&angles));
                    if let Some((mount, frame)) = world.bodies[body].mount {
                        (positions, angles) =
                            (frame.splat(simd).apply(positions), simd.splat(mount.angle) + angles);
                    }
                    (Poses { positions, angles }, 0.0)
                },
            );
            // A tolerance that is too fine is an error, which the exact path must give.
            if !is_placed || !world.tolerance.resolves(sieve.extent) {
                return Ok(None);
            }

            let (reach, mut open) = (world.tolerance.step, first_lanes(count));
            let mut sifted = Sifted { colliding: 0, doubtful: 0, count: 0 };
            for index in 0..sieve.find_near(simd, reach) {
                let doubt = sieve.doubts()[index];
                if doubt.lanes & open == 0 {
                    continue;
                }
                let doubt = Doubt { lanes: doubt.lanes & open, ..doubt };
                let doubt = sieve.test(simd, world, doubt, reach, |lanes| lanes);
                let (lanes, overlap) = (doubt.lanes, doubt.overlaps);
                sieve.doubts()[sifted.count] = doubt;
                sifted.count += usize::from(lanes != 0);
                (sifted.colliding, sifted.doubtful) =
                    (sifted.colliding | overlap, sifted.doubtful | lanes & !overlap);
                if any_will_do {
                    open &= !overlap;
                }
            }
            Ok(Some(sifted))
        }))
    }

    /// Gives `found` the pairs that collide in one lane, in order, until it says to stop. If the lane is
    /// doubtful, the scene must have its poses.
    pub(super) fn collisions_in_lane(
        &mut self,
        sifted: Sifted,
        lane: usize,
        mut found: impl FnMut([u32; 2]) -> Result<bool>,
    ) -> Result<()> {
        dispatch!(self.settings.backend, |simd| {
            if sifted.doubtful >> lane & 1 != 0 {
                self.world.refresh(simd, Purpose::Near)?;
            }
            let Buffers { sieve, windings, .. } = self.workspaces.get()?;
            for doubt in &sieve.doubts()[..sifted.count] {
                let [a, b] = [doubt.a, doubt.b].map(usize::from);
                if doubt.lanes >> lane & 1 != 0
                    && (doubt.overlaps >> lane & 1 != 0
                        || Pair::new(&self.world, a, b).collides(simd, windings)?)
                    && found([a as u32, b as u32])?
                {
                    break;
                }
            }
            Ok(())
        })
    }

    /// [`Scene::intersect`] by the tuned method, among the pairs that are left in one lane. The scene must
    /// have its poses.
    pub(super) fn intersect_in_lane(
        &mut self,
        sifted: Sifted,
        lane: usize,
        out: &mut Intersections,
    ) -> Result<()> {
        let is_done = dispatch!(self.settings.backend, |simd| {
            self.world.refresh(simd, Purpose::Near)?;
            let doubts = self.workspaces.get::<Buffers>()?.sieve.doubts()[..sifted.count].iter();
            let pairs = doubts.filter(|doubt| doubt.lanes >> lane & 1 != 0);
            let pairs = pairs.map(|doubt| [doubt.a, doubt.b].map(usize::from));
            tuned::intersect_pairs(simd, &self.world, pairs, &self.settings, out)?
        });
        if is_done { Ok(()) } else { self.intersect(Method::Sweep, out) }
    }
}
