//! Asking which pieces lie in which solids, with the library's own queries.

use std::cell::RefCell;

use super::piece::Piece;
use crate::files::error::Result;
use crate::{Outline, Point, Scene, Shape, ShapeBuilder, interrupt};

/// The share of its size to which a piece is drawn when it is only asked what it comes near.
const COARSE: f64 = 2e-3;

/// An outline and a little round it, so that what lies on its edge is in it.
pub struct Region {
    shape: Shape,
    /// Its edges, and the last line that was tried against them.
    edges: RefCell<Scene>,
    slack: f64,
}

impl Region {
    /// It has all that is within `slack` of the outline, and nothing past twice that.
    pub fn round(outline: &Outline, slack: f64) -> Result<Region> {
        let (shape, mut edges) = (outline.offset(slack)?.flatten(slack)?, Scene::new(0.0)?);
        let mut lines = ShapeBuilder::new();
        for ring in shape.rings() {
            lines.polyline(&[ring.vertices, &ring.vertices[..1]].concat())?;
        }
        edges.add_body(&if shape.is_empty() { Shape::empty() } else { lines.build() }?)?;
        edges.add_body(&Shape::empty()?)?;
        Ok(Region { shape, edges: RefCell::new(edges), slack })
    }

    pub fn has(&self, point: Point) -> Result<bool> {
        holds_point(&self.shape, point)
    }

    /// Whether all of the piece is in it, with its width.
    pub fn holds(&self, piece: &Piece) -> Result<bool> {
        for line in piece.bands.iter().chain([piece]) {
            if !self.has(line.start())? {
                return Ok(false);
            }
            let (mut points, mut edges) =
                (line.chords(self.slack / 2.0, &mut 0)?, self.edges.borrow_mut());
            points.push(line.end());
            edges.set_shape(1, &Shape::polyline(&points)?)?;
            if edges.collides()? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The stretches of the piece that are not in it.
    pub fn outside(&self, piece: &Piece) -> Result<Vec<Vec<Point>>> {
        let (mut stretches, mut inside) = (Vec::<Vec<Point>>::new(), Vec::new());
        for chord in piece.chords(self.slack / 2.0, &mut 0)?.windows(2) {
            interrupt::poll()?;
            let at = |share| {
                if share == 1.0 { chord[1] } else { chord[0] + (chord[1] - chord[0]) * share }
            };
            self.shape.clip_segment(chord[0], chord[1], &mut inside)?;
            let starts = [0.0].into_iter().chain(inside.iter().map(|part| part.end));
            let ends = inside.iter().map(|part| part.start).chain([1.0]);
            for (start, end) in starts.zip(ends).filter(|(start, end)| start < end) {
                match stretches.last_mut().filter(|last| last.last() == Some(&at(start))) {
                    Some(last) => last.push(at(end)),
                    None => stretches.push(vec![at(start), at(end)]),
                }
            }
        }
        Ok(stretches)
    }
}

pub fn holds_point(shape: &Shape, point: Point) -> Result<bool> {
    let mut inside = Vec::new();
    shape.clip_segment(point, point, &mut inside)?;
    Ok(!inside.is_empty())
}

/// A shape and a margin that together cover something.
pub struct Rough(pub Shape, pub f64);

impl Rough {
    pub fn line(piece: &Piece) -> Result<Rough> {
        Rough::of(piece, false)
    }

    /// With its inside, if it is a loop.
    pub fn solid(piece: &Piece) -> Result<Rough> {
        Rough::of(piece, piece.is_loop())
    }

    fn of(piece: &Piece, is_solid: bool) -> Result<Rough> {
        let error = COARSE * piece.extent().size();
        let mut points = piece.chords(error, &mut 0)?;
        points.resize(points.len().max(3), piece.end());
        let shape = if is_solid { Shape::polygon(&points) } else { Shape::polyline(&points) };
        Ok(Rough(shape?, error))
    }
}

/// For each of `seekers`, those of `others` that it meets, in order.
pub fn meetings(
    seekers: impl Iterator<Item = Result<Rough>>,
    others: impl Iterator<Item = Result<Rough>>,
) -> Result<Vec<Vec<usize>>> {
    let (mut scene, mut found, mut pairs) = (Scene::new(0.0)?, Vec::new(), Vec::new());
    for (rough, group) in seekers.map(|one| (one, 0)).chain(others.map(|one| (one, 1))) {
        let Rough(shape, margin) = rough?;
        let body = scene.add_body(&shape)?;
        scene.set_margin(body, margin)?;
        scene.set_group(body, Some(group))?;
        found.extend((group == 0).then(Vec::new));
    }
    scene.collisions(&mut pairs)?;
    let count = found.len();
    pairs.iter().for_each(|pair| found[pair.a as usize].push(pair.b as usize - count));
    Ok(found)
}
