//! Placing a robot's bodies, and testing them as the movement proof would.

use std::ops::Range;

use super::capsule::Capsule;
use super::lists::{Lists, NONE};
use crate::geometry::oriented_box::slack;
use crate::geometry::simd::{Backend, dispatch};
use crate::geometry::{Frame, larger};
use crate::interrupt::poll;
use crate::memory::{TryGrow, try_collect};
use crate::scene::{Filter, World, lineage};
use crate::shape::{Placed, Windings};
use crate::{Movement, Point, Pose, Result, Robots, Scene};

/// The values of a robot's two joints.
pub(super) type Values = [f64; 2];

/// A body in a frame.
#[derive(Clone, Copy)]
pub(super) struct Solid {
    /// Holds the body, its margin, and half the resolution.
    pub disc: Disc,
    frame: Frame,
    /// With what lags and deviations add to it.
    pub margin: f64,
    pub body: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Disc {
    pub centre: Point,
    pub radius: f64,
}

impl Disc {
    #[inline(always)]
    pub fn meets(self, other: Disc) -> bool {
        let (apart, reach) = (self.centre - other.centre, self.radius + other.radius);
        apart.dot(apart) <= reach * reach
    }
}

/// A robot, by its first body, with values for its joints.
pub(super) type Stance = (u32, Values);

/// For the bodies that no live joint moves.
pub(super) const STILL: Stance = (NONE - 2, [0.0; 2]);

pub(super) struct Layout<'a> {
    pub robots: &'a Robots,
    pub world: &'a World,
    pub backend: Backend,
    /// A gap of this or less is not clear.
    pub resolution: f64,
    pub filters: Vec<Filter>,
    capsules: Vec<Capsule>,
    /// Each body's deviation in distance and in angle, or nothing if all are 0.
    deviations: Vec<(f64, f64)>,
    /// For each robot, the bodies that its live joints move.
    pub moving: Lists<u32>,
    /// For each robot, the pairs of its own bodies that are tested.
    pub own_pairs: Lists<[u32; 2]>,
    /// For each robot, a disc that always holds those of its moving bodies.
    pub ranges: Vec<Disc>,
    /// For each robot, the bodies in its range that never move.
    pub obstacles: Lists<Solid>,
    /// For each robot, the others whose ranges meet its own, in order.
    pub neighbours: Lists<u32>,
}

impl<'a> Layout<'a> {
    /// The scene must have the robots parked, and each robot two joints. The movement must hold
    /// their lags.
    pub fn new(scene: &'a Scene, robots: &'a Robots, movement: &Movement) -> Result<Self> {
        let bodies = scene.bodies();
        let mut deviations = try_collect((0..bodies.len() as u32).map(|b| movement.deviation(b)))?;
        if deviations.iter().all(|&deviation| deviation == (0.0, 0.0)) {
            deviations.clear();
        }
        let (backend, mut capsules) = (scene.settings.backend, Vec::new());
        capsules.try_hold(bodies.len())?;
        for (index, body) in bodies.iter().enumerate() {
            poll()?;
            let shape = body.shape.prepared();
            let is_alike = |&earlier: &usize| std::ptr::eq(bodies[earlier].shape.prepared(), shape);
            let known = (index.saturating_sub(4)..index).find(is_alike).map(|own| capsules[own]);
            capsules.push(known.map_or_else(|| Capsule::of(shape, backend), Ok)?);
        }
        Layout {
            robots,
            world: &scene.world,
            backend,
            resolution: larger(movement.resolution(), scene.world.tolerance.step),
            filters: try_collect(bodies.iter().map(|body| body.filter()))?,
            capsules,
            deviations,
            moving: Lists::new()?,
            own_pairs: Lists::new()?,
            ranges: Vec::new(),
            obstacles: Lists::new()?,
            neighbours: Lists::new()?,
        }
        .survey()
    }

    pub fn numbers(&self) -> Range<u32> {
        0..self.robots.len() as u32
    }

    pub fn parked(&self, robot: u32) -> Values {
        [0, 1].map(|joint| self.robots[robot as usize].joints[joint].park)
    }

    /// The length of a move: the root of the sum of the squares of its joints' times.
    pub fn travel(&self, robot: u32, from: Values, to: Values) -> f64 {
        let joints = &self.robots[robot as usize].joints;
        let [x, y] = [0, 1].map(|joint| (to[joint] - from[joint]) / joints[joint].speed);
        Point::new(x, y).length()
    }

    pub fn tip(&self, robot: u32, values: Values) -> Point {
        self.joint_frames((self.first_body(robot), values))[1]
            .apply(self.robots[robot as usize].tip)
    }

    /// The robot's moving bodies at these values.
    #[inline]
    pub fn place(&self, robot: u32, values: Values) -> impl Iterator<Item = Solid> {
        let stance = (self.first_body(robot), values);
        let joints = self.joint_frames(stance);
        self.moving[robot].iter().map(move |&body| {
            self.solid(body, self.frame(body, stance, &joints), self.margin(body, stance, NONE))
        })
    }

    /// A body that never moves, or one of the robot's own, that its `solids` are not clear of.
    pub fn blocker(&self, robot: u32, values: Values, solids: &[Solid]) -> Result<Option<u32>> {
        for &[a, b] in &self.own_pairs[robot] {
            // What their common ancestors do moves both alike.
            let (stance, bodies) = ((self.first_body(robot), values), &self.world.bodies);
            let shared = lineage(bodies, a).find(|&link| lineage(bodies, b).any(|own| own == link));
            let joints = self.joint_frames(stance);
            let [first, second] = [a, b].map(|body| {
                let margin = self.margin(body, stance, shared.unwrap_or(NONE));
                self.solid(body, self.frame(body, stance, &joints), margin)
            });
            if self.are_close(&first, &second)? {
                return Ok(Some(b));
            }
        }
        self.clash(solids, &self.obstacles[robot])
    }

    /// The first body of `others` that one of `own` is not clear of.
    #[inline]
    pub fn clash(&self, own: &[Solid], others: &[Solid]) -> Result<Option<u32>> {
        for other in others {
            for solid in own {
                if solid.disc.meets(other.disc) && self.are_close(solid, other)? {
                    return Ok(Some(other.body));
                }
            }
        }
        Ok(None)
    }

    fn are_close(&self, first: &Solid, second: &Solid) -> Result<bool> {
        // One order, so that rounding cannot give a pair two answers.
        let (a, b) = if first.body < second.body { (first, second) } else { (second, first) };
        if !self.filters[a.body as usize].admits(&self.filters[b.body as usize]) {
            return Ok(false);
        }
        let (reach, view) = (a.margin + b.margin + self.resolution, a.frame.view(b.frame));
        let size = |own: &Solid| {
            own.frame.origin.magnitude() + own.disc.centre.magnitude() + own.disc.radius
        };
        let [own, other] = [a, b].map(|solid| &self.capsules[solid.body as usize]);
        // Two convex polygons are told apart more quickly by their sides.
        if !(own.is_convex && other.is_convex)
            && let Some(is_close) =
                own.is_within(other, view, reach, 4.0 * slack(size(a) + size(b)))
        {
            return Ok(is_close);
        }
        let (a, b) = (self.placed(a), self.placed(b));
        dispatch!(self.backend, |simd| a.is_within(simd, &b, reach, &mut Windings::new()))
    }

    pub fn placed(&self, solid: &Solid) -> Placed<'a> {
        let shape = self.world.bodies[solid.body as usize].shape.prepared();
        Placed { shape, frame: solid.frame }
    }

    pub fn first_body(&self, robot: u32) -> u32 {
        self.robots.bodies().start + 2 * robot
    }

    pub fn pose(&self, body: u32, (first, values): Stance) -> Pose {
        match body.wrapping_sub(first) as usize {
            joint @ (0 | 1) => {
                let robot = (first - self.robots.bodies().start) / 2;
                self.robots[robot as usize].joints[joint].kind.pose(values[joint])
            }
            _ => self.world.poses[body as usize],
        }
    }

    fn joint_frames(&self, stance @ (first, _): Stance) -> [Frame; 2] {
        let inner = self.world.frame_with(first as usize, self.pose(first, stance), None);
        let pose = self.pose(first + 1, stance);
        [inner, self.world.frame_with(first as usize + 1, pose, Some(inner))]
    }

    fn frame(&self, body: u32, stance: Stance, joints: &[Frame; 2]) -> Frame {
        joints.get(body.wrapping_sub(stance.0) as usize).copied().unwrap_or_else(|| {
            let parent = self.world.bodies[body as usize].parent();
            let parent = parent.map(|parent| self.frame(parent, stance, joints));
            self.world.frame_with(body as usize, self.world.poses[body as usize], parent)
        })
    }

    /// A body's margin, and what the movement proof adds to it for the deviations of the body and
    /// of its ancestors below `top`.
    #[inline]
    pub fn margin(&self, body: u32, stance: Stance, top: u32) -> f64 {
        let bodies = &self.world.bodies;
        let own = &bodies[body as usize];
        if self.deviations.is_empty() {
            return own.margin;
        }
        let size = |pose: Pose| pose.x.abs() + pose.y.abs();
        let (mut lever, mut total) = (own.shape.prepared().radius, 0.0);
        for link in lineage(bodies, body).take_while(|&link| link != top) {
            let (distance, angle) = self.deviations[link as usize];
            total += distance + angle.min(2.0) * lever;
            lever += size(self.pose(link, stance)) + size(bodies[link as usize].mount()) + distance;
        }
        own.margin + total
    }

    #[inline]
    pub fn solid(&self, body: u32, frame: Frame, margin: f64) -> Solid {
        let capsule = &self.capsules[body as usize];
        let disc = self.disc(frame.apply(capsule.middle()), capsule.radius + margin);
        Solid { disc, frame, margin, body }
    }

    pub fn disc(&self, centre: Point, radius: f64) -> Disc {
        let radius = radius + self.resolution / 2.0;
        Disc { centre, radius: radius + slack(centre.magnitude() + radius) }
    }
}
