//! The robots of a scene, and which of its bodies are theirs.

use std::fmt;
use std::ops::{Deref, Range};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::description::{Joint, JointKind, Robot};
use crate::error::invalid;
use crate::memory::{TryGrow, try_collect};
use crate::{BodyProperties, Pose, Result, Scene, Shape};

/// Robots whose bodies are in a scene. It reads as a slice of [`Robot`], numbered from 0.
///
/// It never changes, and serves the scene that made it and every clone of that scene. A
/// **configuration** is a value for every joint: robot after robot, and joint after joint.
///
/// ```
/// use gpci::{Joint, JointKind, Point, Pose, Robot, Scene, Shape};
///
/// let alpha = Joint::new("alpha", JointKind::Turn, [0.0, 6.3], 0.2, 0.2);
/// let mut beta = Joint::new("beta", JointKind::Turn, [0.0, 6.3], 0.2, 3.0);
/// beta.mount = Pose::new(7.4, 0.0, 0.0);
/// beta.shape = Some(Shape::polyline(&[Point::new(0.0, 0.0), Point::new(15.0, 0.0)])?);
/// beta.margin = 2.0;
/// let left = Robot::new("left", vec![alpha, beta], Point::new(15.0, 0.0));
/// let right = left.copy_at("right", Pose::new(22.4, 0.0, 0.0))?;
///
/// let mut scene = Scene::new(0.0)?;
/// let robots = scene.add_robots(vec![left, right])?;
/// assert!(!scene.collides()?);
/// scene.set_joints(&robots, &[0.0, 0.0, 0.2, 3.0])?;
/// assert!(scene.collides()?);
/// # Ok::<(), gpci::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Robots {
    robots: Vec<Robot>,
    first_body: u32,
    /// One for each joint of a configuration.
    pub(super) slots: Vec<Slot>,
    /// Each robot's first joint in a configuration.
    starts: Vec<u32>,
    /// The robots' numbers in the order of their names.
    by_name: Vec<u32>,
    /// Only clones share it, so it tells whose a cache is.
    pub(super) identity: u64,
    pub(super) has_lag: bool,
}

/// What posing needs to know of a joint, packed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    pub kind: JointKind,
    pub limits: [f64; 2],
    mount: Pose,
    parent: Option<u32>,
    robot: u32,
}

impl Scene {
    /// Adds a body for each joint of each robot, parked. Each robot's bodies are a group of their
    /// own. If one robot is refused, none is added.
    ///
    /// The bodies can then be changed like any others, but for their mounts and parents.
    pub fn add_robots(&mut self, robots: Vec<Robot>) -> Result<Robots> {
        let robots = Robots::new(robots, self.bodies().len() as u32)?;
        let (empty, groups) = (Shape::empty()?, self.unused_groups(robots.len())?);
        let joints = || robots.joints();
        let shapes = try_collect(joints().map(|joint| joint.shape.as_ref().unwrap_or(&empty)))?;
        let poses = try_collect(joints().map(|joint| joint.kind.pose(joint.park)))?;
        let properties =
            try_collect(joints().zip(&robots.slots).map(|(joint, slot)| BodyProperties {
                mount: slot.mount,
                margin: joint.margin,
                category: joint.category,
                mask: joint.mask,
                parent: slot.parent,
                group: Some(groups[slot.robot as usize]),
                ..BodyProperties::default()
            }))?;
        self.add_bodies(&shapes, &poses, &properties)?;
        Ok(robots)
    }

    /// From the top down, so that a group which the caller numbers later is not a robot's by chance.
    fn unused_groups(&self, count: usize) -> Result<Vec<u32>> {
        let mut used = try_collect(self.bodies().iter().filter_map(|body| body.group()))?;
        used.sort_unstable();
        try_collect(
            (0..u32::MAX).rev().filter(|group| used.binary_search(group).is_err()).take(count),
        )
    }
}

impl Robots {
    /// Checks robots whose bodies are, or will be, those from `first_body` on.
    pub(crate) fn new(robots: Vec<Robot>, first_body: u32) -> Result<Robots> {
        let (mut slots, mut starts) = (Vec::new(), Vec::new());
        for (number, robot) in (0..).zip(&robots) {
            if robot.name.is_empty() {
                return Err(invalid!("robot {number} has no name"));
            }
            robot.check()?;
            starts.try_push(slots.len() as u32)?;
            for (index, &Joint { kind, limits, .. }) in robot.joints.iter().enumerate() {
                let parent = (index > 0).then(|| first_body + slots.len() as u32 - 1);
                let mount = robot.body_mount(index);
                slots.try_push(Slot { kind, limits, mount, parent, robot: number })?;
            }
        }
        let name = |number: &u32| robots[*number as usize].name.as_str();
        let mut by_name = try_collect(0..robots.len() as u32)?;
        by_name.sort_unstable_by_key(|number| (name(number), *number));
        if let Some(twins) = by_name.windows(2).find(|pair| name(&pair[0]) == name(&pair[1])) {
            let (first, second) = (twins[0], twins[1]);
            return Err(invalid!("robots {first} and {second} are both named {}", name(&first)));
        }
        static MADE: AtomicU64 = AtomicU64::new(1);
        let identity = MADE.fetch_add(1, Relaxed);
        let has_lag = robots.iter().flat_map(|robot| &robot.joints).any(|joint| joint.lag > 0.0);
        Ok(Robots { robots, first_body, slots, starts, by_name, identity, has_lag })
    }

    /// A copy, or an error where `clone` would abort for want of memory.
    pub fn try_clone(&self) -> Result<Robots> {
        let mut robots = Vec::new();
        self.iter()
            .try_for_each(|robot| robots.try_push(robot.copy_at(&robot.name, robot.mount)?))?;
        Robots::new(robots, self.first_body)
    }

    /// The number of the robot with this name.
    pub fn find(&self, name: &str) -> Option<u32> {
        let place = self.by_name.binary_search_by_key(&name, |&number| &self[number as usize].name);
        Some(self.by_name[place.ok()?])
    }

    /// The robots' bodies: one for each value of a configuration, in its order.
    pub fn bodies(&self) -> Range<u32> {
        self.first_body..self.first_body + self.slots.len() as u32
    }

    /// Where a robot's values are in a configuration.
    pub fn values_of(&self, robot: u32) -> Result<Range<usize>> {
        let joints = self.robot(robot)?.joints.len();
        let start = self.starts[robot as usize] as usize;
        Ok(start..start + joints)
    }

    /// The robot that a body belongs to, and the number of its joint.
    pub fn owner(&self, body: u32) -> Option<(u32, usize)> {
        let index = body.checked_sub(self.first_body)?;
        let robot = self.slots.get(index as usize)?.robot;
        Some((robot, (index - self.starts[robot as usize]) as usize))
    }

    /// "ROBOT JOINT" for a robot's body, and "body N" for any other.
    pub fn body_name(&self, body: u32) -> impl fmt::Display {
        struct Name<'a>(Option<(&'a Robot, usize)>, u32);

        impl fmt::Display for Name<'_> {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self.0 {
                    Some((robot, joint)) => {
                        write!(formatter, "{} {}", robot.name, robot.joints[joint].name)
                    }
                    None => write!(formatter, "body {}", self.1),
                }
            }
        }
        Name(self.owner(body).map(|(robot, joint)| (&self[robot as usize], joint)), body)
    }

    pub(crate) fn robot(&self, robot: u32) -> Result<&Robot> {
        let count = self.len();
        self.get(robot as usize).ok_or_else(|| invalid!("there is no robot {robot}, of {count}"))
    }

    /// Every joint, in the order of a configuration.
    pub(crate) fn joints(&self) -> impl Iterator<Item = &Joint> + Clone {
        self.iter().flat_map(|robot| &robot.joints)
    }

    /// Refuses a scene in which these joints of a configuration would move something else, or
    /// otherwise than the robots say.
    pub(crate) fn check_bodies(&self, scene: &Scene, joints: Range<usize>) -> Result<()> {
        let first = self.first_body + joints.start as u32;
        for (body, slot) in (first..).zip(&self.slots[joints]) {
            let own = scene.bodies().get(body as usize);
            if own.is_none_or(|own| {
                own.mount() != slot.mount || own.parent() != slot.parent || own.is_fixed()
            }) {
                return Err(invalid!(
                    "body {body} is not {}: the robots are of another scene, or the body was fixed or given another mount or parent",
                    self.body_name(body)
                ));
            }
        }
        Ok(())
    }

    pub(crate) fn check_scene(&self, scene: &Scene) -> Result<()> {
        self.check_bodies(scene, 0..self.slots.len())
    }
}

impl Deref for Robots {
    type Target = [Robot];

    fn deref(&self) -> &[Robot] {
        &self.robots
    }
}
