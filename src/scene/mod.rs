//! Bodies, poses, which pairs count, and the broad phase.

mod body;
mod bulk;
mod filter;
mod index;
mod journal;
mod properties;
mod workspaces;
mod world;

use std::fmt;

use crate::error::{over_limit, text};
use crate::geometry::Tolerance;
use crate::geometry::simd::Backend;
use crate::limits::{DEFAULT_MAX_RECORDS, MAX_VERTICES, check_vertex_count};
use crate::{InstructionSet, Point, Pose, Result, Shape};
pub use body::Body;
pub(crate) use body::{family, lineage};
pub use bulk::BodyProperties;
pub(crate) use filter::Filter;
pub(crate) use index::{BodyIndex, Disc, FEW, Purpose};
pub(crate) use journal::Journal;
use workspaces::Workspaces;
pub(crate) use world::World;

/// Shapes placed by poses, and the questions that can be asked of them.
///
/// Bodies are numbered from 0 in the order added. Queries take `&mut self`, since they keep their
/// working memory in the scene; give each thread a clone. A call that fails changes nothing.
pub struct Scene {
    pub(crate) world: World,
    pub(crate) workspaces: Workspaces,
    pub(crate) settings: Settings,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub backend: Backend,
    pub max_records: usize,
    pub self_intersections: bool,
}

impl Settings {
    /// Refuses a result of `count` records if that is too many.
    #[inline(always)]
    pub fn check_records(&self, count: usize) -> Result<()> {
        let limit = self.max_records;
        if count > limit {
            return Err(over_limit!("the result is past the limit of {limit} records"));
        }
        Ok(())
    }
}

impl Scene {
    /// An empty scene. A `tolerance` of 0 is exact. Otherwise t is the largest power of two not
    /// above it: things within t/2 always count as touching, and things more than t apart never do.
    pub fn new(tolerance: f64) -> Result<Scene> {
        let settings = Settings {
            backend: Backend::best(),
            max_records: DEFAULT_MAX_RECORDS,
            self_intersections: false,
        };
        Ok(Scene::of(World::new(Tolerance::new(tolerance)?), settings))
    }

    /// A copy that shares the shapes, or an error where `clone` would panic for want of memory.
    pub fn try_clone(&self) -> Result<Scene> {
        Ok(Scene::of(self.world.try_clone()?, self.settings))
    }

    fn of(world: World, settings: Settings) -> Scene {
        Scene { world, workspaces: Workspaces::default(), settings }
    }

    /// Adds a body at the pose (0, 0, 0), and returns its number.
    pub fn add_body(&mut self, shape: &Shape) -> Result<u32> {
        // Only a shape that stands once among many may never need preparing.
        if self.world.bodies.len() < FEW || shape.stored().is_shared() {
            shape.stored().prepare()?;
        }
        self.add_unprepared(shape)
    }

    /// [`Scene::add_body`] that leaves the shape as it is, for a scene that is only to be intersected.
    #[inline(always)]
    pub(crate) fn add_unprepared(&mut self, shape: &Shape) -> Result<u32> {
        let world = &mut self.world;
        let vertex_count = world.vertex_count + shape.vertices().len();
        check_vertex_count(vertex_count)?;
        if world.bodies.len() == MAX_VERTICES {
            return Err(over_limit!("the scene is at the limit of 20 million bodies"));
        }
        world.bodies.try_reserve(1)?;
        world.poses.try_reserve(1)?;
        world.has_unprepared |= !shape.stored().is_prepared();
        world.bodies.push(Body::new(shape.clone()));
        world.poses.push(Pose::default());
        world.vertex_count = vertex_count;
        world.edge_count += shape.stored().edge_count();
        world.layout_changed();
        Ok(world.bodies.len() as u32 - 1)
    }

    /// Poses the bodies from `first_body` on, each relative to its parent.
    #[inline]
    pub fn set_poses(&mut self, first_body: u32, poses: &[Pose]) -> Result<()> {
        self.world.check_range(first_body, poses.len())?;
        check_poses(poses, |index| text!("the pose of body {}", first_body as usize + index))?;
        self.set_checked_poses(first_body, poses);
        Ok(())
    }

    #[inline]
    pub(crate) fn set_checked_poses(&mut self, first_body: u32, poses: &[Pose]) {
        self.world.poses[first_body as usize..][..poses.len()].copy_from_slice(poses);
        self.world.poses_changed(first_body, poses.len());
    }

    /// Poses one body, relative to its parent.
    pub fn set_pose(&mut self, body: u32, pose: Pose) -> Result<()> {
        self.world.body(body)?;
        self.set_poses(body, &[pose])
    }

    /// Every body's pose, as it was set.
    pub fn poses(&self) -> &[Pose] {
        &self.world.poses
    }

    /// Every body, in the order added.
    pub fn bodies(&self) -> &[Body] {
        &self.world.bodies
    }

    /// One body.
    pub fn body(&self, body: u32) -> Result<&Body> {
        self.world.body(body)
    }

    /// A body's pose in the scene, through its mount and its ancestors, with an angle from −π to π.
    pub fn world_pose(&self, body: u32) -> Result<Pose> {
        self.world.body(body)?;
        let frame = self.world.fresh_frame(body);
        Ok(Pose::new(frame.origin.x, frame.origin.y, libm::atan2(frame.axis.y, frame.axis.x)))
    }

    /// A body's vertices in the scene, in the order of [`Shape::vertices`]. These are the very
    /// doubles on which answers are exact.
    pub fn placed_vertices(
        &self,
        body: u32,
    ) -> Result<impl ExactSizeIterator<Item = Point> + Clone> {
        let vertices = self.world.body(body)?.shape.vertices();
        let frame = self.world.fresh_frame(body);
        Ok(vertices.iter().map(move |&vertex| frame.place(vertex)))
    }

    /// The tolerance, as it was given.
    pub fn tolerance(&self) -> f64 {
        self.world.tolerance.asked
    }

    /// Changes the tolerance: see [`Scene::new`].
    pub fn set_tolerance(&mut self, tolerance: f64) -> Result<()> {
        self.world.tolerance = Tolerance::new(tolerance)?;
        Ok(())
    }

    /// Whether [`Scene::intersect`] pairs edges of one body too.
    pub fn self_intersections(&self) -> bool {
        self.settings.self_intersections
    }

    /// Makes [`Scene::intersect`] pair edges of one body too. It is off at first.
    pub fn set_self_intersections(&mut self, on: bool) {
        self.settings.self_intersections = on;
    }

    /// The most records that a query may give.
    pub fn max_records(&self) -> usize {
        self.settings.max_records
    }

    /// Sets the most records that a query may give before it is refused. It is 10 million at first.
    pub fn set_max_records(&mut self, limit: usize) {
        self.settings.max_records = limit;
    }

    /// The instruction set that queries use.
    pub fn instruction_set(&self) -> InstructionSet {
        self.settings.backend.instruction_set()
    }

    /// Uses the widest instruction set that the processor has, up to `limit`. No answer changes.
    pub fn limit_instruction_set(&mut self, limit: InstructionSet) {
        self.settings.backend = Backend::at_most(limit);
    }
}

/// Refuses the first pose that is not valid, by the name that `name` gives its index.
#[inline]
pub(crate) fn check_poses(poses: &[Pose], name: impl Fn(usize) -> String) -> Result<()> {
    if poses.iter().fold(true, |valid, pose| valid & pose.is_valid()) {
        return Ok(());
    }
    let index = poses.iter().position(|pose| !pose.is_valid()).unwrap_or(0);
    poses[index].checked(name(index)).map(drop)
}

impl Clone for Scene {
    fn clone(&self) -> Self {
        self.try_clone().expect("memory for a copy of the scene")
    }
}

impl fmt::Debug for Scene {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Scene");
        fields.field("tolerance", &self.tolerance()).field("bodies", &self.bodies());
        fields.field("poses", &self.poses()).finish_non_exhaustive()
    }
}
