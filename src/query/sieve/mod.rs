//! A few bodies in eight configurations at once, one to a lane, in single precision (after Thomason,
//! Kingston and Kavraki's VAMP). It is only a filter: what it cannot prove is left to the exact tests.
//!
//! Each pair goes through level boxes, turned boxes and then the sides of the two covers.

mod places;

use crate::Result;
use crate::geometry::simd::portable::Portable;
use crate::geometry::simd::{LANES, Lanes, Real, Simd, set_bits};
use crate::geometry::singles::{SinglePoints, rounded_up};
use crate::memory::TryGrow;
use crate::scene::{Body, FEW, World};
use crate::shape::{Sketch, views};
pub(crate) use places::Poses;
use places::{Place, Places};

/// Pairs go through each test in runs, with a bit for each. A list of those that pass would make each
/// test wait for the one before.
const RUN: usize = 32;

/// Two bodies that are tested against each other, and what is known of them.
#[derive(Clone, Copy)]
pub(crate) struct Couple {
    pub a: u8,
    pub b: u8,
    /// The lanes in which they are not proved apart, and those of them in which the shapes surely overlap.
    pub near: u8,
    pub overlaps: u8,
    /// The sides of each cover, in the order to try them. One that parts the two moves up, which changes
    /// no result.
    sides: [[u8; LANES]; 2],
}

impl Couple {
    fn new(a: usize, b: usize) -> Couple {
        let sides = std::array::from_fn(|side| side as u8);
        Couple { a: a as u8, b: b as u8, near: 0, overlaps: 0, sides: [sides; 2] }
    }

    #[inline(always)]
    pub fn bodies(&self) -> [usize; 2] {
        [usize::from(self.a), usize::from(self.b)]
    }
}

/// What the lanes stand for.
pub(crate) trait Rule {
    /// For two bodies whose boxes are near in some lanes: the lanes to settle, and how far to part the two
    /// beyond the reach. Their origins are at most `apart` in the first lane.
    fn ask(&mut self, bodies: [usize; 2], near: u8, apart: f64) -> (u8, f32);

    /// The lanes that one side settles, if it parts the bodies in these.
    fn settled(parted: u8) -> u8;

    /// Is told what is left of two bodies, and says whether that is enough.
    fn is_enough(&mut self, couple: &Couple) -> bool;
}

/// A body's shape and margin again, close at hand.
struct Solid {
    sketch: Sketch,
    /// Each corner of the cover, in every lane.
    corners: [SinglePoints; LANES],
    margin: f32,
}

impl Solid {
    fn new(body: &Body) -> Solid {
        let sketch = body.shape.prepared().sketch;
        let corners =
            std::array::from_fn(|corner| SinglePoints::of(sketch.cover.corner(Portable, corner)));
        Solid { sketch, corners, margin: rounded_up(body.margin) }
    }
}

#[derive(Default)]
pub(crate) struct Sieve {
    revision: Option<u64>,
    places: Places,
    solids: Vec<Solid>,
    /// In order.
    couples: Vec<Couple>,
    /// For each run that was sifted, the couples that have lanes left.
    left: Vec<u64>,
}

impl Sieve {
    /// Follows any change to the bodies, and says whether they can be sifted.
    #[inline(always)]
    pub fn follow(&mut self, world: &World) -> Result<bool> {
        if self.revision != Some(world.revision) {
            self.describe(world)?;
        }
        Ok(!self.couples.is_empty())
    }

    #[cold]
    fn describe(&mut self, world: &World) -> Result<()> {
        let count = if world.bodies.len() <= FEW { world.bodies.len() } else { 0 };
        let bodies = &world.bodies[..count];
        self.revision = None;
        self.places.describe(bodies)?;
        self.solids.clear();
        self.solids.try_extend(bodies.iter().map(Solid::new))?;
        self.couples.clear();
        self.couples.try_hold(count * count / 2)?;
        self.left.try_hold((count * count / 2).div_ceil(RUN))?;
        let pairs = (0..count).flat_map(|a| (a + 1..count).map(move |b| [a, b]));
        let tested = pairs.filter(|&[a, b]| bodies[a].filter().admits(&bodies[b].filter()));
        self.couples.extend(tested.map(|[a, b]| Couple::new(a, b)));
        self.revision = Some(world.revision);
        Ok(())
    }

    /// See [`Places::place`].
    #[inline(always)]
    pub fn place<S: Simd>(
        &mut self,
        simd: S,
        poses: impl FnMut(usize) -> Poses<S::Lanes>,
    ) -> Option<f64> {
        self.places.place(simd, poses)
    }

    /// Tries to part each pair of the placed bodies by more than `reach` and their margins.
    #[inline(always)]
    pub fn sift<S: Simd, R: Rule>(&mut self, simd: S, reach: f64, rule: &mut R) {
        let (places, reach) = (&self.places.all[..], rounded_up(reach));
        let limit = simd.splat_single(reach);
        let of = |couple: &Couple| [&places[usize::from(couple.a)], &places[usize::from(couple.b)]];
        self.left.clear();
        for run in self.couples.chunks_mut(RUN) {
            let (mut level, mut near, mut left) = (0u64, 0u64, 0u64);
            for couple in run.iter().rev() {
                let [a, b] = of(couple);
                let (one, other) = (
                    a.low.load(simd).minus(b.high.load(simd)),
                    b.low.load(simd).minus(a.high.load(simd)),
                );
                level = 2 * level
                    + u64::from(one.x.max(one.y).max(other.x.max(other.y)).above(limit) != u8::MAX);
            }
            for index in set_bits(level) {
                let [a, b] = of(&run[index]);
                run[index].near = a.bounds(simd).within(b.bounds(simd), limit);
                near |= u64::from(run[index].near != 0) << index;
            }
            for index in set_bits(near) {
                let (couple, extra);
                couple = &mut run[index];
                let [a, b] = of(couple);
                let apart = (a.origin.x[0] - b.origin.x[0]).abs()
                    + (a.origin.y[0] - b.origin.y[0]).abs()
                    + (a.error[0] + b.error[0]);
                (couple.near, extra) = rule.ask(couple.bodies(), couple.near, f64::from(apart));
                if couple.near != 0
                    && !part::<S, R>(simd, &self.solids, couple, [a, b], reach + extra)
                {
                    left |= 1 << index;
                    if rule.is_enough(couple) {
                        return self.left.push(left);
                    }
                }
            }
            self.left.push(left);
        }
    }

    /// The pairs that have lanes left, in order.
    #[inline(always)]
    pub fn left(&self) -> impl Iterator<Item = &Couple> {
        let runs = self.couples.chunks(RUN).zip(&self.left);
        runs.flat_map(|(run, &left)| set_bits(left).map(move |index| &run[index]))
    }
}

/// Settles what lanes it can by the sides of the covers, and says whether that was all of them.
#[inline(always)]
fn part<S: Simd, R: Rule>(
    simd: S,
    solids: &[Solid],
    couple: &mut Couple,
    [a, b]: [&Place; 2],
    reach: f32,
) -> bool {
    let solids = [&solids[usize::from(couple.a)], &solids[usize::from(couple.b)]];
    let sketches = [&solids[0].sketch, &solids[1].sketch];
    let views = views(
        [a.axis.load(simd), b.axis.load(simd)],
        b.centre.load(simd).minus(a.centre.load(simd)),
    );
    let error = simd.load_singles(&a.error) + simd.load_singles(&b.error);
    let limit = error + simd.splat_single(reach + solids[0].margin + solids[1].margin);

    let (mut near, mut widest) = (couple.near, error.like(f64::NEG_INFINITY));
    let count = sketches[0].cover.count.max(sketches[1].cover.count).min(LANES);
    let mut turn = 0;
    while turn < count && near != 0 {
        macro_rules! try_side {
            ($own:literal, $other:literal) => {
                let (sides, other) = (&mut couple.sides[$own], solids[$other]);
                let line =
                    sketches[$own].cover.side(simd, sides[turn].into()).in_frame(views[$own]);
                let gaps = line.nearest(
                    other.sketch.cover.count,
                    #[inline(always)]
                    |corner| other.corners[corner].load(simd),
                );
                let settled = near & R::settled(gaps.above(limit));
                if turn > 0 && settled != 0 {
                    sides.swap(turn, turn - 1);
                }
                (widest, near) = (widest.max(gaps), near & !settled);
            };
        }
        try_side!(0, 1);
        try_side!(1, 0);
        turn += 1;
    }

    // Any lane that is left has been tried against every side.
    let deep = error.like(0.0) - error;
    let mut overlaps = near & deep.above(widest);
    if overlaps != 0 && !(sketches[0].is_exact && sketches[1].is_exact) {
        if let (Some(own), Some(other)) = (&sketches[0].core, &sketches[1].core) {
            for side in 0..own.count.max(other.count) {
                widest = widest.max(other.beyond(simd, own.side(simd, side).in_frame(views[0])));
                widest = widest.max(own.beyond(simd, other.side(simd, side).in_frame(views[1])));
            }
            overlaps &= deep.above(widest);
        } else {
            overlaps = 0;
        }
    }
    (couple.near, couple.overlaps) = (near, overlaps);
    near == 0
}
