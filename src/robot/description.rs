//! What the caller says about a robot, and the checks of it.

use crate::error::{invalid, over_limit};
use crate::geometry::Frame;
use crate::limits::{MAX_DEPTH, check_length, check_number};
use crate::memory::{TryGrow, try_copy};
use crate::{Point, Pose, Result, Shape};

/// How a joint moves the body that it carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum JointKind {
    /// About its mount's origin, counter-clockwise. Its values are radians, and are not wrapped.
    Turn,
    /// Along its mount's x axis. Its values are lengths.
    Slide,
}

impl JointKind {
    /// The body's pose on its mount.
    #[inline]
    pub(crate) fn pose(self, value: f64) -> Pose {
        match self {
            JointKind::Turn => Pose::new(0.0, 0.0, value),
            JointKind::Slide => Pose::new(value, 0.0, 0.0),
        }
    }

    /// A value with its unit, for a message. Most people think of angles in degrees.
    pub(crate) fn show(self, value: f64) -> impl std::fmt::Display {
        struct Shown(JointKind, f64);

        impl std::fmt::Display for Shown {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                let degrees = (self.1.to_degrees() * 1e9).round() / 1e9;
                match self.0 {
                    JointKind::Turn => write!(formatter, "{degrees}° ({} rad)", self.1),
                    JointKind::Slide => write!(formatter, "{}", self.1),
                }
            }
        }
        Shown(self, value)
    }
}

/// One joint of a robot, and the body that it carries.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Joint {
    /// Not empty, and unlike those of the robot's other joints.
    pub name: String,
    /// Whether it turns or slides.
    pub kind: JointKind,
    /// The least and the greatest value. A joint whose limits are equal is dead.
    pub limits: [f64; 2],
    /// The greatest change of value in a second.
    pub speed: f64,
    /// The value at rest, within the limits.
    pub park: f64,
    /// How far the true value may trail or lead its route. Every proof and plan covers it.
    pub lag: f64,
    /// Where it sits on the body before it or, for the first joint, on the robot's mount. The angle
    /// is the joint's zero.
    pub mount: Pose,
    /// The body's outline. With none, the body collides with nothing.
    pub shape: Option<Shape>,
    /// See [`Scene::set_margin`](crate::Scene::set_margin).
    pub margin: f64,
    /// See [`Scene::set_filter`](crate::Scene::set_filter).
    pub category: u64,
    /// See [`Scene::set_filter`](crate::Scene::set_filter).
    pub mask: u64,
}

impl Joint {
    /// A joint with no lag, no offset of its mount, and no shape yet.
    pub fn new(
        name: impl Into<String>,
        kind: JointKind,
        limits: [f64; 2],
        speed: f64,
        park: f64,
    ) -> Self {
        Joint {
            name: name.into(),
            kind,
            limits,
            speed,
            park,
            lag: 0.0,
            mount: Pose::default(),
            shape: None,
            margin: 0.0,
            category: 1,
            mask: u64::MAX,
        }
    }

    /// Whether it cannot move.
    pub fn is_dead(&self) -> bool {
        self.limits[0] == self.limits[1]
    }

    /// A copy, or an error where `clone` would abort for want of memory.
    pub fn try_clone(&self) -> Result<Joint> {
        Ok(Joint { name: try_copy(&self.name)?, shape: self.shape.clone(), ..*self })
    }

    #[inline]
    pub(crate) fn admits(&self, value: f64) -> bool {
        (self.limits[0] <= value) & (value <= self.limits[1])
    }

    pub(crate) fn check_value(&self, value: f64, what: &str) -> Result<()> {
        if self.admits(check_number(value, what)?) {
            return Ok(());
        }
        let [value, low, high] = [value, self.limits[0], self.limits[1]].map(|v| self.kind.show(v));
        Err(invalid!("{what} {value} is outside the limits, {low} to {high}"))
    }

    fn check(&self) -> Result<()> {
        let low = check_number(self.limits[0], "the lower limit")?;
        let high = check_number(self.limits[1], "the upper limit")?;
        if low > high {
            let (low, high) = (self.kind.show(low), self.kind.show(high));
            return Err(invalid!("the limits are the wrong way round: {low} is above {high}"));
        }
        if check_length(self.speed, "the speed")? == 0.0 {
            return Err(invalid!(
                "the speed is 0, but must be positive; a joint with equal limits is dead"
            ));
        }
        self.check_value(self.park, "the parked value")?;
        check_length(self.lag, "the lag")?;
        check_length(self.margin, "the margin")?;
        self.mount.checked("the mount").map(drop)
    }
}

/// A chain of joints on a mount.
///
/// Robots of one model are clones of one `Robot`, each with its own name, mount and calibration.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Robot {
    /// Not empty, and unlike those of the other robots.
    pub name: String,
    /// The name of its model, which may be empty. Files and assignments tell kinds of robot by it.
    pub model: String,
    /// Where it stands in the scene.
    pub mount: Pose,
    /// From the mount outwards: at least one.
    pub joints: Vec<Joint>,
    /// The point of the last body that goes on a target, in that body's frame.
    pub tip: Point,
}

impl Robot {
    /// A robot at the origin, of no named model.
    pub fn new(name: impl Into<String>, joints: Vec<Joint>, tip: Point) -> Self {
        Robot { name: name.into(), model: String::new(), mount: Pose::default(), joints, tip }
    }

    /// Another robot like this one, with its own name and mount.
    pub fn copy_at(&self, name: &str, mount: Pose) -> Result<Robot> {
        let mut joints = Vec::new();
        joints.try_reserve_exact(self.joints.len())?;
        self.joints.iter().try_for_each(|joint| joints.try_push(joint.try_clone()?))?;
        let (name, model) = (try_copy(name)?, try_copy(&self.model)?);
        Ok(Robot { name, model, mount, joints, tip: self.tip })
    }

    /// Whether none of its joints can move.
    pub fn is_dead(&self) -> bool {
        self.joints.iter().all(Joint::is_dead)
    }

    /// The mount of a joint's body: for the first joint, in the scene.
    pub(crate) fn body_mount(&self, joint: usize) -> Pose {
        let own = self.joints[joint].mount;
        if joint > 0 {
            return own;
        }
        let Point { x, y } = Frame::from(self.mount).apply(own.position());
        Pose::new(x, y, self.mount.angle + own.angle)
    }

    /// Puts the robot's name and the joint's before a fault.
    pub(crate) fn blame(&self, joint: usize, error: crate::Error) -> crate::Error {
        error.at(format_args!("robot {}, joint {}", self.name, self.joints[joint].name))
    }

    pub(crate) fn check(&self) -> Result<()> {
        let (name, count) = (&self.name, self.joints.len());
        if count == 0 {
            return Err(invalid!("robot {name} has no joints"));
        }
        if count > MAX_DEPTH {
            return Err(over_limit!("robot {name} has {count} joints, past the limit of 64"));
        }
        self.mount.checked(format_args!("the mount of robot {name}"))?;
        self.tip.checked(format_args!("the tip of robot {name}"))?;
        for (index, joint) in self.joints.iter().enumerate() {
            if joint.name.is_empty() {
                return Err(invalid!("joint {index} of robot {name} has no name"));
            }
            if self.joints[..index].iter().any(|earlier| earlier.name == joint.name) {
                return Err(invalid!("robot {name} has two joints named {}", joint.name));
            }
            joint.check().map_err(|error| self.blame(index, error))?;
        }
        Ok(())
    }
}
