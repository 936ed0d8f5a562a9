//! From joint values to poses and tips, and back.

use super::description::JointKind;
use super::robots::{Robots, Slot};
use crate::error::invalid;
use crate::interrupt::poll;
use crate::memory::{TryGrow, try_collect};
use crate::{Batch, Point, Pose, Result, Scene};

impl Robots {
    /// The configuration in which every robot is parked.
    pub fn parked(&self) -> Result<Vec<f64>> {
        try_collect(self.joints().map(|joint| joint.park))
    }

    /// Fills `poses` with those of the robots' bodies, for any number of configurations one after
    /// another, and returns them as a batch for the scene's batch queries.
    pub fn batch<'a>(&self, configurations: &[f64], poses: &'a mut Vec<Pose>) -> Result<Batch<'a>> {
        poses.clear();
        poses.try_extend(self.poses(configurations)?)?;
        Ok(Batch::new(poses).bodies(self.bodies().start, self.slots.len()))
    }

    /// The pose for each value of some configurations, which are checked.
    pub(crate) fn poses(
        &self,
        configurations: &[f64],
    ) -> Result<impl ExactSizeIterator<Item = Pose>> {
        let (count, width) = (configurations.len(), self.slots.len());
        if width == 0 || !count.is_multiple_of(width) {
            return Err(invalid!("{count} values are not whole configurations of {width} joints"));
        }
        for (index, values) in configurations.chunks(width).enumerate() {
            poll()?;
            self.check_configuration(values)
                .map_err(|error| error.at(format_args!("configuration {index}")))?;
        }
        let mut joint = width - 1;
        Ok(configurations.iter().map(move |&value| {
            joint = if joint + 1 == width { 0 } else { joint + 1 };
            self.slots[joint].kind.pose(value)
        }))
    }

    /// Refuses a wrong number of values, or the first that is outside its limits.
    pub(crate) fn check_configuration(&self, values: &[f64]) -> Result<()> {
        self.check_count(values.len(), self.slots.len(), "joints")?;
        let fits =
            |(slot, value): (&Slot, &f64)| (slot.limits[0] <= *value) & (*value <= slot.limits[1]);
        if self.slots.iter().zip(values).fold(true, |all, joint| all & fits(joint)) {
            return Ok(());
        }
        (0..self.len() as u32)
            .try_for_each(|robot| self.check_values(robot, &values[self.values_of(robot)?]))
    }

    /// As [`Robots::check_configuration`], for the values of one robot.
    pub(crate) fn check_values(&self, robot: u32, values: &[f64]) -> Result<()> {
        let robot = self.robot(robot)?;
        if values.len() != robot.joints.len() {
            let (name, joints, given) = (&robot.name, robot.joints.len(), values.len());
            return Err(invalid!("robot {name} has {joints} joints, but there are {given} values"));
        }
        (robot.joints.iter().zip(values).enumerate()).try_for_each(|(index, (joint, &value))| {
            joint.check_value(value, "the value").map_err(|error| robot.blame(index, error))
        })
    }

    fn check_count(&self, given: usize, needed: usize, things: &str) -> Result<()> {
        if given != needed {
            return Err(invalid!("the robots have {needed} {things}, but the list has {given}"));
        }
        Ok(())
    }
}

impl Scene {
    /// Gives every joint its value. A value outside its limits is refused, and nothing changes.
    pub fn set_joints(&mut self, robots: &Robots, configuration: &[f64]) -> Result<()> {
        robots.check_scene(self)?;
        robots.check_configuration(configuration)?;
        self.set_checked_joints(robots, 0, configuration);
        Ok(())
    }

    /// Gives one robot's joints their values, in a time that does not grow with the scene.
    pub fn set_robot_joints(&mut self, robots: &Robots, robot: u32, values: &[f64]) -> Result<()> {
        let own = robots.values_of(robot)?;
        robots.check_bodies(self, own.clone())?;
        robots.check_values(robot, values)?;
        self.set_checked_joints(robots, own.start, values);
        Ok(())
    }

    fn set_checked_joints(&mut self, robots: &Robots, first: usize, values: &[f64]) {
        let first_body = robots.bodies().start + first as u32;
        let poses = &mut self.world.poses[first_body as usize..];
        for ((pose, slot), &value) in poses.iter_mut().zip(&robots.slots[first..]).zip(values) {
            *pose = slot.kind.pose(value);
        }
        self.world.poses_changed(first_body, values.len());
    }

    /// Reads the configuration into `out`, which has room for every joint. A body that was posed
    /// in a way that its joint cannot move is refused.
    pub fn joints(&self, robots: &Robots, out: &mut [f64]) -> Result<()> {
        robots.check_scene(self)?;
        robots.check_count(out.len(), robots.slots.len(), "joints")?;
        for (body, value) in robots.bodies().zip(out) {
            *value = self.joint_value(robots, body)?;
        }
        Ok(())
    }

    /// The body must be one of the robots', and have passed [`Robots::check_bodies`].
    pub(crate) fn joint_value(&self, robots: &Robots, body: u32) -> Result<f64> {
        let kind = robots.slots[(body - robots.bodies().start) as usize].kind;
        let pose = self.poses()[body as usize];
        let value = if kind == JointKind::Turn { pose.angle } else { pose.x };
        if kind.pose(value) != pose {
            return Err(invalid!("{} was posed off its joint", robots.body_name(body)));
        }
        Ok(value)
    }

    /// Reads where each robot's tip is into `out`, which has room for every robot.
    pub fn tips(&self, robots: &Robots, out: &mut [Point]) -> Result<()> {
        let tips = self.each_tip(robots)?;
        robots.check_count(out.len(), robots.len(), "tips")?;
        out.iter_mut().zip(tips).for_each(|(slot, tip)| *slot = tip);
        Ok(())
    }

    pub(crate) fn each_tip(&self, robots: &Robots) -> Result<impl ExactSizeIterator<Item = Point>> {
        robots.check_scene(self)?;
        let mut next_body = robots.bodies().start;
        Ok(robots.iter().map(move |robot| {
            next_body += robot.joints.len() as u32;
            self.world.fresh_frame(next_body - 1).place(robot.tip)
        }))
    }
}
