//! The planner: routes from one configuration of robots to another.
//!
//! `search/` proposes routes by a cheap test in single precision. `proof` hands them to the movement
//! proof, and nothing is returned that it has not passed. docs/routes.md gives the method.

mod options;
mod outcome;
mod planner;
mod proof;
mod search;

pub use options::PlanOptions;
pub use outcome::{Plan, Stuck, StuckReason};
pub(crate) use proof::Judge;
