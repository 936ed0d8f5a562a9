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
        let pose = pose.checked("the trial pose")?;
        dispatch!(self.settings.backend, |simd| self.try_pose(simd, body, pose))
    }

    fn try_pose<S: Simd>(&mut self, simd: S, root: u32, pose: Pose) -> Result<bool> {
        self.world.refresh(simd, Purpose::Small)?;
        self.place_on_trial(root, pose)?;
        let Buffers { trial_frames, windings, .. } = self.workspaces.get()?;
        let (world, frames) = (&self.world, &*trial_frames);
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

    /// Lists the frames of `root` and its descendants, in the order of their numbers.
    fn place_on_trial(&mut self, root: u32, pose: Pose) -> Result<()> {
        let (world, frames) = (&self.world, &mut self.workspaces.get::<Buffers>()?.trial_frames);
        frames.clear();
        for member in family(&world.bodies, root) {
            frames.try_push((member, world.frame_if_posed(member, root, pose)))?;
        }
        frames.sort_unstable_by_key(|member| member.0);
        Ok(())
    }
}
