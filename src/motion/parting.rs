//! Pairs that start in contact, and are allowed to move apart.

use super::encounter::{Band, Encounter};
use super::memory::Buffers;
use super::relative::Piece;
use crate::geometry::simd::{Simd, kernel};
use crate::geometry::{Frame, Point, larger, smaller};
use crate::{Interval, Result};

impl<S: Simd> Encounter<'_, S> {
    /// As [`Encounter::first_contact`], but a pair in contact at the movement's start may part. Such a
    /// pair is followed to the movement's end at once, in the first slice of time.
    pub fn contact_after_parting(
        &mut self,
        during: Interval,
        horizon: f64,
        buffers: &mut Buffers,
    ) -> Result<Option<f64>> {
        let (whole, band) = (self.plan.duration, self.band());
        let at_start = self.pair_at(whole.start).gap(
            self.simd,
            self.plan.resolution,
            &mut buffers.windings,
        )?;
        let Some((start, _)) = at_start else {
            return self.first_contact(band, during, horizon, buffers);
        };
        if during.start != whole.start {
            return Ok(None);
        }

        // A pair that is close but does not collide is held to the same floor as any other.
        let reach = self.plan.paths.world.tolerance.reach();
        if start.gap - reach > 32.0 * self.noise {
            let narrow =
                Band::inside(self.margin() + reach, self.margin() + (reach + start.gap) / 2.0);
            return self.first_contact(narrow, whole, horizon, buffers);
        }
        match self.time_of_parting(buffers)? {
            Some(start) => self.first_contact(band, Interval { start, ..whole }, horizon, buffers),
            None => Ok(Some(whole.start)),
        }
    }

    /// A time at which the pair is clear, and before which it is never deeper than at the start. That
    /// holds for as long as a copy of the second body, shifted just free, stays free.
    fn time_of_parting(&mut self, buffers: &mut Buffers) -> Result<Option<f64>> {
        let (whole, resolution) = (self.plan.duration, self.plan.resolution);
        let mut padded = self.pair_at(whole.start);
        padded.margins[0] += 1.5 * resolution - padded.tolerance.reach();
        let way_out = padded.penetration(self.simd, &mut buffers.hulls, &mut buffers.windings)?;
        self.shift = padded.a.frame.turn_back(way_out.direction * way_out.depth);
        let parted = self.follow_shifted(buffers);
        self.shift = Point::ZERO;
        parted
    }

    fn follow_shifted(&self, buffers: &mut Buffers) -> Result<Option<f64>> {
        let (whole, resolution, band) = (self.plan.duration, self.plan.resolution, self.band());
        let (mut time, mut travelled) = (whole.start, 0.0);
        while time < whole.end {
            let piece = Piece::new(
                &self.plan.paths,
                self.branches,
                Interval { start: time, ..whole },
                &mut buffers.links,
            )?;
            while time < piece.time.end {
                // Short steps at first, so that the pair is seen to be clear soon after it is.
                let instant = self.instant(&piece, time);
                let ahead = smaller(larger(resolution, travelled / 8.0) / instant.speed(), 1.0);
                let step = kernel!(self.simd, self.step(&instant, band, ahead))?;
                if step.distance <= band.contact {
                    return Ok(None);
                }
                travelled += step.safe * instant.speed();
                time = self.after(&piece, time, step.safe)?;
                let pair = self.pair([Frame::IDENTITY, piece.at(time).frame]);
                if pair.gap(self.simd, resolution, &mut buffers.windings)?.is_none() {
                    return Ok(Some(time));
                }
            }
        }
        Ok(None)
    }
}
