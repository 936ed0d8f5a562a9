//! gpci, through the C ABI of its shared library.
#![allow(unsafe_code)]

use std::mem::MaybeUninit;

use gpci::{ArcVertex, Point, Pose};

use super::abi::{BatchOptions, GPCI, Owned, call};
use crate::common::random::Random;
use crate::inputs::{Input, between};
use crate::row::Work;

/// `gpci_instruction_set`.
#[derive(Clone, Copy)]
pub enum Limit {
    Portable,
    Avx2,
    Widest,
}

/// `gpci_method`.
#[derive(Clone, Copy)]
pub enum Method {
    Auto,
    Sweep,
    Naive,
}

pub struct Scene {
    handle: Owned,
    input: &'static Input,
}

/// The widest `gpci_instruction_set` that the processor has.
pub fn widest() -> usize {
    let scene = Owned::new(GPCI.scene_free, |out| call!(scene_new(0.0, out)));
    let mut set = 0;
    call!(scene_get_instruction_set(scene.raw(), &mut set));
    set as usize
}

impl Scene {
    pub fn new(input: &'static Input, limit: Limit) -> Scene {
        let handle = Owned::new(GPCI.scene_free, |out| call!(scene_new(input.tolerance, out)));
        call!(scene_limit_instruction_set(handle.raw(), limit as i32));
        let mut shapes: Vec<(&[Point], Owned)> = Vec::new();
        let mut kinds = &input.c_rings[..];
        for rings in input.rings.chunk_by(|a, b| a.body == b.body) {
            let count = rings.iter().map(|ring| ring.count as usize).sum();
            let points = &input.points[rings[0].start as usize..][..count];
            let own = kinds.split_off(..rings.len()).unwrap();
            // Posed bodies of one outline share a shape.
            if input.poses.is_empty() {
                shapes.clear();
            }
            let index = shapes.iter().position(|known| known.0 == points).unwrap_or_else(|| {
                let shape = Owned::new(GPCI.shape_free, |out| {
                    call!(shape_new(points.as_ptr(), count, own.as_ptr(), own.len(), out))
                });
                shapes.push((points, shape));
                shapes.len() - 1
            });
            call!(scene_add_body(handle.raw(), shapes[index].1.raw(), &mut 0));
        }
        Scene { handle, input }
    }

    /// Each odd body is the child of the one before it, and even bodies are not tested together.
    pub fn jointed(self) -> Scene {
        let scene = self.handle.raw();
        for theta in (0..self.input.bodies as u32).step_by(2) {
            call!(scene_set_parent(scene, theta + 1, theta));
            call!(scene_set_filter(scene, theta, 2, 1));
            (theta..theta + 2).for_each(|body| call!(scene_set_group(scene, body, theta)));
        }
        self
    }

    fn set_poses(&self, poses: &[Pose]) {
        call!(scene_set_poses(self.handle.raw(), 0, poses.as_ptr(), poses.len()));
    }

    fn pose(&self, case: usize) {
        if let Some(poses) = self.input.configuration(case) {
            self.set_poses(poses);
        }
    }

    fn pose_between(&self, case: usize, time: f64, poses: &mut Vec<Pose>) {
        let (from, to) = self.input.step(case);
        poses.clear();
        poses.extend(from.iter().zip(to).map(|(&from, &to)| between(from, to, time)));
        self.set_poses(poses);
    }

    fn is_colliding(&self) -> bool {
        let mut collides = true;
        call!(scene_collides(self.handle.raw(), &mut collides));
        collides
    }

    fn pairs<'a>(&self, list: &'a Owned) -> impl Iterator<Item = [u32; 2]> + use<'a> {
        call!(scene_collisions(self.handle.raw(), list.raw()));
        list.view(GPCI.pairs_view).iter().map(|pair| [pair.a, pair.b])
    }

    pub fn intersect(self, method: Method) -> Work {
        let list = Owned::new(GPCI.intersections_free, |out| call!(intersections_new(out)));
        Box::new(move |case, answer| {
            self.pose(case);
            call!(scene_intersect(self.handle.raw(), method as i32, list.raw()));
            let records = list.view(GPCI.intersections_view);
            answer.copy_pairs(records.iter().map(|record| [record.a.body, record.b.body]));
        })
    }

    pub fn collides(self) -> Work {
        Box::new(move |case, answer| {
            self.pose(case);
            answer.value = self.is_colliding().into();
        })
    }

    pub fn collisions(self) -> Work {
        let list = Owned::new(GPCI.pairs_free, |out| call!(pairs_new(out)));
        Box::new(move |case, answer| {
            self.pose(case);
            answer.copy_pairs(self.pairs(&list));
        })
    }

    pub fn clearance(self) -> Work {
        Box::new(move |case, answer| {
            self.pose(case);
            let mut gap = MaybeUninit::uninit();
            call!(scene_clearance(self.handle.raw(), gap.as_mut_ptr()));
            // SAFETY: the call has written it.
            answer.value = unsafe { gap.assume_init() }.gap;
        })
    }

    /// A new theta for a positioner anywhere in the plane. Each is checked by posing it for real.
    pub fn trial(self, cases: usize) -> Work {
        self.pose(0);
        let (mut random, poses) = (Random(5), &self.input.poses);
        let mut draw = |_| {
            let theta = 2 * random.below(poses.len() / 2);
            (theta as u32, Pose::new(poses[theta].x, poses[theta].y, random.between(-3.3, 3.3)))
        };
        let trials: Vec<(u32, Pose)> = (0..cases).map(&mut draw).collect();
        let list = Owned::new(GPCI.pairs_free, |out| call!(pairs_new(out)));
        Box::new(move |case, answer| {
            let (scene, (theta, pose), mut collides) = (self.handle.raw(), trials[case], true);
            call!(scene_would_collide(scene, theta, pose, &mut collides));
            answer.value = collides.into();
            if answer.is_checked && case % 64 == 0 {
                call!(scene_set_poses(scene, theta, &pose, 1));
                let is_hit = self.pairs(&list).flatten().any(|body| body / 2 == theta / 2);
                assert_eq!(collides, is_hit, "trial pose {case}");
                self.pose(0);
            }
        })
    }

    /// All the configurations, many times over, in one call.
    pub fn batch(self, repeats: usize, threads: usize) -> Work {
        let poses = self.input.poses.repeat(repeats);
        let mut out = vec![true; self.input.configurations() * repeats];
        let options =
            BatchOptions { size: size_of::<BatchOptions>(), threads, ..Default::default() };
        Box::new(move |_, answer| {
            let scene = self.handle.raw();
            call!(scene_collides_batch(
                scene,
                poses.as_ptr(),
                out.len(),
                &options,
                out.as_mut_ptr()
            ));
            answer.copy_pairs((0..).zip(&out).filter(|hit| *hit.1).map(|(index, _)| [index; 2]));
        })
    }

    pub fn first_contact(self) -> Work {
        let movement = Owned::new(GPCI.movement_free, |out| call!(movement_new(out)));
        Box::new(move |case, answer| {
            let ((from, to), mut contact) = (self.input.step(case), MaybeUninit::uninit());
            call!(scene_first_contact_between(
                self.handle.raw(),
                movement.raw(),
                0,
                from.as_ptr(),
                to.as_ptr(),
                from.len(),
                &mut true,
                contact.as_mut_ptr()
            ));
            // SAFETY: the call has written it.
            answer.value = unsafe { contact.assume_init() }.time;
        })
    }

    pub fn contacts(self) -> Work {
        let movement = Owned::new(GPCI.movement_free, |out| call!(movement_new(out)));
        let list = Owned::new(GPCI.contacts_free, |out| call!(contacts_new(out)));
        Box::new(move |case, answer| {
            let (from, to) = self.input.step(case);
            call!(movement_set_between(movement.raw(), 0, from.as_ptr(), to.as_ptr(), from.len()));
            call!(scene_contacts(self.handle.raw(), movement.raw(), list.raw()));
            answer.copy_pairs(list.view(GPCI.contacts_view).iter().map(|hit| [hit.a, hit.b]));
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
        let (mut poses, list) =
            (Vec::new(), Owned::new(GPCI.pairs_free, |out| call!(pairs_new(out))));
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

pub fn offset(points: &[Point], distances: &'static [f64]) -> Work {
    let vertices: Vec<_> = points.iter().map(|p| ArcVertex::new(p.x, p.y, 0.0)).collect();
    let outline = Owned::new(GPCI.outline_free, |out| {
        call!(outline_new_polygon(vertices.as_ptr(), vertices.len(), out))
    });
    let offset = Owned::new(GPCI.offset_free, |out| call!(offset_new(out)));
    Box::new(move |case, answer| {
        call!(outline_offset(outline.raw(), distances[case], offset.raw()));
        let mut vertices = offset.view(GPCI.offset_view_vertices);
        if answer.is_checked {
            let area = |&[_, count]: &[u32; 2]| {
                super::cavalier::area(vertices.split_off(..count as usize).unwrap())
            };
            answer.value = offset.view(GPCI.offset_view_rings).iter().map(area).sum();
        }
    })
}
