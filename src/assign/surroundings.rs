//! Which bodies each robot moves, and which robots and keep-outs it can come near.

use super::layout::{Disc, Layout, STILL, Solid, Stance};
use super::lists::{Lists, NONE, filled};
use crate::geometry::larger;
use crate::geometry::oriented_box::OrientedBox;
use crate::geometry::search::Search;
use crate::geometry::simd::{LANES, dispatch};
use crate::interrupt::{poll, sort_by};
use crate::memory::{TryGrow, try_collect};
use crate::scene::{BodyIndex, Filter, Purpose, family, lineage};
use crate::shape::Windings;
use crate::{JointKind, Point, Result};

impl Layout<'_> {
    /// Fills in the lists of a new layout.
    pub fn survey(mut self) -> Result<Self> {
        let still = self.sort_bodies()?;
        self.ranges = try_collect(self.numbers().map(|robot| self.range(robot)))?;
        self.find_near(&still)?;
        Ok(self)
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
                poll()?;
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
        let has_slide = joints.iter().any(|joint| joint.kind == JointKind::Slide);
        let mut radius = 0.0;
        for &body in &self.moving[robot] {
            for &stance in &corners[..if has_slide { 4 } else { 1 }] {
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
            index.prepare(simd, Purpose::Pairs(0.0))?;
            index.pairs(simd, &mut Search::within(0.0), visit)
        })?;
        sort_by(&mut pairs, Ord::cmp)?;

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
