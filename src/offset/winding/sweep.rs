//! A plane sweep over closed loops of lines and arcs that rounding cannot derail.
//!
//! It follows Bentley and Ottmann, but as Milenkovic and Sacks do, it changes its order only by
//! swapping neighbours. Whatever the rounding, it therefore describes some true arrangement of
//! closed curves, with consistent winding numbers. Rounding can only put curves that all but
//! coincide in the wrong order.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::ControlFlow;

use super::active::{Active, OUTSIDE};
use super::forecast::Forecast;
use super::piece::{Piece, Stretch, cut, stretches};
use crate::error::over_limit;
use crate::geometry::{Frame, larger, smaller};
use crate::interrupt;
use crate::limits::DEFAULT_MAX_RECORDS;
use crate::memory::TryGrow;
use crate::offset::loops::Loops;
use crate::{Point, Result};

/// The limit on crossings allows this many more for each piece.
const CROSSINGS_PER_PIECE: usize = 8;

/// After each so many crossings, the sweep asks whether it is heading for the limit.
const CROSSINGS_PER_LOOK: usize = 1 << 16;

/// A piece, with the winding numbers on its two sides.
#[derive(Clone, Copy)]
pub(super) struct Strand {
    pub piece: u32,
    pub below: i32,
    pub above: i32,
}

/// A vertex or a crossing.
pub(super) struct Event<'a> {
    /// The place, in the sweep's frame.
    pub place: Point,
    /// The piece that its loop enters here, or none at a crossing.
    pub vertex: Option<u32>,
    /// The strands to the left, from the bottom up.
    pub ended: &'a [Strand],
    /// The strands to the right, from the bottom up.
    pub begun: &'a [Strand],
    /// The slots below and above.
    neighbours: [u32; 2],
}

pub(super) type Flow = Result<ControlFlow<()>>;
pub(super) const GO_ON: Flow = Ok(ControlFlow::Continue(()));
pub(super) const STOP: Flow = Ok(ControlFlow::Break(()));

pub(super) trait Watcher {
    fn see(&mut self, sweep: &Sweep, event: &Event) -> Flow;
}

#[derive(Clone, Debug, Default)]
pub(super) struct Sweep {
    pub pieces: Vec<Piece>,
    /// Each vertex as its x, its y and the piece that it starts, in the order of the sweep.
    pub vertices: Vec<(i64, i64, u32)>,
    active: Active,
    /// The x of each swap that is due, with the lower and the upper piece.
    swaps: BinaryHeap<Reverse<(i64, u32, u32)>>,
    /// Pieces out of order by less than this are left so.
    noise: f64,
    now: f64,
    crossings: usize,
    forecast: Forecast,
    has_forecast: bool,
}

/// An integer that sorts as the double does. It is its own inverse on the bits.
#[inline(always)]
fn flip(bits: i64) -> i64 {
    bits ^ ((bits >> 63) as u64 >> 1) as i64
}

#[inline(always)]
fn key(value: f64) -> i64 {
    flip((value + 0.0).to_bits() as i64)
}

impl Sweep {
    pub fn load(&mut self, loops: &Loops, frame: Frame) -> Result<()> {
        let magnitude = loops.edges.iter().map(|edge| edge.start.magnitude()).fold(0.0, larger);
        self.noise = 8.0 * f64::EPSILON * magnitude;
        cut(loops, frame, self.noise, &mut self.pieces)?;
        let entries = self.pieces.iter().map(Piece::swept_entry).zip(0..self.pieces.len() as u32);
        self.vertices.clear();
        self.vertices.try_hold(self.pieces.len())?;
        let vertices = entries.map(|(at, piece)| (key(at.x), key(at.y), piece));
        interrupt::extend(&mut self.vertices, vertices)?;
        interrupt::sort_by(&mut self.vertices, Ord::cmp)?;
        self.swaps.clear();
        (self.crossings, self.has_forecast) = (0, false);
        self.active.reset()
    }

    /// Shows every event to `watcher`, and says whether it let the sweep finish.
    pub fn run(&mut self, watcher: &mut impl Watcher) -> Result<bool> {
        for index in 0..self.vertices.len() {
            interrupt::poll()?;
            let (x, _, piece) = self.vertices[index];
            while let Some(&Reverse((due, lower, upper))) = self.swaps.peek()
                && due <= x
            {
                self.swaps.pop();
                self.now = f64::from_bits(flip(due) as u64);
                if self.swap_if_adjacent(lower, upper, watcher)?.is_break() {
                    return Ok(false);
                }
            }
            if self.pass_vertex(piece, watcher)?.is_break() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    #[inline(always)]
    pub fn piece(&self, index: u32) -> &Piece {
        &self.pieces[index as usize]
    }

    /// The pieces next below and next above an event.
    pub fn neighbours(&self, event: &Event) -> [Option<&Piece>; 2] {
        event.neighbours.map(|slot| (slot != OUTSIDE).then(|| self.piece(self.active[slot].piece)))
    }

    fn pass_vertex(&mut self, leaving: u32, watcher: &mut impl Watcher) -> Flow {
        let (place, arriving) = (self.piece(leaving).swept_entry(), self.piece(leaving).previous);
        self.now = place.x;
        let event =
            Event { place, vertex: Some(leaving), ended: &[], begun: &[], neighbours: [0; 2] };
        match (self.piece(arriving).rightward, self.piece(leaving).rightward) {
            (true, true) => self.hand_over(arriving, leaving, event, watcher),
            (false, false) => self.hand_over(leaving, arriving, event, watcher),
            (false, true) => self.open([arriving, leaving], event, watcher),
            (true, false) => self.close([arriving, leaving], event, watcher),
        }
    }

    fn hand_over(&mut self, old: u32, new: u32, event: Event, watcher: &mut impl Watcher) -> Flow {
        let slot = self.piece(old).slot;
        let ended = &[self.strand(slot)];
        self.pieces[old as usize].slot = OUTSIDE;
        let begun = &[self.seat(new, slot)];
        let neighbours = [self.active.below(slot), self.active.above(slot)];
        self.schedule(neighbours[0])?;
        self.schedule(slot)?;
        watcher.see(self, &Event { ended, begun, neighbours, ..event })
    }

    fn open(&mut self, mut pair: [u32; 2], event: Event, watcher: &mut impl Watcher) -> Flow {
        let stretches = self.stretches(pair[0], pair[1]);
        let clear = stretches.iter().find(|stretch| stretch.gap.abs() > self.noise);
        if clear.unwrap_or(&stretches[0]).gap < 0.0 {
            pair.reverse();
        }
        let (pieces, Point { x, y }) = (&self.pieces, event.place);
        let slots =
            self.active.insert_pair(|piece| pieces[piece as usize].curve.height(x).0 < y)?;
        let begun = &[self.seat(pair[0], slots[0]), self.seat(pair[1], slots[1])];
        let neighbours = [self.active.below(slots[0]), self.active.above(slots[1])];
        [neighbours[0], slots[0], slots[1]].into_iter().try_for_each(|slot| self.schedule(slot))?;
        watcher.see(self, &Event { begun, neighbours, ..event })
    }

    fn close(&mut self, pair: [u32; 2], event: Event, watcher: &mut impl Watcher) -> Flow {
        let ends = pair.map(|piece| self.piece(piece).slot);
        let mut climbers = ends;
        while climbers[0] != ends[1] && climbers[1] != ends[0] {
            climbers = climbers.map(|at| if at == OUTSIDE { at } else { self.active.above(at) });
        }
        let [mut lower, upper] = if climbers[0] == ends[1] { ends } else { [ends[1], ends[0]] };
        // Whatever still lies between the two passes through the vertex.
        while self.active.above(lower) != upper {
            if self.swap(lower, event.place, watcher)?.is_break() {
                return STOP;
            }
            lower = self.active.above(lower);
        }
        let ended = &[self.strand(lower), self.strand(upper)];
        let neighbours = [self.active.below(lower), self.active.above(upper)];
        for (piece, slot) in pair.into_iter().zip([lower, upper]) {
            self.pieces[piece as usize].slot = OUTSIDE;
            self.active.remove(slot);
        }
        self.schedule(neighbours[0])?;
        watcher.see(self, &Event { ended, neighbours, ..event })
    }

    fn swap_if_adjacent(&mut self, lower: u32, upper: u32, watcher: &mut impl Watcher) -> Flow {
        let (lower, upper) = (self.piece(lower), self.piece(upper));
        if lower.slot == OUTSIDE || upper.slot == OUTSIDE {
            return GO_ON;
        }
        if self.active.above(lower.slot) != upper.slot {
            return GO_ON;
        }
        // The flatter piece knows best where the crossing is.
        let (first, second) = (lower.curve.height(self.now), upper.curve.height(self.now));
        let place = Point::new(self.now, if first.1 > second.1 { first.0 } else { second.0 });
        self.swap(lower.slot, place, watcher)
    }

    /// Exchanges the piece in the slot `lower` with the one above it.
    fn swap(&mut self, lower: u32, place: Point, watcher: &mut impl Watcher) -> Flow {
        interrupt::poll()?;
        self.count_crossing()?;
        let upper = self.active.above(lower);
        let ended = &[self.strand(lower), self.strand(upper)];
        let begun = &[self.seat(ended[1].piece, lower), self.seat(ended[0].piece, upper)];
        let neighbours = [self.active.below(lower), self.active.above(upper)];
        self.schedule(neighbours[0])?;
        self.schedule(upper)?;
        // Even two lines may swap again, if this swap only mended the order that they started in.
        self.schedule(lower)?;
        watcher.see(self, &Event { place, vertex: None, ended, begun, neighbours })
    }

    #[inline(always)]
    fn count_crossing(&mut self) -> Result<()> {
        self.crossings += 1;
        let limit = DEFAULT_MAX_RECORDS + CROSSINGS_PER_PIECE * self.pieces.len();
        let looks = self.crossings.is_multiple_of(CROSSINGS_PER_LOOK);
        if self.crossings > limit || (looks && self.will_pass(limit)?) {
            return Err(over_limit!("the offset is past the limit of 10 million self-crossings"));
        }
        Ok(())
    }

    /// Makes the one forecast of a sweep, if crossings have come at half the rate that would pass `limit`.
    #[cold]
    fn will_pass(&mut self, limit: usize) -> Result<bool> {
        let passed = self.vertices.partition_point(|vertex| vertex.0 <= key(self.now));
        let share = passed as f64 / self.vertices.len() as f64;
        if self.has_forecast || (self.crossings as f64) < 0.5 * share * limit as f64 {
            return Ok(false);
        }
        self.has_forecast = true;
        self.forecast.exceeds(&self.pieces, &self.vertices, self.noise, limit)
    }

    #[inline(always)]
    fn strand(&self, slot: u32) -> Strand {
        let (own, under) = (&self.active[slot], &self.active[self.active.below(slot)]);
        Strand { piece: own.piece, below: under.winding, above: own.winding }
    }

    #[inline(always)]
    fn seat(&mut self, piece: u32, slot: u32) -> Strand {
        let below = self.active[self.active.below(slot)].winding;
        let above = below + self.piece(piece).step();
        (self.active[slot].piece, self.active[slot].winding) = (piece, above);
        self.pieces[piece as usize].slot = slot;
        Strand { piece, below, above }
    }

    #[inline(always)]
    fn stretches(&self, a: u32, b: u32) -> [Stretch; 3] {
        stretches(&self.piece(a).curve, &self.piece(b).curve, a < b)
    }

    /// Finds when the piece in `slot` must next change places with the one above it.
    fn schedule(&mut self, slot: u32) -> Result<()> {
        let above = self.active.above(slot);
        if slot == OUTSIDE || above == OUTSIDE {
            return Ok(());
        }
        let (lower, upper) = (self.active[slot].piece, self.active[above].piece);
        let (a, b) = (&self.piece(lower).curve, &self.piece(upper).curve);
        if larger(a.start.y, a.end.y) + a.sagitta() < smaller(b.start.y, b.end.y) - b.sagitta() {
            return Ok(());
        }
        let is_wrong = |stretch: &Stretch| stretch.gap < -self.noise && stretch.to > self.now;
        if let Some(wrong) = self.stretches(lower, upper).into_iter().find(is_wrong) {
            self.swaps.try_reserve(1)?;
            self.swaps.push(Reverse((key(larger(wrong.from, self.now)), lower, upper)));
        }
        Ok(())
    }
}
