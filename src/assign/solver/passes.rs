//! Where chains are started from, and for how long.

use super::chains::Chains;
use super::prices::Prices;
use super::problem::{DEMAND, Problem, Score, from_share};
use crate::Result;
use crate::interrupt::sort_by;
use crate::memory::try_collect;

/// A part of more robots than this is not searched to the end.
pub(super) const MOST_EXACT_ROBOTS: usize = 40;

/// The most steps in a chain.
pub(super) const DEPTH: usize = 10;

/// The chance that a pass starts a chain from a node that has no share in the relaxation.
const LEAST_CHANCE: f64 = 0.01;

/// As shares of the bound, at an effort of 1: a gap that is near enough, and a gain that is too
/// small to count as progress.
const TOLERANCE: f64 = 0.004;
const LEAST_GAIN: f64 = 2e-4;

#[derive(Clone, Copy)]
pub struct Solver {
    pub effort: f64,
    pub seed: u64,
    /// Whether ties go to the shorter moves.
    pub by_travel: bool,
}

impl Solver {
    pub(super) fn times(&self, usual: f64) -> usize {
        (usual * self.effort).clamp(1.0, 1e9) as usize
    }

    /// The share of the bound that is not worth more work.
    pub(super) fn tolerance(&self, problem: &Problem) -> f64 {
        if problem.nodes.len() <= MOST_EXACT_ROBOTS { 0.0 } else { TOLERANCE / self.effort }
    }

    pub(super) fn is_near(&self, problem: &Problem, bound: Score, chains: &Chains) -> bool {
        let gap = bound - chains.score(problem.robots());
        chains.shortfall() == 0 && gap as f64 <= bound as f64 * self.tolerance(problem)
    }

    /// Passes over the parts that are short of their bounds, starting chains most often from the
    /// nodes that the relaxation favours, until the gains dry up.
    pub(super) fn improve(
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
            if chains.shortfall() > 0 {
                break;
            }
            chains.bonuses.copy_from_slice(&prices.bonuses);
            let gain = (chains.score(problem.robots()) - before) as f64;
            idle_passes =
                if gain * self.effort > bound as f64 * LEAST_GAIN { 0 } else { idle_passes + 1 };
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
    pub(super) fn improve_light(&self, problem: &Problem, chains: &mut Chains) -> Result<()> {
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
    pub(super) fn meet_demands(&self, problem: &Problem, chains: &mut Chains) -> Result<()> {
        let (mut step, mut tries) = (from_share(1.0 / 256.0), self.times(16.0).max(16));
        while chains.shortfall() > 0 && tries > 0 {
            for class in 0..problem.least.len() {
                if chains.lacks(class) {
                    chains.bonuses[class] = (chains.bonuses[class] + step).min(DEMAND);
                }
            }
            for (node, own) in (0..).zip(&problem.nodes.items) {
                let is_lost = chains.is_lost(own.robot);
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

    /// Trades nodes for others of the same weight and less travel.
    pub(super) fn shorten(
        &self,
        problem: &Problem,
        prices: &Prices,
        chains: &mut Chains,
    ) -> Result<()> {
        chains.weigh_travel()?;
        chains.leanings.fill(0);
        let gap = prices.bounds.iter().sum::<Score>() - chains.score(problem.robots());
        let most_loss = (gap + problem.grain).min(from_share(1.0 / 16.0));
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
