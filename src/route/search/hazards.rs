//! What the nodes of a lattice cost at one instant, eight at a time.

use super::clash::spine_squares;
use super::field::Near;
use super::floats::{Floats, Vectors, single};
use super::lattice::Axis;
use super::linkage::Stances;
use super::part::{NOWHERE, Part, Spine};
use super::surroundings::Company;
use crate::geometry::simd::{LANES, set_bits};
use crate::memory::TryGrow;
use crate::{Point, Result};

/// The cost of a node that surely meets something that stands.
pub(super) const NEVER: f32 = f32::INFINITY;

/// What coming all but into conflict costs: with a robot, as a share of the conflict's weight, and
/// with what stands.
const NEARNESS: f32 = 0.3;
const WALL_NEARNESS: f32 = 2.4;

#[derive(Default)]
pub(super) struct Hazards {
    /// The lattice's vectors of eight nodes: row after row, with each rounded up.
    vectors: usize,
    /// By part and vector.
    fans: Vec<Fan>,
    /// By block of nears.
    hazards: Vec<[Hazard; LANES]>,
    boxes: Vec<[Floats; 4]>,
}

/// One of the robot's parts at eight nodes, and a box round all eight.
#[derive(Clone, Copy)]
struct Fan {
    spine: Stances,
    bounds: [f32; 4],
}

/// A near part at one instant, and what coming near it costs.
#[derive(Clone, Copy, Default)]
struct Hazard {
    spine: Spine,
    length: f32,
    /// The distance of the spines within which it costs, the square of that, and the cost for each
    /// unit by which the square falls short.
    range: f32,
    range_square: f32,
    slope: f32,
    /// The squared distance within which a conflict is sure, and its cost.
    sure_square: f32,
    weight: f32,
}

impl Hazard {
    fn new(own: &Part, other: &Part, near: &Near, weight: f32, pad: f32) -> Hazard {
        let sure = (near.reach + own.inner + other.inner).max(0.0);
        let range = near.reach + own.outer + other.outer + pad;
        let nearness = if weight == NEVER { WALL_NEARNESS } else { NEARNESS * weight };
        let slope = nearness / (range * range - sure * sure).max(f32::MIN_POSITIVE);
        let (range_square, sure_square) = (range * range, sure * sure);
        Hazard {
            spine: [0.0; 4],
            length: other.length,
            range,
            range_square,
            slope,
            sure_square,
            weight,
        }
    }

    #[inline(always)]
    fn cost(&self, fan: &Fan, length: f32) -> Floats {
        let [x, y, cos, sin] = self.spine;
        let other = Stances { origin: Vectors::splat([x, y]), axis: Vectors::splat([cos, sin]) };
        let squares = spine_squares([&fan.spine, &other], [length, self.length]);
        let short = (Floats::splat(self.range_square) - squares).max(Floats::splat(0.0));
        let nearness = (short * self.slope).min(Floats::splat(self.weight));
        nearness
            + Floats::splat(self.weight)
                .unless_negative(Floats::splat(self.sure_square) - squares - f32::MIN_POSITIVE)
    }
}

impl Hazards {
    /// `caution` says how near is near, as a share of the most that the robot moves in a step.
    pub fn prepare(
        &mut self,
        company: Company,
        agent: u32,
        vectors: usize,
        caution: f32,
    ) -> Result<()> {
        let (Company { field, state, .. }, own) = (company, &company.field.agents[agent as usize]);
        self.vectors = vectors;
        self.fans.clear();
        self.fans.try_hold(own.parts.len() * vectors)?;
        self.hazards.clear();
        let strides = state.clock.strides(own);
        for part in own.parts.clone() {
            let (blocks, part) = (&field.nears[field.blocks[part].clone()], &field.parts[part]);
            let pad = caution * (part.levers[0] * strides[0] + part.levers[1] * strides[1]) as f32;
            let hazard = |near: Option<Near>| {
                near.map_or(Hazard::default(), |near| {
                    let other = &field.parts[near.part as usize];
                    Hazard::new(
                        part,
                        other,
                        &near,
                        company.weight(other, &near).map_or(NEVER, |w| w as f32),
                        pad,
                    )
                })
            };
            self.hazards.try_extend(blocks.iter().map(|block| block.map(hazard)))?;
        }
        self.boxes.try_refill(self.hazards.len(), Default::default())
    }

    #[inline(always)]
    pub fn spread_fans(&mut self, company: Company, agent: u32, axes: &[Axis; 2]) {
        let (agent, columns) = (&company.field.agents[agent as usize], &axes[1].marks);
        for part in &company.field.parts[agent.parts.clone()] {
            for row in &axes[0].marks {
                for first in (0..columns.len()).step_by(LANES) {
                    let values = std::array::from_fn(|lane| {
                        columns[(first + lane).min(columns.len() - 1)].value
                    });
                    let spine = part.spine(&agent.linkage.fan(row.value, values));
                    let (start, end) = (
                        spine.origin,
                        spine.origin.plus(spine.axis.times(Floats::splat(part.length))),
                    );
                    let (low, high) = (
                        [start.x.min(end.x), start.y.min(end.y)],
                        [start.x.max(end.x), start.y.max(end.y)],
                    );
                    let bounds =
                        [low[0].least(), low[1].least(), high[0].greatest(), high[1].greatest()];
                    self.fans.push(Fan { spine, bounds });
                }
            }
        }
    }

    /// Places the near parts that move, at an instant, or with none, those that stand.
    #[inline(always)]
    pub fn place(&mut self, company: Company, agent: u32, instant: Option<usize>) {
        let field = company.field;
        let blocks = &field.nears[field.blocks_of(agent)];
        for ((nears, hazards), boxes) in blocks.iter().zip(&mut self.hazards).zip(&mut self.boxes) {
            *boxes = NOWHERE.map(Floats::splat);
            for (lane, (near, hazard)) in nears.iter().zip(hazards).enumerate() {
                let Some(near) = near else { break };
                let other = &field.parts[near.part as usize];
                let spine = match (other.agent, instant) {
                    (None, None) => [other.start[0], other.start[1], other.axis[0], other.axis[1]],
                    (Some(owner), Some(instant)) => {
                        let parts = &field.agents[owner as usize].parts;
                        let place = instant * parts.len() + near.part as usize - parts.start;
                        let Some(spine) = company.track(owner).spines.get(place) else { continue };
                        *spine
                    }
                    _ => continue,
                };
                let (x, y) = (spine[0] + near.shift[0], spine[1] + near.shift[1]);
                hazard.spine = [x, y, spine[2], spine[3]];
                let (end_x, end_y) = (x + spine[2] * hazard.length, y + spine[3] * hazard.length);
                let ordered = |a: f32, b: f32| if a < b { (a, b) } else { (b, a) };
                let ((left, right), (bottom, top)) = (ordered(x, end_x), ordered(y, end_y));
                let sides = [
                    left - hazard.range,
                    bottom - hazard.range,
                    right + hazard.range,
                    top + hazard.range,
                ];
                (0..4).for_each(|side| boxes[side].0[lane] = sides[side]);
            }
        }
    }

    /// How far into the ranges of some robots a vector of nodes lies: 1 for each base that it covers.
    #[inline(always)]
    pub fn intrusion(&self, company: Company, agent: u32, index: usize, others: &[u32]) -> Floats {
        let (field, mut sum) = (company.field, Floats::splat(0.0));
        for (count, part) in
            field.parts[field.agents[agent as usize].parts.clone()].iter().enumerate()
        {
            let fan = &self.fans[count * self.vectors + index];
            for other in others.iter().map(|&other| &field.agents[other as usize]) {
                let (rail, radius) = other.range;
                let axis = single(rail.vector().unit().unwrap_or(Point::new(1.0, 0.0)));
                let base = Stances {
                    origin: Vectors::splat(single(rail.start - part.origin)),
                    axis: Vectors::splat(axis),
                };
                let squares = spine_squares(
                    [&fan.spine, &base],
                    [part.length, rail.vector().length() as f32],
                );
                let range = (radius + part.margin) as f32 + part.outer + f32::MIN_POSITIVE.sqrt();
                let depth = (squares * (-1.0 / (range * range)) + 1.0).max(Floats::splat(0.0));
                sum = sum + depth * depth;
            }
        }
        sum
    }

    /// What the hazards cost at one vector of nodes.
    #[inline(always)]
    pub fn cost_at(&self, company: Company, agent: u32, index: usize) -> Floats {
        let (field, mut cost) = (company.field, Floats::splat(0.0));
        let (parts, mut block) = (field.agents[agent as usize].parts.clone(), 0);
        for (count, part) in parts.enumerate() {
            let fan = &self.fans[count * self.vectors + index];
            let ([left, bottom, right, top], length) = (fan.bounds, field.parts[part].length);
            for _ in field.blocks[part].clone() {
                let sides = &self.boxes[block];
                let behind = (Floats::splat(left) - sides[2]).max(Floats::splat(bottom) - sides[3]);
                for lane in set_bits((sides[0] - right).max(sides[1] - top).max(behind).signs()) {
                    cost = cost + self.hazards[block][lane % LANES].cost(fan, length);
                }
                block += 1;
            }
        }
        cost
    }
}
