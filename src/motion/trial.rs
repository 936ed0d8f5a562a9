//! May these few bodies move so, while the others stand or follow their own paths?

use super::contact::First;
use super::encounter::Encounter;
use super::memory::Buffers;
use super::meter::{Budget, Meter};
use super::paths::{NEVER, Paths, spanning};
use super::plan::{Excursion, Plan};
use super::swept::Sweep;
use super::tracks::Version;
use crate::geometry::oriented_box::OrientedBox;
use crate::geometry::search::Search;
use crate::geometry::simd::{LANES, Simd, dispatch};
use crate::geometry::{Frame, larger, smaller};
use crate::interrupt::poll;
use crate::memory::TryGrow;
use crate::scene::{Body, BodyIndex, Purpose, World, family, lineage};
use crate::{Contact, Interval, Movement, Pose, Result, Scene};

/// How many pairs of bodies on trial are filtered for one step of the budget.
const PAIRS_PER_STEP: usize = 16;

#[derive(Default)]
pub(super) struct TrialMemory {
    surroundings: Surroundings,
    /// The bodies on trial, in order.
    members: Vec<u32>,
    buffers: Buffers,
}

/// What is known of the others' movement. It is kept from trial to trial, and follows their changes.
#[derive(Default)]
struct Surroundings {
    /// The scene's mark and the movement's version, for which the rest holds.
    seen: Option<(u64, Version)>,
    /// For each body, a box round all of its path.
    index: BodyIndex,
    excursions: Vec<Excursion>,
    /// The time of the earliest waypoint.
    start: f64,
}

impl Scene {
    /// The first contact of the bodies that `trial` gives a path or a deviation, and of their
    /// descendants, while the other bodies follow `others` or stand. Contacts among those others do not
    /// count. `None` is a proof for every instant, also before the trial's paths begin and after they end.
    ///
    /// A path in `trial` replaces that in `others`, and of two deviations the larger counts. The
    /// resolution, the budget and leave to part are the trial's. The scene stays as it is.
    ///
    /// Bodies far away cost next to nothing, since the scene keeps an index of the last `others`. It
    /// catches up body by body with up to 32 changes to that movement and 32 to the scene between two
    /// trials. After more, or for another movement, it is made anew.
    pub fn try_move(&mut self, trial: &Movement, others: &Movement) -> Result<Option<Contact>> {
        self.world.prepare_shapes()?;
        let memory = self.workspaces.get::<TrialMemory>()?;
        let paths = Paths::new(&self.world, others);
        dispatch!(self.settings.backend, |simd| memory.try_move(simd, &paths, trial))
    }
}

impl TrialMemory {
    pub fn reserve(&mut self, world: &World) -> Result<()> {
        self.surroundings.seen = None;
        self.surroundings.index.reset(world.bodies.iter().map(Body::filter))?;
        self.surroundings.excursions.try_hold(world.bodies.len())?;
        self.members.try_hold(world.bodies.len())?;
        self.buffers.reserve(world)
    }

    fn try_move<S: Simd>(
        &mut self,
        simd: S,
        others: &Paths,
        trial: &Movement,
    ) -> Result<Option<Contact>> {
        let TrialMemory { surroundings, members, buffers } = self;
        let paths = Paths { movement: trial, others: Some(others.movement), ..*others };
        let start = paths.checked_times()?.start;
        list_members(&paths, members)?;
        if buffers.cursors.len() != paths.world.bodies.len() {
            buffers.cursors.try_refill(paths.world.bodies.len(), 0)?;
        }
        surroundings.follow(simd, others)?;

        let seen = surroundings.seen.take();
        let Surroundings { index, excursions, .. } = surroundings;
        Excursion::measure(&paths, members.iter().copied(), excursions);
        let start = Some(smaller(start, surroundings.start)).filter(|start| start.is_finite());
        let start = start.unwrap_or(0.0);
        let plan = Plan::new(paths, Interval { start, end: start }, excursions);
        let found = first_contact(simd, &plan, members, index, buffers);
        Excursion::measure(others, members.iter().copied(), excursions);
        surroundings.seen = seen;
        found
    }
}

fn list_members(paths: &Paths, members: &mut Vec<u32>) -> Result<()> {
    let (bodies, tracks) = (&paths.world.bodies, &paths.movement.tracks);
    let is_named = |body: u32| tracks.find(body).is_some_and(|track| track.says_anything());
    members.clear();
    for track in tracks.all().iter().filter(|track| track.says_anything()) {
        if !lineage(bodies, track.body).skip(1).any(is_named) {
            members.try_extend(family(bodies, track.body))?;
        }
    }
    members.sort_unstable();
    Ok(())
}

/// Only the start of the plan's duration is used: each pair is followed until its own paths end.
fn first_contact<S: Simd>(
    simd: S,
    plan: &Plan,
    members: &[u32],
    index: &BodyIndex,
    buffers: &mut Buffers,
) -> Result<Option<Contact>> {
    let (budget, bodies) = (Budget::of(plan.paths.movement), &plan.paths.world.bodies);
    let (meter, mut first) = (Meter::new(&budget, &|| Ok(())), First::default());
    let mut follow = |a: u32, b: u32| {
        plan.check_resolution(b)?;
        let [own, other] = [a, b].map(|body| times(&plan.paths, plan.excursions, body).end);
        let end = larger(plan.duration.start, larger(own, other));
        let plan = Plan { duration: Interval { end, ..plan.duration }, ..*plan };
        let encounter = Encounter::new(simd, &plan, &meter, [a.min(b), a.max(b)]);
        meter.spend(1)?;
        first.try_pair(&encounter, plan.duration, f64::INFINITY, buffers).map(drop)
    };
    for (rank, &member) in members.iter().enumerate() {
        let filter = bodies[member as usize].filter();
        if !filter.is_on {
            continue;
        }
        plan.check_resolution(member)?;
        index.near(
            simd,
            whole_box(&plan.paths, plan.excursions, member),
            |other| filter.admits(other),
            &mut Search::within(plan.resolution),
            &mut |other, _| match members.binary_search(&(other as u32)) {
                Ok(_) => Ok(()),
                Err(_) => follow(member, other as u32),
            },
        )?;
        meter.spend((rank / PAIRS_PER_STEP) as u64)?;
        for &other in &members[..rank] {
            if filter.admits(index.filter(other as usize)) {
                follow(member, other)?;
            }
        }
    }
    let contact = |(time, pair)| Encounter::new(simd, plan, &meter, pair).contact(time, buffers);
    first.0.map(contact).transpose()
}

/// When the body or an ancestor has a path.
fn times(paths: &Paths, excursions: &[Excursion], body: u32) -> Interval {
    lineage(&paths.world.bodies, body)
        .map(|link| excursions[link as usize].times)
        .fold(NEVER, spanning)
}

/// A box round the body at all times.
fn whole_box(paths: &Paths, excursions: &[Excursion], body: u32) -> OrientedBox {
    fn sweep(paths: &Paths, body: u32, during: Interval) -> Sweep {
        let parent = paths.world.bodies[body as usize].parent();
        let above = parent.map(|parent| sweep(paths, parent, during));
        let chord = paths.chord(body, during, &mut 0);
        let axes = chord.angles().map(|angle| Frame::from(Pose::new(0.0, 0.0, angle)).axis);
        Sweep::new(above.as_ref(), &chord, axes)
    }

    let own = &paths.world.bodies[body as usize];
    if !own.filter().is_on {
        return OrientedBox::EMPTY;
    }
    let during = Some(times(paths, excursions, body)).filter(|&times| times != NEVER);
    sweep(paths, body, during.unwrap_or_default()).of_body(own, &excursions[body as usize]).1
}

impl Surroundings {
    fn follow<S: Simd>(&mut self, simd: S, paths: &Paths) -> Result<()> {
        let (world, tracks) = (paths.world, &paths.movement.tracks);
        let changes = self.seen.take().and_then(|(mark, version)| {
            let changes = world.journal.since(mark)?.chain(tracks.since(version)?);
            let count: usize = changes.clone().map(|bodies| bodies.len()).sum();
            (count <= 64 + world.bodies.len() / 8).then_some(changes)
        });
        match changes {
            Some(changes) => changes.flatten().try_for_each(|body| self.update(simd, paths, body)),
            None => self.rebuild(paths),
        }?;
        self.index.prepare(simd, Purpose::Near)?;
        self.seen = Some((world.journal.mark(), tracks.version()));
        Ok(())
    }

    fn rebuild(&mut self, paths: &Paths) -> Result<()> {
        self.start = paths.checked_times()?.start;
        Excursion::measure_all(paths, &mut self.excursions)?;
        self.index.reset(paths.world.bodies.iter().map(Body::filter))?;
        for body in 0..paths.world.bodies.len() {
            poll()?;
            let bounds = whole_box(paths, &self.excursions, body as u32);
            self.index.boxes[body / LANES].set(body, bounds);
        }
        Ok(())
    }

    fn update<S: Simd>(&mut self, simd: S, paths: &Paths, body: u32) -> Result<()> {
        paths.movement.tracks.find(body).map_or(Ok(()), |track| paths.check(track))?;
        let bodies = &paths.world.bodies;
        let Some(filter) = bodies.get(body as usize).map(Body::filter) else { return Ok(()) };
        if *self.index.filter(body as usize) != filter {
            self.index.set_filter(body as usize, filter);
        }
        let earliest = |all: &[Excursion]| {
            let starts = family(bodies, body).map(|member| all[member as usize].times.start);
            starts.fold(f64::INFINITY, smaller)
        };
        let was_first = earliest(&self.excursions) == self.start;
        Excursion::measure(paths, family(bodies, body), &mut self.excursions);
        for member in family(bodies, body) {
            poll()?;
            if bodies[member as usize].filter().is_on || member == body {
                self.index.set_box(
                    simd,
                    member as usize,
                    whole_box(paths, &self.excursions, member),
                );
            }
        }
        let (own, starts) =
            (earliest(&self.excursions), self.excursions.iter().map(|other| other.times.start));
        if own <= self.start {
            self.start = own;
        } else if was_first && !starts.clone().any(|start| start == self.start) {
            self.start = starts.fold(f64::INFINITY, smaller);
        }
        Ok(())
    }
}
