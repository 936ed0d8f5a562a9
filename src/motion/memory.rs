//! The working memory of a movement's proof.

use super::paths::Link;
use crate::limits::MAX_DEPTH;
use crate::memory::TryGrow;
use crate::scene::{Body, BodyIndex, World};
use crate::shape::Windings;
use crate::{Interval, Point, Result};

#[derive(Default)]
pub(crate) struct Memory {
    /// The boxes that bodies sweep out in a slice of time.
    pub(super) swept: BodyIndex,
    /// The revision of the world whose bodies `swept` holds.
    pub(super) swept_for: Option<u64>,
    pub(super) excursions: Vec<Excursion>,
    pub(super) buffers: Buffers,
}

/// What following one pair needs.
#[derive(Default)]
pub(super) struct Buffers {
    pub windings: Windings,
    pub hulls: [Vec<Point>; 3],
    /// Stretches of time that are still to be searched.
    pub stretches: Vec<Interval>,
    pub links: Vec<Link>,
}

/// Upper bounds on what a body does in a movement, relative to its parent.
#[derive(Clone, Copy)]
pub(super) struct Excursion {
    pub offset: f64,
    pub angle: f64,
    pub travel: f64,
    /// The rounding that it and its ancestors add to a distance.
    pub noise: f64,
}

impl Memory {
    /// Grows to what any movement of the present bodies can need.
    pub fn reserve(&mut self, world: &World) -> Result<()> {
        let (buffers, largest) = (&mut self.buffers, world.most_vertices());
        buffers.windings.try_hold(largest)?;
        buffers.hulls.iter_mut().try_for_each(|hull| hull.try_hold(2 * largest))?;
        buffers.stretches.try_hold(4096)?;
        buffers.links.try_hold(2 * (MAX_DEPTH + 1))?;
        self.excursions.try_hold(world.bodies.len())?;
        self.swept_for = None;
        self.swept.reset(world.bodies.iter().map(Body::filter))
    }
}
