//! A document as the library's scene and movement.

use super::document::{Body, Document};
use super::error::{Context, FileError, Result, check_vertex_count};
use crate::interrupt::poll;
use crate::{Movement, Outline, Scene, Shape};

impl Document {
    /// A new scene, with each body at its pose or at the start of its path. Arcs are flattened
    /// outwards.
    pub fn scene(&self) -> Result<Scene, FileError> {
        let mut vertices = 0;
        let mut scene = self.arrange(|figure| {
            let shape = self.figures[figure].shape(self.max_error)?;
            vertices += shape.vertices().len();
            check_vertex_count(vertices)?;
            Ok(shape.clone())
        })?;
        // A scene that has pairs is an ordinary one, whatever is done to it later.
        scene.world.needs_a_pair = self.is_strict && !scene.world.has_a_pair();
        Ok(scene)
    }

    /// A new movement, with the bodies' paths and deviations, which cover every joint's lag.
    pub fn movement(&self) -> Result<Movement, FileError> {
        let build = || {
            let mut movement = Movement::new();
            movement.set_may_part(self.settings.may_part);
            movement.set_budget(self.settings.budget);
            self.settings
                .resolution
                .map(|resolution| movement.set_resolution(resolution))
                .transpose()?;
            for (body, number) in self.bodies.iter().zip(0..) {
                add_track(&mut movement, body, number).with_context(|| self.label(number))?;
            }
            Ok(movement)
        };
        build().map_err(|error: FileError| error.in_file(&self.file))
    }

    /// Each body's outline where the scene puts it, with its arcs.
    pub fn placed_outlines(&self) -> Result<Vec<Outline>, FileError> {
        let frames = self.frames()?;
        let place = |body: &Body, number| {
            // The body's own pose where that will do, since it places vertices to the bit.
            let is_direct = body.parent.is_none() && body.mount.is_none();
            let pose = if is_direct { body.pose } else { frames.world_pose(number)? };
            self.figures[body.figure].outline.placed(pose)
        };
        let bodies = self.bodies.iter().zip(0..);
        let placed = bodies.map(|(body, n)| place(body, n).with_context(|| self.label(n)));
        placed.collect::<Result<_>>().map_err(|error| error.in_file(&self.file))
    }

    /// The scene with no shapes, which is quick to make.
    pub(super) fn frames(&self) -> Result<Scene> {
        let empty = Shape::empty()?;
        self.arrange(|_| Ok(empty.clone()))
    }

    fn arrange(&self, shape: impl FnMut(usize) -> Result<Shape>) -> Result<Scene> {
        self.build(shape).map_err(|error| error.in_file(&self.file))
    }

    fn build(&self, mut shape: impl FnMut(usize) -> Result<Shape>) -> Result<Scene> {
        let mut scene = Scene::new(self.settings.tolerance)?;
        scene.set_self_intersections(self.settings.self_intersections);
        scene.set_max_records(self.settings.max_records);
        let bodies = || self.bodies.iter().zip(0..);
        for (body, number) in bodies() {
            poll()?;
            let added = shape(body.figure).and_then(|shape| add(&mut scene, body, &shape));
            added.with_context(|| self.label(number))?;
        }
        for (body, number) in bodies().filter(|(body, _)| body.parent.is_some()) {
            scene.set_parent(number, body.parent).with_context(|| self.label(number))?;
        }
        // Parents are fixed before their children. The scene has refused any loop of them.
        let parent = |body: &u32| self.bodies[*body as usize].parent;
        let mut fixed: Vec<u32> = bodies().filter(|(body, _)| body.is_fixed).map(|b| b.1).collect();
        fixed.sort_by_cached_key(|&body| std::iter::successors(Some(body), parent).count());
        for number in fixed {
            scene.set_fixed(number, true).with_context(|| self.label(number))?;
        }
        Ok(scene)
    }
}

fn add(scene: &mut Scene, body: &Body, shape: &Shape) -> Result<()> {
    let number = scene.add_body(shape)?;
    scene.set_pose(number, body.pose)?;
    scene.set_margin(number, body.margin)?;
    scene.set_group(number, body.group)?;
    scene.set_enabled(number, !body.is_off)?;
    scene.set_tag(number, body.tag.unwrap_or_default())?;
    let added = scene.body(number)?;
    let (category, mask) = (added.category(), added.mask());
    scene.set_filter(number, body.category.unwrap_or(category), body.mask.unwrap_or(mask))?;
    if let Some(mount) = body.mount {
        scene.set_mount(number, mount)?;
    }
    Ok(())
}

fn add_track(movement: &mut Movement, body: &Body, number: u32) -> Result<()> {
    let [distance, angle] = body.deviation;
    if !body.path.is_empty() {
        movement.set_path(number, &body.path)?;
    }
    if body.deviation != [0.0; 2] {
        movement.set_deviation(number, distance, angle)?;
    }
    Ok(())
}
