//! Pairs that start in contact, and are allowed to move apart. docs/parting.md gives the argument.

mod copy;
mod depth;
mod touch;

use super::encounter::{Band, Encounter};
use super::memory::Buffers;
use crate::geometry::larger;
use crate::geometry::simd::Simd;
use crate::{Interval, Point, Result};
use copy::FreeCopy;

impl<S: Simd> Encounter<'_, S> {
    /// As [`Encounter::first_contact`], but a pair in contact at the movement's start may part. Such a
    /// pair is followed to the movement's end at once, in the first slice of time.
    pub fn contact_after_parting(
        &self,
        during: Interval,
        horizon: f64,
        buffers: &mut Buffers,
    ) -> Result<Option<f64>> {
        let (whole, resolution) = (self.plan.duration, self.plan.resolution);
        self.meter.spend(self.cost_at_rest())?;
        let at_start =
            self.pair_at(whole.start).gap(self.simd, resolution, &mut buffers.windings)?;
        let Some((at_start, _)) = at_start else {
            return self.first_contact(self.band(), during, horizon, buffers);
        };
        if during.start != whole.start {
            return Ok(None);
        }

        let distance = at_start.gap + self.margin();
        let parted = if self.room(distance) > self.least_room() {
            Some((whole.start, distance))
        } else if self.branches.iter().any(|&branch| self.plan.deviation(branch) > 0.0) {
            // Within their deviations, the bodies may start apart and then collide.
            None
        } else {
            self.time_of_parting(buffers)?
        };
        let Some((start, distance)) = parted else { return Ok(Some(whole.start)) };
        let room = self.room(distance);
        let band = if room > self.plan.leeway() {
            self.band()
        } else {
            Band { floor: distance - 0.75 * room, contact: distance - 0.5 * room }
        };
        self.first_contact(band, Interval { start, ..whole }, horizon, buffers)
    }

    /// How much the distance of the shapes can fall before the bodies collide.
    fn room(&self, distance: f64) -> f64 {
        distance - self.margin() - self.plan.paths.world.tolerance.reach()
    }

    /// A quarter of this is still twice the rounding.
    fn least_room(&self) -> f64 {
        8.0 * self.noise
    }

    /// A time at which the pair is apart, and the distance of its shapes then. Before it the pair is
    /// never deeper than at the start, and never further apart than the resolution.
    fn time_of_parting(&self, buffers: &mut Buffers) -> Result<Option<(f64, f64)>> {
        let Some(copy) = FreeCopy::at_start(self, &mut buffers.depth)? else { return Ok(None) };
        if let Some(parted) = self.follow(copy, buffers)? {
            return Ok(Some(parted));
        }
        let mirrored = copy.mirrored(self, &mut buffers.depth.windings)?;
        mirrored.map_or(Ok(None), |copy| self.follow(copy, buffers))
    }

    fn follow(&self, mut copy: FreeCopy, buffers: &mut Buffers) -> Result<Option<(f64, f64)>> {
        let (whole, enough) =
            (self.plan.duration, larger(self.least_room(), self.plan.leeway() / 16.0));
        let Buffers { links, cursors, depth, .. } = buffers;
        let mut time = whole.start;
        while time < whole.end {
            let piece = self.piece(Interval { start: time, ..whole }, cursors, links)?;
            let (mut proved, mut ahead) = (time, 1.0_f64);
            loop {
                let frame = piece.at(time).frame;
                let touch = self.touch(frame, &mut depth.windings)?;
                let room = self.room(touch.distance);
                if room > if time == whole.end { self.least_room() } else { enough } {
                    let has_not_crossed = copy.can_go_to(self, frame, Point::ZERO)?;
                    return Ok(has_not_crossed.then_some((time, touch.distance)));
                }
                if time == piece.time.end {
                    break;
                }
                if time == proved {
                    ahead = ahead.min(larger(1.0 - piece.share(time), f64::EPSILON));
                    let instant = self.instant(&piece, time);
                    let Some(safe) = copy.step(self, &instant, ahead, depth)? else {
                        return Ok(None);
                    };
                    (proved, ahead) = (piece.after(time, safe), 4.0 * safe);
                    if proved <= time {
                        return Ok(None);
                    }
                }
                time = self.still_close(&piece, &touch, Interval { start: time, end: proved })?;
            }
        }
        Ok(None)
    }
}
