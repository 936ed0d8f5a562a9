//! Where each body is at any time.

use super::tracks::{Extent, Track};
use super::{Movement, Waypoint};
use crate::error::invalid;
use crate::geometry::{Frame, larger, smaller};
use crate::memory::TryGrow;
use crate::scene::{World, lineage};
use crate::{Interval, Pose, Result};

/// The times of a body that has no path.
pub(super) const NEVER: Interval = Interval { start: f64::INFINITY, end: f64::NEG_INFINITY };

#[inline(always)]
pub(super) fn spanning(a: Interval, b: Interval) -> Interval {
    Interval { start: smaller(a.start, b.start), end: larger(a.end, b.end) }
}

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

/// A path during some time, taken as straight from end to end.
#[derive(Clone, Copy, Default)]
pub(super) struct Chord {
    pub link: Link,
    /// How far the path's origin, and its angle, ever are from those of `link` at the same instant.
    pub stray: [f64; 2],
    /// How many waypoints it passes over.
    pub bends: usize,
}

impl Chord {
    /// At the start and at the end.
    #[inline(always)]
    pub fn angles(&self) -> [f64; 2] {
        [self.link.pose.angle, self.link.pose.angle + self.link.change.angle]
    }
}

/// A body, and how many of its lineage are wanted, at most.
pub(super) type Branch = (u32, usize);

/// Over a scene, the paths of `straight`, or else of `movement`, or else of `others`.
#[derive(Clone, Copy)]
pub(super) struct Paths<'a> {
    pub world: &'a World,
    pub straight: Straight<'a>,
    pub movement: &'a Movement,
    pub others: Option<&'a Movement>,
}

impl<'a> Paths<'a> {
    pub fn new(world: &'a World, movement: &'a Movement) -> Self {
        Paths { world, straight: Straight::default(), movement, others: None }
    }

    /// Refuses paths that the scene cannot follow, and returns how long they last, or [`NEVER`].
    /// Those of `others` are left out.
    pub fn checked_times(&self) -> Result<Interval> {
        let Straight { first, from, to } = self.straight;
        self.world.check_range(first, from.len())?;
        let mut all = if from.is_empty() { NEVER } else { Interval { start: 0.0, end: 1.0 } };
        for track in self.movement.tracks.all() {
            self.check(track)?;
            if self.straight_index(track.body).is_none() {
                all = spanning(all, times_of(&track.path));
            }
        }
        // A whole configuration may name fixed bodies, if it leaves them where they are.
        for (body, (from, to)) in (first..).zip(from.iter().zip(to)) {
            if self.world.bodies[body as usize].is_fixed && from != to {
                return Err(invalid!("body {body} is fixed, so it cannot move"));
            }
        }
        Ok(all)
    }

    /// [`Paths::checked_times`], with the instant 0 for a movement that has no path.
    pub fn checked_duration(&self) -> Result<Interval> {
        self.checked_times().map(|times| if times == NEVER { Interval::default() } else { times })
    }

    pub fn check(&self, track: &Track) -> Result<()> {
        if track.says_anything() && self.world.body(track.body)?.is_fixed && !track.path.is_empty()
        {
            return Err(invalid!("body {} is fixed, so it cannot have a path", track.body));
        }
        Ok(())
    }

    #[inline(always)]
    fn straight_index(&self, body: u32) -> Option<usize> {
        Some(body.wrapping_sub(self.straight.first) as usize)
            .filter(|&index| index < self.straight.from.len())
    }

    /// Calls `read` with the body's waypoints, of which there is at least one, and with their extent
    /// if that is known. A body with no path has one waypoint, infinitely long ago.
    #[inline(always)]
    pub fn with_path<T>(
        &self,
        body: u32,
        read: impl FnOnce(&[Waypoint], Option<&Extent>) -> T,
    ) -> T {
        let of = |movement: &'a Movement| {
            movement.tracks.find(body).filter(|track| !track.path.is_empty())
        };
        let pair;
        let (path, extent) = if let Some(index) = self.straight_index(body) {
            pair = [
                Waypoint::new(0.0, self.straight.from[index]),
                Waypoint::new(1.0, self.straight.to[index]),
            ];
            (&pair[..], None)
        } else if let Some(track) = of(self.movement).or_else(|| of(self.others?)) {
            (&track.path[..], Some(&track.extent))
        } else {
            pair = [Waypoint::new(f64::NEG_INFINITY, self.world.poses[body as usize]); 2];
            (&pair[..1], None)
        };
        read(path, extent)
    }

    /// The larger of what each movement says.
    #[inline(always)]
    pub fn deviation(&self, body: u32) -> [f64; 2] {
        let own = self.movement.deviation(body);
        let other = self.others.map_or(own, |others| others.deviation(body));
        [larger(own.0, other.0), larger(own.1, other.1)]
    }

    /// The body's pose in its parent's frame.
    pub fn pose(&self, body: u32, time: f64) -> Pose {
        let pose = self.with_path(body, |path, _| pose_at(path, passed(path, time, &mut 0), time));
        self.world.bodies[body as usize].mounted(pose)
    }

    /// The body's frame in the scene.
    pub fn frame(&self, body: u32, time: f64) -> Frame {
        let own = |body| Frame::from(self.pose(body, time));
        lineage(&self.world.bodies, body)
            .skip(1)
            .fold(own(body), |below, ancestor| own(ancestor).then(below))
    }

    #[inline(always)]
    pub fn link(&self, body: u32, [first, last]: [Pose; 2]) -> Link {
        let body = &self.world.bodies[body as usize];
        let pose = body.mounted(first);
        Link { pose, change: body.mounted(last).plus(pose, -1.0) }
    }

    /// The body's chord. `cursor` says where in its path to look first, and changes no answer.
    #[inline(always)]
    pub fn chord(&self, body: u32, during: Interval, cursor: &mut u32) -> Chord {
        let (ends, stray, bends) = self.with_path(
            body,
            #[inline(always)]
            |path, _| {
                let [before, by_end] =
                    [passed(path, during.start, cursor), passed(path, during.end, cursor)];
                let (first, last) =
                    (pose_at(path, before, during.start), pose_at(path, by_end, during.end));
                let inside = match &path[before..by_end] {
                    [inside @ .., end] if end.time == during.end => inside,
                    inside => inside,
                };
                ([first, last], stray_of(inside, [first, last], during), inside.len())
            },
        );
        Chord { link: self.link(body, ends), stray, bends }
    }

    /// Lists the links of each branch, from its body upwards, for the piece that begins at
    /// `time.start` and ends at `time.end` or the first change of speed. Returns that piece.
    #[inline(always)]
    pub fn links(
        &self,
        branches: [Branch; 2],
        mut time: Interval,
        cursors: &mut [u32],
        out: &mut Vec<Link>,
    ) -> Result<Interval> {
        loop {
            let mut first_change = time.end;
            out.clear();
            for (own, count) in branches {
                for body in lineage(&self.world.bodies, own).take(count) {
                    let ends = self.with_path(
                        body,
                        #[inline(always)]
                        |path, _| {
                            let passed = passed(path, time.start, &mut cursors[body as usize]);
                            if let Some(next) = path.get(passed) {
                                first_change = smaller(first_change, next.time);
                            }
                            [pose_at(path, passed, time.start), pose_at(path, passed, first_change)]
                        },
                    );
                    // Links that were listed for a longer piece must be listed again.
                    if out.is_empty() {
                        time.end = first_change;
                    }
                    out.try_push(self.link(body, ends))?;
                }
            }
            if first_change == time.end {
                return Ok(time);
            }
            time.end = first_change;
        }
    }
}

#[inline(always)]
pub(super) fn times_of(path: &[Waypoint]) -> Interval {
    match (path.first(), path.last()) {
        (Some(first), Some(last)) if first.time.is_finite() => {
            Interval { start: first.time, end: last.time }
        }
        _ => NEVER,
    }
}

/// How many waypoints are at `time` or before. The search widens from the last answer, `cursor`.
#[inline(always)]
fn passed(path: &[Waypoint], time: f64, cursor: &mut u32) -> usize {
    let is_passed = |waypoint: &Waypoint| waypoint.time <= time;
    match path {
        [only] => return usize::from(is_passed(only)),
        [first, last] => return usize::from(is_passed(first)) + usize::from(is_passed(last)),
        _ => {}
    }
    let mut low = (*cursor as usize).min(path.len());
    let (mut high, mut stride) = (low, 1);
    while low > 0 && !is_passed(&path[low - 1]) {
        (high, low, stride) = (low - 1, low.saturating_sub(stride), 2 * stride);
    }
    while path.get(high).is_some_and(is_passed) {
        (low, high, stride) = (high + 1, (high + stride).min(path.len()), 2 * stride);
    }
    let count = low + path[low..high].partition_point(is_passed);
    *cursor = count as u32;
    count
}

/// The pose at a time on the leg that follows the first `passed` waypoints.
#[inline(always)]
fn pose_at(path: &[Waypoint], passed: usize, time: f64) -> Pose {
    let (from, to) = (&path[passed.max(1) - 1], &path[passed.min(path.len() - 1)]);
    if time <= from.time {
        from.pose
    } else if time >= to.time {
        to.pose
    } else {
        from.pose.plus(to.pose.plus(from.pose, -1.0), (time - from.time) / (to.time - from.time))
    }
}

/// Path and chord are both straight between waypoints, so they are furthest apart at one.
#[inline(always)]
fn stray_of(inside: &[Waypoint], [first, last]: [Pose; 2], during: Interval) -> [f64; 2] {
    if inside.is_empty() {
        return [0.0; 2];
    }
    let (change, duration) = (last.plus(first, -1.0), during.end - during.start);
    let (mut square, mut angle) = (0.0, 0.0);
    for waypoint in inside {
        let on_chord = first.plus(change, (waypoint.time - during.start) / duration);
        let off = waypoint.pose.plus(on_chord, -1.0);
        square = larger(square, off.x * off.x + off.y * off.y);
        angle = larger(angle, off.angle.abs());
    }
    [square.sqrt(), angle]
}
