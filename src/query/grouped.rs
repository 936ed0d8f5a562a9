//! Batches whose answer to each configuration is a list.

use std::mem::take;
use std::ops::Index;
use std::sync::{Mutex, PoisonError};

use crate::memory::TryGrow;
use crate::{Batch, BodyPair, Intersection, Intersections, Method, Result, Scene};

/// A list of items for each configuration of a batch. Index it by the configuration's number.
#[derive(Clone, Debug)]
pub struct Grouped<T> {
    pub(crate) items: Vec<T>,
    pub(crate) starts: Vec<usize>,
    /// Where each configuration's items are in the order in which threads finished.
    spans: Vec<(usize, usize)>,
    unordered: Vec<T>,
    /// The items of the configuration that the calling thread is working on.
    current: Vec<T>,
}

impl<T> Default for Grouped<T> {
    fn default() -> Self {
        Grouped {
            items: Vec::new(),
            starts: Vec::new(),
            spans: Vec::new(),
            unordered: Vec::new(),
            current: Vec::new(),
        }
    }
}

impl<T> Grouped<T> {
    /// An empty list.
    pub fn new() -> Self {
        Self::default()
    }

    /// Each configuration's items, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> {
        self.starts.windows(2).map(|range| &self.items[range[0]..range[1]])
    }

    /// All items, configuration after configuration.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub(crate) fn clear(&mut self) {
        self.items.clear();
        self.starts.clear();
        self.unordered.clear();
    }
}

impl<T> Index<usize> for Grouped<T> {
    type Output = [T];

    fn index(&self, configuration: usize) -> &[T] {
        &self.items[self.starts[configuration]..self.starts[configuration + 1]]
    }
}

impl Scene {
    /// [`Scene::collisions`] for each configuration. After an error, `out` is empty.
    pub fn collisions_batch(&mut self, batch: Batch, out: &mut Grouped<BodyPair>) -> Result<()> {
        self.list_each(batch, out, Scene::collisions)
    }

    /// [`Scene::intersect`] for each configuration. After an error, `out` is empty.
    pub fn intersect_batch(
        &mut self,
        batch: Batch,
        method: Method,
        out: &mut Grouped<Intersection>,
    ) -> Result<()> {
        self.list_each(batch, out, |scene, records| {
            let mut list = Intersections { records: take(records), ..Intersections::new() };
            let found = scene.intersect(method, &mut list);
            *records = list.records;
            found
        })
    }

    fn list_each<T: Copy + Send>(
        &mut self,
        batch: Batch,
        out: &mut Grouped<T>,
        question: impl Fn(&mut Scene, &mut Vec<T>) -> Result<()> + Sync,
    ) -> Result<()> {
        out.clear();
        let (job, settings) = (batch.checked(self)?, self.settings);
        let count = job.len();
        out.spans.try_refill(count, (0, 0))?;
        let unordered = Mutex::new(&mut out.unordered);
        job.run(self, count, &mut out.spans, &mut out.current, |scene, list, _, span| {
            question(scene, list)?;
            if list.is_empty() {
                return Ok(());
            }
            let mut all = unordered.lock().unwrap_or_else(PoisonError::into_inner);
            *span = (all.len(), all.len() + list.len());
            settings.check_records(span.1)?;
            all.try_extend(list.iter().copied())
        })?;
        out.items.try_hold(out.unordered.len())?;
        out.starts.try_hold(count + 1)?;
        out.starts.push(0);
        for &(start, end) in &out.spans {
            out.items.extend_from_slice(&out.unordered[start..end]);
            out.starts.push(out.items.len());
        }
        Ok(())
    }
}
