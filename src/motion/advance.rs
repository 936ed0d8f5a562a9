//! Advancing a pair of bodies to its first contact.

use super::encounter::{Band, Encounter};
use super::leap::Leaps;
use super::memory::Buffers;
use crate::geometry::simd::{Simd, kernel};
use crate::geometry::{larger, smaller};
use crate::{Interval, Result};

impl<S: Simd> Encounter<'_, S> {
    /// The first time in `during`, up to `horizon`, at which the distance is within the band.
    /// Containment is looked for at the movement's start only, since it cannot arise without a contact.
    pub fn first_contact(
        &self,
        band: Band,
        during: Interval,
        horizon: f64,
        buffers: &mut Buffers,
    ) -> Result<Option<f64>> {
        kernel!(self.simd, {
            let (mut time, start) = (during.start, self.plan.duration.start);
            let mut leaps = Leaps::new(time == start);
            loop {
                let rest = Interval { start: time, ..during };
                time = self.leap(band.contact, rest, horizon, &mut leaps, buffers)?;
                if time > horizon || (time == during.end && time > rest.start) {
                    return Ok(None);
                }
                let rest = Interval { start: time, ..during };
                let piece = self.piece(rest, &mut buffers.cursors, &mut buffers.links)?;
                let mut ahead = 1.0;
                loop {
                    let instant = self.instant(&piece, time);
                    ahead = smaller(ahead, larger(1.0 - piece.share(time), f64::EPSILON));
                    let step = self.step(&instant, band, ahead)?;
                    let may_overlap = time == start && !step.is_outside;
                    if step.distance <= band.contact
                        || (may_overlap && self.overlaps(&instant, &mut buffers.windings)?)
                    {
                        return Ok(Some(time));
                    }
                    // A band narrower than the usual one may be finer than the times can resolve.
                    if step.distance <= self.band().contact
                        && piece.after(time, step.safe) < piece.time.end.min(time.next_up())
                    {
                        return Ok(Some(time));
                    }
                    (time, ahead) = (self.after(&piece, time, step.safe)?, 4.0 * step.safe);
                    if time > horizon || time == during.end {
                        return Ok(None);
                    }
                    if time == piece.time.end {
                        break;
                    }
                }
            }
        })
    }
}
