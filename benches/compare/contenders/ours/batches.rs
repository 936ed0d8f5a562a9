//! One call for all the cases, made when the first is asked for. The others are only looked up.

use std::mem::MaybeUninit;

use super::queries::{copy_contact, copy_records};
use super::{Method, Scene};
use crate::contenders::abi::{BatchOptions, call};
use crate::row::Work;

fn on(threads: usize) -> BatchOptions {
    BatchOptions { size: size_of::<BatchOptions>(), threads, ..Default::default() }
}

impl Scene {
    pub fn collides_batch(self) -> Work {
        let mut out = vec![true; self.input.configurations()];
        Box::new(move |case, answer| {
            if case == 0 {
                let (scene, poses, count) =
                    (self.handle.raw(), self.input.poses.as_ptr(), out.len());
                call!(
                    self.gpci,
                    scene_collides_batch(scene, poses, count, &on(1), out.as_mut_ptr())
                );
            }
            answer.value = out[case].into();
        })
    }

    pub fn intersect_batch(self) -> Work {
        let (gpci, list) = (self.gpci, self.new_intersections());
        let (method, count) = (Method::Auto as i32, self.input.configurations());
        Box::new(move |case, answer| {
            if case == 0 {
                let (scene, poses) = (self.handle.raw(), self.input.poses.as_ptr());
                call!(gpci, scene_intersect_batch(scene, method, poses, count, &on(1), list.raw()));
            }
            if case == 0 || answer.is_checked {
                let starts = list.view(gpci.intersections_view_starts);
                let records = list.view(gpci.intersections_view);
                copy_records(&records[starts[case]..starts[case + 1]], answer);
            }
        })
    }

    pub fn first_contact_batch(self) -> Work {
        let (movement, count) = (self.new_movement(), self.input.configurations() - 1);
        let (mut collides, mut contacts) = (vec![true; count], vec![MaybeUninit::zeroed(); count]);
        Box::new(move |case, answer| {
            if case == 0 {
                let (from, to) = (&self.input.poses, &self.input.poses[self.input.bodies..]);
                call!(
                    self.gpci,
                    scene_first_contact_batch(
                        self.handle.raw(),
                        movement.raw(),
                        from.as_ptr(),
                        to.as_ptr(),
                        count,
                        &on(1),
                        collides.as_mut_ptr(),
                        contacts.as_mut_ptr().cast()
                    )
                );
            }
            // SAFETY: a contact holds only numbers, so any bytes make one.
            copy_contact(collides[case], unsafe { contacts[case].assume_init_ref() }, answer);
        })
    }

    /// One case: all the configurations, many times over.
    pub fn long_batch(self, repeats: usize, threads: usize) -> Work {
        let poses = self.input.poses.repeat(repeats);
        let mut out = vec![true; self.input.configurations() * repeats];
        Box::new(move |_, answer| {
            let (scene, poses, count) = (self.handle.raw(), poses.as_ptr(), out.len());
            call!(
                self.gpci,
                scene_collides_batch(scene, poses, count, &on(threads), out.as_mut_ptr())
            );
            answer.copy_whole(&out);
        })
    }
}
