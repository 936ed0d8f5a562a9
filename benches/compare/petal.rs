//! A petal of DESI that is being filled, and poses to try in it.

use std::f64::consts::{FRAC_PI_2, PI};

use geo::{Intersects, LineString, Polygon};
use gpci::{Point, Pose};

use crate::common::instruments::{PHI, THETA, desi_grid, table};
use crate::common::random::Random;
use crate::common::shared;
use crate::inputs::{Input, outline, placed};

const TRIALS: usize = 4096;
/// From theta's axis to phi's.
const ELBOW: f64 = 3.0;
/// No vertex of theta or phi is this far from its axis.
const REACH: f64 = 5.2;
/// The radius of a rounded corner.
const FILLET: f64 = 0.2;

/// Half of the positioners stand clear of each other at random angles, and the others are absent.
pub struct Petal {
    /// Theta's and phi's.
    pub outlines: [Vec<Point>; 2],
    /// The thetas and phis in turn, in the petal's frame.
    pub standing: Vec<Pose>,
    /// A spare phi's number, and where it would be on an absent positioner at random angles.
    pub trials: Vec<(u32, Pose)>,
    obstacles: Vec<Polygon>,
}

impl Petal {
    pub fn new(is_rounded: bool) -> Petal {
        let outlines =
            [THETA, PHI].map(outline).map(|plain| if is_rounded { rounded(&plain) } else { plain });
        let mut petal =
            Petal { outlines, standing: Vec::new(), trials: Vec::new(), obstacles: Vec::new() };
        let (mut random, mut absent) = (Random(11), centres());
        for _ in 0..absent.len() / 2 {
            let centre = absent.swap_remove(random.below(absent.len()));
            let mut draws = std::iter::repeat_with(|| joints(centre, &mut random));
            let is_clear = |poses: &[Pose; 2]| !petal.hits(0, poses[0]) && !petal.hits(1, poses[1]);
            let poses = draws.find(is_clear).unwrap();
            petal.obstacles.extend([0, 1].map(|part| petal.polygon(part, poses[part])));
            petal.standing.extend(poses);
        }
        let spare = petal.standing.len() as u32;
        let trial = |_| (spare, joints(random.pick(&absent), &mut random)[1]);
        Petal { trials: (0..TRIALS).map(trial).collect(), ..petal }
    }

    /// The standing bodies, and the spare phi off the petal's tip.
    pub fn input(&self) -> Input {
        let [theta, phi] = self.outlines.each_ref().map(Vec::as_slice);
        let outlines = [theta, phi].into_iter().cycle().take(self.standing.len()).chain([phi]);
        let poses = self.standing.iter().copied().chain([Pose::new(-20.0, 0.0, 0.0)]).collect();
        Input { poses, ..Input::polygons(outlines) }
    }

    /// Whether a trial collides once it is shifted, by geo's exact predicates.
    pub fn collides(&self, case: usize, shift: Point) -> bool {
        let Pose { x, y, angle } = self.trials[case].1;
        self.hits(1, Pose::new(x + shift.x, y + shift.y, angle))
    }

    fn polygon(&self, part: usize, pose: Pose) -> Polygon {
        let ring = placed(&self.outlines[part], pose).map(|point| (point.x, point.y));
        Polygon::new(LineString::from_iter(ring), Vec::new())
    }

    fn hits(&self, part: usize, pose: Pose) -> bool {
        let polygon = self.polygon(part, pose);
        let is_near = |other: &Pose| (other.x - pose.x).hypot(other.y - pose.y) < 2.0 * REACH;
        let mut others = self.standing.iter().zip(&self.obstacles);
        others.any(|(at, obstacle)| is_near(at) && obstacle.intersects(&polygon))
    }
}

/// The petal's own or, without the reference data, a grid of as many.
fn centres() -> Vec<Point> {
    if !shared("data/desi").exists() {
        return desi_grid(500);
    }
    table("data/desi/petal.csv").iter().map(|row| Point::new(row[0], row[1])).collect()
}

/// The poses of theta and phi at random angles.
fn joints(centre: Point, random: &mut Random) -> [Pose; 2] {
    let (theta, phi) = (random.between(-PI, PI), random.between(0.0, PI));
    let (sin, cos) = theta.sin_cos();
    [
        Pose::new(centre.x, centre.y, theta),
        Pose::new(centre.x + ELBOW * cos, centre.y + ELBOW * sin, theta + phi),
    ]
}

/// Each corner becomes an arc that touches both its edges, with 32 edges to a quarter turn.
fn rounded(outline: &[Point]) -> Vec<Point> {
    let arc = |index: usize| {
        let [before, corner, after] = [0, 1, 2].map(|step| outline[(index + step) % outline.len()]);
        let heading = |from: Point, to: Point| (to.y - from.y).atan2(to.x - from.x);
        let (start, end) = (heading(before, corner), heading(corner, after));
        let turn = (end - start + PI).rem_euclid(2.0 * PI) - PI;
        let to_left =
            move |angle: f64| Point::new(-angle.sin(), angle.cos()) * FILLET.copysign(turn);
        let centre = corner + to_left(start + turn / 2.0) * (turn / 2.0).cos().recip();
        let edges = (32.0 * turn.abs() / FRAC_PI_2).ceil();
        (0..=edges as usize).map(move |step| centre - to_left(start + turn * step as f64 / edges))
    };
    (0..outline.len()).flat_map(arc).collect()
}
