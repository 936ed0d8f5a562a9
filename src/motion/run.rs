//! Sharing a movement's slices out among threads, and telling the caller how far they have come.

use std::cell::{Cell, RefCell};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

use super::awake::Awake;
use super::glance;
use super::memory::{Cast, Desk};
use super::meter::{Budget, Meter};
use super::paths::{Paths, Straight};
use super::plan::{Excursion, Plan};
use super::shift::{Agenda, Shift};
use super::slices::Slices;
use crate::geometry::simd::dispatch;
use crate::interrupt::{PERIOD, poll_now};
use crate::memory::TryGrow;
use crate::scene::{FEW, World};
use crate::threads::{MOST_THREADS, together};
use crate::{Error, Movement, Progress, Result, Scene};

/// How to run the proof of one long movement. No option changes the answer.
///
/// ```
/// # use std::ops::ControlFlow;
/// # use gpci::{Movement, RunOptions, Scene};
/// # let (mut scene, movement) = (Scene::new(0.0)?, Movement::new());
/// let mut show = |done: usize, total: usize| {
///     println!("{}%", 100 * done / total);
///     ControlFlow::Continue(())
/// };
/// scene.first_contact_with(&movement, RunOptions::new().threads(2).progress(&mut show))?;
/// # Ok::<(), gpci::Error>(())
/// ```
#[derive(Default)]
pub struct RunOptions<'a> {
    threads: usize,
    progress: Option<Progress<'a>>,
}

impl<'a> RunOptions<'a> {
    /// On the calling thread alone, with no reports.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses up to this many threads, the caller's among them.
    pub fn threads(self, threads: usize) -> Self {
        RunOptions { threads, ..self }
    }

    /// Reports how many slices of the movement's time are done: after each, every few milliseconds
    /// within one, and once at the end. The callback runs on the calling thread, and may cancel.
    pub fn progress(self, progress: Progress<'a>) -> Self {
        RunOptions { progress: Some(progress), ..self }
    }
}

/// Bodies that stay apart can be left out of a search for contacts, but not of one for gaps.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Seeks {
    Contacts,
    Gaps,
}

/// What is kept from movement to movement.
#[derive(Default)]
pub(super) struct Memory {
    cast: Cast,
    awake: Awake,
    excursions: Vec<Excursion>,
    /// The calling thread's, and those of the others.
    own: Desk,
    helpers: Vec<Desk>,
}

impl Memory {
    /// Grows to what any movement of the present bodies can need on one thread.
    pub fn reserve(&mut self, world: &World) -> Result<()> {
        self.follow(world)?;
        self.awake.reserve(world)?;
        self.own.buffers.reserve(world)
    }

    /// Grows to what every full proof needs, so that a glance warms a scene as well as one does.
    #[inline]
    fn follow(&mut self, world: &World) -> Result<()> {
        self.excursions.try_hold(world.bodies.len())?;
        self.cast.follow(world)?;
        self.own.follow(world, &self.cast)
    }
}

/// A checked movement, ready to be searched.
pub(super) struct Run<'a> {
    pub plan: &'a Plan<'a>,
    cast: &'a Cast,
    awake: &'a Awake,
    slices: Slices,
    own: &'a mut Desk,
    helpers: &'a mut [Desk],
    report: &'a dyn Fn(usize) -> Result<()>,
}

impl Scene {
    /// Whether [`glance`] proves the short form clear.
    pub(super) fn is_plainly_clear(
        &mut self,
        movement: &Movement,
        straight: Straight,
    ) -> Result<bool> {
        if self.world.bodies.len() > FEW {
            return Ok(false);
        }
        let memory: &mut Memory = self.workspaces.get()?;
        let paths = Paths { straight, ..Paths::new(&self.world, movement) };
        paths.world.check_has_a_pair()?;
        paths.checked_times()?;
        memory.follow(paths.world)?;
        Ok(dispatch!(self.settings.backend, |simd| glance::is_clear(
            simd,
            &paths,
            &mut memory.own.instants
        )))
    }

    /// Answers `query`, which may be asked a second time.
    pub(super) fn run<T>(
        &mut self,
        movement: &Movement,
        straight: Straight,
        (seeks, options): (Seeks, RunOptions),
        query: &mut dyn FnMut(Run) -> Result<T>,
    ) -> Result<T> {
        self.world.prepare_shapes()?;
        let Memory { cast, awake, excursions, own, helpers } = self.workspaces.get()?;
        let paths = Paths { straight, ..Paths::new(&self.world, movement) };
        paths.world.check_has_a_pair()?;
        let duration = paths.checked_duration()?;
        Excursion::measure_all(&paths, excursions)?;
        cast.follow(paths.world)?;
        let plan = &Plan::new(paths, duration, excursions);
        let slices = Slices::new(plan, &cast.on)?;
        let count = if seeks == Seeks::Contacts { slices.count } else { 0 };
        dispatch!(self.settings.backend, |simd| awake.find(simd, plan, cast, count, own))?;

        let (progress, most) = (options.progress.map(RefCell::new), Cell::new(0));
        let report = &|done: usize| {
            let Some(progress) = &progress else { return Ok(()) };
            most.set(most.get().max(done));
            match progress.borrow_mut()(most.get(), slices.count) {
                ControlFlow::Break(()) => Err(Error::Cancelled),
                ControlFlow::Continue(()) => Ok(()),
            }
        };
        let wanted = options.threads.clamp(1, slices.count.min(MOST_THREADS)) - 1;
        helpers.try_extend((helpers.len()..wanted).map(|_| Desk::default()))?;
        let helpers = &mut helpers[..wanted];
        let mut answer = query(Run { plan, cast, awake, slices, own, helpers, report });
        // Threads look past a contact that is not yet found, and may fail at what one alone never meets.
        if wanted > 0 && answer.as_ref().is_err_and(|error| *error != Error::Cancelled) {
            answer = query(Run { plan, cast, awake, slices, own, helpers: &mut [], report });
        }
        answer.and_then(|answer| report(slices.count).map(|()| answer))
    }
}

impl Run<'_> {
    /// Has the calling thread do `own`, and each other thread `help`.
    pub fn share<T>(
        self,
        own: impl FnOnce(&Shift, &mut Desk) -> Result<T>,
        help: &(dyn Fn(&Shift, &mut Desk) -> Result<()> + Sync),
    ) -> Result<T> {
        let Run { plan, cast, awake, slices, .. } = self;
        let (budget, agenda) = (&Budget::of(plan.paths.movement), &Agenda::new(slices));
        let report = &|| (self.report)(agenda.done().min(slices.count - 1));
        let at_work = AtomicUsize::new(0);
        let helper = |desk: &mut Desk| {
            let _at_work = Counted::new(&at_work);
            let shift = Shift { plan, cast, awake, agenda, meter: Meter::new(budget, &|| Ok(())) };
            let helped = desk.follow(plan.paths.world, cast).and_then(|()| help(&shift, desk));
            helped.inspect_err(|_| agenda.abandon())
        };
        together(self.helpers, helper, || {
            self.own.follow(plan.paths.world, cast)?;
            let shift = Shift { plan, cast, awake, agenda, meter: Meter::new(budget, report) };
            let answer = own(&shift, self.own).inspect_err(|_| agenda.abandon())?;
            // A helper wakes this thread as it ends.
            while at_work.load(Relaxed) > 0 {
                thread::park_timeout(PERIOD);
                poll_now().and_then(|()| report())?;
            }
            Ok(answer)
        })
    }
}

/// Counts for as long as it lives, even if its thread panics.
struct Counted<'a>(&'a AtomicUsize);

impl<'a> Counted<'a> {
    fn new(count: &'a AtomicUsize) -> Self {
        count.fetch_add(1, Relaxed);
        Counted(count)
    }
}

impl Drop for Counted<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Relaxed);
    }
}
