//! A run of lines, arcs and curves as seen from above, and its turning into vertices.

use std::rc::Rc;

use super::affine::Affine;
use super::bezier::Bezier;
use crate::files::error::{Result, check_vertex_count};
use crate::files::extent::Extent;
use crate::{ArcVertex, Point};

#[derive(Clone, Debug)]
pub enum Bend {
    /// A bulge, which is 0 for a line.
    Arc(f64),
    Curve(Bezier),
}

#[derive(Clone, Debug)]
pub struct Piece {
    /// One more than the bends between them. A closed piece ends at its start.
    pub points: Vec<Point>,
    pub bends: Vec<Bend>,
    pub layer: Rc<str>,
    pub is_filled: bool,
    /// The closed pieces that its width covers.
    pub bands: Vec<Piece>,
}

/// What stands in for a curve that is no circular arc.
#[derive(Clone, Copy)]
pub enum Cover {
    /// Chords, which cut the curve.
    Chords,
    /// A line on the curve's left (1) or right (−1).
    Side(f64),
}

impl Piece {
    pub fn lines(points: Vec<Point>, layer: &Rc<str>) -> Piece {
        let bends = vec![Bend::Arc(0.0); points.len().saturating_sub(1)];
        Piece { points, bends, layer: layer.clone(), is_filled: false, bands: Vec::new() }
    }

    /// Arcs stay arcs unless `map` squeezes them into ellipses.
    pub fn flat(path: &[ArcVertex], map: &Affine, layer: &Rc<str>) -> Piece {
        let project = |point: Point| map.project([point.x, point.y, 0.0]);
        let mut piece =
            Piece::lines(path.iter().take(1).map(|v| project(v.point)).collect(), layer);
        let handedness = map.handedness();
        for edge in path.windows(2) {
            let (start, end) = (edge[0], edge[1].point);
            if handedness.is_some() || start.bulge == 0.0 || start.point == end {
                piece.push(Bend::Arc(start.bulge * handedness.unwrap_or(0.0)), project(end));
            } else {
                for Bezier(controls) in Bezier::of_arc(start, end) {
                    piece
                        .push_curve(Bezier(controls.iter().map(|c| (project(c.0), c.1)).collect()));
                }
            }
        }
        piece
    }

    /// An edge of no length is left out.
    fn push(&mut self, bend: Bend, end: Point) {
        if end != self.end() || matches!(bend, Bend::Curve(_)) {
            self.bends.push(bend);
            self.points.push(end);
        }
    }

    pub fn push_curve(&mut self, curve: Bezier) {
        let end = curve.end();
        self.push(if curve.0.len() > 2 { Bend::Curve(curve) } else { Bend::Arc(0.0) }, end);
    }

    pub fn start(&self) -> Point {
        self.points[0]
    }

    pub fn end(&self) -> Point {
        self.points[self.bends.len()]
    }

    pub fn is_closed(&self) -> bool {
        self.start() == self.end()
    }

    pub fn is_straight(&self) -> bool {
        self.bends.iter().all(|bend| matches!(bend, Bend::Arc(0.0)))
    }

    pub fn has_curves(&self) -> bool {
        self.bends.iter().any(|bend| matches!(bend, Bend::Curve(_)))
    }

    pub fn reverse(&mut self) {
        self.points.reverse();
        self.bends.reverse();
        for bend in &mut self.bends {
            match bend {
                Bend::Arc(bulge) => *bulge = -*bulge,
                Bend::Curve(curve) => curve.0.reverse(),
            }
        }
    }

    /// Adds a piece that starts at this one's end.
    pub fn append(&mut self, next: Piece) {
        self.points.extend(&next.points[1..]);
        self.bends.extend(next.bends);
        self.bands.extend(next.bands);
    }

    fn edges(&self) -> impl Iterator<Item = (Point, &Bend, Point)> {
        self.points.windows(2).zip(&self.bends).map(|(ends, bend)| (ends[0], bend, ends[1]))
    }

    /// The vertices, and between each two a point halfway along their edge.
    pub fn landmarks(&self) -> impl Iterator<Item = Point> {
        let rest = self.edges().flat_map(|(point, bend, end)| match bend {
            &Bend::Arc(bulge) => [ArcVertex { point, bulge }.midpoint(end), end],
            Bend::Curve(curve) => [curve.halves()[0].end(), end],
        });
        std::iter::once(self.start()).chain(rest)
    }

    pub fn extent(&self) -> Extent {
        self.landmarks().collect()
    }

    /// A little less than the length along it.
    pub fn length(&self) -> f64 {
        self.landmarks().zip(self.landmarks().skip(1)).map(|(a, b)| (b - a).length()).sum()
    }

    /// The same piece with its arcs as curves.
    pub fn without_arcs(&self) -> Piece {
        let mut piece = Piece::lines(vec![self.start()], &self.layer);
        for (point, bend, end) in self.edges() {
            match *bend {
                Bend::Arc(bulge) if bulge != 0.0 => {
                    let curves = Bezier::of_arc(ArcVertex { point, bulge }, end);
                    curves.into_iter().for_each(|curve| piece.push_curve(curve));
                }
                _ => piece.push(bend.clone(), end),
            }
        }
        piece
    }

    /// The vertices from start to end, within `error` of each curve. `spent` counts them.
    pub fn vertices(&self, cover: Cover, error: f64, spent: &mut usize) -> Result<Vec<ArcVertex>> {
        let mut vertices = Vec::with_capacity(self.points.len());
        for (point, bend, _) in self.edges() {
            let bulge = if let Bend::Arc(bulge) = bend { *bulge } else { 0.0 };
            vertices.push(ArcVertex { point, bulge });
            if let Bend::Curve(curve) = bend {
                curve.stretches(error / 2.0, &mut |stretch| {
                    if let Cover::Side(side) = cover {
                        vertices.extend(stretch.hull(side).into_iter().map(ArcVertex::from));
                    }
                    vertices.push(stretch.end().into());
                    check_vertex_count(*spent + vertices.len())
                })?;
                vertices.pop();
            }
        }
        vertices.push(self.end().into());
        *spent += vertices.len();
        Ok(vertices)
    }

    /// Thin convex polygons that cover the curves, for a piece with no one outer side.
    pub fn hulls(&self, error: f64, spent: &mut usize) -> Result<Vec<Vec<ArcVertex>>> {
        let mut hulls = Vec::new();
        for bend in &self.bends {
            let Bend::Curve(curve) = bend else { continue };
            curve.stretches(error / 2.0, &mut |stretch| {
                let there = [stretch.start()].into_iter().chain(stretch.hull(-1.0));
                let back = [stretch.end()].into_iter().chain(stretch.hull(1.0).into_iter().rev());
                let hull: Vec<ArcVertex> = there.chain(back).map(ArcVertex::from).collect();
                *spent += hull.len();
                hulls.extend((hull.len() > 2).then_some(hull));
                check_vertex_count(*spent)
            })?;
        }
        Ok(hulls)
    }
}
