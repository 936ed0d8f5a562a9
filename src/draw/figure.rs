//! One body or outline in a picture.

use super::pen::{Pen, halves};
use super::settings::Settings;
use super::svg::Svg;
use super::view::{Extent, View};
use crate::geometry::Frame;
use crate::interrupt::poll;
use crate::memory::TryGrow;
use crate::{ArcVertex, Outline, Point, Result, RingKind, Scene, Shape};

/// A margin of fewer pixels would be hidden by the outline's own stroke.
const LEAST_MARGIN: f64 = 0.1;
/// A body of fewer pixels would be hidden by the dot on its tip.
const LEAST_SIZE_FOR_A_TIP: f64 = 12.0;

/// How a figure is painted. Later ones lie on top.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Off,
    Fixed,
    /// Of a robot that takes no target.
    Idle,
    Plain,
    Stuck,
    Hit,
    Offset,
}

impl Role {
    pub(super) const ALL: [Role; 7] =
        [Role::Off, Role::Fixed, Role::Idle, Role::Plain, Role::Stuck, Role::Hit, Role::Offset];

    /// Whether it is what a picture is there to show.
    pub fn is_marked(self) -> bool {
        matches!(self, Role::Stuck | Role::Hit)
    }

    pub fn class(self) -> &'static str {
        match self {
            Role::Off => "off",
            Role::Fixed => "fixed",
            Role::Idle => "idle",
            Role::Plain => "body",
            Role::Stuck => "hit stuck",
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
    pub limb: Option<Limb>,
}

/// What a body is to its robot.
#[derive(Clone, Copy)]
pub(super) struct Limb {
    pub robot: u32,
    /// The next joint or, for the last body, the tip, in the body's own frame.
    pub end: Point,
    pub has_tip: bool,
}

/// Every body of a scene, in order, each in the frame that `frame` gives it.
pub(super) fn figures<'a>(
    scene: &'a Scene,
    settings: &Settings,
    frame: impl Fn(u32) -> Frame,
) -> Result<Vec<Figure<'a>>> {
    let (robots, mut figures) = (&settings.robots, Vec::new());
    robots.check_scene(scene)?;
    for (own, body) in scene.bodies().iter().zip(0..) {
        poll()?;
        let role = match (own.is_enabled(), own.is_fixed()) {
            (false, _) => Role::Off,
            (true, true) => Role::Fixed,
            (true, false) => Role::Plain,
        };
        let limb = robots.owner(body).map(|(robot, joint)| {
            let (tip, next) =
                (robots[robot as usize].tip, robots[robot as usize].joints.get(joint + 1));
            Limb {
                robot,
                end: next.map_or(tip, |next| next.mount.position()),
                has_tip: next.is_none(),
            }
        });
        let form = Form::Shape(own.shape());
        figures.try_push(Figure {
            body,
            form,
            frame: frame(body),
            margin: own.margin(),
            role,
            limb,
        })?;
    }
    Ok(figures)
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
    /// The end of the line that stands for a robot's body with no shape.
    pub fn link(&self) -> Option<Point> {
        let is_bare = matches!(self.form, Form::Shape(shape) if shape.vertices().is_empty());
        self.limb.filter(|_| is_bare).map(|limb| limb.end)
    }

    /// In the body's own frame.
    pub fn tip(&self) -> Option<Point> {
        self.limb.filter(|limb| limb.has_tip).map(|limb| limb.end)
    }

    /// The box of the figure and its margin, in the scene.
    pub fn extent(&self) -> Extent {
        let mut extent = Extent::EMPTY;
        let mut take = |point| extent = extent.with(Extent::at(self.frame.place(point)));
        self.link()
            .map(|_| Point::ZERO)
            .into_iter()
            .chain(self.link().or(self.tip()))
            .for_each(&mut take);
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
        self.paint_shape(svg, view)?;
        let mut segment = |class, from, to| {
            let [from, to] = [from, to].map(|end| self.frame.place(end));
            svg.path(class, |svg| Pen::new(svg, view).segment(from, to))
        };
        self.link().map_or(Ok(()), |end| segment("link", Point::ZERO, end))?;
        let shows = |_: &Point| self.extent().size() * view.scale >= LEAST_SIZE_FOR_A_TIP;
        self.tip().filter(shows).map_or(Ok(()), |tip| segment("tip", tip, tip))
    }

    fn paint_shape(&self, svg: &mut Svg, view: View) -> Result<()> {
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
            if self.margin * view.scale >= LEAST_MARGIN && !outline.is_empty() {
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
