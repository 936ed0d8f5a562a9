//! Bounds from prices, and the parts of a problem that can be bounded apart.
//!
//! Let each robot take what pays it best after the prices of its rows, and add the prices back. That
//! is a bound whatever the prices are, and it is summed exactly, so it does not rest on how well the
//! relaxation was solved.

use super::problem::{DEMAND, Node, Problem, Score, from_share};
use super::relaxation::Relaxation;
use crate::Result;
use crate::assign::lists::{Lists, NONE, filled};
use crate::interrupt::poll;
use crate::memory::{TryGrow, try_collect};

pub struct Prices {
    /// What each class adds to the profit of its nodes.
    pub bonuses: Vec<Score>,
    /// The prices of the targets and cliques that have one, and for each node, which are its own.
    pub rows: Vec<Score>,
    pub rows_of: Lists<u32>,
    /// Each node's score and bonus, less its prices.
    pub profits: Vec<Score>,
    /// Each robot's best profit, which is 0 or more if it may vanish.
    pub best: Vec<Score>,
    /// The robots, in parts that have no clash or demand in common.
    pub parts: Lists<u32>,
    /// For each part, a bound on its listed nodes.
    pub bounds: Vec<Score>,
    /// A bound on the assignments that use an unlisted node, if there is one.
    pub beyond: Option<Score>,
}

impl Prices {
    pub fn new(problem: &Problem, relaxation: &Relaxation) -> Result<Self> {
        let (robots, members) = (problem.nodes.len(), &relaxation.members);
        let price = |row: usize| from_share(relaxation.rows[row].price);
        let first_row = robots + problem.least.len();
        let bonuses = try_collect((robots..first_row).map(|row| -price(row)))?;
        let bonus = |node: &Node| problem.class(node).map_or(0, |class| bonuses[class]);
        let own = problem.scores.iter().zip(&problem.nodes.items);
        let mut profits = try_collect(own.map(|(score, node)| score + bonus(node)))?;

        let (parts, part_of) = parts(problem)?;
        let mut bounds = filled(parts.len(), 0)?;
        let (mut rows, mut pairs, mut by_target) = (Vec::new(), Vec::new(), Vec::new());
        by_target
            .try_refill(if problem.unlisted.is_empty() { 0 } else { problem.weights.len() }, 0)?;
        for row in (first_row..members.len()).filter(|&row| price(row) > 0) {
            let (nodes, price) = (&members[row as u32], price(row));
            nodes.iter().for_each(|&node| profits[node as usize] -= price);
            pairs.try_extend(nodes.iter().map(|&node| (node, rows.len() as u32)))?;
            rows.try_push(price)?;
            let first = problem.node(nodes[0]);
            bounds[part_of[first.robot as usize] as usize] += price;
            if row < relaxation.first_clique && !by_target.is_empty() {
                by_target[first.target as usize] = price;
            }
        }
        let best = try_collect(problem.robots().map(|robot| {
            let least = if problem.must_stand[robot as usize] { -DEMAND / 16 } else { 0 };
            profits[problem.nodes.span(robot)].iter().copied().fold(least, Score::max)
        }))?;
        for (&part, best) in part_of.iter().zip(&best) {
            bounds[part as usize] += best;
        }
        for (bonus, &least) in bonuses.iter().zip(&problem.least) {
            bounds[0] -= bonus * least.min(robots) as Score;
        }

        // Prices of 0 give a bound too, which is the better one where every robot gets its heaviest.
        let heaviest = |robot: u32| {
            problem.scores[problem.nodes.span(robot)].iter().copied().fold(0, Score::max)
        };
        let (mut gains, mut most, mut plain) =
            (0, Score::MIN, problem.robots().map(heaviest).sum::<Score>());
        for own in problem.unlisted.chunk_by(|a, b| a.robot == b.robot) {
            let (mut gain, mut extra, listed) = (Score::MIN, 0, heaviest(own[0].robot));
            for node in own {
                poll()?;
                let (score, price) = (problem.score(node), by_target[node.target as usize]);
                gain = gain.max(score + bonus(node) - price - best[node.robot as usize]);
                extra = extra.max(score - listed);
            }
            (gains, most, plain) = (gains + gain.max(0), most.max(gain), plain + extra);
        }
        let whole = |score: Score| score - score.rem_euclid(problem.grain);
        let beyond = (most > Score::MIN)
            .then(|| whole(bounds.iter().sum::<Score>() + gains + most.min(0)).min(plain));
        for (part, bound) in (0..).zip(&mut bounds) {
            *bound = whole(*bound).min(parts[part].iter().map(|&robot| heaviest(robot)).sum());
        }
        let rows_of = Lists::grouped(profits.len(), pairs.iter().copied())?;
        Ok(Prices { bonuses, rows, rows_of, profits, best, parts, bounds, beyond })
    }

    /// How much of the bound is lost by taking the node.
    pub fn loss(&self, problem: &Problem, node: u32) -> Score {
        self.best[problem.node(node).robot as usize] - self.profits[node as usize]
    }
}

/// The parts, and each robot's. A class ties all robots together.
fn parts(problem: &Problem) -> Result<(Lists<u32>, Vec<u32>)> {
    let (mut parts, mut part_of) = (Lists::new()?, filled(problem.nodes.len(), NONE)?);
    if !problem.least.is_empty() {
        parts.items.try_extend(problem.robots())?;
        parts.end_list()?;
        part_of.fill(0);
    }
    for first in problem.robots() {
        if part_of[first as usize] != NONE {
            continue;
        }
        let (part, mut next) = (parts.len() as u32, parts.items.len());
        part_of[first as usize] = part;
        parts.items.try_push(first)?;
        while let Some(&robot) = parts.items.get(next) {
            poll()?;
            for &other in problem.nodes.span(robot).flat_map(|node| &problem.clashes[node as u32]) {
                let other = problem.node(other).robot;
                if std::mem::replace(&mut part_of[other as usize], part) == NONE {
                    parts.items.try_push(other)?;
                }
            }
            next += 1;
        }
        parts.end_list()?;
        parts.list_mut(part).sort_unstable();
    }
    Ok((parts, part_of))
}
