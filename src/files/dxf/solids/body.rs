//! The rings of one body, and the outline that covers them.

use crate::files::dxf::piece::{Cover, Origin, Piece};
use crate::files::error::{Result, ensure};
use crate::files::source::Part;
use crate::{Outline, OutlineBuilder, Point, RingKind};

#[derive(Clone)]
pub struct Ring {
    pub piece: Piece,
    pub kind: RingKind,
    /// Positive if counter-clockwise.
    pub area: f64,
    pub crosses_itself: bool,
}

/// An outer ring and its holes, or an open line. A hatch may add more such rings.
#[derive(Clone)]
pub struct Body {
    pub rings: Vec<Ring>,
}

/// A body as it is handed over, still without its name.
pub struct Built {
    pub origin: Origin,
    pub part: Part,
}

impl Ring {
    pub fn line(piece: Piece) -> Ring {
        Ring { piece, kind: RingKind::Polyline, area: 0.0, crosses_itself: false }
    }

    /// Makes a loop an outer ring. `points` lie along it.
    pub fn make_solid(&mut self, points: &[Point]) {
        let arms = points.windows(2).map(|edge| (edge[0] - points[0]).cross(edge[1] - points[0]));
        (self.kind, self.area) = (RingKind::Outer, arms.sum::<f64>() / 2.0);
    }
}

impl Body {
    /// The outer ring, or the line.
    pub fn first(&self) -> &Piece {
        &self.rings[0].piece
    }

    pub fn is_solid(&self) -> bool {
        self.rings[0].kind.is_solid()
    }

    pub fn holes(&self) -> impl Iterator<Item = &Piece> {
        self.rings.iter().filter(|ring| ring.kind == RingKind::Hole).map(|ring| &ring.piece)
    }

    /// `spent` counts the vertices of all bodies.
    pub fn build(&self, max_error: Option<f64>, spent: &mut usize) -> Result<Built> {
        let outline = outline(&self.rings, max_error, spent)?;
        let mut pieces =
            self.rings.iter().flat_map(|ring| ring.piece.bands.iter().chain([&ring.piece]));
        let part = Part { name: None, outline, is_flattened: pieces.any(Piece::has_curves) };
        Ok(Built { origin: self.first().origin.clone(), part })
    }
}

pub fn outline(rings: &[Ring], max_error: Option<f64>, spent: &mut usize) -> Result<Outline> {
    let mut writer = Writer { builder: OutlineBuilder::new(), max_error, spent };
    rings.iter().try_for_each(|ring| writer.add_ring(ring))?;
    rings.iter().try_for_each(|ring| writer.add_covers(ring))?;
    Ok(writer.builder.build()?)
}

/// How far lines may be from a piece's curves: half of what is allowed, so that `gpci offset` can
/// spend the other half.
pub fn curve_error(piece: &Piece, max_error: Option<f64>) -> Result<f64> {
    let extent = piece.extent();
    let Some(error) = max_error else { return Ok(extent.default_error()) };
    ensure!(
        error >= extent.finest_error() || !piece.has_curves(),
        Limit: "a max_error of {error:e} is finer than the limit of {:.1e} at these coordinates",
        extent.finest_error()
    );
    Ok(error / 2.0)
}

struct Writer<'a> {
    builder: OutlineBuilder,
    max_error: Option<f64>,
    spent: &'a mut usize,
}

impl Writer<'_> {
    fn add_ring(&mut self, ring: &Ring) -> Result<()> {
        let cover = match ring.kind {
            _ if ring.crosses_itself => Cover::Chords,
            RingKind::Outer => Cover::Side(-ring.area.signum()),
            RingKind::Hole => Cover::Side(ring.area.signum()),
            _ => Cover::Chords,
        };
        let error = curve_error(&ring.piece, self.max_error)?;
        let vertices = ring.piece.vertices(cover, error, self.spent)?;
        let kind = if vertices.len() < 3 { RingKind::Polyline } else { ring.kind };
        self.builder.ring(kind, &vertices)?;
        Ok(())
    }

    /// What the ring itself does not cover: its width, and curves that have no one outside.
    fn add_covers(&mut self, ring: &Ring) -> Result<()> {
        if !ring.kind.is_solid() || ring.crosses_itself {
            for hull in ring.piece.hulls(curve_error(&ring.piece, self.max_error)?, self.spent)? {
                self.builder.ring(RingKind::Outer, &hull)?;
            }
        }
        for band in ring.piece.bands.iter().filter(|band| band.is_loop()) {
            let mut cover = Ring::line(band.clone());
            cover.make_solid(&band.landmarks().collect::<Vec<_>>());
            self.add_ring(&cover)?;
        }
        Ok(())
    }
}
