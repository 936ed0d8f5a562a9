//! A linkage whose true path is not straight: a MIRADAS arm that turns about its pivot while it
//! slides through it. The dimensions are made up.
//!
//! Both motors run at a steady speed, so the mirror follows a spiral, while waypoints are joined by
//! chords. Stating how far the two can differ makes the proof cover the spiral.

use gpci::{Movement, Point, Pose, Scene, Shape, Waypoint};

const PIVOT: Point = Point::new(260.0, 0.0);
/// How far the mirror is from the pivot, at the start and at the end.
const EXTENSION: [f64; 2] = [180.0, 200.0];
const ANGLE: [f64; 2] = [2.8, 3.5];

fn true_pose(time: f64) -> Pose {
    let [extension, angle] = [EXTENSION, ANGLE].map(|[from, to]| from + (to - from) * time);
    Pose::new(PIVOT.x + extension * angle.cos(), PIVOT.y + extension * angle.sin(), angle)
}

/// A curve strays from its chord by at most an eighth of its acceleration, with the chord's time as
/// the unit. The angle changes steadily, so it does not stray at all.
fn deviation(chords: u32) -> f64 {
    let [slide, turn] = [EXTENSION, ANGLE].map(|[from, to]| (to - from).abs() / f64::from(chords));
    (EXTENSION[0].max(EXTENSION[1]) * turn * turn + 2.0 * slide * turn) / 8.0
}

fn main() -> gpci::Result<()> {
    let hexagon =
        [(4.0, -3.5), (4.0, 3.5), (-45.0, 11.0), (-280.0, 16.0), (-280.0, -16.0), (-45.0, -11.0)];
    let mut scene = Scene::new(0.0)?;
    let arm = scene.add_body(&Shape::polygon(&hexagon.map(Point::from))?)?;
    let post = scene.add_body(&Shape::point(Point::default())?)?;
    scene.set_margin(post, 1.0)?;

    // The first post is in the spiral's way, but not in the chord's. The second is in neither's.
    for (x, chords, is_stated) in
        [(69.0, 1, false), (69.0, 1, true), (64.0, 1, true), (64.0, 8, true)]
    {
        scene.set_pose(post, Pose::new(x, 0.0, 0.0))?;
        let times = (0..=chords).map(|step| f64::from(step) / f64::from(chords));
        let path: Vec<_> = times.map(|time| Waypoint::new(time, true_pose(time))).collect();
        let stated = if is_stated { deviation(chords) } else { 0.0 };

        let mut movement = Movement::new();
        movement.set_path(arm, &path)?;
        movement.set_deviation(arm, stated, 0.0)?;
        let verdict = match scene.first_contact(&movement)? {
            Some(contact) => format!("may touch at time {:.3}", contact.time),
            None => "clear".to_owned(),
        };
        println!("post at x = {x}, {chords} chord(s), deviation {stated:.2}: {verdict}");
    }
    Ok(())
}
