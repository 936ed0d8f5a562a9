//! All that one panel shows.

use super::figure::Figure;
use super::view::Extent;
use crate::{Gap, Intersection, Point};

/// The figures and marks of one instant.
#[derive(Clone, Copy, Default)]
pub(super) struct Layer<'a> {
    pub figures: &'a [Figure<'a>],
    pub records: &'a [Intersection],
    /// A point for each collision that has no record.
    pub contacts: &'a [Point],
    pub measure: Option<Measure>,
    /// The scene's t.
    pub tolerance: f64,
    /// The bodies that the picture is about, which are named first.
    pub pair: &'a [u32],
}

#[derive(Clone, Copy)]
pub(super) struct Measure {
    pub from: Point,
    pub to: Point,
    pub length: f64,
}

impl From<Gap> for Measure {
    fn from(gap: Gap) -> Self {
        Measure { from: gap.point_a, to: gap.point_b, length: gap.gap }
    }
}

impl Layer<'_> {
    pub fn extent(&self) -> Extent {
        self.figures.iter().fold(Extent::EMPTY, |all, figure| all.with(figure.extent()))
    }

    /// A width of view that shows the smaller of the pair whole, and something round it.
    pub fn neighbourhood(&self) -> f64 {
        let sizes = self.pair.iter().map(|&body| self.figures[body as usize].extent().size());
        2.0 * sizes.filter(|&size| size > 0.0).fold(f64::INFINITY, f64::min)
    }
}
