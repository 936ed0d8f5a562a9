//! The order of the work: relax, round, search locally, and search small parts to the end.

use super::chains::Chains;
use super::exact::Exact;
use super::prices::Prices;
use super::problem::{DEMAND, Problem, Random, Score, from_share, share, total};
use super::relaxation::Relaxation;
use crate::Result;
use crate::assign::lists::NONE;
use crate::interrupt::sort_by;
use crate::memory::{TryGrow, try_collect};

/// A part of more robots than this is not searched to the end.
const MOST_EXACT_ROBOTS: usize = 40;

#[derive(Clone, Copy)]
pub struct Solver {
    pub effort: f64,
    pub seed: u64,
    /// Whether ties go to the shorter moves.
    pub by_travel: bool,
}

pub struct Answer {
    /// Each robot's candidate.
    pub choices: Vec<u32>,
    pub bound: f64,
    /// Whether a demand is unmet.
    pub is_short: bool,
    /// Whether the unlisted nodes could make it better.
    pub wants_more: bool,
}

impl Solver {
    /// The answer is no worse than `earlier`, which gives each robot a candidate or `NONE`.
    pub fn solve(
        &self,
        problem: &Problem,
        earlier: &[u32],
        tell: &mut dyn FnMut(f64) -> Result<()>,
    ) -> Result<Answer> {
        let relaxation = self.relax(problem, tell)?;
        let mut prices = Prices::new(problem, &relaxation)?;
        let (mut chains, shares) = (Chains::new(problem, self.seed)?, &relaxation.shares);
        let mut order =
            try_collect((0..).zip(shares).map(|(node, &own)| (!(own as f32).to_bits(), node)))?;
        sort_by(&mut order, Ord::cmp)?;
        order.iter().for_each(|&(_, node)| chains.offer(node));

        self.improve(problem, &prices, shares, &mut chains, tell)?;
        let rank =
            |chains: &Chains| (usize::MAX - chains.shortfall(), chains.score(problem.robots()));
        if earlier.iter().any(|&choice| choice != NONE) {
            let (own, own_rank) = (try_collect(chains.chosen.iter().copied())?, rank(&chains));
            chains.set_all(&nodes_of(problem, earlier)?);
            if rank(&chains) < own_rank {
                chains.set_all(&own);
            }
        }
        self.finish_small_parts(problem, &mut prices, &mut chains)?;
        if self.by_travel {
            self.shorten(problem, &prices, &mut chains)?;
        }

        let (score, is_short) = (chains.score(problem.robots()), chains.shortfall() > 0);
        let most = prices.bounds.iter().sum::<Score>().max(prices.beyond.unwrap_or(0));
        let targets =
            chains.chosen.iter().filter(|&&node| node != NONE).map(|&n| problem.node(n).target);
        let weight = total(problem.weights, targets)?;
        // Beyond the gap, there is the rounding of this sum of weights and of any other.
        let rounding = 1.0 + 2.0 * f64::EPSILON * problem.nodes.len() as f64;
        let is_whole = problem.weight(most) < problem.weight(problem.grain) * 1e15;
        let bound = match most <= score && !is_short {
            true => weight,
            false => problem.weight(most) * if is_whole { 1.0 } else { rounding },
        };
        let is_wide =
            |beyond: Score| (beyond - score) as f64 > score as f64 * self.tolerance(problem);
        let wants_more = prices.beyond.is_some_and(|beyond| is_short || is_wide(beyond));
        Ok(Answer { choices: choices(problem, &chains)?, bound, is_short, wants_more })
    }

    /// Changes `earlier` only where that gains, starting from the robots and targets of `upset` and
    /// from unmet demands. `None` if a demand stays unmet.
    pub fn mend(
        &self,
        problem: &Problem,
        earlier: &[u32],
        upset: &[(u32, u32)],
    ) -> Result<Option<Vec<u32>>> {
        let mut chains = Chains::new(problem, self.seed)?;
        chains.set_all(&nodes_of(problem, earlier)?);
        if self.by_travel {
            chains.weigh_travel()?;
        }
        let mut roots = Vec::new();
        let is_lost = |&robot: &u32| {
            problem.must_stand[robot as usize] && chains.chosen[robot as usize] == NONE
        };
        for robot in upset.iter().map(|own| own.0).chain(problem.robots().filter(is_lost)) {
            roots.try_extend(problem.nodes.span(robot).map(|node| node as u32))?;
        }
        for &(_, target) in upset.iter().filter(|own| own.1 != NONE) {
            roots.try_extend(problem.by_target[target].iter().copied())?;
        }
        for &root in (0..self.times(8.0)).flat_map(|_| &roots) {
            if !chains.is_chosen(root) {
                chains.run(root, 12, 1)?;
            }
        }
        self.meet_demands(problem, &mut chains)?;
        if chains.shortfall() > 0 { Ok(None) } else { choices(problem, &chains).map(Some) }
    }

    fn times(&self, usual: f64) -> usize {
        (usual * self.effort).clamp(1.0, 1e9) as usize
    }

    /// The share of the bound that is not worth more work.
    fn tolerance(&self, problem: &Problem) -> f64 {
        if problem.nodes.len() <= MOST_EXACT_ROBOTS { 0.0 } else { 0.002 / self.effort }
    }

    fn relax<'a>(
        &self,
        problem: &'a Problem,
        tell: &mut dyn FnMut(f64) -> Result<()>,
    ) -> Result<Relaxation<'a>> {
        let (mut relaxation, mut random) = (Relaxation::new(problem)?, Random(self.seed));
        let mut heat = problem.scores.iter().copied().max().map_or(0.0, share).max(0.5) / 4.0;
        let sweeps = (6.0 * self.effort.sqrt().clamp(0.3, 10.0)) as usize;
        for stage in 0..12 {
            tell(f64::from(stage) / 24.0)?;
            relaxation.cool(heat, 2, sweeps, &mut random)?;
            if heat * 64.0 <= relaxation.mean_weight() {
                break;
            }
            heat /= 2.0;
        }
        relaxation.polish(6)?;
        Ok(relaxation)
    }

    fn improve(
        &self,
        problem: &Problem,
        prices: &Prices,
        shares: &[f64],
        chains: &mut Chains,
        tell: &mut dyn FnMut(f64) -> Result<()>,
    ) -> Result<()> {
        let bound: Score = prices.bounds.iter().sum();
        chains.bonuses.copy_from_slice(&prices.bonuses);
        for (node, leaning) in (0..).zip(&mut chains.leanings) {
            *leaning = -from_share(share(prices.loss(problem, node)) * 1.0);
        }
        let passes = self.times(30.0);
        for pass in 0..passes {
            tell(0.5 + 0.5 * pass as f64 / passes as f64)?;
            if pass == passes / 2 {
                self.meet_demands(problem, chains)?;
            }
            let is_short = chains.shortfall() > 0;
            let gap = bound - chains.score(problem.robots());
            if pass > 0 && !is_short && gap as f64 <= bound as f64 * self.tolerance(problem) {
                break;
            }
            for (part, &bound) in (0..).zip(&prices.bounds) {
                let robots = || prices.parts[part].iter().copied();
                if !is_short && chains.score(robots()) >= bound {
                    continue;
                }
                for node in robots().flat_map(|robot| problem.nodes.span(robot)) {
                    let (chance, node) = (shares[node] * 1.0 + 0.01, node as u32);
                    if !chains.is_chosen(node)
                        && (chains.gain(node) > 0 || chains.random.share() < chance)
                    {
                        chains.run(node, 10, 0)?;
                    }
                }
            }
        }
        self.meet_demands(problem, chains)
    }

    /// Raises the bonus of each class that is short by steps, so that it is filled where that costs least.
    fn meet_demands(&self, problem: &Problem, chains: &mut Chains) -> Result<()> {
        let (mut step, mut tries) = (from_share(1.0 / 256.0), self.times(16.0).max(16));
        while chains.shortfall() > 0 && tries > 0 {
            for class in 0..problem.least.len() {
                if chains.lacks(class) {
                    chains.bonuses[class] = (chains.bonuses[class] + step).min(DEMAND);
                }
            }
            for (node, own) in (0..).zip(&problem.nodes.items) {
                let is_lost = problem.must_stand[own.robot as usize]
                    && chains.chosen[own.robot as usize] == NONE;
                if !chains.is_chosen(node)
                    && (is_lost || problem.class(own).is_some_and(|class| chains.lacks(class)))
                {
                    chains.run(node, 12, 0)?;
                }
            }
            tries -= usize::from(step == DEMAND);
            step = (step * if step < from_share(1.0) { 2 } else { 16 }).min(DEMAND);
        }
        chains.bonuses.fill(DEMAND);
        Ok(())
    }

    fn finish_small_parts(
        &self,
        problem: &Problem,
        prices: &mut Prices,
        chains: &mut Chains,
    ) -> Result<()> {
        let (mut exact, mut bounds) =
            (Exact::new(problem, prices)?, try_collect(prices.bounds.iter().copied())?);
        let is_small = problem.nodes.len() <= MOST_EXACT_ROBOTS;
        for (part, bound) in (0..).zip(&mut bounds) {
            let robots = &prices.parts[part];
            let score = |chains: &Chains| chains.score(robots.iter().copied());
            let is_lost = |&robot: &u32| {
                problem.must_stand[robot as usize] && chains.chosen[robot as usize] == NONE
            };
            let is_short = robots.iter().any(is_lost)
                || (0..problem.least.len()).any(|class| chains.lacks(class));
            if robots.len() > MOST_EXACT_ROBOTS || (!is_short && score(chains) >= *bound) {
                continue;
            }
            let work = if is_small || is_short { 1e7 } else { 2000.0 * robots.len() as f64 };
            let goal = if is_short { 0 } else { score(chains) + problem.grain };
            let is_done = exact.search(robots, goal, (work * self.effort) as i64)?;
            if let Some(nodes) = &exact.found {
                robots.iter().for_each(|&robot| chains.release(robot));
                nodes.iter().for_each(|&node| chains.offer(node));
            }
            if is_done {
                *bound = score(chains);
            }
        }
        prices.bounds = bounds;
        Ok(())
    }

    /// Trades nodes for others of the same weight and less travel.
    fn shorten(&self, problem: &Problem, prices: &Prices, chains: &mut Chains) -> Result<()> {
        chains.weigh_travel()?;
        chains.leanings.fill(0);
        let gap = prices.bounds.iter().sum::<Score>() - chains.score(problem.robots());
        for _ in 0..self.times(6.0) {
            let mut has_gained = false;
            for node in 0..problem.scores.len() as u32 {
                if !chains.is_chosen(node) && prices.loss(problem, node) <= gap + problem.grain {
                    has_gained |= chains.run(node, 6, 1)?.is_some();
                }
            }
            if !has_gained {
                break;
            }
        }
        Ok(())
    }
}

fn nodes_of(problem: &Problem, choices: &[u32]) -> Result<Vec<u32>> {
    let is_chosen =
        |&node: &u32| choices[problem.node(node).robot as usize] == problem.node(node).candidate;
    try_collect((0..problem.scores.len() as u32).filter(is_chosen))
}

fn choices(problem: &Problem, chains: &Chains) -> Result<Vec<u32>> {
    let candidate =
        |&node: &u32| problem.nodes.items.get(node as usize).map_or(NONE, |own| own.candidate);
    try_collect(chains.chosen.iter().map(candidate))
}
