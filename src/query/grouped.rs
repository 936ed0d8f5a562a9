//! Batches whose answer to each configuration is a list.

use std::mem::{swap, take};
use std::ops::Index;
use std::sync::{Mutex, PoisonError};

use super::job::{Configurations, each_item};
use super::sifted::{Question, Sifted};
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
        self.list_each(batch, out, true, |scene, item, pairs| {
            let Some((sifted, lane)) = item.sifted else {
                item.pose(scene);
                return scene.collisions(pairs);
            };
            if sifted.doubtful >> lane & 1 != 0 {
                item.pose(scene);
            }
            scene.collisions_in_lane(sifted, lane, |[a, b]| {
                pairs.try_push(BodyPair { a, b }).map(|()| false)
            })
        })
    }

    /// [`Scene::intersect`] for each configuration. After an error, `out` is empty.
    pub fn intersect_batch(
        &mut self,
        batch: Batch,
        method: Method,
        out: &mut Grouped<Intersection>,
    ) -> Result<()> {
        let may_sift = method == Method::Auto && !self.settings.self_intersections;
        self.list_each(batch, out, may_sift, |scene, item, records| {
            let mut list = Intersections { records: take(records), ..Intersections::new() };
            item.pose(scene);
            let found = match item.sifted {
                Some((_, lane)) => scene.intersect_in_lane(lane, &mut list),
                None => scene.intersect(method, &mut list),
            };
            *records = list.records;
            found
        })
    }

    /// `question` fills an empty list. It is spared the configurations that the sieve proves clear.
    fn list_each<T: Copy + Send>(
        &mut self,
        batch: Batch,
        out: &mut Grouped<T>,
        may_sift: bool,
        question: impl Fn(&mut Scene, Item, &mut Vec<T>) -> Result<()> + Sync,
    ) -> Result<()> {
        out.clear();
        let (job, settings) = (batch.checked(self)?, self.settings);
        let (count, configurations) = (job.len(), job.configurations);
        out.spans.try_refill(count, (0, 0))?;
        let unordered = Mutex::new(&mut out.unordered);
        job.run(self, count, &mut out.spans, &mut out.current, |scene, list, first, spans| {
            let sifted = if may_sift {
                scene.sift(configurations, (first, spans.len()), Question::EveryPair)?
            } else {
                None
            };
            each_item(first, spans, |index, span| {
                let sifted = sifted.map(|sifted| (sifted, index - first));
                if sifted.is_some_and(|(own, lane)| (own.colliding | own.doubtful) >> lane & 1 == 0)
                {
                    return Ok(());
                }
                list.clear();
                question(scene, Item { configurations, index, sifted }, list)?;
                if list.is_empty() {
                    return Ok(());
                }
                let mut all = unordered.lock().unwrap_or_else(PoisonError::into_inner);
                *span = (all.len(), all.len() + list.len());
                settings.check_records(span.1)?;
                all.try_extend(list.iter().copied())
            })
        })?;
        out.starts.try_hold(count + 1)?;
        out.items.try_hold(out.unordered.len())?;
        out.starts.push(0);
        let lengths = out.spans.iter().map(|span| span.1 - span.0);
        out.starts.extend(lengths.scan(0, |total, length| {
            *total += length;
            Some(*total)
        }));
        // One thread finishes them in order.
        if out
            .spans
            .iter()
            .zip(&out.starts)
            .all(|(span, &start)| span.0 == span.1 || span.0 == start)
        {
            swap(&mut out.items, &mut out.unordered);
        } else {
            out.spans
                .iter()
                .for_each(|span| out.items.extend_from_slice(&out.unordered[span.0..span.1]));
        }
        Ok(())
    }
}

/// One configuration of a batch.
#[derive(Clone, Copy)]
struct Item<'a> {
    configurations: Configurations<'a>,
    index: usize,
    /// What is known of its group, and its lane there.
    sifted: Option<(Sifted, usize)>,
}

impl Item<'_> {
    fn pose(self, scene: &mut Scene) {
        self.configurations.pose(scene, self.index);
    }
}
