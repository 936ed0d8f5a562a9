//! A body as something that other lines may only explain.

use std::cell::OnceCell;

use super::body::{Body, Ring, outline};
use crate::files::dxf::piece::Piece;
use crate::files::dxf::region::{Region, Rough, meetings};
use crate::files::error::Result;

/// Its regions are made when they are first asked for.
pub struct Host<'a> {
    pub body: &'a Body,
    solid: OnceCell<Region>,
    whole: OnceCell<Region>,
    rim: OnceCell<Region>,
}

impl<'a> Host<'a> {
    pub fn all(bodies: &'a [Body]) -> Vec<Host<'a>> {
        let host = |body| Host {
            body,
            solid: OnceCell::new(),
            whole: OnceCell::new(),
            rim: OnceCell::new(),
        };
        bodies.iter().map(host).collect()
    }

    /// For each piece, the hosts that it may touch.
    pub fn near<'p>(
        hosts: &[Host],
        pieces: impl Iterator<Item = &'p Piece>,
    ) -> Result<Vec<Vec<usize>>> {
        meetings(pieces.map(Rough::line), hosts.iter().map(|host| Rough::solid(host.body.first())))
    }

    pub fn shares_layer_with(&self, piece: &Piece) -> bool {
        self.body.first().origin.layer == piece.origin.layer
    }

    pub fn solid(&self) -> Result<&Region> {
        self.region(&self.solid, || self.body.rings.clone())
    }

    /// With its holes filled.
    pub fn whole(&self) -> Result<&Region> {
        self.region(&self.whole, || self.body.rings[..1].to_vec())
    }

    /// Its edges.
    pub fn rim(&self) -> Result<&Region> {
        let line = |ring: &Ring| Ring::line(ring.piece.clone());
        self.region(&self.rim, || self.body.rings.iter().map(line).collect())
    }

    fn region<'r>(
        &self,
        cell: &'r OnceCell<Region>,
        rings: impl Fn() -> Vec<Ring>,
    ) -> Result<&'r Region> {
        if let Some(region) = cell.get() {
            return Ok(region);
        }
        let extent = self.body.first().extent();
        let slack = extent.default_error().max(100.0 * extent.finest_error());
        let region = Region::round(&outline(&rings(), Some(slack), &mut 0)?, slack)?;
        Ok(cell.get_or_init(|| region))
    }
}
