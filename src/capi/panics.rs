//! Forced panics. Only the library's own tests are built with this module.

use std::ffi::CStr;
use std::mem::MaybeUninit;
use std::ptr::null_mut;

use super::batch::*;
use super::collisions::*;
use super::contacts::*;
use super::forced_panic::IS_ARMED;
use super::gaps::*;
use super::movement::gpci_movement;
use super::probe::gpci_scene_first_hit;
use super::scene::*;
use super::status::*;
use crate::{Batch, Movement, Point, Pose, Scene, Shape};

fn message() -> String {
    // SAFETY: the text is never null, and is copied before the next failure.
    unsafe { CStr::from_ptr(gpci_last_error()) }.to_str().unwrap().to_owned()
}

const ORIGIN: Pose = Pose::new(0.0, 0.0, 0.0);

const OPTIONS: gpci_batch_options = gpci_batch_options {
    size: size_of::<gpci_batch_options>(),
    first_body: 0,
    body_count: 1,
    threads: 2,
    progress: None,
    user: null_mut(),
};

fn two_pins() -> Scene {
    let mut scene = Scene::new(0.0).unwrap();
    for x in [1.0, 2.0] {
        scene.add_body(&Shape::point(Point::new(x, 0.0)).unwrap()).unwrap();
    }
    scene
}

fn handle() -> Box<gpci_scene> {
    let mut handle = MaybeUninit::uninit();
    assert_eq!(gpci_scene_new(0.0, Some(&mut handle)), GPCI_OK);
    // SAFETY: the call worked, and made the handle as a box would.
    let mut handle = unsafe { Box::from_raw(handle.assume_init()) };
    with_scene(Some(&mut handle), |scene| Ok(std::mem::replace(scene, two_pins()))).unwrap();
    handle
}

/// The status of a call, and the output that every call sets.
fn ask<T>(call: impl FnOnce(Option<&mut MaybeUninit<T>>) -> gpci_status) -> (gpci_status, T) {
    let mut out = MaybeUninit::zeroed();
    // SAFETY: the outputs here are all valid as zeros.
    (call(Some(&mut out)), unsafe { out.assume_init() })
}

/// `question` gives a status, and whether its answer is "collides".
fn check(question: impl Fn(Option<&mut gpci_scene>) -> (gpci_status, bool)) {
    let mut scene = handle();
    assert_eq!(question(Some(&mut scene)), (GPCI_OK, false));
    IS_ARMED.set(true);
    assert_eq!(question(Some(&mut scene)), (GPCI_ERROR_PANIC, true));
    assert_eq!(message(), "the library panicked: forced");

    assert_eq!(question(Some(&mut scene)), (GPCI_ERROR_PANIC, true));
    assert!(message().contains("during an earlier call"));
    assert_eq!(ask(|out| gpci_scene_clone(Some(&scene), out)), (GPCI_ERROR_PANIC, null_mut()));
    gpci_scene_free(Some(scene));
}

fn unread<T>() -> MaybeUninit<T> {
    MaybeUninit::uninit()
}

#[test]
fn a_panic_leaves_each_answer_at_collides_and_the_scene_refusing_use() {
    let (still, far) = (gpci_movement(Movement::new()), Point::new(0.0, 9.0));
    check(|scene| ask(|out| gpci_scene_collides(scene, out)));
    check(|scene| ask(|out| gpci_scene_would_collide(scene, 0, ORIGIN, out)));
    check(|scene| ask(|out| gpci_scene_penetration(scene, 0, 1, out, Some(&mut unread()))));
    check(|scene| ask(|out| gpci_scene_first_hit(scene, far, far, 1, out, Some(&mut unread()))));
    check(|scene| {
        ask(|out| gpci_scene_first_contact(scene, Some(&still), out, Some(&mut unread())))
    });
    check(|scene| {
        let (status, gap) = ask(|out| gpci_scene_clearance(scene, out));
        (status, gap.collides)
    });
    check(|scene| {
        let (status, least) = ask(|out| gpci_scene_least_clearance(scene, Some(&still), out));
        (status, least.gap.collides)
    });
}

#[test]
fn a_panic_takes_back_a_batch_s_answers_and_a_list_s_result() {
    check(|scene| {
        let mut out = [false; 4];
        // SAFETY: there are four poses, and room for four answers.
        let status = unsafe {
            gpci_scene_collides_batch(scene, [ORIGIN; 4].as_ptr(), 4, &OPTIONS, out.as_mut_ptr())
        };
        (status, out == [true; 4])
    });
    check(|scene| {
        let mut list = gpci_pairs::default();
        let is_armed = IS_ARMED.take();
        assert_eq!(gpci_scene_collisions(Some(&mut handle()), Some(&mut list)), GPCI_OK);
        IS_ARMED.set(is_armed);
        let status = gpci_scene_collisions(scene, Some(&mut list));
        (status, super::list::List::filled(Some(&list.0)).is_err())
    });
}

#[test]
fn a_panic_on_another_thread_of_a_batch_reaches_the_guard() {
    let (caller, both_at_work) = (std::thread::current().id(), std::sync::Barrier::new(2));
    let question = |_: &mut Scene| {
        both_at_work.wait();
        assert!(std::thread::current().id() == caller, "forced elsewhere");
        Ok(())
    };
    let batch = Batch::new(&[ORIGIN; 2]).bodies(0, 1).threads(2);
    let status = guard(|| Ok(two_pins().answer_each(batch, &mut [(); 2], question)?));
    assert_eq!((status, &*message()), (GPCI_ERROR_PANIC, "the library panicked: forced elsewhere"));
}
