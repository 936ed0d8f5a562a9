//! The linear relaxation, in which a robot may stand partly in many ways, solved for its prices.
//!
//! Each row says that of some nodes at most one is taken, or for a class, at least so many. With an
//! entropy term, the best price of one row just scales its nodes' shares: Sinkhorn's iteration, as
//! Haller and Savchynskyy use it for independent sets. The term is cooled in stages, and between
//! them, cliques that the shares overfill become new rows.

use libm::{exp, log};

use super::problem::{Problem, Random, share};
use crate::Result;
use crate::assign::lists::{Lists, NONE, filled};
use crate::geometry::{larger, smaller};
use crate::interrupt::{poll, poll_at};
use crate::memory::{TryGrow, try_collect};

/// The most that a demand is priced at, in heaviest weights. It keeps an unmet one from running away.
const DEAREST: f64 = 8.0;

/// Exponents are kept within this, so that shares neither overflow nor turn subnormal.
const WIDEST: f64 = 60.0;

/// A clique is grown from each node that has this share, and kept if its shares add up to this much.
const SEED_SHARE: f64 = 0.05;
const OVERFULL: f64 = 1.05;

#[derive(Clone, Copy)]
pub struct Row {
    /// Negative for a demand.
    pub price: f64,
    limits: [f64; 2],
    /// What its nodes' shares should add up to.
    count: f64,
    /// What the shares have been scaled by in this stage, and how far the limits let that go.
    scale: f64,
    scales: [f64; 2],
}

impl Row {
    fn new(limits: [f64; 2], count: f64) -> Self {
        Row { price: 0.0, limits, count, scale: 1.0, scales: [0.0, 1.0] }
    }

    #[inline(always)]
    fn balance(&mut self, members: &[u32], shares: &mut [f64]) {
        let sum: f64 = members.iter().map(|&node| shares[node as usize]).sum();
        let ratio = self.count / (sum + 1e-100);
        // Overshooting hastens the slow drift of prices along chains of robots.
        let ratio = ratio * smaller(larger(0.5 + 0.5 * ratio, 0.7), 1.4);
        let scale = smaller(larger(self.scale * ratio, self.scales[0]), self.scales[1]);
        if scale != self.scale {
            let factor = scale / self.scale;
            members.iter().for_each(|&node| shares[node as usize] *= factor);
            self.scale = scale;
        }
    }
}

/// The rows are those of the robots, the classes, the shared targets, and then the cliques.
pub struct Relaxation<'a> {
    problem: &'a Problem<'a>,
    pub rows: Vec<Row>,
    pub members: Lists<u32>,
    /// How much of each node is taken.
    pub shares: Vec<f64>,
    /// Each node's weight less the prices of its rows.
    profits: Vec<f64>,
    pub first_clique: usize,
    /// For each node, the last search that found it next to a clique's newest member.
    marks: Vec<u64>,
    mark: u64,
}

impl<'a> Relaxation<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Result<Self> {
        let (count, mut rows, mut members) = (problem.scores.len(), Vec::new(), Lists::new()?);
        let mut add = |row: Row, nodes: &mut dyn Iterator<Item = u32>| {
            rows.try_push(row)?;
            members.items.try_extend(nodes)?;
            members.end_list()
        };
        for (robot, &must_stand) in (0..).zip(&problem.must_stand) {
            let row = Row::new([if must_stand { -DEAREST } else { 0.0 }, f64::INFINITY], 1.0);
            add(row, &mut problem.nodes.span(robot).map(|node| node as u32))?;
        }
        let class = |(node, own)| Some((problem.class(own)? as u32, node));
        let by_class = (0..).zip(&problem.nodes.items).filter_map(class);
        let by_class = Lists::grouped(problem.least.len(), by_class)?;
        for (class, &least) in (0..).zip(&problem.least) {
            add(Row::new([-DEAREST, 0.0], least as f64), &mut by_class[class].iter().copied())?;
        }
        for nodes in (0..problem.by_target.len() as u32).map(|target| &problem.by_target[target]) {
            if let [first, .., last] = *nodes
                && problem.node(first).robot != problem.node(last).robot
            {
                add(Row::new([0.0, f64::INFINITY], 1.0), &mut nodes.iter().copied())?;
            }
        }
        let mut relaxation = Relaxation {
            problem,
            first_clique: rows.len(),
            rows,
            members,
            shares: filled(count, 0.0)?,
            profits: try_collect(problem.scores.iter().map(|&score| share(score)))?,
            marks: filled(count, 0)?,
            mark: 0,
        };
        for robot in problem.robots() {
            let best =
                problem.nodes.span(robot).map(|node| relaxation.profits[node]).fold(0.0, larger);
            relaxation.reprice(robot as usize, best);
        }
        Ok(relaxation)
    }

    pub fn heaviest(&self) -> f64 {
        self.problem.scores.iter().map(|&score| share(score)).fold(0.5, larger)
    }

    /// The mean weight of what the shares take.
    pub fn mean_weight(&self) -> f64 {
        let taken = self.shares.iter().zip(&self.problem.scores).filter(|(_, score)| **score > 0);
        let (weight, count) = taken.fold((0.0, 1e-9), |(weight, count), (&own, &score)| {
            (weight + own * share(score), count + own)
        });
        weight / count
    }

    /// One stage: up to `rounds` searches for cliques, each followed by `sweeps` over the rows.
    pub fn cool(
        &mut self,
        heat: f64,
        rounds: usize,
        sweeps: usize,
        random: &mut Random,
    ) -> Result<()> {
        let power = |price: f64| match price / heat {
            0.0 => 1.0,
            exponent if exponent <= -WIDEST => 1e-26,
            exponent if exponent >= WIDEST => 1e26,
            exponent => exp(exponent),
        };
        for (own, &profit) in self.shares.iter_mut().zip(&self.profits) {
            *own = power(profit);
        }
        for row in &mut self.rows {
            row.scale = 1.0;
            row.scales = [power(row.price - row.limits[1]), power(row.price - row.limits[0])];
        }
        self.sweep(sweeps)?;
        for _ in 0..rounds {
            let before = self.rows.len();
            self.add_cliques(random)?;
            self.sweep(sweeps)?;
            if self.rows.len() - before <= before / 16 {
                break;
            }
        }
        for index in 0..self.rows.len() {
            let Row { price, scale, scales, limits, .. } = self.rows[index];
            if scale != 1.0 {
                let is_free = scale == scales[1] && scale < 1e26;
                self.reprice(index, if is_free { limits[0] } else { price - heat * log(scale) });
            }
        }
        Ok(())
    }

    /// Takes what is left of the entropy out of the prices, by exact steps on one row at a time.
    pub fn polish(&mut self, sweeps: usize) -> Result<()> {
        let classes = self.problem.nodes.len()..self.problem.nodes.len() + self.problem.least.len();
        let rows = (0..self.rows.len()).filter(|row| !classes.contains(row));
        for index in std::iter::repeat_n(rows, sweeps).flatten() {
            poll_at(index)?;
            let (mut first, mut second) = (-2.0 * DEAREST, -2.0 * DEAREST);
            for profit in self.members[index as u32].iter().map(|&node| self.profits[node as usize])
            {
                (first, second) = (larger(first, profit), larger(second, smaller(first, profit)));
            }
            let price = self.rows[index].price;
            let floor = self.rows[index].limits[0] - price;
            self.reprice(index, price + (larger(first, floor) + larger(second, floor)) / 2.0);
        }
        Ok(())
    }

    fn reprice(&mut self, index: usize, price: f64) {
        let row = &mut self.rows[index];
        let price = price.clamp(row.limits[0], row.limits[1]);
        let rise = price - std::mem::replace(&mut row.price, price);
        if rise != 0.0 {
            self.members[index as u32].iter().for_each(|&node| self.profits[node as usize] -= rise);
        }
    }

    fn sweep(&mut self, sweeps: usize) -> Result<()> {
        for sweep in 0..sweeps {
            for (index, row) in self.rows.iter_mut().enumerate() {
                poll_at(index)?;
                // A row with no price seldom gains one.
                if sweep % 4 == 0 || row.scale != row.scales[1] {
                    row.balance(&self.members[index as u32], &mut self.shares);
                }
            }
        }
        poll()
    }

    /// Grows a clique from each node that has a share, and from each robot's favourite, taking the
    /// largest shares first.
    fn add_cliques(&mut self, random: &mut Random) -> Result<()> {
        let (problem, mut pool, mut favourite) = (self.problem, Vec::new(), None);
        for (seed, own) in (0..).zip(&problem.nodes.items) {
            let mut sum = self.shares[seed as usize];
            if problem.nodes.span(own.robot).start == seed as usize {
                let siblings =
                    problem.nodes.span(own.robot).map(|node| (node as u32, self.shares[node]));
                favourite = largest(siblings).filter(|&node| self.shares[node as usize] > 1e-4);
            }
            if sum < SEED_SHARE && favourite != Some(seed) {
                continue;
            }
            poll()?;
            let collides =
                |other: &&u32| problem.node(**other).target != own.target || own.target == NONE;
            let luck = random.bits();
            let drawn = |&other: &u32| {
                let luck = (luck.wrapping_mul(u64::from(other) | 1) >> 56) as u32;
                (other, self.shares[other as usize] * f64::from(128 + luck))
            };
            let Some(mut next) = largest(problem.clashes[seed].iter().filter(collides).map(drawn))
            else {
                continue;
            };
            pool.clear();
            pool.try_extend(problem.clashes[seed].iter().copied())?;
            pool.try_extend(
                problem.nodes.span(own.robot).map(|n| n as u32).filter(|&n| n != seed),
            )?;
            let first = self.members.items.len();
            self.members.items.try_push(seed)?;
            let is_overfull = loop {
                self.members.items.try_push(next)?;
                sum += self.shares[next as usize];
                self.keep_neighbours(&mut pool, next);
                let shares = || pool.iter().map(|&node| (node, self.shares[node as usize]));
                if sum + shares().map(|own| own.1).sum::<f64>() < OVERFULL {
                    break false;
                }
                let Some(largest) = largest(shares()) else { break true };
                next = largest;
            };
            if is_overfull {
                let mut row = Row::new([0.0, f64::INFINITY], 1.0);
                row.balance(&self.members.items[first..], &mut self.shares);
                self.rows.try_push(row)?;
                self.members.end_list()?;
            } else {
                self.members.items.truncate(first);
            }
        }
        Ok(())
    }

    fn keep_neighbours(&mut self, pool: &mut Vec<u32>, node: u32) {
        self.mark += 1;
        self.problem.clashes[node].iter().for_each(|&other| self.marks[other as usize] = self.mark);
        self.marks[self.problem.nodes.span(self.problem.node(node).robot)].fill(self.mark);
        self.marks[node as usize] = 0;
        let mut kept = 0;
        for index in 0..pool.len() {
            pool[kept] = pool[index];
            kept += usize::from(self.marks[pool[index] as usize] == self.mark);
        }
        pool.truncate(kept);
    }
}

fn largest(nodes: impl Iterator<Item = (u32, f64)>) -> Option<u32> {
    nodes.reduce(|best, next| if next.1 > best.1 { next } else { best }).map(|best| best.0)
}
