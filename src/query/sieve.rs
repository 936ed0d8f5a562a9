//! A few bodies in eight configurations at once, one to a lane, in single precision (after Thomason,
//! Kingston and Kavraki's VAMP). It is only a filter: what it cannot prove is left to the exact tests.

use crate::Result;
use crate::geometry::oriented_box::{Boxes, slack};
use crate::geometry::simd::{Lanes, Real, Simd, SingleRow, Singles, kernel, set_bits};
use crate::geometry::singles::{
    SingleBoxes, SinglePoints, narrow, rounded_up, single, splat_singles,
};
use crate::geometry::trig::{DIRECTION_ERROR, rough_direction};
use crate::geometry::{Point, Points};
use crate::memory::TryGrow;
use crate::scene::{FEW, World, family, lineage};
use crate::shape::{Convex, views};

/// Bounds a body's share of the error of a gap, for each link of the deepest chain, relative to the
/// lengths of its links and its shape.
///
/// A link turns an axis by at most 1.25 [`DIRECTION_ERROR`] too much, rounding included, and moves a point
/// by 1.5 of the lengths. A gap is measured along one body's axis, whose error acts on the lengths of both.
/// With the test's own rounding that makes 3.5, and the rest is to spare.
const LINK_ERROR: f64 = 8.0 * DIRECTION_ERROR;

/// Up to this angle, a direction is as good as [`DIRECTION_ERROR`] says, to a hundredth.
const LARGEST_ANGLE: f64 = 1e6;

/// How many of a cover's sides are tried first. The long ones part most pairs.
const LONG_SIDES: usize = 2;

/// A body's poses in its parent's frame.
pub(crate) struct Poses<L> {
    pub positions: Points<L>,
    pub angles: L,
}

/// What the sieve needs to know of a body.
#[derive(Clone, Copy)]
struct Member {
    body: usize,
    parent: Option<usize>,
    /// Its box, in its own frame.
    centre: [f32; 2],
    axis: [f32; 2],
    half: [f32; 2],
    margin: f32,
    /// How far its box reaches from its origin.
    length: f32,
    is_on: bool,
}

/// Where a body is, in each lane.
#[derive(Clone, Copy, Default)]
struct Place {
    /// Grown by its margin, its error and its play.
    bounds: SingleBoxes,
    origin: SinglePoints,
    axis: SinglePoints,
    centre: SinglePoints,
    /// The sum of the lengths of its links.
    chain: SingleRow,
    error: SingleRow,
}

/// Two bodies, and the lanes in which they are not proved apart.
#[derive(Clone, Copy, Default)]
pub(crate) struct Doubt {
    pub a: u8,
    pub b: u8,
    pub lanes: u8,
    /// Those of them in which the shapes surely overlap.
    pub overlaps: u8,
}

#[derive(Default)]
pub(crate) struct Sieve {
    revision: Option<u64>,
    /// Parents first.
    members: Vec<Member>,
    /// For each body, the later ones that it is tested against.
    partners: Vec<u64>,
    pair_count: usize,
    depth: usize,
    places: Vec<Place>,
    /// Room for every pair.
    doubts: Vec<Doubt>,
    /// At least the size of any coordinate in any lane.
    pub extent: f64,
}

impl Sieve {
    /// Follows any change to the bodies, and says whether they can be sifted.
    #[inline(always)]
    pub fn follow(&mut self, world: &World) -> Result<bool> {
        if self.revision != Some(world.revision) {
            self.describe(world)?;
        }
        Ok(self.pair_count > 0)
    }

    #[cold]
    fn describe(&mut self, world: &World) -> Result<()> {
        let bodies =
            &world.bodies[..if world.bodies.len() <= FEW { world.bodies.len() } else { 0 }];
        let (count, all) = (bodies.len(), 0..bodies.len() as u32);
        self.revision = None;
        self.members.clear();
        let roots = all.clone().filter(|&body| bodies[body as usize].parent().is_none());
        self.members.try_extend(roots.flat_map(|root| family(bodies, root)).map(|body| {
            let own = &bodies[body as usize];
            let bounds = own.shape.prepared().tree.root_box();
            let half = if bounds.is_empty() { Point::ZERO } else { bounds.half };
            Member {
                body: body as usize,
                parent: own.parent().map(|parent| parent as usize),
                centre: single(bounds.centre),
                axis: single(bounds.axis),
                half: single(half),
                margin: rounded_up(own.margin),
                length: rounded_up(bounds.centre.length() + half.length() + own.margin),
                is_on: own.filter().is_on,
            }
        }))?;
        self.partners.clear();
        self.partners.try_extend(bodies.iter().enumerate().map(|(a, own)| {
            let is_tested = |&b: &usize| own.filter().admits(&bodies[b].filter());
            (a + 1..count).filter(is_tested).map(|b| 1 << b).sum::<u64>()
        }))?;
        self.pair_count = self.partners.iter().map(|bits| bits.count_ones() as usize).sum();
        self.depth = all.map(|body| lineage(bodies, body).count()).max().unwrap_or(0);
        self.places.try_refill(count, Place::default())?;
        self.doubts.try_refill(count * count / 2, Doubt::default())?;
        self.revision = Some(world.revision);
        Ok(())
    }

    /// Places the bodies. `poses` gives a body's, and how far its box is to be grown besides. Returns
    /// false if singles cannot tell much at these coordinates or angles.
    #[inline(always)]
    pub fn place<S: Simd>(
        &mut self,
        simd: S,
        mut poses: impl FnMut(usize) -> (Poses<S::Lanes>, f32),
    ) -> bool {
        let (zero, mut largest_angle) = (simd.splat_single(0.0), simd.splat(0.0));
        let share = simd.splat_single((LINK_ERROR * self.depth as f64) as f32);
        let (mut reference, mut longest, mut sharpness) = (Point::ZERO, zero, 0);
        for (turn, member) in self.members.iter().enumerate() {
            let (Poses { positions, angles }, play) = poses(member.body);
            if turn == 0 {
                reference = Point::new(positions.x.row()[0], positions.y.row()[0]);
            }
            largest_angle = largest_angle.max(angles.abs());
            let mut axis = rough_direction(simd, angles);
            let (origin, chain);
            if let Some(parent) = member.parent {
                let (above, link) = (&self.places[parent], narrow(simd, positions));
                origin = above.axis.load(simd).rough_turn(link).plus(above.origin.load(simd));
                axis = above.axis.load(simd).rough_turn(axis);
                chain = simd.load_singles(&above.chain) + (link.x.abs() + link.y.abs());
            } else {
                origin = narrow(simd, positions.minus(Points::splat(simd, reference)));
                chain = origin.x.abs() + origin.y.abs();
            }
            let length = simd.splat_single(member.length);
            longest = longest.max(chain + length);
            let error =
                (chain + length) * share + simd.splat_single(slack(reference.magnitude()) as f32);
            let is_sharp = (error * error.like(64.0)).above(length) == 0;
            sharpness += i32::from(member.is_on) * if is_sharp { 1 } else { -1 };
            let room = error + simd.splat_single(member.margin + play);
            let centre = axis.rough_turn(splat_singles(simd, member.centre)).plus(origin);
            self.places[member.body] = Place {
                bounds: SingleBoxes::of(Boxes {
                    centre,
                    axis: axis.rough_turn(splat_singles(simd, member.axis)),
                    half: splat_singles(simd, member.half).plus(Points { x: room, y: room }),
                }),
                origin: SinglePoints::of(origin),
                axis: SinglePoints::of(axis),
                centre: SinglePoints::of(centre),
                chain: chain.singles(),
                error: error.singles(),
            };
        }
        self.extent = 1.001 * (reference.magnitude() + longest.greatest());
        sharpness >= 0 && largest_angle.greatest() <= LARGEST_ANGLE
    }

    /// Lists, in order, the pairs whose boxes are within `reach` in any lane. Returns their number.
    pub fn find_near<S: Simd>(&mut self, simd: S, reach: f64) -> usize {
        kernel!(simd, {
            let (reach, mut count) = (simd.splat_single(rounded_up(reach)), 0);
            let (places, doubts) = (&self.places[..], &mut self.doubts[..]);
            for (a, (place, &partners)) in places.iter().zip(&self.partners).enumerate() {
                let own = place.bounds.load(simd);
                for b in set_bits(partners) {
                    let lanes = own.within(places[b].bounds.load(simd), reach);
                    doubts[count] = Doubt { a: a as u8, b: b as u8, lanes, overlaps: 0 };
                    count += usize::from(lanes != 0);
                }
            }
            count
        })
    }

    /// At least the distance of two bodies' origins in the first lane.
    #[inline(always)]
    pub fn first_distance(&self, Doubt { a, b, .. }: Doubt) -> f64 {
        let (a, b) = (&self.places[usize::from(a)], &self.places[usize::from(b)]);
        let (x, y) = (a.origin.x[0] - b.origin.x[0], a.origin.y[0] - b.origin.y[0]);
        f64::from(x.abs() + y.abs() + a.error[0] + b.error[0])
    }

    #[inline(always)]
    pub fn doubts(&mut self) -> &mut [Doubt] {
        &mut self.doubts
    }

    /// Tries to part two bodies by more than `reach` and their margins, along the sides of their covers.
    /// `proves` is given the lanes that one side parts, and says which lanes that settles.
    #[inline(always)]
    pub fn test<S: Simd>(
        &self,
        simd: S,
        world: &World,
        doubt: Doubt,
        reach: f64,
        proves: impl Fn(u8) -> u8,
    ) -> Doubt {
        let (a, b, mut lanes) = (usize::from(doubt.a), usize::from(doubt.b), doubt.lanes);
        let (bodies, places) =
            ([&world.bodies[a], &world.bodies[b]], [&self.places[a], &self.places[b]]);
        let sketches = [&bodies[0].shape.prepared().sketch, &bodies[1].shape.prepared().sketch];
        let between = places[1].centre.load(simd).minus(places[0].centre.load(simd));
        let views = views([places[0].axis.load(simd), places[1].axis.load(simd)], between);
        let error = simd.load_singles(&places[0].error) + simd.load_singles(&places[1].error);
        let limit =
            error + simd.splat_single(rounded_up(reach + bodies[0].margin + bodies[1].margin));

        let (covers, mut widest) =
            ([&sketches[0].cover, &sketches[1].cover], error.like(f64::NEG_INFINITY));
        macro_rules! try_side {
            ($own:literal, $side:expr) => {
                let gaps = covers[$own].beyond_side(simd, $side, covers[1 - $own], views[$own]);
                (widest, lanes) = (widest.max(gaps), lanes & !proves(gaps.above(limit)));
            };
        }
        for side in 0..LONG_SIDES {
            try_side!(0, side);
            try_side!(1, side);
        }
        if lanes == 0 {
            return Doubt { lanes, ..doubt };
        }
        for side in LONG_SIDES..covers[0].count.max(covers[1].count) {
            try_side!(0, side);
            try_side!(1, side);
        }
        let deep = error.like(0.0) - error;
        let overlaps = lanes & deep.above(widest);
        if overlaps == 0 || (sketches[0].is_exact && sketches[1].is_exact) {
            return Doubt { lanes, overlaps, ..doubt };
        }
        let (Some(own), Some(other)) = (&sketches[0].core, &sketches[1].core) else {
            return Doubt { lanes, ..doubt };
        };
        let cores: [&Convex; 2] = [own, other];
        for side in 0..own.count.max(other.count) {
            widest = widest.max(cores[0].beyond_side(simd, side, cores[1], views[0]));
            widest = widest.max(cores[1].beyond_side(simd, side, cores[0], views[1]));
        }
        Doubt { lanes, overlaps: overlaps & deep.above(widest), ..doubt }
    }
}
