//! A treap over the nodes of a linked list, which finds a place in it in O(log m) steps.

use std::ops::{Index, IndexMut};

use crate::Result;
use crate::memory::TryGrow;

/// The node that stands above the top of the list and below its bottom.
pub(super) const NIL: u32 = 0;

#[derive(Clone, Copy, Default)]
pub(super) struct Links {
    parent: u32,
    children: [u32; 2],
    priority: u32,
}

/// The root is the first child of `NIL`.
#[derive(Default)]
pub(super) struct Treap(Vec<Links>);

impl Treap {
    /// Empties it, and makes room for this many nodes besides `NIL`.
    pub fn reset(&mut self, nodes: usize) -> Result<()> {
        self.0.clear();
        self.0.try_hold(nodes + 1)?;
        self.0.push(Links { priority: u32::MAX, ..Links::default() });
        Ok(())
    }

    /// The highest node that `is_below`.
    #[inline(always)]
    pub fn last(&self, is_below: impl Fn(u32) -> bool) -> u32 {
        let (mut node, mut found) = (self[NIL].children[0], NIL);
        while node != NIL {
            let is_below = is_below(node);
            found = if is_below { node } else { found };
            node = self[node].children[usize::from(is_below)];
        }
        found
    }

    /// Adds `node` between two neighbours. Nodes are first used in the order of their numbers.
    pub fn insert(&mut self, node: u32, [below, above]: [u32; 2]) {
        if node as usize == self.0.len() {
            self.0.push(Links { priority: scramble(node), ..Links::default() });
        }
        let hangs_right = below != NIL && self[below].children[1] == NIL;
        let parent = if hangs_right { below } else { above };
        self[parent].children[usize::from(hangs_right)] = node;
        (self[node].parent, self[node].children) = (parent, [NIL; 2]);
        while self[self[node].parent].priority < self[node].priority {
            self.rotate_up(node);
        }
    }

    pub fn remove(&mut self, node: u32) {
        let heir = loop {
            match self[node].children {
                [NIL, only] | [only, NIL] => break only,
                [left, right] if self[left].priority > self[right].priority => self.rotate_up(left),
                [_, right] => self.rotate_up(right),
            }
        };
        self.replace_child(self[node].parent, node, heir);
    }

    #[inline(always)]
    fn rotate_up(&mut self, node: u32) {
        let parent = self[node].parent;
        let side = usize::from(self[parent].children[1] == node);
        let inner = self[node].children[1 - side];
        self.replace_child(self[parent].parent, parent, node);
        (self[parent].children[side], self[inner].parent) = (inner, parent);
        (self[node].children[1 - side], self[parent].parent) = (parent, node);
    }

    #[inline(always)]
    fn replace_child(&mut self, parent: u32, old: u32, new: u32) {
        let side = usize::from(self[parent].children[1] == old);
        self[parent].children[side] = new;
        self[new].parent = parent;
    }
}

/// A priority that looks random, so that the treap stays shallow.
fn scramble(node: u32) -> u32 {
    let mixed = u64::from(node).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93) >> 33) as u32
}

impl Index<u32> for Treap {
    type Output = Links;

    #[inline(always)]
    fn index(&self, node: u32) -> &Links {
        &self.0[node as usize]
    }
}

impl IndexMut<u32> for Treap {
    #[inline(always)]
    fn index_mut(&mut self, node: u32) -> &mut Links {
        &mut self.0[node as usize]
    }
}
