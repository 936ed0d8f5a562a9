//! The motion of one body as another sees it, during a piece of time in which no speed changes.
//!
//! Time is measured in pieces: 0 at the piece's start and 1 at its end.

use super::paths::{Branch, Link, Paths};
use crate::geometry::{Frame, Point, larger};
use crate::scene::lineage;
use crate::{Interval, Result};

/// A frame and how fast it changes.
#[derive(Clone, Copy)]
pub(super) struct Moving {
    pub frame: Frame,
    pub velocity: Point,
    pub spin: f64,
}

impl Moving {
    const STILL: Moving = Moving { frame: Frame::IDENTITY, velocity: Point::ZERO, spin: 0.0 };

    #[inline(always)]
    fn of_link(link: &Link, at: f64) -> Moving {
        let frame = Frame::from(link.pose.plus(link.change, at));
        Moving { frame, velocity: link.change.position(), spin: link.change.angle }
    }

    /// The last frame of a chain, whose links run from it upwards.
    #[inline(always)]
    fn of_chain(links: &[Link], at: f64) -> Moving {
        let Some((own, ancestors)) = links.split_first() else { return Moving::STILL };
        let mut below = Moving::of_link(own, at);
        for link in ancestors {
            let above = Moving::of_link(link, at);
            below = Moving {
                frame: above.frame.then(below.frame),
                velocity: above.velocity_of(below.frame.origin) + above.frame.turn(below.velocity),
                spin: above.spin + below.spin,
            };
        }
        below
    }

    /// The velocity of a point that is fixed in the frame.
    #[inline(always)]
    pub fn velocity_of(&self, own: Point) -> Point {
        self.velocity + self.frame.turn(own).perp() * self.spin
    }

    /// `other` as seen from this frame.
    #[inline(always)]
    pub fn view(&self, other: &Moving) -> Moving {
        let frame = self.frame.view(other.frame);
        let velocity =
            self.frame.turn_back(other.velocity - self.velocity) - frame.origin.perp() * self.spin;
        Moving { frame, velocity, spin: other.spin - self.spin }
    }

    /// The frame in which this one moves, as seen from this one.
    #[inline(always)]
    pub fn inverse(&self) -> Moving {
        self.view(&Moving::STILL)
    }

    /// The linear map that moves every point along its present velocity for `time`.
    #[inline(always)]
    pub fn extrapolated(&self, time: f64) -> Frame {
        let Frame { origin, axis } = self.frame;
        Frame {
            origin: origin + self.velocity * time,
            axis: axis + axis.perp() * (self.spin * time),
        }
    }
}

/// The most acceleration of a vector that changes uniformly in a frame that turns at `spin`. The
/// acceleration is linear in time within that frame, so it is greatest at one end of the piece.
#[inline(always)]
pub(super) fn turning_acceleration(start: Point, change: Point, spin: f64) -> f64 {
    let first = change.perp() * 2.0 - start * spin;
    let last = first - change * spin;
    spin.abs() * larger(first.dot(first), last.dot(last)).sqrt()
}

/// The most acceleration that the links below the top one give to a chain's last origin, as seen by
/// an observer that turns at `observer`.
#[inline(always)]
fn chain_acceleration(links: &[Link], observer: f64) -> f64 {
    let (mut total, mut spin) = (0.0, -observer);
    for pair in links.windows(2).rev() {
        spin += pair[1].change.angle;
        total += turning_acceleration(pair[0].pose.position(), pair[0].change.position(), spin);
    }
    total
}

/// Two bodies during one piece. What their common ancestors do is left out, since it moves both.
pub(super) struct Piece<'a> {
    pub time: Interval,
    chains: [&'a [Link]; 2],
    /// For each body, the most acceleration that it sees in the other's origin.
    pub accelerations: [f64; 2],
}

/// Each body, with as much of its lineage as it does not share with the other.
#[inline(always)]
pub(super) fn branches(paths: &Paths, a: u32, b: u32) -> [Branch; 2] {
    let is_root = |body: u32| paths.world.bodies[body as usize].parent().is_none();
    if is_root(a) && is_root(b) {
        return [(a, 1), (b, 1)];
    }
    let line = |body| lineage(&paths.world.bodies, body);
    let (depth_a, depth_b) = (line(a).count(), line(b).count());
    let depth = depth_a.min(depth_b);
    let level = line(a).skip(depth_a - depth).zip(line(b).skip(depth_b - depth));
    let shared = depth - level.take_while(|(a, b)| a != b).count();
    [(a, depth_a - shared), (b, depth_b - shared)]
}

impl<'a> Piece<'a> {
    /// The piece that begins at `time.start`, and ends at `time.end` or the first change of speed.
    #[inline(always)]
    pub fn new(
        paths: &Paths,
        branches: [Branch; 2],
        time: Interval,
        cursors: &mut [u32],
        links: &'a mut Vec<Link>,
    ) -> Result<Self> {
        let time = paths.links(branches, time, cursors, links)?;
        Ok(Piece::of_links(time, links, branches[0].1))
    }

    /// The first `count` links are the first body's, from it upwards, and the rest the second's.
    #[inline(always)]
    pub fn of_links(time: Interval, links: &'a [Link], count: usize) -> Self {
        let chains: [&[Link]; 2] = links.split_at(count).into();

        // Both top links shift in one frame, so only their difference counts.
        let top = |chain: &[Link]| chain.last().copied().unwrap_or_default();
        let (top_a, top_b) = (top(chains[0]), top(chains[1]));
        let apart = top_b.pose.position() - top_a.pose.position();
        let parting = top_b.change.position() - top_a.change.position();
        let mut accelerations = [0.0; 2];
        for (acceleration, own) in accelerations.iter_mut().zip(chains) {
            let spin: f64 = own.iter().map(|link| link.change.angle).sum();
            let lower = chain_acceleration(chains[0], spin) + chain_acceleration(chains[1], spin);
            *acceleration = turning_acceleration(apart, parting, -spin) + lower;
        }
        Piece { time, chains, accelerations }
    }

    #[inline(always)]
    pub fn duration(&self) -> f64 {
        self.time.end - self.time.start
    }

    /// How much of the piece is over at `time`.
    #[inline(always)]
    pub fn share(&self, time: f64) -> f64 {
        if time == self.time.start { 0.0 } else { (time - self.time.start) / self.duration() }
    }

    /// The last double of time that a step of `safe` pieces from `time` surely reaches.
    #[inline(always)]
    pub fn after(&self, time: f64, safe: f64) -> f64 {
        let span = safe * self.duration();
        if safe >= 1.0 - self.share(time) || span >= self.time.end - time {
            return self.time.end;
        }
        let later = time + span;
        if later - time > span { later.next_down() } else { later }
    }

    /// The second body as the first sees it.
    #[inline(always)]
    pub fn at(&self, time: f64) -> Moving {
        let share = self.share(time);
        Moving::of_chain(self.chains[0], share).view(&Moving::of_chain(self.chains[1], share))
    }
}
