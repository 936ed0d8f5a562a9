//! Checking that loops are a valid set of polygons, and finding the polygon of each hole.

use super::sweep::{Event, Flow, GO_ON, STOP, Sweep, Watcher};
use crate::Result;
use crate::interrupt;
use crate::memory::TryGrow;
use crate::offset::loops::is_near;

const UNSEEN: u32 = u32::MAX;

pub(super) struct Surveyor<'a> {
    /// For each loop, the outer loop of its polygon.
    pub outers: &'a mut Vec<u32>,
    /// How far each vertex must be from all edges but its own.
    pub clearance: f64,
}

impl Watcher for Surveyor<'_> {
    #[inline]
    fn see(&mut self, sweep: &Sweep, event: &Event) -> Flow {
        let Some(vertex) = event.vertex else { return STOP };
        let neighbours = sweep.neighbours(event);
        if neighbours.iter().flatten().any(|n| n.curve.distance(event.place) <= self.clearance) {
            return STOP;
        }
        if event.begun.iter().any(|strand| !(0..=1).contains(&strand.above)) {
            return STOP;
        }
        let ring = sweep.piece(vertex).ring;
        if self.outers[ring as usize] == UNSEEN {
            self.outers[ring as usize] = match (event.begun.first(), neighbours[0]) {
                (Some(lowest), Some(under)) if lowest.below == 1 => {
                    self.outers[under.ring as usize]
                }
                _ => ring,
            };
        }
        GO_ON
    }
}

impl Surveyor<'_> {
    pub fn survey(&mut self, sweep: &mut Sweep, loop_count: usize) -> Result<bool> {
        self.outers.try_refill(loop_count, UNSEEN)?;
        Ok(!self.has_twin_vertices(sweep)? && sweep.run(self)? && !self.outers.contains(&UNSEEN))
    }

    /// Corners that touch tip to tip are never on the sweep line together.
    fn has_twin_vertices(&self, sweep: &Sweep) -> Result<bool> {
        let places = sweep.vertices.iter().map(|&(_, _, piece)| sweep.piece(piece).swept_entry());
        let mut rest = places;
        while let Some(place) = rest.next() {
            interrupt::poll_at(rest.len())?;
            let mut level = rest.clone().take_while(|other| other.x - place.x <= self.clearance);
            if level.by_ref().take(64).any(|other| is_near(place, other, self.clearance)) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
