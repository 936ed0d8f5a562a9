//! Rational Bézier curves in the plane. Each lies in the convex hull of its control points, so
//! the outer side of the hulls of short stretches is a line that never cuts into the curve.

use crate::files::error::Result;
use crate::{ArcVertex, Point};

/// Halving this often leaves nothing that doubles can resolve.
const MAX_HALVINGS: u32 = 48;

/// Control points and their positive weights.
#[derive(Clone, Debug)]
pub struct Bezier(pub Vec<(Point, f64)>);

impl Bezier {
    /// A circular arc, exactly, in stretches of at most a quarter turn.
    pub fn of_arc(start: ArcVertex, end: Point) -> Vec<Bezier> {
        let (bulge, square) = (start.bulge, start.bulge * start.bulge);
        if bulge.abs() > 0.42 {
            let half = libm::tan(libm::atan(bulge) / 2.0);
            let middle = start.midpoint(end);
            let first = Bezier::of_arc(ArcVertex { bulge: half, ..start }, middle);
            return [first, Bezier::of_arc(ArcVertex { point: middle, bulge: half }, end)].concat();
        }
        let corner = ArcVertex { bulge: 2.0 * bulge / (1.0 - square), ..start }.midpoint(end);
        vec![Bezier(vec![
            (start.point, 1.0),
            (corner, (1.0 - square) / (1.0 + square)),
            (end, 1.0),
        ])]
    }

    pub fn start(&self) -> Point {
        self.0[0].0
    }

    pub fn end(&self) -> Point {
        self.0[self.0.len() - 1].0
    }

    /// By de Casteljau's construction.
    pub fn halves(&self) -> [Bezier; 2] {
        let (mut first, mut second) = (Vec::with_capacity(self.0.len()), self.0.clone());
        for count in (1..=second.len()).rev() {
            first.push(second[0]);
            for i in 1..count {
                let ((a, a_weight), (b, b_weight)) = (second[i - 1], second[i]);
                let weight = a_weight / 2.0 + b_weight / 2.0;
                second[i - 1] = (a + (b - a) * (b_weight / 2.0 / weight), weight);
            }
        }
        [Bezier(first), Bezier(second)]
    }

    /// Visits, in order, stretches whose control points are within `error` of their chords.
    pub fn stretches(
        &self,
        error: f64,
        visit: &mut dyn FnMut(&Bezier) -> Result<()>,
    ) -> Result<()> {
        let mut stack = vec![(self.clone(), 0)];
        while let Some((curve, halvings)) = stack.pop() {
            if halvings == MAX_HALVINGS || curve.is_flat(error) {
                visit(&curve)?;
            } else {
                stack.extend(curve.halves().into_iter().rev().map(|half| (half, halvings + 1)));
            }
        }
        Ok(())
    }

    /// Whether no control point is far from the chord, or more than rounding past its ends.
    fn is_flat(&self, error: f64) -> bool {
        let chord = self.end() - self.start();
        let length = chord.length();
        let rounding = 4.0 * f64::EPSILON * self.start().length().max(self.end().length());
        self.0.iter().all(|&(point, _)| {
            let arm = point - self.start();
            let between = -rounding * length..=(length + rounding) * length;
            if length <= rounding {
                arm.length() <= 2.0 * rounding
            } else {
                chord.cross(arm).abs() <= error * length && between.contains(&chord.dot(arm))
            }
        })
    }

    /// The corners of a flat stretch's hull, from its start to its end but without them, on the
    /// left if `side` is 1 and on the right if it is −1.
    pub fn hull(&self, side: f64) -> Vec<Point> {
        let (start, chord) = (self.start(), self.end() - self.start());
        let mut inner: Vec<Point> = self.0[1..self.0.len() - 1].iter().map(|c| c.0).collect();
        inner.sort_by(|a, b| chord.dot(*a - start).total_cmp(&chord.dot(*b - start)));
        let mut chain = vec![start];
        for point in inner.into_iter().chain([self.end()]) {
            while let [.., a, b] = chain[..]
                && (point - a).cross(b - a) * side <= 0.0
            {
                chain.pop();
            }
            chain.push(point);
        }
        chain[1..chain.len() - 1].to_vec()
    }
}
