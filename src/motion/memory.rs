//! The working memory of a movement's proof.

use super::instants::Instants;
use super::paths::Link;
use super::swept::{Passage, Sweep};
use crate::limits::MAX_DEPTH;
use crate::memory::TryGrow;
use crate::query::DepthBuffers;
use crate::scene::{BodyIndex, World, family};
use crate::shape::Windings;
use crate::{Interval, Result};

/// The bodies that take part.
#[derive(Default)]
pub(super) struct Cast {
    revision: Option<u64>,
    /// All of them, parents first.
    pub order: Vec<u32>,
    /// Those that are on, in the order of their numbers.
    pub on: Vec<u32>,
}

/// What one thread needs.
#[derive(Default)]
pub(super) struct Desk {
    revision: Option<u64>,
    /// One for each body.
    pub sweeps: Vec<Sweep>,
    /// One passage, and one item of the index, for each body that is on.
    pub passages: Vec<Passage>,
    pub index: BodyIndex,
    pub instants: Instants,
    pub buffers: Buffers,
}

/// What following one pair needs.
#[derive(Default)]
pub(super) struct Buffers {
    pub windings: Windings,
    pub depth: DepthBuffers,
    /// Stretches of time that are still to be searched.
    pub stretches: Vec<Interval>,
    pub links: Vec<Link>,
    /// For each body, where in its path it was last looked for.
    pub cursors: Vec<u32>,
}

impl Cast {
    #[inline]
    pub fn follow(&mut self, world: &World) -> Result<()> {
        if self.revision == Some(world.revision) {
            return Ok(());
        }
        let (bodies, all) = (&world.bodies, 0..world.bodies.len() as u32);
        self.revision = None;
        self.order.clear();
        self.on.clear();
        let roots = all.clone().filter(|&body| bodies[body as usize].parent().is_none());
        self.order.try_extend(roots.flat_map(|root| family(bodies, root)))?;
        self.on.try_extend(all.filter(|&body| bodies[body as usize].filter().is_on))?;
        self.revision = Some(world.revision);
        Ok(())
    }
}

impl Desk {
    #[inline]
    pub fn follow(&mut self, world: &World, cast: &Cast) -> Result<()> {
        if self.revision == Some(world.revision) {
            return Ok(());
        }
        self.revision = None;
        self.sweeps.try_refill(world.bodies.len(), Sweep::STILL)?;
        self.passages.try_refill(cast.on.len(), Passage::NONE)?;
        self.index.reset(cast.on.iter().map(|&body| world.bodies[body as usize].filter()))?;
        self.instants.follow(world)?;
        self.buffers.follow(world)?;
        self.revision = Some(world.revision);
        Ok(())
    }
}

impl Buffers {
    /// Makes room for reading the paths of any two bodies.
    fn follow(&mut self, world: &World) -> Result<()> {
        self.links.try_hold(2 * (MAX_DEPTH + 1))?;
        self.cursors.try_refill(world.bodies.len(), 0)
    }

    pub fn reserve(&mut self, world: &World) -> Result<()> {
        let largest = world.most_vertices();
        self.windings.try_hold(largest)?;
        self.depth.reserve(largest)?;
        self.stretches.try_hold(4096)?;
        self.follow(world)
    }
}
