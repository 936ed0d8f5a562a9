//! What all result lists share: a value that can be viewed only after a query has filled it.

use std::mem::MaybeUninit;

use libc::size_t;

use super::pointers::{preset, required};
use super::status::{Failure, Outcome, gpci_status, guard};
use crate::Grouped;
use crate::memory::TryGrow;

#[derive(Default)]
pub(super) struct List<T> {
    value: T,
    is_filled: bool,
}

impl<T> List<T> {
    pub fn holding(value: T) -> Self {
        List { value, is_filled: true }
    }

    /// Empties the list, before anything else in a call can fail, then lets `query` fill it.
    #[inline(always)]
    pub fn fill(list: Option<&mut Self>, query: impl FnOnce(&mut T) -> Outcome) -> gpci_status {
        guard(|| {
            let list = required(list, "out")?;
            list.is_filled = false;
            query(&mut list.value)?;
            list.is_filled = true;
            Ok(())
        })
    }

    pub fn filled(list: Option<&Self>) -> Outcome<&T> {
        let list = required(list, "list")?;
        if list.is_filled { Ok(&list.value) } else { Err(Failure::NoResult) }
    }

    /// [`show`] for a list.
    #[inline(always)]
    pub fn view<Item>(
        list: Option<&Self>,
        out_items: Option<&mut MaybeUninit<*const Item>>,
        out_count: Option<&mut MaybeUninit<size_t>>,
        items: impl FnOnce(&T) -> &[Item],
    ) -> gpci_status {
        show(out_items, out_count, || Ok(items(Self::filled(list)?)))
    }

    /// The whole body of a function that grows a list.
    pub fn reserve(
        list: Option<&mut Self>,
        grow: impl FnOnce(&mut T) -> crate::Result<()>,
    ) -> gpci_status {
        guard(|| Ok(grow(&mut required(list, "list")?.value)?))
    }
}

/// The whole body of a function that gives a pointer and a count.
#[inline(always)]
pub(super) fn show<'a, Item: 'a>(
    out_items: Option<&mut MaybeUninit<*const Item>>,
    out_count: Option<&mut MaybeUninit<size_t>>,
    items: impl FnOnce() -> Outcome<&'a [Item]>,
) -> gpci_status {
    guard(|| {
        let (out_items, out_count) = (preset(out_items, std::ptr::null()), preset(out_count, 0));
        let (out_items, out_count) =
            (required(out_items, "the view's pointer")?, required(out_count, "out_count")?);
        let items = items()?;
        (*out_items, *out_count) = (items.as_ptr(), items.len());
        Ok(())
    })
}

/// The result of one query or of a batch, whichever came last.
pub(super) struct OneOrMany<One, Item> {
    one: One,
    one_starts: [usize; 2],
    many: Grouped<Item>,
    is_batch: bool,
}

impl<One: Default, Item> Default for OneOrMany<One, Item> {
    fn default() -> Self {
        OneOrMany { one: One::default(), one_starts: [0; 2], many: Grouped::new(), is_batch: false }
    }
}

impl<One: std::ops::Deref<Target = [Item]>, Item> OneOrMany<One, Item> {
    #[inline(always)]
    pub fn fill_one(&mut self, query: impl FnOnce(&mut One) -> Outcome) -> Outcome {
        query(&mut self.one)?;
        (self.one_starts[1], self.is_batch) = (self.one.len(), false);
        Ok(())
    }

    pub fn fill_many(&mut self, query: impl FnOnce(&mut Grouped<Item>) -> Outcome) -> Outcome {
        self.is_batch = true;
        query(&mut self.many)
    }

    pub fn one(&self) -> Option<&One> {
        (!self.is_batch).then_some(&self.one)
    }

    pub fn room(&mut self) -> &mut One {
        &mut self.one
    }

    #[inline(always)]
    pub fn items(&self) -> &[Item] {
        if self.is_batch { self.many.items() } else { &self.one }
    }

    pub fn starts(&self) -> &[usize] {
        if self.is_batch { &self.many.starts } else { &self.one_starts }
    }
}

/// Grows a plain list.
pub(super) fn hold<T>(count: size_t) -> impl FnOnce(&mut Vec<T>) -> crate::Result<()> {
    move |items| items.try_hold(count)
}
