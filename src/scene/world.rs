//! The bodies and their poses, and the frames and boxes that follow from them.
//!
//! A change only notes what has gone stale. The next query brings it up to date: all bodies at once
//! in vectors, or just the few that moved.

use super::body::{Body, NO_BODY, family, lineage, next_in_family};
use super::filter::Filter;
use super::index::{BodyIndex, Disc, Purpose};
use super::journal::Journal;
use crate::error::{invalid, over_limit};
use crate::geometry::oriented_box::{BoxRows, OrientedBox, slack};
use crate::geometry::simd::{LANES, Lanes, Real, Row, Simd, kernel};
use crate::geometry::trig::sin_cos_lanes;
use crate::geometry::{Frame, Frames, PointRows, Points, Tolerance, larger};
use crate::interrupt::{poll, poll_at};
use crate::memory::TryGrow;
use crate::shape::Placed;
use crate::{Pose, Result, Shape};

#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
enum Staleness {
    /// Only the bodies in `moved`.
    Some,
    AllPoses,
    /// Bodies have been added, or their links changed.
    #[default]
    Layout,
}

/// What is kept for eight bodies.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct BodyRows {
    /// Their frames in the scene.
    origin: PointRows,
    axis: PointRows,
    /// Their boxes in their own frames, margins included.
    own_boxes: BoxRows,
    /// How far each reaches from its origin, margin included.
    radii: Row,
}

#[derive(Default)]
pub(crate) struct World {
    pub bodies: Vec<Body>,
    /// As the caller gave them.
    pub poses: Vec<Pose>,
    pub tolerance: Tolerance,
    pub vertex_count: usize,
    pub edge_count: usize,
    pub has_mounts: bool,
    /// Whether any shape may still be in its small form alone.
    pub has_unprepared: bool,
    /// Whether it is an error to ask about pairs while none is tested.
    pub needs_a_pair: bool,
    /// Changes with any body, but not with a pose.
    pub revision: u64,
    /// The bodies that have changed, in their poses or otherwise.
    pub journal: Journal,
    pub index: BodyIndex,
    /// Each body that has a parent, with that parent; parents come first.
    children: Vec<(u32, u32)>,
    rows: Vec<BodyRows>,
    /// Each body's shape and margin again, packed so that testing a pair misses the cache less.
    solids: Vec<(Shape, f64)>,
    /// At least the size of any coordinate.
    extent: f64,
    staleness: Staleness,
    moved: Vec<u32>,
}

impl World {
    pub fn new(tolerance: Tolerance) -> Self {
        World { tolerance, ..World::default() }
    }

    pub fn try_clone(&self) -> Result<World> {
        let World { tolerance, vertex_count, edge_count, has_mounts, needs_a_pair, .. } = *self;
        let mut clone = World {
            tolerance,
            vertex_count,
            edge_count,
            has_mounts,
            needs_a_pair,
            has_unprepared: self.has_unprepared,
            ..World::default()
        };
        clone.bodies.try_extend(self.bodies.iter().cloned())?;
        clone.poses.try_extend(self.poses.iter().copied())?;
        Ok(clone)
    }

    /// Whether any two bodies are tested against each other.
    pub fn has_a_pair(&self) -> bool {
        let filters = || self.bodies.iter().map(Body::filter);
        let any = filters().fold(Filter::OFF, Filter::merged);
        let mut likely = filters().enumerate().filter(|(_, filter)| filter.admits(&any));
        likely.any(|(body, filter)| filters().skip(body + 1).any(|other| filter.admits(&other)))
    }

    /// A "clear" that tested nothing is refused, where the caller has asked for that.
    #[inline(always)]
    pub fn check_has_a_pair(&self) -> Result<()> {
        if self.needs_a_pair && !self.has_a_pair() {
            return Err(invalid!(
                "no pair of bodies would be tested, which a strict check refuses"
            ));
        }
        Ok(())
    }

    /// Lets go of every body and its shape, but keeps the memory.
    pub fn remove_all(&mut self) {
        self.bodies.clear();
        self.poses.clear();
        (self.vertex_count, self.edge_count, self.has_mounts) = (0, 0, false);
        self.layout_changed();
    }

    #[inline]
    pub fn body(&self, body: u32) -> Result<&Body> {
        let count = self.bodies.len();
        self.bodies
            .get(body as usize)
            .ok_or_else(|| invalid!("there is no body {body}: the scene has {count}"))
    }

    #[inline]
    pub fn check_range(&self, first: u32, count: usize) -> Result<()> {
        let total = self.bodies.len();
        if first as usize > total || count > total - first as usize {
            return Err(invalid!(
                "there are no {count} bodies from body {first} on: the scene has {total}"
            ));
        }
        Ok(())
    }

    /// The most vertices that any one body has.
    pub fn most_vertices(&self) -> usize {
        self.bodies.iter().map(|body| body.shape.vertices().len()).max().unwrap_or(0)
    }

    #[inline(always)]
    pub fn frame(&self, body: usize) -> Frame {
        let rows = &self.rows[body / LANES];
        Frame { origin: rows.origin.get(body), axis: rows.axis.get(body) }
    }

    #[inline(always)]
    pub fn placed(&self, body: usize) -> Placed<'_> {
        Placed { shape: self.solids[body].0.prepared(), frame: self.frame(body) }
    }

    #[inline(always)]
    pub fn margin(&self, body: usize) -> f64 {
        self.solids[body].1
    }

    /// The frame that `body` would have with `pose`, if its parent had the frame `parent`.
    #[inline(always)]
    pub fn frame_with(&self, body: usize, pose: Pose, parent: Option<Frame>) -> Frame {
        let own = Frame::from(self.bodies[body].mounted(pose));
        parent.map_or(own, |parent| parent.then(own))
    }

    /// The body's frame from the poses alone, for when the world may be stale.
    pub fn fresh_frame(&self, body: u32) -> Frame {
        let parent = self.bodies[body as usize].parent().map(|parent| self.fresh_frame(parent));
        self.frame_with(body as usize, self.poses[body as usize], parent)
    }

    /// The frame that `body` would have if `root`, which is it or an ancestor, had `frame`.
    pub fn frame_if_posed(&self, body: u32, (root, frame): (u32, Frame)) -> Frame {
        if body == root {
            return frame;
        }
        let parent = self.bodies[body as usize].parent();
        let parent = parent.map(|parent| self.frame_if_posed(parent, (root, frame)));
        self.frame_with(body as usize, self.poses[body as usize], parent)
    }

    /// The box that `body` would have in `frame`, and the size of its coordinates.
    #[inline]
    pub fn box_in(&self, body: usize, frame: Frame) -> (OrientedBox, f64) {
        let rows = &self.rows[body / LANES];
        let magnitude = frame.origin.magnitude() + rows.radii[body % LANES];
        (rows.own_boxes.get(body).moved(frame).grown(slack(magnitude)), magnitude)
    }

    pub fn layout_changed(&mut self) {
        self.revision += 1;
        self.journal.note_all();
        self.staleness = Staleness::Layout;
    }

    #[inline]
    pub fn poses_changed(&mut self, first: u32, count: usize) {
        self.journal.note(first, count);
        if self.staleness != Staleness::Some {
            return;
        }
        // Past this share, one pass over all bodies is cheaper. `moved` has the capacity.
        if self.moved.len() + count > self.bodies.len() / 16 {
            self.staleness = Staleness::AllPoses;
        } else {
            self.moved.extend(first..first + count as u32);
        }
    }

    /// Follows a change to a body's shape, margin or filter.
    pub fn body_changed(&mut self, body: u32) {
        self.revision += 1;
        if self.staleness != Staleness::Layout {
            let changed = &self.bodies[body as usize];
            self.solids[body as usize] = (changed.shape.clone(), changed.margin);
            self.describe(body as usize);
            self.index.set_filter(body as usize, self.bodies[body as usize].filter());
        }
        self.poses_changed(body, 1);
    }

    #[inline(always)]
    pub fn prepare_shapes(&mut self) -> Result<()> {
        if self.has_unprepared {
            self.prepare_each_shape()?;
            // Their boxes are tighter now.
            self.has_unprepared = false;
            self.layout_changed();
        }
        Ok(())
    }

    /// [`World::prepare_shapes`] for a caller that may not change the scene.
    #[cold]
    pub fn prepare_each_shape(&self) -> Result<()> {
        let bodies = if self.has_unprepared { &self.bodies[..] } else { &[] };
        bodies
            .iter()
            .try_for_each(|body| poll().and_then(|()| body.shape.stored().prepare().map(drop)))
    }

    /// Whether to intersect the shapes as they are. Bodies that have poses will be asked about again.
    #[inline(always)]
    pub fn is_a_map(&self) -> bool {
        self.has_unprepared
            && (self.staleness != Staleness::Layout
                || self.poses.iter().all(|pose| *pose == Pose::default()))
    }

    #[inline(always)]
    pub fn follow_layout(&mut self) -> Result<()> {
        if self.staleness == Staleness::Layout { self.lay_out() } else { Ok(()) }
    }

    /// Brings everything up to date for a search.
    #[inline(always)]
    pub fn refresh<S: Simd>(&mut self, simd: S, purpose: Purpose) -> Result<()> {
        self.prepare_shapes()?;
        self.refresh_unprepared(simd, purpose)
    }

    /// [`World::refresh`], but for the shapes.
    #[inline(always)]
    pub fn refresh_unprepared<S: Simd>(&mut self, simd: S, purpose: Purpose) -> Result<()> {
        self.follow_layout()?;
        if self.staleness == Staleness::AllPoses {
            self.place_all(simd);
        } else if !self.moved.is_empty() {
            self.place_moved(simd);
        }
        self.staleness = Staleness::Some;
        self.moved.clear();
        let World { index, bodies, poses, rows, .. } = self;
        // However its joints turn, a body stays within the lengths of its links of its root.
        let range = |body: usize| {
            let (mut root, mut radius) = (body, rows[body / LANES].radii[body % LANES]);
            for link in lineage(bodies, body as u32).skip(1) {
                radius += bodies[root].mounted(poses[root]).position().length();
                root = link as usize;
            }
            Disc { centre: rows[root / LANES].origin.get(root), radius }
        };
        index.settle(simd, purpose, &range)?;
        index.prepare(simd, purpose)?;
        if self.tolerance.resolves(self.extent) { Ok(()) } else { self.recheck_extent() }
    }

    pub fn check_extent(&self, extent: f64) -> Result<()> {
        if self.tolerance.resolves(extent) {
            return Ok(());
        }
        let asked = self.tolerance.asked;
        Err(over_limit!(
            "the tolerance {asked:e} is finer than doubles can resolve at coordinates of {extent:.3e}"
        ))
    }

    /// The running bound only grows, and counts bodies that are off.
    #[cold]
    fn recheck_extent(&mut self) -> Result<()> {
        let on = (0..self.bodies.len()).filter(|&body| self.index.filter(body).is_on);
        self.extent = on.map(|body| self.box_in(body, self.frame(body)).1).fold(0.0, larger);
        self.check_extent(self.extent)
    }

    #[cold]
    fn lay_out(&mut self) -> Result<()> {
        let count = self.bodies.len();
        let (origin, axis) = (PointRows::default(), PointRows::default());
        let empty = BodyRows { origin, axis, own_boxes: BoxRows::EMPTY, radii: [0.0; LANES] };
        self.rows.try_refill(count.div_ceil(LANES), empty)?;
        self.moved.try_hold(count / 16)?;
        self.index.reset(self.bodies.iter().map(Body::filter))?;
        self.solids.clear();
        self.solids.try_extend(self.bodies.iter().map(|body| (body.shape.clone(), body.margin)))?;
        self.children.clear();
        for (root, body) in self.bodies.iter().enumerate() {
            if body.links.parent == NO_BODY && body.links.first_child != NO_BODY {
                let with_parent = |child: u32| (child, self.bodies[child as usize].links.parent);
                self.children
                    .try_extend(family(&self.bodies, root as u32).skip(1).map(with_parent))?;
            }
        }
        for body in 0..count {
            poll_at(body)?;
            self.describe(body);
        }
        self.staleness = Staleness::AllPoses;
        Ok(())
    }

    fn describe(&mut self, body: usize) {
        let ((bounds, radius), margin) =
            (self.bodies[body].shape.stored().extent(), self.bodies[body].margin);
        let rows = &mut self.rows[body / LANES];
        rows.own_boxes.set(body, bounds.grown(margin));
        rows.radii[body % LANES] = radius + margin;
    }

    #[inline(always)]
    fn set_frame(&mut self, body: usize, frame: Frame) {
        let rows = &mut self.rows[body / LANES];
        rows.origin.set(body, frame.origin);
        rows.axis.set(body, frame.axis);
    }

    fn place_all<S: Simd>(&mut self, simd: S) {
        kernel!(simd, {
            let blocks = self.poses.chunks(LANES).zip(self.bodies.chunks(LANES));
            for (rows, (poses, bodies)) in self.rows.iter_mut().zip(blocks) {
                let (mut origin, mut angles) = (PointRows::default(), Row::default());
                for (lane, angle) in angles.iter_mut().enumerate() {
                    let body = lane.min(poses.len() - 1);
                    let pose = if self.has_mounts {
                        bodies[body].mounted(poses[body])
                    } else {
                        poses[body]
                    };
                    origin.set(lane, pose.position());
                    *angle = pose.angle;
                }
                let (sin, cos) = sin_cos_lanes(simd, simd.load(&angles));
                (rows.origin, rows.axis) = (origin, PointRows::of(Points { x: cos, y: sin }));
            }
            for index in 0..self.children.len() {
                let (child, parent) = self.children[index];
                self.set_frame(
                    child as usize,
                    self.frame(parent as usize).then(self.frame(child as usize)),
                );
            }
            let mut extent = simd.splat(0.0);
            let BodyIndex { boxes, territories, .. } = &mut self.index;
            for (block, (rows, boxes)) in self.rows.iter().zip(boxes).enumerate() {
                let frames = Frames { origin: rows.origin.load(simd), axis: rows.axis.load(simd) };
                let magnitude =
                    frames.origin.x.abs().max(frames.origin.y.abs()) + simd.load(&rows.radii);
                let mut moved = rows.own_boxes.load(simd).moved(frames);
                moved.half = moved.half.plus(Points { x: slack(magnitude), y: slack(magnitude) });
                *boxes = BoxRows::of(moved);
                extent = extent.max(magnitude);
                territories.follow_block(simd, block, frames.origin, simd.load(&rows.radii));
            }
            self.extent = extent.greatest();
        });
        self.index.boxes_changed();
    }

    fn place_moved<S: Simd>(&mut self, simd: S) {
        for index in 0..self.moved.len() {
            let root = self.moved[index];
            let mut next = Some(root);
            while let Some(member) = next {
                let body = member as usize;
                let parent = self.bodies[body].parent().map(|parent| self.frame(parent as usize));
                let frame = self.frame_with(body, self.poses[body], parent);
                let (moved, magnitude) = self.box_in(body, frame);
                self.set_frame(body, frame);
                let radius = self.rows[body / LANES].radii[body % LANES];
                self.index.territories.follow(body, Disc { centre: frame.origin, radius });
                self.index.set_box(simd, body, moved);
                self.extent = larger(self.extent, magnitude);
                next = next_in_family(&self.bodies, root, member);
            }
        }
    }
}
