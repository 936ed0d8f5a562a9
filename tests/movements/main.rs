//! Movements, against dense sampling and on cases that sampling gets wrong.

mod backing_out;
mod cases;
#[path = "../common/mod.rs"]
mod common;
mod crowds;
mod grazes;
mod long;
mod options;
mod parting;
mod sampled;
mod trials;

use common::paths::pose_at;
use gpci::{Movement, Pose, Waypoint};

fn path(rows: &[[f64; 4]]) -> Vec<Waypoint> {
    rows.iter().map(|&[time, x, y, angle]| Waypoint::new(time, Pose::new(x, y, angle))).collect()
}

/// A movement of one body, by rows of time, x, y and angle.
fn moving(body: u32, rows: &[[f64; 4]]) -> Movement {
    let mut movement = Movement::new();
    movement.set_path(body, &path(rows)).unwrap();
    movement
}
