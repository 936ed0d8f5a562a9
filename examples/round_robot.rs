//! A round robot among obstacles: grow them by its radius, and the robot becomes a point.
//!
//! Run it with `cargo run --example round_robot`.

use gpci::{ArcVertex, OutlineBuilder, Point, RingKind};

const ROBOT_RADIUS: f64 = 0.5;
const MAX_ERROR: f64 = 0.001;

fn main() -> gpci::Result<()> {
    // A wall with a rounded top, and a pillar 1.2 above it.
    let wall = [(4.0, -5.0, 0.0), (6.0, -5.0, 0.0), (6.0, 0.0, 1.0), (4.0, 0.0, 0.0)];
    let obstacles = OutlineBuilder::new()
        .ring(RingKind::Outer, &wall.map(|(x, y, bulge)| ArcVertex::new(x, y, bulge)))?
        .circle(RingKind::Outer, Point::new(5.0, 3.2), 1.0)?
        .build()?;

    // Where the robot's centre may not go. Flattening only adds to it, so "clear" is safe.
    let keep_out = obstacles.offset(ROBOT_RADIUS)?.flatten(MAX_ERROR)?;

    let mut blocked = Vec::new();
    for y in [-2.0, 1.4, 1.6, 3.2] {
        let (from, to) = (Point::new(0.0, y), Point::new(10.0, y));
        keep_out.clip_segment(from, to, &mut blocked)?;
        match blocked.first() {
            None => println!("along y = {y}: clear"),
            Some(first) => println!("along y = {y}: stop at x = {:.3}", first.start * to.x),
        }
    }
    Ok(())
}
