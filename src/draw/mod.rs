//! Pictures, as SVG text.
//!
//! Each question (`still`, `movement`, `plan`, `assignment`, `offset`) fills a `layer` with figures
//! and marks, `page` lays that out, and `panel` paints each view of it.
//!
//! Browsers compute in single precision, so all geometry is turned into pixels and clipped here,
//! in doubles.

mod animation;
mod assignment;
mod figure;
mod glyph;
mod labels;
mod layer;
mod legend;
mod marks;
mod movement;
mod offset;
mod page;
mod panel;
mod pen;
mod plan;
mod settings;
mod still;
mod svg;
mod targets;
mod text;
mod thinning;
mod view;
mod window;

use crate::error::{invalid, over_limit};
use crate::limits::{MAX_VERTICES, check_number};
use crate::memory::{TryGrow, try_collect, try_copy};
use crate::{
    Assignment, Movement, OffsetOptions, Outline, Plan, Point, Result, Robots, Scene, Stuck, Target,
};
pub use settings::Moment;
use settings::{Settings, Window};
use svg::Svg;
use view::Extent;

/// A picture as SVG text, and the names and settings for the next one.
///
/// A picture that says "clear" has asked the scene itself, so it cannot disagree with it. Each method
/// that draws replaces the picture before. After an error there is no picture.
///
/// ```
/// use gpci::{Drawing, Point, Scene, Shape};
///
/// let mut scene = Scene::new(0.0)?;
/// let pin = scene.add_body(&Shape::point(Point::new(0.0, 0.0))?)?;
/// scene.add_body(&Shape::polyline(&[Point::new(3.0, -4.0), Point::new(3.0, 4.0)])?)?;
/// scene.set_margin(pin, 1.0)?;
///
/// let mut drawing = Drawing::new();
/// drawing.set_name(pin, "pin")?;
/// assert!(drawing.check(&mut scene)?.contains("the least gap is 2, between pin and body 1"));
/// # Ok::<(), gpci::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Drawing {
    settings: Settings,
    /// Empty, or a whole picture and then a NUL for C.
    svg: Svg,
}

impl Drawing {
    /// A drawing with no names and no picture.
    pub fn new() -> Self {
        Self::default()
    }

    /// Names a body. Any text stays text. A body with a blank name is called by its number.
    pub fn set_name(&mut self, body: u32, name: &str) -> Result<()> {
        let (names, body) = (&mut self.settings.names, body as usize);
        if body >= MAX_VERTICES {
            return Err(over_limit!("body {body} is past the limit of 20 million bodies"));
        }
        if names.len() <= body {
            names.try_reserve(body + 1 - names.len())?;
            names.resize(body + 1, String::new());
        }
        assign(&mut names[body], name)
    }

    /// Calls these robots' bodies "ROBOT JOINT" unless they have names, writes each robot's name on it
    /// once, and draws its tip and any link that has no shape.
    pub fn set_robots(&mut self, robots: &Robots) -> Result<()> {
        self.settings.robots = robots.try_clone()?;
        Ok(())
    }

    /// Forgets every name, and the robots.
    pub fn clear_names(&mut self) {
        self.settings.names.clear();
        self.settings.robots = Robots::default();
    }

    /// Shows the box with these opposite corners, in place of the whole scene. The verdict is still
    /// about all of it.
    pub fn set_window(&mut self, corner: Point, opposite: Point) -> Result<()> {
        let corners = [corner.checked("the window")?, opposite.checked("the window")?];
        if corners[0].x == corners[1].x || corners[0].y == corners[1].y {
            return Err(invalid!("the window has no area"));
        }
        self.settings.window = Window::Place(Extent::of(corners));
        Ok(())
    }

    /// Shows the bodies, robots or targets of these names, and what is round them. A name that none
    /// has is an error when drawing. With no names the whole scene is shown, as it is at first.
    pub fn set_window_around(&mut self, names: &[impl AsRef<str>]) -> Result<()> {
        let mut copies = Vec::new();
        names.iter().try_for_each(|name| copies.try_push(try_copy(name.as_ref())?))?;
        self.settings.window = Window::Around(copies);
        Ok(())
    }

    /// Chooses between playing a movement or a plan, as at first, and a still of one instant.
    pub fn set_moment(&mut self, moment: Moment) -> Result<()> {
        if let Moment::At(time) = moment {
            check_number(time, "the time")?;
        }
        self.settings.moment = moment;
        Ok(())
    }

    /// Sets a line of text to stand under the verdict. At first it is empty.
    pub fn set_title(&mut self, title: &str) -> Result<()> {
        assign(&mut self.settings.title, title)
    }

    /// Sets the word to follow lengths, such as "mm". It converts nothing. At first it is empty.
    pub fn set_unit(&mut self, unit: &str) -> Result<()> {
        assign(&mut self.settings.unit, unit)
    }

    /// Makes a movement play again and again, with a pause at its end. At first it plays once.
    pub fn set_repeat(&mut self, repeats: bool) {
        self.settings.repeats = repeats;
    }

    /// Draws the records of [`Scene::intersect`], each marked by its type, and magnifies the first.
    pub fn intersections(&mut self, scene: &mut Scene) -> Result<&str> {
        self.draw(|svg, settings| still::intersections(svg, settings, scene))
    }

    /// Draws the bodies that collide or, if none do, the least gap as a measured line.
    pub fn check(&mut self, scene: &mut Scene) -> Result<&str> {
        self.draw(|svg, settings| still::check(svg, settings, scene, None))
    }

    /// Animates a movement up to its first contact, or to its end if it is clear. A viewer that
    /// cannot animate shows that last instant.
    pub fn movement(&mut self, scene: &mut Scene, movement: &Movement) -> Result<&str> {
        self.draw(|svg, settings| movement::draw(svg, settings, scene, movement))
    }

    /// Plays a plan for these robots, and marks those that are stuck.
    pub fn plan(&mut self, scene: &Scene, robots: &Robots, plan: &Plan) -> Result<&str> {
        self.discard();
        let mut routes = Movement::new();
        routes.set_routes(robots, &plan.routes)?;
        self.plan_along(scene, robots, &routes, &plan.stuck)
    }

    /// Draws an assignment of these targets: which are taken, which are left, and which robots are
    /// idle. If it has a plan, that is played.
    pub fn assignment(
        &mut self,
        scene: &Scene,
        robots: &Robots,
        targets: &[Target],
        assignment: &Assignment,
    ) -> Result<&str> {
        self.discard();
        self.assignment_along(
            scene,
            robots,
            &assignment::routes(robots, assignment)?,
            targets,
            assignment,
        )
    }

    pub(crate) fn plan_along(
        &mut self,
        scene: &Scene,
        robots: &Robots,
        routes: &Movement,
        stuck: &[Stuck],
    ) -> Result<&str> {
        self.draw_robots(robots, |svg, settings| plan::draw(svg, settings, scene, routes, stuck))
    }

    /// `routes` stands in for the assignment's configuration and plan.
    pub(crate) fn assignment_along(
        &mut self,
        scene: &Scene,
        robots: &Robots,
        routes: &Movement,
        targets: &[Target],
        assignment: &Assignment,
    ) -> Result<&str> {
        self.draw_robots(robots, |svg, settings| {
            assignment::draw(svg, settings, scene, routes, targets, assignment)
        })
    }

    /// Draws each outline's offset over it, with true arcs. The outlines take the names of the
    /// bodies from 0 on.
    pub fn offset<'a>(
        &mut self,
        outlines: impl IntoIterator<Item = &'a Outline>,
        distance: f64,
        options: OffsetOptions,
    ) -> Result<&str> {
        self.draw(|svg, settings| {
            let outlines = try_collect(outlines)?;
            offset::draw(svg, settings, &outlines, distance, options)
        })
    }

    /// The last picture: a whole SVG file, which refers to no other and holds no script.
    pub fn svg(&self) -> Option<&str> {
        self.svg.text().strip_suffix('\0')
    }

    pub(crate) fn svg_with_nul(&self) -> Option<&str> {
        self.svg().map(|_| self.svg.text())
    }

    pub(crate) fn discard(&mut self) {
        self.svg.clear();
    }

    /// With these robots in place of the drawing's own.
    fn draw_robots(
        &mut self,
        robots: &Robots,
        draw: impl FnOnce(&mut Svg, &Settings) -> Result<()>,
    ) -> Result<&str> {
        self.discard();
        let own = std::mem::replace(&mut self.settings.robots, robots.try_clone()?);
        let drawn = self.draw(draw).map(drop);
        self.settings.robots = own;
        drawn.map(|()| self.svg().unwrap_or_default())
    }

    fn draw(&mut self, draw: impl FnOnce(&mut Svg, &Settings) -> Result<()>) -> Result<&str> {
        self.discard();
        let drawn = draw(&mut self.svg, &self.settings).and_then(|()| self.svg.put("\0"));
        drawn.inspect_err(|_| self.discard())?;
        Ok(self.svg().unwrap_or_default())
    }
}

fn assign(own: &mut String, text: &str) -> Result<()> {
    own.try_reserve(text.len().saturating_sub(own.len()))?;
    own.clear();
    own.push_str(text);
    Ok(())
}
