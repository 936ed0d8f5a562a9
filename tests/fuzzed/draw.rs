//! From any bytes to inputs in which things coincide, line up, or miss by the last bit.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, TAU};

use gpci::{Point, Pose, RingKind, Scene, Shape};

use crate::common::shapes::shape_of;

/// Choices, a byte each. Past the last byte every choice is the first, which is the plainest.
pub struct Draw<'a>(pub &'a [u8]);

impl Draw<'_> {
    pub fn below(&mut self, count: usize) -> usize {
        self.0.split_off_first().map_or(0, |&byte| usize::from(byte) % count)
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// From −1 to 1.
    pub fn fraction(&mut self) -> f64 {
        f64::from(self.below(256) as u8 as i8) / 127.0
    }

    /// `value`, or a double up to three away.
    pub fn nudged(&mut self, value: f64) -> f64 {
        let step = self.pick(&[f64::next_up as fn(f64) -> f64, f64::next_down]);
        (0..self.below(4)).fold(value, |value, _| step(value))
    }

    pub fn angle(&mut self) -> f64 {
        match self.below(3) {
            0 => self.pick(&[0.0, 0.0, FRAC_PI_2, PI, -FRAC_PI_4, TAU, 1e-15, 1e-8]),
            1 => 0.0,
            _ => 7.0 * self.fraction(),
        }
    }
}

/// A lattice at some scale and place, and the points that have been drawn near it.
pub struct Plane {
    pub unit: f64,
    /// A power of two well below the unit, fit for a tolerance. Points stray by about this much.
    pub hair: f64,
    size: usize,
    /// Added to the vertices, and to the poses.
    shifts: [f64; 2],
    /// The unit of a few stray points.
    other_unit: f64,
    drawn: Vec<Point>,
}

impl Plane {
    pub fn new(draw: &mut Draw) -> Plane {
        let unit: f64 = draw.pick(&[1.0, 0.1, 1.0 / 3.0, 1.0, 1e-30, 7e-29, 1e-9, 1e12, 2e28]);
        let hair = (unit.log2().floor() - draw.pick(&[14.0, 0.0, 1.0, 3.0, 27.0, 38.0])).exp2();
        let shifts = [(); 2].map(|()| unit * draw.pick(&[0.0, 0.0, 0.0, 0.0, 0.7, -1e5, 4e15]));
        let other_unit = draw.pick(&[unit, unit, unit, unit * 1e-17, unit * 1e9, 1e-30, 1e29]);
        Plane { unit, hair, size: draw.pick(&[3, 2, 5, 8, 32]), shifts, other_unit, drawn: vec![] }
    }

    pub fn point(&mut self, draw: &mut Draw) -> Point {
        let mut point = match draw.below(16) {
            12..=14 if !self.drawn.is_empty() => {
                let (from, to) = (draw.pick(&self.drawn), draw.pick(&self.drawn));
                from + (to - from) * draw.pick(&[0.0, 0.5, 1.0 / 3.0, 2.0, 1e-9, 0.9])
            }
            15 => self.node(draw) * self.other_unit,
            _ => self.node(draw) * self.unit + Point::new(self.shifts[0], self.shifts[0]),
        };
        match draw.below(8) {
            5 => point = Point::new(draw.nudged(point.x), draw.nudged(point.y)),
            6 => point = point + Point::new(draw.fraction(), draw.fraction()) * self.hair,
            7 => point.y += self.hair * draw.pick(&[0.5, -0.5, 0.75, -0.75, 1.0, -1.0]),
            _ => {}
        }
        self.drawn.push(Point::new(within_limits(point.x), within_limits(point.y)));
        self.drawn[self.drawn.len() - 1]
    }

    fn node(&self, draw: &mut Draw) -> Point {
        Point::new(draw.below(self.size) as f64, draw.below(self.size) as f64)
    }

    pub fn pose(&self, draw: &mut Draw, spread: f64) -> Pose {
        let at = self.node(draw) * (spread * self.unit);
        let [x, y] = [at.x + self.shifts[1], at.y - self.shifts[1]].map(within_limits);
        Pose::new(x, y, draw.angle())
    }

    pub fn length(&self, draw: &mut Draw) -> f64 {
        let unit = self.unit;
        draw.pick(&[0.5 * unit, unit, 0.3 * unit, 2.5 * unit, self.hair, 1e-17 * unit])
    }

    pub fn rings(&mut self, draw: &mut Draw) -> Vec<(RingKind, Vec<Point>)> {
        use RingKind::{Hole, Outer, Polyline};
        let mut rings: Vec<(RingKind, Vec<Point>)> = Vec::new();
        for _ in 0..draw.pick(&[1, 1, 1, 1, 2, 2, 4]) {
            let hole =
                if rings.last().is_some_and(|ring| ring.0.is_solid()) { Hole } else { Outer };
            let (kind, least) = draw.pick(&[
                (Outer, 3),
                (Polyline, 2),
                (hole, 3),
                (Polyline, 2),
                (RingKind::Point, 1),
            ]);
            let more =
                if kind == RingKind::Point { 0 } else { draw.pick(&[0, 0, 0, 1, 1, 2, 3, 6, 15]) };
            rings.push((kind, (0..least + more).map(|_| self.point(draw)).collect()));
        }
        rings
    }

    pub fn shape(&mut self, draw: &mut Draw) -> Shape {
        shape_of(&if draw.one_in(40) { Vec::new() } else { self.rings(draw) })
    }

    /// A few bodies, or at times enough to be indexed by a tree. They often share one pose, which
    /// blurs the lattice by rounding.
    pub fn scene(&mut self, draw: &mut Draw) -> Scene {
        let mut scene = Scene::new(draw.pick(&[0.0, self.hair])).unwrap();
        let (common, spread) = (self.pose(draw, 0.0), draw.pick(&[0.0, 0.0, 1.0, 3.0]));
        // Too few bytes would leave most of a crowd in one heap, which is slow and shows nothing.
        let is_crowd = draw.below(256) == 100 && draw.0.len() > 700;
        let count = if is_crowd { 66 } else { 2 + draw.pick(&[0, 0, 1, 1, 2, 7]) };
        for body in 0..count {
            let shape = if body > 8 || (body > 0 && draw.one_in(6)) {
                scene.bodies()[draw.below(body as usize)].shape().clone()
            } else {
                self.shape(draw)
            };
            scene.add_body(&shape).unwrap();
            let pose = if spread == 0.0 { common } else { self.pose(draw, spread) };
            scene.set_pose(body, pose).unwrap();
            match draw.below(24) {
                17 => scene.set_group(body, Some(0)).unwrap(),
                18 => scene.set_filter(body, 2, 1).unwrap(),
                19 => scene.set_enabled(body, false).unwrap(),
                20 => scene.set_mount(body, self.pose(draw, 1.0)).unwrap(),
                21.. => scene.set_parent(body, body.checked_sub(1)).unwrap(),
                _ => {}
            }
        }
        scene
    }

    pub fn add_margins(&self, draw: &mut Draw, scene: &mut Scene) {
        for body in 0..scene.bodies().len() as u32 {
            if draw.one_in(3) {
                scene.set_margin(body, self.length(draw)).unwrap();
            }
        }
    }
}

fn within_limits(value: f64) -> f64 {
    value.clamp(-1e30, 1e30)
}

/// At least the size of every coordinate, placed or not.
pub fn extent(scene: &Scene) -> f64 {
    let of_body = |(body, pose): (&gpci::Body, &Pose)| {
        let radius =
            body.shape().vertices().iter().map(|vertex| vertex.length()).fold(0.0, f64::max);
        radius + body.margin() + pose.x.hypot(pose.y) + body.mount().x.hypot(body.mount().y)
    };
    scene.bodies().iter().zip(scene.poses()).map(of_body).sum()
}

/// Whether the scene refuses its tolerance, which it may only do where rounding is not far below it.
pub fn is_too_fine(scene: &mut Scene) -> bool {
    let Err(error) = scene.collides() else { return false };
    assert!(scene.tolerance() > 0.0 && scene.tolerance() < 1e-12 * extent(scene), "{error}");
    true
}
