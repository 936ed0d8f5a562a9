//! Steps that span waypoints.
//!
//! Over a window of time each link is taken to follow its chord, and the floor is raised by what the
//! paths stray from the chords. Where that leaves no room the window shrinks, until it holds no waypoint
//! and the pair is followed exactly. So a leap only ever proves a pair apart, and finds no contact.

use super::encounter::{Band, Encounter};
use super::memory::Buffers;
use super::meter::WAYPOINTS_PER_STEP;
use super::plan::Play;
use super::relative::Piece;
use crate::geometry::simd::{Simd, kernel};
use crate::geometry::{larger, smaller};
use crate::memory::TryGrow;
use crate::scene::lineage;
use crate::{Interval, Result};

/// The most pieces that are followed exactly before a leap is tried again.
const MOST_PATIENCE: u32 = 32;

/// How a pair's leaps have fared.
pub(super) struct Leaps {
    /// The length of the next window.
    span: f64,
    /// How many pieces to follow exactly before the next try, and after it if it fails.
    wait: u32,
    patience: u32,
}

impl Leaps {
    /// With `waits`, the first piece is followed exactly.
    pub fn new(waits: bool) -> Leaps {
        Leaps { span: f64::INFINITY, wait: u32::from(waits), patience: 0 }
    }
}

impl<S: Simd> Encounter<'_, S> {
    /// A time in `during` up to which the outlines stay more than `floor` apart, or else its start. It
    /// goes little past `horizon`.
    #[inline(always)]
    pub fn leap(
        &self,
        floor: f64,
        during: Interval,
        horizon: f64,
        leaps: &mut Leaps,
        buffers: &mut Buffers,
    ) -> Result<f64> {
        if !self.has_bends || leaps.wait > 0 {
            leaps.wait = leaps.wait.saturating_sub(1);
            return Ok(during.start);
        }
        self.leap_on(floor, during, horizon, leaps, buffers)
    }

    fn leap_on(
        &self,
        floor: f64,
        during: Interval,
        horizon: f64,
        leaps: &mut Leaps,
        buffers: &mut Buffers,
    ) -> Result<f64> {
        let (mut time, mut has_failed) = (during.start, false);
        kernel!(self.simd, {
            while time < during.end && time <= horizon {
                let window = Interval { start: time, end: smaller(time + leaps.span, during.end) };
                let Some(stray) = self.chords(window, buffers)? else { break };
                let piece = Piece::of_links(window, &buffers.links, self.branches[0].1);
                let floor = floor + stray;
                let band = Band { floor, contact: floor + stray / 2.0 + self.plan.leeway() / 8.0 };
                time = self.along_chords(&piece, band)?;
                has_failed |= time < window.end;
                leaps.span =
                    (window.end - window.start) * if time < window.end { 0.25 } else { 2.0 };
            }
            Ok::<(), crate::Error>(())
        })?;
        leaps.span = larger(4.0 * leaps.span, f64::MIN_POSITIVE);
        if time > during.start {
            leaps.patience = 0;
        } else if has_failed {
            (leaps.wait, leaps.patience) =
                (leaps.patience, (2 * leaps.patience + 1).min(MOST_PATIENCE));
        }
        Ok(time)
    }

    /// Lists the chords of both branches as links, and returns how far the two bodies stray from them
    /// in all. `None` if no waypoint is passed over.
    #[inline(always)]
    fn chords(&self, window: Interval, buffers: &mut Buffers) -> Result<Option<f64>> {
        let (paths, mut stray, mut bends) = (&self.plan.paths, self.noise, 0);
        buffers.links.clear();
        for ((own, count), shape) in self.branches.into_iter().zip(self.shapes) {
            let mut play = Play::of(shape.radius);
            for body in lineage(&paths.world.bodies, own).take(count) {
                let chord = paths.chord(body, window, &mut buffers.cursors[body as usize]);
                play.add(chord.stray, self.plan.excursions[body as usize].extent.offset);
                buffers.links.try_push(chord.link)?;
                bends += chord.bends;
            }
            stray += play.total;
        }
        self.meter.spend((buffers.links.len() / 2 + bends / WAYPOINTS_PER_STEP) as u64)?;
        Ok((bends > 0).then_some(stray))
    }

    /// Follows the piece for as long as the distance is above the band.
    #[inline(always)]
    fn along_chords(&self, piece: &Piece, band: Band) -> Result<f64> {
        let (mut time, mut ahead) = (piece.time.start, 1.0);
        while time < piece.time.end {
            ahead = smaller(ahead, larger(1.0 - piece.share(time), f64::EPSILON));
            let step = self.step(&self.instant(piece, time), band, ahead)?;
            let later = piece.after(time, step.safe);
            if step.distance <= band.contact || later <= time {
                break;
            }
            (time, ahead) = (later, 4.0 * step.safe);
        }
        Ok(time)
    }
}
