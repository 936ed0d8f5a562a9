//! One call for each case.

use std::mem::MaybeUninit;

use gpci::{Contact, Intersection, Pose};

use super::{Method, Scene};
use crate::contenders::abi::{Owned, call};
use crate::inputs::between;
use crate::row::{Answer, Work};

pub(super) fn copy_records(records: &[Intersection], answer: &mut Answer) {
    answer.copy_pairs(records.iter().map(|record| [record.a.body, record.b.body]));
    answer.copy_whole(records);
}

pub(super) fn copy_contact(collides: bool, contact: &Contact, answer: &mut Answer) {
    answer.value = contact.time;
    answer.copy_whole((collides, contact));
}

impl Scene {
    fn pose_between(&self, case: usize, time: f64, poses: &mut Vec<Pose>) {
        let (from, to) = self.input.step(case);
        poses.clear();
        poses.extend(from.iter().zip(to).map(|(&from, &to)| between(from, to, time)));
        self.set_poses(poses);
    }

    fn is_colliding(&self) -> bool {
        let mut collides = true;
        call!(self.gpci, scene_collides(self.handle.raw(), &mut collides));
        collides
    }

    fn pairs<'a>(&self, list: &'a Owned) -> impl Iterator<Item = [u32; 2]> + use<'a> {
        call!(self.gpci, scene_collisions(self.handle.raw(), list.raw()));
        list.view(self.gpci.pairs_view).iter().map(|pair| [pair.a, pair.b])
    }

    pub fn pairs_at(&self, poses: &[Pose]) -> Vec<[u32; 2]> {
        self.set_poses(poses);
        self.pairs(&self.new_pairs()).collect()
    }

    pub fn intersect(self, method: Method) -> Work {
        let list = self.new_intersections();
        Box::new(move |case, answer| {
            self.pose(case);
            call!(self.gpci, scene_intersect(self.handle.raw(), method as i32, list.raw()));
            copy_records(list.view(self.gpci.intersections_view), answer);
        })
    }

    pub fn collides(self) -> Work {
        Box::new(move |case, answer| {
            self.pose(case);
            answer.value = self.is_colliding().into();
        })
    }

    pub fn collisions(self) -> Work {
        let list = self.new_pairs();
        Box::new(move |case, answer| {
            self.pose(case);
            answer.copy_pairs(self.pairs(&list));
        })
    }

    pub fn clearance(self) -> Work {
        Box::new(move |case, answer| {
            self.pose(case);
            let mut gap = MaybeUninit::uninit();
            call!(self.gpci, scene_clearance(self.handle.raw(), gap.as_mut_ptr()));
            // SAFETY: the call has written it.
            let gap = unsafe { gap.assume_init_ref() };
            answer.value = gap.gap;
            answer.copy_whole(gap);
        })
    }

    /// Each trial is a body and a pose for it.
    pub fn would_collide(self, trials: &'static [(u32, Pose)]) -> Work {
        self.pose(0);
        Box::new(move |case, answer| {
            let ((body, pose), mut collides) = (trials[case], true);
            call!(self.gpci, scene_would_collide(self.handle.raw(), body, pose, &mut collides));
            answer.value = collides.into();
        })
    }

    /// The same for the thetas of a jointed scene. Some are checked by posing them for real.
    pub fn would_theta_collide(self, trials: &'static [(u32, Pose)]) -> Work {
        let real = Scene::new(self.input, super::Build::widest()).jointed();
        let mut work = self.would_collide(trials);
        Box::new(move |case, answer| {
            work(case, answer);
            if answer.is_checked && case % 64 == 0 {
                let ((theta, pose), mut poses) = (trials[case], real.input.poses.clone());
                poses[theta as usize] = pose;
                let is_hit =
                    real.pairs_at(&poses).iter().flatten().any(|body| body / 2 == theta / 2);
                assert_eq!(answer.value, f64::from(is_hit), "trial pose {case}");
            }
        })
    }

    pub fn first_contact(self) -> Work {
        let movement = self.new_movement();
        Box::new(move |case, answer| {
            let (from, to) = self.input.step(case);
            let (mut collides, mut contact) = (true, MaybeUninit::uninit());
            call!(
                self.gpci,
                scene_first_contact_between(
                    self.handle.raw(),
                    movement.raw(),
                    0,
                    from.as_ptr(),
                    to.as_ptr(),
                    from.len(),
                    &mut collides,
                    contact.as_mut_ptr()
                )
            );
            // SAFETY: the call has written it.
            copy_contact(collides, unsafe { contact.assume_init_ref() }, answer);
        })
    }

    pub fn contacts(self) -> Work {
        let (gpci, movement) = (self.gpci, self.new_movement());
        let list = Owned::new(gpci.contacts_free, |out| call!(gpci, contacts_new(out)));
        Box::new(move |case, answer| {
            let ((from, to), movement) = (self.input.step(case), movement.raw());
            call!(gpci, movement_set_between(movement, 0, from.as_ptr(), to.as_ptr(), from.len()));
            call!(gpci, scene_contacts(self.handle.raw(), movement, list.raw()));
            let contacts = list.view(gpci.contacts_view);
            answer.copy_pairs(contacts.iter().map(|hit| [hit.a, hit.b]));
            answer.copy_whole(contacts);
        })
    }

    /// Stops at the first sample that collides.
    pub fn sampled_first_contact(self) -> Work {
        let mut poses = Vec::new();
        Box::new(move |case, answer| {
            let collides = |&time: &f64| {
                self.pose_between(case, time, &mut poses);
                self.is_colliding()
            };
            answer.value = sample_times().find(collides).unwrap_or(f64::INFINITY);
        })
    }

    pub fn sampled_contacts(self) -> Work {
        let (mut poses, list) = (Vec::new(), self.new_pairs());
        Box::new(move |case, answer| {
            for time in sample_times() {
                self.pose_between(case, time, &mut poses);
                answer.copy_pairs(self.pairs(&list));
            }
        })
    }
}

fn sample_times() -> impl Iterator<Item = f64> {
    (1..=100).map(|sample| f64::from(sample) / 100.0)
}
