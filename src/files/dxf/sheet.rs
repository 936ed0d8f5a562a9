//! All that a drawing shows, in the plane.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::piece::Piece;
use crate::Point;

#[derive(Default)]
pub struct Sheet {
    pub pieces: Vec<Piece>,
    pub shadings: Vec<Shading>,
    pub points: Vec<Point>,
    /// Where the texts of its dimensions stand.
    pub dimensions: Vec<Point>,
}

/// A hatch.
pub struct Shading {
    /// At least one.
    pub loops: Vec<Piece>,
    pub is_associative: bool,
    pub fills_islands: bool,
}

impl Sheet {
    /// The pieces and the boundaries of the hatches.
    pub fn lines(&self) -> impl Iterator<Item = &Piece> + Clone {
        self.pieces.iter().chain(self.shadings.iter().flat_map(|shading| &shading.loops))
    }

    /// The pieces and the hatches of each layer.
    pub fn by_layer(self) -> Vec<Sheet> {
        let mut layers: BTreeMap<Rc<str>, Sheet> = BTreeMap::new();
        for piece in self.pieces {
            layers.entry(piece.origin.layer.clone()).or_default().pieces.push(piece);
        }
        for shading in self.shadings {
            layers.entry(shading.loops[0].origin.layer.clone()).or_default().shadings.push(shading);
        }
        layers.into_values().collect()
    }
}
