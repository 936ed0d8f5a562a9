//! One shape or outline, from and to well-known text.

use super::read;
use super::write::Wkt;
use crate::error::text;
use crate::files::error::{FileError, bail};
use crate::files::figure::cover;
use crate::files::holes;
use crate::{Error, Outline, Shape};

impl Outline {
    /// All the geometries of some well-known text, with their arcs. A hole that is not inside its
    /// polygon is refused.
    pub fn from_wkt(text: &str) -> Result<Outline, FileError> {
        let outline = read::outline(text.trim_start_matches('\u{FEFF}'))?;
        if let Some(ring) = holes::strays(&outline)?.first() {
            bail!("ring {ring} is a hole that is not inside its outline");
        }
        Ok(outline)
    }

    /// One line of well-known text, in which every vertex reads back as the same doubles. Rings end
    /// at their starts, and arcs are written as the curves of SQL/MM.
    pub fn to_wkt(&self) -> crate::Result<String> {
        let text = text!("{}", Wkt { outline: self, is_verbatim: false });
        if text.is_empty() { Err(Error::OutOfMemory) } else { Ok(text) }
    }
}

impl Shape {
    /// As [`Outline::from_wkt`], with arcs flattened outwards by at most 1e-5 of the shape's size.
    ///
    /// ```
    /// let arm = gpci::Shape::from_wkt("POLYGON ((0 -2, 15 -2, 15 2, 0 2))")?;
    /// assert_eq!(arm.to_wkt()?, "POLYGON ((0 -2, 15 -2, 15 2, 0 2, 0 -2))");
    /// # Ok::<(), gpci::FileError>(())
    /// ```
    pub fn from_wkt(text: &str) -> Result<Shape, FileError> {
        cover(&Outline::from_wkt(text)?, None)
    }

    /// As [`Outline::to_wkt`].
    pub fn to_wkt(&self) -> crate::Result<String> {
        Outline::from_shape(self)?.to_wkt()
    }
}
