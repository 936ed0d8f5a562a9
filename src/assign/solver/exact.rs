//! Branch and bound over a small part of a problem, robot by robot.

use super::prices::Prices;
use super::problem::{Problem, Score};
use crate::Result;
use crate::assign::lists::{NONE, filled};
use crate::interrupt::poll;
use crate::memory::{TryGrow, try_collect};

pub struct Exact<'a> {
    problem: &'a Problem<'a>,
    prices: &'a Prices,
    /// For each level of the search, the nodes still open, robot by robot.
    open: Vec<u32>,
    taken: Vec<u32>,
    /// How many targets each class still lacks, or less than 0 if it has some to spare.
    lacking: Vec<Score>,
    /// The least score that would be better than the best so far.
    goal: Score,
    /// The best nodes found.
    pub found: Option<Vec<u32>>,
    work_left: i64,
    node_marks: Vec<u64>,
    row_marks: Vec<u64>,
    mark: u64,
}

impl<'a> Exact<'a> {
    pub fn new(problem: &'a Problem<'a>, prices: &'a Prices) -> Result<Self> {
        Ok(Exact {
            problem,
            prices,
            open: Vec::new(),
            taken: Vec::new(),
            lacking: try_collect(problem.least.iter().map(|&least| least as Score))?,
            goal: 0,
            found: None,
            work_left: 0,
            node_marks: filled(problem.scores.len(), 0)?,
            row_marks: filled(prices.rows.len(), 0)?,
            mark: 0,
        })
    }

    /// Looks for the best nodes of these robots that meet the demands and score `goal` or more.
    /// Says whether it got to the end within `work`.
    pub fn search(&mut self, robots: &[u32], goal: Score, work: i64) -> Result<bool> {
        let problem = self.problem;
        (self.goal, self.found, self.work_left) = (goal, None, work);
        self.open.clear();
        self.open.try_extend(
            robots.iter().flat_map(|&robot| problem.nodes.span(robot)).map(|n| n as u32),
        )?;
        let order =
            |&node: &u32| (problem.node(node).robot, -self.prices.profits[node as usize], node);
        self.open.sort_unstable_by_key(order);
        let to_stand = robots.iter().filter(|&&robot| problem.must_stand[robot as usize]).count();
        self.branch(0, 0, to_stand)?;
        Ok(self.work_left >= 0)
    }

    fn branch(&mut self, first: usize, score: Score, to_stand: usize) -> Result<()> {
        poll()?;
        let problem = self.problem;
        if to_stand == 0 && score >= self.goal && self.lacking.iter().all(|&lacking| lacking <= 0) {
            self.found = Some(try_collect(self.taken.iter().copied())?);
            self.goal = score + problem.grain;
        }
        if !self.narrow(first, score, to_stand) {
            return Ok(());
        }
        let robot_of = |node: &u32| problem.node(*node).robot;
        let runs = self.open[first..].chunk_by(|a, b| robot_of(a) == robot_of(b));
        let Some(robot) = runs.min_by_key(|run| run.len()).map(|run| robot_of(&run[0])) else {
            return Ok(());
        };
        let (end, must_stand) = (self.open.len(), problem.must_stand[robot as usize]);
        for index in first..end {
            let node = self.open[index];
            if robot_of(&node) != robot {
                continue;
            }
            self.keep_open(first..end, robot, node)?;
            self.taken.try_push(node)?;
            let class = problem.class(problem.node(node));
            class.into_iter().for_each(|class| self.lacking[class] -= 1);
            self.branch(
                end,
                score + problem.scores[node as usize],
                to_stand - usize::from(must_stand),
            )?;
            class.into_iter().for_each(|class| self.lacking[class] += 1);
            self.taken.pop();
            if self.work_left < 0 {
                return Ok(());
            }
        }
        if must_stand {
            return Ok(());
        }
        self.keep_open(first..end, robot, NONE)?;
        self.branch(end, score, to_stand)
    }

    /// Makes the next level: the nodes of `level` that are open once `robot` has taken `node`.
    fn keep_open(&mut self, level: std::ops::Range<usize>, robot: u32, node: u32) -> Result<()> {
        self.mark += 1;
        self.node_marks[self.problem.nodes.span(robot)].fill(self.mark);
        if node != NONE {
            let clashes = &self.problem.clashes[node];
            clashes.iter().for_each(|&other| self.node_marks[other as usize] = self.mark);
            self.work_left -= clashes.len() as i64 / 4;
        }
        self.open.truncate(level.end);
        self.open.try_hold(level.end + level.len())?;
        for index in level {
            if self.node_marks[self.open[index] as usize] != self.mark {
                self.open.push(self.open[index]);
            }
        }
        Ok(())
    }

    /// Closes the nodes of the last level that could not reach the goal. Says whether any hope is left.
    fn narrow(&mut self, first: usize, score: Score, to_stand: usize) -> bool {
        let (problem, prices) = (self.problem, self.prices);
        let robot_of = |node: u32| problem.node(node).robot as usize;
        let best_of = |node: u32| match problem.must_stand[robot_of(node)] {
            true => prices.profits[node as usize],
            false => prices.profits[node as usize].max(0),
        };
        loop {
            let (open, mut standing, mut robots) = (&self.open[first..], 0, 0);
            self.work_left -= 8 + open.len() as i64;
            self.mark += 1;
            let owed: Score =
                prices.bonuses.iter().zip(&self.lacking).map(|(b, lacking)| b * lacking).sum();
            let (mut plain, mut priced) = (score, score - owed);
            for run in open.chunk_by(|&a, &b| robot_of(a) == robot_of(b)) {
                plain += run.iter().map(|&node| problem.scores[node as usize]).fold(0, Score::max);
                priced += best_of(run[0]);
                standing += usize::from(problem.must_stand[robot_of(run[0])]);
                robots += 1;
            }
            if plain < self.goal || standing < to_stand || !self.can_fill_classes(open, robots) {
                return false;
            }
            for &row in open.iter().flat_map(|&node| &prices.rows_of[node]) {
                if std::mem::replace(&mut self.row_marks[row as usize], self.mark) != self.mark {
                    priced += prices.rows[row as usize];
                }
            }
            if priced < self.goal {
                return false;
            }
            let (mut kept, mut robot, mut floor) = (first, usize::MAX, 0);
            for index in first..self.open.len() {
                let node = self.open[index];
                if robot != robot_of(node) {
                    (robot, floor) = (robot_of(node), best_of(node) - (priced - self.goal));
                }
                self.open[kept] = node;
                kept += usize::from(prices.profits[node as usize] >= floor);
            }
            if kept == self.open.len() {
                return true;
            }
            self.open.truncate(kept);
        }
    }

    fn can_fill_classes(&self, open: &[u32], robots: Score) -> bool {
        let problem = self.problem;
        let short = || self.lacking.iter().copied().enumerate().filter(|&(_, lacking)| lacking > 0);
        short().map(|(_, lacking)| lacking).sum::<Score>() <= robots
            && short().all(|(class, lacking)| {
                let runs = open.chunk_by(|&a, &b| problem.node(a).robot == problem.node(b).robot);
                let is_own = |&node: &u32| problem.class(problem.node(node)) == Some(class);
                runs.filter(|run| run.iter().any(is_own)).count() as Score >= lacking
            })
    }
}
