//! The heaviest set of nodes of which none excludes another, with a bound on it.

mod chains;
mod exact;
mod prices;
mod problem;
mod relaxation;
mod stages;

pub(super) use problem::{Node, Problem, scramble, total};
pub(super) use stages::Solver;
