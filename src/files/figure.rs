//! An outline that bodies share, and the shape that stands for it in a scene.

use std::sync::OnceLock;

use super::error::Result;
use super::extent::Extent;
use crate::memory::try_collect;
use crate::{ArcVertex, Outline, OutlineBuilder, Shape, ShapeBuilder};

#[derive(Clone, Debug)]
pub struct Figure {
    /// Its key in a scene file.
    pub name: Option<String>,
    pub outline: Outline,
    /// Made when first asked for, since offsets need none.
    shape: OnceLock<Shape>,
}

impl Figure {
    pub fn new(name: Option<String>, outline: Outline) -> Figure {
        Figure { name, outline, shape: OnceLock::new() }
    }

    pub fn of_shape(shape: &Shape) -> Result<Figure> {
        Ok(Figure { name: None, outline: Outline::from_shape(shape)?, shape: shape.clone().into() })
    }

    /// `max_error` is the document's, which never changes.
    pub fn shape(&self, max_error: Option<f64>) -> Result<&Shape> {
        if let Some(shape) = self.shape.get() {
            return Ok(shape);
        }
        let shape = cover(&self.outline, max_error)?;
        Ok(self.shape.get_or_init(|| shape))
    }
}

/// A shape that covers the outline. One with no arcs keeps the numbers of its edges.
pub fn cover(outline: &Outline, max_error: Option<f64>) -> Result<Shape> {
    if outline.is_empty() {
        return Ok(Shape::empty()?);
    } else if outline.has_arcs() {
        let error = max_error.unwrap_or_else(|| Extent::of(outline).default_error());
        return Ok(outline.flatten(error)?);
    }
    let mut builder = ShapeBuilder::new();
    for ring in outline.rings() {
        builder.ring(ring.kind, &try_collect(ring.vertices.iter().map(|vertex| vertex.point))?)?;
    }
    Ok(builder.finish()?)
}

/// The outline in another unit.
pub fn scaled(outline: Outline, scale: f64) -> Result<Outline> {
    if scale == 1.0 {
        return Ok(outline);
    }
    let mut builder = OutlineBuilder::new();
    for ring in outline.rings() {
        let vertex = |vertex: &ArcVertex| ArcVertex { point: vertex.point * scale, ..*vertex };
        builder.ring(ring.kind, &try_collect(ring.vertices.iter().map(vertex))?)?;
    }
    Ok(builder.finish())
}
