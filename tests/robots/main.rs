//! Robots, their routes and their targets, against kinematics that share no code with the library.

#[path = "../common/mod.rs"]
mod common;

mod inverse;
mod posing;
mod refusals;
mod routes;
mod trial;
