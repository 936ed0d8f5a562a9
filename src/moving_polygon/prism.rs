//! A moving polygon with a floor and a ceiling.

use super::buffer::{HALF_SIDE, Scale};
use super::inequalities::while_at_most;
use super::polygon::{MovingPoint, MovingPolygon, replace};
use crate::error::invalid;
use crate::geometry::larger;
use crate::limits::{MIN_COORDINATE, check_length, check_number};
use crate::{Interval, Result};

/// A point in straight motion through space.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MovingPoint3 {
    /// Its motion as seen from above.
    pub horizontal: MovingPoint,
    /// Its height at time 0, in the same unit as x and y.
    pub height: f64,
    /// How far it rises in a unit of time.
    pub vertical_speed: f64,
}

/// The solid between a level floor and ceiling that has a [`MovingPolygon`] as its section.
#[derive(Clone, Copy, Debug)]
pub struct MovingPrism<'a> {
    section: MovingPolygon<'a>,
    floor: f64,
    ceiling: f64,
    vertical_speed: f64,
}

fn checked_height(height: f64, what: &str) -> Result<f64> {
    Ok(if check_number(height, what)?.abs() < MIN_COORDINATE { 0.0 } else { height })
}

impl<'a> MovingPrism<'a> {
    /// A prism whose floor and ceiling are at these heights at time 0, and rise together.
    ///
    /// # Errors
    /// A floor above the ceiling, or a number that is not finite or is past the limit.
    pub fn new(
        section: MovingPolygon<'a>,
        floor: f64,
        ceiling: f64,
        vertical_speed: f64,
    ) -> Result<Self> {
        let (floor, ceiling) =
            (checked_height(floor, "floor")?, checked_height(ceiling, "ceiling")?);
        check_number(vertical_speed, "the prism's vertical speed")?;
        if floor > ceiling {
            return Err(invalid!("the floor, {floor}, is above the ceiling, {ceiling}"));
        }
        Ok(MovingPrism { section, floor, ceiling, vertical_speed })
    }

    /// [`MovingPolygon::intervals`] in space: the same guarantee holds for distances in three
    /// dimensions.
    ///
    /// # Errors
    /// As for [`MovingPolygon::intervals`].
    pub fn intervals(
        &self,
        point: MovingPoint3,
        lookahead: f64,
        buffer: f64,
        out: &mut Vec<Interval>,
    ) -> Result<()> {
        self.with_intervals(point, lookahead, buffer, |found| replace(out, found))?
    }

    /// Whether [`intervals`](Self::intervals) would find any.
    ///
    /// # Errors
    /// As for [`MovingPolygon::intervals`].
    pub fn detect(&self, point: MovingPoint3, lookahead: f64, buffer: f64) -> Result<bool> {
        self.with_intervals(point, lookahead, buffer, |found| !found.is_empty())
    }

    /// Lends the intervals to `read`, straight from the thread's scratch.
    pub(crate) fn with_intervals<T>(
        &self,
        point: MovingPoint3,
        lookahead: f64,
        buffer: f64,
        read: impl FnOnce(&[Interval]) -> T,
    ) -> Result<T> {
        let (horizontal, buffer) = (point.horizontal.checked()?, check_length(buffer, "buffer")?);
        let height = checked_height(point.height, "the point's height")?;
        let speed = check_number(point.vertical_speed, "the point's vertical speed")?;
        let climb = speed - self.vertical_speed;

        let all = Interval { start: 0.0, end: check_length(lookahead, "lookahead")? };
        let under_ceiling = while_at_most(all, height - self.ceiling, climb, buffer * HALF_SIDE);
        let level = while_at_most(under_ceiling, self.floor - height, -climb, buffer * HALF_SIDE);
        if buffer > 0.0 || (climb != 0.0 && lookahead > 0.0) {
            // A floor or ceiling that the point does not reach costs no precision.
            let extent = climb.abs() * larger(level.end, 0.0);
            Scale { coordinate: height.abs(), extent }.check(buffer)?;
        }
        self.section.with_intervals_in(level, horizontal, buffer, read)
    }
}
