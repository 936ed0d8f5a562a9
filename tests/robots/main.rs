//! Robots, their routes and their targets, against kinematics that share no code with the library.

#[path = "../common/mod.rs"]
mod common;

mod assign_demands;
mod assign_exhaustive;
mod assign_fields;
mod assign_idle;
mod assign_judge;
mod assign_routes;
mod exhaustive;
mod inverse;
mod judge;
mod plan_options;
mod plans;
mod posing;
mod refusals;
mod routes;
mod trial;
