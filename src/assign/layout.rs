//! What each robot carries, what is near it, and the test of two placed bodies.

use std::ops::Range;

use super::lists::{Lists, NONE, filled};
use crate::geometry::oriented_box::{OrientedBox, slack};
use crate::geometry::search::Search;
use crate::geometry::simd::{Backend, LANES, dispatch};
use crate::geometry::{Frame, larger};
use crate::memory::{TryGrow, try_collect};
use crate::scene::{BodyIndex, Filter, World, family, lineage};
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
    margin: f64,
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
type Stance = (u32, Values);

/// For the bodies that no live joint moves.
const STILL: Stance = (NONE - 2, [0.0; 2]);

pub(super) struct Layout<'a> {
    pub robots: &'a Robots,
    world: &'a World,
    backend: Backend,
    /// A gap of this or less is not clear.
    resolution: f64,
    filters: Vec<Filter>,
    /// Each body's deviation in distance and in angle, or nothing if all are 0.
    deviations: Vec<(f64, f64)>,
    /// For each robot, the bodies that its live joints move.
    pub moving: Lists<u32>,
    /// For each robot, the pairs of its own bodies that are tested.
    own_pairs: Lists<[u32; 2]>,
    /// For each robot, a disc that always holds those of its moving bodies.
    pub ranges: Vec<Disc>,
    /// For each robot, the bodies in its range that never move.
    obstacles: Lists<Solid>,
    /// For each robot, the others whose ranges meet its own, in order.
    pub neighbours: Lists<u32>,
}

impl<'a> Layout<'a> {
    /// The scene must have the robots parked, and each robot two joints.
    pub fn new(scene: &'a Scene, robots: &'a Robots, movement: &Movement) -> Result<Self> {
        let bodies = scene.bodies();
        let mut deviations = try_collect((0..bodies.len() as u32).map(|b| movement.deviation(b)))?;
        for (body, joint) in robots.bodies().zip(robots.joints()) {
            deviations[body as usize] = joint.deviation(deviations[body as usize]);
        }
        if deviations.iter().all(|&deviation| deviation == (0.0, 0.0)) {
            deviations.clear();
        }
        let mut layout = Layout {
            robots,
            world: &scene.world,
            backend: scene.settings.backend,
            resolution: larger(movement.resolution(), scene.world.tolerance.step),
            filters: try_collect(bodies.iter().map(|body| body.filter()))?,
            deviations,
            moving: Lists::new()?,
            own_pairs: Lists::new()?,
            ranges: Vec::new(),
            obstacles: Lists::new()?,
            neighbours: Lists::new()?,
        };
        let still = layout.sort_bodies()?;
        layout.ranges = try_collect(layout.numbers().map(|robot| layout.range(robot)))?;
        layout.find_near(&still)?;
        Ok(layout)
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
        let (reach, a, b) = (a.margin + b.margin + self.resolution, self.placed(a), self.placed(b));
        dispatch!(self.backend, |simd| a.is_within(simd, &b, reach, &mut Windings::new()))
    }

    fn placed(&self, solid: &Solid) -> Placed<'a> {
        let shape = self.world.bodies[solid.body as usize].shape.prepared();
        Placed { shape, frame: solid.frame }
    }

    fn first_body(&self, robot: u32) -> u32 {
        self.robots.bodies().start + 2 * robot
    }

    fn pose(&self, body: u32, (first, values): Stance) -> Pose {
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
    fn margin(&self, body: u32, stance: Stance, top: u32) -> f64 {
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
    fn solid(&self, body: u32, frame: Frame, margin: f64) -> Solid {
        let bounds = self.world.bodies[body as usize].shape.prepared().tree.root_box();
        let disc = self.disc(frame.apply(bounds.centre), bounds.half.length() + margin);
        Solid { disc, frame, margin, body }
    }

    fn disc(&self, centre: Point, radius: f64) -> Disc {
        let radius = radius + self.resolution / 2.0;
        Disc { centre, radius: radius + slack(centre.magnitude() + radius) }
    }

    /// Gives each robot its bodies, and returns those that never move, each with its robot.
    fn sort_bodies(&mut self) -> Result<Vec<(Solid, u32)>> {
        let (bodies, filters) = (&self.world.bodies, &self.filters);
        let is_on = |body: &u32| filters[*body as usize].is_on;
        let (mut owners, mut moves) = (filled(bodies.len(), NONE)?, filled(bodies.len(), false)?);
        for (robot, description) in (0..).zip(self.robots.iter()) {
            let first = self.first_body(robot);
            if let Some(live) = description.joints.iter().position(|joint| !joint.is_dead()) {
                family(bodies, first + live as u32).for_each(|body| moves[body as usize] = true);
            }
            let own = family(bodies, first).filter(is_on);
            own.clone().for_each(|body| owners[body as usize] = robot);
            for a in own.clone().filter(|&body| moves[body as usize]) {
                crate::interrupt::poll()?;
                self.moving.items.try_push(a)?;
                let others = own.clone().filter(|&b| b < a || !moves[b as usize]);
                let tested = others.filter(|&b| filters[a as usize].admits(&filters[b as usize]));
                self.own_pairs.items.try_extend(tested.map(|b| [a, b]))?;
            }
            self.moving.end_list()?;
            self.own_pairs.end_list()?;
        }
        let still = (0..bodies.len() as u32).filter(|body| is_on(body) && !moves[*body as usize]);
        try_collect(still.map(|body| {
            let margin = self.margin(body, STILL, NONE);
            (self.solid(body, self.world.fresh_frame(body), margin), owners[body as usize])
        }))
    }

    /// Every length here is convex in a joint's value, and so greatest at a limit.
    fn range(&self, robot: u32) -> Disc {
        let (first, bodies) = (self.first_body(robot), &self.world.bodies);
        let joints = &self.robots[robot as usize].joints;
        let corners = [(0, 0), (0, 1), (1, 0), (1, 1)]
            .map(|(inner, outer)| (first, [joints[0].limits[inner], joints[1].limits[outer]]));
        let origin = |body: u32, stance: Stance| {
            bodies[body as usize].mounted(self.pose(body, stance)).position()
        };
        let mut radius = 0.0;
        for &body in &self.moving[robot] {
            for stance in corners {
                let links = lineage(bodies, body).take_while(|&link| link != first);
                let length: f64 = links.map(|link| origin(link, stance).length()).sum();
                let own = bodies[body as usize].shape.prepared().radius;
                radius = larger(radius, length + own + self.margin(body, stance, NONE));
            }
        }
        let (start, end) = (origin(first, corners[0]), origin(first, corners[3]));
        self.disc((start + end) * 0.5, radius + (end - start).length() / 2.0)
    }

    fn find_near(&mut self, still: &[(Solid, u32)]) -> Result<()> {
        let count = self.robots.len();
        let disc =
            |item: usize| if item < count { self.ranges[item] } else { still[item - count].0.disc };
        let mut index = BodyIndex::default();
        index.reset((0..count + still.len()).map(|item| {
            if item < count && self.moving[item as u32].is_empty() {
                return Filter::OFF;
            }
            Filter::new(1, 1, None, item >= count)
        }))?;
        for item in 0..count + still.len() {
            let Disc { centre, radius } = disc(item);
            let bounds = OrientedBox::level(centre, Point::new(radius, radius));
            index.boxes[item / LANES].set(item, bounds);
        }
        let mut pairs = Vec::new();
        let visit = &mut |a: usize, b: usize, _: &mut Search| {
            let pair = (a.min(b) as u32, a.max(b) as u32);
            pairs.try_extend(disc(a).meets(disc(b)).then_some(pair))
        };
        dispatch!(self.backend, |simd| {
            index.prepare(simd, true)?;
            index.pairs(simd, &mut Search::within(0.0), visit)
        })?;
        crate::interrupt::sort_by(&mut pairs, Ord::cmp)?;

        let mut obstacles = Vec::new();
        for &(robot, item) in pairs.iter().filter(|pair| pair.1 as usize >= count) {
            let ((solid, owner), range) =
                (still[item as usize - count], self.ranges[robot as usize]);
            let (placed, reach) =
                (self.placed(&solid), range.radius + solid.margin + self.resolution);
            let windings = &mut Windings::new();
            if owner != robot
                && dispatch!(self.backend, |simd| placed.covers(
                    simd,
                    range.centre,
                    reach,
                    windings
                ))?
            {
                obstacles.try_push((robot, solid))?;
            }
        }
        self.obstacles = Lists::grouped(count, obstacles.iter().copied())?;
        let robot_pairs = pairs.iter().filter(|pair| (pair.1 as usize) < count);
        self.neighbours = Lists::grouped(count, robot_pairs.flat_map(|&(a, b)| [(a, b), (b, a)]))?;
        Ok(())
    }
}
