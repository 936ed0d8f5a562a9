//! A run of lines, arcs and curves as seen from above, and its turning into vertices.

use std::rc::Rc;

use super::affine::Affine;
use super::bezier::Bezier;
use super::content::Line;
use super::linetype::Stroke;
use crate::files::error::{Result, check_vertex_count};
use crate::files::extent::Extent;
use crate::limits::MAX_COORDINATE;
use crate::{ArcVertex, Point, interrupt};

#[derive(Clone, Debug)]
pub enum Bend {
    /// A bulge, which is 0 for a line.
    Arc(f64),
    Curve(Bezier),
}

impl Bend {
    pub fn is_line(&self) -> bool {
        matches!(self, Bend::Arc(0.0))
    }
}

/// Where in the drawing a piece comes from, and how it is drawn.
#[derive(Clone, Debug, Default)]
pub struct Origin {
    /// Spelt alike for all the pieces of a layer.
    pub layer: Rc<str>,
    pub stroke: Stroke,
    /// The place in the drawing of its earliest entity.
    pub order: usize,
    /// Which of the blocks in the model it belongs to, counting from 1, or 0.
    pub insert: usize,
    pub height: f64,
}

impl Origin {
    /// Pieces of one class are joined first, and only they can repeat each other.
    pub fn class(&self) -> (Rc<str>, Stroke) {
        (self.layer.clone(), self.stroke)
    }
}

#[derive(Clone, Debug)]
pub struct Piece {
    /// One more than the bends between them. A closed piece ends at its start.
    pub points: Vec<Point>,
    pub bends: Vec<Bend>,
    pub origin: Origin,
    pub is_filled: bool,
    /// How many entities it was joined from.
    pub count: usize,
    /// Whether it was joined through a fork, and so could have been joined in another way.
    pub is_forked: bool,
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
    pub fn lines(points: Vec<Point>, origin: &Origin) -> Piece {
        let bends = vec![Bend::Arc(0.0); points.len().saturating_sub(1)];
        let (origin, bands) = (origin.clone(), Vec::new());
        Piece { points, bends, origin, is_filled: false, count: 1, is_forked: false, bands }
    }

    /// A line as it is seen from above, once `map` has placed it.
    pub fn of(line: &Line, map: &Affine, origin: &Origin) -> Piece {
        let (mut piece, height) = match line {
            Line::Flat { plane, path, bands } => {
                let map = map.after(plane);
                let bands = bands.iter().map(|band| Piece::flat(band, &map, origin)).collect();
                (Piece { bands, ..Piece::flat(path, &map, origin) }, map.origin[2])
            }
            Line::Straight(path) => {
                let mut points: Vec<Point> = path.iter().map(|&point| map.project(point)).collect();
                points.dedup();
                (Piece::lines(points, origin), map.point(path[0])[2])
            }
            Line::Curves(curves) => {
                let mut piece = Piece::lines(vec![map.project(curves[0][0].0)], origin);
                for curve in curves {
                    let controls = curve.iter().map(|control| (map.project(control.0), control.1));
                    piece.push_curve(Bezier(controls.collect()));
                }
                (piece, map.point(curves[0][0].0)[2])
            }
        };
        piece.origin.height = height;
        piece
    }

    /// Arcs stay arcs unless `map` squeezes them into ellipses.
    fn flat(path: &[ArcVertex], map: &Affine, origin: &Origin) -> Piece {
        let project = |point: Point| map.project([point.x, point.y, 0.0]);
        let mut piece =
            Piece::lines(path.iter().take(1).map(|v| project(v.point)).collect(), origin);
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

    fn push_curve(&mut self, curve: Bezier) {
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

    /// Whether it is closed and has room inside.
    pub fn is_loop(&self) -> bool {
        self.is_closed() && (self.bends.len() > 2 || !self.is_straight())
    }

    /// How far apart its ends are, as a share of its length.
    pub fn openness(&self) -> f64 {
        (self.end() - self.start()).length() / self.length()
    }

    pub fn is_straight(&self) -> bool {
        self.bends.iter().all(Bend::is_line)
    }

    pub fn has_curves(&self) -> bool {
        self.bends.iter().any(|bend| matches!(bend, Bend::Curve(_)))
    }

    /// False for NaN too, which overflow in the maps can make.
    pub fn is_in_range(&self) -> bool {
        let fits =
            |point: Point| point.x.abs() <= MAX_COORDINATE && point.y.abs() <= MAX_COORDINATE;
        let weighs = |weight: f64| (MAX_COORDINATE.recip()..=MAX_COORDINATE).contains(&weight);
        let is_sound = |bend: &Bend| match bend {
            Bend::Arc(bulge) => bulge.abs() <= MAX_COORDINATE,
            Bend::Curve(curve) => {
                curve.0.iter().all(|&(point, weight)| fits(point) && weighs(weight))
            }
        };
        self.bends.iter().all(is_sound)
            && self.landmarks().all(fits)
            && self.bands.iter().all(Piece::is_in_range)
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

    /// Takes off the edge at its start (0) or at its end (1).
    pub fn drop_edge(&mut self, end: usize) {
        self.points.remove(end * self.bends.len());
        self.bends.remove(end * (self.bends.len() - 1));
    }

    /// Adds a piece that starts at this one's end.
    pub fn append(&mut self, next: Piece) {
        self.points.extend(&next.points[1..]);
        self.bends.extend(next.bends);
        self.bands.extend(next.bands);
        self.count += next.count;
        self.origin.order = self.origin.order.min(next.origin.order);
        self.origin.stroke = self.origin.stroke.joined_with(next.origin.stroke);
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

    /// Points along it, whose chords are within `error` of it.
    pub fn chords(&self, error: f64, spent: &mut usize) -> Result<Vec<Point>> {
        let error = error.max(self.extent().finest_error());
        let vertices = self.without_arcs().vertices(Cover::Chords, error, spent)?;
        Ok(vertices.iter().map(|vertex| vertex.point).collect())
    }

    /// The same piece with its arcs as curves.
    fn without_arcs(&self) -> Piece {
        let mut piece = Piece::lines(vec![self.start()], &self.origin);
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
        interrupt::poll()?;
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

/// A place, for a message.
pub fn shown(point: Point) -> String {
    format!("({}, {})", point.x, point.y)
}
