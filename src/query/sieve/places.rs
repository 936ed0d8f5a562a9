//! Where a few bodies are, in single precision, in each of eight configurations.

use crate::Result;
use crate::geometry::oriented_box::{Boxes, slack};
use crate::geometry::simd::{Lanes, Real, Simd, SingleRow};
use crate::geometry::singles::{SinglePoints, narrow, rounded_up, single, splat_singles};
use crate::geometry::trig::{DIRECTION_ERROR, rough_direction, rough_half_angle};
use crate::geometry::{Point, Points};
use crate::memory::TryGrow;
use crate::scene::{Body, family, lineage};

/// Bounds a body's share of the error of a gap, for each link of the deepest chain, relative to the
/// lengths of its links and its shape.
///
/// A link turns an axis by at most 1.25 [`DIRECTION_ERROR`] too much, rounding included, and moves a point
/// by 1.5 of the lengths. A gap is measured along one body's axis, whose error acts on the lengths of both.
/// With the test's own rounding that makes 3.5, and the rest is to spare.
const LINK_ERROR: f64 = 8.0 * DIRECTION_ERROR;

/// Up to this angle, a direction is as good as [`DIRECTION_ERROR`] says, to a hundredth.
const LARGEST_ANGLE: f64 = 1e6;

/// A body whose error is more than this share of its size will seldom be proved apart from another.
const BLUR: f32 = 1.0 / 64.0;

/// A body's poses in its parent's frame.
pub(crate) struct Poses<L> {
    pub positions: Points<L>,
    pub angles: L,
    /// How far its box is to be grown besides.
    pub play: f32,
}

/// What does not change with a body's pose.
#[derive(Clone, Copy)]
struct Member {
    body: usize,
    parent: Option<usize>,
    /// Its box, in its own frame.
    centre: [f32; 2],
    axis: [f32; 2],
    half: [f32; 2],
    margin: f32,
    /// How far its box and its margin reach from its origin.
    length: f32,
    is_on: bool,
}

#[derive(Clone, Copy, Default)]
#[repr(align(512))]
pub(super) struct Place {
    /// A level box round `bounds`.
    pub low: SinglePoints,
    pub high: SinglePoints,
    pub centre: SinglePoints,
    box_axis: SinglePoints,
    half: SinglePoints,
    pub origin: SinglePoints,
    pub axis: SinglePoints,
    /// The sum of the lengths of its links.
    chain: SingleRow,
    pub error: SingleRow,
}

impl Place {
    /// The body's box, grown by its margin, its error and its play.
    #[inline(always)]
    pub fn bounds<S: Simd>(&self, simd: S) -> Boxes<S::Singles> {
        Boxes {
            centre: self.centre.load(simd),
            axis: self.box_axis.load(simd),
            half: self.half.load(simd),
        }
    }
}

#[derive(Default)]
pub(super) struct Places {
    /// Parents first.
    members: Vec<Member>,
    depth: usize,
    pub all: Vec<Place>,
}

impl Places {
    pub fn describe(&mut self, bodies: &[Body]) -> Result<()> {
        let all = 0..bodies.len() as u32;
        let roots = all.clone().filter(|&body| bodies[body as usize].parent().is_none());
        self.members.clear();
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
        self.depth = all.map(|body| lineage(bodies, body).count()).max().unwrap_or(0);
        self.all.try_refill(bodies.len(), Place::default())
    }

    /// Places the bodies, whose `poses` are asked for parents first. Returns a bound on the size of any
    /// coordinate, or `None` if singles cannot tell much at these coordinates or angles.
    ///
    /// Each loop is short, so that the processor works on several bodies at once.
    #[inline(always)]
    pub fn place<S: Simd>(
        &mut self,
        simd: S,
        mut poses: impl FnMut(usize) -> Poses<S::Lanes>,
    ) -> Option<f64> {
        let (members, places) = (&self.members[..], &mut self.all[..]);
        let (mut reference, mut largest_angle) = (Point::ZERO, simd.splat(0.0));
        for (turn, member) in members.iter().enumerate() {
            let (Poses { positions, angles, play }, place) =
                (poses(member.body), &mut places[member.body]);
            if turn == 0 {
                reference = Point::new(positions.x.row()[0], positions.y.row()[0]);
            }
            let from = if member.parent.is_some() { Point::ZERO } else { reference };
            largest_angle = largest_angle.max(angles.abs());
            place.origin =
                SinglePoints::of(narrow(simd, positions.minus(Points::splat(simd, from))));
            place.axis.x = rough_half_angle(simd, angles).stored();
            place.half.x = simd.splat_single(member.margin + play).stored();
        }
        for place in places.iter_mut() {
            place.axis = SinglePoints::of(rough_direction(simd.load_singles(&place.axis.x)));
        }

        let share = simd.splat_single((LINK_ERROR * self.depth as f64) as f32);
        let least_error = simd.splat_single(slack(reference.magnitude()) as f32);
        let (mut longest, mut sharpness) = (simd.splat_single(0.0), 0);
        for member in members {
            let own = &places[member.body];
            let (mut origin, mut axis) = (own.origin.load(simd), own.axis.load(simd));
            let mut chain = origin.x.abs() + origin.y.abs();
            if let Some(parent) = member.parent {
                let (above, turn) = (&places[parent], places[parent].axis.load(simd));
                (origin, axis) =
                    (turn.rough_turn(origin).plus(above.origin.load(simd)), turn.rough_turn(axis));
                chain = chain + simd.load_singles(&above.chain);
                let own = &mut places[member.body];
                (own.origin, own.axis) = (SinglePoints::of(origin), SinglePoints::of(axis));
            }
            let (own, length) =
                (&mut places[member.body], chain + simd.splat_single(member.length));
            let error = length.rough_mul_add(share, least_error);
            let is_sharp = error.above(simd.splat_single(BLUR * member.length)) == 0;
            sharpness += i32::from(member.is_on) * if is_sharp { 1 } else { -1 };
            longest = longest.max(length);

            let room = error + simd.load_singles(&own.half.x);
            let centre = axis.rough_turn(splat_singles(simd, member.centre)).plus(origin);
            let box_axis = axis.rough_turn(splat_singles(simd, member.axis));
            let (half, turn) = (splat_singles(simd, member.half), box_axis.abs());
            let level = Points {
                x: turn.x.rough_mul_add(half.x, turn.y.rough_mul_add(half.y, room)),
                y: turn.y.rough_mul_add(half.x, turn.x.rough_mul_add(half.y, room)),
            };
            (own.low, own.high) =
                (SinglePoints::of(centre.minus(level)), SinglePoints::of(centre.plus(level)));
            (own.centre, own.box_axis) = (SinglePoints::of(centre), SinglePoints::of(box_axis));
            own.half = SinglePoints::of(half.plus(Points { x: room, y: room }));
            (own.chain, own.error) = (chain.stored(), error.stored());
        }
        let is_sharp = sharpness >= 0 && largest_angle.greatest() <= LARGEST_ANGLE;
        is_sharp.then_some(1.001 * (reference.magnitude() + longest.greatest()))
    }
}
