//! Open pieces as the edges of a graph, which is taken apart into loops and lines.

use std::collections::HashMap;

use super::Chain;
use crate::files::error::{Result, bail};

#[derive(Default)]
pub struct Graph {
    /// Each is taken out as it is used.
    edges: Vec<Option<(Chain, [usize; 2])>>,
    /// For each node, its edges, used ones too.
    meeting: Vec<Vec<usize>>,
    /// For each node, how many of its edges are unused.
    degrees: Vec<usize>,
    repeats: Vec<(Chain, [usize; 2])>,
}

impl Graph {
    pub fn add(&mut self, chain: Chain, nodes: [usize; 2], is_repeat: bool) {
        let count = self.degrees.len().max(nodes[0].max(nodes[1]) + 1);
        self.meeting.resize_with(count, Vec::new);
        self.degrees.resize(count, 0);
        if is_repeat {
            return self.repeats.push((chain, nodes));
        }
        for node in nodes {
            self.meeting[node].push(self.edges.len());
            self.degrees[node] += 1;
        }
        self.edges.push(Some((chain, nodes)));
    }

    /// Keeps a repeat only where two loops share a side. Returns how many it drops.
    pub fn drop_repeats(&mut self) -> usize {
        let mut dropped = 0;
        for (chain, nodes) in std::mem::take(&mut self.repeats) {
            if nodes.iter().all(|&node| self.degrees[node] % 2 == 1 && self.degrees[node] > 1) {
                self.add(chain, nodes, false);
            } else {
                dropped += 1;
            }
        }
        dropped
    }

    /// The open lines and the loops. Forks are refused unless `allow_forks`.
    pub fn chains(mut self, allow_forks: bool) -> Result<(Vec<Chain>, Vec<Chain>)> {
        let (mut open, mut closed) = (Vec::new(), Vec::new());
        // What hangs loose is in no loop.
        for start in 0..self.degrees.len() {
            let (mut node, mut line) = (start, Vec::new());
            while self.degrees[node] == 1
                && let Some((piece, next)) = self.leave(node)
            {
                line.push(piece);
                node = next;
            }
            open.extend(joined(line));
        }
        for odd_ones in [true, false] {
            for start in 0..self.degrees.len() {
                while self.degrees[start] > 0 && (!odd_ones || self.degrees[start] % 2 == 1) {
                    let degree = self.degrees[start];
                    let Some(line) = self.walk(start, &mut closed) else { continue };
                    let point = line.piece.start();
                    if !allow_forks {
                        bail!(
                            "the outline is ambiguous at ({}, {}), where {degree} pieces meet. \
                             Remove one, choose other layers, or keep open lines with --open",
                            point.x,
                            point.y
                        );
                    }
                    open.push(line);
                }
            }
        }
        Ok((open, closed))
    }

    /// Walks until stuck, cutting off a loop whenever it is back at a node. Returns what is left.
    fn walk(&mut self, start: usize, loops: &mut Vec<Chain>) -> Option<Chain> {
        let (mut path, mut nodes) = (Vec::new(), vec![start]);
        let mut steps_to = HashMap::from([(start, 0)]);
        while let Some((piece, next)) = self.leave(nodes[path.len()]) {
            path.push(piece);
            if let Some(&steps) = steps_to.get(&next) {
                loops.extend(joined(path.split_off(steps)));
                nodes.drain(steps + 1..).for_each(|node| _ = steps_to.remove(&node));
            } else {
                steps_to.insert(next, path.len());
                nodes.push(next);
            }
        }
        joined(path)
    }

    /// Uses up an edge at `node`. Returns it, turned to start there, and its other node.
    fn leave(&mut self, node: usize) -> Option<(Chain, usize)> {
        let mut edges = std::iter::from_fn(|| self.meeting[node].pop());
        let (mut chain, [start, end]) = edges.find_map(|edge| self.edges[edge].take())?;
        self.degrees[start] -= 1;
        self.degrees[end] -= 1;
        if start != node {
            chain.piece.reverse();
        }
        Some((chain, start + end - node))
    }
}

fn joined(chains: Vec<Chain>) -> Option<Chain> {
    chains.into_iter().reduce(|mut all, next| {
        all.piece.append(next.piece);
        Chain { order: all.order.min(next.order), count: all.count + next.count, ..all }
    })
}
