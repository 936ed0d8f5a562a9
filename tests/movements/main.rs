//! Movements, against dense sampling and on cases that sampling gets wrong.

mod cases;
#[path = "../common/mod.rs"]
mod common;
mod options;
mod sampled;

use gpci::{Movement, Pose, Scene, Waypoint};

fn path(rows: &[[f64; 4]]) -> Vec<Waypoint> {
    rows.iter().map(|&[time, x, y, angle]| Waypoint::new(time, Pose::new(x, y, angle))).collect()
}

/// A movement of one body, by rows of time, x, y and angle.
fn moving(body: u32, rows: &[[f64; 4]]) -> Movement {
    let mut movement = Movement::new();
    movement.set_path(body, &path(rows)).unwrap();
    movement
}

/// Poses `scene` as the movement has it at `time`.
fn pose_at(scene: &mut Scene, movement: &Movement, time: f64) {
    for body in 0..scene.bodies().len() as u32 {
        let path = movement.path(body);
        let Some(last) = path.last() else { continue };
        let pose = match path.iter().position(|waypoint| waypoint.time > time) {
            None => last.pose,
            Some(0) => path[0].pose,
            Some(next) => {
                let (from, to) = (path[next - 1], path[next]);
                let blend =
                    |a: f64, b: f64| a + (b - a) * (time - from.time) / (to.time - from.time);
                Pose::new(
                    blend(from.pose.x, to.pose.x),
                    blend(from.pose.y, to.pose.y),
                    blend(from.pose.angle, to.pose.angle),
                )
            }
        };
        scene.set_pose(body, pose).unwrap();
    }
}
