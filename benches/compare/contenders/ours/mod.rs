//! gpci, through the C ABI of its shared library.
#![allow(unsafe_code)]

mod batches;
mod queries;

use gpci::{ArcVertex, Point, Pose};

use super::abi::{Calls, NEW, OLD, Owned, call};
use crate::inputs::Input;
use crate::row::Work;

/// `gpci_instruction_set`.
#[derive(Clone, Copy, PartialEq)]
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

/// A library, and the widest instruction set that it may use.
#[derive(Clone, Copy)]
pub struct Build {
    gpci: &'static Calls,
    pub limit: Limit,
}

impl Build {
    pub fn widest() -> Build {
        Build { gpci: &NEW, limit: Limit::Widest }
    }

    /// Every other that there is to time, by name.
    pub fn twins() -> Vec<(&'static str, Build)> {
        let lower = [
            (Limit::Portable, ["gpci portable", "old portable"]),
            (Limit::Avx2, ["gpci AVX2", "old AVX2"]),
        ];
        let mut twins = Vec::new();
        twins.extend(OLD.iter().map(|gpci| ("old", Build { gpci, limit: Limit::Widest })));
        for (limit, [new, old]) in lower.into_iter().take(widest_set()) {
            twins.push((new, Build { gpci: &NEW, limit }));
            twins.extend(OLD.iter().map(|gpci| (old, Build { gpci, limit })));
        }
        twins
    }
}

/// The widest `gpci_instruction_set` that the processor has.
pub fn widest_set() -> usize {
    let scene = Owned::new(NEW.scene_free, |out| call!(NEW, scene_new(0.0, out)));
    let mut set = 0;
    call!(NEW, scene_get_instruction_set(scene.raw(), &mut set));
    set as usize
}

pub struct Scene {
    gpci: &'static Calls,
    handle: Owned,
    input: &'static Input,
}

impl Scene {
    pub fn new(input: &'static Input, Build { gpci, limit }: Build) -> Scene {
        let handle =
            Owned::new(gpci.scene_free, |out| call!(gpci, scene_new(input.tolerance, out)));
        call!(gpci, scene_limit_instruction_set(handle.raw(), limit as i32));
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
                let shape = Owned::new(gpci.shape_free, |out| {
                    call!(gpci, shape_new(points.as_ptr(), count, own.as_ptr(), own.len(), out))
                });
                shapes.push((points, shape));
                shapes.len() - 1
            });
            call!(gpci, scene_add_body(handle.raw(), shapes[index].1.raw(), &mut 0));
        }
        Scene { gpci, handle, input }
    }

    /// Each odd body is the child of the one before it, and even bodies are not tested together.
    pub fn jointed(self) -> Scene {
        let (gpci, scene) = (self.gpci, self.handle.raw());
        for theta in (0..self.input.bodies as u32).step_by(2) {
            call!(gpci, scene_set_parent(scene, theta + 1, theta));
            call!(gpci, scene_set_filter(scene, theta, 2, 1));
            (theta..theta + 2).for_each(|body| call!(gpci, scene_set_group(scene, body, theta)));
        }
        self
    }

    fn set_poses(&self, poses: &[Pose]) {
        call!(self.gpci, scene_set_poses(self.handle.raw(), 0, poses.as_ptr(), poses.len()));
    }

    fn pose(&self, case: usize) {
        if let Some(poses) = self.input.configuration(case) {
            self.set_poses(poses);
        }
    }

    fn new_intersections(&self) -> Owned {
        Owned::new(self.gpci.intersections_free, |out| call!(self.gpci, intersections_new(out)))
    }

    fn new_pairs(&self) -> Owned {
        Owned::new(self.gpci.pairs_free, |out| call!(self.gpci, pairs_new(out)))
    }

    fn new_movement(&self) -> Owned {
        Owned::new(self.gpci.movement_free, |out| call!(self.gpci, movement_new(out)))
    }
}

pub fn offset(points: &[Point], distances: &'static [f64], Build { gpci, .. }: Build) -> Work {
    let vertices: Vec<_> = points.iter().map(|p| ArcVertex::new(p.x, p.y, 0.0)).collect();
    let outline = Owned::new(gpci.outline_free, |out| {
        call!(gpci, outline_new_polygon(vertices.as_ptr(), vertices.len(), out))
    });
    let offset = Owned::new(gpci.offset_free, |out| call!(gpci, offset_new(out)));
    Box::new(move |case, answer| {
        call!(gpci, outline_offset(outline.raw(), distances[case], offset.raw()));
        let mut vertices = offset.view(gpci.offset_view_vertices);
        if answer.is_checked {
            answer.copy_whole(vertices);
            let area = |&[_, count]: &[u32; 2]| {
                super::cavalier::area(vertices.split_off(..count as usize).unwrap())
            };
            answer.value = offset.view(gpci.offset_view_rings).iter().map(area).sum();
        }
    })
}
