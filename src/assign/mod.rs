//! Robots to targets. The geometry lists the candidates and their clashes, `solver` chooses among
//! them, and the scene's own queries check the result.

mod aside;
mod call;
mod candidates;
mod demands;
mod field;
mod layout;
mod lists;
mod outcome;
mod reasons;
mod request;
mod shortlist;
mod solver;
mod task;

pub use outcome::{Assignment, LeftOut, LeftOutReason};
pub use request::{AssignOptions, Target};
