//! Movements: paths, and the proof that nothing collides along them.
//!
//! Each pair of bodies that may come close is advanced through time by steps in which it provably
//! cannot touch (Mirtich's conservative advancement, with second-order bounds).
//! docs/movements.md gives the argument.

mod batch;
mod bulk;
mod contact;
mod encounter;
mod least;
mod memory;
mod movement;
mod parting;
mod paths;
mod plan;
mod relative;
mod replay;
mod step;

pub use contact::Contact;
pub use least::TimedGap;
pub(crate) use memory::Memory;
pub use movement::{DEFAULT_RESOLUTION, Movement, Waypoint};
pub(crate) use replay::Replay;
