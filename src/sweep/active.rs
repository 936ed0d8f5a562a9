//! The active chain list: the chains in the order of the vertices at which the line stops next.
//!
//! It is a tree of losers, as in a many-way merge. Passing a token on replays one path of it, in
//! log m steps with no branch to mispredict.

use std::hint::select_unpredictable;

use super::chains::Chains;
use crate::Result;
use crate::geometry::Point;
use crate::interrupt::{extend, poll_at};
use crate::memory::TryGrow;

/// The key of a chain that has ended.
const FINISHED: u128 = u128::MAX;

/// The paper's token: a chain and the stop of it that the line has reached.
#[derive(Clone, Copy)]
pub(super) struct Token {
    pub chain: u32,
    pub stop: u32,
}

#[derive(Default)]
pub(super) struct ActiveChains {
    /// For each chain, its next stop and that stop's [`sweep_key`].
    next: Vec<(u128, u32)>,
    /// The chain that lost at each inner node; the leaves follow, in the order of the chains.
    losers: Vec<u32>,
    first: u32,
    first_key: u128,
}

impl ActiveChains {
    pub fn reserve(&mut self, chains: usize) -> Result<()> {
        self.next.try_hold(chains.next_power_of_two())?;
        self.losers.try_hold(2 * chains.next_power_of_two())
    }

    pub fn reset(&mut self, chains: &Chains) -> Result<()> {
        let leaves = chains.count().next_power_of_two();
        self.next.clear();
        self.next.try_hold(leaves)?;
        extend(
            &mut self.next,
            chains.firsts.iter().map(|&stop| (sweep_key(chains.stops[stop as usize].point), stop)),
        )?;
        self.next.resize(leaves, (FINISHED, 0));

        // First each node's winner, from the bottom up; then from the top down, the child that lost.
        let (tree, next) = (&mut self.losers, &self.next);
        tree.try_refill(2 * leaves, 0)?;
        tree[leaves..].iter_mut().zip(0..).for_each(|(leaf, chain)| *leaf = chain);
        for node in (1..leaves).rev() {
            poll_at(node)?;
            let (left, right) = (tree[2 * node], tree[2 * node + 1]);
            tree[node] =
                select_unpredictable(next[right as usize].0 < next[left as usize].0, right, left);
        }
        (self.first, self.first_key) = (tree[1], next[tree[1] as usize].0);
        for node in 1..leaves {
            tree[node] ^= tree[2 * node] ^ tree[2 * node + 1];
        }
        Ok(())
    }

    /// The key of the next vertex, if there is one.
    #[inline(always)]
    pub fn next_key(&self) -> Option<u128> {
        (self.first_key != FINISHED).then_some(self.first_key)
    }

    /// Takes the first token, and passes it on along its chain.
    #[inline(always)]
    pub fn take(&mut self, chains: &Chains) -> Token {
        let token = Token { chain: self.first, stop: self.next[self.first as usize].1 };
        let is_last = chains.stops[token.stop as usize].is_last();
        let stop = token.stop + u32::from(!is_last);
        let mut key =
            select_unpredictable(is_last, FINISHED, sweep_key(chains.stops[stop as usize].point));
        let mut winner = token.chain;
        self.next[winner as usize] = (key, stop);

        let next = &self.next[..];
        let (losers, mut node) =
            (&mut self.losers[..next.len()], (next.len() + winner as usize) / 2);
        while node > 0 {
            let rival = losers[node];
            let rival_key = next[rival as usize].0;
            let loses = rival_key < key;
            losers[node] = select_unpredictable(loses, winner, rival);
            winner = select_unpredictable(loses, rival, winner);
            key = select_unpredictable(loses, rival_key, key);
            node /= 2;
        }
        (self.first, self.first_key) = (winner, key);
        token
    }
}

/// An integer with the order of [`Point::precedes`].
#[inline(always)]
pub(super) fn sweep_key(point: Point) -> u128 {
    let ordered = |value: f64| {
        let bits = (value + 0.0).to_bits();
        u128::from(bits ^ (((bits as i64 >> 63) as u64) | 1 << 63))
    };
    ordered(point.x) << 64 | ordered(point.y)
}
