//! Robots to targets. The geometry lists the candidates and their clashes, `solver` chooses among
//! them, and the scene's own queries check the result.

mod aside;
mod call;
mod candidates;
mod capsule;
mod demands;
mod field;
mod layout;
mod lists;
mod mending;
mod outcome;
mod passage;
mod ranges;
mod reasons;
mod request;
mod shortlist;
mod solver;
mod surroundings;
mod task;

pub use outcome::{Assignment, LeftOut, LeftOutReason};
pub use request::{AssignOptions, Target};
