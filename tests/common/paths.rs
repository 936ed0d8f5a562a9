//! Where a movement has its bodies, worked out apart from the library.

use gpci::{Movement, Pose, Scene};

/// Poses `scene` as the movement has it at `time`.
pub fn pose_at(scene: &mut Scene, movement: &Movement, time: f64) {
    for body in 0..scene.bodies().len() as u32 {
        let path = movement.path(body);
        let Some(last) = path.last() else { continue };
        let pose = match path.iter().position(|waypoint| waypoint.time > time) {
            None => last.pose,
            Some(0) => path[0].pose,
            Some(next) => {
                let (from, to) = (path[next - 1], path[next]);
                let blend =
                    |a: f64, b: f64| a + (b - a) * ((time - from.time) / (to.time - from.time));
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
