//! The order of the work: relax, round, search locally, and search small parts to the end.

use super::chains::Chains;
use super::exact::Exact;
use super::passes::{DEPTH, MOST_EXACT_ROBOTS, Solver};
use super::prices::Prices;
use super::problem::{Problem, Random, Score, total};
use super::relaxation::Relaxation;
use crate::Result;
use crate::assign::lists::NONE;
use crate::interrupt::sort_by;
use crate::memory::{TryGrow, try_collect};

/// The nodes that a search to the end may look at, if it is of the whole problem or for a demand.
const EXACT_WORK: f64 = 1e7;

/// Weights that are lighter than so many stages reach are left to the chains.
const MOST_STAGES: usize = 6;
const POLISHES: usize = 4;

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
        // Sums of weights round, unless they are small multiples of the grain.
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
        let is_lost = |&robot: &u32| chains.is_lost(robot);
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

    /// A part that has been searched to the end is its own bound.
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
            let is_lost = |&robot: &u32| chains.is_lost(robot);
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
