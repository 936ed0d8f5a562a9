//! Joint values in the file's unit. Degrees and radians do not pair off: some doubles of either
//! stand for two of the other, and some for none.

use std::collections::HashMap;

use super::document::Document;
use super::options::ReadOptions;
use super::unit::{AngleUnit, Unit};
use crate::{Joint, JointKind};

impl Document {
    /// The value of the joint that carries `body`, in the file's unit.
    ///
    /// A limit, a parked value, or a value of a table of joints is the number that the file gave. Any
    /// other is the shortest that reads back as the same bits or, if none does, the nearest within
    /// the limits. [`Document::value_from_file_unit`] tells which.
    pub fn value_in_file_unit(&self, body: u32, value: f64) -> f64 {
        let Some(joint) = self.joint_in_degrees(body) else { return value };
        let [low, high] = self.limits_in_file_unit(body);
        let given = self.spellings.values.get(&(body, value.to_bits())).copied();
        let limit = joint.limits.iter().position(|limit| limit.to_bits() == value.to_bits());
        let degrees = given.or(limit.map(|end| [low, high][end])).unwrap_or_else(|| degrees(value));
        if joint.admits(value) && low <= high { degrees.clamp(low, high) } else { degrees }
    }

    /// What a number in the file's unit is read as, for the joint that carries `body`.
    pub fn value_from_file_unit(&self, body: u32, number: f64) -> f64 {
        let Some(joint) = self.joint_in_degrees(body) else { return number };
        let ([low, high], radians) = (self.limits_in_file_unit(body), number.to_radians());
        let is_within = (low..=high).contains(&number);
        if is_within { radians.clamp(joint.limits[0], joint.limits[1]) } else { radians }
    }

    pub(super) fn limits_in_file_unit(&self, body: u32) -> [f64; 2] {
        let Some(joint) = self.joint_in_degrees(body) else {
            return self.joint(body).map(|joint| joint.limits).unwrap_or_default();
        };
        joint.limits.map(|limit| {
            let given = self.spellings.limits.get(&(body, limit.to_bits()));
            given.copied().unwrap_or_else(|| degrees(limit))
        })
    }

    /// Keeps the number that a file gave for a value, if it is in the file's unit.
    pub(super) fn remember_value(&mut self, body: u32, value: f64, number: f64) {
        if self.joint_in_degrees(body).is_some() && self.value_in_file_unit(body, value) != number {
            remember(&mut self.spellings.values, body, value, number);
        }
    }

    /// Likewise for a limit.
    pub(super) fn remember_limit(&mut self, body: u32, limit: f64, number: f64) {
        if self.joint_in_degrees(body).is_some() && degrees(limit) != number {
            remember(&mut self.spellings.limits, body, limit, number);
        }
    }

    /// Notes whether these options would misread a table that is written in the document's units.
    pub(super) fn heed_unit_options(&mut self, options: &ReadOptions) {
        self.states_units |= options.angle_unit.is_some_and(|unit| unit != self.angle_unit)
            || options.file_unit.is_some_and(|unit| unit != self.unit.unwrap_or_default());
    }

    /// The unit that a table's lengths must state, if any.
    pub(super) fn stated_length_unit(&self) -> Option<Unit> {
        Some(self.unit.unwrap_or_default()).filter(|&unit| self.states_units && unit != Unit::File)
    }

    fn joint_in_degrees(&self, body: u32) -> Option<&Joint> {
        let turns = |joint: &&Joint| joint.kind == JointKind::Turn;
        self.joint(body).filter(turns).filter(|_| self.angle_unit == AngleUnit::Deg)
    }
}

fn degrees(radians: f64) -> f64 {
    AngleUnit::Deg.exactly(radians).unwrap_or(radians.to_degrees())
}

fn remember(spellings: &mut HashMap<(u32, u64), f64>, body: u32, radians: f64, number: f64) {
    if number.to_radians().to_bits() == radians.to_bits() {
        spellings.insert((body, radians.to_bits()), number);
    }
}
