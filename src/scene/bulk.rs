//! Adding or changing many bodies in one call, all or none.

use crate::error::invalid;
use crate::memory::try_collect;
use crate::{Body, Pose, Result, Scene, Shape};

/// Everything about a body but its shape and its pose. The default is that of a new body.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BodyProperties {
    /// See [`Scene::set_mount`].
    pub mount: Pose,
    /// See [`Scene::set_margin`].
    pub margin: f64,
    /// See [`Scene::set_filter`].
    pub category: u64,
    /// See [`Scene::set_filter`].
    pub mask: u64,
    /// See [`Scene::set_tag`].
    pub tag: u64,
    /// See [`Scene::set_parent`].
    pub parent: Option<u32>,
    /// See [`Scene::set_group`].
    pub group: Option<u32>,
    /// See [`Scene::set_fixed`].
    pub is_fixed: bool,
    /// See [`Scene::set_enabled`].
    pub is_enabled: bool,
}

impl Default for BodyProperties {
    fn default() -> Self {
        BodyProperties {
            mount: Pose::default(),
            margin: 0.0,
            category: 1,
            mask: u64::MAX,
            tag: 0,
            parent: None,
            group: None,
            is_fixed: false,
            is_enabled: true,
        }
    }
}

impl Body {
    /// All of its properties at once.
    pub fn properties(&self) -> BodyProperties {
        BodyProperties {
            mount: self.mount(),
            margin: self.margin,
            category: self.category,
            mask: self.mask,
            tag: self.tag,
            parent: self.parent(),
            group: self.group,
            is_fixed: self.is_fixed,
            is_enabled: self.is_enabled,
        }
    }
}

impl Scene {
    /// Adds one body for each shape, and returns the number of the first. A parent may be any body,
    /// old or new. If one is refused, none is added.
    pub fn add_bodies(
        &mut self,
        shapes: &[&Shape],
        poses: &[Pose],
        properties: &[BodyProperties],
    ) -> Result<u32> {
        let counts = [shapes.len(), poses.len(), properties.len()];
        if counts != [shapes.len(); 3] {
            return Err(invalid!("the counts of shapes, poses and properties differ: {counts:?}"));
        }
        let first = self.bodies().len() as u32;
        let added = (shapes.iter().try_for_each(|shape| self.add_body(shape).map(drop)))
            .and_then(|()| self.set_poses(first, poses))
            .and_then(|()| self.apply(first, properties));
        if added.is_err() {
            self.remove_from(first)?;
        }
        added.map(|()| first)
    }

    /// Replaces the properties of the bodies from `first_body` on. If one is refused, none changes.
    /// It takes time in proportion to the whole scene.
    pub fn set_properties(&mut self, first_body: u32, properties: &[BodyProperties]) -> Result<()> {
        self.world.check_range(first_body, properties.len())?;
        let before = try_collect(self.world.bodies.iter().cloned())?;
        self.apply(first_body, properties).inspect_err(|_| {
            // Only the bodies go back: the revision and the journal must never repeat themselves.
            self.world.bodies = before;
            self.world.layout_changed();
        })
    }

    /// Parents come last, so that no state on the way is refused unless the last one would be.
    fn apply(&mut self, first_body: u32, properties: &[BodyProperties]) -> Result<()> {
        let bodies = (first_body..).zip(properties);
        bodies.clone().try_for_each(|(body, _)| self.set_parent(body, None))?;
        for (body, new) in bodies.clone() {
            self.set_mount(body, new.mount)?;
            self.set_margin(body, new.margin)?;
            self.set_filter(body, new.category, new.mask)?;
            self.set_tag(body, new.tag)?;
            self.set_group(body, new.group)?;
            self.set_fixed(body, new.is_fixed)?;
            self.set_enabled(body, new.is_enabled)?;
        }
        for (body, new) in bodies.filter(|(_, new)| new.parent.is_some()) {
            self.set_parent(body, new.parent)
                .map_err(|error| error.at(format_args!("the parent of body {body}")))?;
        }
        Ok(())
    }

    /// No earlier body may be a child of those removed.
    fn remove_from(&mut self, first_body: u32) -> Result<()> {
        (first_body..self.bodies().len() as u32)
            .try_for_each(|body| self.set_parent(body, None))?;
        let world = &mut self.world;
        for body in world.bodies.drain(first_body as usize..) {
            world.vertex_count -= body.shape.vertices().len();
            world.edge_count -= body.shape.stored().edge_count();
        }
        world.poses.truncate(first_body as usize);
        world.layout_changed();
        Ok(())
    }
}
