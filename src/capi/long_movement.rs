//! One long movement on several threads, or with reports of progress.

use std::mem::MaybeUninit;

use super::batch::gpci_batch_options;
use super::contacts::{answer, gpci_contacts, least};
use super::list::List;
use super::movement::gpci_movement;
use super::pointers::required;
use super::scene::{gpci_scene, with_scene};
use super::status::{Outcome, gpci_status};
use crate::{Contact, Movement, Result, RunOptions, Scene, TimedGap};

/// # Safety
/// As for [`gpci_batch_options::read`].
unsafe fn run<T>(
    (scene, movement): (Option<&mut gpci_scene>, Option<&gpci_movement>),
    options: *const gpci_batch_options,
    query: impl FnOnce(&mut Scene, &Movement, RunOptions) -> Result<T>,
) -> Outcome<T> {
    let movement = &required(movement, "movement")?.0;
    // SAFETY: the caller's promise.
    let options = unsafe { gpci_batch_options::read(options) }?;
    let mut progress = options.progress();
    let options = RunOptions::new().threads(options.threads).progress(&mut progress);
    with_scene(scene, |scene| query(scene, movement, options))
}

/// gpci_scene_first_contact on several threads, or with reports of progress, which count slices of the
/// movement's time. No option changes the answer, and the range of bodies is not used.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_scene_first_contact_with(
    scene: Option<&mut gpci_scene>,
    movement: Option<&gpci_movement>,
    options: *const gpci_batch_options,
    out_collides: Option<&mut MaybeUninit<bool>>,
    out: Option<&mut MaybeUninit<Contact>>,
) -> gpci_status {
    // SAFETY: the header's rule for options.
    answer(out_collides, out, || unsafe {
        run((scene, movement), options, Scene::first_contact_with)
    })
}

/// gpci_scene_contacts, with options as for gpci_scene_first_contact_with.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_scene_contacts_with(
    scene: Option<&mut gpci_scene>,
    movement: Option<&gpci_movement>,
    options: *const gpci_batch_options,
    out: Option<&mut gpci_contacts>,
) -> gpci_status {
    // SAFETY: the header's rule for options.
    List::fill(out.map(|out| &mut out.0), |contacts| unsafe {
        run((scene, movement), options, |scene, movement, options| {
            scene.contacts_with(movement, options, contacts)
        })
    })
}

/// gpci_scene_least_clearance, with options as for gpci_scene_first_contact_with. It uses one thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_scene_least_clearance_with(
    scene: Option<&mut gpci_scene>,
    movement: Option<&gpci_movement>,
    options: *const gpci_batch_options,
    out: Option<&mut MaybeUninit<TimedGap>>,
) -> gpci_status {
    // SAFETY: the header's rule for options.
    least(out, || unsafe { run((scene, movement), options, Scene::least_clearance_with) })
}
