//! What holds for a whole movement: how far each body goes, and how much rounding that brings.

use super::paths::{Branch, Paths, times_of};
use super::tracks::Extent;
use crate::error::over_limit;
use crate::geometry::{larger, smaller};
use crate::interrupt::poll_at;
use crate::limits::MIN_COORDINATE;
use crate::memory::TryGrow;
use crate::scene::lineage;
use crate::{Interval, Result};

/// Bounds the rounding that one link adds to a distance, relative to its offset and its lever.
const LINK_ERROR: f64 = 16.0 * f64::EPSILON;

#[derive(Clone, Copy)]
pub(super) struct Plan<'a> {
    pub paths: Paths<'a>,
    pub duration: Interval,
    pub resolution: f64,
    pub excursions: &'a [Excursion],
}

/// Upper bounds on what a body does in a movement.
#[derive(Clone, Copy)]
pub(super) struct Excursion {
    /// Relative to its parent, as are the next three.
    pub extent: Extent,
    pub times: Interval,
    pub waypoints: usize,
    pub deviation: [f64; 2],
    /// The rounding that it and its ancestors add to a distance.
    pub noise: f64,
    /// How far their deviations can move a point of it.
    pub looseness: f64,
}

impl Excursion {
    /// All but what depends on the ancestors.
    #[inline(always)]
    fn own(paths: &Paths, body: u32) -> Excursion {
        let (mut extent, times, waypoints) = paths.with_path(body, |path, extent| {
            (extent.copied().unwrap_or_else(|| Extent::of(path)), times_of(path), path.len())
        });
        let mount = paths.world.bodies[body as usize].mount();
        extent.offset += mount.x.abs() + mount.y.abs();
        extent.angle += mount.angle.abs();
        let deviation = paths.deviation(body);
        Excursion { extent, times, waypoints, deviation, noise: 0.0, looseness: 0.0 }
    }

    pub fn measure_all(paths: &Paths, all: &mut Vec<Excursion>) -> Result<()> {
        let bodies = 0..paths.world.bodies.len() as u32;
        all.clear();
        all.try_extend(bodies.clone().map(|body| Excursion::own(paths, body)))?;
        for body in bodies {
            poll_at(body as usize)?;
            Excursion::inherit(paths, body, all);
        }
        Ok(())
    }

    /// Measures some bodies again. They must include all their descendants.
    pub fn measure(
        paths: &Paths,
        bodies: impl Iterator<Item = u32> + Clone,
        all: &mut [Excursion],
    ) {
        bodies.clone().for_each(|body| all[body as usize] = Excursion::own(paths, body));
        bodies.for_each(|body| Excursion::inherit(paths, body, all));
    }

    #[inline(always)]
    fn inherit(paths: &Paths, body: u32, all: &mut [Excursion]) {
        let own = &paths.world.bodies[body as usize];
        let radius = own.shape.prepared().radius;
        let (mut lever, mut noise, mut play) = (radius, own.margin, Play::of(radius));
        for link in lineage(&paths.world.bodies, body) {
            let Excursion { extent: Extent { offset, angle, .. }, deviation, .. } =
                all[link as usize];
            noise += offset + lever * (1.0 + angle);
            lever += offset;
            play.add(deviation, offset);
        }
        let excursion = &mut all[body as usize];
        (excursion.noise, excursion.looseness) = (LINK_ERROR * noise + MIN_COORDINATE, play.total);
    }
}

/// How far a body's points can be moved by play in its own link, then in its parent's, and so on.
pub(super) struct Play {
    lever: f64,
    pub total: f64,
}

impl Play {
    #[inline(always)]
    pub fn of(radius: f64) -> Play {
        Play { lever: radius, total: 0.0 }
    }

    /// Adds the next link, whose origin is at most `offset` from its parent's.
    #[inline(always)]
    pub fn add(&mut self, [distance, angle]: [f64; 2], offset: f64) {
        self.total += distance + smaller(angle, 2.0) * self.lever;
        self.lever += offset + distance;
    }
}

#[inline(always)]
pub(super) fn resolution_of(paths: &Paths) -> f64 {
    larger(paths.movement.resolution, paths.world.tolerance.step)
}

/// The rounding of two bodies must fit twice in the eighth of the leeway that is kept for it.
#[inline(always)]
pub(super) fn is_resolved(noise: f64, leeway: f64) -> bool {
    noise <= leeway / 32.0
}

/// More than the [`Excursion::noise`] of any of so many bodies, given the sum of their offsets, their
/// largest angle, and their largest radius with its margin.
#[inline(always)]
pub(super) fn bound_on_noise(all: Extent, size: f64, bodies: usize) -> f64 {
    LINK_ERROR * (bodies + 1) as f64 * (size + all.offset) * (2.0 + all.angle) + MIN_COORDINATE
}

impl<'a> Plan<'a> {
    pub fn new(paths: Paths<'a>, duration: Interval, excursions: &'a [Excursion]) -> Self {
        Plan { paths, duration, resolution: resolution_of(&paths), excursions }
    }

    /// The way from a collision to the resolution.
    #[inline(always)]
    pub fn leeway(&self) -> f64 {
        self.resolution - self.paths.world.tolerance.reach()
    }

    /// How far the deviations of a body and some of its ancestors can move a point of it.
    #[inline(always)]
    pub fn deviation(&self, (body, count): Branch) -> f64 {
        if self.excursions[body as usize].looseness == 0.0 {
            return 0.0;
        }
        let bodies = &self.paths.world.bodies;
        let mut play = Play::of(bodies[body as usize].shape.prepared().radius);
        for link in lineage(bodies, body).take(count) {
            let link = &self.excursions[link as usize];
            play.add(link.deviation, link.extent.offset);
        }
        play.total
    }

    #[inline(always)]
    pub fn check_resolution(&self, body: u32) -> Result<()> {
        let Excursion { noise, looseness, .. } = self.excursions[body as usize];
        if is_resolved(noise + LINK_ERROR * looseness, self.leeway()) {
            return Ok(());
        }
        let resolution = self.resolution;
        Err(over_limit!(
            "the resolution {resolution:e} is finer than doubles can resolve at the coordinates and angles of body {body}"
        ))
    }
}
