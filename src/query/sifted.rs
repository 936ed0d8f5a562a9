//! The configurations of a batch, eight at a time: what the [`Sieve`](super::Sieve) leaves of each.

use super::job::Configurations;
use super::sieve::{Couple, Poses, Rule};
use super::{Buffers, Pair, tuned};
use crate::geometry::PointRows;
use crate::geometry::simd::{LANES, Simd, dispatch, first_lanes, kernel};
use crate::scene::{Purpose, World};
use crate::{Intersections, Method, Pose, Result, Scene};

/// Fewer configurations are answered sooner one by one.
const FEWEST: usize = 3;

/// What is asked of each configuration.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Question {
    AnyCollision,
    EveryPair,
}

/// What is known of up to eight configurations.
#[derive(Clone, Copy)]
pub(super) struct Sifted {
    /// The lanes in which some pair surely collides, and those in which some pair is in doubt.
    pub colliding: u8,
    pub doubtful: u8,
    /// The lanes that are still of interest.
    open: u8,
    question: Question,
}

impl Rule for Sifted {
    #[inline(always)]
    fn ask(&mut self, _: [usize; 2], near: u8, _: f64) -> (u8, f32) {
        (near & self.open, 0.0)
    }

    #[inline(always)]
    fn settled(parted: u8) -> u8 {
        parted
    }

    #[inline(always)]
    fn is_enough(&mut self, couple: &Couple) -> bool {
        self.colliding |= couple.overlaps;
        self.doubtful |= couple.near & !couple.overlaps;
        self.open &=
            if self.question == Question::AnyCollision { !couple.overlaps } else { u8::MAX };
        self.open == 0
    }
}

impl Scene {
    /// Sifts `count` configurations from `first` on, if that can be done.
    pub(super) fn sift(
        &mut self,
        configurations: Configurations,
        (first, count): (usize, usize),
        question: Question,
    ) -> Result<Option<Sifted>> {
        let Scene { world, workspaces, settings } = self;
        let Buffers { sieve, .. } = workspaces.get()?;
        if count < FEWEST || !sieve.follow(world)? {
            return Ok(None);
        }
        // Whichever configuration first needs the exact tests must find their memory there.
        world.follow_layout()?;
        let rows = std::array::from_fn(|lane| configurations.get(first + lane.min(count - 1)));
        dispatch!(settings.backend, |simd| kernel!(simd, {
            let extent = sieve.place(
                simd,
                #[inline(always)]
                |body| poses_of(simd, world, body, configurations, &rows),
            );
            // A tolerance that is too fine is an error, which the exact path must give.
            if !extent.is_some_and(|extent| world.tolerance.resolves(extent)) {
                return Ok(None);
            }
            let mut sifted =
                Sifted { colliding: 0, doubtful: 0, open: first_lanes(count), question };
            sieve.sift(simd, world.tolerance.step, &mut sifted);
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
                self.world.refresh(simd, Purpose::Frames)?;
            }
            let Buffers { sieve, windings, .. } = self.workspaces.get()?;
            for couple in sieve.left().filter(|couple| couple.near >> lane & 1 != 0) {
                let [a, b] = couple.bodies();
                let collides = couple.overlaps >> lane & 1 != 0
                    || Pair::new(&self.world, a, b).collides(simd, windings)?;
                if collides && found([a as u32, b as u32])? {
                    break;
                }
            }
            Ok(())
        })
    }

    /// [`Scene::intersect`] by the tuned method, among the pairs that are left in one lane. The scene must
    /// have its poses.
    pub(super) fn intersect_in_lane(&mut self, lane: usize, out: &mut Intersections) -> Result<()> {
        let is_done = dispatch!(self.settings.backend, |simd| {
            self.world.refresh(simd, Purpose::Frames)?;
            let Buffers { sieve, lent, .. } = self.workspaces.get()?;
            let pairs =
                sieve.left().filter(|couple| couple.near >> lane & 1 != 0).map(Couple::bodies);
            tuned::intersect_pairs(simd, &self.world, pairs, lent, &self.settings, out)?
        });
        if is_done { Ok(()) } else { self.intersect(Method::Sweep, out) }
    }
}

#[inline(always)]
fn poses_of<S: Simd>(
    simd: S,
    world: &World,
    body: usize,
    Configurations { first, width, .. }: Configurations,
    rows: &[&[Pose]; LANES],
) -> Poses<S::Lanes> {
    let offset = body.wrapping_sub(first as usize);
    let (mut positions, mut angles) = (PointRows::default(), [0.0; LANES]);
    if offset < width {
        for (lane, row) in rows.iter().enumerate() {
            positions.set(lane, row[offset].position());
            angles[lane] = row[offset].angle;
        }
    } else {
        (positions, angles) =
            (world.poses[body].position().into(), [world.poses[body].angle; LANES]);
    }
    let (mut positions, mut angles) = (positions.load(simd), simd.load(&angles));
    if let Some((mount, frame)) = &world.bodies[body].mount {
        (positions, angles) =
            (frame.splat(simd).apply(positions), simd.splat(mount.angle) + angles);
    }
    Poses { positions, angles, play: 0.0 }
}
