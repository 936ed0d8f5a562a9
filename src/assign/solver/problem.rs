//! The choice to be made, free of geometry: nodes that have weights, and exclude each other.

use crate::Result;
use crate::assign::lists::{Lists, NONE};
use crate::interrupt::sort_by;
use crate::memory::{TryGrow, try_collect};

/// A weight in whole units. Sums of them are exact, so no search drifts and no bound is rounded.
pub type Score = i128;

/// The heaviest weight scores about 2 to this power.
const WEIGHT_BITS: i32 = 104;

/// Below a weight's score are this many bits, in which shorter moves break ties.
pub(super) const TRAVEL_BITS: u32 = 24;

/// What meeting a demand scores: more than the weights that any one change could trade for it.
pub(super) const DEMAND: Score = 1 << (WEIGHT_BITS + 8);

/// One way for one robot to stand.
#[derive(Clone, Copy)]
pub struct Node {
    pub robot: u32,
    /// `NONE` for a place of rest.
    pub target: u32,
    /// The caller's number for it.
    pub candidate: u32,
    pub travel: f32,
}

pub struct Problem<'a> {
    /// Robot by robot. A robot stands in one way at most.
    pub nodes: Lists<Node>,
    /// For each node, those of other robots that it excludes, by their target or by colliding.
    pub clashes: Lists<u32>,
    pub by_target: Lists<u32>,
    /// Further ways to stand, whose clashes are not known. Only the bound counts them.
    pub unlisted: Vec<Node>,
    /// The robots that must be given a node.
    pub must_stand: Vec<bool>,
    pub weights: &'a [f64],
    classes: &'a [u32],
    /// How many targets of each class must be taken.
    pub least: Vec<usize>,
    /// Each node's weight, rounded up.
    pub scores: Vec<Score>,
    /// Divides every score, and so every total.
    pub grain: Score,
    /// A weight times 2 to this power is its score.
    exponent: i32,
}

impl<'a> Problem<'a> {
    /// `pairs` are the nodes that collide. Weights and classes are given for each target.
    pub fn new(
        nodes: Lists<Node>,
        pairs: &[[u32; 2]],
        unlisted: Vec<Node>,
        must_stand: Vec<bool>,
        (weights, classes): (&'a [f64], &'a [u32]),
        least: Vec<usize>,
    ) -> Result<Self> {
        let all = &nodes.items;
        let targets = all.iter().map(|node| node.target).zip(0..).filter(|own| own.0 != NONE);
        let by_target = Lists::grouped(weights.len(), targets)?;
        let colliding = pairs.iter().flat_map(|&[a, b]| [(a, b), (b, a)]);
        let colliding = Lists::grouped(all.len(), colliding)?;
        let clashes = Lists::build(all.len(), 1, &|node, out| {
            let Node { robot, target, .. } = all[node as usize];
            out.try_extend(colliding[node].iter().copied())?;
            let sharing = if target == NONE { &[] } else { &by_target[target] };
            out.try_extend(sharing.iter().copied().filter(|&own| all[own as usize].robot != robot))
        })?;
        let used = all.iter().chain(&unlisted).filter_map(|node| weights.get(node.target as usize));
        let heaviest = used.fold(f64::MIN_POSITIVE, |most, &weight| most.max(weight));
        let mut problem = Problem {
            nodes,
            clashes,
            by_target,
            unlisted,
            must_stand,
            weights,
            classes,
            least,
            scores: Vec::new(),
            grain: 0,
            exponent: WEIGHT_BITS - libm::frexp(heaviest).1,
        };
        problem.scores = try_collect(problem.nodes.items.iter().map(|node| problem.score(node)))?;
        let unlisted = problem.unlisted.iter().map(|node| problem.score(node));
        let mut grain = 0;
        for score in problem.scores.iter().copied().chain(unlisted) {
            // Division is slow, and the usual grain is a power of two.
            if grain & (grain - 1) != 0 || score & (grain - 1) != 0 {
                grain = common_divisor(score, grain);
            }
        }
        problem.grain = grain.max(1 << TRAVEL_BITS);
        Ok(problem)
    }

    pub fn robots(&self) -> std::ops::Range<u32> {
        0..self.nodes.len() as u32
    }

    #[inline]
    pub fn node(&self, node: u32) -> &Node {
        &self.nodes.items[node as usize]
    }

    #[inline]
    pub fn class(&self, node: &Node) -> Option<usize> {
        let class = *self.classes.get(node.target as usize)?;
        (class != NONE).then_some(class as usize)
    }

    pub fn score(&self, node: &Node) -> Score {
        let weight = self.weights.get(node.target as usize).map_or(0.0, |&weight| weight);
        let (fraction, exponent) = libm::frexp(weight);
        let digits = Score::from((fraction * (1_u64 << 53) as f64) as i64);
        let units = match exponent + self.exponent - 53 - TRAVEL_BITS as i32 {
            _ if digits == 0 => 0,
            shift @ 0.. => digits << shift,
            shift => -(-digits >> (-shift).min(64)),
        };
        units << TRAVEL_BITS
    }

    /// A score as a weight, rounded up.
    pub fn weight(&self, score: Score) -> f64 {
        let near = score as f64;
        libm::scalbn(if (near as Score) < score { near.next_up() } else { near }, -self.exponent)
    }
}

/// A score as a share of the power of two just above the heaviest.
pub fn share(score: Score) -> f64 {
    (score >> (WEIGHT_BITS - 52)) as i64 as f64 / (1_u64 << 52) as f64
}

/// The reverse of [`share`], near enough for a price.
pub fn from_share(share: f64) -> Score {
    Score::from((share * (1_u64 << 52) as f64) as i64) << (WEIGHT_BITS - 52)
}

fn common_divisor(mut a: Score, mut b: Score) -> Score {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// The weight of these targets. It is summed from the lightest up, so equal weights give equal bits.
pub fn total(weights: &[f64], targets: impl Iterator<Item = u32>) -> Result<f64> {
    let mut own = try_collect(targets.filter_map(|target| weights.get(target as usize)))?;
    sort_by(&mut own, |a, b| a.total_cmp(b))?;
    Ok(own.into_iter().fold(0.0, |sum, weight| sum + weight))
}

/// The mixing function of Steele, Lea and Flood's SplitMix64.
pub fn scramble(bits: u64) -> u64 {
    let bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ bits >> 31
}

pub struct Random(pub u64);

impl Random {
    #[inline]
    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        scramble(self.0)
    }

    /// From 0 to just under 1.
    #[inline]
    pub fn share(&mut self) -> f64 {
        (self.bits() >> 11) as i64 as f64 / (1_u64 << 53) as f64
    }
}
