//! How fine a buffer may be, and how much of it is spent on rounding.

use crate::error::over_limit;
use crate::geometry::larger;
use crate::{Point, Result};

/// The half side of the cube that stands in for the buffer's ball, in buffers. It is midway between
/// 1, which just holds the ball, and 2/√3, whose corners are two buffers from the centre.
pub(super) const HALF_SIDE: f64 = 69.0 / 64.0;

/// The finest buffer, as a part of the extent: 512 roundings. [`HALF_SIDE`] spares 39 of them
/// either way, and the solver uses about 30 at worst.
const FINEST_PART: f64 = 256.0 * f64::EPSILON;

/// Keeps underflow far below the buffer, even where every coordinate is 0.
const FINEST_BUFFER: f64 = 1e-50;

/// The sizes that decide what doubles can resolve in one query.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    /// The largest coordinate given.
    pub coordinate: f64,
    /// The largest difference of coordinates, travel included. All rounding is relative to this.
    pub extent: f64,
}

impl Scale {
    /// The scale of points at rest, measured from `origin`.
    pub fn around(origin: Point, points: &[Point]) -> Self {
        let alone = Scale { coordinate: origin.magnitude(), extent: 0.0 };
        points.iter().fold(alone, |scale, point| Scale {
            coordinate: larger(scale.coordinate, point.magnitude()),
            extent: larger(scale.extent, (point.flushed() - origin).magnitude()),
        })
    }

    /// Refuses a buffer that doubles cannot resolve, 0 among them.
    pub fn check(self, buffer: f64) -> Result<()> {
        let given = self.coordinate * (f64::EPSILON / 2.0);
        let finest = larger(larger(given, self.extent * FINEST_PART), FINEST_BUFFER);
        if buffer < finest {
            return Err(over_limit!(
                "buffer is {buffer:e}, finer than doubles can resolve at the coordinates, times \
                 and speeds in use: the limit is {finest:e}"
            ));
        }
        Ok(())
    }

    /// What to compare a rounded distance with, so that no true one up to `buffer` is missed.
    /// A buffer of 0 stays 0, and asks for exact tests.
    pub fn reach(self, buffer: f64) -> Result<f64> {
        if buffer == 0.0 {
            return Ok(0.0);
        }
        self.check(buffer)?;
        Ok(buffer + self.rounding())
    }

    /// Bounds the error of a distance between points and segments at rest.
    pub fn rounding(self) -> f64 {
        self.extent * (16.0 * f64::EPSILON)
    }
}
