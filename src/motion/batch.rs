//! Many movements in one call.

use std::borrow::Borrow;

use super::paths::Straight;
use crate::error::{invalid, text};
use crate::query::{Configurations, Job, each_item};
use crate::scene::check_poses;
use crate::{Batch, Contact, Movement, Pose, Progress, Result, Scene};

impl Scene {
    /// [`Scene::first_contact_between`] each configuration of `from` and the same one of `to`. For a
    /// sequence of configurations, give all but the last, and all but the first.
    /// A budget applies to each movement. After an error, every answer is a contact at minus infinity.
    pub fn first_contact_batch(
        &mut self,
        movement: &Movement,
        from: Batch,
        to: &[Pose],
        out: &mut [Option<Contact>],
    ) -> Result<()> {
        self.contacts_between(movement, from, to, out, |contact| contact)
            .inspect_err(|_| out.fill(Some(Contact::FAILED)))
    }

    pub(crate) fn contacts_between<T: Send>(
        &mut self,
        movement: &Movement,
        from: Batch,
        to: &[Pose],
        out: &mut [T],
        store: fn(Option<Contact>) -> T,
    ) -> Result<()> {
        let job = from.checked(self)?;
        let (count, Configurations { poses: from, first, width }) = (job.len(), job.configurations);
        if to.len() != from.len() {
            return Err(invalid!(
                "there are {} poses to move from, but {} to move to",
                from.len(),
                to.len()
            ));
        }
        check_poses(to, |index| {
            text!(
                "the last pose of body {} in movement {}",
                first as usize + index % width,
                index / width
            )
        })?;
        job.run(self, count, out, &mut (), |scene, (), first_item, slots| {
            each_item(first_item, slots, |index, slot| {
                let [from, to] = [from, to].map(|poses| &poses[index * width..][..width]);
                scene
                    .first_contact_straight(movement, Straight { first, from, to })
                    .map(|contact| *slot = store(contact))
            })
        })
    }

    /// [`Scene::first_contact`] of each movement, on up to `threads` threads. After an error, every
    /// answer is a contact at minus infinity.
    pub fn first_contact_of_each<M: Borrow<Movement> + Sync>(
        &mut self,
        movements: &[M],
        threads: usize,
        progress: Option<Progress>,
        out: &mut [Option<Contact>],
    ) -> Result<()> {
        self.contacts_of_each(movements, threads, progress, out, |contact| contact)
            .inspect_err(|_| out.fill(Some(Contact::FAILED)))
    }

    pub(crate) fn contacts_of_each<M: Borrow<Movement> + Sync, T: Send>(
        &mut self,
        movements: &[M],
        threads: usize,
        progress: Option<Progress>,
        out: &mut [T],
        store: fn(Option<Contact>) -> T,
    ) -> Result<()> {
        Job::without_poses(threads, progress).run(
            self,
            movements.len(),
            out,
            &mut (),
            |scene, (), first, slots| {
                each_item(first, slots, |index, slot| {
                    scene
                        .first_contact(movements[index].borrow())
                        .map(|contact| *slot = store(contact))
                })
            },
        )
    }
}
