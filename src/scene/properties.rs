//! Changing what a body is: its shape, margin, parent, and whom it is tested against.

use super::body::{Body, NO_BODY, family, lineage};
use crate::error::{invalid, over_limit};
use crate::geometry::Frame;
use crate::limits::{MAX_DEPTH, check_length, check_vertex_count};
use crate::{Point, Pose, Result, Scene, Shape, ShapeBuilder};

impl Scene {
    /// Gives a body another shape.
    pub fn set_shape(&mut self, body: u32, shape: &Shape) -> Result<()> {
        let (old, new) = (self.world.body(body)?.shape.stored(), shape.stored().prepare()?);
        let vertex_count = self.world.vertex_count - old.vertices().len() + new.vertices.len();
        check_vertex_count(vertex_count)?;
        self.world.edge_count = self.world.edge_count - old.edge_count() + new.edge_count;
        self.world.vertex_count = vertex_count;
        self.change(body, |body| body.shape = shape.clone())
    }

    /// Replaces a body's vertices, leaving other users of its shape alone. A shape of one ring takes
    /// any number; one of several takes as many as it has.
    pub fn set_vertices(&mut self, body: u32, vertices: &[Point]) -> Result<()> {
        let old = self.world.body(body)?.shape.stored();
        check_vertex_count(self.world.vertex_count - old.vertices().len() + vertices.len())?;
        let shape = if let [ring] = *old.rings() {
            ShapeBuilder::single(ring.kind, vertices)?
        } else if vertices.len() == old.vertices().len() {
            let mut builder = ShapeBuilder::new();
            old.rings()
                .iter()
                .try_for_each(|ring| builder.ring(ring.kind, ring.of(vertices)).map(drop))?;
            builder.finish()?
        } else {
            let (rings, needed, given) = (old.rings().len(), old.vertices().len(), vertices.len());
            return Err(invalid!(
                "the {rings} rings of body {body} need {needed} vertices, not {given}"
            ));
        };
        self.set_shape(body, &shape)
    }

    /// Gives a body an exact round guard buffer: a segment becomes a capsule, a point a disc.
    /// Intersection records ignore it.
    pub fn set_margin(&mut self, body: u32, margin: f64) -> Result<()> {
        let margin = check_length(margin, format_args!("the margin of body {body}"))?;
        self.change(body, |body| body.margin = margin)
    }

    /// Puts a body in a group, whose members are never tested against each other.
    pub fn set_group(&mut self, body: u32, group: Option<u32>) -> Result<()> {
        if group == Some(u32::MAX) {
            return Err(invalid!("the group number {} is reserved", u32::MAX));
        }
        self.change(body, |body| body.group = group)
    }

    /// Two bodies are tested only if each one's `category` shares a bit with the other's `mask`.
    /// At first the category is 1 and the mask has every bit.
    pub fn set_filter(&mut self, body: u32, category: u64, mask: u64) -> Result<()> {
        self.change(body, |body| (body.category, body.mask) = (category, mask))
    }

    /// Switches a body on or off. One that is off is seen by no query, but still carries its
    /// children.
    pub fn set_enabled(&mut self, body: u32, is_enabled: bool) -> Result<()> {
        self.change(body, |body| body.is_enabled = is_enabled)
    }

    /// Attaches a number of the caller's own to a body.
    pub fn set_tag(&mut self, body: u32, tag: u64) -> Result<()> {
        self.world.body(body)?;
        self.world.bodies[body as usize].tag = tag;
        Ok(())
    }

    /// Says where a body's joint sits on its parent, or in the scene. Poses are then relative to the
    /// mount. So a joint at (x, y) with a calibrated zero offset has the mount (x, y, offset), and
    /// the pose (0, 0, joint angle).
    pub fn set_mount(&mut self, body: u32, mount: Pose) -> Result<()> {
        let mount = mount.checked(format_args!("the mount of body {body}"))?;
        let mount = (mount != Pose::default()).then(|| (mount, Frame::from(mount)));
        self.change(body, |body| body.mount = mount)?;
        self.world.has_mounts |= mount.is_some();
        Ok(())
    }

    /// Marks a body as fixed. Two fixed bodies are never tested against each other. A fixed body can
    /// be posed but has no path, and has only fixed ancestors: so fix parents first.
    pub fn set_fixed(&mut self, body: u32, is_fixed: bool) -> Result<()> {
        let parent = self.world.body(body)?.parent();
        let bodies = &self.world.bodies;
        if is_fixed {
            check_carries_fixed(bodies, parent, body)?;
        } else if let Some(child) =
            family(bodies, body).skip(1).find(|&other| bodies[other as usize].is_fixed)
        {
            return Err(invalid!(
                "body {body} must stay fixed, since it carries the fixed body {child}"
            ));
        }
        self.change(body, |body| body.is_fixed = is_fixed)
    }

    /// Makes a body's pose relative to the frame of `parent`, or with `None`, to the scene.
    /// A child is still tested against its parent, unless they share a group.
    pub fn set_parent(&mut self, body: u32, parent: Option<u32>) -> Result<()> {
        let is_fixed = self.world.body(body)?.is_fixed;
        if let Some(parent) = parent {
            self.world.body(parent)?;
            check_family(&self.world.bodies, parent, body)?;
        }
        if is_fixed {
            check_carries_fixed(&self.world.bodies, parent, body)?;
        }
        unlink(&mut self.world.bodies, body);
        if let Some(parent) = parent {
            link(&mut self.world.bodies, body, parent);
        }
        self.world.layout_changed();
        Ok(())
    }

    fn change(&mut self, body: u32, change: impl FnOnce(&mut Body)) -> Result<()> {
        self.world.body(body)?;
        change(&mut self.world.bodies[body as usize]);
        self.world.body_changed(body);
        Ok(())
    }
}

fn check_carries_fixed(bodies: &[Body], parent: Option<u32>, body: u32) -> Result<()> {
    match parent.filter(|&parent| !bodies[parent as usize].is_fixed) {
        Some(parent) => {
            Err(invalid!("a fixed body ({body}) cannot have a parent ({parent}) that is not fixed"))
        }
        None => Ok(()),
    }
}

fn check_family(bodies: &[Body], parent: u32, body: u32) -> Result<()> {
    if lineage(bodies, parent).any(|ancestor| ancestor == body) {
        return Err(invalid!(
            "making body {parent} the parent of body {body} would close a loop of parents"
        ));
    }
    let below = |member| lineage(bodies, member).take_while(|&ancestor| ancestor != body).count();
    let deepest = family(bodies, body).map(below).max().unwrap_or(0);
    if lineage(bodies, parent).count() + deepest > MAX_DEPTH {
        return Err(over_limit!(
            "the chain of parents through body {body} is past the limit of {MAX_DEPTH}"
        ));
    }
    Ok(())
}

fn unlink(bodies: &mut [Body], body: u32) {
    let old = bodies[body as usize].links;
    if let Some(next) = bodies.get_mut(old.next_sibling as usize) {
        next.links.previous_sibling = old.previous_sibling;
    }
    if let Some(previous) = bodies.get_mut(old.previous_sibling as usize) {
        previous.links.next_sibling = old.next_sibling;
    } else if let Some(parent) = bodies.get_mut(old.parent as usize) {
        parent.links.first_child = old.next_sibling;
    }
    let links = &mut bodies[body as usize].links;
    (links.parent, links.next_sibling, links.previous_sibling) = (NO_BODY, NO_BODY, NO_BODY);
}

fn link(bodies: &mut [Body], body: u32, parent: u32) {
    let next = std::mem::replace(&mut bodies[parent as usize].links.first_child, body);
    if let Some(next) = bodies.get_mut(next as usize) {
        next.links.previous_sibling = body;
    }
    let links = &mut bodies[body as usize].links;
    (links.parent, links.next_sibling) = (parent, next);
}
