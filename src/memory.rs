//! Growing a vector without aborting when memory runs out, and keeping it for the next call.

use std::cell::Cell;
use std::thread::LocalKey;

use crate::Result;

/// The fallible twins of the `Vec` methods that allocate.
pub(crate) trait TryGrow<T> {
    fn try_push(&mut self, value: T) -> Result<()>;

    fn try_extend(&mut self, values: impl IntoIterator<Item = T>) -> Result<()>;

    /// Makes room for `total` elements, counting those already there.
    fn try_hold(&mut self, total: usize) -> Result<()>;

    /// Replaces the contents with `len` copies of `value`.
    fn try_refill(&mut self, len: usize, value: T) -> Result<()>
    where
        T: Clone;
}

impl<T> TryGrow<T> for Vec<T> {
    #[inline(always)]
    fn try_push(&mut self, value: T) -> Result<()> {
        if self.len() == self.capacity() {
            self.try_reserve(1)?;
        }
        self.push(value);
        Ok(())
    }

    #[inline]
    fn try_extend(&mut self, values: impl IntoIterator<Item = T>) -> Result<()> {
        let mut values = values.into_iter();
        let (least, most) = values.size_hint();
        self.try_reserve(least)?;
        if most == Some(least) {
            self.extend(values);
            return Ok(());
        }
        values.try_for_each(|value| self.try_push(value))
    }

    #[inline]
    fn try_hold(&mut self, total: usize) -> Result<()> {
        Ok(self.try_reserve(total.saturating_sub(self.len()))?)
    }

    #[inline]
    fn try_refill(&mut self, len: usize, value: T) -> Result<()>
    where
        T: Clone,
    {
        self.try_hold(len)?;
        self.clear();
        self.resize(len, value);
        Ok(())
    }
}

/// `collect`, with running out of memory as an error.
#[inline]
pub(crate) fn try_collect<T>(values: impl IntoIterator<Item = T>) -> Result<Vec<T>> {
    let values = values.into_iter();
    let mut collected = Vec::new();
    collected.try_reserve_exact(values.size_hint().0)?;
    collected.try_extend(values)?;
    Ok(collected)
}

/// `Box::new`, with running out of memory as an error. That can only be had by way of a vector, hence the
/// array of one.
pub(crate) fn try_box<T>(value: T) -> Result<Box<[T; 1]>> {
    let Ok(boxed) = try_collect([value])?.try_into() else { unreachable!("there is one") };
    Ok(boxed)
}

/// `to_owned`, with running out of memory as an error.
pub(crate) fn try_copy(text: &str) -> Result<String> {
    let mut copy = String::new();
    copy.try_reserve_exact(text.len())?;
    copy.push_str(text);
    Ok(copy)
}

/// Lends the thread's scratch to `work`. A thread that is shutting down gets a fresh one.
pub(crate) fn with_scratch<S: Default, T>(
    key: &'static LocalKey<Cell<S>>,
    work: impl FnOnce(&mut S) -> T,
) -> T {
    let mut scratch = key.try_with(Cell::take).unwrap_or_default();
    let result = work(&mut scratch);
    let _ = key.try_with(|kept| kept.set(scratch));
    result
}
