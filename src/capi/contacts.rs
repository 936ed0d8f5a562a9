//! The questions about a movement, and the list of contacts.

use std::mem::MaybeUninit;

use libc::size_t;

use super::gaps::{FAILED_GAP, NO_GAP};
use super::list::{List, hold};
use super::movement::gpci_movement;
use super::pointers::{array, new_handle, preset, required};
use super::scene::{GPCI_NO_BODY, gpci_scene, with_scene};
use super::status::{Outcome, gpci_status, guard};
use crate::{Contact, Point, Pose, TimedGap};

/// A list of contacts.
#[derive(Default)]
pub struct gpci_contacts(pub(super) List<Vec<Contact>>);

/// The answer for a movement that is clear.
pub(super) const NO_CONTACT: Contact = Contact {
    time: f64::INFINITY,
    gap: f64::INFINITY,
    point: Point::ZERO,
    normal: Point::ZERO,
    a: GPCI_NO_BODY,
    b: GPCI_NO_BODY,
};

/// What a failed call leaves.
pub(super) const FAILED_CONTACT: Contact = Contact::FAILED;

pub(super) fn answer(
    out_collides: Option<&mut MaybeUninit<bool>>,
    out: Option<&mut MaybeUninit<Contact>>,
    query: impl FnOnce() -> Outcome<Option<Contact>>,
) -> gpci_status {
    guard(|| {
        let (collides, out) = (preset(out_collides, true), preset(out, FAILED_CONTACT));
        let (collides, out) = (required(collides, "out_collides")?, required(out, "out")?);
        let contact = query()?;
        (*collides, *out) = (contact.is_some(), contact.unwrap_or(NO_CONTACT));
        Ok(())
    })
}

pub(super) fn least(
    out: Option<&mut MaybeUninit<TimedGap>>,
    query: impl FnOnce() -> Outcome<Option<TimedGap>>,
) -> gpci_status {
    guard(|| {
        let out = required(preset(out, TimedGap { time: 0.0, gap: FAILED_GAP }), "out")?;
        *out = query()?.unwrap_or(TimedGap { time: 0.0, gap: NO_GAP });
        Ok(())
    })
}

/// Finds the first contact of a movement. If *out_collides is false, that is a proof that nothing
/// collides at any instant; the contact's time is then infinite, and its bodies are GPCI_NO_BODY. After
/// a failure, a spent budget included, the time is minus infinity. The scene stays as it is.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_first_contact(
    scene: Option<&mut gpci_scene>,
    movement: Option<&gpci_movement>,
    out_collides: Option<&mut MaybeUninit<bool>>,
    out: Option<&mut MaybeUninit<Contact>>,
) -> gpci_status {
    answer(out_collides, out, || {
        let movement = &required(movement, "movement")?.0;
        with_scene(scene, |scene| scene.first_contact(movement))
    })
}

/// The short form: `count` bodies from `first_body` on go from one configuration at time 0 to another at
/// time 1. `movement` gives the rest: the settings, the deviations and any paths of other bodies. Fixed
/// bodies may be listed if they stay put.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_scene_first_contact_between(
    scene: Option<&mut gpci_scene>,
    movement: Option<&gpci_movement>,
    first_body: u32,
    from: *const Pose,
    to: *const Pose,
    count: size_t,
    out_collides: Option<&mut MaybeUninit<bool>>,
    out: Option<&mut MaybeUninit<Contact>>,
) -> gpci_status {
    answer(out_collides, out, || {
        let movement = &required(movement, "movement")?.0;
        // SAFETY: the header's rule for arrays.
        let (from, to) = unsafe { (array(from, count, "from")?, array(to, count, "to")?) };
        with_scene(scene, |scene| scene.first_contact_between(movement, first_body, from, to))
    })
}

/// A trial move: the first contact of the bodies that `trial` gives a path or a deviation, and of their
/// descendants, while the other bodies follow `others` or stand. Contacts among those others do not count.
/// A path in `trial` replaces that in `others`, and of two deviations the larger counts. The settings are
/// the trial's.
///
/// Bodies far away cost next to nothing, since the scene keeps an index of the last `others`, which
/// follows a few changes to it or to the scene.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_try_move(
    scene: Option<&mut gpci_scene>,
    trial: Option<&gpci_movement>,
    others: Option<&gpci_movement>,
    out_collides: Option<&mut MaybeUninit<bool>>,
    out: Option<&mut MaybeUninit<Contact>>,
) -> gpci_status {
    answer(out_collides, out, || {
        let (trial, others) = (&required(trial, "trial")?.0, &required(others, "others")?.0);
        with_scene(scene, |scene| scene.try_move(trial, others))
    })
}

/// Finds the least gap at any instant of a movement, to within half the resolution. Contacts at the
/// start count, whatever the movement says. With no pair to measure, or after a failure, the gap is as
/// in gpci_scene_clearance.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_least_clearance(
    scene: Option<&mut gpci_scene>,
    movement: Option<&gpci_movement>,
    out: Option<&mut MaybeUninit<TimedGap>>,
) -> gpci_status {
    least(out, || {
        let movement = &required(movement, "movement")?.0;
        with_scene(scene, |scene| scene.least_clearance(movement))
    })
}

/// Finds the first contact of every pair that has one, in the order of time.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_scene_contacts(
    scene: Option<&mut gpci_scene>,
    movement: Option<&gpci_movement>,
    out: Option<&mut gpci_contacts>,
) -> gpci_status {
    List::fill(out.map(|out| &mut out.0), |contacts| {
        let movement = &required(movement, "movement")?.0;
        with_scene(scene, |scene| scene.contacts(movement, contacts))
    })
}

/// Makes a list, to be reused from query to query.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_contacts_new(
    out: Option<&mut MaybeUninit<*mut gpci_contacts>>,
) -> gpci_status {
    guard(|| new_handle(out, || Ok(gpci_contacts::default())))
}

/// Makes room for `count` contacts from one query.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_contacts_reserve(
    list: Option<&mut gpci_contacts>,
    count: size_t,
) -> gpci_status {
    List::reserve(list.map(|list| &mut list.0), hold(count))
}

/// Gives the contacts of the last query.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_contacts_view(
    list: Option<&gpci_contacts>,
    out_contacts: Option<&mut MaybeUninit<*const Contact>>,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    List::view(list.map(|list| &list.0), out_contacts, out_count, Vec::as_slice)
}

/// Frees the list.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_contacts_free(list: Option<Box<gpci_contacts>>) {
    drop(list);
}
