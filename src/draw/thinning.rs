//! Leaving out signs that would hide each other.

use super::view::View;
use crate::memory::TryGrow;
use crate::{Point, Result};

/// The pixels of the points in view, no two in one square whose side is `cell`.
pub(super) fn thinned(
    points: impl Iterator<Item = Point>,
    view: View,
    cell: f64,
) -> Result<Vec<Point>> {
    let columns = (view.sides.x / cell) as usize + 1;
    let (mut is_used, mut kept) = (Vec::new(), Vec::new());
    is_used.try_refill(columns * ((view.sides.y / cell) as usize + 1), false)?;
    for at in points.map(|point| view.pixel(point)).filter(|&at| view.panel(0.0).holds(at)) {
        let cell = (at.y / cell) as usize * columns + (at.x / cell) as usize;
        if !std::mem::replace(&mut is_used[cell], true) {
            kept.try_push(at)?;
        }
    }
    Ok(kept)
}
