//! The order of the work: relax, round, search locally, and search small parts to the end.

use super::chains::Chains;
use super::exact::Exact;
use super::prices::Prices;
use super::problem::{DEMAND, Problem, Random, Score, from_share, total};
use super::relaxation::Relaxation;
use crate::Result;
use crate::assign::lists::NONE;
use crate::interrupt::sort_by;
use crate::memory::{TryGrow, try_collect};

/// A part of more robots than this is not searched to the end.
const MOST_EXACT_ROBOTS: usize = 40;

/// The nodes that a search to the end may look at, if it is of the whole problem or for a demand.
const EXACT_WORK: f64 = 1e7;

const MOST_STAGES: usize = 6;
const POLISHES: usize = 4;

/// The most steps in a chain.
const DEPTH: usize = 10;

/// The chance that a pass starts a chain from a node that has no share in the relaxation.
const LEAST_CHANCE: f64 = 0.01;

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
        tell(0.0)?;
        let (mut relaxation, mut random) = (Relaxation::new(problem)?, Random(self.seed));
        let heat = self.relax(&mut relaxation, &mut random)?;
        let mut prices = Prices::new(problem, &relaxation)?;
        let mut chains = Chains::new(problem, self.seed)?;
        let by_share = |(node, &share): (u32, &f64)| (!(share as f32).to_bits(), node);
        let mut order = try_collect((0..).zip(&relaxation.shares).map(by_share))?;
        sort_by(&mut order, Ord::cmp)?;
        order.iter().for_each(|&(_, node)| chains.offer(node));
        self.improve(problem, &prices, &relaxation.shares, &mut chains, tell)?;

        if !self.is_near(problem, prices.bounds.iter().sum(), &chains) {
            for heat in [2.0 * heat, heat, heat / 2.0] {
                relaxation.cool(heat, 3, self.sweeps(10.0), &mut random)?;
            }
            relaxation.polish(POLISHES)?;
            let closer = Prices::new(problem, &relaxation)?;
            if closer.bounds.iter().sum::<Score>() <= prices.bounds.iter().sum() {
                prices = closer;
            }
            self.improve(problem, &prices, &relaxation.shares, &mut chains, tell)?;
        }
        self.improve_light(problem, &mut chains)?;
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
        tell(1.0)?;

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
                chains.run(root, DEPTH, 1)?;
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
        if problem.nodes.len() <= MOST_EXACT_ROBOTS { 0.0 } else { 0.004 / self.effort }
    }

    fn is_near(&self, problem: &Problem, bound: Score, chains: &Chains) -> bool {
        let gap = bound - chains.score(problem.robots());
        chains.shortfall() == 0 && gap as f64 <= bound as f64 * self.tolerance(problem)
    }

    fn sweeps(&self, usual: f64) -> usize {
        (usual * self.effort.sqrt().clamp(0.5, 10.0)) as usize
    }

    /// Cools until the heat is small beside the weights that are taken, and returns the last heat.
    fn relax(&self, relaxation: &mut Relaxation, random: &mut Random) -> Result<f64> {
        let mut heat = relaxation.heaviest() / 8.0;
        for _ in 0..MOST_STAGES {
            relaxation.cool(heat, 2, self.sweeps(4.0), random)?;
            if heat * 32.0 <= relaxation.mean_weight() {
                break;
            }
            heat /= 4.0;
        }
        relaxation.polish(POLISHES).map(|()| heat)
    }

    /// Passes over the parts that are short of their bounds, starting chains most often from the
    /// nodes that the relaxation favours, until the gains dry up.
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
            *leaning = -prices.loss(problem, node);
        }
        let (passes, mut idle_passes) = (self.times(30.0), 0);
        for pass in 0..passes {
            tell(0.3 + 0.6 * pass as f64 / passes as f64)?;
            let (before, is_short) = (chains.score(problem.robots()), chains.shortfall() > 0);
            for (part, &bound) in (0..).zip(&prices.bounds) {
                let robots = || prices.parts[part].iter().copied();
                if !is_short && chains.score(robots()) >= bound {
                    continue;
                }
                for node in robots().flat_map(|robot| problem.nodes.span(robot)) {
                    let (chance, node) = (shares[node] + LEAST_CHANCE, node as u32);
                    if !chains.is_chosen(node)
                        && (chains.gain(node) > 0 || chains.random.share() < chance)
                    {
                        chains.run(node, DEPTH, 0)?;
                    }
                }
            }
            self.meet_demands(problem, chains)?;
            chains.bonuses.copy_from_slice(&prices.bonuses);
            let gain = (chains.score(problem.robots()) - before) as f64;
            idle_passes =
                if gain * self.effort > bound as f64 * 2e-4 { 0 } else { idle_passes + 1 };
            if idle_passes
                >= self.times(if self.is_near(problem, bound, chains) { 1.0 } else { 3.0 })
            {
                break;
            }
        }
        chains.bonuses.fill(DEMAND);
        Ok(())
    }

    /// Where weights differ by orders of magnitude, the prices say nothing of the light ones.
    fn improve_light(&self, problem: &Problem, chains: &mut Chains) -> Result<()> {
        let taken =
            chains.chosen.iter().filter_map(|&node| problem.scores.get(node as usize).copied());
        let mut taken = try_collect(taken.filter(|&score| score > 0))?;
        sort_by(&mut taken, Ord::cmp)?;
        if taken.last().is_none_or(|&heaviest| heaviest / 64 <= taken[taken.len() / 8]) {
            return Ok(());
        }
        chains.leanings.fill(0);
        let (mut idle_passes, patience) = (0, self.times(4.0));
        for _ in 0..8 * patience {
            let before = chains.score(problem.robots());
            for node in 0..problem.scores.len() as u32 {
                // Forcing in a node that loses far more than it weighs leads nowhere.
                let is_hopeful = chains.gain(node) + 4 * problem.scores[node as usize] >= 0;
                if !chains.is_chosen(node)
                    && chains.random.share() < if is_hopeful { 0.25 } else { 0.05 }
                {
                    chains.run(node, DEPTH, 0)?;
                }
            }
            idle_passes = if chains.score(problem.robots()) > before { 0 } else { idle_passes + 1 };
            if idle_passes == patience {
                break;
            }
        }
        Ok(())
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
                    chains.run(node, DEPTH, 0)?;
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
            let work = if is_small || is_short { EXACT_WORK } else { 2000.0 * robots.len() as f64 };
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
        let most_loss = (gap + problem.grain).min(from_share(0.06));
        for _ in 0..self.times(6.0) {
            let mut has_gained = false;
            for node in 0..problem.scores.len() as u32 {
                if !chains.is_chosen(node) && prices.loss(problem, node) <= most_loss {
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
