//! Is there any way past what stands, with all other robots gone and all the time in the world?

use super::lattice::{Axis, Grain, Span};
use super::linkage::{Leg, Values};
use super::random::Random;
use super::surroundings::Surroundings;
use crate::Result;
use crate::interrupt::poll;
use crate::memory::{TryGrow, try_collect};

/// Finer and finer, until one has a way.
const GRAINS: [Grain; 3] = [
    Grain { cells: 1, near_ends: 0 },
    Grain { cells: 2, near_ends: 2 },
    Grain { cells: 4, near_ends: 3 },
];

const UNSEEN: u16 = u16::MAX;

/// A lattice of whole strides has no more cells than this between a joint's limits.
const MOST_CELLS: f64 = 58.0;

#[derive(Default)]
pub(super) struct Survey {
    /// The values along a quickest way, if one was found, and the steps that it takes.
    pub way: Vec<Values>,
    pub steps: usize,
    /// The bodies that were met, in order. With no way, they wall in the start or the goal.
    pub bodies: Vec<u32>,
}

/// A search by breadth from one end.
#[derive(Default)]
struct Flood {
    /// Each node's parent.
    parents: Vec<u16>,
    nodes: Vec<u16>,
    done: usize,
    bodies: Vec<u32>,
}

pub(super) fn survey(
    alone: &mut Surroundings,
    spans: [Span; 2],
    random: &mut Random,
) -> Result<Survey> {
    let (mut axes, mut bodies) = ([Axis::default(), Axis::default()], Vec::new());
    let wide = spans.map(|span| Span {
        stride: span.stride.max((span.limits[1] - span.limits[0]) / MOST_CELLS),
        steps: usize::from(UNSEEN),
        ..span
    });
    for grain in GRAINS {
        for (axis, span) in axes.iter_mut().zip(wide) {
            axis.lay_out(span, grain, random)?;
        }
        let width = axes[1].marks.len();
        let Some(to) =
            axes[0].to.zip(axes[1].to).filter(|to| to.0 < axes[0].marks.len() && to.1 < width)
        else {
            continue;
        };
        let ends = [axes[0].from * width + axes[1].from, to.0 * width + to.1];
        // Both ends are flooded in turn, so that a small cell round either is soon found closed.
        let mut floods = [Flood::default(), Flood::default()];
        for (flood, end) in floods.iter_mut().zip(ends) {
            flood.parents.try_refill(axes[0].marks.len() * width, UNSEEN)?;
            flood.parents[end] = end as u16;
            flood.nodes.try_push(end as u16)?;
        }
        for side in (0..2).cycle() {
            let flood = &mut floods[side];
            if flood.parents[ends[1 - side]] != UNSEEN {
                let mut way = flood.trace(&axes, ends[1 - side])?;
                if side == 0 {
                    way.reverse();
                }
                let steps = way
                    .windows(2)
                    .map(|ends| steps_between(ends[0], ends[1], spans))
                    .fold(0, usize::saturating_add);
                return Ok(Survey { way, steps, bodies: std::mem::take(&mut flood.bodies) });
            }
            if !flood.spread(&axes, alone)? {
                bodies = std::mem::take(&mut flood.bodies);
                break;
            }
        }
    }
    Ok(Survey { bodies, ..Survey::default() })
}

fn steps_between(from: Values, to: Values, spans: [Span; 2]) -> usize {
    let steps = |joint: usize| {
        ((to[joint] - from[joint]).abs() / spans[joint].stride - 1e-9).ceil() as usize
    };
    steps(0).max(steps(1))
}

fn values(axes: &[Axis; 2], node: usize) -> Values {
    let width = axes[1].marks.len();
    [axes[0].marks[node / width].value, axes[1].marks[node % width].value]
}

impl Flood {
    /// Spreads from the next node, if there is one.
    fn spread(&mut self, axes: &[Axis; 2], alone: &mut Surroundings) -> Result<bool> {
        let Some(node) = self.nodes.get(self.done).map(|&node| usize::from(node)) else {
            return Ok(false);
        };
        self.done += 1;
        poll()?;
        let width = axes[1].marks.len();
        for row in axes[0].marks[node / width].moves.clone() {
            for column in axes[1].marks[node % width].moves.clone() {
                let next = usize::from(row) * width + usize::from(column);
                if self.parents[next] != UNSEEN {
                    continue;
                }
                let (leg, mut met) =
                    (Leg { from: values(axes, node), to: values(axes, next) }, None);
                alone
                    .each_conflict(0, leg, &mut |_, other, _| met.replace(other.body).is_some())?;
                match met.map(|body| (body, self.bodies.binary_search(&body))) {
                    None => {
                        self.parents[next] = node as u16;
                        self.nodes.try_push(next as u16)?;
                    }
                    Some((body, Err(place))) => {
                        self.bodies.try_reserve(1)?;
                        self.bodies.insert(place, body);
                    }
                    Some(_) => {}
                }
            }
        }
        Ok(true)
    }

    /// From a node back to where the flood began.
    fn trace(&self, axes: &[Axis; 2], node: usize) -> Result<Vec<Values>> {
        let parent =
            |&node: &usize| Some(usize::from(self.parents[node])).filter(|&parent| parent != node);
        try_collect(std::iter::successors(Some(node), parent).map(|node| values(axes, node)))
    }
}
