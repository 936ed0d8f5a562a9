//! The picture of a plan.

use std::fmt::{self, Display};

use super::animation::Film;
use super::figure::{Figure, Role, figures};
use super::layer::Layer;
use super::legend;
use super::page::{Inset, Page};
use super::settings::{Moment, Settings};
use super::svg::Svg;
use super::text::{Lazy, counted, rounded};
use crate::memory::TryGrow;
use crate::motion::Replay;
use crate::{Movement, Result, Scene, Stuck};

/// So many of the robots that are stuck are named in the verdict.
const STUCK_NAMED: usize = 3;

/// The robots on their routes: at the instant that is drawn, and in any film that leads up to it.
pub(super) struct Stage<'a> {
    pub figures: Vec<Figure<'a>>,
    pub film: Option<Film<'a>>,
    pub duration: f64,
}

impl<'a> Stage<'a> {
    pub fn new(scene: &'a Scene, routes: &'a Movement, settings: &Settings) -> Result<Self> {
        settings.robots.check_scene(scene)?;
        let replay = Replay::new(scene, routes);
        let whole = replay.duration()?;
        let time = if let Moment::At(time) = settings.moment { time } else { whole.end };
        let figures = figures(scene, settings, |body| replay.frame(body, time))?;
        Ok(Stage { figures, film: Film::new(replay, whole, settings), duration: whole.end })
    }

    /// Gives a robot's bodies a role, but for those that are switched off.
    pub fn cast(&mut self, robot: u32, role: Role, settings: &Settings) -> Result<()> {
        let bodies = &mut self.figures[settings.robots.bodies().start as usize..];
        for figure in &mut bodies[settings.robots.values_of(robot)?] {
            figure.role = if figure.role == Role::Off { Role::Off } else { role };
        }
        Ok(())
    }
}

/// What a verdict starts with, if the picture is of some instant on the way.
pub(super) fn instant(settings: &Settings) -> impl Display {
    Lazy(|out: &mut fmt::Formatter| match settings.moment {
        Moment::At(time) => write!(out, "Time {}. ", rounded(time, 9)),
        _ => Ok(()),
    })
}

pub(super) fn draw(
    svg: &mut Svg,
    settings: &Settings,
    scene: &Scene,
    routes: &Movement,
    stuck: &[Stuck],
) -> Result<()> {
    let (robots, mut stage) = (&settings.robots, Stage::new(scene, routes, settings)?);
    stuck.iter().try_for_each(|stuck| stage.cast(stuck.robot, Role::Stuck, settings))?;
    let (layer, film) =
        (Layer { figures: &stage.figures, ..Layer::default() }, stage.film.as_ref());
    let mut legend = legend::rows(&layer, "")?;
    legend.try_extend(film.map(|_| legend::trail(&layer)))?;

    let (when, all) = (instant(settings), counted(robots.len(), "robot", "robots"));
    let duration = rounded(stage.duration, 4);
    let Some(first) = stuck.first() else {
        let verdict = &format_args!("{when}A plan of {duration} s for {all}: none is stuck");
        return Page { verdict, layer, film, inset: None, legend }.draw(svg, settings);
    };
    let names = Lazy(|out: &mut fmt::Formatter| {
        for (stuck, before) in stuck.iter().take(STUCK_NAMED).zip(["", ", ", ", "]) {
            write!(out, "{before}{}", settings.robot(stuck.robot))?;
        }
        out.write_str(if stuck.len() > STUCK_NAMED { ", …" } else { "" })
    });
    let count = counted(stuck.len(), "is", "are");
    let verdict = &format_args!("{when}A plan of {duration} s for {all}: {count} stuck ({names})");
    let name = settings.robot(first.robot);
    let remark = &format_args!("{name}: {}", first.explain(|body| settings.name(body)));
    let last = robots.bodies().start as usize + robots.values_of(first.robot)?.end - 1;
    let last = &stage.figures[last];
    let inset = Some(Inset {
        layer,
        centre: last.frame.place(robots[first.robot as usize].tip),
        span: 3.5 * layer.usual_size(),
        caption: &format_args!("{name}, which is stuck"),
    });
    Page { verdict, layer, film, inset, legend }.draw_with(Some(remark), svg, settings)
}
