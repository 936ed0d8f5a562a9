//! The heaviest set of nodes of which none excludes another, with a bound on it.

mod chains;
mod exact;
mod passes;
mod prices;
mod problem;
mod relaxation;
mod stages;

pub(super) use passes::Solver;
pub(super) use problem::{Node, Problem, scramble, total};
