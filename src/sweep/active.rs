//! The active chain list: the chains merged into the order in which the line stops at their vertices.
//!
//! That order does not depend on what the line finds, so all of it is made before the line sets off.
//! Long chains are merged in pairs. Short ones are first sorted together, some m stops at a time. Either
//! way a stop costs O(log m).

use std::cmp::Ordering;
use std::hint::select_unpredictable;

use super::chains::Chains;
use crate::Result;
use crate::interrupt::{extend, poll, poll_at, sort_by};
use crate::memory::TryGrow;

/// So many stops for each chain are sorted at once.
const BATCH_PER_CHAIN: usize = 32;

/// A stop, under a rounded x that settles most comparisons without a look at the stop itself.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Token(u64);

impl Token {
    /// Rounding keeps the order of any two values of `x` that it keeps apart.
    #[inline(always)]
    fn new(x: f64, stop: usize) -> Token {
        let bits = ((x + 0.0) as f32).to_bits();
        let ordered = bits ^ ((bits as i32 >> 31) as u32 | 1 << 31);
        Token(u64::from(ordered) << 32 | stop as u64)
    }

    #[inline(always)]
    pub fn stop(self) -> u32 {
        self.0 as u32
    }

    #[inline(always)]
    fn ties_with(self, other: Token) -> bool {
        self.0 >> 32 == other.0 >> 32
    }

    #[inline(always)]
    pub fn is_at(self, other: Token, chains: &Chains) -> bool {
        self.ties_with(other) && chains.point(self.stop()) == chains.point(other.stop())
    }

    #[inline(always)]
    fn precedes(self, other: Token, chains: &Chains) -> bool {
        if self.ties_with(other) {
            return chains.point(self.stop()).precedes(chains.point(other.stop()));
        }
        self < other
    }
}

#[derive(Default)]
pub(super) struct ActiveChains {
    /// Where each run of tokens that are in order ends.
    run_ends: Vec<u32>,
    merged: Vec<Token>,
}

impl ActiveChains {
    pub fn reserve(&mut self, stops: usize) -> Result<()> {
        self.run_ends.try_hold(stops.div_ceil(BATCH_PER_CHAIN))?;
        self.merged.try_hold(stops)
    }

    /// Fills `tokens` with every stop, in the order of the sweep.
    pub fn merge(&mut self, chains: &Chains, tokens: &mut Vec<Token>) -> Result<()> {
        tokens.clear();
        tokens.try_hold(chains.stops.len())?;
        // Far from the origin, x itself would round to few values.
        let middle = chains.stops.first().map_or(0.0, |stop| stop.point.x);
        let stops = chains.stops.iter().enumerate();
        extend(tokens, stops.map(|(own, stop)| Token::new(stop.point.x - middle, own)))?;

        self.run_ends.clear();
        let mut done = 0;
        while done < tokens.len() {
            done += make_run(&mut tokens[done..], chains)?;
            self.run_ends.try_push(done as u32)?;
        }
        while self.run_ends.len() > 1 {
            self.merged.try_refill(tokens.len(), Token(0))?;
            let (mut start, runs) = (0, self.run_ends.len());
            for pair in 0..runs.div_ceil(2) {
                let [middle, end] =
                    [2 * pair, 2 * pair + 1].map(|run| self.run_ends[run.min(runs - 1)] as usize);
                let halves = [&tokens[start..middle], &tokens[middle..end]];
                merge_two(halves, &mut self.merged[start..end], chains)?;
                (start, self.run_ends[pair]) = (end, end as u32);
            }
            self.run_ends.truncate(runs.div_ceil(2));
            std::mem::swap(tokens, &mut self.merged);
        }
        Ok(())
    }
}

/// Puts the first tokens in order, at least as far as their chain goes, and says how many.
fn make_run(tokens: &mut [Token], chains: &Chains) -> Result<usize> {
    let batch = tokens.len().min(BATCH_PER_CHAIN * chains.count);
    if batch < tokens.len() {
        let falls = |at: usize| tokens[at].precedes(tokens[at - 1], chains);
        let is_backwards = falls(1);
        let length = (2..tokens.len()).find(|&at| falls(at) != is_backwards);
        let length = length.unwrap_or(tokens.len());
        if length >= batch {
            if is_backwards {
                tokens[..length].reverse();
            }
            return Ok(length);
        }
    }
    sort_by(&mut tokens[..batch], Token::cmp)?;
    let exactly = |a: &Token, b: &Token| {
        let [a, b] = [a, b].map(|token| chains.point(token.stop()));
        (a.x, a.y).partial_cmp(&(b.x, b.y)).unwrap_or(Ordering::Equal)
    };
    let mut at = 1;
    while at < batch {
        if tokens[at].ties_with(tokens[at - 1]) {
            poll()?;
            let tied = tokens[at..batch].iter().take_while(|token| token.ties_with(tokens[at]));
            let end = at + tied.count();
            sort_by(&mut tokens[at - 1..end], exactly)?;
            at = end;
        }
        at += 1;
    }
    Ok(batch)
}

fn merge_two([first, second]: [&[Token]; 2], out: &mut [Token], chains: &Chains) -> Result<()> {
    let (mut i, mut j) = (0, 0);
    while i < first.len() && j < second.len() {
        poll_at(i + j)?;
        let takes_second = second[j].precedes(first[i], chains);
        out[i + j] = select_unpredictable(takes_second, second[j], first[i]);
        (i, j) = (i + usize::from(!takes_second), j + usize::from(takes_second));
    }
    out[i + j..].copy_from_slice(if i < first.len() { &first[i..] } else { &second[j..] });
    Ok(())
}
