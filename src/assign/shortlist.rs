//! The solver's problem: each robot's heaviest candidates, and which of them clash.
//!
//! The clashes of a cluster grow as the square of its targets, so only so many are listed. The
//! rest still count in the bound, and are still tried one by one at the end.

use super::candidates::{Candidates, State};
use super::demands::Demands;
use super::layout::{Disc, Layout};
use super::lists::{Lists, NONE, filled};
use super::solver::{Node, Problem, scramble};
use crate::Result;
use crate::interrupt::{poll, sort_by};
use crate::memory::{TryGrow, try_collect};

pub(super) struct Shortlist<'a> {
    pub layout: &'a Layout<'a>,
    pub demands: &'a Demands<'a>,
    pub candidates: &'a Candidates,
    /// How many of a robot's candidates are listed for their weight.
    pub width: usize,
    pub threads: usize,
}

impl<'a> Shortlist<'a> {
    /// The candidates of `kept`, one for each robot, are listed whatever they weigh.
    pub fn problem(&self, kept: &[u32]) -> Result<Problem<'a>> {
        let Shortlist { layout, demands, candidates, .. } = *self;
        let (mut nodes, mut unlisted, mut open) = (Lists::new()?, Vec::new(), Vec::new());
        for robot in layout.numbers() {
            poll()?;
            let own =
                [&candidates.on_targets, &candidates.rests].map(|all| all[robot as usize].clone());
            open.clear();
            open.try_extend(own.into_iter().flatten().filter_map(|number| {
                let own = &candidates.all[number];
                let (target, travel) = (own.target, own.travel as f32);
                let is_allowed = match target {
                    NONE => demands.pins[robot as usize] == NONE,
                    _ => demands.pins_allow(robot, target),
                };
                (is_allowed && own.state == State::Open).then_some(Node {
                    robot,
                    target,
                    candidate: number as u32,
                    travel,
                })
            }))?;
            // The values between the samples of a range might be clear where these are not.
            let on_targets =
                candidates.on_targets[robot as usize].clone().map(|own| &candidates.all[own]);
            let samples =
                on_targets.filter(|own| own.is_sample && demands.pins_allow(robot, own.target));
            unlisted.try_extend(samples.map(|own| Node {
                robot,
                target: own.target,
                candidate: NONE,
                travel: 0.0,
            }))?;
            if open.len() > self.width {
                self.thin(&mut open, kept[robot as usize], &mut unlisted)?;
            }
            nodes.items.try_extend(open.iter().copied())?;
            nodes.end_list()?;
        }
        let pairs = self.clashes(&nodes)?;
        let must_stand = try_collect(layout.numbers().map(|robot| {
            demands.pins[robot as usize] != NONE || candidates.must_stand[robot as usize]
        }))?;
        let least = try_collect(demands.least.iter().map(|demand| demand.1))?;
        Problem::new(
            nodes,
            &pairs.items,
            unlisted,
            must_stand,
            (&demands.weights, &demands.classes),
            least,
        )
    }

    /// Keeps the heaviest, the heaviest of each class that is asked for, and the places of rest.
    fn thin(&self, open: &mut Vec<Node>, kept: u32, unlisted: &mut Vec<Node>) -> Result<()> {
        let weight =
            |node: &Node| self.demands.weights.get(node.target as usize).map_or(0.0, |w| *w);
        // Neighbours that broke ties alike would list the same few targets.
        let luck = |node: &Node| {
            (scramble(u64::from(node.robot) << 32 | u64::from(node.target)), node.candidate)
        };
        sort_by(open, |a, b| weight(b).total_cmp(&weight(a)).then_with(|| luck(a).cmp(&luck(b))))?;
        let (mut counts, mut rank) = (filled(self.demands.least.len(), 0)?, 0);
        unlisted.try_hold(unlisted.len() + open.len())?;
        open.retain(|node| {
            let Some(&class) = self.demands.classes.get(node.target as usize) else { return true };
            let is_wanted = counts.get_mut(class as usize).is_some_and(|count| {
                *count += 1;
                *count <= self.width / 2
            });
            rank += 1;
            let is_listed = rank <= self.width || is_wanted || node.candidate == kept;
            if !is_listed {
                unlisted.push(*node);
            }
            is_listed
        });
        Ok(())
    }

    /// The pairs of nodes, of two robots and two targets, that are not clear of each other.
    fn clashes(&self, nodes: &Lists<Node>) -> Result<Lists<[u32; 2]>> {
        let Shortlist { layout, candidates, .. } = *self;
        let solids = |node: usize| {
            candidates.solids(layout, &candidates.all[nodes.items[node].candidate as usize])
        };
        let facing = |robot: u32, range: Disc| {
            let faces = move |node: &usize| solids(*node).iter().any(|own| own.disc.meets(range));
            nodes.span(robot).filter(faces)
        };
        Lists::build(layout.robots.len(), self.threads, &|robot, out| {
            let mut theirs = Vec::new();
            for &other in layout.neighbours[robot].iter().filter(|&&other| other > robot) {
                theirs.clear();
                let near = facing(other, layout.ranges[robot as usize]);
                theirs.try_extend(near.map(|node| (node, solids(node))))?;
                if theirs.is_empty() {
                    continue;
                }
                for a in facing(robot, layout.ranges[other as usize]) {
                    poll()?;
                    let (own, target) = (solids(a), nodes.items[a].target);
                    for &(b, others) in &theirs {
                        let is_shared = target != NONE && target == nodes.items[b].target;
                        if !is_shared && layout.clash(own, others)?.is_some() {
                            out.try_push([a as u32, b as u32])?;
                        }
                    }
                }
            }
            Ok(())
        })
    }
}
