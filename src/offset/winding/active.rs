//! The pieces on the sweep line, from the bottom up: a skip list (Pugh) that never compares two
//! pieces, so no rounding can corrupt it.

use crate::Result;
use crate::memory::TryGrow;

const LEVELS: usize = 12;

/// The slot that lies both below the lowest piece and above the highest.
pub(super) const OUTSIDE: u32 = 0;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Slot {
    pub piece: u32,
    /// The winding number just above the piece.
    pub winding: i32,
    height: u32,
    up: [u32; LEVELS],
    down: [u32; LEVELS],
}

#[derive(Clone, Debug, Default)]
pub(super) struct Active {
    slots: Vec<Slot>,
    /// The first of the unused slots, which are chained by `up[0]`.
    free: u32,
    levels: usize,
    insertions: u64,
}

impl Active {
    pub fn reset(&mut self) -> Result<()> {
        (self.free, self.levels, self.insertions) = (OUTSIDE, 1, 0);
        self.slots.try_refill(1, Slot::default())
    }

    #[inline(always)]
    pub fn above(&self, slot: u32) -> u32 {
        self[slot].up[0]
    }

    #[inline(always)]
    pub fn below(&self, slot: u32) -> u32 {
        self[slot].down[0]
    }

    /// Makes two slots, one above the other, over the pieces that are `is_below`.
    pub fn insert_pair(&mut self, is_below: impl Fn(u32) -> bool) -> Result<[u32; 2]> {
        let (mut path, mut at) = ([OUTSIDE; LEVELS], OUTSIDE);
        for level in (0..self.levels).rev() {
            while let next @ 1.. = self[at].up[level]
                && is_below(self[next].piece)
            {
                at = next;
            }
            path[level] = at;
        }
        self.insertions += 1;
        let mixed = self.insertions.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mixed = (mixed ^ (mixed >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let height = (1 + (mixed.leading_zeros() as usize).div_ceil(2)).min(LEVELS);
        self.levels = self.levels.max(height);
        let lower = self.insert(&path[..height])?;
        Ok([lower, self.insert(&[lower])?])
    }

    /// Makes a slot that follows the given one on each level.
    fn insert(&mut self, after: &[u32]) -> Result<u32> {
        if self.free == OUTSIDE {
            self.slots.try_push(Slot::default())?;
            self.free = self.slots.len() as u32 - 1;
        }
        let slot = self.free;
        self.free = self.above(slot);
        self[slot].height = after.len() as u32;
        for (level, &below) in after.iter().enumerate() {
            let above = self[below].up[level];
            (self[slot].down[level], self[slot].up[level]) = (below, above);
            self[below].up[level] = slot;
            self[above].down[level] = slot;
        }
        Ok(slot)
    }

    pub fn remove(&mut self, slot: u32) {
        for level in 0..self[slot].height as usize {
            let (below, above) = (self[slot].down[level], self[slot].up[level]);
            self[below].up[level] = above;
            self[above].down[level] = below;
        }
        self[slot].up[0] = self.free;
        self.free = slot;
    }
}

impl std::ops::Index<u32> for Active {
    type Output = Slot;
    #[inline(always)]
    fn index(&self, slot: u32) -> &Slot {
        &self.slots[slot as usize]
    }
}

impl std::ops::IndexMut<u32> for Active {
    #[inline(always)]
    fn index_mut(&mut self, slot: u32) -> &mut Slot {
        &mut self.slots[slot as usize]
    }
}
