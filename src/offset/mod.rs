//! Guard buffers: outlines of lines and arcs, their offsets, and flattening them to shapes.

mod builder;
mod options;
mod outline;
mod vertex;

use crate::error::invalid;
use crate::{Result, Shape};
pub use builder::OutlineBuilder;
pub use options::{EdgeSource, Join, OffsetOptions, Side};
pub use outline::{Outline, OutlineRing};
pub use vertex::{ArcVertex, Turn};

/// The result of an offset, and the working memory that made it. Reuse it from call to call.
#[derive(Clone, Debug, Default)]
pub struct Offset {
    outline: Outline,
    sources: Vec<EdgeSource>,
}

impl Offset {
    /// An empty result.
    pub fn new() -> Self {
        Self::default()
    }

    /// The loops: each outer ring counter-clockwise, followed by its holes, clockwise. No ring
    /// repeats its first vertex.
    pub fn outline(&self) -> &Outline {
        &self.outline
    }

    /// For each of the outline's vertices, where the edge that leaves it came from.
    pub fn sources(&self) -> &[EdgeSource] {
        &self.sources
    }
}

impl Outline {
    /// Every point within `distance` of the outline or, if that is negative, every point of it at
    /// least that far from its outside.
    pub fn offset(&self, distance: f64) -> Result<Outline> {
        let mut result = Offset::new();
        self.offset_into(distance, OffsetOptions::default(), &mut result)?;
        Ok(result.outline)
    }

    /// [`Outline::offset`] with options, into a result that is reused.
    pub fn offset_into(&self, _: f64, _: OffsetOptions, _: &mut Offset) -> Result<()> {
        Err(invalid!("offsets are not built yet"))
    }

    /// A shape that covers the outline, and exceeds it by at most `max_error`.
    pub fn flatten(&self, _max_error: f64) -> Result<Shape> {
        Err(invalid!("flattening is not built yet"))
    }
}
