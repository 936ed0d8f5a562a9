//! Reading the search's parts out of the scene.

use std::ops::Range;

use super::linkage::Linkage;
use super::part::{Fit, Part, Reach, distance};
use crate::geometry::oriented_box::OrientedBox;
use crate::geometry::search::Search;
use crate::geometry::simd::{Backend, dispatch};
use crate::geometry::{Frame, Point, Segment, larger};
use crate::memory::{TryGrow, try_collect};
use crate::scene::lineage;
use crate::shape::{Placed, Windings};
use crate::{JointKind, Movement, Pose, Result, Robots, Scene, Shape};

/// A body that stands is taken edge by edge, where no more than this many are within a part's reach.
const FEW_EDGES: usize = 16;

pub(super) struct Reader<'a> {
    pub scene: &'a mut Scene,
    robots: &'a Robots,
    movement: &'a Movement,
    ends: [&'a [f64]; 2],
    /// The limits that each joint of a configuration is planned within.
    pub limits: Vec<[f64; 2]>,
    /// The shapes fitted last, since most robots share theirs.
    fits: Vec<(Shape, Fit)>,
    /// One for each part that moves.
    pub ranges: Vec<Reach>,
}

impl<'a> Reader<'a> {
    /// Leaves the scene at the start.
    pub fn new(
        scene: &'a mut Scene,
        robots: &'a Robots,
        movement: &'a Movement,
        ends: [&'a [f64]; 2],
    ) -> Result<Self> {
        let limits = try_collect(robots.joints().map(|joint| joint.limits))?;
        let mut reader =
            Reader { scene, robots, movement, ends, limits, fits: Vec::new(), ranges: Vec::new() };
        reader.scene.set_joints(robots, ends[0])?;
        let has_slides = robots.joints().any(|joint| joint.kind == JointKind::Slide);
        if has_slides && movement.bodies().any(|body| movement.deviation(body).1 > 0.0) {
            reader.confine_slides()?;
        }
        Ok(reader)
    }

    /// The proof takes an angle's lag at the furthest that a slide goes on its whole route. So where
    /// an end has no room for more, a slide goes no further than it must.
    fn confine_slides(&mut self) -> Result<()> {
        let mut bodies = Vec::new();
        for (pair, distance) in self.close_pairs(0.0)? {
            if distance <= self.margin(pair[0])? + self.margin(pair[1])? + self.resolution() {
                bodies.try_extend(
                    pair.into_iter().flat_map(|body| lineage(self.scene.bodies(), body)),
                )?;
            }
        }
        for body in bodies {
            let Some((robot, joint)) = self.robots.owner(body) else { continue };
            if self.robots[robot as usize].joints[joint].kind == JointKind::Slide {
                let index = (body - self.robots.bodies().start) as usize;
                let most = larger(self.ends[0][index].abs(), self.ends[1][index].abs());
                self.limits[index] = self.limits[index].map(|limit| limit.clamp(-most, most));
            }
        }
        Ok(())
    }

    pub fn resolution(&self) -> f64 {
        larger(self.movement.resolution(), self.scene.world.tolerance.step)
    }

    /// The pairs of bodies that may start or end within `room` of what the search keeps between
    /// them, in order, with the distance of their shapes.
    pub fn close_pairs(&mut self, room: f64) -> Result<Vec<([u32; 2], f64)>> {
        let mut spare = 0.0;
        for (body, own) in (0..).zip(self.scene.bodies()) {
            spare = larger(spare, self.margin(body)? - own.margin());
        }
        let within = 2.0 * spare + self.resolution() + room;
        let (scene, mut gaps, mut pairs) = (&mut *self.scene, Vec::new(), Vec::new());
        for configuration in [self.ends[1], self.ends[0]] {
            scene.set_joints(self.robots, configuration)?;
            scene.gaps_within(within, &mut gaps)?;
            let margin = |body: u32| scene.bodies()[body as usize].margin();
            pairs.try_extend(
                gaps.iter().map(|gap| ([gap.a, gap.b], gap.gap + margin(gap.a) + margin(gap.b))),
            )?;
        }
        pairs.sort_unstable_by_key(|(pair, _)| *pair);
        Ok(pairs)
    }

    fn fit(&mut self, shape: &Shape) -> Result<Fit> {
        let mut recent = self.fits.iter().rev().take(16);
        if let Some(known) = recent.find(|known| std::ptr::eq(known.0.prepared(), shape.prepared()))
        {
            return Ok(known.1);
        }
        let fit = Fit::new(shape, &mut Windings::default())?;
        self.fits.try_push((shape.clone(), fit)).map(|()| fit)
    }

    /// A body's margin, with at least what the proof adds to it for deviations on any route.
    pub fn margin(&self, body: u32) -> Result<f64> {
        let bodies = self.scene.bodies();
        let own = &bodies[body as usize];
        let (mut lever, mut margin) = (own.shape().prepared().radius, own.margin());
        for link in lineage(bodies, body) {
            let (distance, angle) = self.movement.deviation(link);
            margin += distance + angle.min(2.0) * lever;
            let poses = match self.robots.owner(link) {
                Some((robot, joint)) => {
                    let kind = self.robots.robot(robot)?.joints[joint].kind;
                    self.limits[(link - self.robots.bodies().start) as usize]
                        .map(|value| kind.pose(value))
                }
                None => [self.scene.poses()[link as usize]; 2],
            };
            let size = |pose: Pose| pose.x.abs() + pose.y.abs();
            lever += distance
                + size(bodies[link as usize].mount())
                + larger(size(poses[0]), size(poses[1]));
        }
        Ok(margin)
    }

    /// The part for one of a robot's `links`, or for a body that one of them carries.
    pub fn moving_part(&mut self, body: u32, links: Range<u32>, linkage: &Linkage) -> Result<Part> {
        let world = &self.scene.world;
        let (mut link, mut frame) = (0, Frame::IDENTITY);
        for carrier in lineage(&world.bodies, body) {
            if links.contains(&carrier) {
                link = (carrier - links.start) as usize;
                break;
            }
            frame =
                world.frame_with(carrier as usize, world.poses[carrier as usize], None).then(frame);
        }
        let shape = world.bodies[body as usize].shape().clone();
        let own_radius = frame.origin.length() + shape.prepared().radius;
        let radius = own_radius + if link == 1 { linkage.upper_length() } else { 0.0 };
        let [start, end] = linkage.rail(0);
        self.ranges.try_push((Segment::new(start, end), radius))?;

        let lever =
            |joint: usize, radius: f64| if linkage.turns[joint] > 0.0 { radius } else { 1.0 };
        let levers = [lever(0, radius), if link == 1 { lever(1, own_radius) } else { 0.0 }];
        let (fit, margin) = (self.fit(&shape)?, self.margin(body)?);
        let part = Part::new(body, (shape, frame), fit, Point::ZERO, margin);
        Ok(Part { link, levers, origin: linkage.origin(), ..part })
    }

    /// Adds what matters, within a range, of a body that stands. Returns where it put them.
    pub fn standing_parts(
        &mut self,
        body: u32,
        (rail, radius): Reach,
        origin: Point,
        parts: &mut Vec<Part>,
    ) -> Result<Range<usize>> {
        let (first, margin) = (parts.len(), self.margin(body)?);
        let shape = self.scene.bodies()[body as usize].shape().clone();
        let placed = Placed { shape: shape.prepared(), frame: self.scene.world.fresh_frame(body) };
        let (range, reach) = (OrientedBox::of_segment(rail), radius + margin);
        let mut edges = Vec::new();
        let visit = &mut |block: usize, search: &mut Search| {
            edges
                .try_extend(placed.edges_of(block).filter(|&edge| distance(edge, rail) <= reach))?;
            search.stop_if(edges.len() > FEW_EDGES)
        };
        dispatch!(Backend::Portable, |simd| placed.blocks_near(simd, range, reach, visit))?;
        // A capsule fits a small body better than it does a wall.
        if edges.len() > FEW_EDGES || placed.shape.diameter() < 2.0 * radius {
            let fit = self.fit(&shape)?;
            parts.try_push(Part::new(body, (shape.clone(), placed.frame), fit, origin, margin))?;
            edges.clear();
        }
        for edge in edges {
            let line = Shape::polyline(&[edge.start, edge.end])?;
            let fit = Fit::new(&line, &mut Windings::default())?;
            parts.try_push(Part::new(body, (line, Frame::IDENTITY), fit, origin, margin))?;
        }
        Ok(first..parts.len())
    }
}
