//! One body or outline in a picture.

use super::pen::{Pen, halves};
use super::svg::Svg;
use super::view::{Extent, View};
use crate::geometry::Frame;
use crate::memory::try_collect;
use crate::{ArcVertex, Outline, Point, Result, RingKind, Scene, Shape};

/// A margin of fewer pixels would be hidden by the outline's own stroke.
const LEAST_MARGIN: f64 = 0.1;

/// How a figure is painted. Later ones lie on top.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Off,
    Fixed,
    Plain,
    Hit,
    Offset,
}

impl Role {
    pub(super) const ALL: [Role; 5] =
        [Role::Off, Role::Fixed, Role::Plain, Role::Hit, Role::Offset];

    pub fn class(self) -> &'static str {
        match self {
            Role::Off => "off",
            Role::Fixed => "fixed",
            Role::Plain => "body",
            Role::Hit => "hit",
            Role::Offset => "offset",
        }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Form<'a> {
    Shape(&'a Shape),
    Outline(&'a Outline),
}

#[derive(Clone, Copy)]
pub(super) struct Figure<'a> {
    pub body: u32,
    pub form: Form<'a>,
    pub frame: Frame,
    pub margin: f64,
    pub role: Role,
}

/// Every body of a scene, in order, each in the frame that `frame` gives it.
pub(super) fn figures(scene: &Scene, frame: impl Fn(u32) -> Frame) -> Result<Vec<Figure<'_>>> {
    try_collect(scene.bodies().iter().zip(0..).map(|(own, body)| {
        let role = match (own.is_enabled(), own.is_fixed()) {
            (false, _) => Role::Off,
            (true, true) => Role::Fixed,
            (true, false) => Role::Plain,
        };
        let form = Form::Shape(own.shape());
        Figure { body, form, frame: frame(body), margin: own.margin(), role }
    }))
}

/// Visits chords that stand in for an edge, closely enough to frame it or to put a name on it.
pub(super) fn chords(start: ArcVertex, end: Point, visit: &mut impl FnMut(Point, Point)) {
    if start.bulge.abs() < 0.03 {
        return visit(start.point, end);
    }
    let [first, second] = halves(start, end);
    chords(first, second.point, visit);
    chords(second, end, visit);
}

impl Figure<'_> {
    /// The box of the figure and its margin, in the scene.
    pub fn extent(&self) -> Extent {
        let mut extent = Extent::EMPTY;
        let mut take = |point| extent = extent.with(Extent::at(self.frame.place(point)));
        match self.form {
            Form::Shape(shape) => shape.vertices().iter().copied().for_each(take),
            Form::Outline(outline) => {
                outline.vertices().iter().for_each(|vertex| take(vertex.point));
                let edges = outline.rings().flat_map(|ring| ring.edges());
                edges.for_each(|(start, end)| chords(start, end, &mut |_, to| take(to)));
            }
        }
        extent.grown(self.margin, self.margin)
    }

    pub fn with_outline<T>(&self, read: impl FnOnce(&Outline) -> Result<T>) -> Result<T> {
        match self.form {
            Form::Shape(shape) => read(&Outline::from_shape(shape)?),
            Form::Outline(outline) => read(outline),
        }
    }

    /// The paths of the margin and the shape, which take their colours from the group round them.
    pub fn paint(&self, svg: &mut Svg, view: View) -> Result<()> {
        self.with_outline(|outline| {
            let mut path = |class, outline: &Outline, keeps: fn(RingKind) -> bool| {
                let mut rings = outline.rings().filter(|ring| keeps(ring.kind)).peekable();
                if rings.peek().is_none() {
                    return Ok(());
                }
                svg.path(class, |svg| {
                    let mut pen = Pen::new(svg, view);
                    rings.try_for_each(|ring| pen.ring(ring, self.frame))
                })
            };
            if self.margin * view.scale >= LEAST_MARGIN {
                path("margin", &outline.offset(self.margin)?, RingKind::is_solid)?;
            }
            let solids = outline.rings().filter(|ring| ring.kind.is_solid()).count();
            if solids <= 1 || self.role == Role::Offset {
                path("solid", outline, RingKind::is_solid)?;
            } else {
                // Neither of SVG's fill rules is "non-zero, less the holes". The offset by 0 is.
                path("area", &outline.offset(0.0)?, RingKind::is_solid)?;
                path("rim", outline, RingKind::is_solid)?;
            }
            path("line", outline, |kind| kind == RingKind::Polyline)?;
            path("dot", outline, |kind| kind == RingKind::Point)
        })
    }
}
