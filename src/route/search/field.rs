//! The problem as the search sees it: who moves, with which parts, and what each can ever touch.

use std::ops::Range;

use super::floats::{Single, single};
use super::linkage::{Linkage, Values};
use super::part::{Part, Reach};
use super::reader::Reader;
use crate::geometry::simd::{Backend, LANES};
use crate::geometry::{Point, Segment, larger};
use crate::interrupt::poll;
use crate::memory::{TryGrow, try_collect};
use crate::route::options::PlanOptions;
use crate::scene::family;
use crate::{Movement, Pose, Result, Robots, Scene, Shape};

/// Bounds the error of a distance in singles, relative to the sizes of the two robots.
const SINGLE_ERROR: f64 = 1e-6;

pub(in crate::route) struct Field<'a> {
    pub(super) robots: &'a Robots,
    /// The start and the goal.
    pub(super) ends: [&'a [f64]; 2],
    pub(super) backend: Backend,
    pub(super) agents: Vec<Agent>,
    /// Those that move come first, agent after agent.
    pub(super) parts: Vec<Part>,
    /// For each part that moves, its blocks of `nears`.
    pub(super) blocks: Vec<Range<usize>>,
    pub(super) nears: Vec<[Option<Near>; LANES]>,
    /// Every two agents that can touch.
    pub(super) pairs: Vec<[u32; 2]>,
    /// For each of the scene's bodies, the part that it is, if it moves.
    pub(super) moving: Vec<Option<u32>>,
}

/// A robot that can move.
pub(super) struct Agent {
    pub robot: u32,
    pub linkage: Linkage,
    pub start: Values,
    pub goal: Values,
    pub parts: Range<usize>,
    /// All that its parts and their margins can cover.
    pub range: Reach,
    /// Its places in [`Field::pairs`].
    pub pairs: Vec<u32>,
}

/// A part that another can touch.
#[derive(Clone, Copy)]
pub(super) struct Near {
    pub part: u32,
    /// The pair of agents, if that part moves.
    pub pair: Option<u32>,
    /// From the origin of the part that asks to that part's.
    pub shift: Single,
    /// The distance of the shapes at which the search counts a conflict.
    pub reach: f32,
}

impl<'a> Field<'a> {
    /// The scene is left at the start.
    pub fn new(
        scene: &mut Scene,
        robots: &'a Robots,
        movement: &Movement,
        ends: [&'a [f64]; 2],
        options: &PlanOptions,
    ) -> Result<Self> {
        let mut field = Field {
            robots,
            ends,
            backend: scene.settings.backend,
            agents: Vec::new(),
            parts: Vec::new(),
            blocks: Vec::new(),
            nears: Vec::new(),
            pairs: Vec::new(),
            moving: try_collect(scene.bodies().iter().map(|_| None))?,
        };
        let mut reader = Reader::new(scene, robots, movement, ends)?;
        for robot in 0..robots.len() as u32 {
            field.add_agent(&mut reader, robot, options.step_aside)?;
        }
        field.find_nears(&mut reader)?;
        Ok(field)
    }

    fn add_agent(&mut self, reader: &mut Reader, robot: u32, step_aside: bool) -> Result<()> {
        let (description, own) = (&self.robots[robot as usize], self.robots.values_of(robot)?);
        let [start, goal] = self.ends.map(|all| &all[own.clone()]);
        if own.len() > 2 || description.is_dead() || (start == goal && !step_aside) {
            return Ok(());
        }
        let [start, goal] = [start, goal].map(|own| [own[0], own.get(1).copied().unwrap_or(0.0)]);
        let (linkage, first_part) =
            (Linkage::new(description, &reader.limits[own.clone()]), self.parts.len());
        let first_body = self.robots.bodies().start + own.start as u32;
        let members = family(reader.scene.bodies(), first_body);
        for body in try_collect(members)? {
            if reader.scene.bodies()[body as usize].filter().is_on {
                let links = first_body..first_body + own.len() as u32;
                let part = reader.moving_part(body, links, &linkage)?;
                self.moving[body as usize] = Some(self.parts.len() as u32);
                self.parts.try_push(Part { agent: Some(self.agents.len() as u32), ..part })?;
            }
        }
        let parts = first_part..self.parts.len();
        let radii = parts.clone().map(|part| reader.ranges[part].1 + self.parts[part].margin);
        let range = (Segment::new(linkage.rail(0)[0], linkage.rail(0)[1]), radii.fold(0.0, larger));
        self.agents.try_push(Agent { robot, linkage, start, goal, range, parts, pairs: Vec::new() })
    }

    fn find_nears(&mut self, reader: &mut Reader) -> Result<()> {
        let (resolution, moving_parts) = (reader.resolution(), self.parts.len());
        let sizes = reader.ranges.iter().map(|(rail, radius)| radius + rail.vector().length());
        let tight = reader.close_pairs(32.0 * SINGLE_ERROR * sizes.fold(0.0, larger))?;
        let meetings = self.meetings(reader, resolution)?;
        for &[own, other] in &meetings {
            if let (Some(a), Some(b)) = (self.agent_of(own), self.agent_of(other))
                && a < b
            {
                self.pairs.try_push([a, b])?;
            }
        }
        self.pairs.sort_unstable();
        self.pairs.dedup();
        for (index, pair) in (0..).zip(&self.pairs) {
            pair.iter().try_for_each(|&agent| self.agents[agent as usize].pairs.try_push(index))?;
        }

        let mut nears = Vec::new();
        for part in 0..moving_parts {
            poll()?;
            let Part { body, agent, origin, margin, .. } = self.parts[part];
            let (rail, radius) = reader.ranges[part];
            let first = meetings.partition_point(|meeting| meeting[0] < body);
            nears.clear();
            for &[_, other] in meetings[first..].iter().take_while(|meeting| meeting[0] == body) {
                let others = match self.moving[other as usize] {
                    Some(moving) => moving as usize..moving as usize + 1,
                    None => {
                        let range = (rail, radius + margin + 2.0 * resolution);
                        reader.standing_parts(other, range, origin, &mut self.parts)?
                    }
                };
                for index in others {
                    let near = &self.parts[index];
                    let size = 2.0 * (radius + rail.vector().length())
                        + (near.origin - origin).length()
                        + f64::from(near.length);
                    // A pair that starts or ends closer than the search keeps is left to the proof.
                    let (noise, key) = (SINGLE_ERROR * size, [body.min(other), body.max(other)]);
                    let mut reach = margin + near.margin + resolution + noise;
                    let known = &tight[tight.partition_point(|(pair, _)| *pair < key)..];
                    for (_, distance) in known.iter().take_while(|(pair, _)| *pair == key) {
                        reach = reach.min(larger(distance - 2.0 * noise, 0.0));
                    }
                    let pair = match agent.zip(near.agent) {
                        Some((a, b)) if a == b => continue,
                        Some((a, b)) => self.pairs.binary_search(&[a.min(b), a.max(b)]).ok(),
                        None => None,
                    };
                    let (pair, shift) =
                        (pair.map(|pair| pair as u32), single(near.origin - origin));
                    nears.try_push(Near {
                        part: index as u32,
                        pair,
                        shift,
                        reach: reach as f32,
                    })?;
                }
            }
            // What stands comes first, since it ends a test at once.
            nears.sort_unstable_by_key(|near| (near.pair, near.part));
            let first = self.nears.len();
            let block = |nears: &[Near]| std::array::from_fn(|lane| nears.get(lane).copied());
            self.nears.try_extend(nears.chunks(LANES).map(block))?;
            self.blocks.try_push(first..self.nears.len())?;
        }
        Ok(())
    }

    /// Each body that moves, with every body that it can ever touch, in order. They are the collisions
    /// of a scene in which each of the first covers its whole range.
    fn meetings(&self, reader: &Reader, resolution: f64) -> Result<Vec<[u32; 2]>> {
        let (scene, mut ranges) = (&*reader.scene, Scene::new(0.0)?);
        let dot = Shape::point(Point::ZERO)?;
        for (body, own) in (0..).zip(scene.bodies()) {
            let mut new = own.properties();
            (new.parent, new.mount) = (None, Pose::default());
            let (shape, pose, margin) = match self.moving[body as usize] {
                None => (own.shape().clone(), scene.world_pose(body)?, reader.margin(body)?),
                Some(part) => {
                    let (rail, radius) = reader.ranges[part as usize];
                    let shape = match rail.vector() {
                        Point::ZERO => dot.clone(),
                        end => Shape::polyline(&[Point::ZERO, end])?,
                    };
                    let margin = radius + self.parts[part as usize].margin;
                    (shape, Pose::new(rail.start.x, rail.start.y, 0.0), margin)
                }
            };
            (new.margin, new.is_fixed) =
                (margin + resolution, self.moving[body as usize].is_none());
            ranges.add_bodies(&[&shape], &[pose], &[new])?;
        }
        let mut pairs = Vec::new();
        ranges.collisions(&mut pairs)?;
        let both_ways = pairs.iter().flat_map(|pair| [[pair.a, pair.b], [pair.b, pair.a]]);
        let mut meetings =
            try_collect(both_ways.filter(|[own, _]| self.moving[*own as usize].is_some()))?;
        meetings.sort_unstable();
        Ok(meetings)
    }

    /// The blocks of nears of all of an agent's parts.
    #[inline]
    pub(super) fn blocks_of(&self, agent: u32) -> Range<usize> {
        let own = &self.blocks[self.agents[agent as usize].parts.clone()];
        own.first().zip(own.last()).map_or(0..0, |(first, last)| first.start..last.end)
    }

    pub(super) fn agent_of(&self, body: u32) -> Option<u32> {
        self.parts[self.moving[body as usize]? as usize].agent
    }

    pub(super) fn other(&self, pair: u32, agent: u32) -> u32 {
        let [a, b] = self.pairs[pair as usize];
        a ^ b ^ agent
    }
}
