//! Do two parts conflict during a step?
//!
//! Their spines are compared at eight instants at once. A squared distance can sag between two
//! instants by no more than the parts' speed and acceleration allow, so most steps are settled there.
//! A stretch that is still in doubt is looked at in eight instants again, twice at most, and what is
//! then left in doubt is left to the proof.

use super::field::{Field, Near};
use super::floats::{Floats, Vectors};
use super::linkage::{Leg, Stances};
use super::part::{Part, Sweep};
use crate::Result;
use crate::geometry::Frame;
use crate::geometry::simd::{LANES, dispatch, kernel, set_bits};
use crate::shape::{Placed, Windings};

const STRETCHES: usize = LANES - 1;
const CLOSER_LOOKS: u32 = 2;

/// Two parts, each on a leg of its robot.
#[derive(Clone, Copy)]
pub(super) struct Meeting<'a> {
    pub field: &'a Field<'a>,
    pub parts: [&'a Part; 2],
    pub legs: [Leg; 2],
    pub near: &'a Near,
}

/// What eight instants tell.
pub(super) enum Verdict {
    Apart,
    Conflict,
    /// The squared distances of the spines, and how far one can sag between two instants.
    Doubt(Floats, f32),
}

/// The squared distance from each point to the segment from the origin along x.
#[inline(always)]
fn from_spine(x: Floats, y: Floats, length: f32) -> Floats {
    let past = x - x.max(Floats::splat(0.0)).min(Floats::splat(length));
    past * past + y * y
}

/// The squared distances of two spines.
#[inline(always)]
pub(super) fn spine_squares([own, other]: [&Stances; 2], [a, b]: [f32; 2]) -> Floats {
    let (start, turn) =
        (own.axis.turn_back(other.origin.minus(own.origin)), own.axis.turn_back(other.axis));
    let end = start.plus(turn.times(Floats::splat(b)));
    // The first spine as the second sees it, with its heights negated.
    let back = turn.turn_back(start);
    let back_height = back.y + turn.y * a;
    from_spine(start.x, start.y, a)
        .min(from_spine(end.x, end.y, a))
        .min(from_spine(back.x * -1.0, back.y, b).min(from_spine(
            turn.x * a - back.x,
            back_height,
            b,
        )))
        .unless_negative((start.y * end.y).max(back.y * back_height))
}

#[inline(always)]
pub(super) fn glance([a, b]: [&Part; 2], sweeps: [&Sweep; 2], near: &Near) -> Verdict {
    let other = sweeps[1].spine;
    let other = Stances { origin: other.origin.plus(Vectors::splat(near.shift)), ..other };
    let squares = spine_squares([&sweeps[0].spine, &other], [a.length, b.length]);
    let outer = near.reach + a.outer + b.outer;
    let sag = sag(sweeps, outer);
    if (squares - (outer * outer + sag)).signs() == 0 {
        return Verdict::Apart;
    }
    let inner = near.reach + a.inner + b.inner;
    if inner >= 0.0 && (squares - (inner * inner + f32::MIN_POSITIVE)).signs() != 0 {
        return Verdict::Conflict;
    }
    Verdict::Doubt(squares, sag)
}

/// The second derivative of a squared distance d² is at most 2(v² + da).
#[inline(always)]
fn sag([a, b]: [&Sweep; 2], distance: f32) -> f32 {
    let span = 1.0 / STRETCHES as f32;
    let travel = (a.speed + b.speed) * span;
    (travel * travel + (distance + travel) * (a.acceleration + b.acceleration) * (span * span))
        / 4.0
}

/// The least of a value with these ends, which sags by at most `sag` in the middle.
fn lowest(first: f32, last: f32, sag: f32) -> f32 {
    let slope = last - first;
    if slope.abs() >= 4.0 * sag {
        return first.min(last);
    }
    (first + last) / 2.0 - sag - slope * slope / (16.0 * sag)
}

impl Meeting<'_> {
    /// Settles a doubt, and counts the work.
    pub fn conflicts(
        &self,
        (squares, sag): (Floats, f32),
        looks: u32,
        (windings, work): (&mut Windings, &mut u64),
    ) -> Result<bool> {
        let ([a, b], reach) = (self.parts, self.near.reach);
        let outer = reach + a.outer + b.outer;
        let is_open = |stretch: &usize| {
            lowest(squares.0[*stretch], squares.0[stretch + 1], sag) <= outer * outer
        };
        let mut stretches = (0..STRETCHES).filter(is_open).fold(0u8, |mask, at| mask | 1 << at);
        if a.outer + b.outer > 0.0 {
            let (reach, mut close) = (f64::from(reach), 0);
            let wide = (reach * reach + f64::from(sag)).sqrt();
            let instants = (stretches | stretches << 1) & (squares - (outer * outer + sag)).signs();
            // The last instant tells most: the first is often known to be clear.
            for instant in set_bits(instants.reverse_bits()).map(|bit| STRETCHES - bit) {
                *work += 1;
                match self.shapes_within(instant, [wide, reach], windings)? {
                    0 => {}
                    1 => close |= 1 << instant,
                    _ => return Ok(true),
                }
            }
            stretches &= close | close >> 1;
        }
        for stretch in set_bits(stretches).filter(|_| looks < CLOSER_LOOKS) {
            *work += 1;
            let [from, to] = [stretch, stretch + 1].map(|at| at as f64 / STRETCHES as f64);
            let legs = self.legs.map(|leg| Leg { from: leg.at(from), to: leg.at(to) });
            let closer = Meeting { legs, ..*self };
            let conflicts = match closer.glance() {
                Verdict::Apart => false,
                Verdict::Conflict => true,
                Verdict::Doubt(squares, sag) => {
                    closer.conflicts((squares, sag), looks + 1, (windings, work))?
                }
            };
            if conflicts {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn glance(&self) -> Verdict {
        dispatch!(self.field.backend, |simd| kernel!(simd, {
            let own = self.field.sweep(self.parts[0], self.legs[0]);
            glance(self.parts, [&own, &self.field.sweep(self.parts[1], self.legs[1])], self.near)
        }))
    }

    /// How many of the falling `reaches` the true shapes are within, at one of the instants.
    fn shapes_within(
        &self,
        instant: usize,
        reaches: [f64; 2],
        windings: &mut Windings,
    ) -> Result<usize> {
        let share = instant as f64 / STRETCHES as f64;
        let [a, b] = [0, 1].map(|side| {
            let part = self.parts[side];
            let link = part.agent.map_or(Frame::IDENTITY, |agent| {
                self.field.agents[agent as usize]
                    .linkage
                    .frame(part.link, self.legs[side].at(share))
            });
            Placed { shape: part.shape.prepared(), frame: link.then(part.frame) }
        });
        for (count, reach) in reaches.into_iter().enumerate() {
            if !dispatch!(self.field.backend, |simd| a.is_within(simd, &b, reach, windings))? {
                return Ok(count);
            }
        }
        Ok(reaches.len())
    }
}

impl Field<'_> {
    #[inline(always)]
    pub(super) fn sweep(&self, part: &Part, leg: Leg) -> Sweep {
        let Some(agent) = part.agent else { return part.standing() };
        let linkage = &self.agents[agent as usize].linkage;
        part.sweep(linkage, leg, &linkage.stances(leg))
    }
}
