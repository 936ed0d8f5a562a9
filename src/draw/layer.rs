//! All that one panel shows.

use super::figure::Figure;
use super::targets::Targets;
use crate::{Gap, Intersection, Point};

/// So many bodies tell the usual size.
const SAMPLE: usize = 64;

/// The figures and marks of one instant.
#[derive(Clone, Copy, Default)]
pub(super) struct Layer<'a> {
    pub figures: &'a [Figure<'a>],
    pub records: &'a [Intersection],
    /// A point for each collision that has no record.
    pub contacts: &'a [Point],
    pub targets: Option<Targets<'a>>,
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
    /// The size of the middle body, among those that have one. Marks are made to suit it.
    pub fn usual_size(&self) -> f64 {
        // An odd step takes in every joint of robots that have two.
        let sample = self.figures.iter().step_by((self.figures.len() / (SAMPLE / 2)) | 1);
        let sizes = sample.filter(|figure| figure.link().is_none()).map(|one| one.extent().size());
        let (mut sorted, mut count) = ([0.0; SAMPLE], 0);
        for (place, size) in sorted.iter_mut().zip(sizes.filter(|&size| size > 0.0)) {
            (*place, count) = (size, count + 1);
        }
        sorted[..count].sort_unstable_by(f64::total_cmp);
        if count == 0 { f64::INFINITY } else { sorted[count / 2] }
    }

    /// A width of view that shows the smaller of the pair whole, and something round it.
    pub fn neighbourhood(&self) -> f64 {
        let sizes = self.pair.iter().map(|&body| self.figures[body as usize].extent().size());
        2.0 * sizes.filter(|&size| size > 0.0).fold(f64::INFINITY, f64::min)
    }
}
