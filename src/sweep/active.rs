//! The active chain list: the chains in the order of the vertices at which the line stops next.

use super::chains::Chains;
use crate::Result;
use crate::geometry::Point;
use crate::memory::TryGrow;

/// After every vertex.
pub(super) const BEYOND: Point = Point::new(f64::INFINITY, f64::INFINITY);

/// The paper's token: a chain and its next vertex.
#[derive(Clone, Copy)]
pub(super) struct Token {
    pub point: Point,
    pub chain: u32,
}

const NO_TOKEN: Token = Token { point: BEYOND, chain: u32::MAX };

#[derive(Default)]
pub(super) struct ActiveChains {
    /// The chains that the line has not reached, the first of them last.
    waiting: Vec<Token>,
    /// A binary heap of the chains that it cuts.
    started: Vec<Token>,
}

impl ActiveChains {
    pub fn reserve(&mut self, chains: usize) -> Result<()> {
        self.waiting.try_hold(chains)?;
        self.started.try_hold(chains)
    }

    pub fn reset(&mut self, chains: &Chains) -> Result<()> {
        self.waiting.clear();
        self.started.clear();
        self.reserve(chains.count())?;
        let token = |(chain, &first): (usize, &u32)| Token {
            point: chains.stops[first as usize].point,
            chain: chain as u32,
        };
        self.waiting.extend(chains.firsts.iter().enumerate().map(token));
        self.waiting.sort_unstable_by_key(|token| std::cmp::Reverse(sweep_key(token.point)));
        Ok(())
    }

    #[inline(always)]
    pub fn next_waiting(&self) -> Token {
        self.waiting.last().copied().unwrap_or(NO_TOKEN)
    }

    #[inline(always)]
    pub fn next_started(&self) -> Token {
        self.started.first().copied().unwrap_or(NO_TOKEN)
    }

    /// Starts the next waiting chain, whose second vertex is `point`.
    #[inline(always)]
    pub fn start(&mut self, point: Point) {
        let token = Token { point, ..self.waiting.pop().unwrap_or(NO_TOKEN) };
        let mut hole = self.started.len();
        self.started.push(token);
        while hole > 0 && point.precedes(self.started[(hole - 1) / 2].point) {
            self.started[hole] = self.started[(hole - 1) / 2];
            hole = (hole - 1) / 2;
        }
        self.started[hole] = token;
    }

    /// Passes the first started chain's token on to `point`.
    #[inline(always)]
    pub fn advance(&mut self, point: Point) {
        self.sink(Token { point, ..self.started[0] });
    }

    /// Drops the first started chain.
    #[inline(always)]
    pub fn finish(&mut self) {
        if let Some(last) = self.started.pop().filter(|_| !self.started.is_empty()) {
            self.sink(last);
        }
    }

    #[inline(always)]
    fn sink(&mut self, token: Token) {
        let heap = &mut self.started[..];
        let mut hole = 0;
        while 2 * hole + 1 < heap.len() {
            let (left, right) = (2 * hole + 1, (2 * hole + 2).min(heap.len() - 1));
            let child = left + usize::from(heap[right].point.precedes(heap[left].point));
            if !heap[child].point.precedes(token.point) {
                break;
            }
            heap[hole] = heap[child];
            hole = child;
        }
        heap[hole] = token;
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
