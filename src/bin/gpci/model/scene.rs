//! A model as the library's scene.

use anyhow::{Context, Result};
use gpci::{Outline, Scene, Shape, ShapeBuilder};

use super::{Body, Extent, Model};
use crate::read::check_vertex_count;

impl Model {
    /// Each body at its pose, or at the start of its path. `tolerance` overrides the model's.
    pub fn scene(&self, tolerance: Option<f64>) -> Result<Scene> {
        let mut shapes: Vec<Option<Shape>> = vec![None; self.outlines.len()];
        let mut vertices = 0;
        self.arrange(tolerance.unwrap_or(self.tolerance), |outline| {
            let shape = match &mut shapes[outline] {
                Some(shape) => shape,
                unmade => unmade.insert(self.shape(&self.outlines[outline])?),
            };
            vertices += shape.vertices().len();
            check_vertex_count(vertices)?;
            Ok(shape.clone())
        })
    }

    /// Each body's outline where the scene puts it, with its arcs.
    pub fn placed_outlines(&self) -> Result<impl Iterator<Item = Result<Outline>>> {
        let empty = Shape::empty()?;
        let frames = self.arrange(self.tolerance, |_| Ok(empty.clone()))?;
        Ok(self.bodies.iter().zip(0..).map(move |(body, number)| {
            // The body's own pose where that will do, since it places vertices to the bit.
            let is_direct = body.parent.is_none() && body.mount.is_none();
            let pose = if is_direct { body.pose } else { frames.world_pose(number)? };
            Ok(self.outlines[body.outline].placed(pose)?)
        }))
    }

    /// A shape that covers the outline. One with no arcs keeps the numbers of its edges.
    fn shape(&self, outline: &Outline) -> Result<Shape> {
        if outline.is_empty() {
            return Ok(Shape::empty()?);
        } else if outline.has_arcs() {
            let error = self.max_error.unwrap_or_else(|| Extent::of(outline).default_error());
            return Ok(outline.flatten(error)?);
        }
        let mut builder = ShapeBuilder::new();
        for ring in outline.rings() {
            let points: Vec<_> = ring.vertices.iter().map(|vertex| vertex.point).collect();
            builder.ring(ring.kind, &points)?;
        }
        Ok(builder.build()?)
    }

    fn arrange(
        &self,
        tolerance: f64,
        mut shape: impl FnMut(usize) -> Result<Shape>,
    ) -> Result<Scene> {
        let mut scene = Scene::new(tolerance)?;
        let bodies = || self.bodies.iter().zip(0..);
        for (body, number) in bodies() {
            let added = shape(body.outline).and_then(|shape| add(&mut scene, body, &shape));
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
