//! Where each body is at any time.

use super::{Movement, Waypoint};
use crate::error::invalid;
use crate::geometry::{Frame, larger, smaller};
use crate::memory::TryGrow;
use crate::scene::{World, lineage};
use crate::{Interval, Pose, Result};

/// Bodies from `first` on that go straight from one configuration at time 0 to another at time 1.
#[derive(Clone, Copy, Default)]
pub(super) struct Straight<'a> {
    pub first: u32,
    pub from: &'a [Pose],
    pub to: &'a [Pose],
}

/// A body's pose in its parent's frame, and its uniform change over a piece of time.
#[derive(Clone, Copy, Default)]
pub(super) struct Link {
    pub pose: Pose,
    pub change: Pose,
}

/// A body, and how many of its lineage are wanted, at most.
pub(super) type Branch = (u32, usize);

/// The paths of a movement, or in their place those of `straight`, over a scene.
#[derive(Clone, Copy)]
pub(super) struct Paths<'a> {
    pub world: &'a World,
    pub movement: &'a Movement,
    pub straight: Straight<'a>,
}

impl Paths<'_> {
    /// Refuses paths that the scene cannot follow, and returns how long they last.
    pub fn checked_duration(&self) -> Result<Interval> {
        let Straight { first, from, .. } = self.straight;
        self.world.check_range(first, from.len())?;
        for track in self
            .movement
            .tracks
            .iter()
            .filter(|track| !track.path.is_empty() || track.deviation != [0.0; 2])
        {
            if self.world.body(track.body)?.is_fixed && !track.path.is_empty() {
                return Err(invalid!("body {} is fixed, so it cannot have a path", track.body));
            }
        }
        // A whole configuration may name fixed bodies, if it leaves them where they are.
        for (body, (from, to)) in (first..).zip(from.iter().zip(self.straight.to)) {
            if self.world.bodies[body as usize].is_fixed && from != to {
                return Err(invalid!("body {body} is fixed, so it cannot move"));
            }
        }
        let mut all = (!from.is_empty()).then_some(Interval { start: 0.0, end: 1.0 });
        for track in
            self.movement.tracks.iter().filter(|track| self.straight_index(track.body).is_none())
        {
            if let (Some(first), Some(last)) = (track.path.first(), track.path.last()) {
                let Interval { start, end } =
                    all.unwrap_or(Interval { start: first.time, end: last.time });
                all = Some(Interval {
                    start: smaller(start, first.time),
                    end: larger(end, last.time),
                });
            }
        }
        Ok(all.unwrap_or_default())
    }

    #[inline(always)]
    fn straight_index(&self, body: u32) -> Option<usize> {
        Some(body.wrapping_sub(self.straight.first) as usize)
            .filter(|&index| index < self.straight.from.len())
    }

    /// Calls `read` with the body's waypoints, of which there is at least one.
    #[inline(always)]
    pub fn with_path<T>(&self, body: u32, read: impl FnOnce(&[Waypoint]) -> T) -> T {
        let pair;
        let path = if let Some(index) = self.straight_index(body) {
            pair = [
                Waypoint::new(0.0, self.straight.from[index]),
                Waypoint::new(1.0, self.straight.to[index]),
            ];
            &pair[..]
        } else if let Some(track) = self.movement.find(body).filter(|track| !track.path.is_empty())
        {
            &track.path
        } else {
            pair = [Waypoint::new(f64::NEG_INFINITY, self.world.poses[body as usize]); 2];
            &pair[..1]
        };
        read(path)
    }

    /// The body's straight leg that holds `time` and the instant after it.
    #[inline(always)]
    pub fn leg(&self, body: u32, time: f64) -> Leg {
        let (from, to, start, end) = self.with_path(body, |path| {
            let passed = match path {
                [first, last] => usize::from(first.time <= time) + usize::from(last.time <= time),
                _ => path.partition_point(|waypoint| waypoint.time <= time),
            };
            let (before, after) = (path[passed.max(1) - 1], path[passed.min(path.len() - 1)]);
            let end = if passed == path.len() { f64::INFINITY } else { after.time };
            (before.pose, after.pose, if passed == 0 { time } else { before.time }, end)
        });
        let body = &self.world.bodies[body as usize];
        Leg { from: body.mounted(from), to: body.mounted(to), start, end }
    }

    /// Lists the links of each branch, from its body upwards, for the piece that begins at
    /// `time.start` and ends at `time.end` or the first change of speed. Returns that piece.
    #[inline(always)]
    pub fn links(
        &self,
        branches: &[Branch],
        mut time: Interval,
        out: &mut Vec<Link>,
    ) -> Result<Interval> {
        loop {
            let mut first_change = time.end;
            out.clear();
            for &(mut body, count) in branches {
                for _ in 0..count {
                    let leg = self.leg(body, time.start);
                    first_change = smaller(first_change, leg.end);
                    out.try_push(leg.during(time))?;
                    let Some(parent) = self.world.bodies[body as usize].parent() else { break };
                    body = parent;
                }
            }
            if first_change == time.end {
                return Ok(time);
            }
            time.end = first_change;
        }
    }

    /// The body's frame in the scene.
    pub fn frame(&self, body: u32, time: f64) -> Frame {
        let own = |body| Frame::from(self.leg(body, time).pose_at(time));
        lineage(&self.world.bodies, body)
            .skip(1)
            .fold(own(body), |below, ancestor| own(ancestor).then(below))
    }
}

/// A uniform change of pose, in the parent's frame.
#[derive(Clone, Copy)]
pub(super) struct Leg {
    from: Pose,
    to: Pose,
    start: f64,
    pub end: f64,
}

impl Leg {
    #[inline(always)]
    pub fn pose_at(&self, time: f64) -> Pose {
        if time == self.start || self.end == f64::INFINITY {
            self.from
        } else if time == self.end {
            self.to
        } else {
            self.from
                .plus(self.to.plus(self.from, -1.0), (time - self.start) / (self.end - self.start))
        }
    }

    /// The part of the leg during `piece`.
    #[inline(always)]
    pub fn during(&self, piece: Interval) -> Link {
        let pose = self.pose_at(piece.start);
        Link { pose, change: self.pose_at(piece.end).plus(pose, -1.0) }
    }
}
