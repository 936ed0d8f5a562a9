//! One body, and its links to its parent and children.

use super::filter::Filter;
use crate::geometry::Frame;
use crate::{Pose, Shape};

/// The end of a list of bodies.
pub(crate) const NO_BODY: u32 = u32::MAX;

/// A shape in a scene, with everything about it but its pose.
#[derive(Clone, Debug)]
pub struct Body {
    pub(crate) shape: Shape,
    pub(crate) margin: f64,
    pub(crate) links: Links,
    pub(crate) mount: Option<(Pose, Frame)>,
    pub(crate) group: Option<u32>,
    pub(crate) category: u64,
    pub(crate) mask: u64,
    pub(crate) tag: u64,
    pub(crate) is_fixed: bool,
    pub(crate) is_enabled: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Links {
    pub parent: u32,
    pub first_child: u32,
    pub next_sibling: u32,
    pub previous_sibling: u32,
}

impl Body {
    pub(super) fn new(shape: Shape) -> Self {
        Body {
            shape,
            margin: 0.0,
            links: Links {
                parent: NO_BODY,
                first_child: NO_BODY,
                next_sibling: NO_BODY,
                previous_sibling: NO_BODY,
            },
            mount: None,
            group: None,
            category: 1,
            mask: u64::MAX,
            tag: 0,
            is_fixed: false,
            is_enabled: true,
        }
    }

    /// The outline, in the body's own frame.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The radius of its round guard buffer.
    pub fn margin(&self) -> f64 {
        self.margin
    }

    /// The body in whose frame its pose is given.
    pub fn parent(&self) -> Option<u32> {
        (self.links.parent != NO_BODY).then_some(self.links.parent)
    }

    /// Where its joint sits on its parent: see [`Scene::set_mount`](crate::Scene::set_mount).
    pub fn mount(&self) -> Pose {
        self.mount.map_or(Pose::default(), |mount| mount.0)
    }

    /// The group within which it is never tested.
    pub fn group(&self) -> Option<u32> {
        self.group
    }

    /// The kinds that it is of, one bit each.
    pub fn category(&self) -> u64 {
        self.category
    }

    /// The kinds that it is tested against.
    pub fn mask(&self) -> u64 {
        self.mask
    }

    /// The caller's own number for it.
    pub fn tag(&self) -> u64 {
        self.tag
    }

    /// Whether it is never tested against another fixed body.
    pub fn is_fixed(&self) -> bool {
        self.is_fixed
    }

    /// Whether queries see it.
    pub fn is_enabled(&self) -> bool {
        self.is_enabled
    }

    pub(crate) fn filter(&self) -> Filter {
        if self.is_enabled && !self.shape.is_empty() {
            Filter::new(self.category, self.mask, self.group, self.is_fixed)
        } else {
            Filter::OFF
        }
    }

    /// The pose in the parent's frame, given the pose on the mount.
    #[inline(always)]
    pub(crate) fn mounted(&self, pose: Pose) -> Pose {
        let Some((mount, frame)) = self.mount else { return pose };
        let position = frame.apply(pose.position());
        Pose::new(position.x, position.y, mount.angle + pose.angle)
    }
}

/// The body after `body` in a walk over `root` and its descendants, parents first.
#[inline]
pub(crate) fn next_in_family(bodies: &[Body], root: u32, mut body: u32) -> Option<u32> {
    let first_child = bodies[body as usize].links.first_child;
    if first_child != NO_BODY {
        return Some(first_child);
    }
    while body != root {
        let links = bodies[body as usize].links;
        if links.next_sibling != NO_BODY {
            return Some(links.next_sibling);
        }
        body = links.parent;
    }
    None
}

/// `root` and its descendants, parents first.
pub(crate) fn family(bodies: &[Body], root: u32) -> impl Iterator<Item = u32> + Clone {
    std::iter::successors(Some(root), move |&body| next_in_family(bodies, root, body))
}

/// `body`, its parent, and so on.
pub(crate) fn lineage(bodies: &[Body], body: u32) -> impl Iterator<Item = u32> + Clone {
    std::iter::successors(Some(body), |&body| bodies[body as usize].parent())
}
