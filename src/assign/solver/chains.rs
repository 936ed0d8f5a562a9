//! Local search by ejection chains, after Glover.
//!
//! A chain forces one node in, and throws out those that it excludes. The robots and targets so
//! freed then take the best nodes left to them, which may throw out others. The chain is kept up to
//! its best point, if that is no worse than where it began.

use super::problem::{DEMAND, Problem, Random, Score, TRAVEL_BITS};
use crate::Result;
use crate::assign::lists::{NONE, filled};
use crate::interrupt::poll;
use crate::memory::{TryGrow, try_collect};

pub struct Chains<'a> {
    problem: &'a Problem<'a>,
    pub random: Random,
    /// Each robot's node.
    pub chosen: Vec<u32>,
    /// How many targets of each class are taken.
    pub counts: Vec<usize>,
    /// What each target of a class scores, up to the number asked for.
    pub bonuses: Vec<Score>,
    /// Each node's score, with what standing and travel add to it.
    values: Vec<Score>,
    /// Each node's value, less those of the chosen nodes that exclude it.
    gains: Vec<Score>,
    /// Added to a node's gain when a chain chooses its next step.
    pub leanings: Vec<Score>,
    is_chosen: Vec<bool>,
    is_taken: Vec<bool>,
    /// For each node, the last chain that forced in one that excludes it.
    locks: Vec<u64>,
    chain: u64,
    /// The nodes that this chain has put in or thrown out, in order.
    log: Vec<u32>,
    thrown: Vec<u32>,
    /// Nodes that throwing out another has made worth taking.
    freed: Vec<u32>,
}

impl<'a> Chains<'a> {
    pub fn new(problem: &'a Problem<'a>, seed: u64) -> Result<Self> {
        let count = problem.scores.len();
        let values =
            try_collect(problem.scores.iter().zip(&problem.nodes.items).map(|(score, node)| {
                score + if problem.must_stand[node.robot as usize] { 4 * DEMAND } else { 0 }
            }))?;
        Ok(Chains {
            problem,
            random: Random(seed),
            chosen: filled(problem.nodes.len(), NONE)?,
            counts: filled(problem.least.len(), 0)?,
            bonuses: filled(problem.least.len(), DEMAND)?,
            gains: try_collect(values.iter().copied())?,
            values,
            leanings: filled(count, 0)?,
            is_chosen: filled(count, false)?,
            is_taken: filled(problem.weights.len(), false)?,
            locks: filled(count, 0)?,
            chain: 0,
            log: Vec::new(),
            thrown: Vec::new(),
            freed: Vec::new(),
        })
    }

    /// From now on, of two choices of equal weight the one with less travel scores more.
    pub fn weigh_travel(&mut self) -> Result<()> {
        let (nodes, chosen) =
            (&self.problem.nodes.items, try_collect(self.chosen.iter().copied())?);
        self.set_all(&[]);
        let longest = nodes.iter().fold(f32::MIN_POSITIVE, |most, node| most.max(node.travel));
        // The sum over a chain must stay within the bits for travel.
        let steps = (1 << (TRAVEL_BITS - 7)) as f32;
        for ((value, gain), node) in self.values.iter_mut().zip(&mut self.gains).zip(nodes) {
            *value -= Score::from((node.travel / longest * steps) as i32);
            *gain = *value;
        }
        self.set_all(&chosen);
        Ok(())
    }

    /// Makes these nodes the chosen ones.
    pub fn set_all(&mut self, nodes: &[u32]) {
        self.problem.robots().for_each(|robot| self.release(robot));
        nodes.iter().filter(|&&node| node != NONE).for_each(|&node| self.offer(node));
    }

    pub fn release(&mut self, robot: u32) {
        if self.chosen[robot as usize] != NONE {
            self.toggle(self.chosen[robot as usize]);
        }
    }

    /// Takes the node if nothing excludes it.
    pub fn offer(&mut self, node: u32) {
        let problem = self.problem;
        if self.chosen[problem.node(node).robot as usize] == NONE
            && !problem.clashes[node].iter().any(|&other| self.is_chosen[other as usize])
        {
            self.toggle(node);
        }
    }

    pub fn is_chosen(&self, node: u32) -> bool {
        self.is_chosen[node as usize]
    }

    pub fn lacks(&self, class: usize) -> bool {
        self.counts[class] < self.problem.least[class]
    }

    /// Whether the robot must stand, and does not.
    pub fn is_lost(&self, robot: u32) -> bool {
        self.problem.must_stand[robot as usize] && self.chosen[robot as usize] == NONE
    }

    /// How many demands are unmet, counting each target that a class lacks.
    pub fn shortfall(&self) -> usize {
        let classes = self.problem.least.iter().zip(&self.counts);
        classes.map(|(least, count)| least.saturating_sub(*count)).sum::<usize>()
            + self.problem.robots().filter(|&robot| self.is_lost(robot)).count()
    }

    pub fn score(&self, robots: impl Iterator<Item = u32>) -> Score {
        robots
            .filter_map(|robot| self.problem.scores.get(self.chosen[robot as usize] as usize))
            .sum()
    }

    /// What taking the node would gain at once.
    #[inline]
    pub fn gain(&self, node: u32) -> Score {
        let gain = self.gains[node as usize];
        if self.counts.is_empty() {
            return gain;
        }
        let class = self.problem.class(self.problem.node(node)).filter(|&class| self.lacks(class));
        gain + class.map_or(0, |class| self.bonuses[class])
    }

    /// Runs a chain of at most `depth` steps from `root`, and keeps it if it gains `least` or more.
    pub fn run(&mut self, root: u32, depth: usize, least: Score) -> Result<Option<Score>> {
        poll()?;
        self.chain += 1;
        self.log.clear();
        self.thrown.clear();
        self.freed.clear();
        let (mut sum, mut best, mut next) = (0, None, Some(root));
        for _ in 0..depth {
            let Some(node) = next else { break };
            sum += self.force(node)?;
            if sum >= best.map_or(least, |(most, _)| most) {
                best = Some((sum, self.log.len()));
            }
            next = self.next_step();
        }
        for index in (best.map_or(0, |(_, length)| length)..self.log.len()).rev() {
            self.toggle(self.log[index]);
        }
        Ok(best.map(|(gain, _)| gain))
    }

    fn force(&mut self, node: u32) -> Result<Score> {
        let (problem, first) = (self.problem, self.log.len());
        let robot = problem.node(node).robot;
        self.log.try_extend(Some(self.chosen[robot as usize]).filter(|&own| own != NONE))?;
        self.locks[problem.nodes.span(robot)].fill(self.chain);
        for &other in &problem.clashes[node] {
            self.locks[other as usize] = self.chain;
            if self.is_chosen[other as usize] {
                self.log.try_push(other)?;
            }
        }
        self.thrown.try_extend(self.log[first..].iter().copied())?;
        self.log.try_push(node)?;
        let mut sum = 0;
        for index in first..self.log.len() {
            sum += self.toggle(self.log[index]);
        }
        for &thrown in &self.log[first..self.log.len() - 1] {
            for &other in &problem.clashes[thrown] {
                if self.gains[other as usize] > 0 {
                    self.freed.try_push(other)?;
                }
            }
        }
        Ok(sum)
    }

    fn next_step(&mut self) -> Option<u32> {
        let (problem, luck) = (self.problem, self.random.bits() | 1);
        let mut best = (Score::MIN, 0, NONE);
        let mut weigh = |node: u32| {
            if self.locks[node as usize] != self.chain {
                let luck = luck.wrapping_mul(u64::from(node) + 1);
                best = best.max((self.gain(node) + self.leanings[node as usize], luck, node));
            }
        };
        for thrown in self.thrown.iter().map(|&thrown| problem.node(thrown)) {
            if self.chosen[thrown.robot as usize] == NONE {
                problem.nodes.span(thrown.robot).for_each(|node| weigh(node as u32));
            }
            if self.is_taken.get(thrown.target as usize) == Some(&false) {
                problem.by_target[thrown.target].iter().for_each(|&node| weigh(node));
            }
        }
        self.freed
            .iter()
            .filter(|&&node| self.gains[node as usize] > 0)
            .for_each(|&node| weigh(node));
        (best.2 != NONE).then_some(best.2)
    }

    /// Puts the node in or takes it out, and returns what that gains.
    fn toggle(&mut self, node: u32) -> Score {
        let (problem, own) = (self.problem, self.problem.node(node));
        let is_in = !self.is_chosen[node as usize];
        self.is_chosen[node as usize] = is_in;
        self.chosen[own.robot as usize] = if is_in { node } else { NONE };
        if let Some(is_taken) = self.is_taken.get_mut(own.target as usize) {
            *is_taken = is_in;
        }
        let change = if is_in { self.values[node as usize] } else { -self.values[node as usize] };
        let (siblings, others) = (problem.nodes.span(own.robot), &problem.clashes[node]);
        self.gains[siblings].iter_mut().for_each(|gain| *gain -= change);
        others.iter().for_each(|&other| self.gains[other as usize] -= change);
        let Some(class) = problem.class(own) else { return change };
        self.counts[class] -= usize::from(!is_in);
        let bonus = if self.lacks(class) { self.bonuses[class] } else { 0 };
        self.counts[class] += usize::from(is_in);
        if is_in { change + bonus } else { change - bonus }
    }
}
