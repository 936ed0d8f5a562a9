//! Many configurations, or many movements, in one call.

use std::borrow::Borrow;
use std::mem::MaybeUninit;
use std::ops::ControlFlow;

use libc::{c_void, size_t};

use super::callbacks::{self, gpci_progress};
use super::collisions::gpci_pairs;
use super::contacts::{FAILED_CONTACT, NO_CONTACT};
use super::gaps::{FAILED_GAP, NO_GAP};
use super::intersections::{gpci_intersections, gpci_method, method_of};
use super::list::List;
use super::movement::gpci_movement;
use super::pointers::{array, buffer, required, sized};
use super::scene::{gpci_scene, scene_of, with_scene};
use super::status::{Failure, Outcome, gpci_status, guard};
use crate::error::over_limit;
use crate::{Batch, Contact, Gap, Movement, Pose, Scene};

/// How to run a batch. Set it to all 0, then set `size` and whatever else is wanted.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct gpci_batch_options {
    /// sizeof(gpci_batch_options), so that the struct can grow.
    pub size: size_t,
    /// The first body that each configuration poses. Bodies outside the range keep their poses.
    pub first_body: u32,
    /// How many bodies each configuration poses. 0 means all from `first_body` on.
    pub body_count: u32,
    /// The most threads to use, the caller's among them. 0 means 1, and no more than 1024 are used.
    /// The answers do not depend on it.
    pub threads: size_t,
    /// May be NULL.
    pub progress: gpci_progress,
    /// Passed to `progress`.
    pub user: *mut c_void,
}

impl gpci_batch_options {
    /// # Safety
    /// `options` is null, or points to as many bytes as its first field says.
    pub(super) unsafe fn read(options: *const Self) -> Outcome<Self> {
        // SAFETY: the caller's promise.
        unsafe { sized(options, "batch options") }
    }

    pub(super) fn progress(self) -> impl FnMut(usize, usize) -> ControlFlow<()> {
        callbacks::progress(self.progress, self.user)
    }
}

/// Runs `query` on the batch that the caller describes. It is also given the number of poses.
///
/// # Safety
/// `poses` holds `count` configurations, and `options` is as for [`gpci_batch_options::read`].
unsafe fn with_batch(
    scene: Option<&mut gpci_scene>,
    (poses, count, options): (*const Pose, size_t, *const gpci_batch_options),
    query: impl FnOnce(&mut Scene, Batch, usize) -> Outcome,
) -> Outcome {
    // SAFETY: the caller's promise.
    let options = unsafe { gpci_batch_options::read(options) }?;
    let rest =
        scene_of(scene.as_deref())?.bodies().len().saturating_sub(options.first_body as usize);
    let width = if options.body_count == 0 { rest } else { options.body_count as usize };
    // SAFETY: the caller's promise. A product that overflows is refused as too large.
    let poses = unsafe { array(poses, count.saturating_mul(width), "poses") }?;
    let mut progress = options.progress();
    let batch = Batch::new(poses)
        .bodies(options.first_body, width)
        .threads(options.threads)
        .progress(&mut progress);
    with_scene(scene, |scene| Ok(query(scene, batch, poses.len())))?
}

/// The caller's array of answers. It holds `on_failure` throughout, unless it is kept.
struct Answers<'a, T: Copy> {
    slots: &'a mut [T],
    on_failure: T,
}

impl<T: Copy> Answers<'_, T> {
    /// # Safety
    /// As for [`buffer`].
    unsafe fn new(out: *mut T, count: size_t, name: &'static str, on_failure: T) -> Outcome<Self> {
        if count > isize::MAX as usize / size_of::<Pose>() {
            return Err(over_limit!("a batch of {count} is past the limit of memory").into());
        }
        // SAFETY: the caller's promise.
        let slots = unsafe { buffer(out, count, name) }?;
        slots.fill(MaybeUninit::new(on_failure));
        // SAFETY: every slot has just been written.
        Ok(Answers { slots: unsafe { &mut *(std::ptr::from_mut(slots) as *mut [T]) }, on_failure })
    }

    fn keep(mut self) {
        self.slots = &mut [];
    }
}

impl<T: Copy> Drop for Answers<'_, T> {
    fn drop(&mut self) {
        self.slots.fill(self.on_failure);
    }
}

/// gpci_scene_collides for each of `count` configurations. `poses` holds them one after another, and
/// `out` has room for `count` answers. The scene is left as it was.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_scene_collides_batch(
    scene: Option<&mut gpci_scene>,
    poses: *const Pose,
    count: size_t,
    options: *const gpci_batch_options,
    out: *mut bool,
) -> gpci_status {
    // SAFETY: the header's rules for arrays and buffers.
    guard(|| unsafe {
        let out = Answers::new(out, count, "out", true)?;
        with_batch(scene, (poses, count, options), |scene, batch, _| {
            Ok(scene.collides_batch(batch, out.slots)?)
        })?;
        out.keep();
        Ok(())
    })
}

/// gpci_scene_clearance for each configuration, as in gpci_scene_collides_batch.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_scene_clearance_batch(
    scene: Option<&mut gpci_scene>,
    poses: *const Pose,
    count: size_t,
    options: *const gpci_batch_options,
    out: *mut Gap,
) -> gpci_status {
    let clearance = |scene: &mut Scene| Ok(scene.clearance()?.unwrap_or(NO_GAP));
    // SAFETY: the header's rules for arrays and buffers.
    guard(|| unsafe {
        let out = Answers::new(out, count, "out", FAILED_GAP)?;
        with_batch(scene, (poses, count, options), |scene, batch, _| {
            Ok(scene.answer_each(batch, out.slots, clearance)?)
        })?;
        out.keep();
        Ok(())
    })
}

/// gpci_scene_collisions for each configuration. gpci_pairs_view_starts tells whose pairs are whose.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_scene_collisions_batch(
    scene: Option<&mut gpci_scene>,
    poses: *const Pose,
    count: size_t,
    options: *const gpci_batch_options,
    out: Option<&mut gpci_pairs>,
) -> gpci_status {
    List::fill(out.map(|out| &mut out.0), |list| {
        // SAFETY: the header's rule for arrays.
        list.fill_many(|pairs| unsafe {
            with_batch(scene, (poses, count, options), |scene, batch, _| {
                Ok(scene.collisions_batch(batch, pairs)?)
            })
        })
    })
}

/// gpci_scene_intersect for each configuration. gpci_intersections_view_starts tells whose records are
/// whose.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_scene_intersect_batch(
    scene: Option<&mut gpci_scene>,
    method: gpci_method,
    poses: *const Pose,
    count: size_t,
    options: *const gpci_batch_options,
    out: Option<&mut gpci_intersections>,
) -> gpci_status {
    List::fill(out.map(|out| &mut out.0), |list| {
        let method = method_of(method)?;
        // SAFETY: the header's rule for arrays.
        list.fill_many(|records| unsafe {
            with_batch(scene, (poses, count, options), |scene, batch, _| {
                Ok(scene.intersect_batch(batch, method, records)?)
            })
        })
    })
}

/// Lets `query` fill in the contacts, and derives the yes/no answers from them.
///
/// # Safety
/// Both arrays are as for [`buffer`].
unsafe fn contact_answers(
    out_collides: *mut bool,
    out: *mut Contact,
    count: size_t,
    query: impl FnOnce(&mut [Contact]) -> Outcome,
) -> gpci_status {
    guard(|| {
        // SAFETY: the caller's promise.
        let answers = unsafe {
            (
                Answers::new(out_collides, count, "out_collides", true),
                Answers::new(out, count, "out", FAILED_CONTACT),
            )
        };
        let (collides, contacts) = (answers.0?, answers.1?);
        query(contacts.slots)?;
        for (collides, contact) in collides.slots.iter_mut().zip(&*contacts.slots) {
            *collides = *contact != NO_CONTACT;
        }
        collides.keep();
        contacts.keep();
        Ok(())
    })
}

/// gpci_scene_first_contact_between each of `count` configurations in `from` and the same one in `to`.
/// For a sequence of configurations, let `to` point at the second. A budget applies to each movement.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_scene_first_contact_batch(
    scene: Option<&mut gpci_scene>,
    movement: Option<&gpci_movement>,
    from: *const Pose,
    to: *const Pose,
    count: size_t,
    options: *const gpci_batch_options,
    out_collides: *mut bool,
    out: *mut Contact,
) -> gpci_status {
    // SAFETY: the header's rules for arrays and buffers.
    unsafe {
        contact_answers(out_collides, out, count, |out| {
            let movement = &required(movement, "movement")?.0;
            with_batch(scene, (from, count, options), |scene, from, poses| {
                Ok(scene.contacts_between(
                    movement,
                    from,
                    array(to, poses, "to")?,
                    out,
                    |contact| contact.unwrap_or(NO_CONTACT),
                )?)
            })
        })
    }
}

/// One of the caller's pointers, known not to be null.
#[repr(transparent)]
struct MovementRef<'a>(&'a gpci_movement);

impl Borrow<Movement> for MovementRef<'_> {
    fn borrow(&self) -> &Movement {
        &self.0.0
    }
}

/// gpci_scene_first_contact of each of `count` movements. The options' range of bodies is not used.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_scene_first_contact_of_each(
    scene: Option<&mut gpci_scene>,
    movements: *const *const gpci_movement,
    count: size_t,
    options: *const gpci_batch_options,
    out_collides: *mut bool,
    out: *mut Contact,
) -> gpci_status {
    // SAFETY: the header's rules for arrays and buffers. A pointer that is not null is a reference.
    unsafe {
        contact_answers(out_collides, out, count, |out| {
            let options = gpci_batch_options::read(options)?;
            if array(movements, count, "movements")?.iter().any(|movement| movement.is_null()) {
                return Err(Failure::Null("one of the movements"));
            }
            let movements = array(movements.cast::<MovementRef>(), count, "movements")?;
            with_scene(scene, |scene| {
                scene.contacts_of_each(
                    movements,
                    options.threads,
                    Some(&mut options.progress()),
                    out,
                    |contact| contact.unwrap_or(NO_CONTACT),
                )
            })
        })
    }
}
