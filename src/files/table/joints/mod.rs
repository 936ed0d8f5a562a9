//! Tables of joints, and of routes: a row for each robot, or for each of its waypoints.

mod columns;
mod read;
mod roster;
mod write;

pub(super) use roster::Roster;
