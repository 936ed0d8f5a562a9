//! The commonest movement, a few bodies from one configuration to another, is most often clear. The sieve
//! can prove that before anything is set up for following pairs.

use super::instants::Instants;
use super::paths::{Chord, Paths};
use super::plan::{bound_on_noise, is_resolved, resolution_of};
use super::tracks::Extent;
use crate::geometry::larger;
use crate::geometry::simd::Simd;

/// Whether the movement is proved clear. Its paths must have been checked. Whatever might be an error,
/// or counts against a budget, is left to the full proof.
#[inline(always)]
pub(super) fn is_clear<S: Simd>(simd: S, paths: &Paths, instants: &mut Instants) -> bool {
    let Paths { world, straight, movement, .. } = *paths;
    let is_plain = movement.tracks.all().is_empty() && movement.budget.is_none();
    if !is_plain || !instants.is_usable() {
        return false;
    }
    let ends = |body: usize| match body.wrapping_sub(straight.first as usize) {
        index if index < straight.from.len() => [straight.from[index], straight.to[index]],
        _ => [world.poses[body]; 2],
    };
    let (mut all, mut size) = (Extent::default(), 0.0);
    for (index, body) in world.bodies.iter().enumerate() {
        let ([from, to], mount) = (ends(index), body.mount());
        all.offset += larger(from.x.abs() + from.y.abs(), to.x.abs() + to.y.abs())
            + (mount.x.abs() + mount.y.abs());
        all.angle = larger(all.angle, larger(from.angle.abs(), to.angle.abs()) + mount.angle.abs());
        size = larger(size, body.shape.prepared().radius + body.margin);
    }
    let (noise, resolution) = (bound_on_noise(all, size, world.bodies.len()), resolution_of(paths));
    let chord = |body: usize| {
        (Chord { link: paths.link(body as u32, ends(body)), ..Chord::default() }, 2.0 * noise)
    };
    is_resolved(noise, resolution - world.tolerance.reach())
        && instants.sift(simd, world, (resolution, true), chord).is_some()
        && instants.left().next().is_none()
}
