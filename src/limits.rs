//! The limits on input, and the checks that enforce them.

use std::fmt::Display;

use crate::error::{invalid, over_limit};
use crate::{Error, Result};

/// The largest size of a coordinate, length, angle or time. With [`MIN_COORDINATE`], it keeps the
/// exact predicates clear of overflow and underflow.
pub const MAX_COORDINATE: f64 = 1e30;
/// Coordinates smaller than this count as 0.
pub const MIN_COORDINATE: f64 = 1e-30;
/// The most vertices in a shape, and in a scene.
pub const MAX_VERTICES: usize = 20_000_000;
/// The most records from one query, unless the caller sets another limit.
pub const DEFAULT_MAX_RECORDS: usize = 10_000_000;
/// The most ancestors that a body may have.
pub const MAX_DEPTH: usize = 64;

/// Refuses NaN, infinities and sizes past [`MAX_COORDINATE`].
#[inline]
pub(crate) fn check_number(value: f64, what: impl Display) -> Result<f64> {
    if value.abs() <= MAX_COORDINATE { Ok(value) } else { Err(refusal(value, &what)) }
}

/// [`check_number`], and refuses negative values too.
#[inline]
pub(crate) fn check_length(value: f64, what: impl Display) -> Result<f64> {
    if check_number(value, &what)? < 0.0 {
        return Err(invalid!("{what} is negative ({value})"));
    }
    Ok(value + 0.0)
}

#[cold]
fn refusal(value: f64, what: &dyn Display) -> Error {
    if value.is_nan() {
        invalid!("{what} is NaN")
    } else if value.is_infinite() {
        invalid!("{what} is infinite")
    } else {
        over_limit!("{what} is {value:e}, past the limit of {MAX_COORDINATE:e}")
    }
}

pub(crate) fn check_vertex_count(count: usize) -> Result<()> {
    if count > MAX_VERTICES {
        return Err(over_limit!("{count} vertices are past the limit of 20 million vertices"));
    }
    Ok(())
}
