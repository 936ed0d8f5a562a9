//! Can this arm go there?

use super::{Buffers, Pair};
use crate::geometry::larger;
use crate::geometry::oriented_box::slack;
use crate::geometry::search::Search;
use crate::geometry::simd::{Simd, dispatch};
use crate::memory::TryGrow;
use crate::scene::{Purpose, family};
use crate::{Pose, Result, Scene};

/// Up to this many bodies, it is quick to see that none is tested against another.
const SMALL_FAMILY: usize = 8;

impl Scene {
    /// Whether `body` or any of its descendants would collide if it had `pose`. The scene stays as it
    /// is, and collisions among other bodies do not count. Bodies far away cost next to nothing.
    pub fn would_collide(&mut self, body: u32, pose: Pose) -> Result<bool> {
        self.world.body(body)?;
        if !pose.is_valid() {
            pose.checked("the trial pose")?;
        }
        dispatch!(self.settings.backend, |simd| self.try_pose(simd, body, pose))
    }

    fn try_pose<S: Simd>(&mut self, simd: S, root: u32, pose: Pose) -> Result<bool> {
        self.world.refresh(simd, Purpose::Small)?;
        let (world, Buffers { trial_frames, windings, .. }) = (&self.world, self.workspaces.get()?);
        let parent =
            world.bodies[root as usize].parent().map(|parent| world.frame(parent as usize));
        let alone = [(root, world.frame_with(root as usize, pose, parent))];
        let frames = if family(&world.bodies, root).nth(1).is_none() {
            &alone[..]
        } else {
            trial_frames.clear();
            let descendants = family(&world.bodies, root).skip(1);
            trial_frames.try_extend(alone.into_iter().chain(
                descendants.map(|member| (member, world.frame_if_posed(member, alone[0]))),
            ))?;
            trial_frames.sort_unstable_by_key(|member| member.0);
            trial_frames
        };
        let trial_frame = |body: usize| {
            frames
                .binary_search_by_key(&(body as u32), |member| member.0)
                .ok()
                .map(|index| frames[index].1)
        };

        // A member near the origin is still rounded at the size of a parent that is far from it.
        let furthest = frames.iter().fold(0.0, |most, &(member, frame)| {
            larger(most, frame.origin.magnitude() + world.frame(member as usize).origin.magnitude())
        });

        for &(member, frame) in frames {
            let (member, filter) = (member as usize, world.index.filter(member as usize));
            if !filter.is_on {
                continue;
            }
            let (trial_box, magnitude) = world.box_in(member, frame);
            world.check_extent(magnitude)?;
            let mut test = |other: usize, among_family: bool| {
                let other_frame = trial_frame(other);
                if other == member || other_frame.is_some() != among_family {
                    return Ok(false);
                }
                let mut pair = Pair::new(world, member, other);
                (pair.a.frame, pair.b.frame) = (frame, other_frame.unwrap_or(pair.b.frame));
                pair.collides(simd, windings)
            };
            // The family moves as one, so its own pairs are near each other where it now stands.
            let is_tested = |other: &(u32, _)| {
                other.0 as usize != member && filter.admits(world.index.filter(other.0 as usize))
            };
            let has_own_pairs = frames.len() > SMALL_FAMILY || frames.iter().any(is_tested);
            for among_family in [false, true].into_iter().take(1 + usize::from(has_own_pairs)) {
                let target = if among_family { world.index.body_box(member) } else { trial_box };
                let mut search = Search::within(world.tolerance.step + slack(magnitude + furthest));
                world.index.near(
                    simd,
                    target,
                    |other| filter.admits(other),
                    &mut search,
                    &mut |other, search| search.stop_if(test(other, among_family)?),
                )?;
                if search.is_stopped() {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}
