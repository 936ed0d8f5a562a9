//! Movements: paths, and the proof that nothing collides along them.
//!
//! Each pair of bodies that may come close is advanced through time by steps in which it provably
//! cannot touch (Mirtich's conservative advancement, with second-order bounds).
//! docs/movements.md gives the argument.

mod advance;
mod awake;
mod batch;
mod bulk;
mod contact;
mod crowding;
mod encounter;
mod glance;
mod instants;
mod leap;
mod least;
mod memory;
mod meter;
mod movement;
mod parting;
mod paths;
mod plan;
mod relative;
mod replay;
mod run;
mod shift;
mod slices;
mod step;
mod swept;
mod tracks;
mod trial;

pub use contact::Contact;
pub use least::TimedGap;
pub use movement::{DEFAULT_RESOLUTION, Movement};
pub(crate) use replay::Replay;
pub use run::RunOptions;
pub(crate) use tracks::Version;
pub use tracks::Waypoint;

use crate::{Result, Scene};

/// Grows this layer's working memory to what any movement of the present bodies can need.
pub(crate) fn reserve(scene: &mut Scene) -> Result<()> {
    scene.workspaces.get::<run::Memory>()?.reserve(&scene.world)?;
    scene.workspaces.get::<trial::TrialMemory>()?.reserve(&scene.world)
}
