//! Many short lists in one vector.

use std::ops::{Index, Range};
use std::sync::Mutex;

use crate::Result;
use crate::interrupt::{poll, poll_at};
use crate::memory::{TryGrow, try_collect};
use crate::threads::together;

/// No robot, target, class, body or candidate.
pub(super) const NONE: u32 = u32::MAX;

/// A thread takes so many lists at a time.
const LISTS_PER_PIECE: usize = 32;

pub(super) fn filled<T: Clone>(len: usize, value: T) -> Result<Vec<T>> {
    try_collect(std::iter::repeat_n(value, len))
}

pub(super) struct Lists<T> {
    pub items: Vec<T>,
    /// Where each list starts, and the last one ends.
    starts: Vec<usize>,
}

impl<T: Copy + Send> Lists<T> {
    pub fn new() -> Result<Self> {
        Ok(Lists { items: Vec::new(), starts: filled(1, 0)? })
    }

    /// Makes a list of the items pushed since the last one.
    pub fn end_list(&mut self) -> Result<()> {
        self.starts.try_push(self.items.len())
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// Where a list is among the items.
    #[inline]
    pub fn span(&self, list: u32) -> Range<usize> {
        self.starts[list as usize]..self.starts[list as usize + 1]
    }

    pub fn list_mut(&mut self, list: u32) -> &mut [T] {
        let span = self.span(list);
        &mut self.items[span]
    }

    /// Puts each item in the list that it names, keeping their order.
    pub fn grouped(count: usize, items: impl Iterator<Item = (u32, T)> + Clone) -> Result<Self> {
        let mut starts = filled(count + 2, 0)?;
        items.clone().for_each(|(list, _)| starts[list as usize + 2] += 1);
        (2..count + 2).for_each(|list| starts[list] += starts[list - 1]);
        let mut placed = match items.clone().next() {
            Some((_, any)) => filled(starts[count + 1], any)?,
            None => Vec::new(),
        };
        items.enumerate().try_for_each(|(turn, (list, item))| {
            let next = &mut starts[list as usize + 1];
            placed[*next] = item;
            *next += 1;
            poll_at(turn)
        })?;
        starts.pop();
        Ok(Lists { items: placed, starts })
    }

    /// Has `fill` push the items of each list. The result does not depend on `threads`.
    pub fn build(
        count: usize,
        threads: usize,
        fill: &(dyn Fn(u32, &mut Vec<T>) -> Result<()> + Sync),
    ) -> Result<Self> {
        let piece = |lists: Range<usize>| {
            let mut piece = Lists::new()?;
            for list in lists {
                poll()?;
                fill(list as u32, &mut piece.items)?;
                piece.end_list()?;
            }
            Ok(piece)
        };
        let piece_count = count.div_ceil(LISTS_PER_PIECE);
        if threads.min(piece_count) <= 1 {
            return piece(0..count);
        }
        let mut pieces = try_collect((0..piece_count).map(|_| None))?;
        let store = Mutex::new(pieces.iter_mut().zip((0..).step_by(LISTS_PER_PIECE)));
        let take = || store.lock().ok()?.next();
        let work = || {
            while let Some((slot, first)) = take() {
                *slot = Some(piece(first..count.min(first + LISTS_PER_PIECE))?);
            }
            Ok(())
        };
        together(1..threads.min(piece_count), |_| work(), work)?;
        let mut all = Lists::new()?;
        for piece in pieces.into_iter().flatten() {
            let before = all.items.len();
            all.starts.try_extend(piece.starts[1..].iter().map(|end| before + end))?;
            all.items.try_extend(piece.items)?;
        }
        Ok(all)
    }
}

impl<T> Index<u32> for Lists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, list: u32) -> &[T] {
        &self.items[self.starts[list as usize]..self.starts[list as usize + 1]]
    }
}
