//! Path data from lines and arcs.
//!
//! Whatever leaves the panel is pressed onto a box just outside it. That keeps every number small,
//! and changes neither the strokes nor the winding numbers inside.

use super::svg::{At, Px, Svg};
use super::view::{Extent, View};
use crate::geometry::Frame;
use crate::interrupt::poll;
use crate::{ArcVertex, OutlineRing, Point, Result};

/// Wider than any stroke.
const GUARD: f64 = 12.0;
/// A vertex this few pixels from the last is left out, so a fine outline costs little text.
const LEAST_STEP: f64 = 0.15;
/// An arc that stands this few pixels from its chord is a line.
const LEAST_SAGITTA: f64 = 0.03;
/// SVG finds an arc's centre from its ends, which is ill-conditioned near a half turn.
const MOST_BULGE: f64 = 0.5;

pub(super) struct Pen<'a> {
    svg: &'a mut Svg,
    view: View,
    bounds: Extent,
    written: Point,
    /// A vertex that was left out, and is needed after all if the path ends or bends there.
    skipped: Option<Point>,
}

/// The two halves of the arc from `start` to `end`, as the vertices that begin them.
pub(super) fn halves(start: ArcVertex, end: Point) -> [ArcVertex; 2] {
    let bulge = start.bulge / (1.0 + (1.0 + start.bulge * start.bulge).sqrt());
    [start.point, start.midpoint(end)].map(|point| ArcVertex { point, bulge })
}

impl<'a> Pen<'a> {
    pub fn new(svg: &'a mut Svg, view: View) -> Self {
        Pen {
            svg,
            view,
            bounds: view.panel(GUARD + view.beyond),
            written: Point::ZERO,
            skipped: None,
        }
    }

    pub fn ring(&mut self, ring: OutlineRing, frame: Frame) -> Result<()> {
        let view = self.view;
        let pixel = |point| view.pixel(frame.place(point));
        let Some(first) = ring.vertices.first() else { return Ok(()) };
        self.begin(pixel(first.point))?;
        for (start, end) in ring.edges() {
            poll()?;
            // Turning y over turns an arc's direction over too.
            self.edge(ArcVertex { point: pixel(start.point), bulge: -start.bulge }, pixel(end))?;
        }
        self.end(if ring.kind.is_solid() { "Z" } else { "h0" })
    }

    pub fn segment(&mut self, from: Point, to: Point) -> Result<()> {
        let (from, to) = (self.view.pixel(from), self.view.pixel(to));
        self.begin(from)?;
        self.line(from, to)?;
        self.end("h0")
    }

    fn begin(&mut self, at: Point) -> Result<()> {
        self.written = self.bounds.clamp(at);
        write!(self.svg, "M{}", At(self.written))
    }

    /// `last` makes even a path of no length show, as a dot.
    fn end(&mut self, last: &str) -> Result<()> {
        self.catch_up()?;
        self.svg.put(last)
    }

    fn edge(&mut self, start: ArcVertex, end: Point) -> Result<()> {
        let (bulge, chord) = (start.bulge.abs(), (end - start.point).length());
        let sagitta = bulge * chord / 2.0;
        if sagitta < LEAST_SAGITTA {
            return self.line(start.point, end);
        }
        if bulge <= MOST_BULGE {
            let hull = Extent::of([start.point, end]).grown(sagitta, sagitta);
            if !hull.meets(self.bounds) {
                return self.line(start.point, end);
            } else if self.bounds.holds(hull.low) && self.bounds.holds(hull.high) {
                self.catch_up()?;
                self.written = end;
                let radius = Px(chord * (1.0 + bulge * bulge) / (4.0 * bulge));
                let sweep = u8::from(start.bulge > 0.0);
                return write!(self.svg, "A{radius} {radius} 0 0 {sweep} {}", At(end));
            }
        }
        let [first, second] = halves(start, end);
        self.edge(first, second.point)?;
        self.edge(second, end)
    }

    fn line(&mut self, from: Point, to: Point) -> Result<()> {
        let bounds = self.bounds;
        if bounds.holds(from) && bounds.holds(to) {
            return self.step(to);
        }
        bounds.cuts(from, to).try_for_each(|cut| self.step(bounds.clamp(cut)))
    }

    fn step(&mut self, to: Point) -> Result<()> {
        self.skipped = Some(to).filter(|&to| to != self.written);
        if (to - self.written).magnitude() < LEAST_STEP { Ok(()) } else { self.catch_up() }
    }

    fn catch_up(&mut self) -> Result<()> {
        let Some(to) = self.skipped.take() else { return Ok(()) };
        self.written = to;
        write!(self.svg, "L{}", At(to))
    }
}
